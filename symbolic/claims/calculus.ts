// The operators that are more than algebra. Each route has its own meaning for every one of them, so an operator
// that is added here does not compile until the direct route can evaluate it by its definition.
import { InputError } from '../../src/errors.js';

/** What changes when a quantity does: a coordinate with its functions, or some symbols under conditions. */
export type Motion<T> =
  | { readonly axis: number }
  /** There is one name more than there are values held. */
  | { readonly names: readonly string[]; readonly held: readonly T[] };

/** The quantity of a limit, an integral or a derivative. */
export interface Variable<T> {
  readonly value: T;
  readonly motion: Motion<T>;
  /** As it was written. */
  readonly text: string;
}

export type EndPoint<T> = T | 'infinity' | '-infinity';

export interface Approach<T> {
  readonly variable: Variable<T>;
  readonly place: EndPoint<T>;
  /** From above or below. Without it, from each side that the domain allows. */
  readonly side?: 1 | -1;
}

/** What a value rests on. */
export interface Qualification<T> {
  /** Unless these are zero, the formula has several meanings, for the reason given. */
  readonly unique?: { readonly zeros: readonly T[]; readonly otherwise: string };
  /** To be printed with a pass. */
  readonly proviso?: string;
}

export interface Calculus<T> {
  symbolsOf(value: T): string[];
  limit(operand: T, approach: Approach<T>): T;
  /** The value at another argument, which need not lie in the domain. */
  valueAt(operand: T, variable: Variable<T>, place: T): T;
  /** Zero just if the operand is O(scale) on that approach, or as the small names go to zero. */
  excess(operand: T, scale: T, approach: Approach<T> | 'small'): T;
  /** Without a range it is indefinite. */
  integral(operand: T, variable: Variable<T>, range?: readonly [EndPoint<T>, EndPoint<T>]): T;
  rate(operand: T, variable: Variable<T>): T;
  qualified(value: T, qualification: Qualification<T>): T;
}

/** A formula with more than one meaning. In a claim that leaves it undecided; in a declaration it is an error. */
export class Unsettled extends InputError {}

/** The exact route has no formula for an operator, and leaves the claim to the direct one. */
export class NoExactValue extends InputError {}

export const isFiniteBound = <T>(bound: EndPoint<T>): bound is T => typeof bound !== 'string';

export const alone = <T>(name: string): Motion<T> => ({ names: [name], held: [] });

export function variableIn<T, U>({ value, motion, text }: Variable<T>, map: (value: T) => U): Variable<U> {
  return {
    value: map(value),
    motion: 'axis' in motion ? motion : { ...motion, held: motion.held.map(map) },
    text,
  };
}

export const boundIn = <T, U>(bound: EndPoint<T>, map: (value: T) => U): EndPoint<U> =>
  isFiniteBound(bound) ? map(bound) : bound;

export function approachIn<T, U>({ variable, place, side }: Approach<T>, map: (value: T) => U): Approach<U> {
  return { variable: variableIn(variable, map), place: boundIn(place, map), side };
}

/** How the values of one algebra are made of those of a simpler one. */
export interface Parts<Whole, T> {
  of(value: Whole): T[];
  /** Applies a linear operator to each part. */
  map(value: Whole, change: (part: T) => T): Whole;
  /** For a variable or a limit, which must have no other part. */
  plain(value: Whole): T;
}

/** The calculus of series and of complex numbers. */
export function partByPart<Whole, T>(
  base: Calculus<T>,
  parts: Parts<Whole, T>,
  smallExcess: (operand: Whole, scale: Whole) => Whole,
): Calculus<Whole> {
  const plain = (value: Whole): T => parts.plain(value);
  return {
    symbolsOf: (value) => [...new Set(parts.of(value).flatMap((part) => base.symbolsOf(part)))],
    limit: (operand, approach) => parts.map(operand, (part) => base.limit(part, approachIn(approach, plain))),
    valueAt: (operand, variable, place) =>
      parts.map(operand, (part) => base.valueAt(part, variableIn(variable, plain), plain(place))),
    excess: (operand, scale, approach) =>
      approach === 'small'
        ? smallExcess(operand, scale)
        : parts.map(operand, (part) => base.excess(part, plain(scale), approachIn(approach, plain))),
    integral: (operand, variable, range) =>
      parts.map(operand, (part) =>
        base.integral(
          part,
          variableIn(variable, plain),
          range && [boundIn(range[0], plain), boundIn(range[1], plain)],
        ),
      ),
    rate: (operand, variable) => parts.map(operand, (part) => base.rate(part, variableIn(variable, plain))),
    qualified: (value) => value,
  };
}

/** For an algebra that only derives curvature. */
export function withoutOperators<T>(): Calculus<T> {
  const refuse = (): never => {
    throw new NoExactValue('this algebra has no limits, integrals or derivatives by a quantity');
  };
  return {
    symbolsOf: () => [],
    limit: refuse,
    valueAt: refuse,
    excess: refuse,
    integral: refuse,
    rate: refuse,
    qualified: (value) => value,
  };
}
