// Inverts by each smoothing that may suit the rows, and keeps the result with the smaller error.
import { ObstacleError } from '../../errors.js';
import { maxAbs } from '../../numerics/arrays.js';
import { Mismatch } from './refusals.js';
import type { Rows } from './rows.js';
import { smoothByPieces, smoothBySpline, type Smoothing } from './smoothing.js';
import { solve, type Solution } from './solve.js';

/** So many rows, with so little scatter about a smooth curve, leave a spline nothing to gain. */
const RESOLVED = { rows: 100, scatter: 1e-9 };
/** Nor does an estimated error below this. */
const BEYOND_SPLINES = 1e-6;
/** More rows show their own noise, and the spline would be slow. */
const MAX_SPLINE_ROWS = 1000;
/** Polynomial pieces overstate their error about this many times more than a spline does. */
const OVERSTATEMENT = 4;
/** The high orders are the more accurate. Beside a peak between two rows they ring, and the low one does not. */
const ORDERS = { high: [4, 6], low: [2] };

const errorOf = (solution: Solution): number => solution.estimate().error.M;

/** Many rows from the origin on, which scatter no more than their digits explain. */
function isOnlyRounded({ rows: { x, distance, counts, known, gap }, roughest }: Smoothing): boolean {
  if (!known || gap > 0 || x.length < 3 * RESOLVED.rows) return false;
  return (
    roughest.level <
    3 * maxAbs([distance, counts].flatMap((y, k) => y.map((value, i) => known[k][i] / value)))
  );
}

export function bestSolution(rows: Rows, lambda: number | undefined, maxMismatch: number): Solution {
  const pieces = smoothByPieces(rows);
  const count = rows.x.length;
  if (count > MAX_SPLINE_ROWS || (count >= RESOLVED.rows && pieces.roughest.level < RESOLVED.scatter))
    return solve(pieces, lambda, maxMismatch);
  const refusals: ObstacleError[] = [];
  const attempt = (data: Smoothing): Solution | undefined => {
    try {
      return solve(data, lambda, maxMismatch);
    } catch (error) {
      if (!(error instanceof ObstacleError)) throw error;
      return void refusals.push(error);
    }
  };
  const first = attempt(pieces);
  if (first && (isOnlyRounded(pieces) || errorOf(first) < BEYOND_SPLINES)) return first;
  const second = attempt(smoothBySpline(pieces, ORDERS.high));
  if (first && second) return errorOf(first) < OVERSTATEMENT * errorOf(second) ? first : second;
  // The wide errors of the low order would excuse a table that really is inconsistent.
  const found =
    first ??
    second ??
    (refusals[1] instanceof Mismatch ? undefined : attempt(smoothBySpline(pieces, ORDERS.low)));
  if (found) return found;
  throw refusals[1];
}
