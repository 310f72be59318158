// Data that no model gives, and why. What the table lacks is named before Lambda is blamed.
import { brief, ObstacleError } from '../../errors.js';
import { POINTS } from '../../numerics/chebyshev.js';
import type { Maximum } from './maximum.js';
import type { Dated } from './regular-form.js';
import type { Smoothing } from './smoothing.js';
import type { Sampled } from './stretch.js';

/** A scatter below this is too small to be the cause of a refusal. */
const NOTABLE_SCATTER = 1e-8;

/** The counts and the distances disagree on where the maximum is. */
export class Mismatch extends ObstacleError {}

/** What is wanting in the table, as the start of an explanation. */
function doubts({ rows: { gap }, roughest: { z, level } }: Smoothing): string {
  return [
    gap > 0 && `what lies below z = ${brief(Math.expm1(gap))} is extrapolated, and may be the cause; `,
    level > NOTABLE_SCATTER &&
      `near z = ${brief(z, 3)} the rows are smooth only to ${brief(level, 1)}, so they may be too few or too rounded; `,
  ]
    .filter(Boolean)
    .join('');
}

export function refuseNonPositive({ stretch, C }: Sampled): void {
  const j = C.findIndex((value) => !(value > 0));
  if (j < 0) return;
  const detail = 'the rows are too far apart, too noisy or too far from z = 0';
  throw new ObstacleError('undefined-model', { z: stretch.z[j] }, 'no smooth positive distance fits', detail);
}

export function refuseMismatch(data: Smoothing, { z, mismatch, reached }: Maximum, allowed: number): never {
  const size = `the mismatch P is ${brief(mismatch, 4)} where at most ${brief(allowed, 2)} is allowed`;
  const cause = !reached
    ? 'the counts call for a maximum that the distances have not reached'
    : mismatch < 1
      ? `the counts up to there would have to be multiplied by ${brief(1 / (1 - mismatch), 9)}`
      : 'there are no counts up to there';
  const what = 'the table breaks the consistency condition at the maximum of the distance,';
  throw new Mismatch('inconsistent-maximum', { z }, what, `${size}; ${doubts(data)}${cause}`);
}

export function refuseUnphysical(data: Smoothing, solution: readonly Dated[]): void {
  const faults: { x: number; z: number; turns: boolean }[] = [];
  for (const { stretch, b, sinceBang } of solution) {
    for (let j = 0; j < POINTS; j++) {
      const turns = !(b[j] > 0);
      if (turns || !(sinceBang[j] < Infinity)) faults.push({ x: stretch.x[j], z: stretch.z[j], turns });
    }
  }
  if (faults.length === 0) return;
  const [{ x, z, turns }] = faults;
  const firstRow = { z: Math.expm1(data.rows.x[0]) };
  const unjoined = 'no model with a bang joins its first rows to the origin';
  if (x < data.rows.gap)
    throw new ObstacleError(
      'inadequate-table',
      firstRow,
      'the table starts too late,',
      `${unjoined}; add rows nearer to z = 0`,
    );
  if (data.roughest.level > NOTABLE_SCATTER && faults.every((fault) => fault.x < data.rows.x[0]))
    throw new ObstacleError('inadequate-table', firstRow, 'the table is too rough', doubts(data) + unjoined);
  if (turns) {
    const detail = 'it must rise to one maximum and then fall, and be sampled finely enough to show it';
    throw new ObstacleError(
      'inconsistent-maximum',
      { z },
      'the distance turns the wrong way',
      doubts(data) + detail,
    );
  }
  const detail = 'with this lambda they do not reach back to one, so there is no bang time a';
  throw new ObstacleError('no-bang', { z }, 'the shells do not come from a bang', doubts(data) + detail);
}
