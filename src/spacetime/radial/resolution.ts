// The guarantee that nothing lies between the points of a Chebyshev piece: each formula is shown to be
// analytic and bounded within three node spacings of every point, in the complex plane. Whatever it
// does there shows at the nodes, and so in the tail of the series.
import { DiscTape } from '../../expression/disc.js';
import type { Node } from '../../expression/graph.js';
import { intervalEvaluator } from '../../expression/interval.js';
import { POINTS } from '../../numerics/chebyshev.js';
import type { CoreBound } from './core.js';
import type { Inputs } from './inputs.js';

const CLEARANCE = 3;
/** How much larger a formula may be off the real axis than on it. */
const GROWTH = 1e3;
/** Beyond these arguments exp is 0, and tanh and erf are 1, in double precision. */
const UNDERFLOW = -750;
const SATURATED = 30;

export class Resolution {
  private readonly discs: DiscTape;

  constructor(
    private readonly formulas: readonly Node[],
    private readonly inputs: Inputs,
    private readonly core: () => CoreBound | undefined,
  ) {
    this.discs = new DiscTape(formulas, inputs.symbols);
  }

  /** The first r of a piece that its nodes may not resolve, if there is one. `sizes` are those of the formulas. */
  firstDoubt(from: number, to: number, sizes: readonly number[]): number | undefined {
    const search = (low: number, high: number): number | undefined => {
      const [middle, half] = [(low + high) / 2, (high - low) / 2];
      const innermost = Math.min(high, Math.max(low, (from + to) / 2));
      const spacing = (Math.PI / POINTS) * Math.sqrt((innermost - from) * (to - innermost));
      const clearance = CLEARANCE * Math.max(spacing, (to - from) / POINTS ** 2);
      const radius = Math.sqrt(half * half + clearance * clearance);
      if (this.isTame(middle, radius, sizes)) return undefined;
      if (half > clearance / 2) return search(low, middle) ?? search(middle, high);
      return this.isTame(middle, radius, sizes, this.constantsOn(middle, half)) ? undefined : low;
    };
    return search(from, to);
  }

  private isTame(
    r: number,
    radius: number,
    sizes: readonly number[],
    constantOf?: (node: Node) => number | undefined,
  ): boolean {
    const discs = this.inputs.discs(r, radius);
    this.discs.run(discs, constantOf);
    if (this.isBounded(sizes)) return true;
    const core = this.core();
    if (!core) return false;
    this.discs.run(discs, constantOf, (node) => core(node, r + radius));
    return this.isBounded(sizes);
  }

  private isBounded(sizes: readonly number[]): boolean {
    for (let k = 0; k < this.formulas.length; k++) {
      const bound = this.discs.output(k);
      if (!(
        bound &&
        bound.most < Infinity &&
        bound.most <= GROWTH * (sizes[k] + (Math.abs(bound.value) || 0))
      ))
        return false;
    }
    return true;
  }

  /** Far down the tail of exp(-exp(x)) nothing is left on the real axis, whatever happens off it. */
  private constantsOn(middle: number, half: number): (node: Node) => number | undefined {
    const rangeOf = intervalEvaluator(this.inputs.intervals(middle, half));
    return (node) => {
      if (node.op !== 'function' || !['exp', 'tanh', 'erf'].includes(node.name)) return undefined;
      const [low, high] = rangeOf(node.args[0]);
      if (node.name === 'exp') return high < UNDERFLOW ? 0 : undefined;
      return low > SATURATED ? 1 : high < -SATURATED ? -1 : undefined;
    };
  }
}
