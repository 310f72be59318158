// Power series in the size of the small names, cut off at an order, over any algebra.
import Fraction from 'fraction.js';
import { substituteInto } from '../../src/expression/build.js';
import { ELEMENTARY, type ElementaryName } from '../../src/expression/functions.js';
import { NoExactValue } from '../claims/calculus.js';
import type { Algebra } from './algebra.js';
import type { Jets } from './jets.js';

/** The coefficient of each order, worked out when first asked for. */
export type TruncatedSeries<T> = (order: number) => T;

export interface Expansion {
  readonly order: number;
  /** For each small name, the symbols for its parts of order 1, 2 and so on. */
  readonly parts: ReadonlyMap<string, readonly string[]>;
}

/** No coefficient is ever asked for that lies this far beyond the order. */
const MAX_DEPTH = 200;

const upTo = (last: number): number[] => Array.from({ length: last + 1 }, (_, k) => k);

export function lazy<T>(coefficient: (order: number) => T): TruncatedSeries<T> {
  const known: T[] = [];
  return (order) => (known[order] ??= coefficient(order));
}

export class SeriesAlgebra<T> implements Algebra<TruncatedSeries<T>> {
  readonly zero: TruncatedSeries<T>;
  readonly one: TruncatedSeries<T>;

  constructor(
    private readonly base: Algebra<T>,
    private readonly jets: Jets,
    private readonly expansion: Expansion,
    private readonly argumentOf: (text: string) => TruncatedSeries<T>,
  ) {
    this.zero = this.lift(base.zero);
    this.one = this.lift(base.one);
  }

  coefficients(value: TruncatedSeries<T>): T[] {
    return upTo(this.expansion.order).map(value);
  }

  background(value: TruncatedSeries<T>): TruncatedSeries<T> {
    return this.lift(value(0));
  }

  /** For what must not be perturbed. */
  plain(value: TruncatedSeries<T>): T {
    const [first, ...others] = this.coefficients(value);
    if (others.every((each) => this.base.isZero(each))) return first;
    throw new NoExactValue('the variable or a limit of an operator has a small name in it');
  }

  /** The orders of a value below the lowest order of `scale`. */
  below(value: TruncatedSeries<T>, scale: TruncatedSeries<T>): TruncatedSeries<T> {
    const lowest = upTo(this.expansion.order + 1).find((k) => !this.base.isZero(scale(k)));
    if (lowest === undefined) throw new NoExactValue('O(...) asks for more orders than "order" gives');
    return (k) => (k < lowest ? value(k) : this.base.zero);
  }

  number(value: Fraction | number): TruncatedSeries<T> {
    return this.lift(this.base.number(value));
  }

  pi(): TruncatedSeries<T> {
    return this.lift(this.base.pi());
  }

  symbol(name: string): TruncatedSeries<T> {
    const { base } = this;
    const parts = this.expansion.parts.get(name);
    if (parts) return lazy((k) => (k > 0 && k <= parts.length ? base.symbol(parts[k - 1]) : base.zero));
    return this.composed(
      base.symbol(name),
      this.jets.partials(name).map((each) => [this.argumentOf(each.argument), () => this.symbol(each.name)]),
    );
  }

  add(a: TruncatedSeries<T>, b: TruncatedSeries<T>): TruncatedSeries<T> {
    return lazy((k) => this.base.add(a(k), b(k)));
  }

  sub(a: TruncatedSeries<T>, b: TruncatedSeries<T>): TruncatedSeries<T> {
    return lazy((k) => this.base.sub(a(k), b(k)));
  }

  sum(terms: readonly TruncatedSeries<T>[]): TruncatedSeries<T> {
    return lazy((k) => this.base.sum(terms.map((term) => term(k))));
  }

  mul(a: TruncatedSeries<T>, b: TruncatedSeries<T>): TruncatedSeries<T> {
    return lazy((k) => this.convolution(a, b, k, 0));
  }

  div(a: TruncatedSeries<T>, b: TruncatedSeries<T>): TruncatedSeries<T> {
    const { base } = this;
    this.refuseSmall(b, 'divided by');
    const quotient: TruncatedSeries<T> = lazy((k) =>
      base.div(base.sub(a(k), this.convolution(b, quotient, k, 1)), b(0)),
    );
    return quotient;
  }

  pow(value: TruncatedSeries<T>, exponent: TruncatedSeries<T>): TruncatedSeries<T> {
    const number = this.constant(exponent);
    if (number?.equals(0)) return this.one;
    if (number?.equals(1)) return value;
    const isWhole = number?.d === 1n && number.s > 0n;
    if (isWhole && this.base.isZero(value(0)))
      return number.n > this.expansion.order + MAX_DEPTH
        ? this.zero
        : this.mul(value, this.pow(value, this.number(number.sub(1))));
    if (!isWhole) this.refuseSmall(value, 'raised to this power');
    const power: TruncatedSeries<T> = this.composed(this.base.pow(value(0), exponent(0)), [
      [value, () => this.mul(exponent, this.pow(value, this.sub(exponent, this.one)))],
      [exponent, () => this.mul(power, this.apply('log', value))],
    ]);
    return power;
  }

  apply(name: ElementaryName, argument: TruncatedSeries<T>): TruncatedSeries<T> {
    if (name === 'log') this.refuseSmall(argument, 'the argument of a logarithm');
    return this.composed(this.base.apply(name, argument(0)), [
      [argument, () => substituteInto<TruncatedSeries<T>>(this, ELEMENTARY[name].derivative, argument)],
    ]);
  }

  select(
    condition: TruncatedSeries<T>,
    ifNotNegative: TruncatedSeries<T>,
    ifNegative: TruncatedSeries<T>,
  ): TruncatedSeries<T> {
    const { base } = this;
    this.refuseSmall(condition, 'what abs, min or max turns on');
    // The sign has no value where the background is at the kink, since there is no expansion there.
    const test = condition(0);
    const sign = this.lift(base.div(base.select(test, test, base.sub(base.zero, test)), test));
    const twice = this.sum([ifNotNegative, ifNegative, this.mul(sign, this.sub(ifNotNegative, ifNegative))]);
    return lazy((k) =>
      k === 0 ? base.select(test, ifNotNegative(0), ifNegative(0)) : base.div(twice(k), base.number(2)),
    );
  }

  diff(value: TruncatedSeries<T>, axis: number): TruncatedSeries<T> {
    return lazy((k) => this.base.diff(value(k), axis));
  }

  isZero(value: TruncatedSeries<T>): boolean {
    return upTo(this.expansion.order).every((k) => this.base.isZero(value(k)));
  }

  constant(value: TruncatedSeries<T>): Fraction | undefined {
    const [first, ...others] = this.coefficients(value);
    return others.every((each) => this.base.isZero(each)) ? this.base.constant(first) : undefined;
  }

  private lift(value: T): TruncatedSeries<T> {
    return (k) => (k === 0 ? value : this.base.zero);
  }

  private refuseSmall(value: TruncatedSeries<T>, use: string): void {
    if (this.base.isZero(value(0)))
      throw new NoExactValue(`a quantity that is zero in the background cannot be ${use}`);
  }

  /** The sum of a(j) b(k - j), for j from `first`. */
  private convolution(a: TruncatedSeries<T>, b: TruncatedSeries<T>, k: number, first: number): T {
    const { base } = this;
    return base.sum(
      upTo(k).flatMap((j) => (j < first || base.isZero(a(j)) ? [] : [base.mul(a(j), b(k - j))])),
    );
  }

  /** A function of series, from its value in the background and its slope in each of them: f' = sum of f_i x_i'. */
  private composed(
    start: T,
    slopes: readonly [argument: TruncatedSeries<T>, slope: () => TruncatedSeries<T>][],
  ): TruncatedSeries<T> {
    const { base } = this;
    const terms = slopes.map(([argument, slope]) => {
      let known: TruncatedSeries<T> | undefined;
      const rate: TruncatedSeries<T> = (j) => base.mul(base.number(j), argument(j));
      return (k: number): T => this.convolution(rate, (j) => (known ??= slope())(j), k, 1);
    });
    return lazy((k) =>
      k === 0 ? start : base.mul(base.number(new Fraction(1, k)), base.sum(terms.map((term) => term(k)))),
    );
  }
}
