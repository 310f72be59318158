// Normal forms as a person would write them: factored, with sin(theta)^2 for 1 - cos(theta)^2, and
// with one power of each base, t^(2*p - 1), where the kernel has exponentials, roots and whole powers.
import Fraction from 'fraction.js';
import type { Operand, Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { NEGATIVE } from '../signs/sign.js';
import type { Generator, Kernel } from './kernel.js';
import { exponentIn, type Polynomial } from './polynomial.js';
import type { Factor, Ratio } from './ratio.js';

const at = 0;
const integer = (value: bigint | number): Syntax => ({ kind: 'number', digits: String(value), at });
const call = (name: string, ...args: Syntax[]): Syntax => ({ kind: 'call', name, args, at });
const name = (text: string): Syntax => ({ kind: 'name', name: text, at });

function power(base: Syntax, exponent: number): Syntax {
  return exponent === 1 ? base : { kind: 'power', base, exponent: integer(exponent), at };
}

function product(factors: readonly Syntax[]): Syntax {
  if (factors.length < 2) return factors.at(0) ?? integer(1);
  return { kind: 'product', parts: factors.map((value) => ({ inverse: false, value })), at };
}

/** Names first, then functions, then sums. */
function inOrder(factors: readonly Syntax[]): Syntax[] {
  const key = (factor: Syntax): string => {
    const isSum = (factor.kind === 'power' ? factor.base : factor).kind === 'sum';
    return isSum ? '2' : `${Number(toText(factor).includes('('))}${toText(factor)}`;
  };
  return factors.toSorted((a, b) => (key(a) < key(b) ? -1 : Number(key(a) > key(b))));
}

interface Power {
  readonly base: Ratio;
  readonly exponent: Ratio;
}

class Formatter {
  constructor(private readonly kernel: Kernel) {}

  ratio(value: Ratio): Syntax {
    if (this.kernel.isZero(value)) return integer(0);
    const { scale, powers } = this.kernel.factored(value);
    const isOneSum = scale.abs().equals(1) && powers.size === 1 && [...powers.values()][0] === 1;
    const [[{ polynomial, variable }] = [{} as Partial<Factor>]] = powers;
    if (isOneSum && polynomial && variable === undefined && !this.kernel.sines.has([...powers.keys()][0]))
      return this.polynomial(polynomial.scale(scale.s));
    const term = this.term(scale, powers);
    return term.inverse ? { kind: 'sum', parts: [term], at } : term.value;
  }

  private polynomial({ keys, coefficients, variables }: Polynomial): Syntax {
    const parts = keys.map((key, i) => {
      const powers = variables.map(
        (each) => [this.kernel.variableFactor(each), exponentIn(key, each)] as const,
      );
      return this.term(new Fraction(coefficients[i]), new Map(powers.filter(([, exponent]) => exponent > 0)));
    });
    // The kernel's order depends on what it happened to meet first.
    const sorted = parts.map((part) => ({ part, text: toText(part.value).replace(/^\d+\*?/, '') || '~' }));
    sorted.sort((a, b) => Number(a.part.inverse) - Number(b.part.inverse) || (a.text < b.text ? -1 : 1));
    return { kind: 'sum', parts: sorted.map(({ part }) => part), at };
  }

  private term(number: Fraction, factors: ReadonlyMap<Factor, number>): Operand {
    const { kernel } = this;
    const { scale, whole, powers } = this.gathered(number, factors);
    const sides: Syntax[][] = [[], []];
    for (const [factor, exponent] of whole) {
      const size = Math.abs(exponent);
      const written =
        factor.variable === undefined
          ? power(this.polynomial(factor.polynomial), size)
          : this.generator(kernel.generators[factor.variable], size);
      if (size > 0) sides[Number(exponent < 0)].push(written);
    }
    for (const { base, exponent } of powers) {
      const isBelow = exponent.scale.s < 0n && exponent.top.isConstant;
      const size = isBelow ? kernel.sub(kernel.zero, exponent) : exponent;
      sides[Number(isBelow)].push(
        kernel.constant(size)?.equals(0.5)
          ? call('sqrt', this.ratio(base))
          : { kind: 'power', base: this.ratio(base), exponent: this.ratio(size), at },
      );
    }
    const [above, below] = [scale.n, scale.d].map((each, k) => [
      ...(each === 1n ? [] : [integer(each)]),
      ...inOrder(sides[k]),
    ]);
    const parts: Operand[] = [
      ...(above.length > 0 ? above : [integer(1)]).map((value) => ({ inverse: false, value })),
      { inverse: true, value: product(below) },
    ];
    return {
      inverse: scale.s < 0n,
      value: below.length === 0 ? product(above) : { kind: 'product', parts, at },
    };
  }

  /** Sorts factors into whole powers, and one other power for each base that has any. */
  private gathered(
    scale: Fraction,
    factors: ReadonlyMap<Factor, number>,
  ): { scale: Fraction; whole: Map<Factor, number>; powers: Power[] } {
    const { kernel } = this;
    const whole = new Map<Factor, number>();
    const raise = (factor: Factor, by: number): void => {
      const sine = kernel.sines.get(factor);
      if (sine?.sign === NEGATIVE && by % 2 !== 0) scale = scale.neg();
      whole.set(sine?.factor ?? factor, (whole.get(sine?.factor ?? factor) ?? 0) + (sine ? 2 * by : by));
    };
    const powers = new Map<string, Power>();
    for (const [factor, count] of factors) {
      const generator = factor.variable === undefined ? undefined : kernel.generators[factor.variable];
      const own = generator && this.asPower(generator);
      if (!own) {
        raise(factor, count);
        continue;
      }
      const key = kernel.keyOf(own.base);
      const exponent = kernel.add(
        powers.get(key)?.exponent ?? kernel.zero,
        kernel.mul(own.exponent, kernel.number(count)),
      );
      powers.set(key, { base: own.base, exponent });
      if (generator.kind !== 'root') continue;
      const multiplier = kernel.factored(generator.multiplier);
      scale = scale.mul(multiplier.scale.pow(count));
      for (const [each, times] of multiplier.powers) raise(each, times * count);
    }
    const joined = [...powers.values()].map(({ base, exponent }): Power => {
      const { scale: sign, powers: parts } = kernel.factored(base);
      const [[factor, times] = []] = parts;
      const count =
        factor && parts.size === 1 && times === 1 && sign.abs().equals(1) ? whole.get(factor) : undefined;
      if (!factor || !count) return { base, exponent };
      whole.delete(factor);
      scale = scale.mul(sign.pow(count));
      return { base, exponent: kernel.add(exponent, kernel.number(count)) };
    });
    return { scale, whole, powers: joined.filter(({ exponent }) => !kernel.isZero(exponent)) };
  }

  private asPower(generator: Generator): Power | undefined {
    const { kernel } = this;
    if (generator.kind === 'power') return { base: generator.argument, exponent: generator.exponent };
    if (generator.kind === 'root')
      return { base: generator.argument, exponent: kernel.number(new Fraction(1, generator.degree)) };
    if (generator.kind !== 'function' || generator.name !== 'exp') return undefined;
    for (const [factor, exponent] of generator.argument.powers) {
      const log = kernel.loneGenerator(kernel.ofFactor(factor));
      if (exponent === 1 && log?.kind === 'function' && log.name === 'log')
        return { base: log.argument, exponent: kernel.div(generator.argument, kernel.ofFactor(factor)) };
    }
    return undefined;
  }

  /** One that is not a power. */
  private generator(generator: Generator, exponent: number): Syntax {
    const { kernel } = this;
    if (generator.kind === 'pi') return power(name('pi'), exponent);
    if (generator.kind === 'symbol') {
      const names = generator.name.startsWith('diff(') ? generator.name.slice(5, -1).split(',') : undefined;
      return power(names ? call('diff', ...names.map(name)) : name(generator.name), exponent);
    }
    const called = generator.kind === 'function' ? generator.name : generator.kind;
    return called === 'exp'
      ? call(called, this.ratio(kernel.mul(kernel.number(exponent), generator.argument)))
      : power(call(called, this.ratio(generator.argument)), exponent);
  }
}

export function ratioSyntax(kernel: Kernel, value: Ratio): Syntax {
  return new Formatter(kernel).ratio(value);
}

export function formatRatio(kernel: Kernel, value: Ratio): string {
  return toText(ratioSyntax(kernel, value));
}
