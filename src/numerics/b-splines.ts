// The B-splines of one degree on given edges, by the recurrence of Cox and de Boor.
import { lastAtMost, zeros } from './arrays.js';

export class BSplines {
  readonly size: number;
  private readonly knots: readonly number[];

  /** Beyond the first edge and the last, the end polynomials go on. */
  constructor(
    readonly edges: readonly number[],
    readonly degree: number,
  ) {
    this.size = edges.length - 1 + degree;
    this.knots = [...zeros(degree).fill(edges[0]), ...edges, ...zeros(degree).fill(edges[edges.length - 1])];
  }

  /** The interval of x, which is also the number of the first B-spline that is not zero there. */
  firstAt(x: number): number {
    return Math.min(lastAtMost(this.edges, x), this.edges.length - 2);
  }

  /** A derivative of each B-spline that is not zero at x. */
  valuesAt(x: number, derivative = 0): number[] {
    const { knots, degree } = this;
    const span = this.firstAt(x) + degree;
    const values = zeros(degree + 1);
    values[0] = 1;
    for (let order = 1; order <= degree; order++) {
      const isDifferentiated = order > degree - derivative;
      let carried = 0;
      for (let k = 0; k < order; k++) {
        const [low, high] = [knots[span + 1 - order + k], knots[span + 1 + k]];
        const part = values[k] / (high - low);
        values[k] = carried + (isDifferentiated ? -order : high - x) * part;
        carried = (isDifferentiated ? order : x - low) * part;
      }
      values[order] = carried;
    }
    return values;
  }

  evaluate(coefficients: readonly number[], x: number, derivative = 0): number {
    const first = this.firstAt(x);
    return this.valuesAt(x, derivative).reduce((sum, value, k) => sum + value * coefficients[first + k], 0);
  }
}
