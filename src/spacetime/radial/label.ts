import Fraction from 'fraction.js';
import type { Graph, Node } from '../../expression/graph.js';

/**
 * The solver needs a label that goes as the areal radius near the centre. A model's own r may be a
 * power of that: the third, if it is the mass.
 */
export class Label {
  static readonly PLAIN = new Label(1);
  readonly power: Fraction;

  constructor(power: number) {
    this.power = new Fraction(power).simplify(1e-9);
  }

  /** The model's r, from the solver's. */
  own(r: number): number {
    return this === Label.PLAIN ? r : r ** this.power.valueOf();
  }

  /** The solver's r, from the model's. */
  regular(own: number): number {
    return this === Label.PLAIN ? own : own ** (1 / this.power.valueOf());
  }

  /** The derivative of `own`. */
  slope(r: number): number {
    return this.power.valueOf() * r ** (this.power.valueOf() - 1);
  }

  node(graph: Graph, r: Node): Node {
    return graph.pow(r, graph.number(this.power));
  }
}
