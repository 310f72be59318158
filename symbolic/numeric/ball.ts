// Values in decimal.js with a bound on their error, so that "not zero" is certain and "zero" has its digits.
import type { Decimal } from 'decimal.js';
import { applyDecimal, decimals, pi, powerDecimal, type DecimalClass } from '../../src/expression/decimal.js';
import type { ElementaryName } from '../../src/expression/functions.js';
import { fold, reachable, type Node } from '../../src/expression/graph.js';

/** Sizes are kept as base-10 logarithms, which neither overflow nor underflow. */
export interface Ball {
  /** NaN where the formula is not real, or cannot be bounded. */
  readonly value: Decimal;
  readonly logSize: number;
  readonly logError: number;
}

/** The bounds are of first order, so they hold only while errors are this many digits down. */
const MARGIN = 5;

function logSizeOf({ d, e }: Decimal): number {
  const words = d as number[] | null;
  if (!words) return NaN;
  if (words[0] === 0) return -Infinity;
  const lead = Math.log10(words[0] + (words.at(1) ?? 0) / 1e7);
  return e + lead - Math.floor(Math.log10(words[0]));
}

function logSum(a: number, b: number): number {
  if (a === -Infinity || b === -Infinity) return Math.max(a, b);
  return Math.max(a, b) + Math.log10(1 + 10 ** -Math.abs(a - b));
}

export function isClearOfZero({ logSize, logError }: Ball): boolean {
  return logSize > logError + MARGIN;
}

export function isDefined({ value, logError }: Ball): boolean {
  return value.isFinite() && logError < Infinity;
}

function logSlope(name: ElementaryName, x: Ball, logValue: number): number {
  if (name === 'exp' || name === 'cosh') return logValue;
  if (name === 'sinh') return logSum(0, logValue);
  if (name === 'log') return -x.logSize;
  if (name === 'tan') return logSum(0, 2 * logValue);
  if (['asinh', 'acosh', 'atan', 'tanh', 'erf'].includes(name) && x.logSize > 1) return 0.1 - x.logSize;
  if (['asin', 'acos', 'acosh', 'atanh'].includes(name))
    return Math.max(0, -logSizeOf(x.value.times(x.value).minus(1)));
  return Math.log10(2);
}

/** The digits to which a function equals its first term near zero, or its limit far out. */
function depthIn(name: ElementaryName, { logSize }: Ball): number {
  if (logSize < 0) return name === 'log' ? 0 : -logSize;
  if (name === 'erf') return Math.LOG10E * 10 ** (2 * logSize);
  if (['tanh', 'sinh', 'cosh'].includes(name)) return 2 * Math.LOG10E * 10 ** logSize;
  return name.startsWith('a') ? logSize : 0;
}

export class Balls {
  readonly Digits: DecimalClass;
  private readonly known = new Map<Node, Ball>();

  constructor(
    readonly digits: number,
    private readonly symbol: (name: string, balls: Balls) => Ball,
  ) {
    this.Digits = decimals(digits);
  }

  /** A ball for a freshly rounded value, with what it inherits. */
  make(value: Decimal, logInherited = -Infinity): Ball {
    const logSize = logSizeOf(value);
    return { value, logSize, logError: logSum(logInherited, logSize + 1 - this.digits) };
  }

  of(node: Node): Ball {
    return fold(node, this.known, (each, args) => this.combine(each, args));
  }

  /**
   * How many digits down the smallest effect in the formulas lies at this point: a term beside a far larger
   * one, or a function in its tail. A false equation can agree to a small multiple of that many digits.
   */
  depthOf(roots: readonly Node[]): number {
    return reachable(roots).reduce((deepest, node) => {
      const [x, y] = node.args.map((argument) => this.of(argument));
      if (node.op === 'function')
        return isClearOfZero(x) ? Math.max(deepest, depthIn(node.name, x)) : deepest;
      if (node.op === 'pow') return isClearOfZero(y) ? Math.max(deepest, -y.logSize) : deepest;
      const isSum = (node.op === 'add' || node.op === 'sub') && isClearOfZero(x) && isClearOfZero(y);
      return isSum ? Math.max(deepest, Math.abs(x.logSize - y.logSize)) : deepest;
    }, 0);
  }

  private combine(node: Node, [x, y, z]: Ball[]): Ball {
    const { Digits } = this;
    const undefinedBall = (): Ball => this.make(new Digits(NaN));
    switch (node.op) {
      case 'number':
        return this.make(new Digits(String(node.value.s * node.value.n)).div(String(node.value.d)));
      case 'pi':
        return this.make(pi(Digits));
      case 'symbol':
        return this.symbol(node.name, this);
      case 'add':
      case 'sub':
        return this.make(x.value[node.op](y.value), logSum(x.logError, y.logError));
      case 'mul':
        return this.make(
          x.value.times(y.value),
          logSum(logSum(x.logSize, x.logError) + y.logError, y.logSize + x.logError),
        );
      case 'div':
        if (!isClearOfZero(y)) return undefinedBall();
        return this.make(
          x.value.div(y.value),
          logSum(x.logError, x.logSize - y.logSize + y.logError) - y.logSize,
        );
      case 'select':
        if (isClearOfZero(x)) return x.value.isNeg() ? z : y;
        return this.make(
          x.value.isNaN() ? x.value : y.value,
          logSum(logSizeOf(y.value.minus(z.value)), logSum(y.logError, z.logError)),
        );
      case 'pow':
        return (
          this.power(x, y, node.args[1].op === 'number' && node.args[1].value.d === 1n) ?? undefinedBall()
        );
      case 'function': {
        if (
          x.logError > -MARGIN &&
          !(isClearOfZero(x) && ['log', 'atan', 'tanh', 'erf', 'asinh', 'acosh'].includes(node.name))
        )
          return undefinedBall();
        if (node.name === 'log' && !isClearOfZero(x)) return undefinedBall();
        const value = applyDecimal(Digits, node.name, x.value);
        // An underflow to zero would claim to be exact.
        if (node.name === 'exp' && value.isZero()) return undefinedBall();
        return this.make(
          value,
          logSum(logSlope(node.name, x, logSizeOf(value)) + x.logError, logSizeOf(value) + 2 - this.digits),
        );
      }
    }
  }

  private power(base: Ball, exponent: Ball, isWhole: boolean): Ball | undefined {
    if (!isClearOfZero(base)) {
      const power = exponent.value.toNumber();
      return power > 0 && isDefined(base)
        ? this.make(new this.Digits(0), power * logSum(base.logSize, base.logError))
        : undefined;
    }
    const fromExponent = isWhole
      ? -Infinity
      : Math.log10(2.31 * Math.abs(base.logSize) + 1) + exponent.logError;
    const relative = logSum(exponent.logSize + base.logError - base.logSize, fromExponent);
    if (relative > -MARGIN || !(Math.abs(base.logSize) * 10 ** exponent.logSize < 1e15)) return undefined;
    const value = powerDecimal(base.value, exponent.value);
    return this.make(value, logSizeOf(value) + logSum(relative, 2 - this.digits));
  }
}
