// The signs that values can have, given some facts. A sign is ruled out only by a proof, so a set
// may be too large but is never too small. The methods are tried from the cheapest up: the signs
// of factors and terms, a discriminant, intervals, and combinations of products of the facts.
import { ifAffordable, spend } from '../algebra/budget.js';
import type { Kernel } from '../kernel/kernel.js';
import { exponentIn, Polynomial } from '../kernel/polynomial.js';
import type { Factor, Ratio } from '../kernel/ratio.js';
import { Box } from './box.js';
import { areContradictory, inequalitiesFor, type Inequality } from './contradiction.js';
import { factsOfGenerator, signOfGenerator } from './generator-signs.js';
import { ANY, EACH_SIGN, isWithin, NEGATIVE, NOT_POSITIVE, POSITIVE, sideOf, ZERO } from './sign.js';
import { signOfNumber, signOfPower, signOfProduct, signOfSum, type Fact, type Sign } from './sign.js';

/** A longer polynomial gets only the signs of its terms. */
const MAX_TERMS = 40;
const MAX_MULTIPLIED_TERMS = 6;
const MAX_DEGREE = 4;
const MAX_PRODUCTS = 100;
/** Operations on terms for one search for a contradiction: some hundredths of a second. */
const SEARCH_WORK = 300_000;

export class Signs {
  private readonly known = new Map<Factor, Sign>();
  /** Factors that have had every method, or are having them now. */
  private readonly studied = new Set<Factor>();
  private readonly ranges = new Map<number, Inequality[]>();
  private readonly facts: readonly Fact[];
  private knownBox?: Box;
  private isSettled = false;

  constructor(
    private readonly kernel: Kernel,
    facts: readonly Fact[] = [],
  ) {
    this.facts = facts.map(({ value, sign }) => ({ value: kernel.factored(value), sign }));
  }

  /** The signs under other facts: these, with all that they have worked out, if the facts are the same. */
  for(facts: readonly Fact[]): Signs {
    const other = new Signs(this.kernel, facts);
    const isSame = ({ value, sign }: Fact, k: number): boolean => {
      const own = this.facts[k];
      const hasPowers = [...value.powers].every(
        ([factor, exponent]) => own.value.powers.get(factor) === exponent,
      );
      return (
        sign === own.sign &&
        value.scale.equals(own.value.scale) &&
        value.powers.size === own.value.powers.size &&
        hasPowers
      );
    };
    return facts.length === this.facts.length && other.facts.every(isSame) ? this : other;
  }

  /** True only if no point satisfies the facts. */
  get areContradictory(): boolean {
    return this.facts.some(({ value, sign }) => (this.of(value) & sign) === 0);
  }

  /** The signs that a value can have where it is defined. */
  of(value: Ratio): Sign {
    this.settle();
    const factored = this.kernel.factored(value);
    let sign = this.ofProduct(factored, (factor) => this.ofFactor(factor));
    // A fact may give the sign of a product, and of none of its factors.
    for (const fact of sideOf(sign) === 0 ? this.facts : []) {
      if (fact.value.powers.size < 2 || sideOf(fact.sign) === 0) continue;
      const quotient = this.kernel.div(factored, fact.value);
      if ([...quotient.powers].some(([factor, power]) => power < 0 && this.ofFactor(factor) & ZERO)) continue;
      sign &= signOfProduct(
        fact.sign,
        this.ofProduct(quotient, (factor) => this.ofFactor(factor)),
      );
    }
    return sign;
  }

  ofFactor(factor: Factor): Sign {
    this.settle();
    if (!this.studied.has(factor)) {
      this.studied.add(factor);
      const restrict = (sign: Sign): void => void this.known.set(factor, this.recorded(factor) & sign);
      restrict(this.fromParts(factor));
      if (this.kernel.searchesForSigns && factor.polynomial.size <= MAX_TERMS) this.search(factor, restrict);
    }
    return this.recorded(factor);
  }

  private recorded(factor: Factor): Sign {
    return this.known.get(factor) ?? ANY;
  }

  private ofProduct({ scale, top, powers }: Ratio, signOf: (factor: Factor) => Sign): Sign {
    return [...powers].reduce(
      (sign, [factor, exponent]) => signOfProduct(sign, signOfPower(signOf(factor), exponent)),
      top.isConstant ? signOfNumber(scale.s * scale.n) : ANY,
    );
  }

  /** Passes the sign of each fact on to its factors. Returns whether that told anything new. */
  private narrow(): boolean {
    let changed = false;
    for (const { value, sign } of this.facts) {
      for (const factor of value.powers.keys()) {
        const before = this.recorded(factor);
        const fits = (own: Sign): boolean =>
          (this.ofProduct(value, (each) => (each === factor ? own : this.recorded(each))) & sign) !== 0;
        const after = EACH_SIGN.reduce((all, own) => (before & own && fits(own) ? all | own : all), 0);
        this.known.set(factor, after);
        changed ||= after !== before;
      }
    }
    return changed;
  }

  private settle(): void {
    if (this.isSettled) return;
    this.isSettled = true;
    while (this.narrow());
    do {
      this.studied.clear();
      this.knownBox = undefined;
      for (const { value } of this.facts) for (const factor of value.powers.keys()) this.ofFactor(factor);
    } while (this.narrow());
  }

  private ofVariable(variable: number): Sign {
    return this.ofFactor(this.kernel.variableFactor(variable));
  }

  private ofMonomial(key: bigint, variables: readonly number[]): Sign {
    return variables.reduce((sign, variable) => {
      const exponent = exponentIn(key, variable);
      return exponent === 0 ? sign : signOfProduct(sign, signOfPower(this.ofVariable(variable), exponent));
    }, POSITIVE);
  }

  private fromParts(factor: Factor): Sign {
    if (factor.variable !== undefined)
      return signOfGenerator(this.kernel, factor.variable, (value) => this.of(value));
    const { keys, coefficients, variables } = factor.polynomial;
    const sine = this.kernel.sines.get(factor);
    if (sine) return signOfProduct(signOfPower(this.ofFactor(sine.factor), 2), sine.sign);
    return keys.reduce(
      (sum, key, i) =>
        sum === ANY
          ? sum
          : signOfSum(sum, signOfProduct(signOfNumber(coefficients[i]), this.ofMonomial(key, variables))),
      ZERO,
    );
  }

  private search(factor: Factor, restrict: (sign: Sign) => void): void {
    const { polynomial } = factor;
    const isSymbol =
      factor.variable !== undefined && this.kernel.generators[factor.variable].kind === 'symbol';
    // A sign that a fact states is still searched, since the other facts may contradict it.
    const isOpen = (): boolean =>
      this.recorded(factor) !== 0 &&
      (!EACH_SIGN.includes(this.recorded(factor)) ||
        this.facts.some(({ value }) => value.powers.has(factor)));
    if (isOpen() && factor.variable === undefined) restrict(this.fromDiscriminant(polynomial));
    if (isOpen() && !isSymbol) restrict(this.box.signOf(polynomial));
    const related = isOpen() ? this.relatedTo(factor) : [];
    for (const sign of related.length > 0 ? EACH_SIGN : []) {
      // Inequalities cannot rule out zero while they allow both sides of it.
      if (sign === ZERO && this.recorded(factor) === ANY) break;
      const supposed = inequalitiesFor(polynomial, sign);
      if (this.recorded(factor) & sign && ifAffordable(SEARCH_WORK, () => this.refutes(supposed, related)))
        restrict(ANY & ~sign);
    }
  }

  /** A u^2 + B u + C has the sign of A if B^2 - 4 A C is negative. */
  private fromDiscriminant(polynomial: Polynomial): Sign {
    const { kernel } = this;
    for (const variable of polynomial.variables.toReversed()) {
      const parts = polynomial.split(variable);
      const half = (parts.length - 1) / 2;
      if (!Number.isInteger(half) || parts.some(({ size }, k) => size > 0 && k % half !== 0)) continue;
      const [C, B, A] = [0, half, 2 * half].map((k) => parts[k]);
      const lead = this.of(kernel.ofPolynomial(A));
      if (lead !== POSITIVE && lead !== NEGATIVE) continue;
      const discriminant = B.mul(B).add(A.mul(C).scale(-4n));
      // A long one is rarely settled by the facts, and trying them is slow.
      const signs = discriminant.size <= MAX_MULTIPLIED_TERMS / 2 ? this : kernel.anywhere;
      const sign = signs.of(kernel.ofPolynomial(discriminant));
      return isWithin(sign, NOT_POSITIVE) ? lead | (sign & ZERO) : ANY;
    }
    return ANY;
  }

  private get box(): Box {
    return (this.knownBox ??= new Box(this.kernel, this.stated()));
  }

  /** The facts as polynomial inequalities. */
  private stated(except?: Factor): Inequality[] {
    const factors = new Set(this.facts.flatMap(({ value }) => [...value.powers.keys()]));
    const isUnknown = (factor: Factor): boolean => sideOf(this.recorded(factor)) === 0;
    return [
      ...[...factors].flatMap((factor) =>
        factor === except ? [] : inequalitiesFor(factor.polynomial, this.recorded(factor)),
      ),
      ...this.facts.flatMap((fact) =>
        [...fact.value.powers.keys()].some(isUnknown) ? this.cleared(fact) : [],
      ),
    ].filter(({ polynomial }) => polynomial.size <= MAX_TERMS);
  }

  /** A fact without its denominator. */
  private cleared({ value, sign }: Fact): Inequality[] {
    const terms = [...value.powers].reduce(
      (product, [{ polynomial }, exponent]) => product * polynomial.size ** Math.abs(exponent),
      value.top.size,
    );
    if (sideOf(sign) === 0 || terms > MAX_TERMS) return [];
    const [above, below] = this.kernel.expanded(value);
    return inequalitiesFor(below.isConstant ? above : this.kernel.reduce(above.mul(below)), sign);
  }

  private rangeOf(variable: number): Inequality[] {
    if (!this.ranges.has(variable)) {
      this.ranges.set(variable, []);
      const { kernel } = this;
      const range = this.box.rangeOf(kernel.ofVariable(variable));
      const facts = factsOfGenerator(kernel, variable, range, (value) => this.of(value));
      this.ranges.set(
        variable,
        facts.flatMap((fact) => this.cleared(fact)),
      );
    }
    return this.ranges.get(variable) ?? [];
  }

  /** What is known of a factor's variables, and then of the variables which that brings in. */
  private relatedTo(factor: Factor): Inequality[] {
    const stated = this.stated(factor);
    const variables = new Set(factor.polynomial.variables);
    const found = new Set<Inequality>();
    for (const variable of variables) {
      const about = stated.filter(({ polynomial }) => polynomial.variables.includes(variable));
      const own = this.kernel.variableFactor(variable);
      const isImplied = own === factor || this.kernel.generators[variable].kind === 'symbol';
      const signed = isImplied ? [] : inequalitiesFor(own.polynomial, this.ofFactor(own));
      for (const each of [...about, ...signed, ...this.rangeOf(variable)]) {
        found.add(each);
        for (const other of each.polynomial.variables) variables.add(other);
      }
    }
    return [...found];
  }

  /** Tries the inequalities, and then their products, up to the degree that occurs in them. */
  private refutes(supposed: readonly Inequality[], related: readonly Inequality[]): boolean {
    const all = [...supposed, ...related];
    if (areContradictory(this.withMonomials(all))) return true;
    if (supposed[0].polynomial.size > 2 * MAX_MULTIPLIED_TERMS) return false;
    const highest = Math.min(MAX_DEGREE, Math.max(...all.map(({ polynomial }) => this.degreeOf(polynomial))));
    const basic = all.filter(({ polynomial }) => polynomial.size <= MAX_MULTIPLIED_TERMS);
    let level = basic.map((inequality, last) => ({ inequality, last }));
    for (let degree = 2; degree <= highest; degree++) {
      const pairs = level.flatMap(({ inequality, last }) =>
        basic.slice(last).map((other, k) => ({ inequality, other, last: last + k })),
      );
      if (degree > 2 && all.length + pairs.length > MAX_PRODUCTS) break;
      level = pairs.slice(0, MAX_PRODUCTS).map(({ inequality, other, last }) => {
        const polynomial = this.kernel.reduce(inequality.polynomial.mul(other.polynomial));
        return { inequality: { polynomial, strict: inequality.strict && other.strict }, last };
      });
      all.push(...level.map(({ inequality }) => inequality));
      if (areContradictory(this.withMonomials(all))) return true;
    }
    return false;
  }

  /** A root counts as of the second degree, since its square tells more. */
  private degreeOf({ keys, variables }: Polynomial): number {
    const degrees = keys.map((key) =>
      variables.reduce((sum, variable) => sum + exponentIn(key, variable), 0),
    );
    return Math.max(variables.some((variable) => this.kernel.isAlgebraic(variable)) ? 2 : 0, ...degrees);
  }

  private withMonomials(inequalities: readonly Inequality[]): Inequality[] {
    spend(20 * inequalities.length);
    const monomials = new Map(
      inequalities.flatMap(({ polynomial: { keys, variables } }) =>
        keys.map((key) => [key, variables] as const),
      ),
    );
    return [
      ...inequalities,
      ...[...monomials].flatMap(([key, variables]) =>
        inequalitiesFor(new Polynomial([key], [1n]), this.ofMonomial(key, variables)),
      ),
    ];
  }
}
