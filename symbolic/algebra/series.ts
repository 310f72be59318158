// Power series in the size of the small names, cut off at an order, over any algebra.
import Fraction from 'fraction.js';
import { InputError } from '../../src/errors.js';
import { substituteInto } from '../../src/expression/build.js';
import { ELEMENTARY, type ElementaryName } from '../../src/expression/functions.js';
import type { Algebra } from './algebra.js';
import type { Jets } from './jets.js';

/** The coefficient of each order, worked out when first asked for. */
export type Series<T> = (order: number) => T;

export interface Expansion {
  readonly order: number;
  /** For each small name, the symbols for its parts of order 1, 2 and so on. */
  readonly parts: ReadonlyMap<string, readonly string[]>;
}

const upTo = (last: number): number[] => Array.from({ length: last + 1 }, (_, k) => k);

function lazy<T>(coefficient: (order: number) => T): Series<T> {
  const known: T[] = [];
  return (order) => (known[order] ??= coefficient(order));
}

export class SeriesAlgebra<T> implements Algebra<Series<T>> {
  readonly zero: Series<T>;
  readonly one: Series<T>;

  constructor(
    private readonly base: Algebra<T>,
    private readonly jets: Jets,
    private readonly expansion: Expansion,
    private readonly argumentOf: (text: string) => Series<T>,
  ) {
    this.zero = this.lift(base.zero);
    this.one = this.lift(base.one);
  }

  coefficients(value: Series<T>): T[] {
    return upTo(this.expansion.order).map(value);
  }

  background(value: Series<T>): Series<T> {
    return this.lift(value(0));
  }

  number(value: Fraction | number): Series<T> {
    return this.lift(this.base.number(value));
  }

  pi(): Series<T> {
    return this.lift(this.base.pi());
  }

  symbol(name: string): Series<T> {
    const { base } = this;
    const parts = this.expansion.parts.get(name);
    if (parts) return lazy((k) => (k > 0 && k <= parts.length ? base.symbol(parts[k - 1]) : base.zero));
    return this.composed(
      base.symbol(name),
      this.jets.partials(name).map((each) => [this.argumentOf(each.argument), () => this.symbol(each.name)]),
    );
  }

  add(a: Series<T>, b: Series<T>): Series<T> {
    return lazy((k) => this.base.add(a(k), b(k)));
  }

  sub(a: Series<T>, b: Series<T>): Series<T> {
    return lazy((k) => this.base.sub(a(k), b(k)));
  }

  sum(terms: readonly Series<T>[]): Series<T> {
    return lazy((k) => this.base.sum(terms.map((term) => term(k))));
  }

  mul(a: Series<T>, b: Series<T>): Series<T> {
    return lazy((k) => this.convolution(a, b, k, 0));
  }

  div(a: Series<T>, b: Series<T>): Series<T> {
    const { base } = this;
    this.refuseSmall(b, 'divided by');
    const quotient: Series<T> = lazy((k) =>
      base.div(base.sub(a(k), this.convolution(b, quotient, k, 1)), b(0)),
    );
    return quotient;
  }

  pow(value: Series<T>, exponent: Series<T>): Series<T> {
    const number = this.constant(exponent);
    if (number?.equals(0)) return this.one;
    if (number?.equals(1)) return value;
    if (!(number?.d === 1n && number.s > 0n)) this.refuseSmall(value, 'raised to this power');
    const power: Series<T> = this.composed(this.base.pow(value(0), exponent(0)), [
      [value, () => this.mul(exponent, this.pow(value, this.sub(exponent, this.one)))],
      [exponent, () => this.mul(power, this.apply('log', value))],
    ]);
    return power;
  }

  apply(name: ElementaryName, argument: Series<T>): Series<T> {
    if (name === 'log') this.refuseSmall(argument, 'the argument of a logarithm');
    return this.composed(this.base.apply(name, argument(0)), [
      [argument, () => substituteInto<Series<T>>(this, ELEMENTARY[name].derivative, argument)],
    ]);
  }

  select(condition: Series<T>, ifNotNegative: Series<T>, ifNegative: Series<T>): Series<T> {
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

  diff(value: Series<T>, axis: number): Series<T> {
    return lazy((k) => this.base.diff(value(k), axis));
  }

  isZero(value: Series<T>): boolean {
    return upTo(this.expansion.order).every((k) => this.base.isZero(value(k)));
  }

  constant(value: Series<T>): Fraction | undefined {
    const [first, ...others] = this.coefficients(value);
    return others.every((each) => this.base.isZero(each)) ? this.base.constant(first) : undefined;
  }

  private lift(value: T): Series<T> {
    return (k) => (k === 0 ? value : this.base.zero);
  }

  private refuseSmall(value: Series<T>, use: string): void {
    if (this.base.isZero(value(0)))
      throw new InputError(`a quantity that is zero in the background cannot be ${use}`);
  }

  /** The sum of a(j) b(k - j), for j from `first`. */
  private convolution(a: Series<T>, b: Series<T>, k: number, first: number): T {
    const { base } = this;
    return base.sum(
      upTo(k).flatMap((j) => (j < first || base.isZero(a(j)) ? [] : [base.mul(a(j), b(k - j))])),
    );
  }

  /** A function of series, from its value in the background and its slope in each of them: f' = sum of f_i x_i'. */
  private composed(start: T, slopes: readonly [argument: Series<T>, slope: () => Series<T>][]): Series<T> {
    const { base } = this;
    const terms = slopes.map(([argument, slope]) => {
      let known: Series<T> | undefined;
      const rate: Series<T> = (j) => base.mul(base.number(j), argument(j));
      return (k: number): T => this.convolution(rate, (j) => (known ??= slope())(j), k, 1);
    });
    return lazy((k) =>
      k === 0 ? start : base.mul(base.number(new Fraction(1, k)), base.sum(terms.map((term) => term(k)))),
    );
  }
}
