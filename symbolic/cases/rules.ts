// Equations solved for their leading symbols, and the reduction of any value by them and their derivatives.
import { DivisionByZero, TooLarge } from '../algebra/budget.js';
import { partsOf, type Generator, type Kernel } from '../kernel/kernel.js';
import { pseudoRemainder, type Polynomial } from '../kernel/polynomial.js';
import type { Ratio } from '../kernel/ratio.js';
import { Substitution, VanishingDivisor } from '../kernel/substitution.js';
import { POSITIVE, sideOf } from '../signs/sign.js';
import type { Signs } from '../signs/signs.js';

export interface Rule {
  readonly leader: string;
  /** Equal to zero. */
  readonly equation: Polynomial;
  /** The variable that reduction lowers: the leader, or a function of it. */
  readonly variable: number;
  /** The leader's value, if the equation is linear in it. */
  readonly value?: Ratio;
}

/** Equations hold `throughout` a region, and so do their derivatives; or they hold `at a point` alone. */
export type Extent = 'throughout' | 'at a point';

export class Rules {
  private readonly substitution: Substitution;
  readonly nonLinear: readonly Rule[];

  /** `list` ascends in rank, and no rule's equation can be reduced by another. `signs` settle abs, min and max. */
  constructor(
    private readonly kernel: Kernel,
    readonly list: readonly Rule[],
    readonly signs: Signs,
    private readonly scope: Extent,
  ) {
    this.nonLinear = list.filter(({ value }) => !value);
    this.substitution = new Substitution(
      kernel,
      (variable) => this.replacement(kernel.generators[variable]),
      (value) => this.lowerDegrees(value),
    );
  }

  /** The derivatives that lead from a rule's leader to a symbol, if the rule fixes that symbol. */
  stepsTo(name: string, leader: string): number[] | undefined {
    return this.scope === 'throughout' || name === leader
      ? this.kernel.jets.stepsFrom(leader, name)
      : undefined;
  }

  /** A symbol's value in terms of free symbols and the leaders of non-linear rules; undefined for those. */
  valueOf(name: string): Ratio | undefined {
    return this.list.length > 0 ? this.substitution.valueOf(this.kernel.variableOf(name)) : undefined;
  }

  /** Returns the very same object if no rule applies. Throws `DivisionByZero` if a denominator vanishes. */
  reduce(value: Ratio): Ratio {
    const polynomials = [value.top, ...[...value.powers.keys()].map(({ polynomial }) => polynomial)];
    const isTooHigh = ({ equation, variable }: Rule): boolean =>
      polynomials.some((polynomial) => polynomial.degree(variable) >= equation.degree(variable));
    return this.lowerDegrees(
      this.substitution.changes(value) || this.nonLinear.some(isTooHigh)
        ? this.substitution.into(value)
        : value,
    );
  }

  /** Reduces the numerator by the non-linear rules. */
  private lowerDegrees(value: Ratio): Ratio {
    const { kernel } = this;
    for (const { equation, variable } of this.nonLinear.toReversed()) {
      if (!kernel.variablesOf(value).includes(variable)) continue;
      const involved = ([{ polynomial }, exponent]: [{ polynomial: Polynomial }, number]): boolean =>
        exponent > 0 && polynomial.variables.includes(variable);
      const [above] = kernel.expanded({
        ...value,
        scale: kernel.one.scale,
        powers: new Map([...value.powers].filter(involved)),
      });
      const { remainder, lead, steps } = pseudoRemainder(above, equation, variable);
      if (steps === 0) continue;
      const others = {
        ...kernel.number(value.scale),
        powers: new Map([...value.powers].filter((entry) => !involved(entry))),
      };
      value = kernel.mul(
        kernel.mul(others, kernel.ofPolynomial(remainder)),
        kernel.integerPower(kernel.ofPolynomial(lead), -steps),
      );
    }
    return value;
  }

  private replacement(generator: Generator): Ratio | undefined {
    if (generator.kind === 'pi') return undefined;
    return generator.kind === 'symbol' ? this.ofSymbol(generator.name) : this.ofFunction(generator);
  }

  private ofFunction(generator: Extract<Generator, { argument: Ratio }>): Ratio | undefined {
    const { kernel } = this;
    const { argument } = generator;
    const changes = (part: Ratio): boolean =>
      this.substitution.changes(part) ||
      (!kernel.constant(part) && kernel.constant(this.reduce(part)) !== undefined);
    if (partsOf(generator).some(changes)) {
      try {
        return this.reduce(kernel.reapply(generator, (part) => this.reduce(part)));
      } catch (error) {
        // A logarithm, or a negative power, of zero.
        const isOwn = error instanceof DivisionByZero && !(error instanceof VanishingDivisor);
        throw isOwn ? new VanishingDivisor(argument) : error;
      }
    }
    if (generator.kind === 'power' && this.signs.of(argument) === POSITIVE)
      return this.reduce(kernel.powerOfPositive(argument, generator.exponent));
    const side = generator.kind === 'abs' ? sideOf(this.signs.of(argument)) : 0;
    return side === 0 ? undefined : kernel.mul(kernel.number(side), argument);
  }

  private ofSymbol(name: string): Ratio | undefined {
    const { kernel } = this;
    const rule = this.list.find(({ leader }) => this.stepsTo(name, leader));
    if (!rule) return undefined;
    const axis = this.stepsTo(name, rule.leader)?.findIndex((step) => step > 0) ?? -1;
    if (axis < 0) return rule.value && this.reduce(rule.value);
    const { base, orders } = kernel.jets.parse(name);
    const below = this.valueOf(kernel.jets.name({ base, orders: orders.with(axis, orders[axis] - 1) }));
    if (below) return this.reduce(kernel.diff(below, axis));
    // The derivative of a non-linear rule is linear in the derivative of its leader.
    const [derived] = kernel.expanded(kernel.diff(kernel.ofPolynomial(rule.equation), axis));
    const parts = derived.split(kernel.variableOf(name));
    if (parts.length < 2) throw new TooLarge(`the assumptions could not be solved for ${name}`);
    const [rest, slope] = parts.map((part) => kernel.ofPolynomial(part));
    return kernel.sub(kernel.zero, this.reduce(kernel.div(rest, slope)));
  }
}
