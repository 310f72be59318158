// Complex numbers as pairs of real formulas, over any algebra. Roots and logarithms take their principal values.
import Fraction from 'fraction.js';
import { substituteInto } from '../../src/expression/build.js';
import type { ElementaryName } from '../../src/expression/functions.js';
import { NoExactValue } from '../claims/calculus.js';
import type { Algebra } from './algebra.js';

export type Complex<T> = readonly [re: T, im: T];

const MAX_POWER = 64;
const QUOTIENTS: Partial<Record<ElementaryName, string>> = {
  tan: 'sin(x)/cos(x)',
  sinh: '(exp(x) - exp(-x))/2',
  cosh: '(exp(x) + exp(-x))/2',
  tanh: 'sinh(x)/cosh(x)',
};

export class ComplexAlgebra<T> implements Algebra<Complex<T>> {
  readonly zero: Complex<T>;
  readonly one: Complex<T>;
  readonly imaginaryUnit: Complex<T>;

  constructor(private readonly base: Algebra<T>) {
    this.zero = this.real(base.zero);
    this.one = this.real(base.one);
    this.imaginaryUnit = [base.zero, base.one];
  }

  /** For what must be real. */
  plain([re, im]: Complex<T>): T {
    if (!this.base.isZero(im)) throw new NoExactValue('a complex number stands where a real one must');
    return re;
  }

  number(value: Fraction | number): Complex<T> {
    return this.real(this.base.number(value));
  }

  pi(): Complex<T> {
    return this.real(this.base.pi());
  }

  symbol(name: string): Complex<T> {
    return this.real(this.base.symbol(name));
  }

  conjugate([re, im]: Complex<T>): Complex<T> {
    return [re, this.base.sub(this.base.zero, im)];
  }

  background(value: Complex<T>): Complex<T> {
    return this.each((k) => this.base.background?.(value[k]) ?? value[k]);
  }

  add(a: Complex<T>, b: Complex<T>): Complex<T> {
    return this.each((k) => this.base.add(a[k], b[k]));
  }

  sub(a: Complex<T>, b: Complex<T>): Complex<T> {
    return this.each((k) => this.base.sub(a[k], b[k]));
  }

  sum(terms: readonly Complex<T>[]): Complex<T> {
    return this.each((k) => this.base.sum(terms.map((term) => term[k])));
  }

  mul([a, b]: Complex<T>, [c, d]: Complex<T>): Complex<T> {
    const { base } = this;
    return [base.sub(base.mul(a, c), base.mul(b, d)), base.add(base.mul(a, d), base.mul(b, c))];
  }

  div(a: Complex<T>, b: Complex<T>): Complex<T> {
    const [above, below] = this.isReal(b) ? [a, b[0]] : [this.mul(a, this.conjugate(b)), this.squareOf(b)];
    return this.each((k) => this.base.div(above[k], below));
  }

  pow(value: Complex<T>, exponent: Complex<T>): Complex<T> {
    const power = this.constant(exponent);
    if (this.isReal(value) && this.isReal(exponent) && (power?.d === 1n || !this.isNegative(value)))
      return this.real(this.base.pow(value[0], exponent[0]));
    if (power?.d !== 1n || power.n > MAX_POWER)
      return this.apply('exp', this.mul(exponent, this.apply('log', value)));
    const product = Array<Complex<T>>(Number(power.n))
      .fill(value)
      .reduce((a, b) => this.mul(a, b), this.one);
    return power.s < 0n ? this.div(this.one, product) : product;
  }

  /** A real argument gives the real function, which has a value in fewer places. The direct route looks at the others. */
  apply(name: ElementaryName, argument: Complex<T>): Complex<T> {
    const { base } = this;
    const [x, y] = argument;
    const times = (first: ElementaryName, second: ElementaryName): T =>
      base.mul(base.apply(first, x), base.apply(second, y));
    if (name === 'log' && this.isNegative(argument))
      return [base.apply('log', base.sub(base.zero, x)), base.pi()];
    if (this.isReal(argument)) return this.real(base.apply(name, x));
    if (name === 'exp') return [times('exp', 'cos'), times('exp', 'sin')];
    if (name === 'sin') return [times('sin', 'cosh'), times('cos', 'sinh')];
    if (name === 'cos') return this.conjugate([times('cos', 'cosh'), times('sin', 'sinh')]);
    const formula = QUOTIENTS[name];
    if (formula) return substituteInto(this, formula, argument);
    if (name !== 'log') throw new NoExactValue(`${name} is taken of a complex number`);
    const modulus = this.modulus(argument)[0];
    return [
      base.apply('log', modulus),
      base.mul(base.number(2), base.apply('atan', base.div(y, base.add(modulus, x)))),
    ];
  }

  modulus(value: Complex<T>): Complex<T> {
    const { base } = this;
    const [x] = value;
    return this.real(
      this.isReal(value)
        ? base.select(x, x, base.sub(base.zero, x))
        : base.pow(this.squareOf(value), base.number(new Fraction(1, 2))),
    );
  }

  select(condition: Complex<T>, ifNotNegative: Complex<T>, ifNegative: Complex<T>): Complex<T> {
    return this.each((k) => this.base.select(this.plain(condition), ifNotNegative[k], ifNegative[k]));
  }

  diff(value: Complex<T>, axis: number): Complex<T> {
    return this.each((k) => this.base.diff(value[k], axis));
  }

  isZero(value: Complex<T>): boolean {
    return value.every((part) => this.base.isZero(part));
  }

  constant(value: Complex<T>): Fraction | undefined {
    return this.isReal(value) ? this.base.constant(value[0]) : undefined;
  }

  private real(value: T): Complex<T> {
    return [value, this.base.zero];
  }

  private each(part: (k: 0 | 1) => T): Complex<T> {
    return [part(0), part(1)];
  }

  private isReal(value: Complex<T>): boolean {
    return this.base.isZero(value[1]);
  }

  private isNegative(value: Complex<T>): boolean {
    return this.constant(value)?.s === -1n;
  }

  private squareOf(value: Complex<T>): T {
    return this.mul(value, this.conjugate(value))[0];
  }
}
