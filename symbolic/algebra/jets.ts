// Each partial derivative of an undefined function is a symbol of its own, named as it is written: diff(R,t,r).

export interface Jet {
  readonly base: string;
  /** How often it is differentiated along each coordinate. */
  readonly orders: readonly number[];
}

export class Jets {
  constructor(
    readonly coordinates: readonly string[],
    readonly functions: ReadonlyMap<string, readonly string[]>,
  ) {}

  parse(name: string): Jet {
    const [base, ...along] = name.startsWith('diff(') ? name.slice(5, -1).split(',') : [name];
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
