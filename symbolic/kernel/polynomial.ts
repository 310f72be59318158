// Sparse polynomials over the integers. A monomial is one BigInt with 16 bits an exponent, so
// multiplying monomials is addition, and comparing them is lexicographic order.
import { spend, TooLarge } from '../algebra/budget.js';

export const MAX_VARIABLES = 2000;
const BITS = 16;
const FIELD = 0xffffn;
/** The top bit of each exponent stays clear; a carry or a borrow sets it. */
const GUARDS = BigInt(`0x${'8000'.repeat(MAX_VARIABLES)}`);
const MAX_COEFFICIENT = 1n << 40_000n;

export function abs(n: bigint): bigint {
  return n < 0n ? -n : n;
}

export function integerGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

export function monomial(variable: number, exponent = 1): bigint {
  if (exponent >= 0x8000) throw new TooLarge('an exponent is too large for exact algebra');
  return BigInt(exponent) << BigInt(BITS * variable);
}

export function exponentIn(key: bigint, variable: number): number {
  return Number((key >> BigInt(BITS * variable)) & FIELD);
}

function merge(a: Polynomial, b: Polynomial): Polynomial {
  const keys: bigint[] = [];
  const coefficients: bigint[] = [];
  let i = 0;
  let j = 0;
  spend(a.size + b.size);
  while (i < a.size || j < b.size) {
    if (j === b.size || (i < a.size && a.keys[i] > b.keys[j])) {
      keys.push(a.keys[i]);
      coefficients.push(a.coefficients[i++]);
    } else if (i === a.size || a.keys[i] !== b.keys[j]) {
      keys.push(b.keys[j]);
      coefficients.push(b.coefficients[j++]);
    } else {
      const sum = a.coefficients[i++] + b.coefficients[j++];
      if (sum === 0n) continue;
      keys.push(a.keys[i - 1]);
      coefficients.push(sum);
    }
  }
  return new Polynomial(keys, coefficients);
}

function sumOver(from: number, to: number, term: (position: number) => Polynomial): Polynomial {
  if (to - from < 2) return to > from ? term(from) : Polynomial.ZERO;
  const middle = (from + to) >> 1;
  return merge(sumOver(from, middle, term), sumOver(middle, to, term));
}

export class Polynomial {
  static readonly ZERO = new Polynomial([], []);
  static readonly ONE = new Polynomial([0n], [1n]);
  readonly size: number;
  private knownSupport?: bigint;
  private knownVariables?: number[];

  /** The keys descend, and no coefficient is zero. */
  constructor(
    readonly keys: readonly bigint[],
    readonly coefficients: readonly bigint[],
  ) {
    this.size = keys.length;
  }

  static variable(variable: number, exponent = 1): Polynomial {
    return new Polynomial([monomial(variable, exponent)], [1n]);
  }

  static sum(terms: readonly Polynomial[]): Polynomial {
    return sumOver(0, terms.length, (position) => terms[position]);
  }

  get isConstant(): boolean {
    return this.size === 0 || this.keys[0] === 0n;
  }

  /** Ascending. */
  get variables(): readonly number[] {
    if (this.knownVariables) return this.knownVariables;
    const found: number[] = [];
    for (let rest = this.support, variable = 0; rest > 0n; rest >>= 16n, variable++)
      if (rest & FIELD) found.push(variable);
    return (this.knownVariables = found);
  }

  /** Text that is the same for equal polynomials. */
  get key(): string {
    return this.keys.map((key, i) => `${this.coefficients[i].toString(32)}:${key.toString(32)}`).join();
  }

  /** The bitwise or of the monomials, which bounds each exponent. */
  private get support(): bigint {
    return (this.knownSupport ??= this.keys.reduce((all, key) => all | key, 0n));
  }

  degree(variable: number): number {
    if (!this.variables.includes(variable)) return 0;
    return this.keys.reduce((most, key) => Math.max(most, exponentIn(key, variable)), 0);
  }

  add(other: Polynomial): Polynomial {
    return merge(this, other);
  }

  /** Times one term. A negative key divides by a monomial. */
  scale(coefficient: bigint, key = 0n): Polynomial {
    spend(this.size);
    return new Polynomial(
      key === 0n ? this.keys : this.keys.map((own) => own + key),
      coefficient === 1n ? this.coefficients : this.coefficients.map((own) => own * coefficient),
    );
  }

  mul(other: Polynomial): Polynomial {
    if (this.size > other.size) return other.mul(this);
    if (this.size === 0 || other === Polynomial.ONE) return this;
    if (this === Polynomial.ONE) return other;
    if ((this.support + other.support) & GUARDS || abs(this.coefficients[0]) > MAX_COEFFICIENT) {
      throw new TooLarge('the exact expressions grow too large');
    }
    // Long coefficients cost more than short ones.
    spend((this.size * other.size * this.coefficients[0].toString(16).length) / 100);
    return sumOver(0, this.size, (i) => other.scale(this.coefficients[i], this.keys[i]));
  }

  /** The quotient, if the division is exact over the integers. */
  divide(divisor: Polynomial): Polynomial | undefined {
    const divides = (key: bigint): boolean => key >= 0n && (key & GUARDS) === 0n;
    if (this.size === 0) return this;
    const last = this.keys[this.size - 1] - divisor.keys[divisor.size - 1];
    if (!divides(last) || this.coefficients[this.size - 1] % divisor.coefficients[divisor.size - 1] !== 0n)
      return undefined;
    const keys: bigint[] = [];
    const coefficients: bigint[] = [];
    for (let rest = this.scale(1n); rest.size > 0;) {
      const key = rest.keys[0] - divisor.keys[0];
      if (key < last || !divides(key) || rest.coefficients[0] % divisor.coefficients[0] !== 0n)
        return undefined;
      const coefficient = rest.coefficients[0] / divisor.coefficients[0];
      keys.push(key);
      coefficients.push(coefficient);
      rest = merge(rest, divisor.scale(-coefficient, key));
    }
    return new Polynomial(keys, coefficients);
  }

  derivative(variable: number): Polynomial {
    const unit = monomial(variable);
    const keys: bigint[] = [];
    const coefficients: bigint[] = [];
    spend(this.size);
    this.keys.forEach((key, i) => {
      const exponent = exponentIn(key, variable);
      if (exponent === 0) return;
      keys.push(key - unit);
      coefficients.push(this.coefficients[i] * BigInt(exponent));
    });
    return new Polynomial(keys, coefficients);
  }

  /** The coefficients of the powers of one variable, from the power 0 up. */
  split(variable: number): Polynomial[] {
    const parts = Array.from({ length: this.degree(variable) + 1 }, (): [bigint[], bigint[]] => [[], []]);
    spend(this.size + parts.length);
    this.keys.forEach((key, i) => {
      const exponent = exponentIn(key, variable);
      parts[exponent][0].push(key - monomial(variable, exponent));
      parts[exponent][1].push(this.coefficients[i]);
    });
    return parts.map(([keys, coefficients]) => new Polynomial(keys, coefficients));
  }

  /** The integer and the monomial that divide every term, and the rest, whose first coefficient is positive. */
  primitive(): { content: bigint; common: bigint; rest: Polynomial } {
    let content = 0n;
    for (let i = this.size - 1; i >= 0 && content !== 1n; i--)
      content = integerGcd(content, this.coefficients[i]);
    if (this.coefficients[0] < 0n) content = -content;
    let common = 0n;
    for (let rest = this.keys[this.size - 1], variable = 0; rest > 0n; rest >>= 16n, variable++) {
      let least = Number(rest & FIELD);
      for (let i = 0; i < this.size && least > 0; i++)
        least = Math.min(least, exponentIn(this.keys[i], variable));
      if (least > 0) common += monomial(variable, least);
    }
    if (this.size === 1) return { content, common, rest: Polynomial.ONE };
    const coefficients = content === 1n ? this.coefficients : this.coefficients.map((own) => own / content);
    return {
      content,
      common,
      rest: new Polynomial(common === 0n ? this.keys : this.keys.map((key) => key - common), coefficients),
    };
  }
}

/** The remainder of `lead^steps * dividend` by `divisor` in one variable, where `lead` is the divisor's leading coefficient. */
export function pseudoRemainder(
  dividend: Polynomial,
  divisor: Polynomial,
  variable: number,
): { remainder: Polynomial; lead: Polynomial; steps: number } {
  const degree = divisor.degree(variable);
  const lead = divisor.split(variable)[degree];
  let [remainder, steps] = [dividend, 0];
  for (let top; remainder.size > 0 && (top = remainder.degree(variable)) >= degree; steps++) {
    const factor = remainder.split(variable)[top].scale(-1n, monomial(variable, top - degree));
    remainder = remainder.mul(lead).add(divisor.mul(factor));
  }
  return { remainder, lead, steps };
}
