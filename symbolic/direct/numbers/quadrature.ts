// Double-exponential quadrature (Takahasi and Mori 1974), which copes with singular ends and infinite ranges.
import {
  boundOf,
  isDefined,
  logSum,
  ONE,
  signOf,
  timesPowerOfTwo,
  withError,
  ZERO,
  type Arithmetic,
  type Num,
} from './arithmetic.js';
import { FUNCTIONS, piIn } from './elementary.js';

/** Past this, a node is within 2^-18000 of its end. */
const REACH = 9;
/** The nodes are not symmetric, so the two sides of a pole never cancel. */
const OFFSET = 1863 / 16384;

export type Quadrature = Num | 'diverges' | 'no convergence';

const stretches = new Map<string, readonly [growth: Num, rate: Num]>();

/** exp(pi/2 sinh t), and its logarithmic derivative. */
function stretch(math: Arithmetic, t: number): readonly [Num, Num] {
  const key = `${math.bits} ${t}`;
  let known = stretches.get(key);
  if (!known) {
    const [rising, quarter] = [FUNCTIONS.exp(math, math.of(t)), timesPowerOfTwo(piIn(math), -2)];
    const falling = math.div(ONE, rising);
    if (stretches.size > 1e5) stretches.clear();
    stretches.set(
      key,
      (known = [
        FUNCTIONS.exp(math, math.mul(quarter, math.sub(rising, falling))),
        math.mul(quarter, math.add(rising, falling)),
      ]),
    );
  }
  return known;
}

/** The trapezoidal sum of `term` over all t, with the step halved until `goal` bits stand still. */
function trapezoids(math: Arithmetic, goal: number, term: (t: number) => Num): Quadrature {
  let [total, bulk, tail] = [ZERO, -Infinity, -Infinity];
  let previous: Num | undefined;
  let wasClose = false;
  const reached = [0, 0];
  for (let level = 1; level <= Math.log2(goal) + 3; level++) {
    const step = 2 ** -level;
    for (const [side, sign] of [1, -1].entries()) {
      let [quiet, last] = [0, [Infinity, Infinity]];
      const signs = new Set<number>();
      for (let t = level === 1 && sign > 0 ? 0 : step; quiet < 2; t += level === 1 ? step : 2 * step) {
        const value = t > REACH ? undefined : term(OFFSET + sign * t);
        if (!value || !isDefined(value)) {
          if (t < 2) return value ?? 'no convergence';
          // Rounding has reached the end. What lies beyond is no more than the last term, if the terms fall.
          if (last[1] > bulk - goal / 2 && t > reached[side])
            return last[1] > last[0] - 0.01 && signs.size === 1 ? 'diverges' : 'no convergence';
          if (t > reached[side]) tail = logSum(tail, last[1]);
          else if (t < reached[side] - 0.5) return 'no convergence';
          break;
        }
        [total, bulk, last] = [math.add(total, value), logSum(bulk, value.size), [last[1], value.size]];
        if (t >= 1.5) signs.add(signOf(value));
        const isNegligible = !(value.size > Math.max(bulk - level - goal - 10, value.error));
        quiet = isNegligible && t > Math.max(2, reached[side]) ? quiet + 1 : 0;
        if (!isNegligible) reached[side] = Math.max(reached[side], t);
      }
    }
    const sum = timesPowerOfTwo(total, -level);
    const change = previous && math.sub(sum, previous);
    // Two sums can agree by chance, so the one before must have been on its way.
    if (change && wasClose && !(change.size > Math.max(bulk - level - goal, change.error)))
      return withError(sum, logSum(logSum(boundOf(change), tail), bulk - level - goal));
    wasClose = change !== undefined && !(change.size > Math.max(bulk - level - goal / 4, change.error));
    previous = sum;
  }
  return 'no convergence';
}

export function between(math: Arithmetic, goal: number, f: (x: Num) => Num, from: Num, to: Num): Quadrature {
  const width = math.sub(to, from);
  return trapezoids(math, goal, (t) => {
    const [growth, rate] = stretch(math, -Math.abs(t));
    const square = math.mul(growth, growth);
    const spread = math.add(ONE, square);
    const offset = math.div(math.mul(width, square), spread);
    const weight = math.div(math.mul(offset, timesPowerOfTwo(rate, 1)), spread);
    return math.mul(weight, f(t < 0 ? math.add(from, offset) : math.sub(to, offset)));
  });
}

/** From a point to infinity, in the direction of `unit`. */
export function beyond(math: Arithmetic, goal: number, f: (x: Num) => Num, from: Num, unit: Num): Quadrature {
  return trapezoids(math, goal, (t) => {
    const [growth, rate] = stretch(math, t);
    const offset = math.mul(unit, growth);
    return math.mul(math.mul(offset, rate), f(math.add(from, offset)));
  });
}
