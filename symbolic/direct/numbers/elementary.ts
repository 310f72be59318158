// Powers and the elementary functions of a `Num`. All are formulas in exp, log, the sine and the cosine.
import type { ElementaryName } from '../../../src/expression/functions.js';
import {
  boundOf,
  IMAGINARY_UNIT,
  imaginaryPart,
  isClear,
  isDefined,
  logSum,
  MARGIN,
  negated,
  ONE,
  realPart,
  signOf,
  timesPowerOfTwo,
  toNumber,
  UNDEFINED,
  withError,
  ZERO,
  type Arithmetic,
  type Num,
} from './arithmetic.js';
import * as fixed from './fixed-point.js';

/** An exponent or an angle past 2 to this power is not followed. */
const LARGEST_EXPONENT = 45;
const LARGEST_ANGLE = 2000;

export const piIn = (math: Arithmetic): Num => math.make(fixed.pi(math.bits), 0n, -math.bits, 2 - math.bits);

const toFixed = (x: Num, bits: number): bigint =>
  x.size < -bits - 2 ? 0n : fixed.shifted(x.re, x.exponent + bits);
const half = (x: Num): Num => timesPowerOfTwo(x, -1);
const timesI = (math: Arithmetic, x: Num): Num => math.mul(IMAGINARY_UNIT, x);
const complex = (math: Arithmetic, re: Num, im: Num): Num => math.add(re, timesI(math, im));

function realExp(math: Arithmetic, x: Num): Num {
  if (x.size > LARGEST_EXPONENT && signOf(x) < 0) return { ...ZERO, error: -(2 ** LARGEST_EXPONENT) };
  if (!(x.error < -MARGIN && x.size <= LARGEST_EXPONENT)) return UNDEFINED;
  const [doublings, bits] = [Math.round(toNumber(x) / Math.LN2), math.bits + 4];
  const whole = (BigInt(doublings) * fixed.ln2(bits + 64)) >> 64n;
  return math.make(
    fixed.exp(toFixed(x, bits) - whole, bits),
    0n,
    doublings - bits,
    doublings + 1 + logSum(x.error, 3 - bits),
  );
}

function realSineAndCosine(math: Arithmetic, x: Num): [Num, Num] {
  if (!(x.error < -MARGIN && x.size < LARGEST_ANGLE)) return [UNDEFINED, UNDEFINED];
  if (x.size < -math.bits / 2) return [withError(x, 3 * boundOf(x)), withError(ONE, 2 * boundOf(x))];
  // A large angle needs more of pi, and a small one more bits for its sine to keep them all.
  const bits = math.bits + 4 + Math.ceil(Math.abs(x.size));
  const [error, turn] = [logSum(x.error, Math.max(0, x.size) + 4 - bits), 2n * fixed.pi(bits)];
  const [sine, cosine] = fixed.sineAndCosine(toFixed(x, bits) % turn, bits);
  return [math.make(sine, 0n, -bits, error), math.make(cosine, 0n, -bits, error)];
}

/** Of the modulus. */
function logOfSize(math: Arithmetic, x: Num): Num {
  if (x.im !== 0n) return half(logOfSize(math, math.mul(x, { ...x, im: -x.im })));
  const [doublings, bits] = [Math.round(x.size), math.bits + 4];
  const mantissa = fixed.shifted(x.re < 0n ? -x.re : x.re, x.exponent - doublings + bits);
  const whole = (BigInt(doublings) * fixed.ln2(bits + 64)) >> 64n;
  return math.make(fixed.log(mantissa, bits) + whole, 0n, -bits, logSum(x.error - x.size + 0.01, 4 - bits));
}

function angleOf(math: Arithmetic, x: Num): Num {
  if (x.im === 0n) return x.re > 0n ? ZERO : piIn(math);
  // Within rounding of the cut, the side is not known.
  if (x.re < 0n && !isClear(imaginaryPart(x))) return UNDEFINED;
  const bits = math.bits + 4;
  return math.make(fixed.angle(x.re, x.im, bits), 0n, -bits, logSum(x.error - x.size + 0.01, 4 - bits));
}

function exp(math: Arithmetic, x: Num): Num {
  if (x.im === 0n) return realExp(math, x);
  const [sine, cosine] = realSineAndCosine(math, imaginaryPart(x));
  return math.mul(realExp(math, realPart(x)), complex(math, cosine, sine));
}

function log(math: Arithmetic, x: Num): Num {
  if (!isClear(x) || (x.im === 0n && x.re < 0n && !math.isComplex)) return UNDEFINED;
  return x.im === 0n && x.re > 0n ? logOfSize(math, x) : complex(math, logOfSize(math, x), angleOf(math, x));
}

export function sqrt(math: Arithmetic, x: Num): Num {
  if (x.im !== 0n && isClear(x)) return exp(math, half(log(math, x)));
  return math.isComplex && signOf(x) < 0 ? timesI(math, math.root(negated(x))) : math.root(x);
}

/** An exponent that is whole, or half of that, within its error is taken to be so. */
export function pow(math: Arithmetic, base: Num, exponent: Num): Num {
  const twice = Math.round(2 * toNumber(exponent));
  const isSimple =
    Math.abs(twice) < 2 ** 20 && exponent.error < -40 && !isClear(math.sub(exponent, half(math.of(twice))));
  if (isSimple)
    return twice % 2 === 0 ? math.wholePower(base, twice / 2) : math.wholePower(sqrt(math, base), twice);
  if (isClear(base) || !isDefined(base)) return exp(math, math.mul(exponent, log(math, base)));
  return signOf(exponent) > 0 ? { ...ZERO, error: toNumber(exponent) * boundOf(base) } : UNDEFINED;
}

function sinh(math: Arithmetic, x: Num): Num {
  return half(math.sub(exp(math, x), exp(math, negated(x))));
}

const cosh = (math: Arithmetic, x: Num): Num => half(math.add(exp(math, x), exp(math, negated(x))));
const sin = (math: Arithmetic, x: Num): Num =>
  x.im === 0n ? realSineAndCosine(math, x)[0] : negated(timesI(math, sinh(math, timesI(math, x))));
const cos = (math: Arithmetic, x: Num): Num =>
  x.im === 0n ? realSineAndCosine(math, x)[1] : cosh(math, timesI(math, x));
const atanh = (math: Arithmetic, x: Num): Num =>
  half(math.sub(log(math, math.add(ONE, x)), log(math, math.sub(ONE, x))));

function atan(math: Arithmetic, x: Num): Num {
  if (x.im !== 0n) return negated(timesI(math, atanh(math, timesI(math, x))));
  return isClear(x) || x.error < -MARGIN ? angleOf(math, complex(math, ONE, x)) : UNDEFINED;
}

function asin(math: Arithmetic, x: Num): Num {
  const cosine = sqrt(math, math.sub(ONE, math.mul(x, x)));
  return timesPowerOfTwo(atan(math, math.div(x, math.add(ONE, cosine))), 1);
}

/** By a series of positive terms, for a real x. */
function erf(math: Arithmetic, x: Num): Num {
  const square = math.mul(x, x);
  if (x.im !== 0n || !isDefined(square)) return UNDEFINED;
  if (toNumber(square) > math.bits) return isClear(x) ? withError(ONE, -math.bits) : UNDEFINED;
  let [total, term] = [x, x];
  for (let n = 1; term.size > total.size - math.bits || n < 2 * toNumber(square); n++) {
    term = math.div(math.mul(term, square), half(math.of(2 * n + 1)));
    total = math.add(total, term);
  }
  return math.div(
    math.mul(timesPowerOfTwo(withError(total, term.size), 1), exp(math, negated(square))),
    math.root(piIn(math)),
  );
}

type NumFunction = (math: Arithmetic, x: Num) => Num;

/** An odd function is given for a positive real part. Near zero it is its argument, which keeps all digits. */
const odd =
  (ofPositive: NumFunction, isTangent = true): NumFunction =>
  (math, x) => {
    if (isTangent && boundOf(x) < -math.bits / 2) return withError(x, 3 * boundOf(x));
    return x.re < 0n ? negated(ofPositive(math, negated(x))) : ofPositive(math, x);
  };

export const FUNCTIONS: Readonly<Record<ElementaryName, NumFunction>> = {
  exp,
  log,
  sin,
  cos,
  tan: (math, x) => math.div(sin(math, x), cos(math, x)),
  asin: odd(asin),
  acos: (math, x) => math.sub(half(piIn(math)), odd(asin)(math, x)),
  atan: odd(atan),
  sinh: odd(sinh),
  cosh,
  tanh: odd((math, x) => {
    const falling = exp(math, negated(timesPowerOfTwo(x, 1)));
    return math.div(math.sub(ONE, falling), math.add(ONE, falling));
  }),
  asinh: odd((math, x) => log(math, math.add(x, sqrt(math, math.add(ONE, math.mul(x, x)))))),
  acosh: (math, x) =>
    log(math, math.add(x, math.mul(sqrt(math, math.add(x, ONE)), sqrt(math, math.sub(x, ONE))))),
  atanh: odd(atanh),
  erf: odd(erf, false),
};
