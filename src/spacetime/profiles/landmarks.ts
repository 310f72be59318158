import { reachable, type Node } from '../../expression/graph.js';
import { Tape } from '../../expression/tape.js';
import { findRoot } from '../../numerics/roots.js';

const SAMPLES = 16;
/** Landmarks closer together than this, relative to r, are one. */
export const SAME_PLACE = 1e-12;
const STEP_LIKE = ['tanh', 'erf', 'atan', 'cosh'];

/**
 * Nodes that change sign at the kinks of formulas, and at the middle of their steps and bumps.
 * Series end there, so they converge across kinks, and their crowded end points meet narrow features.
 */
export function landmarksOf(formulas: readonly Node[], rate: (node: Node) => Node): Node[] {
  const found = reachable(formulas).flatMap((node): Node[] => {
    const [argument] = node.args;
    if (node.op === 'select') return [argument, rate(argument)];
    if (node.op !== 'function') return [];
    if (node.name === 'exp') return [argument, rate(argument)];
    return STEP_LIKE.includes(node.name) ? [argument] : [];
  });
  return [...new Set(found)].filter((node) => node.op !== 'number');
}

/** Returns a search for the first r between two at which one of `nodes` changes sign. */
export function signChangeFinder(nodes: readonly Node[], r: Node): (from: number, to: number) => number {
  if (nodes.length === 0) return (_, to) => to;
  const tape = new Tape(nodes, [r]);
  const run = (radius: number): Tape => {
    tape.set(0, radius);
    tape.run();
    return tape;
  };
  const scan = (from: number, to: number): number => {
    const first = from === 0 ? 1e-6 * to : from * (1 + SAME_PLACE);
    const last = to * (1 - SAME_PLACE);
    const signs = nodes.map(() => 0);
    const seenAt = nodes.map(() => 0);
    for (let sample = 0; sample <= SAMPLES && first < last; sample++) {
      const radius = first + ((last - first) * sample) / SAMPLES;
      const changed: number[] = [];
      run(radius);
      for (let i = 0; i < nodes.length; i++) {
        // A value within its rounding error has no sign to speak of.
        if (!(Math.abs(tape.value(i)) > 2 * tape.error(i))) continue;
        const sign = Math.sign(tape.value(i));
        if (sign === -signs[i]) changed.push(i);
        else [signs[i], seenAt[i]] = [sign, radius];
      }
      if (changed.length > 0) {
        return Math.min(...changed.map((i) => findRoot((x) => run(x).value(i), seenAt[i], radius)));
      }
    }
    return to;
  };
  // The peak of a narrow compact bump is found first; its near edge shows on looking again.
  return (from, to) => {
    for (let nearer; (nearer = scan(from, to)) < to;) to = nearer;
    return to;
  };
}
