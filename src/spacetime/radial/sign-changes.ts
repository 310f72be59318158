// Finds where a formula changes sign, however narrow the window. The range is cut into cells on each
// of which the formula is shown to keep its sign or to be monotonic, so their ends tell everything.
import { ObstacleError } from '../../errors.js';
import { DiscTape } from '../../expression/disc.js';
import type { Node } from '../../expression/graph.js';
import { Tape } from '../../expression/tape.js';
import { NODES, POINTS } from '../../numerics/chebyshev.js';
import { findRoot } from '../../numerics/roots.js';
import { SAME_PLACE } from '../profiles/profile.js';
import type { Inputs } from './inputs.js';

const MAX_CELLS = 20_000;
/** The Lebesgue constant of the Chebyshev nodes: a polynomial swings at most so many times more than its values at them. */
const LEBESGUE = 3.3;
/** A disc of so many half widths holds Bernstein's ellipse of 7.8, so interpolation misses only this share of a bound on it. */
const [REACH, UNSEEN] = [4, 7.8 ** (1 - POINTS)];

/** The first r between two at which something changes sign; `to` if there is none. */
export type SignChangeFinder = (from: number, to: number) => number;

/** `rate` is the derivative of `node`, which must be smooth over the range. */
function finderOf(node: Node, rate: Node, inputs: Inputs): SignChangeFinder {
  const tape = new Tape([node], inputs.symbols);
  const discs = new DiscTape([node, rate], inputs.symbols);
  const valueAt = (r: number): number => inputs.run(tape, r).value(0);
  // A value within its rounding error has no sign to speak of.
  const signAt = (r: number): number =>
    Math.abs(valueAt(r)) > 2 * tape.error(0) ? Math.sign(tape.value(0)) : 0;
  // Where terms cancel, as in r^2 - r^2 exp(-r^2), a bound on the formula is far wider than its values.
  const interpolantIsPlain = (middle: number, half: number): boolean => {
    discs.run(inputs.discs(middle, REACH * half));
    const unseen = UNSEEN * (discs.output(0)?.most ?? Infinity);
    const value = valueAt(middle);
    const [margin, rounding] = [Math.abs(value) / 2, tape.error(0)];
    return NODES.every((node) => {
      const change = Math.abs(valueAt(middle + (2 * node - 1) * half) - value);
      return LEBESGUE * change + unseen <= margin || change + unseen <= rounding + tape.error(0);
    });
  };
  const isPlain = (middle: number, half: number): boolean => {
    discs.run(inputs.discs(middle, half));
    const [bound, slope] = [discs.output(0), discs.output(1)];
    if ((bound && bound.least > 0) || (slope && slope.least > 0)) return true;
    const value = valueAt(middle);
    // Where it is not real, it is on a branch that is not taken, or the model is refused anyway.
    if (Number.isNaN(value))
      return Number.isNaN(valueAt(middle - half)) && Number.isNaN(valueAt(middle + half));
    const swing = Math.min(bound?.radius ?? Infinity, half * (slope?.most ?? Infinity));
    return swing <= Math.max(Math.abs(value) / 2, 2 * tape.error(0)) || interpolantIsPlain(middle, half);
  };
  return (from, to) => {
    const last = to * (1 - SAME_PLACE);
    let r = from === 0 ? SAME_PLACE * to : from * (1 + SAME_PLACE);
    let [sign, seenAt] = [signAt(r), r];
    for (let width = last - r, cells = 0; r < last; cells++) {
      if (cells > MAX_CELLS)
        throw new ObstacleError(
          'undefined-model',
          { r },
          'it cannot be told which side of a min, max or abs holds',
        );
      const end = Math.min(last, r + width);
      if (width > SAME_PLACE * r && !isPlain((r + end) / 2, (end - r) / 2)) {
        width = (end - r) / 2;
        continue;
      }
      const now = signAt(end);
      if (now * sign < 0) return findRoot(valueAt, seenAt, end);
      if (now !== 0) [sign, seenAt] = [now, end];
      [r, width] = [end, 2 * width];
    }
    return to;
  };
}

/** A node must come after the conditions within it, so that their kinks have already ended the range. */
export function signChangeFinder(
  nodes: readonly Node[],
  rateOf: (node: Node) => Node,
  inputs: Inputs,
): SignChangeFinder {
  const finders = nodes.map((node) => finderOf(node, rateOf(node), inputs));
  return (from, to) => finders.reduce((end, find) => find(from, end), to);
}
