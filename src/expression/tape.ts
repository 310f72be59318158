import type Fraction from 'fraction.js';
import { ELEMENTARY, type Elementary } from './functions.js';
import { reachable, type Node } from './graph.js';

const ADD = 0;
const SUB = 1;
const MUL = 2;
const DIV = 3;
const POW = 4;
const SELECT = 5;
const FUNCTION = 6;
const CODES = { add: ADD, sub: SUB, mul: MUL, div: DIV, pow: POW, select: SELECT, function: FUNCTION };

interface Step {
  readonly code: number;
  readonly target: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly elementary: Elementary;
}

/** The nearest double, also where numerator and denominator are not doubles themselves. */
export function toDouble({ s, n, d }: Fraction): number {
  if (n < 2n ** 53n && d < 2n ** 53n) return Number(s * n) / Number(d);
  const shift = Math.max(0, 40 + d.toString().length - n.toString().length);
  return Number(`${(s * n * 10n ** BigInt(shift)) / d}e-${shift}`);
}

function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (exponent === 3) return base * base * base;
  return exponent === 0.5 ? Math.sqrt(base) : base ** exponent;
}

/**
 * Evaluates nodes in double precision by interpreting a flat list of steps, with a running bound on
 * the rounding error, so that a caller can tell when a formula has cancelled.
 */
export class Tape {
  private readonly steps: Step[] = [];
  private readonly values: Float64Array;
  private readonly bounds: Float64Array;
  private readonly outputSlots: number[];
  private readonly inputSlots: number[];

  constructor(outputs: readonly Node[], inputs: readonly Node[]) {
    const nodes = reachable([...inputs, ...outputs]);
    const slots = new Map(nodes.map((node, slot) => [node, slot]));
    const slotOf = (node: Node | undefined): number => (node ? (slots.get(node) as number) : 0);
    this.values = new Float64Array(nodes.length);
    this.bounds = new Float64Array(nodes.length);
    this.outputSlots = outputs.map(slotOf);
    this.inputSlots = inputs.map(slotOf);
    nodes.forEach((node, target) => {
      if (node.op === 'symbol') return;
      if (node.op === 'number' || node.op === 'pi') {
        const value = node.op === 'number' ? toDouble(node.value) : Math.PI;
        this.values[target] = value;
        this.bounds[target] = Number.isInteger(2 * value) ? 0 : Math.abs(value);
        return;
      }
      const [a, b, c] = [0, 1, 2].map((position) => slotOf(node.args.at(position)));
      const elementary = ELEMENTARY[node.op === 'function' ? node.name : 'exp'];
      this.steps.push({ code: CODES[node.op], target, a, b, c, elementary });
    });
  }

  /** The number of operations in a run. */
  get length(): number {
    return this.steps.length;
  }

  set(input: number, value: number): void {
    this.values[this.inputSlots[input]] = value;
  }

  value(output: number): number {
    return this.values[this.outputSlots[output]];
  }

  /** A first-order bound on the absolute rounding error of an output. */
  error(output: number): number {
    return this.bounds[this.outputSlots[output]] * 2 ** -53;
  }

  run(): void {
    const { steps, values, bounds } = this;
    for (let i = 0; i < steps.length; i++) {
      const { code, target, a, b, c, elementary } = steps[i];
      const x = values[a];
      const y = values[b];
      let value: number;
      let bound: number;
      if (code === MUL) {
        value = x * y;
        bound = Math.abs(x) * bounds[b] + Math.abs(y) * bounds[a];
        // The flat side of min or max, or an underflow, must silence an infinite slope in the chain rule.
        if (value !== value && (x === 0 || y === 0)) value = bound = 0;
      } else if (code <= SUB) {
        value = code === ADD ? x + y : x - y;
        bound = bounds[a] + bounds[b];
      } else if (code === DIV) {
        value = x / y;
        // Over a divisor that has overflowed, 0 is right to the last bit.
        bound =
          value === 0 && Math.abs(y) === Infinity
            ? 0
            : (bounds[a] + Math.abs(value) * bounds[b]) / Math.abs(y);
      } else if (code === POW) {
        value = power(x, y);
        bound = x === 0 ? bounds[a] : Math.abs((value * y) / x) * bounds[a];
      } else if (code === SELECT) {
        value = x >= 0 ? y : x < 0 ? values[c] : NaN;
        bound = bounds[x >= 0 ? b : c];
      } else {
        value = elementary.value(x);
        bound = elementary.slope(x, value) * bounds[a];
      }
      values[target] = value;
      bounds[target] = bound + Math.abs(value);
    }
  }
}
