import type Fraction from 'fraction.js';
import type { ElementaryName } from './functions.js';

/** An arithmetic in which formulas have values. */
export interface Operations<T> {
  readonly zero: T;
  readonly one: T;
  number(value: Fraction | number): T;
  pi(): T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  pow(base: T, exponent: T): T;
  apply(name: ElementaryName, argument: T): T;
  select(condition: T, ifNotNegative: T, ifNegative: T): T;
}
