// What is known of the values of roots and functions, wherever they are real.
import Fraction from 'fraction.js';
import { build } from '../../src/expression/build.js';
import type { ElementaryName } from '../../src/expression/functions.js';
import type { Interval } from '../../src/expression/interval.js';
import { parseFormula } from '../../src/expression/parse.js';
import type { Generator, Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import { ANY, isWithin, NEGATIVE, NOT_NEGATIVE, NOT_POSITIVE, NOT_ZERO, POSITIVE, ZERO } from './sign.js';
import { signOfPower, signOfProduct, type Fact, type Sign } from './sign.js';

/** Formulas in a function's value y and its argument x that are positive, and that are not negative. */
const BOUNDS: Partial<Record<ElementaryName | 'abs', readonly [string[], string[]]>> = {
  abs: [[], ['y - x', 'y + x']],
  sin: [[], ['1 - y', '1 + y']],
  cos: [[], ['1 - y', '1 + y']],
  cosh: [[], ['y - 1']],
  sinh: [['cosh(x) - y', 'cosh(x) + y'], []],
  exp: [[], ['y - 1 - x', 'y^2 - 1 - 2*x']],
  log: [[], ['x - 1 - y']],
  erf: [['1 - y', '1 + y'], []],
  atan: [['pi - 2*y', 'pi + 2*y'], []],
  asin: [[], ['pi - 2*y', 'pi + 2*y']],
  acos: [[], ['pi - y']],
};

const SIGNED_AS_ARGUMENT: Partial<Record<ElementaryName | 'abs', string>> = {
  exp: 'y - 1',
  sin: 'x - y',
  atan: 'x - y',
  asinh: 'x - y',
  sinh: 'y - x',
  asin: 'y - x',
};

/** A formula in the argument that has the sign of the function, or at least its zeros. */
const CROSSINGS: Partial<Record<ElementaryName, string>> = {
  ...Object.fromEntries(['sinh', 'asinh', 'atan', 'asin', 'atanh', 'erf'].map((name) => [name, 'x'])),
  log: 'x - 1',
  acosh: 'x - 1',
  acos: '1 - x',
};

function formula(kernel: Kernel, text: string, x: Ratio, y = x): Ratio {
  return build(kernel, parseFormula(text), ({ name }) => (name === 'x' ? x : name === 'y' ? y : undefined));
}

/** A simpler value that is zero wherever the generator is. */
export function crossingOf(kernel: Kernel, generator: Generator): Ratio | undefined {
  if (generator.kind !== 'function') return 'argument' in generator ? generator.argument : undefined;
  const crossing = CROSSINGS[generator.name];
  return crossing === undefined ? undefined : formula(kernel, crossing, generator.argument);
}

/** A simpler value that is zero just where a root, a logarithm or a `power` of an exponential is at a positive level, or cosh is 1. */
export function levelOf(
  kernel: Kernel,
  generator: Generator,
  power: number,
  level: Fraction,
): Ratio | undefined {
  if (level.s < 0n || !('argument' in generator)) return undefined;
  const y = kernel.number(level);
  const name = generator.kind === 'function' ? generator.name : undefined;
  if (name === 'exp')
    return kernel.sub(kernel.mul(kernel.number(power), generator.argument), kernel.apply('log', y));
  if (power > 1) return undefined;
  if (generator.kind === 'root') {
    const root = kernel.div(y, generator.multiplier);
    return (
      kernel.constant(root) && kernel.sub(generator.argument, kernel.integerPower(root, generator.degree))
    );
  }
  if (name === 'cosh' && level.equals(1)) return generator.argument;
  return name === 'log' ? kernel.sub(generator.argument, kernel.apply('exp', y)) : undefined;
}

/** The sign of sin(x), if x is confined to half a turn beside 0. */
function signOfSine(kernel: Kernel, x: Ratio, signOf: (value: Ratio) => Sign): Sign {
  const sign = signOf(x);
  if (sign === ANY || sign === NOT_ZERO) return ANY;
  const room = signOf(formula(kernel, isWithin(sign, NOT_NEGATIVE) ? 'pi - x' : 'pi + x', x));
  return isWithin(room, NOT_NEGATIVE) ? sign | (room & ZERO) : ANY;
}

export function signOfGenerator(kernel: Kernel, variable: number, signOf: (value: Ratio) => Sign): Sign {
  const generator = kernel.generators[variable];
  switch (generator.kind) {
    case 'symbol':
      return ANY;
    case 'pi':
      return POSITIVE;
    case 'abs':
      return signOfPower(signOf(generator.argument), 2);
    case 'root':
      return signOfProduct(signOfPower(signOf(generator.argument), 2), signOf(generator.multiplier));
    case 'power': {
      const base = signOf(generator.argument);
      return base === POSITIVE ? base : base & NEGATIVE ? (base & ZERO ? ANY : NOT_ZERO) : NOT_NEGATIVE;
    }
    case 'function': {
      const { name, argument } = generator;
      if (name === 'exp' || name === 'cosh') return POSITIVE;
      if (name === 'sin') return signOfSine(kernel, argument, signOf);
      if (name === 'cos') return signOfSine(kernel, formula(kernel, 'pi/2 - x', argument), signOf);
      const crossing = crossingOf(kernel, generator);
      const sign = crossing ? signOf(crossing) : ANY;
      return name.startsWith('acos') ? (sign & ZERO) | POSITIVE : sign;
    }
  }
}

/** A double as a short fraction that is not above it. */
function roundedDown(x: number): Fraction {
  const unit = 2 ** Math.max(0, Math.min(200, 40 - Math.ceil(Math.log2(Math.abs(x)))));
  return new Fraction(BigInt(Math.floor(x * unit)), BigInt(unit));
}

/** `range` bounds the generator's value. */
export function factsOfGenerator(
  kernel: Kernel,
  variable: number,
  [low, high]: Interval,
  signOf: (value: Ratio) => Sign,
): Fact[] {
  const generator = kernel.generators[variable];
  if (generator.kind === 'symbol') return [];
  const y = kernel.ofVariable(variable);
  const isUseful = (x: number): boolean => Math.abs(x) < 1e30 && Math.abs(x) > 1e-30;
  const facts: Fact[] = [
    ...(isUseful(low) ? [{ value: kernel.sub(y, kernel.number(roundedDown(low))), sign: NOT_NEGATIVE }] : []),
    ...(isUseful(high)
      ? [{ value: kernel.add(y, kernel.number(roundedDown(-high))), sign: NOT_POSITIVE }]
      : []),
  ];
  if (generator.kind !== 'function' && generator.kind !== 'abs') return facts;
  const name = generator.kind === 'abs' ? generator.kind : generator.name;
  const { argument } = generator;
  (BOUNDS[name] ?? []).forEach((texts, k) => {
    for (const text of texts)
      facts.push({ value: formula(kernel, text, argument, y), sign: k === 0 ? POSITIVE : NOT_NEGATIVE });
  });
  const gap = SIGNED_AS_ARGUMENT[name];
  if (gap) facts.push({ value: formula(kernel, gap, argument, y), sign: signOf(argument) });
  return facts;
}
