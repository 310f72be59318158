// nerdamer as an algebra, kept to what it does soundly: `diff` and `expand` on sums of products of
// plain symbols. The chain rule is applied here, denominators that are sums are kept apart, and
// every name is replaced, since it takes E, e and i for constants.
import Fraction from 'fraction.js';
import nerdamer from 'nerdamer';
import 'nerdamer/Calculus.js';
import type { ElementaryName } from '../../src/expression/functions.js';
import type { Algebra } from '../algebra/algebra.js';
import { DivisionByZero } from '../algebra/budget.js';
import type { Jets } from '../algebra/jets.js';

/** What lies outside the part of nerdamer that is used. */
export class Unsupported extends Error {}

/** Both are nerdamer's expanded text. */
export interface Quotient {
  readonly top: string;
  readonly bottom: string;
}

function expand(text: string): string {
  const result = nerdamer(`expand(${text})`).toString();
  // It keeps every expression that it has seen.
  nerdamer.flush();
  return result;
}

function differentiate(text: string, variable: string): string {
  return expand(nerdamer.diff(text, variable).toString());
}

function times(a: string, b: string): string {
  if (a === '0' || b === '1') return a;
  return b === '0' || a === '1' ? b : expand(`(${a})*(${b})`);
}

function isOneTerm(text: string): boolean {
  return !/[^(][+-]/.test(text);
}

function plain(top: string): Quotient {
  return { top, bottom: '1' };
}

type Meaning = { readonly symbol: string } | { readonly name: 'sin' | 'cos'; readonly argument: Quotient };

export class NerdamerAlgebra implements Algebra<Quotient> {
  readonly zero = plain('0');
  readonly one = plain('1');
  private readonly meanings: Meaning[] = [];

  constructor(private readonly jets: Jets) {}

  number(value: Fraction | number): Quotient {
    const exact = new Fraction(value);
    if (exact.n * exact.d > 1e6) throw new Unsupported('nerdamer rounds long numbers');
    return plain(exact.toFraction());
  }

  symbol(name: string): Quotient {
    return plain(this.nameFor({ symbol: name }));
  }

  /** Nothing here depends on its value. */
  pi(): Quotient {
    return this.symbol('pi');
  }

  isZero({ top }: Quotient): boolean {
    return top === '0';
  }

  constant({ top, bottom }: Quotient): Fraction | undefined {
    return bottom === '1' && /^-?\d+(?:\/\d+)?$/.test(top) ? new Fraction(top) : undefined;
  }

  sum(all: readonly Quotient[]): Quotient {
    const terms = all.filter((term) => !this.isZero(term));
    if (terms.length < 2) return terms[0] ?? this.zero;
    const bottoms = [...new Set(terms.map(({ bottom }) => bottom))];
    const tops = terms.map(({ top, bottom }) =>
      bottoms.filter((other) => other !== bottom).reduce(times, top),
    );
    return this.div(plain(expand(tops.map((top) => `(${top})`).join('+'))), plain(bottoms.reduce(times)));
  }

  add(a: Quotient, b: Quotient): Quotient {
    return this.sum([a, b]);
  }

  sub(a: Quotient, b: Quotient): Quotient {
    return this.sum([a, { ...b, top: times('-1', b.top) }]);
  }

  mul(a: Quotient, b: Quotient): Quotient {
    const top = times(a.top, b.top);
    return top === '0' ? this.zero : { top, bottom: times(a.bottom, b.bottom) };
  }

  div(a: Quotient, b: Quotient): Quotient {
    if (this.isZero(b)) throw new DivisionByZero();
    if (!isOneTerm(b.top)) return this.mul(a, { top: b.bottom, bottom: b.top });
    return this.mul(a, plain(times(b.bottom, b.top === '1' ? '1' : expand(`(${b.top})^(-1)`))));
  }

  pow(base: Quotient, exponent: Quotient): Quotient {
    const power = this.constant(exponent);
    if (power?.d !== 1n) throw new Unsupported('only whole powers are left to nerdamer');
    const size = Array<Quotient>(Number(power.n))
      .fill(base)
      .reduce((a, b) => this.mul(a, b), this.one);
    return power.s < 0n ? this.div(this.one, size) : size;
  }

  apply(name: ElementaryName, argument: Quotient): Quotient {
    if (name !== 'sin' && name !== 'cos') throw new Unsupported(`${name} is not left to nerdamer`);
    return plain(this.nameFor({ name, argument }));
  }

  select(): Quotient {
    throw new Unsupported('abs, min and max are not left to nerdamer');
  }

  diff({ top, bottom }: Quotient, axis: number): Quotient {
    const rate = (text: string): Quotient =>
      this.sum(
        this.variablesIn(text).map((variable) => {
          const inner = this.variableRate(variable, axis);
          return this.isZero(inner) ? inner : this.mul(plain(differentiate(text, variable)), inner);
        }),
      );
    if (bottom === '1') return rate(top);
    return this.div(
      this.sub(this.mul(rate(top), plain(bottom)), this.mul(plain(top), rate(bottom))),
      plain(times(bottom, bottom)),
    );
  }

  /** The declared symbols in a value. */
  symbolsOf({ top, bottom }: Quotient): string[] {
    return this.variablesIn(`${top} ${bottom}`).flatMap((variable) => {
      const meaning = this.meanings[Number(variable.slice(1))];
      return 'symbol' in meaning ? [meaning.symbol] : [];
    });
  }

  /** The value of a symbol for which `equation` vanishes, if it is linear in it with a single term for a coefficient. */
  solve({ top }: Quotient, symbol: string): Quotient | undefined {
    const variable = this.nameFor({ symbol });
    const slope = differentiate(top, variable);
    if (!isOneTerm(slope) || this.variablesIn(slope).includes(variable)) return undefined;
    return this.sub(plain(variable), this.div(plain(top), plain(slope)));
  }

  /** Puts values, which have no sum in their denominators, for symbols. Then cos^2 becomes 1 - sin^2. */
  substitute(value: Quotient, valueOf: (symbol: string) => Quotient | undefined): Quotient {
    const replace = (text: string): Quotient => {
      const replaced = text.replace(/v(\d+)(?:\^(\d+))?/g, (whole, index: string, power = '1') => {
        const meaning = this.meanings[Number(index)];
        if ('symbol' in meaning)
          return whole.replace(/^v\d+/, (name) => valueOf(meaning.symbol)?.top.replace(/.+/, '($&)') ?? name);
        if (meaning.name === 'sin' || Number(power) < 2) return whole;
        return `(v${index}^${Number(power) % 2}*(1-${this.nameFor({ ...meaning, name: 'sin' })}^2)^${Number(power) >> 1})`;
      });
      return plain(replaced === text ? text : expand(replaced));
    };
    return this.div(replace(value.top), replace(value.bottom));
  }

  /** With the declared names back in. */
  toText({ top, bottom }: Quotient): string {
    const named = (text: string): string =>
      text.replace(/v(\d+)/g, (_, index: string) => {
        const meaning = this.meanings[Number(index)];
        return 'symbol' in meaning ? meaning.symbol : `${meaning.name}(${this.toText(meaning.argument)})`;
      });
    return bottom === '1' ? named(top) : `(${named(top)})/(${named(bottom)})`;
  }

  private nameFor(meaning: Meaning): string {
    const index = this.meanings.findIndex((known) => JSON.stringify(known) === JSON.stringify(meaning));
    return `v${index < 0 ? this.meanings.push(meaning) - 1 : index}`;
  }

  private variablesIn(text: string): string[] {
    return [...new Set(text.match(/v\d+/g))];
  }

  private variableRate(variable: string, axis: number): Quotient {
    const meaning = this.meanings[Number(variable.slice(1))];
    if ('symbol' in meaning) {
      const rate = this.jets.derivative(meaning.symbol, axis);
      return typeof rate === 'string' ? this.symbol(rate) : this.number(rate);
    }
    const outer =
      meaning.name === 'sin'
        ? this.apply('cos', meaning.argument)
        : this.sub(this.zero, this.apply('sin', meaning.argument));
    return this.mul(outer, this.diff(meaning.argument, axis));
  }
}
