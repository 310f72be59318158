// Exact algebra. Roots and transcendental functions are further variables, tied by the identities
// that are safe to use. So a zero here is a proof; a non-zero may be an identity that it does not know.
import Fraction from 'fraction.js';
import { substituteInto } from '../../src/expression/build.js';
import { ELEMENTARY, type ElementaryName } from '../../src/expression/functions.js';
import type { Graph, Node } from '../../src/expression/graph.js';
import type { Algebra } from '../algebra/algebra.js';
import { DivisionByZero, TooLarge } from '../algebra/budget.js';
import type { Jets } from '../algebra/jets.js';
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
  /** `argument^(1/degree) * multiplier`, whose power `degree` is a polynomial. */
  | { readonly kind: 'root'; readonly argument: Ratio; readonly degree: number; readonly multiplier: Ratio }
);

export class Kernel extends Ratios implements Algebra<Ratio> {
  readonly generators: Generator[] = [];
  private readonly byKey = new Map<string, number>();
  private readonly signs = new Map<Factor, number>();
  /** For the factors cos^2 - 1 and cosh^2 - 1: the sine that each is the square of, but for its sign. */
  readonly sines = new Map<Factor, Factor>();
  private readonly rates = new Map<Polynomial | number, Ratio[]>();

  constructor(readonly jets: Jets) {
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

  /** Records that a value is not negative, if that fixes the sign of one factor. */
  assumeNotNegative(value: Ratio): void {
    const { scale, powers } = this.factored(value);
    const odd = [...powers].filter(([, exponent]) => exponent % 2 !== 0).map(([factor]) => factor);
    const unknown = odd.filter((factor) => this.signOf(factor) === 0);
    const sign = odd.reduce((product, factor) => product * (this.signOf(factor) || 1), Number(scale.s));
    if (unknown.length === 1) this.signs.set(unknown[0], sign);
  }

  diff(value: Ratio, axis: number): Ratio {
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
    if (!power) return this.exp(this.mul(exponent, this.log(base)));
    const [above, below] = [Number(power.s * power.n), Number(power.d)];
    if (below === 1 || this.isZero(base)) return this.integerPower(base, above);
    return this.integerPower(this.root(base, below), above);
  }

  select(condition: Ratio, ifNotNegative: Ratio, ifNegative: Ratio): Ratio {
    if (this.isZero(condition)) return ifNotNegative;
    const jump = this.mul(this.sub(ifNotNegative, ifNegative), this.div(this.abs(condition), condition));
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

  private keyOf(value: Ratio): string {
    return this.expanded(value)
      .map(({ key }) => key)
      .join('/');
  }

  private opaque(name: ElementaryName, argument: Ratio, relate?: (variable: number) => void): Ratio {
    const generator = { kind: 'function', name, argument, symbols: this.symbolsOf(argument) } as const;
    return this.ofVariable(this.generator(`${name} ${this.keyOf(argument)}`, generator, relate));
  }

  /** 1 or -1 if the factor has that sign wherever it is defined and not zero; otherwise 0. */
  private signOf(factor: Factor): number {
    const known = this.signs.get(factor);
    if (known) return known;
    if (factor.variable !== undefined) {
      const generator = this.generators[factor.variable];
      if (generator.kind === 'root') return this.constant(generator.multiplier) ? 1 : 0;
      return generator.kind === 'pi' ||
        generator.kind === 'abs' ||
        (generator.kind === 'function' && ['exp', 'cosh'].includes(generator.name))
        ? 1
        : 0;
    }
    const { keys, coefficients, variables } = factor.polynomial;
    const signs = variables.map((variable) => this.signOf(this.variableFactor(variable)));
    const termSign = (key: bigint): number =>
      variables.reduce(
        (product, variable, k) => (exponentIn(key, variable) % 2 === 0 ? product : product * signs[k]),
        1,
      );
    return keys.every((key, i) => termSign(key) * (coefficients[i] > 0n ? 1 : -1) > 0) ? 1 : 0;
  }

  /** Splits a value into a positive number, powers of positive factors, and a rest of unknown sign. */
  private bySign(value: Ratio): { size: Ratio; positive: [Ratio, number][]; rest: Ratio } {
    const { scale, powers } = this.factored(value);
    const positive: [Ratio, number][] = [];
    let rest = this.number(Number(scale.s));
    for (const [factor, exponent] of powers) {
      const sign = this.signOf(factor);
      const sine = this.sines.get(factor);
      if (sine) positive.push([this.absOfFactor(sine), 2 * exponent]);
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
    if (degree > MAX_MULTIPLE) return this.exp(this.div(this.log(value), this.number(degree)));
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
  private terms(value: Ratio): { multiple: Fraction; unit: Ratio }[] {
    const [above, below] = this.expanded(value);
    const inverse = this.integerPower(this.ofPolynomial(below), -1);
    return above.keys.map((key, i) => {
      const term = this.mul(this.ofPolynomial(new Polynomial([key], [above.coefficients[i]])), inverse);
      return { multiple: term.scale, unit: { ...term, scale: this.one.scale } };
    });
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
    return this.terms(value).reduce((product, { multiple, unit }) => {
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
    let [sine, cosine] = [this.zero, this.one];
    for (const { multiple, unit } of this.terms(value)) {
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
          this.signs.set(factor, sign);
          this.sines.set(factor, this.variableFactor(variable));
        });
      }
      if (count < 0) s = this.sub(this.zero, s);
      for (let step = 0; step < Math.abs(count); step++) {
        const turned = this.mul(this.number(sign), this.mul(sine, s));
        [sine, cosine] = [
          this.add(this.mul(sine, c), this.mul(cosine, s)),
          this.add(this.mul(cosine, c), turned),
        ];
      }
    }
    return [sine, cosine];
  }

  private rateOf(polynomial: Polynomial, axis: number): Ratio {
    return this.sum(
      polynomial.variables.map((variable) => {
        const rate = this.cachedRate(variable, axis);
        return this.isZero(rate) ? rate : this.mul(this.ofPolynomial(polynomial.derivative(variable)), rate);
      }),
    );
  }

  private cachedRate(of: Polynomial | number, axis: number): Ratio {
    const known = this.rates.get(of) ?? [];
    this.rates.set(of, known);
    return (known[axis] ??= typeof of === 'number' ? this.generatorRate(of, axis) : this.rateOf(of, axis));
  }

  private generatorRate(variable: number, axis: number): Ratio {
    const generator = this.generators[variable];
    if (generator.kind === 'pi') return this.zero;
    if (generator.kind === 'symbol') {
      const rate = this.jets.derivative(generator.name, axis);
      return typeof rate === 'string' ? this.symbol(rate) : this.number(rate);
    }
    const { argument } = generator;
    const rate = this.diff(argument, axis);
    if (generator.kind === 'function') {
      return this.isZero(rate)
        ? rate
        : this.mul(substituteInto(this, ELEMENTARY[generator.name].derivative, argument), rate);
    }
    const relative = this.div(rate, argument);
    if (generator.kind === 'abs') return this.mul(this.ofVariable(variable), relative);
    const fromMultiplier = this.div(this.diff(generator.multiplier, axis), generator.multiplier);
    return this.mul(
      this.ofVariable(variable),
      this.add(this.div(relative, this.number(generator.degree)), fromMultiplier),
    );
  }
}
