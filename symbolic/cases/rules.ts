// Equations solved for their leading symbols, and the reduction of any value by them and their derivatives.
import { DivisionByZero } from '../algebra/budget.js';
import type { Kernel } from '../kernel/kernel.js';
import { pseudoRemainder, type Polynomial } from '../kernel/polynomial.js';
import type { Ratio } from '../kernel/ratio.js';

export interface Rule {
  readonly leader: string;
  /** Equal to zero. */
  readonly equation: Polynomial;
  /** The variable that reduction lowers: the leader, or a function of it. */
  readonly variable: number;
  /** The leader's value, if the equation is linear in it. */
  readonly value?: Ratio;
}

export class Rules {
  private readonly values = new Map<number, Ratio | undefined>();
  private readonly substituted = new Map<Polynomial, Ratio>();

  /** `list` ascends in rank, and no rule's equation can be reduced by another. */
  constructor(
    private readonly kernel: Kernel,
    readonly list: readonly Rule[],
  ) {}

  /** The rule that fixes a symbol, with the derivatives that lead there from its leader. */
  ruleFor(name: string): { rule: Rule; steps: number[] } | undefined {
    for (const rule of this.list) {
      const steps = this.kernel.jets.stepsFrom(rule.leader, name);
      if (steps) return { rule, steps };
    }
    return undefined;
  }

  /** A symbol's value in terms of free symbols and the leaders of non-linear rules; undefined for those. */
  valueOf(name: string): Ratio | undefined {
    return this.replacement(this.kernel.variableOf(name));
  }

  /** Throws `DivisionByZero` if the rules make a denominator vanish. */
  reduce(value: Ratio): Ratio {
    const { kernel } = this;
    if (this.list.length === 0 || !kernel.symbolsOf(value).some((name) => this.ruleFor(name))) return value;
    let result = kernel.mul(kernel.number(value.scale), this.reducePolynomial(value.top));
    for (const [{ polynomial }, exponent] of value.powers) {
      const factor = this.substituted.get(polynomial) ?? this.reducePolynomial(polynomial);
      this.substituted.set(polynomial, factor);
      result = kernel.mul(result, kernel.integerPower(factor, exponent));
    }
    return this.lowerDegrees(result);
  }

  /** Undefined where the value is not defined under the rules. */
  tryReduce(value: Ratio): Ratio | undefined {
    try {
      return this.reduce(value);
    } catch (error) {
      if (error instanceof DivisionByZero) return undefined;
      throw error;
    }
  }

  private reducePolynomial(polynomial: Polynomial): Ratio {
    return this.lowerDegrees(this.substitute(polynomial));
  }

  private substitute(polynomial: Polynomial): Ratio {
    const { kernel } = this;
    const variable = polynomial.variables.findLast((each) => this.replacement(each));
    if (variable === undefined) return kernel.ofPolynomial(polynomial);
    const value = this.replacement(variable) as Ratio;
    return polynomial
      .split(variable)
      .reduceRight((sum, part) => kernel.add(kernel.mul(sum, value), this.substitute(part)), kernel.zero);
  }

  /** Reduces the numerator by the non-linear rules. */
  private lowerDegrees(value: Ratio): Ratio {
    const { kernel } = this;
    for (const { equation, variable } of this.list.filter((rule) => !rule.value).reverse()) {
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

  private replacement(variable: number): Ratio | undefined {
    if (!this.values.has(variable)) this.values.set(variable, this.findReplacement(variable));
    return this.values.get(variable);
  }

  private findReplacement(variable: number): Ratio | undefined {
    const { kernel } = this;
    const generator = kernel.generators[variable];
    if (generator.kind === 'pi') return undefined;
    if (generator.kind !== 'symbol') {
      const changes = generator.symbols.some((name) => this.valueOf(name));
      return changes ? kernel.reapply(generator, (value) => this.reduce(value)) : undefined;
    }
    const { rule, steps } = this.ruleFor(generator.name) ?? {};
    if (!rule || !steps) return undefined;
    const axis = steps.findIndex((step) => step > 0);
    if (axis < 0) return rule.value;
    const { base, orders } = kernel.jets.parse(generator.name);
    const below = this.valueOf(kernel.jets.name({ base, orders: orders.with(axis, orders[axis] - 1) }));
    if (below) return this.reduce(kernel.diff(below, axis));
    // The derivative of a non-linear rule is linear in the derivative of its leader.
    const [rest, slope] = prolong(kernel, rule, axis);
    return kernel.sub(kernel.zero, this.reduce(kernel.div(rest, slope)));
  }
}

/** The derivative of a rule as `rest + slope * (the derivative of its leader)`. */
export function prolong(
  kernel: Kernel,
  { equation, leader }: Pick<Rule, 'equation' | 'leader'>,
  axis: number,
): [Ratio, Ratio] {
  const [above, below] = kernel.expanded(kernel.diff(kernel.ofPolynomial(equation), axis));
  const parts = above.split(kernel.variableOf(kernel.jets.derivative(leader, axis) as string));
  const over = (k: number): Ratio =>
    k < parts.length ? kernel.div(kernel.ofPolynomial(parts[k]), kernel.ofPolynomial(below)) : kernel.zero;
  return [over(0), over(1)];
}
