// A formula such as (sin(r) - r cos(r))/r^3 cancels at the centre, where discs along the real axis cannot bound it.
// But if it vanishes there as r^k, and is at most m on a circle of radius c, then within that it is at most
// m (r/c)^k (Schwarz's lemma). On the circle, 1/r is harmless.
import { disc, DiscTape } from '../../expression/disc.js';
import { reachable, type Graph, type Node } from '../../expression/graph.js';

const RADII = Array.from({ length: 81 }, (_, k) => 2 ** (k - 40));
/** A bound is used out to this share of its circle. */
const SHARE = 1 / 2;

/** For each node, the power of r with which it goes at the centre. */
export type CentralPowers = (nodes: readonly Node[]) => number[];

/** A bound on a node's modulus wherever |r| is at most `reach`. It is Infinity if there is none. */
export type CoreBound = (node: Node, reach: number) => number;

const wholeNumber = (node: Node): number =>
  node.op === 'number' && node.value.d === 1n ? node.value.valueOf() : NaN;

/** The nodes that depend on r alone and have no switch, with every division by a power of r written as a product with `inverse`. */
function onCircle(
  graph: Graph,
  formulas: readonly Node[],
  r: Node,
  inverse: Node,
): { rewritten: Map<Node, Node>; dividing: Set<Node> } {
  const [rewritten, varying, dividing] = [new Map([[r, r]]), new Set([r]), new Set<Node>()];
  /** Of the products of constants and whole powers of r. */
  const inverses = new Map([[r, inverse]]);
  for (const node of reachable(formulas)) {
    if (node.op === 'symbol' || node.op === 'select' || !node.args.every((arg) => rewritten.has(arg)))
      continue;
    if (!node.args.some((arg) => varying.has(arg))) {
      rewritten.set(node, node);
      inverses.set(node, graph.div(graph.one, node));
      continue;
    }
    varying.add(node);
    const [a, b = a] = node.args;
    const args = node.args.map((arg) => rewritten.get(arg) as Node);
    const [overA, overB, power] = [
      inverses.get(a),
      inverses.get(b),
      node.op === 'pow' ? wholeNumber(b) : NaN,
    ];
    const product =
      node.op === 'div' && overB
        ? graph.mul(args[0], overB)
        : overA && power < 0
          ? graph.pow(overA, graph.number(-power))
          : undefined;
    rewritten.set(node, product ?? graph.withArguments(node, args));
    if ((product && (power < 0 || varying.has(b))) || node.args.some((arg) => dividing.has(arg)))
      dividing.add(node);
    if (overA && overB && (node.op === 'mul' || node.op === 'div'))
      inverses.set(node, graph.mul(overA, node.op === 'mul' ? overB : args[1]));
    if (overA && !Number.isNaN(power))
      inverses.set(node, graph.pow(power > 0 ? overA : args[0], graph.number(Math.abs(power))));
  }
  return { rewritten, dividing };
}

/** Undefined if no part of the formulas divides by a power of r. */
export function coreBounds(
  graph: Graph,
  formulas: readonly Node[],
  r: Node,
  powersOf: CentralPowers,
): CoreBound | undefined {
  const inverse = graph.symbol('1/r');
  const { rewritten, dividing } = onCircle(graph, formulas, r, inverse);
  if (dividing.size === 0) return undefined;
  const nodes = [...dividing];
  const powers = new Map(powersOf(nodes).map((power, k) => [nodes[k], Math.floor(power + 1e-6)]));
  // A pole stays a pole in a sum or a product. In a function or a divisor it could hide anything.
  const unsafe = new Set<Node>();
  for (const node of nodes) {
    const isPolynomial =
      ['add', 'sub', 'mul'].includes(node.op) || (node.op === 'pow' && wholeNumber(node.args[1]) > 0);
    const exposed = isPolynomial ? [] : node.args.slice(Number(node.op === 'div'));
    if (node.args.some((arg) => unsafe.has(arg)) || exposed.some((arg) => !((powers.get(arg) ?? 0) >= 0)))
      unsafe.add(node);
  }
  const regular = nodes.filter((node) => !unsafe.has(node) && (powers.get(node) as number) >= 0);
  const discs = new DiscTape(
    regular.map((node) => rewritten.get(node) as Node),
    [r, inverse],
  );
  const largest = new Map(regular.map((node) => [node, [] as number[]]));
  for (const radius of RADII) {
    discs.run([disc(0, radius), disc(0, 1 / radius)]);
    regular.forEach((node, k) => largest.get(node)?.push(discs.output(k)?.most ?? Infinity));
  }
  return (node, reach) =>
    (largest.get(node) ?? []).reduce((least, most, k) => {
      const bound =
        reach <= SHARE * RADII[k] ? most * (reach / RADII[k]) ** (powers.get(node) as number) : Infinity;
      return bound < least ? bound : least;
    }, Infinity);
}
