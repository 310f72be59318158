// The stretches of a cone or a ray on which the redshift only rises or only falls.
import { ObstacleError, type Place } from '../errors.js';
import { derivative, evaluate, evaluateAll, NODES, type Series } from '../numerics/chebyshev.js';
import { findRoot } from '../numerics/roots.js';

const KNOTS: readonly number[] = [0, ...NODES, 1];

/** Past the last redshift that is asked for, ln(1 + z) is followed this much farther, in case it falls back. That is 6000 km/s. */
export const LOOK_AHEAD = 0.02;

/** Where a series changes sign within (0, 1), also in a dip between two nodes. */
export function signChanges(series: Series): number[] {
  if (2 * Math.abs(series[0]) > series.reduce((sum, term) => sum + Math.abs(term), 0)) return [];
  const rootsOf = (of: Series, knots: readonly number[]): number[] => {
    const values = evaluateAll(of, knots);
    return knots
      .slice(1)
      .flatMap((u, j) =>
        values[j] < 0 !== values[j + 1] < 0 ? findRoot((v) => evaluate(of, v), knots[j], u) : [],
      );
  };
  return rootsOf(
    series,
    [...KNOTS, ...rootsOf(derivative(series), KNOTS)].sort((a, b) => a - b),
  );
}

export interface MonotonePart {
  /** Which piece. */
  readonly piece: number;
  readonly u: readonly [number, number];
  /** ln(1 + z) at its two ends. */
  readonly x: readonly [number, number];
}

/** One piece: x at each u, its slope as a series, and the u up to which it counts. */
export interface RedshiftPiece {
  readonly xAt: (u: number) => number;
  readonly slope: Series;
  readonly last: number;
}

/** Runs of stretches, in the order of the ray, on each of which the redshift goes one way. */
export function branchesOf(pieces: readonly RedshiftPiece[]): MonotonePart[][] {
  const branches: MonotonePart[][] = [];
  const rises = ({ x }: MonotonePart): boolean => x[1] >= x[0];
  pieces.forEach(({ xAt, slope, last }, piece) => {
    const cuts = [0, ...signChanges(slope).filter((u) => u > 0 && u < last), last];
    for (let k = 1; k < cuts.length; k++) {
      const branch = branches.at(-1);
      // Taking the start from the stretch before leaves no gap of a rounding between them.
      const from = branch?.at(-1)?.x[1] ?? xAt(0);
      const stretch: MonotonePart = { piece, u: [cuts[k - 1], cuts[k]], x: [from, xAt(cuts[k])] };
      if (
        branch &&
        (rises(branch[0]) === rises(stretch) || Math.abs(stretch.x[1] - from) <= 1e-15 * Math.abs(from))
      )
        branch.push(stretch);
      else branches.push([stretch]);
    }
  });
  return branches;
}

export interface PiecePoint {
  readonly piece: number;
  readonly u: number;
}

/** Every point with this x, the nearest first. */
export function pointsAt(
  pieces: readonly RedshiftPiece[],
  branches: readonly (readonly MonotonePart[])[],
  x: number,
): PiecePoint[] {
  return branches.flatMap((branch) => {
    const [from, to] = [branch[0].x[0], branch[branch.length - 1].x[1]];
    if (!(Math.min(from, to) <= x && x <= Math.max(from, to))) return [];
    let [low, high] = [0, branch.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((branch[middle].x[1] - x) * (to - from) < 0) low = middle + 1;
      else high = middle;
    }
    const { piece, u } = branch[low];
    const excess = (at: number): number => pieces[piece].xAt(at) - x;
    const [first, second] = u.map(excess);
    return {
      piece,
      u: first * second < 0 ? findRoot(excess, u[0], u[1]) : u[Number(Math.abs(second) < Math.abs(first))],
    };
  });
}

/** Why no point has some high redshift: the obstacle, or the redshift having turned back before it. */
export function unreached(
  branches: readonly (readonly MonotonePart[])[],
  obstacle: ObstacleError,
  placeAt: (point: PiecePoint) => Place,
): ObstacleError {
  const [peak] = branches.reduce((one, other) => (other[0].x[0] > one[0].x[0] ? other : one));
  const last = branches[branches.length - 1];
  if (last[last.length - 1].x[1] >= peak.x[0]) return obstacle;
  const place = { z: Math.expm1(peak.x[0]), ...placeAt({ piece: peak.piece, u: peak.u[0] }) };
  return new ObstacleError(
    'redshift-turns-back',
    place,
    'the redshift turns back',
    `it gets no higher before ${obstacle.message}`,
  );
}
