// Common divisors by the heuristic method of Char, Geddes and Gonnet: put a large integer for a
// variable, take the gcd, and read its digits back as coefficients. Each is checked by division.
import { spend } from '../algebra/budget.js';
import { abs, exponentIn, integerGcd, monomial, Polynomial } from './polynomial.js';

/** Past this the integers take too long, and the polynomials are treated as coprime. */
const MAX_BITS = 20_000;

function evaluated(polynomial: Polynomial, variable: number, at: bigint): Polynomial {
  return polynomial.split(variable).reduceRight((sum, part) => sum.scale(at).add(part));
}

/** The polynomial in `variable` whose value at `base` this is, with coefficients below half of it. */
function fromDigits({ keys, coefficients }: Polynomial, variable: number, base: bigint): Polynomial {
  const terms = keys.flatMap((key, i) => {
    const digits: Polynomial[] = [];
    for (let rest = coefficients[i], power = 0; rest !== 0n; power++) {
      const low = ((rest % base) + base) % base;
      const digit = 2n * low > base ? low - base : low;
      if (digit !== 0n) digits.push(new Polynomial([key + monomial(variable, power)], [digit]));
      rest = (rest - digit) / base;
    }
    return digits;
  });
  return Polynomial.sum(terms);
}

/** With its integer factor. Undefined if the method fails. */
function heuristicGcd(first: Polynomial, second: Polynomial): Polynomial | undefined {
  const content = [...first.coefficients, ...second.coefficients].reduce(integerGcd, 0n);
  if (first.isConstant || second.isConstant) return Polynomial.ONE.scale(content);
  const [a, b] = [first, second].map((each) => each.divide(Polynomial.ONE.scale(content)) as Polynomial);
  const variable = Math.max(...a.variables, ...b.variables);
  const height = [...a.coefficients, ...b.coefficients].reduce(
    (most, each) => (abs(each) > most ? abs(each) : most),
    0n,
  );
  for (let base = 2n * height + 29n, tries = 0; tries < 4; base = 27n * base + 10n, tries++) {
    const bits = 4 * base.toString(16).length * Math.max(a.degree(variable), b.degree(variable));
    if (bits > MAX_BITS) break;
    spend((bits * bits) / 1000);
    const image = heuristicGcd(evaluated(a, variable, base), evaluated(b, variable, base));
    if (!image) break;
    const { common, rest } = fromDigits(image, variable, base).primitive();
    const candidate = rest.scale(1n, common);
    if (a.divide(candidate) && b.divide(candidate)) return candidate.scale(content);
  }
  return undefined;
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
  // The gcd lacks any variable that one of them lacks.
  const lacking = [...a.variables, ...b.variables].find(
    (each) => !a.variables.includes(each) || !b.variables.includes(each),
  );
  if (lacking !== undefined) return gcdOfAll([...a.split(lacking), ...b.split(lacking)]);
  return heuristicGcd(a, b)?.primitive().rest ?? Polynomial.ONE;
}

/** Past this, the divisors of a coefficient are not listed. */
const MAX_DIVIDEND = 10n ** 8n;

function divisorsOf(whole: bigint): bigint[] {
  const found: bigint[] = [];
  for (let low = 1n; low * low <= whole && whole <= MAX_DIVIDEND; low++)
    if (whole % low === 0n) found.push(low, whole / low);
  return found;
}

/** A linear factor of a polynomial in one variable and of higher degree, if it has a rational root other than 0. */
export function rationalRootFactor(polynomial: Polynomial): Polynomial | undefined {
  const { variables, coefficients } = polynomial;
  if (variables.length !== 1 || polynomial.degree(variables[0]) < 2) return undefined;
  const numerators = divisorsOf(abs(coefficients[coefficients.length - 1])).flatMap((each) => [each, -each]);
  for (const below of divisorsOf(abs(coefficients[0]))) {
    for (const above of numerators) {
      const factor = new Polynomial([monomial(variables[0]), 0n], [below, above]);
      if (polynomial.divide(factor)) return factor;
    }
  }
  return undefined;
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
