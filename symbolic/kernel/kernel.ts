// Exact algebra. Roots and transcendental functions are further variables, tied by the identities
// that are safe to use. So a zero here is a proof; a non-zero may be an identity that it does not know.
import Fraction from 'fraction.js';
import { substituteInto } from '../../src/expression/build.js';
import { ELEMENTARY, type ElementaryName } from '../../src/expression/functions.js';
import type { Graph, Node } from '../../src/expression/graph.js';
import type { Algebra } from '../algebra/algebra.js';
import { DivisionByZero, TooLarge } from '../algebra/budget.js';
import type { Jets } from '../algebra/jets.js';
import { NEGATIVE, POSITIVE, sideOf, type Fact, type Sign } from '../signs/sign.js';
import { Signs } from '../signs/signs.js';
import { exponentIn, MAX_VARIABLES, Polynomial } from './polynomial.js';
import { Ratios, type Factor, type Ratio } from './ratio.js';

/** Larger multiples of an angle or an exponent are not expanded. */
const MAX_MULTIPLE = 24;

/** What a variable of the polynomials stands for. */
export type Generator = { readonly symbols: readonly string[] } & (
  | { readonly kind: 'symbol'; readonly name: string }
  | { readonly kind: 'pi' }
  | { readonly kind: 'function'; readonly name: ElementaryName; readonly argument: Ratio }
  | { readonly kind: 'abs'; readonly argument: Ratio }
  /** A power whose base may not be positive. Nothing is known of it, since its exponent may yet prove whole. */
  | { readonly kind: 'power'; readonly argument: Ratio; readonly exponent: Ratio }
  /** `argument^(1/degree) * multiplier`, whose power `degree` is a polynomial. */
  | { readonly kind: 'root'; readonly argument: Ratio; readonly degree: number; readonly multiplier: Ratio }
);

/** The values that a root or function is taken of. */
export function partsOf(generator: Extract<Generator, { argument: Ratio }>): Ratio[] {
  return generator.kind === 'power' ? [generator.argument, generator.exponent] : [generator.argument];
}

/** A coordinate, by its number, along which functions vary too; or a symbol, by its name, which varies alone. */
type Direction = number | string;

export class Kernel extends Ratios implements Algebra<Ratio> {
  readonly generators: Generator[] = [];
  private readonly byKey = new Map<string, number>();
  /** The signs that hold without any facts, and those that the domain tells. */
  readonly anywhere = new Signs(this);
  private signs = this.anywhere;
  /** For the factors cos^2 - 1 and cosh^2 - 1: the sine that each is the square of, but for this sign. */
  readonly sines = new Map<Factor, { factor: Factor; sign: Sign }>();
  private readonly rates = new Map<Polynomial | number, Map<Direction, Ratio>>();

  /** Without the search, fewer signs are known, and sooner. */
  searchesForSigns = true;

  constructor(
    readonly jets: Jets,
    private readonly argumentOf?: (text: string) => Ratio,
  ) {
    super();
  }

  symbol(name: string): Ratio {
    return this.ofVariable(this.variableOf(name));
  }

  variableOf(name: string): number {
    return this.generator(`$${name}`, { kind: 'symbol', name, symbols: [name] });
  }

  pi(): Ratio {
    return this.ofVariable(this.generator('pi', { kind: 'pi', symbols: [] }));
  }

  /** The symbols that a value depends on, also through functions. */
  symbolsOf(value: Ratio): string[] {
    return [...new Set(this.variablesOf(value).flatMap((variable) => this.generators[variable].symbols))];
  }

  /** The symbols that the functions of fields in a value are applied to. */
  fieldsOf(value: Ratio): string[] {
    return this.symbolsOf(value)
      .flatMap((name) => this.jets.partials(name).map(({ argument }) => this.argument(argument)))
      .flatMap((argument) => [...this.symbolsOf(argument), ...this.fieldsOf(argument)]);
  }

  private argument(text: string): Ratio {
    return this.argumentOf?.(text) ?? this.symbol(text);
  }

  /** Gives the facts that hold wherever the formulas are used. Roots and powers taken later rely on them. */
  assume(facts: readonly Fact[]): void {
    this.signs = new Signs(this, facts);
  }

  /** The variables of a value and of the arguments within it, the innermost first. */
  variablesWithin(value: Ratio): number[] {
    const found = new Set(this.variablesOf(value));
    for (const variable of found) {
      const generator = this.generators[variable];
      for (const part of 'argument' in generator ? partsOf(generator) : [])
        for (const inner of this.variablesOf(part)) found.add(inner);
    }
    return [...found].sort((a, b) => a - b);
  }

  diff(value: Ratio, axis: Direction): Ratio {
    const logarithmic = [...value.powers].map(([factor, exponent]) =>
      this.mul(
        this.cachedRate(factor.polynomial, axis),
        this.mul(this.number(exponent), this.ofFactor(factor, -1)),
      ),
    );
    const top = this.ofPolynomial(value.top);
    const inner = this.add(this.rateOf(value.top, axis), this.mul(top, this.sum(logarithmic)));
    return this.mul({ ...value, top: Polynomial.ONE }, inner);
  }

  pow(base: Ratio, exponent: Ratio): Ratio {
    const power = this.constant(exponent);
    if (power && (power.d === 1n || this.isZero(base)))
      return this.integerPower(base, Number(power.s * power.n));
    if (power && power.d <= MAX_MULTIPLE)
      return this.integerPower(this.root(base, Number(power.d)), Number(power.s * power.n));
    if (this.signs.of(base) === POSITIVE) return this.powerOfPositive(base, exponent);
    const symbols = [...new Set([base, exponent].flatMap((part) => this.symbolsOf(part)))];
    const generator = { kind: 'power', argument: base, exponent, symbols } as const;
    return this.ofVariable(this.generator(`power ${this.keyOf(base)}^${this.keyOf(exponent)}`, generator));
  }

  powerOfPositive(base: Ratio, exponent: Ratio): Ratio {
    return this.exp(this.mul(exponent, this.log(base)));
  }

  select(condition: Ratio, ifNotNegative: Ratio, ifNegative: Ratio): Ratio {
    if (this.isZero(condition)) return ifNotNegative;
    const gap = this.sub(ifNotNegative, ifNegative);
    // For abs, min and max the gap is a multiple of the condition, and nothing may be divided by.
    const multiple = [1, -1, 2]
      .map((k) => this.number(k))
      .find((k) => this.isZero(this.sub(gap, this.mul(k, condition))));
    const jump = this.mul(multiple ?? this.div(gap, condition), this.abs(condition));
    return this.div(this.sum([ifNotNegative, ifNegative, jump]), this.number(2));
  }

  apply(name: ElementaryName, argument: Ratio): Ratio {
    switch (name) {
      case 'exp':
        return this.exp(argument);
      case 'log':
        return this.log(argument);
      case 'sin':
      case 'cos':
      case 'tan':
      case 'sinh':
      case 'cosh':
      case 'tanh': {
        const [sine, cosine] = this.sineAndCosine(argument, name.endsWith('h'));
        return name.startsWith('sin') ? sine : name.startsWith('cos') ? cosine : this.div(sine, cosine);
      }
      default:
        return this.isZero(argument) && !name.startsWith('acos') ? argument : this.opaque(name, argument);
    }
  }

  /** A generator's value with another argument. */
  reapply(generator: Extract<Generator, { argument: Ratio }>, replace: (value: Ratio) => Ratio): Ratio {
    const argument = replace(generator.argument);
    if (generator.kind === 'function') return this.apply(generator.name, argument);
    if (generator.kind === 'abs') return this.abs(argument);
    if (generator.kind === 'power') return this.pow(argument, replace(generator.exponent));
    return this.mul(
      this.pow(argument, this.number(new Fraction(1, generator.degree))),
      replace(generator.multiplier),
    );
  }

  /** A value as a formula, for evaluating at points. */
  toNode(graph: Graph, value: Ratio): Node {
    const meanings = new Map<number, Node>();
    const meaning = (variable: number): Node => {
      const node = meanings.get(variable) ?? this.generatorNode(graph, this.generators[variable]);
      meanings.set(variable, node);
      return node;
    };
    const polynomial = ({ keys, coefficients, variables }: Polynomial): Node =>
      keys.reduce((sum, key, i) => {
        const powers = variables.map((variable) =>
          graph.pow(meaning(variable), graph.number(exponentIn(key, variable))),
        );
        return graph.add(
          sum,
          powers.reduce((a, b) => graph.mul(a, b), graph.number(new Fraction(coefficients[i]))),
        );
      }, graph.zero);
    return [...value.powers].reduce(
      (product, [factor, exponent]) =>
        graph.mul(product, graph.pow(polynomial(factor.polynomial), graph.number(exponent))),
      graph.mul(graph.number(value.scale), polynomial(value.top)),
    );
  }

  private generatorNode(graph: Graph, generator: Generator): Node {
    if (generator.kind === 'symbol') return graph.symbol(generator.name);
    if (generator.kind === 'pi') return graph.pi();
    const x = this.toNode(graph, generator.argument);
    if (generator.kind === 'function') return graph.apply(generator.name, x);
    if (generator.kind === 'abs') return graph.select(x, x, graph.sub(graph.zero, x));
    if (generator.kind === 'power') return graph.pow(x, this.toNode(graph, generator.exponent));
    return graph.mul(
      graph.pow(x, graph.number(new Fraction(1, generator.degree))),
      this.toNode(graph, generator.multiplier),
    );
  }

  private generator(key: string, generator: Generator, relate?: (variable: number) => void): number {
    let variable = this.byKey.get(key);
    if (variable !== undefined) return variable;
    if (this.generators.length === MAX_VARIABLES)
      throw new TooLarge('there are too many symbols for exact algebra');
    this.byKey.set(key, (variable = this.generators.push(generator) - 1));
    relate?.(variable);
    return variable;
  }

  /** Text that is the same for equal values. */
  keyOf(value: Ratio): string {
    return this.expanded(value)
      .map(({ key }) => key)
      .join('/');
  }

  /** A function of an argument, as a variable of its own. */
  opaque(name: ElementaryName, argument: Ratio, relate?: (variable: number) => void): Ratio {
    const generator = { kind: 'function', name, argument, symbols: this.symbolsOf(argument) } as const;
    return this.ofVariable(this.generator(`${name} ${this.keyOf(argument)}`, generator, relate));
  }

  /** 1 or -1 if the factor has that sign wherever it is defined and not zero; otherwise 0. */
  private signOf(factor: Factor): number {
    return sideOf(this.signs.ofFactor(factor));
  }

  /** Splits a value into a positive number, powers of positive factors, and a rest of unknown sign. */
  private bySign(value: Ratio): { size: Ratio; positive: [Ratio, number][]; rest: Ratio } {
    const { scale, powers } = this.factored(value);
    const positive: [Ratio, number][] = [];
    let rest = this.number(Number(scale.s));
    for (const [factor, exponent] of powers) {
      const sign = this.signOf(factor);
      const sine = this.sines.get(factor);
      if (sine) positive.push([this.absOfFactor(sine.factor), 2 * exponent]);
      else if (sign !== 0) positive.push([this.mul(this.number(sign), this.ofFactor(factor)), exponent]);
      else if (exponent % 2 === 0) positive.push([this.absOfFactor(factor), exponent]);
      rest = this.mul(
        rest,
        sign !== 0
          ? this.number(sign ** exponent)
          : exponent % 2 === 0
            ? this.one
            : this.ofFactor(factor, exponent),
      );
    }
    return { size: this.number(scale.abs()), positive, rest };
  }

  private absOfFactor(factor: Factor): Ratio {
    const argument = this.ofFactor(factor);
    const sign = this.signOf(factor);
    if (sign !== 0) return this.mul(this.number(sign), argument);
    const generator = { kind: 'abs', argument, symbols: this.symbolsOf(argument) } as const;
    return this.ofVariable(
      this.generator(`abs ${factor.id}`, generator, (variable) => this.relate(variable, 2, factor.power(2))),
    );
  }

  private abs(value: Ratio): Ratio {
    if (this.isZero(value)) return value;
    const { scale, powers } = this.factored(value);
    return [...powers].reduce(
      (product, [factor, exponent]) =>
        this.mul(product, this.integerPower(this.absOfFactor(factor), exponent)),
      this.number(scale.abs()),
    );
  }

  private root(value: Ratio, degree: number): Ratio {
    const plain = (argument: Ratio): Ratio => {
      const number = this.constant(argument);
      if (number?.equals(1)) return argument;
      if (number && number.s > 0n && number.n * number.d < 1n << 50n) {
        const [above, below] = [number.n, number.d].map((part) => Math.round(Number(part) ** (1 / degree)));
        if (new Fraction(above, below).pow(degree).equals(number))
          return this.number(new Fraction(above, below));
      }
      const [above, below] = this.expanded(argument);
      const multiplier = this.ofPolynomial(below);
      const generator = {
        kind: 'root',
        argument,
        degree,
        multiplier,
        symbols: this.symbolsOf(argument),
      } as const;
      const relate = (variable: number): void =>
        this.relate(
          variable,
          degree,
          Array<Polynomial>(degree - 1)
            .fill(below)
            .reduce((a, b) => a.mul(b), above),
        );
      return this.div(
        this.ofVariable(this.generator(`root ${degree} ${above.key}/${below.key}`, generator, relate)),
        multiplier,
      );
    };
    const { size, positive, rest } = this.bySign(value);
    return positive.reduce(
      (product, [base, exponent]) =>
        this.mul(
          product,
          exponent % degree === 0
            ? this.integerPower(base, exponent / degree)
            : this.integerPower(plain(base), exponent),
        ),
      this.mul(plain(size), plain(rest)),
    );
  }

  private log(value: Ratio): Ratio {
    if (this.isZero(value)) throw new DivisionByZero();
    const plain = (argument: Ratio): Ratio => {
      const generator = this.loneGenerator(argument);
      if (generator?.kind === 'function' && generator.name === 'exp') return generator.argument;
      return this.constant(argument)?.equals(1) ? this.zero : this.opaque('log', argument);
    };
    const { size, positive, rest } = this.bySign(value);
    return this.sum([
      plain(size),
      plain(rest),
      ...positive.map(([base, exponent]) => this.mul(this.number(exponent), plain(base))),
    ]);
  }

  /** The generator that a value is, if it is nothing more. */
  loneGenerator({ scale, top, powers }: Ratio): Generator | undefined {
    const [[factor, exponent] = []] = powers;
    const isLone = powers.size === 1 && exponent === 1 && top.isConstant && scale.equals(1);
    return isLone && factor?.variable !== undefined ? this.generators[factor.variable] : undefined;
  }

  /** A value as a sum of rational multiples of simple terms. */
  terms(value: Ratio): Ratio[] {
    const [above, below] = this.expanded(value);
    const inverse = this.integerPower(this.ofPolynomial(below), -1);
    return above.keys.map((key, i) =>
      this.mul(this.ofPolynomial(new Polynomial([key], [above.coefficients[i]])), inverse),
    );
  }

  /** A number, or a multiple of pi. */
  isOffset(term: Ratio): boolean {
    return this.variablesOf(term).every((variable) => this.generators[variable].kind === 'pi');
  }

  /** The terms by which to expand a function. A sum with a number in it stays whole, since sin(x + 1) has signs that sin(x) cos(1) + cos(x) sin(1) hides. */
  private parts(value: Ratio): { multiple: Fraction; unit: Ratio }[] {
    const terms = this.terms(value);
    const isQuarterTurn = (term: Ratio): boolean =>
      term.scale.d <= 2n && this.loneGenerator({ ...term, scale: this.one.scale })?.kind === 'pi';
    const others = terms.filter((term) => !isQuarterTurn(term));
    const parts = others.some((term) => this.isOffset(term))
      ? [...terms.filter(isQuarterTurn), this.sum(others)]
      : terms;
    return parts.map((part) => ({ multiple: part.scale, unit: { ...part, scale: this.one.scale } }));
  }

  /** A term as a whole number of times an argument, which is the unit over `parts` where that will do. */
  private asMultiple(multiple: Fraction, unit: Ratio, parts: number): [number, Ratio] {
    const count = multiple.mul(parts);
    if (count.d === 1n && count.n <= MAX_MULTIPLE)
      return [count.valueOf(), this.div(unit, this.number(parts))];
    const whole = multiple.n <= MAX_MULTIPLE ? multiple.n : 1n;
    return [Number(multiple.s * whole), this.mul(unit, this.number(multiple.abs().div(whole)))];
  }

  private exp(value: Ratio): Ratio {
    return this.parts(value).reduce((product, { multiple, unit }) => {
      const generator = this.loneGenerator(unit);
      if (generator?.kind === 'function' && generator.name === 'log' && multiple.d <= MAX_MULTIPLE) {
        return this.mul(product, this.pow(generator.argument, this.number(multiple)));
      }
      const [count, argument] = this.asMultiple(multiple, unit, 2);
      return this.mul(product, this.integerPower(this.opaque('exp', argument), count));
    }, this.one);
  }

  private sineAndCosine(value: Ratio, hyperbolic: boolean): [Ratio, Ratio] {
    const sign = hyperbolic ? 1 : -1;
    let pair: [Ratio, Ratio] = [this.zero, this.one];
    for (const { multiple, unit } of this.parts(value)) {
      const [whole, argument] = this.asMultiple(multiple, unit, 1);
      let count = whole;
      let [s, c] = [this.one, this.zero];
      if (!hyperbolic && this.loneGenerator(unit)?.kind === 'pi' && multiple.d <= 2n) {
        count = multiple.mul(2).mod(4).valueOf();
      } else {
        c = this.opaque(hyperbolic ? 'cosh' : 'cos', argument);
        const [square] = this.expanded(this.mul(this.number(sign), this.sub(this.mul(c, c), this.one)));
        s = this.opaque(hyperbolic ? 'sinh' : 'sin', argument, (variable) => {
          this.relate(variable, 2, square);
          const [factor] = this.factored(this.ofPolynomial(square)).powers.keys();
          this.sines.set(factor, {
            factor: this.variableFactor(variable),
            sign: hyperbolic ? POSITIVE : NEGATIVE,
          });
        });
      }
      pair = this.turned(pair, [count < 0 ? this.sub(this.zero, s) : s, c], Math.abs(count), sign);
    }
    return pair;
  }

  /** The sine and cosine of an angle after `count` more steps. `sign` is -1, or 1 for hyperbolic ones. */
  turned(
    [sine, cosine]: [Ratio, Ratio],
    [s, c]: readonly [Ratio, Ratio],
    count: number,
    sign: number,
  ): [Ratio, Ratio] {
    for (let step = 0; step < count; step++) {
      const across = this.mul(this.number(sign), this.mul(sine, s));
      [sine, cosine] = [
        this.add(this.mul(sine, c), this.mul(cosine, s)),
        this.add(this.mul(cosine, c), across),
      ];
    }
    return [sine, cosine];
  }

  private rateOf(polynomial: Polynomial, axis: Direction): Ratio {
    return this.sum(
      polynomial.variables.map((variable) => {
        const rate = this.cachedRate(variable, axis);
        return this.isZero(rate) ? rate : this.mul(this.ofPolynomial(polynomial.derivative(variable)), rate);
      }),
    );
  }

  private cachedRate(of: Polynomial | number, axis: Direction): Ratio {
    const known = this.rates.get(of) ?? new Map<Direction, Ratio>();
    const rate =
      known.get(axis) ?? (typeof of === 'number' ? this.generatorRate(of, axis) : this.rateOf(of, axis));
    this.rates.set(of, known.set(axis, rate));
    return rate;
  }

  private generatorRate(variable: number, axis: Direction): Ratio {
    const generator = this.generators[variable];
    if (generator.kind === 'pi') return this.zero;
    if (generator.kind === 'symbol') {
      return typeof axis === 'string'
        ? this.number(Number(axis === generator.name))
        : this.jets.rate<Ratio>(this, generator.name, axis, (text) => this.argument(text));
    }
    const { argument } = generator;
    const rate = this.diff(argument, axis);
    if (generator.kind === 'function') {
      return this.isZero(rate)
        ? rate
        : this.mul(substituteInto(this, ELEMENTARY[generator.name].derivative, argument), rate);
    }
    const relative = this.isZero(rate) ? rate : this.div(rate, argument);
    if (generator.kind === 'power') {
      const growth = this.diff(generator.exponent, axis);
      const fromExponent = this.isZero(growth) ? growth : this.mul(growth, this.log(argument));
      return this.mul(
        this.ofVariable(variable),
        this.add(this.mul(generator.exponent, relative), fromExponent),
      );
    }
    if (generator.kind === 'abs') return this.mul(this.ofVariable(variable), relative);
    const fromMultiplier = this.div(this.diff(generator.multiplier, axis), generator.multiplier);
    return this.mul(
      this.ofVariable(variable),
      this.add(this.div(relative, this.number(generator.degree)), fromMultiplier),
    );
  }
}
