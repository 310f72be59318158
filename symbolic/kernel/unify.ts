// The kernel takes sin(x/2) and sin(x) for unrelated, and likewise sin(x + 1), sinh and exp, or the roots of 2, 3 and 6.
// That keeps its formulas short. Here one value is rewritten in common terms, to see whether it is zero.
import Fraction from 'fraction.js';
import type { Generator, Kernel } from './kernel.js';
import { integerGcd } from './polynomial.js';
import type { Ratio } from './ratio.js';
import { Substitution } from './substitution.js';

const MAX_MULTIPLE = 48n;
const MAX_PRIME = 1000n;

/** Generators of one family, each of a rational multiple of the same unit. */
interface Member {
  readonly family: string;
  readonly multiple: Fraction;
}

function memberOf(kernel: Kernel, generator: Generator): Member | undefined {
  if (generator.kind === 'root')
    return {
      family: `root ${kernel.keyOf(generator.argument)}`,
      multiple: new Fraction(1, generator.degree),
    };
  if (generator.kind !== 'function' || !/^(?:exp|sinh?|cosh?)$/.test(generator.name)) return undefined;
  const { name, argument } = generator;
  const unit = kernel.keyOf({ ...argument, scale: kernel.one.scale });
  return { family: `${name === 'sin' || name === 'cos' ? 'turn' : 'exp'} ${unit}`, multiple: argument.scale };
}

/** The small primes in a fraction, and what is left, with their exponents. */
function primesOf({ n, d }: Fraction): [bigint, number][] {
  return [n, d].flatMap((whole, side) => {
    const found: [bigint, number][] = [];
    for (let prime = 2n; prime < MAX_PRIME && whole > 1n; prime++)
      for (; whole % prime === 0n; whole /= prime) found.push([prime, 1 - 2 * side]);
    return whole > 1n ? [...found, [whole, 1 - 2 * side] as [bigint, number]] : found;
  });
}

/** The root or logarithm of a number, from those of its primes. */
function byPrimes(kernel: Kernel, generator: Generator): Ratio | undefined {
  const number = 'argument' in generator ? kernel.constant(generator.argument) : undefined;
  const primes = number && number.s > 0n ? primesOf(number) : [];
  if (primes.length === 0 || (primes.length === 1 && primes[0][1] === 1)) return undefined;
  const parts = primes.map(([prime, sign]) => [kernel.number(new Fraction(prime)), sign] as const);
  if (generator.kind === 'root') {
    return parts.reduce(
      (product, [prime, sign]) =>
        kernel.mul(product, kernel.pow(prime, kernel.number(new Fraction(sign, generator.degree)))),
      generator.multiplier,
    );
  }
  if (generator.kind !== 'function' || generator.name !== 'log') return undefined;
  return kernel.sum(
    parts.map(([prime, sign]) => kernel.mul(kernel.number(sign), kernel.apply('log', prime))),
  );
}

/** The generator in terms of the one that is `count` times finer. */
function refined(kernel: Kernel, generator: Generator, count: number): Ratio | undefined {
  if (generator.kind === 'root') {
    const root = kernel.pow(generator.argument, kernel.number(new Fraction(1, generator.degree * count)));
    return count > 1 ? kernel.mul(kernel.integerPower(root, count), generator.multiplier) : undefined;
  }
  if (generator.kind !== 'function' || (count === 1 && !generator.name.endsWith('h'))) return undefined;
  const part = kernel.div(generator.argument, kernel.number(count));
  if (generator.name === 'sin' || generator.name === 'cos') {
    const step = [kernel.apply('sin', part), kernel.apply('cos', part)] as const;
    return kernel.turned([kernel.zero, kernel.one], step, count, -1)[generator.name === 'sin' ? 0 : 1];
  }
  const [growing, dying] = [count, -count].map((power) =>
    kernel.integerPower(kernel.opaque('exp', part), power),
  );
  if (generator.name === 'exp') return growing;
  return kernel.div(kernel[generator.name === 'cosh' ? 'add' : 'sub'](growing, dying), kernel.number(2));
}

/** A function of a sum with a number in it, by the addition theorems, if there is another function for it to meet. */
function byTerms(kernel: Kernel, generator: Generator, others: readonly Generator[]): Ratio | undefined {
  if (generator.kind !== 'function' || !memberOf(kernel, generator)) return undefined;
  const { name, argument } = generator;
  const kind = (each: Generator): string[] => memberOf(kernel, each)?.family.split(' ') ?? [];
  const [family, unit] = kind(generator);
  const number = kernel.sum(kernel.terms(argument).filter((term) => kernel.isOffset(term)));
  const meets = others.some((other) => kind(other)[0] === family && kind(other)[1] !== unit);
  if (kernel.isZero(number) || kernel.isOffset(argument) || !meets) return undefined;
  const parts = [number, kernel.sub(argument, number)];
  if (name === 'exp') return kernel.mul(kernel.apply(name, parts[0]), kernel.apply(name, parts[1]));
  const names = name.endsWith('h') ? (['sinh', 'cosh'] as const) : (['sin', 'cos'] as const);
  const [first, second] = parts.map((part): [Ratio, Ratio] => [
    kernel.apply(names[0], part),
    kernel.apply(names[1], part),
  ]);
  return kernel.turned(first, second, 1, name.endsWith('h') ? 1 : -1)[name === names[0] ? 0 : 1];
}

/** The same value. */
export function unified(kernel: Kernel, value: Ratio): Ratio {
  const present = kernel.variablesOf(value).map((variable) => kernel.generators[variable]);
  const apart = new Substitution(kernel, (variable) => {
    const generator = kernel.generators[variable];
    return byPrimes(kernel, generator) ?? byTerms(kernel, generator, present);
  });
  if (apart.changes(value)) value = apart.into(value);
  const members = new Map(
    kernel.variablesOf(value).map((each) => [each, memberOf(kernel, kernel.generators[each])]),
  );
  const common = new Substitution(kernel, (variable) => {
    const own = members.get(variable);
    if (!own) return undefined;
    const count = [...members.values()].reduce((parts, other) => {
      const finer = other?.family === own.family ? other.multiple.div(own.multiple).d : 1n;
      return (parts * finer) / integerGcd(parts, finer);
    }, 1n);
    return refined(kernel, kernel.generators[variable], count > MAX_MULTIPLE ? 1 : Number(count));
  });
  return common.changes(value) ? common.into(value) : value;
}
