// Where a solution cannot bound its own error, another of the same rows may: the first is then no farther
// from the truth than the other is, plus the distance between the two.
import { maxAbs } from '../../numerics/arrays.js';
import { once } from '../../once.js';
import { columnsAt } from './columns.js';
import type { InversionError } from './error-estimate.js';
import type { Solution } from './solve.js';

/** The distance is a share of the solution, and the error a share of the truth, which may be smaller. */
const SAFETY = 2;

/** In the measures of `InversionError`, at the rows x. */
function distanceBetween(one: Solution, other: Solution, x: readonly number[]): InversionError {
  const [own, theirs] = [one, other].map((solution) => columnsAt(solution, x));
  const apart = (name: keyof typeof own, scale: (value: number) => number): number =>
    maxAbs(own[name].map((value, row) => (value - theirs[name][row]) / scale(Math.abs(value))));
  return {
    M: apart('M', (M) => M || 1),
    f: apart('f', (f) => Math.max(1, f)),
    a: Math.max(...(['a', 't'] as const).map((name) => apart(name, () => one.age))),
  };
}

export const isBounded = (solution: Solution): boolean =>
  Object.values(solution.estimate().error).every((error) => error < 1);

/** `others` is called only if the estimate is read, and has no bound of its own. */
export function withSecondOpinions(
  best: Solution,
  others: () => readonly Solution[],
  x: readonly number[],
): Solution {
  const estimate = once(() => {
    const own = best.estimate();
    const error = { ...own.error };
    for (const other of isBounded(best) ? [] : others().filter((each) => each !== best)) {
      const [theirs, apart] = [other.estimate().error, distanceBetween(best, other, x)];
      for (const name of ['M', 'f', 'a'] as const)
        if (own.error[name] >= 1) error[name] = Math.min(error[name], theirs[name] + SAFETY * apart[name]);
    }
    return { ...own, error };
  });
  return { ...best, estimate };
}
