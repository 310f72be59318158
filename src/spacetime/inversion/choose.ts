// Inverts by each smoothing that may suit the rows, and keeps the result with the smaller error.
import { ObstacleError } from '../../errors.js';
import { maxAbs } from '../../numerics/arrays.js';
import { once } from '../../once.js';
import { gapsIn, outliersIn, rowsAfterJumps } from './defects.js';
import { smoothBetweenJumps } from './jumps.js';
import { Mismatch } from './refusals.js';
import type { Rows } from './rows.js';
import { isBounded, withSecondOpinions } from './second-opinion.js';
import { MAX_SPLINE_ROWS, smoothByPieces, smoothBySpline, type Smoothing } from './smoothing.js';
import { solve, type Solution } from './solve.js';

/** So many rows, with so little scatter about a smooth curve, leave a spline nothing to gain, unless the pieces fail below the first row. */
const RESOLVED = { rows: 100, scatter: 1e-9 };
/** Nor does an estimated error below this. */
const BEYOND_SPLINES = 1e-6;
/** An estimate is typically so many times the error. */
const OVERSTATEMENT = { pieces: 240, spline: 60 };
/** A result that is likely to be better than this needs no further try. */
const GOOD_ENOUGH = 0.015;

/** Fewer rows between two jumps do not show their own error. */
const MIN_PART = 3;

const errorOf = (solution: Solution): number => solution.estimate().error.M;

/** Many rows from the origin on, which scatter no more than their digits explain. */
function isOnlyRounded({ rows: { x, distance, counts, known, gap }, roughest }: Smoothing): boolean {
  if (!known || gap > 0 || x.length < 3 * RESOLVED.rows) return false;
  return (
    roughest.level <
    3 * maxAbs([distance, counts].flatMap((y, k) => y.map((value, i) => known[k][i] / value)))
  );
}

type Attempt = Solution | ObstacleError;

const solved = (attempts: readonly Attempt[]): Solution[] =>
  attempts.filter((each): each is Solution => !(each instanceof ObstacleError));

/** What a table lacks is a likelier cause of a refusal than what the smoothing made of it. */
function blamingDefects(refusal: ObstacleError, rows: Rows): ObstacleError {
  const gap = gapsIn(rows).at(0);
  if (gap)
    return new ObstacleError(
      'inadequate-table',
      { z: gap.z },
      'a gap is too wide to bridge,',
      `${gap.message}; add rows there`,
    );
  const outliers = outliersIn(rows).map(({ message }) => message);
  if (outliers.length > 0) refusal.message = `${outliers.join('; ')}. That may be why ${refusal.message}`;
  return refusal;
}

export function bestSolution(rows: Rows, lambda: number | undefined, maxMismatch: number): Solution {
  const pieces = smoothByPieces(rows);
  const count = rows.x.length;
  const attempt = (data: Smoothing): Attempt => {
    try {
      return solve(data, lambda, maxMismatch);
    } catch (error) {
      if (error instanceof ObstacleError) return error;
      throw error;
    }
  };
  const first = attempt(pieces);
  const [high, low] = (['high', 'low'] as const).map((order) =>
    once(() => attempt(smoothBySpline(pieces, order))),
  );
  const likelyError = (solution: Solution): number =>
    errorOf(solution) / OVERSTATEMENT[solution === first ? 'pieces' : 'spline'] + solution.estimate().misfit;
  const bestOf = (...attempts: Attempt[]): Solution | undefined =>
    solved(attempts).sort((a, b) => likelyError(a) - likelyError(b))[0];
  const choose = (): Attempt => {
    const isResolved = count >= RESOLVED.rows && pieces.roughest.level < RESOLVED.scatter;
    if (isResolved && rows.gap === 0) return first;
    // A long table shows its own noise, so a spline through a part of it is only a last resort.
    const isLong = count > MAX_SPLINE_ROWS;
    const suffices =
      first instanceof ObstacleError
        ? isLong
        : isOnlyRounded(pieces) || errorOf(first) < (isResolved || isLong ? 1 : BEYOND_SPLINES);
    if (suffices) return first;
    const best = bestOf(high(), first);
    if (best && isBounded(best) && likelyError(best) < GOOD_ENOUGH) return best;
    // The wide errors of the low order would excuse a table that really is inconsistent.
    if (!best && high() instanceof Mismatch) return high();
    return bestOf(high(), first, low()) ?? high();
  };
  const split = (): Solution | undefined => {
    const firstRows = pieces.roughest.level < RESOLVED.scatter ? [] : rowsAfterJumps(rows);
    const isSplittable =
      firstRows.length > 0 &&
      [...firstRows, count].every((end, k) => end - (k > 0 ? firstRows[k - 1] : 0) >= MIN_PART);
    const data = isSplittable ? smoothBetweenJumps(rows, firstRows) : undefined;
    return data && solved([attempt(data)]).at(0);
  };
  const acrossJumps = split();
  if (acrossJumps && errorOf(acrossJumps) < GOOD_ENOUGH) return acrossJumps;
  const chosen = choose();
  if (
    acrossJumps &&
    (chosen instanceof ObstacleError ? isBounded(acrossJumps) : errorOf(acrossJumps) < errorOf(chosen))
  )
    return acrossJumps;
  if (chosen instanceof ObstacleError) throw blamingDefects(chosen, rows);
  return withSecondOpinions(chosen, () => solved([first, high(), low()]), rows.x);
}
