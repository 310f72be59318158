import type Fraction from 'fraction.js';
import { differentiator } from '../../src/expression/differentiate.js';
import { Graph, type Node } from '../../src/expression/graph.js';
import type { Operations } from '../../src/expression/operations.js';
import { checkClock, TooLarge } from './budget.js';
import type { Jets } from './jets.js';

/** Formulas with derivatives. Curvature and claims are written once, against this. */
export interface Algebra<T> extends Operations<T> {
  symbol(name: string): T;
  sum(terms: readonly T[]): T;
  /** The partial derivative along a coordinate. */
  diff(value: T, axis: number): T;
  /** True only if the value is plainly zero. */
  isZero(value: T): boolean;
  /** The value, if it is plainly a rational number. */
  constant(value: T): Fraction | undefined;
}

const MAX_NODES = 1_000_000;

/** Unsimplified formulas, for evaluating at points: nothing swells, and nothing is proved. */
export class GraphAlgebra extends Graph implements Algebra<Node> {
  private readonly rates: ((node: Node) => Node)[];

  constructor(jets: Jets) {
    super();
    this.rates = jets.coordinates.map((_, axis) =>
      differentiator(this, (name) => {
        const rate = jets.derivative(name, axis);
        return typeof rate === 'string' ? this.symbol(rate) : this.number(rate);
      }),
    );
  }

  sum(terms: readonly Node[]): Node {
    this.checkSize();
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  diff(value: Node, axis: number): Node {
    this.checkSize();
    return this.rates[axis](value);
  }

  isZero(value: Node): boolean {
    return value === this.zero;
  }

  constant(value: Node): Fraction | undefined {
    return value.op === 'number' ? value.value : undefined;
  }

  private checkSize(): void {
    checkClock();
    if (this.size > MAX_NODES) throw new TooLarge(`the formulas have more than ${MAX_NODES} parts`);
  }
}
