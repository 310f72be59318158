import type Fraction from 'fraction.js';
import { differentiator } from '../../src/expression/differentiate.js';
import { Graph, reachable, type Node } from '../../src/expression/graph.js';
import type { Operations } from '../../src/expression/operations.js';
import { TooLarge } from './budget.js';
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
  /** The part of order zero, in an algebra of series. */
  background?(value: T): T;
  /** These three are for an algebra of complex numbers. */
  readonly imaginaryUnit?: T;
  conjugate?(value: T): T;
  modulus?(value: T): T;
}

const MAX_NODES = 1_000_000;

/** Whether a part can turn sharply or jump: abs, min and max, and a root or inverse function at a turning point or pole of its argument. */
export function mayHaveKink(node: Node): boolean {
  if (node.op === 'pow') return node.args[1].op !== 'number' || node.args[1].value.d !== 1n;
  return (
    node.op === 'select' || (node.op === 'function' && ['asin', 'acos', 'acosh', 'atan'].includes(node.name))
  );
}

/** Unsimplified formulas, for evaluating at points: nothing swells, and nothing is proved. */
export class GraphAlgebra extends Graph implements Algebra<Node> {
  /** Derivatives that may jump, each with the abs, min, max or root that it came from. */
  private readonly jumps = new Map<Node, Node>();
  private readonly rates: ((node: Node) => Node)[];

  constructor(jets: Jets, argumentOf?: (text: string) => Node) {
    super();
    this.rates = jets.coordinates.map((_, axis) =>
      differentiator(
        this,
        (name) => jets.rate<Node>(this, name, axis, argumentOf ?? ((text) => this.symbol(text))),
        (node, rate, innerRate) => (innerRate && innerRate !== this.zero ? this.marked(node, rate) : rate),
      ),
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

  /** The parts that were differentiated on the way to `roots`, and that may have a kink. */
  kinksIn(roots: readonly Node[]): Node[] {
    return [...new Set(reachable(roots).flatMap((node) => this.jumps.get(node) ?? []))];
  }

  private marked(node: Node, rate: Node): Node {
    if (!mayHaveKink(node)) return rate;
    // The second derivative of abs(x) is a delta function, and must not be folded into a plain zero.
    const kept = node.op === 'select' ? this.operation('select', [node.args[0], rate, rate]) : rate;
    if (kept !== this.zero) this.jumps.set(kept, node);
    return kept;
  }

  private checkSize(): void {
    if (this.size > MAX_NODES) throw new TooLarge(`the formulas have more than ${MAX_NODES} parts`);
  }
}
