import { substituteInto } from './build.js';
import { ELEMENTARY } from './functions.js';
import { fold, type Graph, type Node } from './graph.js';

/**
 * Exact differentiation along one variable. `ofSymbol` gives the derivative of each symbol. `amend`
 * sees each part with its derivative and that of its first argument, and returns the derivative to use.
 */
export function differentiator(
  graph: Graph,
  ofSymbol: (name: string) => Node,
  amend?: (node: Node, rate: Node, innerRate: Node | undefined) => Node,
): (node: Node) => Node {
  const known = new Map<Node, Node>();
  const rule = (node: Node, rates: Node[]): Node => {
    if (node.op === 'symbol') return ofSymbol(node.name);
    if (rates.every((rate) => rate === graph.zero)) return graph.zero;
    const [a, b] = node.args;
    const [da, db, dc] = rates;
    switch (node.op) {
      case 'mul':
        return graph.add(graph.mul(da, b), graph.mul(a, db));
      case 'div':
        return graph.div(graph.sub(da, graph.mul(node, db)), b);
      case 'pow': {
        const alongBase = graph.mul(graph.mul(b, graph.pow(a, graph.sub(b, graph.one))), da);
        return graph.add(alongBase, graph.mul(graph.mul(node, graph.apply('log', a)), db));
      }
      case 'select':
        return graph.select(a, db, dc);
      case 'function':
        return graph.mul(substituteInto(graph, ELEMENTARY[node.name].derivative, a), da);
      default:
        return node.op === 'add' ? graph.add(da, db) : graph.sub(da, db);
    }
  };
  const amended = (node: Node, rates: Node[]): Node =>
    amend?.(node, rule(node, rates), rates.at(0)) ?? rule(node, rates);
  return (node) => fold(node, known, amended);
}
