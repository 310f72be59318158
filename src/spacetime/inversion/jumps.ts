// Smooths a table across jumps in the density. Each run of rows between two jumps has its own curves. The distance has
// a kink at a jump, so the place where two runs meet says where between two rows the jump lies.
import { linspace, maxAbs } from '../../numerics/arrays.js';
import { NODES, toSeries, trim } from '../../numerics/chebyshev.js';
import { pieceAt, slopesAt, valuesAt, type Curve } from '../../numerics/curve.js';
import { findRoot } from '../../numerics/roots.js';
import type { Rows } from './rows.js';
import { fitRun, smoothByPieces, type RowRun, type SmoothedColumns, type Smoothing } from './smoothing.js';

/** A row may lie on the jump itself, and then the errors of the curves can put it this share of a step outside. */
const MARGIN = 0.02;
const PIECES = 16;
const NEWTON_STEPS = 8;

/** x = ln(1 + z), and s = C (1 + z). */
type RunPoint = Readonly<Record<'x' | 's', number>>;

interface Run {
  readonly roughest: Smoothing['roughest'];
  /** Its own point, a share of the way from one row to another. */
  pointBetween(from: RunPoint, to: RunPoint, share: number): RunPoint;
  /** It changes sign where a point crosses the run. */
  offset(point: RunPoint): number;
  perturbed(seed: number): Run;
  curves(from: RunPoint, to: RunPoint): SmoothedColumns;
}

const valueAt = ({ pieces }: Curve, at: number): number => valuesAt(pieceAt(pieces, at), [at])[0];

function runInRedshift({ roughest, distance, counts }: ReturnType<typeof fitRun>): Run {
  return {
    roughest,
    pointBetween(from, to, share) {
      const x = from.x + share * (to.x - from.x);
      return { x, s: x * valueAt(distance, x) };
    },
    offset: ({ x, s }) => s - x * valueAt(distance, x),
    perturbed: (seed) => runInRedshift({ roughest, distance: distance.perturbed(seed), counts }),
    curves: () => ({ distance, counts }),
  };
}

/** A curve in x, from `redshift`, which gives x at each s, and from a value at each s. `edges` are those of its pieces. */
function resampled(
  redshift: Curve,
  other: Curve,
  valueOf: (point: RunPoint, other: Curve) => number,
  edges: readonly RunPoint[],
): Curve {
  const pieces = edges.slice(1).map((to, k) => {
    const from = edges[k];
    const values = NODES.map((u) => {
      const x = from.x + u * (to.x - from.x);
      let s = from.s + u * (to.s - from.s);
      for (let step = 0; step < NEWTON_STEPS; step++)
        s -= (valueAt(redshift, s) - x) / slopesAt(pieceAt(redshift.pieces, s), [s])[0];
      return valueOf({ x, s }, other);
    });
    return { to: to.x, origin: from.x, width: to.x - from.x, series: trim(toSeries(values)) };
  });
  const curve: Curve = {
    pieces,
    perturbed: (seed) => resampled(redshift.perturbed(seed), other.perturbed(seed), valueOf, edges),
    pushedAtStart: (direction) =>
      resampled(redshift.pushedAtStart(direction), other.pushedAtStart(direction), valueOf, edges),
    freedomAt: () => ({ deviation: 0, moved: () => curve }),
  };
  return curve;
}

/** In a dense shell the redshift nearly turns back. It is then a far smoother function of the distance than the distance is of it. */
function runInDistance(roughest: Run['roughest'], redshift: Curve, sparseness: Curve): Run {
  const pointBetween = (from: RunPoint, to: RunPoint, share: number): RunPoint => {
    const s = from.s + share * (to.s - from.s);
    return { x: valueAt(redshift, s), s };
  };
  return {
    roughest,
    pointBetween,
    offset: ({ x, s }) => x - valueAt(redshift, s),
    perturbed: (seed) => runInDistance(roughest, redshift.perturbed(seed), sparseness),
    curves(from, to) {
      const inner = linspace(0, Math.PI, PIECES + 1)
        .slice(1, -1)
        .map((angle) => pointBetween(from, to, (1 - Math.cos(angle)) / 2));
      const edges = [from, ...inner, to];
      return {
        distance: resampled(redshift, sparseness, ({ x, s }) => s / x, edges),
        counts: resampled(redshift, sparseness, ({ x, s }, curve) => (s / x) ** 2 / valueAt(curve, s), edges),
      };
    },
  };
}

/** The smoother of the two fits. `before` is the row before the run. */
function runOf(rows: RowRun, before?: RunPoint): Run {
  const { x, distance, counts, known } = rows;
  const plain = runInRedshift(fitRun(rows, before?.x));
  const s = x.map((at, i) => at * distance[i]);
  if (!before || !s.every((each, i) => each > (i > 0 ? s[i - 1] : before.s) && counts[i] > 0)) return plain;
  // This goes as the expansion rate along the ray, over the density.
  const sparseness = counts.map((each, i) => distance[i] ** 2 / each);
  const noise = known && [
    x.map((at, i) => (at * known[0][i]) / distance[i]),
    sparseness.map((each, i) => each * (known[1][i] / counts[i] + (2 * known[0][i]) / distance[i])),
  ];
  const fit = fitRun({ x: s, distance: x, counts: sparseness, known: noise }, before.s);
  const { level } = fit.roughest;
  return level < plain.roughest.level / 2
    ? runInDistance({ z: plain.roughest.z, level }, fit.distance, fit.counts)
    : plain;
}

function meeting(inner: Run, outer: Run, from: RunPoint, to: RunPoint): RunPoint | undefined {
  const gapAt = (share: number): number => inner.offset(outer.pointBetween(from, to, share));
  // The outer run is the surer, the nearer to its first row.
  const shares = linspace(1 + MARGIN, -MARGIN, 27);
  const k = shares.findIndex((share) => gapAt(share) * gapAt(shares[0]) < 0);
  if (k < 0) return undefined;
  const { x, s } = outer.pointBetween(from, to, findRoot(gapAt, shares[k], shares[k - 1]));
  return x > from.x - MARGIN * (to.x - from.x) ? { x: Math.min(to.x, Math.max(from.x, x)), s } : undefined;
}

/** Each curve in turn, up to its end. */
function joined(curves: readonly Curve[], ends: readonly number[]): Curve {
  const map = (change: (curve: Curve, k: number) => Curve): Curve => joined(curves.map(change), ends);
  return {
    pieces: curves.flatMap(({ pieces }, k) =>
      pieces.map((piece, p) => (p === pieces.length - 1 ? { ...piece, to: ends[k] } : piece)),
    ),
    perturbed: (seed) => map((curve, k) => curve.perturbed(seed + 7 * k)),
    pushedAtStart: (direction) => map((curve) => curve.pushedAtStart(direction)),
    freedomAt(x, byValue, bySlope) {
      const own = curves[ends.slice(0, -1).filter((end) => end < x).length];
      const freedom = own.freedomAt(x, byValue, bySlope);
      return {
        deviation: freedom.deviation,
        moved: (change) => map((curve) => (curve === own ? freedom.moved(change) : curve)),
      };
    },
  };
}

/** Breaks before each of `firstRows`. Undefined if two runs do not meet, as when a thin shell hides between the rows. */
export function smoothBetweenJumps(rows: Rows, firstRows: readonly number[]): Smoothing | undefined {
  const { x, distance, counts, known } = rows;
  const pointOf = (row: number): RunPoint => ({ x: x[row], s: x[row] * distance[row] });
  const runs = [0, ...firstRows].map((first, k) => {
    const some = (column: readonly number[]): number[] => column.slice(first, firstRows.at(k));
    return runOf(
      { x: some(x), distance: some(distance), counts: some(counts), known: known?.map(some) },
      first > 0 ? pointOf(first - 1) : undefined,
    );
  });
  const edges = [{ x: 0, s: 0 }];
  let error = 0;
  for (const [k, row] of firstRows.entries()) {
    const step = [pointOf(row - 1), pointOf(row)] as const;
    const place = meeting(runs[k], runs[k + 1], ...step);
    if (!place) return undefined;
    const shifts = [0, 2, 4].map(
      (seed) =>
        (meeting(runs[k].perturbed(seed), runs[k + 1].perturbed(seed + 1), ...step)?.x ??
          2 * x[row] - x[row - 1]) - place.x,
    );
    error +=
      (3 * (maxAbs(shifts) / place.x) * Math.abs(counts[row] - counts[row - 1])) /
      (counts[row - 1] || counts[row]);
    edges.push(place);
  }
  edges.push(pointOf(x.length - 1));
  const ends = edges.slice(1).map((edge) => edge.x);
  const parts = runs.map((run, k) => run.curves(edges[k], edges[k + 1]));
  const { roughest } = runs.reduce((one, other) => (other.roughest.level > one.roughest.level ? other : one));
  const curves = {
    roughest,
    distance: joined(
      parts.map((part) => part.distance),
      ends,
    ),
    counts: joined(
      parts.map((part) => part.counts),
      ends,
    ),
  };
  return { ...smoothByPieces(rows, curves), jumps: { places: ends.slice(0, -1), error } };
}
