// Zeros of a function along a whole line, in double precision.
import { linspace } from '../../src/numerics/arrays.js';
import { findRoot } from '../../src/numerics/roots.js';

/** Ascending points that cover many scales, and the neighbourhood of each of `literals`. */
export function searchGrid(literals: readonly number[]): number[] {
  const sizes = [
    ...linspace(-8, 8, 49).map((power) => 1.0123 * 10 ** power),
    ...linspace(0.2137, 9.9, 32),
    ...literals.flatMap((literal) =>
      [0.49, 1 - 1e-7, 1 + 1e-7, 2.03].flatMap((factor) => [factor * literal, factor / literal]),
    ),
  ].filter((size) => size > 0 && size < Infinity);
  return [...new Set([...sizes, ...sizes.map((size) => -size)])].sort((a, b) => a - b);
}

/** Golden-section search. */
function lowestPoint(fn: (x: number) => number, from: number, to: number): number {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [left, right] = [to - ratio * (to - from), from + ratio * (to - from)];
  let [atLeft, atRight] = [fn(left), fn(right)];
  for (let step = 0; step < 70; step++) {
    if (atLeft < atRight) {
      [to, right, atRight] = [right, left, atLeft];
      atLeft = fn((left = to - ratio * (to - from)));
    } else {
      [from, left, atLeft] = [left, right, atRight];
      atRight = fn((right = from + ratio * (to - from)));
    }
  }
  return left;
}

/** The last point from `inside` towards `outside` at which the function is real. */
function edgeOf(fn: (x: number) => number, inside: number, outside: number): number {
  for (let step = 0; step < 50; step++) {
    const middle = (inside + outside) / 2;
    if (Number.isNaN(fn(middle))) outside = middle;
    else inside = middle;
  }
  return inside;
}

export interface Zeros {
  /** Where the sign changes, through zero or through a pole. */
  readonly crossings: number[];
  /** Where the function comes nearest to zero and turns back, or stops being real. */
  readonly approaches: number[];
}

export function zerosAlong(fn: (x: number) => number, grid: readonly number[]): Zeros {
  const [crossings, approaches]: number[][] = [[], []];
  const values = grid.map(fn);
  const cross = (from: number, to: number): number => crossings.push(findRoot(fn, from, to));
  for (let i = 1; i < grid.length; i++) {
    const [before, here, after] = [values[i - 1], values[i], values[i + 1]];
    if (Number.isNaN(before) !== Number.isNaN(here)) {
      const [inside, outside] = Number.isNaN(here) ? [grid[i - 1], grid[i]] : [grid[i], grid[i - 1]];
      const edge = edgeOf(fn, inside, outside);
      approaches.push(edge);
      if (fn(edge) * fn(inside) < 0) cross(edge, inside);
    } else if (!Number.isNaN(here) && before < 0 !== here < 0) cross(grid[i - 1], grid[i]);
    else if (
      here * after > 0 &&
      Math.abs(here) < Math.abs(before) * (1 - 1e-12) &&
      Math.abs(here) <= Math.abs(after)
    ) {
      const sign = Math.sign(here);
      const lowest = lowestPoint((x) => sign * fn(x), grid[i - 1], grid[i + 1]);
      if (sign * fn(lowest) >= 0) approaches.push(lowest);
      else for (const end of [grid[i - 1], grid[i + 1]]) cross(end, lowest);
    }
  }
  return { crossings, approaches };
}
