// Taylor series of one fixed, even order. Even and odd powers are summed apart, which halves the wait between steps.
import { zeros } from '../../numerics/arrays.js';

export const ORDER = 24;
/** 1 / k. */
export const INVERSE: readonly number[] = zeros(ORDER + 2).map((_, k) => 1 / k);

export function valueAt(terms: readonly number[], x: number): number {
  const square = x * x;
  let even = terms[ORDER];
  let odd = 0;
  for (let k = ORDER - 2; k >= 0; k -= 2) {
    even = even * square + terms[k];
    odd = odd * square + terms[k + 1];
  }
  return even + odd * x;
}

export function slopeAt(terms: readonly number[], x: number): number {
  const square = x * x;
  let even = 0;
  let odd = 0;
  for (let k = ORDER; k > 0; k -= 2) {
    even = even * square + (k - 1) * terms[k - 1];
    odd = odd * square + k * terms[k];
  }
  return even + odd * x;
}

/** From 0. */
export function integralTo(terms: readonly number[], x: number): number {
  const square = x * x;
  let even = terms[ORDER] * INVERSE[ORDER + 1];
  let odd = 0;
  for (let k = ORDER - 2; k >= 0; k -= 2) {
    even = even * square + terms[k] * INVERSE[k + 1];
    odd = odd * square + terms[k + 1] * INVERSE[k + 2];
  }
  return (even + odd * x) * x;
}
