// Signs from interval arithmetic, over the box in which the facts confine the symbols.
import { Graph, symbolsIn, type Node } from '../../src/expression/graph.js';
import { ENTIRE, intervalEvaluator, type Interval } from '../../src/expression/interval.js';
import { spend } from '../algebra/budget.js';
import type { Kernel } from '../kernel/kernel.js';
import { abs, type Polynomial } from '../kernel/polynomial.js';
import type { Ratio } from '../kernel/ratio.js';
import type { Inequality } from './contradiction.js';
import { ANY, NEGATIVE, POSITIVE, type Sign } from './sign.js';

const MAX_PARTS = 200;

export class Box {
  private readonly graph = new Graph();
  private readonly bounds = new Map<string, Interval>();

  /** It uses those of `inequalities` that are linear in a symbol, such as r - 2 M > 0 once M is bounded below. */
  constructor(
    private readonly kernel: Kernel,
    inequalities: readonly Inequality[],
  ) {
    for (const { polynomial } of [...inequalities, ...inequalities]) {
      for (const variable of polynomial.variables) {
        const generator = kernel.generators[variable];
        if (generator.kind !== 'symbol' || polynomial.degree(variable) > 1) continue;
        const [rest, slope] = polynomial.split(variable);
        if (!slope.isConstant) continue;
        const edge = this.rangeOf(
          kernel.div(kernel.ofPolynomial(rest), kernel.ofPolynomial(slope.scale(-1n))),
        );
        const [low, high] = this.boundsOf(generator.name);
        this.bounds.set(
          generator.name,
          slope.coefficients[0] > 0n ? [Math.max(low, edge[0]), high] : [low, Math.min(high, edge[1])],
        );
      }
    }
  }

  rangeOf(value: Ratio): Interval {
    return intervalEvaluator((name) => this.boundsOf(name))(this.kernel.toNode(this.graph, value));
  }

  /** Halves the box until each part has the same sign, or gives up. */
  signOf(polynomial: Polynomial): Sign {
    const node = this.kernel.toNode(this.graph, this.kernel.ofPolynomial(polynomial));
    const names = symbolsIn([node]);
    const reach = this.beyondRoots(polynomial);
    const clamp = (x: number): number => Math.max(-reach, Math.min(reach, x));
    const parts = [
      names.map((name): Interval => [clamp(this.boundsOf(name)[0]), clamp(this.boundsOf(name)[1])]),
    ];
    let found = 0;
    for (let count = 0, part; (part = parts.pop()); count++) {
      spend(100 * polynomial.size);
      const sign = signOver(node, names, part);
      const centre = part.map(([low, high]): Interval => [(low + high) / 2, (low + high) / 2]);
      const isBounded = centre.every(([x]) => Number.isFinite(x));
      found |= sign === ANY && isBounded ? signOver(node, names, centre) : sign;
      if ((found !== POSITIVE && found !== NEGATIVE) || count > MAX_PARTS) return ANY;
      if (sign !== ANY) continue;
      const widths = part.map(([low, high]) => high - low);
      const widest = widths.indexOf(Math.max(...widths));
      const [[low, high], [middle]] = [part[widest], centre[widest]];
      parts.push(part.with(widest, [low, middle]), part.with(widest, [middle, high]));
    }
    return found;
  }

  private boundsOf(name: string): Interval {
    return this.bounds.get(name) ?? ENTIRE;
  }

  /** A polynomial in one symbol keeps its sign from here outwards (Cauchy's bound). */
  private beyondRoots({ variables, coefficients }: Polynomial): number {
    if (variables.length > 1 || this.kernel.generators[variables[0]].kind !== 'symbol') return Infinity;
    return 2 * (2 + Math.max(...coefficients.map((each) => Number(abs(each / coefficients[0])))));
  }
}

function signOver(node: Node, names: readonly string[], part: readonly Interval[]): Sign {
  const [low, high] = intervalEvaluator((name) => part[names.indexOf(name)])(node);
  return low > 0 ? POSITIVE : high < 0 ? NEGATIVE : ANY;
}
