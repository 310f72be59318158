// Greatest common divisors by primitive remainder sequences, and the factors that they can find.
import { spend } from '../budget.js';
import { exponentIn, monomial, Polynomial, pseudoRemainder } from './polynomial.js';

/** Small enough that products are exact in doubles. */
const PRIME = 67_108_859;

function powerModulo(base: number, exponent: number): number {
  let result = 1;
  for (; exponent > 0; exponent >>= 1, base = (base * base) % PRIME)
    if (exponent & 1) result = (result * base) % PRIME;
  return result;
}

/** A polynomial in one variable modulo the prime, with fixed scattered values for the others. */
function image(polynomial: Polynomial, variable: number): number[] {
  const result = Array<number>(polynomial.degree(variable) + 1).fill(0);
  const others = polynomial.variables.filter((other) => other !== variable);
  spend(polynomial.size * others.length + result.length ** 2);
  polynomial.keys.forEach((key, i) => {
    let term = (Number(polynomial.coefficients[i] % BigInt(PRIME)) + PRIME) % PRIME;
    for (const other of others)
      term = (term * powerModulo(powerModulo(other + 1009, 65537), exponentIn(key, other))) % PRIME;
    const power = exponentIn(key, variable);
    result[power] = (result[power] + term) % PRIME;
  });
  return result;
}

/** True only if the gcd is certainly free of the variable. This spares nearly every remainder sequence. */
function isCoprimeIn(first: Polynomial, second: Polynomial, variable: number): boolean {
  let [a, b] = [image(first, variable), image(second, variable)];
  if (a.at(-1) === 0 || b.at(-1) === 0) return false;
  while (b.length > 0) {
    const inverse = powerModulo(b[b.length - 1], PRIME - 2);
    while (a.length >= b.length) {
      const factor = PRIME - ((a[a.length - 1] * inverse) % PRIME);
      for (let k = 0, shift = a.length - b.length; k < b.length; k++)
        a[shift + k] = (a[shift + k] + factor * b[k]) % PRIME;
      while (a.at(-1) === 0) a.pop();
    }
    [a, b] = [b, a];
  }
  return a.length === 1;
}

function gcdOfAll(polynomials: readonly Polynomial[]): Polynomial {
  const [smallest, ...others] = polynomials.filter(({ size }) => size > 0).sort((a, b) => a.size - b.size);
  const { common, rest } = smallest.primitive();
  return others.reduce(gcd, rest.scale(1n, common));
}

/** Up to an integer factor. Neither argument is zero. */
export function gcd(first: Polynomial, second: Polynomial): Polynomial {
  if (first.isConstant || second.isConstant) return Polynomial.ONE;
  const [left, right] = [first.primitive(), second.primitive()];
  const shared = (variable: number): bigint =>
    monomial(variable, Math.min(exponentIn(left.common, variable), exponentIn(right.common, variable)));
  const common = first.variables.reduce((key, variable) => key + shared(variable), 0n);
  return gcdWithoutMonomials(left.rest, right.rest).scale(1n, common);
}

function gcdWithoutMonomials(a: Polynomial, b: Polynomial): Polynomial {
  if (a.isConstant || b.isConstant) return Polynomial.ONE;
  const variable =
    a.variables.find((each) => !b.variables.includes(each)) ??
    b.variables.find((each) => !a.variables.includes(each)) ??
    a.variables[0];
  const content = gcdOfAll([...a.split(variable), ...b.split(variable)]);
  if (a.degree(variable) === 0 || b.degree(variable) === 0 || isCoprimeIn(a, b, variable)) return content;
  const withoutContent = (p: Polynomial): Polynomial =>
    (p.divide(gcdOfAll(p.split(variable))) as Polynomial).primitive().rest;
  for ([a, b] = [withoutContent(a), withoutContent(b)]; b.degree(variable) > 0;) {
    const { remainder } = pseudoRemainder(a, b, variable);
    if (remainder.size === 0) return b.mul(content);
    [a, b] = [b, withoutContent(remainder)];
  }
  return content;
}

/**
 * Splits a primitive polynomial into factors that repeat or that lack one of its variables, with
 * repetition. They need not be irreducible: no verdict depends on that.
 */
export function coarseFactors(polynomial: Polynomial): Polynomial[] {
  if (polynomial.isConstant) return [];
  const cut = (factor: Polynomial): Polynomial[] => [
    ...coarseFactors(factor),
    ...coarseFactors(polynomial.divide(factor) as Polynomial),
  ];
  for (const variable of polynomial.variables) {
    const content = gcdOfAll(polynomial.split(variable));
    if (!content.isConstant) return cut(content);
  }
  const repeated = gcd(polynomial, polynomial.derivative(polynomial.variables[0]));
  return repeated.isConstant ? [polynomial] : cut(repeated);
}
