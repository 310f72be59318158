// Formulas such as erf(r)/r^3 - ... cancel at the centre, where discs along the real axis cannot bound them. But a
// function with no pole inside a circle is largest on the circle, and there 1/r is harmless.
import { disc, DiscTape } from '../../expression/disc.js';
import { reachable, type Graph, type Node } from '../../expression/graph.js';

/** The core is this share of the circle's radius. A series with 32 terms then converges to rounding, with room to spare. */
const SHARE = 1 / 8;

const isNegative = (node: Node): boolean => node.op === 'number' && node.value.s < 0;
const isWhole = (node: Node): boolean => node.op === 'number' && node.value.d === 1n;

export class Core {
  /** Each formula, and each part of one that must have no pole: what a function is applied to, and what is divided by. */
  readonly regular: readonly Node[];
  private readonly discs: DiscTape;
  private readonly count: number;

  private constructor(
    formulas: readonly Node[],
    parts: readonly Node[],
    onCircle: (node: Node) => Node,
    symbols: readonly Node[],
  ) {
    this.regular = [...formulas, ...parts];
    this.discs = new DiscTape(this.regular.map(onCircle), symbols);
    this.count = formulas.length;
  }

  /** Undefined if the formulas do not divide by a power of r, or have a switch. */
  static of(graph: Graph, formulas: readonly Node[], r: Node): Core | undefined {
    const inverse = graph.symbol('1/r');
    const [rewritten, inverses, varying] = [new Map<Node, Node>(), new Map([[r, inverse]]), new Set([r])];
    const onCircle = (node: Node): Node => rewritten.get(node) ?? node;
    const parts: Node[] = [];
    let divides = false;
    for (const node of reachable(formulas)) {
      if (node.op === 'select' || (node.op === 'symbol' && node !== r)) return undefined;
      if (node.op === 'symbol') continue;
      if (!node.args.some((arg) => varying.has(arg))) {
        inverses.set(node, graph.div(graph.one, node));
        continue;
      }
      varying.add(node);
      const [a, b = a] = node.args;
      const [overA, overB] = [inverses.get(a), inverses.get(b)];
      // Only a product of powers of r has an entry in `inverses`.
      if (overA && overB && (node.op === 'mul' || node.op === 'div' || (node.op === 'pow' && isWhole(b))))
        inverses.set(
          node,
          node.op === 'pow'
            ? isNegative(b)
              ? graph.pow(onCircle(a), graph.sub(graph.zero, b))
              : graph.pow(overA, b)
            : graph.mul(overA, node.op === 'mul' ? overB : onCircle(b)),
        );
      if (node.op === 'div' && overB) {
        rewritten.set(node, graph.mul(onCircle(a), overB));
        divides ||= varying.has(b);
      } else if (node.op === 'pow' && overA && isWhole(b) && isNegative(b)) {
        rewritten.set(node, graph.pow(overA, graph.sub(graph.zero, b)));
        divides = true;
      } else {
        rewritten.set(node, graph.withArguments(node, node.args.map(onCircle)));
        if (node.op === 'div' || node.op === 'function') parts.push(b);
        if (node.op === 'pow' && !(isWhole(b) && !isNegative(b))) parts.push(a, b);
      }
    }
    return divides ? new Core(formulas, parts, onCircle, [r, inverse]) : undefined;
  }

  /**
   * Whether the formulas are analytic well beyond r = `to`, and no larger there than `limits`.
   * `central` has the values of `regular` at a tiny r. A pole would put one beyond its bound on the circle.
   */
  covers(to: number, limits: readonly number[], central: readonly number[]): boolean {
    const radius = to / SHARE;
    this.discs.run([disc(0, radius), disc(0, 1 / radius)]);
    return central.every((value, k) => {
      const most = this.discs.output(k)?.most ?? Infinity;
      return (
        most < Infinity && Math.abs(value) <= most * (1 + 1e-9) && (k >= this.count || most <= limits[k])
      );
    });
  }
}
