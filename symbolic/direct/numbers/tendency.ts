// Where a function goes, from its values ever closer to a place.
import { boundOf, isClear, isDefined, signOf, withError, type Arithmetic, type Num } from './arithmetic.js';

export const APPROACHES = 4;

/** `at(n)` is the value at a distance of 2^-n. The changes must shrink geometrically, or else not shrink at all. */
export function tendency(
  math: Arithmetic,
  stride: number,
  at: (n: number) => Num,
): Num | 'unbounded' | 'unknown' {
  const values = Array.from({ length: APPROACHES }, (_, k) => at((k + 1) * stride));
  if (!values.every(isDefined)) return 'unknown';
  const changes = values.slice(1).map((value, k) => math.sub(value, values[k]));
  const later = changes.slice(1);
  if (later.every((change, k) => !isClear(change) || change.size < boundOf(changes[k]) - 2))
    return withError(values[APPROACHES - 1], boundOf(changes[APPROACHES - 2]));
  const grows = later.every(
    (change, k) =>
      isClear(changes[k]) &&
      isClear(change) &&
      change.size > changes[k].size - 0.01 &&
      signOf(change) === signOf(changes[k]),
  );
  // A bounded oscillation can rise three times by chance, but not evenly or by this much.
  const gains = later.map((change, k) => change.size - changes[k].size);
  return grows &&
    (gains.every((gain) => Math.abs(gain) < 0.01) ||
      Math.abs(gains[0] - gains[1]) < 0.2 * gains[1] ||
      Math.min(...gains) > 8)
    ? 'unbounded'
    : 'unknown';
}
