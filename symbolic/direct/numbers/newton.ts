// Newton's method with differences for slopes. With more unknowns than equations it takes the shortest step.
import {
  boundOf,
  centreOf,
  isClear,
  isDefined,
  logSum,
  powerOfTwo,
  signOf,
  timesPowerOfTwo,
  withError,
  ZERO,
  type Arithmetic,
  type Num,
} from './arithmetic.js';

const MAX_STEPS = 70;
const MAX_HALVINGS = 24;

export const dot = (math: Arithmetic, a: readonly Num[], b: readonly Num[]): Num =>
  a.reduce((sum, each, k) => math.add(sum, math.mul(each, b[k])), ZERO);

const normOf = (values: readonly Num[]): number =>
  values.reduce((sum, { size }) => logSum(sum, 2 * size), -Infinity);

/** The shortest x with rows . x = right, by Gram-Schmidt. A row that the others repeat is left out. */
function shortest(
  math: Arithmetic,
  rows: readonly (readonly Num[])[],
  right: readonly Num[],
  noise: number,
): Num[] {
  const basis: { row: Num[]; square: Num; value: Num }[] = [];
  for (const [k, given] of rows.entries()) {
    let [row, value] = [[...given], right[k]];
    for (const other of basis) {
      const share = centreOf(math.div(dot(math, row, other.row), other.square));
      row = row.map((entry, j) => centreOf(math.sub(entry, math.mul(share, other.row[j]))));
      value = math.sub(value, math.mul(share, other.value));
    }
    if (normOf(row) > normOf(given) - noise)
      basis.push({ row, square: centreOf(dot(math, row, row)), value });
  }
  return rows[0].map((_, j) =>
    dot(
      math,
      basis.map(({ row }) => row[j]),
      basis.map(({ square, value }) => math.div(value, square)),
    ),
  );
}

/** A root near `start`, with its error; undefined if none is found. */
export function solve(
  math: Arithmetic,
  residuals: (x: readonly Num[]) => readonly Num[],
  start: readonly Num[],
): Num[] | undefined {
  let x = start.map(centreOf);
  let misses = residuals(x);
  if (!misses.every(isDefined)) return undefined;
  const units = x.map(({ size }) => (size > -math.bits / 4 ? Math.round(size) : 0));
  // Without this floor, a root at zero would be approached for ever.
  const floors = misses.map(({ size }) => Math.min(size, 0) - math.bits);
  const known = Math.min(math.bits, ...misses.map(({ size, error }) => Math.max(size, 0) - error));
  const fineness = Math.max(8, Math.floor(known / 2));
  for (let step = 0; step < MAX_STEPS; step++) {
    const [here, before] = [x, misses];
    const columns = here.map((each, j) => {
      const slopes = (exponent: number): Num[] =>
        residuals(here.with(j, centreOf(math.add(each, powerOfTwo(exponent))))).map((miss, k) =>
          timesPowerOfTwo(math.sub(miss, before[k]), units[j] - exponent),
        );
      const relative = each.size > -math.bits ? slopes(Math.round(each.size) - fineness) : [];
      return (relative.some(isClear) ? relative : slopes(units[j] - fineness)).map((slope) =>
        isClear(slope) ? centreOf(slope) : ZERO,
      );
    });
    const right = before.map((miss, k) => withError(miss, floors[k]));
    const change = shortest(
      math,
      before.map((_, k) => columns.map((column) => column[k])),
      right,
      fineness,
    ).map((each, j) => timesPowerOfTwo(each, units[j]));
    if (!right.some(isClear)) return here.map((each, j) => withError(each, boundOf(change[j]) + 1));
    for (let halvings = 0; x === here; halvings++) {
      if (halvings > MAX_HALVINGS || !change.some(isClear)) return undefined;
      const trial = here.map((each, j) => centreOf(math.sub(each, timesPowerOfTwo(change[j], -halvings))));
      const after = residuals(trial);
      if (after.every(isDefined) && normOf(after.filter(isClear)) < normOf(before))
        [x, misses] = [trial, after];
    }
  }
  return undefined;
}

/** A number within a factor of two of a root that has the sign of `start`, and lies too far from it for Newton's method. */
export function scaleOfRoot(f: (x: Num) => Num, start: Num): Num | undefined {
  const at = (doublings: number): Num => timesPowerOfTwo(centreOf(start), doublings);
  const sign = signOf(f(at(0)));
  for (let reach = 1; reach < 2 ** 16; reach = reach > 0 ? -reach : -2 * reach) {
    if (signOf(f(at(reach))) * sign >= 0) continue;
    let [near, far] = [0, reach];
    while (Math.abs(far - near) > 1) {
      const middle = Math.round((near + far) / 2);
      if (signOf(f(at(middle))) === sign) near = middle;
      else far = middle;
    }
    return at(far);
  }
  return undefined;
}
