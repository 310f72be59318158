// Normal forms as a person would write them: factored, with sin(theta)^2 for 1 - cos(theta)^2.
import Fraction from 'fraction.js';
import type { Part, Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import type { Kernel } from './kernel.js';
import { abs, exponentIn, type Polynomial } from './polynomial.js';
import type { Ratio } from './ratio.js';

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

class Formatter {
  constructor(private readonly kernel: Kernel) {}

  ratio(value: Ratio): Syntax {
    const { kernel } = this;
    if (kernel.isZero(value)) return integer(0);
    const { scale, powers } = kernel.factored(value);
    let negative = scale.s < 0n;
    const exponents = new Map<number, number>();
    const sums: [Polynomial, number][] = [];
    for (const [factor, exponent] of powers) {
      const sine = kernel.sines.get(factor)?.variable;
      const single = factor.variable ?? sine;
      if (single === undefined) sums.push([factor.polynomial, exponent]);
      else exponents.set(single, (exponents.get(single) ?? 0) + exponent * (sine === undefined ? 1 : 2));
      const generator = sine === undefined ? undefined : kernel.generators[sine];
      if (generator?.kind === 'function' && generator.name === 'sin' && exponent % 2 !== 0)
        negative = !negative;
    }
    const side = (sign: number, number: bigint): Syntax[] => [
      ...(number === 1n ? [] : [integer(number)]),
      ...this.monomial([...exponents].map(([variable, exponent]) => [variable, sign * exponent])),
      ...sums
        .filter(([, exponent]) => sign * exponent > 0)
        .map(([polynomial, exponent]) => power(this.polynomial(polynomial), sign * exponent)),
    ];
    const [above, below] = [product(side(1, scale.n)), side(-1, scale.d)];
    const parts: Part[] = [
      ...(above.kind === 'product' ? above.parts : [{ inverse: false, value: above }]),
      { inverse: true, value: product(below) },
    ];
    const size: Syntax = below.length === 0 ? above : { kind: 'product', parts, at };
    return negative ? { kind: 'sum', parts: [{ inverse: true, value: size }], at } : size;
  }

  private polynomial({ keys, coefficients, variables }: Polynomial): Syntax {
    const parts = keys.map((key, i) => {
      const factors = this.monomial(variables.map((variable) => [variable, exponentIn(key, variable)]));
      const size = abs(coefficients[i]);
      return {
        inverse: coefficients[i] < 0n,
        value: product(size === 1n ? factors : [integer(size), ...factors]),
      };
    });
    // The kernel's order depends on what it happened to meet first.
    const sorted = parts.map((part) => ({ part, text: toText(part.value).replace(/^\d+\*?/, '') || '~' }));
    sorted.sort((a, b) => Number(a.part.inverse) - Number(b.part.inverse) || (a.text < b.text ? -1 : 1));
    return { kind: 'sum', parts: sorted.map(({ part }) => part), at };
  }

  /** The factors with a positive exponent. */
  private monomial(exponents: readonly (readonly [number, number])[]): Syntax[] {
    const factors = exponents
      .filter(([, exponent]) => exponent > 0)
      .map(([variable, exponent]) => this.generator(variable, exponent));
    const key = (factor: Syntax): string => `${Number(toText(factor).includes('('))}${toText(factor)}`;
    return factors.sort((a, b) => (key(a) < key(b) ? -1 : 1));
  }

  private generator(variable: number, exponent: number): Syntax {
    const { kernel } = this;
    const generator = kernel.generators[variable];
    switch (generator.kind) {
      case 'pi':
        return power(name('pi'), exponent);
      case 'symbol': {
        const names = generator.name.startsWith('diff(') ? generator.name.slice(5, -1).split(',') : undefined;
        return power(names ? call('diff', ...names.map(name)) : name(generator.name), exponent);
      }
      case 'abs':
        return power(call('abs', this.ratio(generator.argument)), exponent);
      case 'function':
        if (generator.name === 'exp')
          return call('exp', this.ratio(kernel.mul(kernel.number(exponent), generator.argument)));
        return power(call(generator.name, this.ratio(generator.argument)), exponent);
      case 'root': {
        const [base, degree] = [this.ratio(generator.argument), new Fraction(exponent, generator.degree)];
        const root: Syntax = degree.equals(0.5)
          ? call('sqrt', base)
          : { kind: 'power', base, exponent: this.ratio(kernel.number(degree)), at };
        return kernel.constant(generator.multiplier)?.equals(1)
          ? root
          : product([power(this.ratio(generator.multiplier), exponent), root]);
      }
    }
  }
}

export function ratioSyntax(kernel: Kernel, value: Ratio): Syntax {
  return new Formatter(kernel).ratio(value);
}

export function formatRatio(kernel: Kernel, value: Ratio): string {
  return toText(ratioSyntax(kernel, value));
}
