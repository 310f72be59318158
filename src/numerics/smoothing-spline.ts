// A smoothing spline through rows of known noise, for tables too coarse to show their own noise.
// Its penalty, the integral of a squared derivative, is read as a prior (Wahba): the order and the weight
// are those under which the rows are likeliest, and the posterior gives the error, between the rows and
// beyond them too. It is fitted to the logarithm, which tames peaks and keeps it positive.
import { linspace, maxAbs, zeros } from './arrays.js';
import { BSplines } from './b-splines.js';
import { BandedLeastSquares } from './banded.js';
import { NODES, tail, toSeries, trim } from './chebyshev.js';
import { randomSigns, type Curve, type CurvePiece, type Freedom } from './curve.js';

/** No knots are closer than the range over this, or over the number of rows if that is more. */
const FINEST = 200;
const GAP_KNOTS = 8;
/** Below this the weights of the rows would swamp the penalty in doubles. */
const LEAST_NOISE = 1e-9;
/** Each derivative below the penalised one may be this much larger than the last, over the whole range. */
const FREE_GROWTH = 10;
/** Steps in the logarithm of the penalty's weight. */
const SEARCH = [6, 3, 1.5, 0.75, 0.4];
/** One Chebyshev piece may stand for many intervals if it misses by this share of the noise. */
const PIECE_TOLERANCE = 0.02;
/** The error with all rows, as a share of that with half of them. */
const OF_HALF_THE_ROWS = 0.1;
const GAUSS_POINTS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

/** `y` is the logarithm, and `noise` is that of the logarithm. */
type Points = Readonly<Record<'x' | 'y' | 'noise', readonly number[]>>;

interface BandRow {
  readonly first: number;
  readonly entries: readonly number[];
  readonly value: number;
  readonly weight: number;
  /** The row of the table that it is, or the part of the prior. */
  readonly source: number | 'start' | 'penalty';
}

/**
 * The rows come first: with knots only between them, a spline of odd degree can swing freely from row to row.
 * Where there is room, more knots let the prior act between the rows too.
 */
function knotsFor(x: readonly number[]): number[] {
  const end = x[x.length - 1];
  const least = end / Math.max(FINEST, 1.01 * x.length);
  const onRows = [0];
  for (const at of x) if (at - onRows[onRows.length - 1] >= least && end - at >= least) onRows.push(at);
  const knots = [...onRows.slice(1), end].flatMap((to, i) => {
    const parts = Math.min(i === 0 ? GAP_KNOTS : 2, Math.floor((to - onRows[i]) / least));
    return linspace(onRows[i], to, Math.max(1, parts) + 1).slice(1);
  });
  return [0, ...knots];
}

/** The posterior for one order, at the likeliest weight of its penalty. */
class SplineFit {
  readonly basis: BSplines;
  readonly system: BandedLeastSquares;
  /** Minus the logarithm of the rows' probability, but for a constant. */
  readonly cost: number;
  private readonly equations: readonly BandRow[];
  private readonly logStiffness: number;

  constructor({ x, y, noise }: Points, knots: readonly number[], order: number) {
    const basis = (this.basis = new BSplines(knots, order + 1));
    const end = x[x.length - 1];
    const scale = end / FREE_GROWTH;
    const equation = (
      source: BandRow['source'],
      at: number,
      derivative: number,
      value: number,
      weight: number,
    ): BandRow => ({
      first: basis.firstAt(at),
      entries: basis.valuesAt(at, derivative),
      value,
      weight,
      source,
    });
    const penaltyOn = (from: number, width: number): BandRow[] =>
      GAUSS_POINTS.map((u) => {
        const at = from + u * width;
        // Models have their narrowest features near the origin.
        const local = scale * Math.sqrt(0.2 + (2 * at) / end);
        return equation(
          'penalty',
          at,
          order,
          0,
          Math.sqrt(width / (2 * FREE_GROWTH * local)) * local ** order,
        );
      });
    this.equations = [
      ...zeros(order).map((_, k) => equation('start', 0, k, k === 0 ? y[0] : 0, scale ** k / FREE_GROWTH)),
      ...knots.slice(1).flatMap((to, i) => penaltyOn(knots[i], to - knots[i])),
      ...x.map((at, row) => equation(row, at, 0, y[row], 1 / noise[row])),
    ].sort((a, b) => a.first - b.first);
    const prior = this.solved(0, () => false).logDeterminant;
    const tried = (logStiffness: number): Pick<SplineFit, 'system' | 'cost'> & { logStiffness: number } => {
      const system = this.solved(logStiffness, () => true);
      return {
        system,
        logStiffness,
        cost: system.misfit / 2 + system.logDeterminant - prior - (basis.size - order) * logStiffness,
      };
    };
    let best = tried(0);
    for (const step of SEARCH) {
      const looser = tried(best.logStiffness - step);
      const other = looser.cost < best.cost ? looser : tried(best.logStiffness + step);
      if (other.cost < best.cost) best = other;
    }
    ({ system: this.system, cost: this.cost, logStiffness: this.logStiffness } = best);
  }

  /** The coefficients if the table had only some of its rows. */
  keeping(isKept: (row: number) => boolean): number[] {
    return this.solved(this.logStiffness, isKept).solve();
  }

  private solved(logStiffness: number, isKept: (row: number) => boolean): BandedLeastSquares {
    const [system, stiffness] = [
      new BandedLeastSquares(this.basis.size, this.basis.degree + 1),
      Math.exp(logStiffness),
    ];
    for (const { first, entries, value, weight, source } of this.equations)
      if (typeof source === 'string' || isKept(source))
        system.add(first, entries, value, source === 'penalty' ? stiffness * weight : weight);
    return system;
  }
}

/** A Chebyshev piece, with the B-splines at its nodes, which every draw of the curve shares. */
class Span {
  private readonly nodes: { readonly first: number; readonly values: readonly number[] }[];

  constructor(
    basis: BSplines,
    private readonly origin: number,
    private readonly to: number,
  ) {
    this.nodes = NODES.map((u) => origin + (to - origin) * u).map((x) => ({
      first: basis.firstAt(x),
      values: basis.valuesAt(x),
    }));
  }

  pieceOf(coefficients: readonly number[]): CurvePiece {
    const { origin, to, nodes } = this;
    const curve = zeros(nodes.length);
    nodes.forEach(({ first, values }, j) => {
      for (let k = 0; k < values.length; k++) curve[j] += values[k] * coefficients[first + k];
      curve[j] = Math.exp(curve[j]);
    });
    return { to, origin, width: to - origin, series: toSeries(curve) };
  }
}

function spansOf(
  basis: BSplines,
  coefficients: readonly number[],
  tolerance: number,
  first = 0,
  last = basis.edges.length - 1,
): Span[] {
  const span = new Span(basis, basis.edges[first], basis.edges[last]);
  const { series } = span.pieceOf(coefficients);
  if (last === first + 1 || tail(series) < tolerance * maxAbs(series)) return [span];
  const middle = (first + last) >> 1;
  return [
    ...spansOf(basis, coefficients, tolerance, first, middle),
    ...spansOf(basis, coefficients, tolerance, middle, last),
  ];
}

class SplineCurve implements Curve {
  private known?: CurvePiece[];

  constructor(
    private readonly fit: SplineFit,
    private readonly spans: readonly Span[],
    private readonly coefficients: readonly number[],
  ) {}

  get pieces(): readonly CurvePiece[] {
    return (this.known ??= this.spans
      .map((span) => span.pieceOf(this.coefficients))
      .map((piece) => ({ ...piece, series: trim(piece.series) })));
  }

  perturbed(seed: number): Curve {
    return this.shifted(this.coefficients.map(randomSigns(seed)), 1);
  }

  /** A model may vary faster near the origin than the prior allows for. Leaving out the first rows shows that. */
  pushedAtStart(direction: number): Curve {
    const [atStart] = this.coefficients;
    const surprise =
      maxAbs([1, 2].map((rows) => (this.fit.keeping((row) => row >= rows)[0] - atStart) / rows ** 2)) / 2;
    const freedom = this.freedomAt(0, 1, 0);
    return freedom.moved(direction * Math.max(freedom.deviation, Math.exp(atStart) * surprise));
  }

  /** The same holds anywhere: a row that its neighbours do not predict may stand beside a peak. */
  alternatives(): Curve[] {
    return [0, 1].map((parity) => {
      const halved = this.fit.keeping((row) => row === 0 || row % 2 === parity);
      const coefficients = this.coefficients.map(
        (value, k) => value + OF_HALF_THE_ROWS * (halved[k] - value),
      );
      return new SplineCurve(this.fit, this.spans, coefficients);
    });
  }

  freedomAt(x: number, byValue: number, bySlope: number): Freedom {
    const { basis, system } = this.fit;
    const [level, rise] = [0, 1].map((derivative) => basis.evaluate(this.coefficients, x, derivative));
    const slopes = basis.valuesAt(x, 1);
    const measure = basis
      .valuesAt(x)
      .map((value, k) => Math.exp(level) * ((byValue + bySlope * rise) * value + bySlope * slopes[k]));
    const response = system.responseTo(basis.firstAt(x), measure);
    const variance = response.reduce((sum, each) => sum + each * each, 0);
    return { deviation: Math.sqrt(variance), moved: (change) => this.shifted(response, change / variance) };
  }

  private shifted(deviates: readonly number[], amount: number): Curve {
    const shift = this.fit.system.solve(deviates);
    return new SplineCurve(
      this.fit,
      this.spans,
      this.coefficients.map((value, k) => value + amount * shift[k]),
    );
  }
}

/** Over [0, last x]. The x are positive and strictly ascending, and the y are positive. `orders` are those of the penalised derivative to choose from. */
export function smoothingSpline(
  x: readonly number[],
  y: readonly number[],
  noise: readonly number[] | undefined,
  orders: readonly number[],
): Curve {
  const points = {
    x,
    y: y.map(Math.log),
    noise: y.map((value, i) => Math.max(LEAST_NOISE, (noise?.[i] ?? 0) / value)),
  };
  const knots = knotsFor(x);
  const fit = orders
    .map((order) => new SplineFit(points, knots, order))
    .reduce((a, b) => (b.cost < a.cost ? b : a));
  const coefficients = fit.system.solve();
  return new SplineCurve(
    fit,
    spansOf(fit.basis, coefficients, PIECE_TOLERANCE * Math.min(...points.noise)),
    coefficients,
  );
}
