// Real and complex numbers of any precision, each with a bound on its error. Quadrature to 60 digits takes thousands
// of evaluations, for which decimal.js is ten to fifty times too slow. The tests compare the two.
import { decimals } from '../../../src/expression/decimal.js';
import { integerRoot, log2, shifted, toDouble } from './fixed-point.js';

/** (re + i im) 2^exponent. Sizes and errors are kept as base-2 logarithms, which neither overflow nor underflow. */
export interface Num {
  readonly re: bigint;
  readonly im: bigint;
  readonly exponent: number;
  /** NaN if there is no value. */
  readonly size: number;
  readonly error: number;
}

/** The error bounds are of first order, so a value counts as known only if it is this many bits above its error. */
export const MARGIN = 12;

export const ZERO: Num = { re: 0n, im: 0n, exponent: 0, size: -Infinity, error: -Infinity };
export const ONE: Num = { ...ZERO, re: 1n, size: 0 };
export const IMAGINARY_UNIT: Num = { ...ONE, re: 0n, im: 1n };
export const UNDEFINED: Num = { ...ZERO, size: NaN, error: NaN };

export const isDefined = ({ size, error }: Num): boolean => size < Infinity && error < Infinity;
export const isClear = ({ size, error }: Num): boolean => size > error + MARGIN;
/** Of the real part; 0 if it may be zero. */
export const signOf = (x: Num): number => (isClear(realPart(x)) ? (x.re > 0n ? 1 : -1) : 0);
/** The largest that its modulus may be. */
export const boundOf = ({ size, error }: Num): number => logSum(size, error);
/** The power of two that is nearest to its size; 0 if it may be zero. */
export const unitOf = (x: Num): number => (isClear(x) ? Math.round(x.size) : 0);
export const toNumber = (x: Num): number => (isDefined(x) ? toDouble(x.re, -x.exponent) : NaN);

// These name every field, since spreading an object took a tenth of all the time.
export const negated = ({ re, im, exponent, size, error }: Num): Num => ({
  re: -re,
  im: -im,
  exponent,
  size,
  error,
});
export const timesPowerOfTwo = ({ re, im, exponent, size, error }: Num, by: number): Num => ({
  re,
  im,
  exponent: exponent + by,
  size: size + by,
  error: error + by,
});
export const powerOfTwo = (exponent: number): Num => timesPowerOfTwo(ONE, exponent);
const erring = ({ re, im, exponent, size }: Num, error: number): Num => ({ re, im, exponent, size, error });
export const withError = (x: Num, error: number): Num => erring(x, logSum(x.error, error));
/** The same digits, taken as exact. */
export const centreOf = (x: Num): Num => (isDefined(x) ? erring(x, -Infinity) : x);
export const realPart = (x: Num): Num => (x.im === 0n ? x : { ...x, im: 0n, size: log2(x.re) + x.exponent });
export const imaginaryPart = (x: Num): Num =>
  isDefined(x) ? { ...x, re: x.im, im: 0n, size: log2(x.im) + x.exponent } : x;

/** log2(2^a + 2^b), or a little more. */
export function logSum(a: number, b: number): number {
  const gap = Math.abs(a - b);
  return Math.max(a, b) + (gap < 30 ? Math.log2(1 + 2 ** -gap) : 0);
}

export class Arithmetic {
  /** With `isComplex`, roots and logarithms of negative numbers take their principal values. Otherwise they have none. */
  constructor(
    readonly bits: number,
    readonly isComplex = false,
  ) {}

  /** Rounds to the working precision. `error` is what the value inherits. */
  make(re: bigint, im: bigint, exponent: number, error: number): Num {
    const length = im === 0n ? log2(re) : logSum(2 * log2(re), 2 * log2(im)) / 2;
    const [excess, size] = [Math.ceil(length) - this.bits, length + exponent];
    if (!(error < Infinity)) return UNDEFINED;
    if (!(excess > 0)) return { re, im, exponent: size === -Infinity ? 0 : exponent, size, error };
    const shift = BigInt(excess);
    return {
      re: re >> shift,
      im: im === 0n ? im : im >> shift,
      exponent: exponent + excess,
      size,
      error: logSum(error, exponent + excess + 1),
    };
  }

  ratio(above: bigint, below: bigint): Num {
    const top = this.make(above, 0n, 0, -Infinity);
    return below === 1n ? top : this.div(top, this.make(below, 0n, 0, -Infinity));
  }

  /** A double is taken as the shortest decimal that stands for it. */
  of(x: number): Num {
    if (Number.isSafeInteger(x)) return this.ratio(BigInt(x), 1n);
    if (!Number.isFinite(x)) return UNDEFINED;
    const [mantissa, power] = x.toExponential().split('e');
    const [whole, decimals = ''] = mantissa.split('.');
    const [digits, shift] = [BigInt(whole + decimals), Number(power) - decimals.length];
    return shift < 0
      ? this.ratio(digits, 10n ** BigInt(-shift))
      : this.ratio(digits * 10n ** BigInt(shift), 1n);
  }

  add(a: Num, b: Num): Num {
    const error = logSum(a.error, b.error);
    if (!(error < Infinity)) return UNDEFINED;
    const [large, small] = a.size >= b.size ? [a, b] : [b, a];
    if (!(small.size > large.size - this.bits - 2)) return erring(large, logSum(error, small.size));
    const [high, low] = a.exponent >= b.exponent ? [a, b] : [b, a];
    const shift = BigInt(high.exponent - low.exponent);
    return this.make(
      (high.re << shift) + low.re,
      high.im === 0n ? low.im : (high.im << shift) + low.im,
      low.exponent,
      error,
    );
  }

  sub(a: Num, b: Num): Num {
    return this.add(a, negated(b));
  }

  mul(a: Num, b: Num): Num {
    const [exponent, error] = [a.exponent + b.exponent, logSum(boundOf(a) + b.error, b.size + a.error)];
    if (a.im === 0n && b.im === 0n) return this.make(a.re * b.re, 0n, exponent, error);
    return this.make(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, exponent, error);
  }

  div(a: Num, b: Num): Num {
    if (!isClear(b) || !isDefined(a)) return UNDEFINED;
    if (b.im !== 0n) {
      const conjugate = { ...b, im: -b.im };
      return this.div(this.mul(a, conjugate), this.mul(b, conjugate));
    }
    const inherited = logSum(a.error, a.size - b.size + b.error) - b.size + 0.01;
    if (a.size === -Infinity) return { ...ZERO, error: inherited };
    const extra = Math.max(0, this.bits - 1 - Math.ceil(a.size - a.exponent - (b.size - b.exponent)));
    const [top, exponent] = [a.re << BigInt(extra), a.exponent - b.exponent - extra];
    // Halves stay exact, so that an exponent such as 3/2 is known for what it is.
    const isExact = inherited === -Infinity && a.im === 0n && top % b.re === 0n;
    return this.make(
      top / b.re,
      a.im === 0n ? 0n : (a.im << BigInt(extra)) / b.re,
      exponent,
      isExact ? inherited : logSum(inherited, exponent + 1),
    );
  }

  /** The root of a real number that is not negative, or that may be zero. */
  root(x: Num): Num {
    if (!isClear(x)) return isDefined(x) ? { ...ZERO, error: boundOf(x) / 2 } : x;
    if (x.re < 0n) return UNDEFINED;
    const wanted = 2 * this.bits - Math.ceil(x.size - x.exponent);
    const extra = wanted + Math.abs((wanted + x.exponent) % 2);
    const exponent = (x.exponent - extra) / 2;
    return this.make(integerRoot(shifted(x.re, extra)), 0n, exponent, logSum(x.error - x.size / 2, exponent));
  }

  wholePower(base: Num, exponent: number): Num {
    if (exponent < 0) return this.div(ONE, this.wholePower(base, -exponent));
    if (exponent < 2) return exponent === 1 || !isDefined(base) ? base : ONE;
    const half = this.wholePower(base, Math.floor(exponent / 2));
    const square = this.mul(half, half);
    return exponent % 2 === 0 ? square : this.mul(square, base);
  }
}

function realToText(x: Num, digits: number): string {
  if (!isClear(x)) return '0';
  const shown = Math.max(1, Math.min(digits, Math.floor((x.size - x.error) * Math.LOG10E * Math.LN2)));
  const power = Math.floor(x.size * Math.LOG10E * Math.LN2);
  if (Math.abs(power) > 5000) return `${x.re < 0n ? '-' : ''}1e${power}`;
  const ten = 10n ** BigInt(Math.abs(shown + 2 - power));
  const whole = shown + 2 >= power ? shifted(x.re * ten, x.exponent) : shifted(x.re, x.exponent) / ten;
  return new (decimals(shown))(`${whole}e${power - shown - 2}`).toSignificantDigits(shown).toString();
}

/** With no more digits than are known. */
export function numToText(x: Num, digits: number): string {
  if (!isDefined(x)) return 'undefined';
  const [re, im] = [realPart(x), imaginaryPart(x)].map((part) => realToText(part, digits));
  return im === '0' ? re : `${re} ${im.startsWith('-') ? '-' : '+'} ${im.replace('-', '')} i`;
}
