// Interval arithmetic in doubles, rounded outwards: a formula's value lies in its interval wherever it is real.
import { ELEMENTARY, type ElementaryName } from './functions.js';
import { fold, type Node } from './graph.js';
import { toDouble } from './tape.js';

export type Interval = readonly [low: number, high: number];

export const ENTIRE: Interval = [-Infinity, Infinity];

/** Well above the rounding of one operation, and of any elementary function. */
const SLACK = 1e-14;

/** The hull of some computed values. */
function around(...values: number[]): Interval {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (Number.isNaN(low)) return ENTIRE;
  const lower = (x: number): number =>
    x === Infinity ? Number.MAX_VALUE / 2 : x - SLACK * Math.abs(x) - 1e-300;
  return [lower(low), -lower(-high)];
}

function multiply(a: Interval, b: Interval): Interval {
  return around(...a.flatMap((x) => b.map((y) => (x === 0 || y === 0 ? 0 : x * y))));
}

function reciprocal([low, high]: Interval): Interval {
  return low > 0 || high < 0 ? around(1 / low, 1 / high) : ENTIRE;
}

/** For a function that is monotonic from `from` to `to`, and not real elsewhere. */
function monotonic(fn: (x: number) => number, [low, high]: Interval, [from, to] = ENTIRE): Interval {
  return high < from || low > to ? ENTIRE : around(fn(Math.max(low, from)), fn(Math.min(high, to)));
}

function size([low, high]: Interval): Interval {
  return [Math.max(0, low, -high), Math.max(-low, high)];
}

/** `peak` is a place where the function is 1. */
function wave(fn: (x: number) => number, [low, high]: Interval, peak: number): Interval {
  if (!(Math.max(-low, high) < 1e6)) return [-1, 1];
  const passes = (at: number): boolean =>
    Math.floor((high - at) / (2 * Math.PI) + 1e-9) >= (low - at) / (2 * Math.PI) - 1e-9;
  const [least, most] = around(fn(low), fn(high));
  return [passes(peak + Math.PI) ? -1 : least, passes(peak) ? 1 : most];
}

function apply(name: ElementaryName, x: Interval): Interval {
  const { value } = ELEMENTARY[name];
  switch (name) {
    case 'sin':
    case 'cos':
      return wave(value, x, name === 'sin' ? Math.PI / 2 : 0);
    case 'tan':
      return multiply(apply('sin', x), reciprocal(apply('cos', x)));
    case 'cosh':
      return monotonic(value, size(x));
    case 'log':
      return monotonic(value, x, [0, Infinity]);
    case 'acosh':
      return monotonic(value, x, [1, Infinity]);
    case 'asin':
    case 'acos':
    case 'atanh':
      return monotonic(value, x, [-1, 1]);
    default:
      return monotonic(value, x);
  }
}

function power(base: Interval, exponent: Interval, node: Node): Interval {
  if (node.op === 'number' && node.value.d === 1n) {
    const whole = toDouble(node.value);
    const raised = monotonic((x) => x ** Math.abs(whole), whole % 2 === 0 ? size(base) : base);
    if (Math.abs(whole) < 2 ** 53) return whole < 0 ? reciprocal(raised) : raised;
  }
  // A negative base is real under a whole exponent only, and this one may be whole.
  if (base[0] < 0 && Math.floor(exponent[1]) >= exponent[0]) return ENTIRE;
  return apply('exp', multiply(exponent, apply('log', base)));
}

/** Bounds on nodes, given bounds on their symbols. */
export function intervalEvaluator(boundsOf: (symbol: string) => Interval): (node: Node) => Interval {
  const known = new Map<Node, Interval>();
  const combine = (node: Node, [x, y, z]: Interval[]): Interval => {
    switch (node.op) {
      case 'number':
        return around(toDouble(node.value));
      case 'pi':
        return around(Math.PI);
      case 'symbol':
        return boundsOf(node.name);
      case 'add':
        return around(x[0] + y[0], x[1] + y[1]);
      case 'sub':
        return around(x[0] - y[1], x[1] - y[0]);
      case 'mul':
        return multiply(x, y);
      case 'div':
        return multiply(x, reciprocal(y));
      case 'pow':
        return power(x, y, node.args[1]);
      case 'function':
        return apply(node.name, x);
      case 'select':
        return x[0] >= 0 ? y : x[1] < 0 ? z : [Math.min(y[0], z[0]), Math.max(y[1], z[1])];
    }
  };
  return (node) => fold(node, known, combine);
}
