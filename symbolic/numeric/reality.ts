// Where formulas are real, and where they may change from one analytic function to another.
import { reachable, type Graph, type Node } from '../../src/expression/graph.js';
import type { Constraint } from './region.js';

export interface RealityCondition extends Constraint {
  /** It is for the base of a power whose exponent is not a number, and so does not apply if that exponent is whole. */
  readonly isUsual?: boolean;
}

export function realityConditions(graph: Graph, roots: readonly Node[]): RealityCondition[] {
  return reachable(roots).flatMap((node): RealityCondition[] => {
    const [x, exponent] = node.args;
    if (node.op === 'pow') {
      if (exponent.op !== 'number') return [{ node: x, is: '>=', isUsual: true }];
      return exponent.value.d === 1n ? [] : [{ node: x, is: '>=' }];
    }
    if (node.op !== 'function') return [];
    if (node.name === 'log') return [{ node: x, is: '>' }];
    if (node.name === 'acosh') return [{ node: graph.sub(x, graph.one), is: '>=' }];
    return ['asin', 'acos', 'atanh'].includes(node.name)
      ? [{ node: graph.sub(graph.one, graph.mul(x, x)), is: node.name === 'atanh' ? '>' : '>=' }]
      : [];
  });
}

/** Nodes at whose zeros or poles that can happen. */
export function switchesOf(graph: Graph, roots: readonly Node[]): Node[] {
  const jumps = reachable(roots).flatMap((node) =>
    node.op === 'select' || (node.op === 'function' && node.name === 'atan') ? [node.args[0]] : [],
  );
  return [...new Set([...jumps, ...realityConditions(graph, roots).map(({ node }) => node)])].filter(
    ({ op }) => op !== 'number',
  );
}
