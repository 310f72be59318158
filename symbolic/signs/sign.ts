// A set of signs that a value may have, as bits.
import type { Ratio } from '../kernel/ratio.js';

export type Sign = number;

export const NEGATIVE = 1;
export const ZERO = 2;
export const POSITIVE = 4;
export const NOT_NEGATIVE = ZERO | POSITIVE;
export const NOT_POSITIVE = ZERO | NEGATIVE;
export const NOT_ZERO = NEGATIVE | POSITIVE;
export const ANY = NOT_ZERO | ZERO;
export const EACH_SIGN = [POSITIVE, NEGATIVE, ZERO];
/** How each set compares with 0. */
export const COMPARISONS = ['', '<', '=', '<=', '>', '!=', '>=', ''] as const;

/** That a value is defined, and has one of these signs. */
export interface Fact {
  readonly value: Ratio;
  readonly sign: Sign;
}

export function isWithin(sign: Sign, allowed: Sign): boolean {
  return (sign & ~allowed) === 0;
}

export function signOfNumber(value: bigint): Sign {
  return value > 0n ? POSITIVE : value < 0n ? NEGATIVE : ZERO;
}

export function opposite(sign: Sign): Sign {
  return (sign & ZERO) | (sign & NEGATIVE ? POSITIVE : 0) | (sign & POSITIVE ? NEGATIVE : 0);
}

export function signOfProduct(a: Sign, b: Sign): Sign {
  return (a & POSITIVE ? b : 0) | (a & NEGATIVE ? opposite(b) : 0) | (a & ZERO && b ? ZERO : 0);
}

export function signOfSum(a: Sign, b: Sign): Sign {
  const both = a | b;
  return (both & NOT_ZERO) === NOT_ZERO ? ANY : (both & NOT_ZERO) | (a & b & ZERO);
}

export function signOfPower(base: Sign, exponent: number): Sign {
  if (exponent === 0) return POSITIVE;
  const raised = exponent % 2 === 0 ? (base & ZERO) | (base & NOT_ZERO ? POSITIVE : 0) : base;
  return exponent < 0 ? raised & NOT_ZERO : raised;
}

/** 1 if it is never negative, -1 if it is never positive, and otherwise 0. */
export function sideOf(sign: Sign): number {
  return isWithin(sign, NOT_NEGATIVE) ? 1 : isWithin(sign, NOT_POSITIVE) ? -1 : 0;
}
