import { lastAtMost, maxAbs } from '../../numerics/arrays.js';
import {
  deflate,
  derivative,
  evaluate,
  nearbyRoot,
  NODES,
  POINTS,
  tail,
  toSeries,
  trim,
  type Series,
} from '../../numerics/chebyshev.js';
import { findRoot } from '../../numerics/roots.js';
import type { TabulatedModel, TabulatedPiece } from '../model.js';
import type { Shell } from '../shell.js';
import { SAME_PLACE, type Profile } from './profile.js';

/** Rounding can put the table's last redshift this far, relatively, past the model's. */
const SLACK = 1e-6;
/** What an inversion leaves in its values. */
const ROUNDING = 2e-15;

/** A column as x^power times a series, which keeps its relative accuracy at the centre. */
class PowerSeries {
  private readonly series: Series;
  private readonly slope: Series;

  constructor(
    private readonly values: readonly number[],
    private readonly power: number,
    private readonly xAt: (u: number) => number,
    private readonly width: number,
  ) {
    this.series = trim(toSeries(values.map((value, j) => value / xAt(NODES[j]) ** power)));
    this.slope = derivative(this.series);
  }

  at(u: number): number {
    return this.xAt(u) ** this.power * evaluate(this.series, u);
  }

  /** How far `rate` can be off, if the values were rounded at the size of `scale` or their own. */
  rateError(scale: number): number {
    return 2 * POINTS ** 2 * (tail(toSeries(this.values)) + ROUNDING * Math.max(scale, maxAbs(this.values)));
  }

  /** The derivative with respect to u. */
  rate(u: number): number {
    const x = this.xAt(u);
    const fromPower = this.power === 0 ? 0 : (this.power * this.width * evaluate(this.series, u)) / x;
    return x ** this.power * (evaluate(this.slope, u) + fromPower);
  }
}

interface Segment {
  readonly outerRadius: number;
  shell(r: number): Shell;
}

function segment(piece: TabulatedPiece, xStart: number, slack: number, t0: number): Segment {
  const width = piece.xEnd - xStart;
  const xAt = (u: number): number => xStart + width * u;
  const column = (values: readonly number[], power: number): PowerSeries =>
    new PowerSeries(values, xStart === 0 ? power : 0, xAt, width);
  const [radius, M, f, a] = [column(piece.r, 1), column(piece.M, 3), column(piece.f, 2), column(piece.a, 0)];
  const W = trim(toSeries(piece.W));
  // At an equator W and all three derivatives vanish together, and the common root is divided out.
  const equator = nearbyRoot(W);
  const overW = (source: PowerSeries): ((u: number) => number) => {
    if (equator === undefined) return (u) => source.rate(u) / evaluate(W, u);
    const [above, below] = [
      deflate(toSeries(NODES.map((u) => source.rate(u))), equator),
      deflate(W, equator),
    ];
    return (u) => evaluate(above, u) / evaluate(below, u);
  };
  const slopeOf = (
    source: PowerSeries,
    scale: number,
    stated?: readonly number[],
  ): ((u: number) => number) => {
    const misses = stated?.map(
      (slope, j) => slope * piece.W[j] * radius.rate(NODES[j]) - source.rate(NODES[j]),
    );
    if (stated && misses && maxAbs(misses) <= source.rateError(scale)) {
      const series = trim(toSeries(stated));
      return (u) => evaluate(series, u);
    }
    const rate = overW(source);
    return (u) => rate(u) / radius.rate(u);
  };
  const { slopes } = piece;
  const [dM, df, da] = [
    slopeOf(M, 0, slopes?.dM),
    slopeOf(f, 1, slopes?.df),
    slopeOf(a, Math.abs(t0), slopes?.da),
  ];
  const last = 1 + Math.min(1e-3, (slack * piece.xEnd) / width);
  return {
    outerRadius: radius.at(last),
    shell(r) {
      const u = findRoot((v) => radius.at(v) - r, xStart === 0 ? 0 : -1e-3, last + 1e-3);
      return {
        M: M.at(u),
        f: f.at(u),
        a: a.at(u),
        W: evaluate(W, u),
        dM: dM(u),
        df: df(u),
        da: da(u),
      };
    },
  };
}

export function tabulatedProfile({ lambda, t0, pieces, error = 0 }: TabulatedModel): Profile {
  const segments = pieces.map((piece, i) =>
    segment(piece, i === 0 ? 0 : pieces[i - 1].xEnd, i === pieces.length - 1 ? SLACK : 0, t0),
  );
  const edges = [0, ...segments.map(({ outerRadius }) => outerRadius)];
  const indexAt = (r: number): number => Math.min(lastAtMost(edges, r), segments.length - 1);
  return {
    lambda,
    t0,
    end: edges[segments.length],
    shell: (r) => segments[indexAt(r)].shell(r),
    uncertainty: () => error,
    nextBreak: (from, to) => Math.min(to, edges[indexAt(from * (1 + SAME_PLACE)) + 1]),
  };
}
