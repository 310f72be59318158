// Rational functions as a polynomial times powers of known factors. Denominators stay factored, so
// adding needs no gcd, and cancelling is trial division. A value is zero only if its polynomial is.
import Fraction from 'fraction.js';
import { DivisionByZero, TooLarge } from '../algebra/budget.js';
import { coarseFactors } from './factor.js';
import { abs, exponentIn, integerGcd, monomial, Polynomial } from './polynomial.js';

/** Looking for factors in a larger denominator costs more than it saves. */
const MAX_FACTORED_TERMS = 300;
const MAX_POWER = 5000;
const MAX_SCALE = 1n << 40_000n;

/** A variable, or a primitive polynomial that has been met as a factor. */
export class Factor {
  private readonly powers: Polynomial[] = [Polynomial.ONE];

  constructor(
    readonly polynomial: Polynomial,
    readonly id: number,
    readonly variable?: number,
  ) {}

  power(exponent: number): Polynomial {
    if (this.variable !== undefined) return Polynomial.variable(this.variable, exponent);
    while (this.powers.length <= exponent)
      this.powers.push(this.powers[this.powers.length - 1].mul(this.polynomial));
    return this.powers[exponent];
  }
}

export interface Ratio {
  readonly scale: Fraction;
  /** Primitive, and without a monomial factor. */
  readonly top: Polynomial;
  /** No exponent is zero. */
  readonly powers: ReadonlyMap<Factor, number>;
}

/** variable^degree = value. */
interface PowerRule {
  readonly degree: number;
  readonly value: Polynomial;
  readonly factored: Ratio;
}

const NO_POWERS: ReadonlyMap<Factor, number> = new Map();

function raise(powers: Map<Factor, number>, factor: Factor, by: number): void {
  const exponent = (powers.get(factor) ?? 0) + by;
  if (Math.abs(exponent) > MAX_POWER) throw new TooLarge('an exponent is too large for exact algebra');
  if (exponent === 0) powers.delete(factor);
  else powers.set(factor, exponent);
}

export class Ratios {
  readonly zero: Ratio = { scale: new Fraction(0), top: Polynomial.ZERO, powers: NO_POWERS };
  readonly one: Ratio = this.number(1);
  private readonly variables: Factor[] = [];
  private readonly factors: Factor[] = [];
  private readonly relations = new Map<number, PowerRule>();

  number(value: Fraction | number): Ratio {
    const scale = new Fraction(value);
    return scale.n === 0n ? this.zero : { scale, top: Polynomial.ONE, powers: NO_POWERS };
  }

  isZero({ top }: Ratio): boolean {
    return top.size === 0;
  }

  constant({ scale, top, powers }: Ratio): Fraction | undefined {
    return top.isConstant && powers.size === 0 ? scale : undefined;
  }

  ofFactor(factor: Factor, exponent = 1): Ratio {
    return this.assemble(this.one.scale, Polynomial.ONE, new Map(exponent === 0 ? [] : [[factor, exponent]]));
  }

  ofVariable(variable: number): Ratio {
    return this.ofFactor(this.variableFactor(variable));
  }

  ofPolynomial(polynomial: Polynomial): Ratio {
    return this.assemble(this.one.scale, polynomial, new Map());
  }

  /** Declares that variable^degree is a polynomial in earlier variables. */
  relate(variable: number, degree: number, value: Polynomial): void {
    this.relations.set(variable, { degree, value, factored: this.factored(this.ofPolynomial(value)) });
  }

  add(a: Ratio, b: Ratio): Ratio {
    return this.sum([a, b]);
  }

  sub(a: Ratio, b: Ratio): Ratio {
    return this.sum([a, { ...b, scale: b.scale.neg() }]);
  }

  sum(all: readonly Ratio[]): Ratio {
    const terms = all.filter(({ top }) => top.size > 0);
    if (terms.length < 2) return terms[0] ?? this.zero;
    const shared = new Map<Factor, number>();
    const present = new Set(terms.flatMap(({ powers }) => [...powers.keys()]));
    for (const factor of present) {
      raise(
        shared,
        factor,
        terms.reduce((least, { powers }) => Math.min(least, powers.get(factor) ?? 0), Infinity),
      );
    }
    const below = terms.reduce(
      (multiple, { scale }) => (multiple / integerGcd(multiple, scale.d)) * scale.d,
      1n,
    );
    const expanded = terms.map(({ scale, top, powers }) => {
      let multiplier = Polynomial.ONE.scale((scale.s * scale.n * below) / scale.d);
      for (const factor of present) {
        const exponent = (powers.get(factor) ?? 0) - (shared.get(factor) ?? 0);
        if (exponent > 0) multiplier = multiplier.mul(factor.power(exponent));
      }
      return top.mul(multiplier);
    });
    return this.assemble(new Fraction(1n, below), Polynomial.sum(expanded), shared);
  }

  mul(a: Ratio, b: Ratio): Ratio {
    if (this.isZero(a) || this.isZero(b)) return this.zero;
    const powers = new Map(a.powers);
    for (const [factor, exponent] of b.powers) raise(powers, factor, exponent);
    const top = this.cancel(a.top, powers, b.powers).mul(this.cancel(b.top, powers, a.powers));
    return this.assemble(a.scale.mul(b.scale), top, powers, NO_POWERS);
  }

  div(a: Ratio, b: Ratio): Ratio {
    return this.mul(a, this.integerPower(b, -1));
  }

  integerPower(base: Ratio, exponent: number): Ratio {
    if (exponent === 0) return this.one;
    if (exponent === 1) return base;
    if (this.isZero(base)) {
      if (exponent < 0) throw new DivisionByZero();
      return base;
    }
    const { scale, powers } = this.factored(base);
    if (
      Math.abs(exponent) * ((scale.n * scale.d).toString(2).length - 1) > 40_000 ||
      Math.abs(exponent) > MAX_POWER
    ) {
      throw new TooLarge('a power is too large for exact algebra');
    }
    const raised = new Map<Factor, number>();
    for (const [factor, own] of powers) raise(raised, factor, own * exponent);
    return this.assemble(scale.pow(exponent), Polynomial.ONE, raised);
  }

  /** The same value with all of it in the powers. */
  factored(value: Ratio): Ratio {
    if (value.top.isConstant) return value;
    const powers = new Map(value.powers);
    const take = (polynomial: Polynomial): Polynomial => {
      for (const factor of this.factors) {
        for (
          let quotient;
          !polynomial.isConstant && (quotient = polynomial.divide(factor.polynomial));
          polynomial = quotient
        ) {
          raise(powers, factor, 1);
        }
      }
      return polynomial;
    };
    const rest = take(value.top);
    for (const part of rest.size > MAX_FACTORED_TERMS ? [rest] : coarseFactors(rest)) {
      const fresh = take(part);
      if (fresh.isConstant) continue;
      this.factors.push(new Factor(fresh, -1 - this.factors.length));
      raise(powers, this.factors[this.factors.length - 1], 1);
    }
    return { scale: value.scale, top: Polynomial.ONE, powers };
  }

  /** The numerator and the denominator, multiplied out. */
  expanded({ scale, top, powers }: Ratio): [Polynomial, Polynomial] {
    const sides: [Polynomial, Polynomial] = [top.scale(scale.s * scale.n), Polynomial.ONE.scale(scale.d)];
    for (const [factor, exponent] of powers) {
      const side = exponent > 0 ? 0 : 1;
      sides[side] = sides[side].mul(factor.power(Math.abs(exponent)));
    }
    return [this.reduce(sides[0]), this.reduce(sides[1])];
  }

  variablesOf({ top, powers }: Ratio): number[] {
    return [
      ...new Set(
        [top, ...[...powers.keys()].map(({ polynomial }) => polynomial)].flatMap(
          ({ variables }) => variables,
        ),
      ),
    ];
  }

  /** Whether a power of the variable is a polynomial in earlier ones. */
  isAlgebraic(variable: number): boolean {
    return this.relations.has(variable);
  }

  variableFactor(variable: number): Factor {
    return (this.variables[variable] ??= new Factor(Polynomial.variable(variable), variable, variable));
  }

  /** Applies the relations, the latest first, since its value may hold earlier variables. */
  reduce(polynomial: Polynomial): Polynomial {
    if (this.relations.size === 0) return polynomial;
    for (let above = Infinity; ;) {
      const variable = polynomial.variables.findLast((each) => each < above && this.relations.has(each));
      if (variable === undefined) return polynomial;
      const { degree, value } = this.relations.get(variable) as PowerRule;
      above = variable;
      if (polynomial.degree(variable) < degree) continue;
      const parts = polynomial.split(variable);
      for (let k = parts.length - 1; k >= degree; k--)
        parts[k - degree] = parts[k - degree].add(parts[k].mul(value));
      polynomial = Polynomial.sum(
        parts.slice(0, degree).map((part, k) => part.scale(1n, monomial(variable, k))),
      );
    }
  }

  /** Divides `top` by those of `candidates` that are in the denominator, and updates `powers`. */
  private cancel(
    top: Polynomial,
    powers: Map<Factor, number>,
    candidates: ReadonlyMap<Factor, number>,
  ): Polynomial {
    if (top.isConstant) return top;
    for (const [factor, exponent] of [...candidates]) {
      if (exponent > 0 || factor.variable !== undefined) continue;
      for (
        let quotient;
        (powers.get(factor) ?? 0) < 0 && (quotient = top.divide(factor.polynomial));
        top = quotient
      ) {
        raise(powers, factor, 1);
      }
    }
    return top;
  }

  /** Brings a value to the form of `Ratio`. It takes over `powers`. */
  private assemble(
    scale: Fraction,
    polynomial: Polynomial,
    powers: Map<Factor, number>,
    candidates: ReadonlyMap<Factor, number> = powers,
  ): Ratio {
    if (abs(scale.n) > MAX_SCALE || scale.d > MAX_SCALE)
      throw new TooLarge('a number is too large for exact algebra');
    const reduced = this.reduce(polynomial);
    if (reduced.size === 0) return this.zero;
    const { content, common, rest } = reduced.primitive();
    if (common > 0n) {
      for (const variable of reduced.variables)
        raise(powers, this.variableFactor(variable), exponentIn(common, variable));
    }
    let result: Ratio = {
      scale: content === 1n ? scale : scale.mul(content),
      top: this.cancel(rest, powers, candidates),
      powers,
    };
    // A root keeps an exponent from 0 to its degree - 1, and so leaves the denominator.
    const carried: Ratio[] = [];
    for (const [factor, exponent] of this.relations.size > 0 ? [...powers] : []) {
      const relation = this.relations.get(factor.variable ?? -1);
      const whole = relation ? Math.floor(exponent / relation.degree) : 0;
      if (!relation || whole === 0) continue;
      raise(powers, factor, -whole * relation.degree);
      carried.push(this.integerPower(relation.factored, whole));
    }
    for (const part of carried) result = this.mul(result, part);
    return result;
  }
}
