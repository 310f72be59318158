// Each partial derivative of an undefined function is a symbol of its own, named as it is written: diff(R,t,r).
// So is each derivative of a function of fields by its arguments: diff(V,phi).
import type { Algebra } from './algebra.js';
import { TooLarge } from './budget.js';

/** Only an assumption that fixes such a function asks for more, and it would never stop. */
const MAX_COMPOSED_ORDER = 10;

export interface Jet {
  readonly base: string;
  /** How often it is differentiated along each coordinate. */
  readonly orders: readonly number[];
}

export class Jets {
  /** Functions of fields, and those of their derivatives that have come up. Here the orders are by argument. */
  private readonly composedJets = new Map<string, Jet>();

  constructor(
    readonly coordinates: readonly string[],
    readonly functions: ReadonlyMap<string, readonly string[]>,
    private readonly composed: ReadonlyMap<string, readonly string[]> = new Map(),
  ) {
    for (const [base, along] of composed) this.composedJets.set(base, { base, orders: along.map(() => 0) });
  }

  parse(name: string): Jet {
    const [base, ...along] =
      name.startsWith('diff(') && !this.composedJets.has(name) ? name.slice(5, -1).split(',') : [name];
    return {
      base,
      orders: this.coordinates.map((coordinate) => along.filter((each) => each === coordinate).length),
    };
  }

  name({ base, orders }: Jet): string {
    const along = this.coordinates.flatMap((coordinate, axis) =>
      Array<string>(orders[axis]).fill(coordinate),
    );
    return along.length === 0 ? base : `diff(${base},${along.join(',')})`;
  }

  variesAlong(base: string, axis: number): boolean {
    return this.functions.get(base)?.includes(this.coordinates[axis]) ?? false;
  }

  isConstant(name: string): boolean {
    return (
      !this.coordinates.includes(name) &&
      !this.functions.has(this.parse(name).base) &&
      !this.composedJets.has(name)
    );
  }

  isComposed(name: string): boolean {
    return this.composedJets.has(name);
  }

  composedJet(name: string): Jet {
    return this.composedJets.get(name) as Jet;
  }

  /** For a function of fields: its arguments, each with the symbol for the derivative by it. */
  partials(name: string): { argument: string; name: string }[] {
    const jet = this.composedJets.get(name);
    const along = (jet && this.composed.get(jet.base)) ?? [];
    return along.map((argument, slot) => {
      const { base, orders } = jet as Jet;
      if (orders[slot] === MAX_COMPOSED_ORDER)
        throw new TooLarge(
          `ever higher derivatives of ${base} are needed; to fix ${base}, give it under "define"`,
        );
      const raised = orders.with(slot, orders[slot] + 1);
      const partial = `diff(${base},${along.flatMap((each, k) => Array<string>(raised[k]).fill(each)).join(',')})`;
      this.composedJets.set(partial, { base, orders: raised });
      return { argument, name: partial };
    });
  }

  /** The derivative of a symbol along a coordinate, by the chain rule where it is a function of fields. */
  rate<T>(algebra: Algebra<T>, name: string, axis: number, argumentOf: (text: string) => T): T {
    if (this.composedJets.has(name)) {
      const terms = this.partials(name).map((each) => {
        const inner = algebra.diff(argumentOf(each.argument), axis);
        return algebra.isZero(inner) ? inner : algebra.mul(algebra.symbol(each.name), inner);
      });
      return algebra.sum(terms);
    }
    const rate = this.derivative(name, axis);
    return typeof rate === 'string' ? algebra.symbol(rate) : algebra.number(rate);
  }

  /** The symbol for the derivative of a symbol, or the constant that it is. */
  derivative(name: string, axis: number): string | 0 | 1 {
    if (name === this.coordinates[axis]) return 1;
    const { base, orders } = this.parse(name);
    return this.variesAlong(base, axis)
      ? this.name({ base, orders: orders.with(axis, orders[axis] + 1) })
      : 0;
  }

  /** The orders that lead from `lower` to `name`, if it is `lower` or one of its derivatives. */
  stepsFrom(lower: string, name: string): number[] | undefined {
    const [from, to] = [this.parse(lower), this.parse(name)];
    const steps = to.orders.map((order, axis) => order - from.orders[axis]);
    return from.base === to.base && steps.every((step) => step >= 0) ? steps : undefined;
  }

  /**
   * A Riquier ranking, for choosing what an equation is solved for. `solvedFor` come first, then
   * higher derivatives, then functions of more coordinates. Coordinates come last.
   */
  ranking(solvedFor: readonly string[] = []): (a: string, b: string) => number {
    const declared = [...this.functions.keys()];
    const rank = (name: string): number[] => {
      const { base, orders } = this.parse(name);
      const kind = this.functions.has(base) ? 2 : this.coordinates.includes(base) ? 0 : 1;
      const total = orders.reduce((sum, order) => sum + order);
      return [
        kind,
        solvedFor.indexOf(base),
        total,
        this.functions.get(base)?.length ?? 0,
        declared.indexOf(base),
        ...orders,
      ];
    };
    return (a, b) => {
      const [first, second] = [rank(a), rank(b)];
      return first.map((entry, i) => entry - second[i]).find(Boolean) ?? (a < b ? -1 : a > b ? 1 : 0);
    };
  }
}
