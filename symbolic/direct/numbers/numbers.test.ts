// decimal.js is the independent source here.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { applyDecimal, decimals } from '../../../src/expression/decimal.js';
import { Arithmetic, IMAGINARY_UNIT, isDefined, numToText, withError } from './arithmetic.js';
import { FUNCTIONS, pow } from './elementary.js';

const Digits = decimals(110);
const math = new Arithmetic(240);
const number = fc
  .tuple(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -45, max: -1 }), fc.boolean())
  .map(([digits, power, isPlain]) => Number(`${digits}e${isPlain ? -3 : power}`));
const decimalOf = ({ re, exponent }) => new Digits(String(re)).times(new Digits(2).pow(exponent));

/** The truth lies within the error bound, and the bound is of use. */
function encloses(value, truth) {
  if (!truth.isFinite()) return !isDefined(value);
  const miss = decimalOf(value).minus(truth).abs();
  const bound = new Digits(2).pow(Math.ceil(value.error)).plus(truth.abs().times('1e-105'));
  return miss.lte(bound) && value.error < Math.max(0, value.size) - 110;
}

it.each(Object.keys(FUNCTIONS))('encloses %s', (name) => {
  const holds = (x) => encloses(FUNCTIONS[name](math, math.of(x)), applyDecimal(Digits, name, new Digits(x)));
  fc.assert(fc.property(number, holds), { seed: 1, numRuns: 25 });
});

it.each(['add', 'sub', 'mul', 'div'])('encloses %s', (name) => {
  const holds = (x, y) => encloses(math[name](math.of(x), math.of(y)), new Digits(x)[name](y));
  fc.assert(fc.property(number, number, holds), { seed: 1 });
});

it('encloses powers', () => {
  const holds = (x, y) => x === 0 || encloses(pow(math, math.of(x), math.of(y)), new Digits(x).pow(y));
  fc.assert(fc.property(number, fc.constantFrom(-3, 2, 0.5, -1.5, 0.37), holds), { seed: 1, numRuns: 50 });
});

it('would notice a bound that is too small', () => {
  const value = FUNCTIONS.exp(math, withError(math.of(1 + 2 ** -50), -Infinity));
  expect(encloses(value, new Digits(1).exp())).toBe(false);
});

// From Python's cmath.
it.each([
  ['log', -2, 0, '0.69314718056 + 3.14159265359 i'],
  ['sin', 1, 2, '3.16577851322 + 1.95960104142 i'],
  ['atan', 1, 2, '1.33897252229 + 0.402359478109 i'],
  ['asin', -1, 2, '-0.427078586392 + 1.52857091948 i'],
  ['acosh', -1, -2, '1.52857091948 - 1.99787491319 i'],
])('takes the principal value of %s', (name, re, im, expected) => {
  const complex = new Arithmetic(120, true);
  const z = complex.add(complex.of(re), complex.mul(IMAGINARY_UNIT, complex.of(im)));
  expect(numToText(FUNCTIONS[name](complex, z), 12)).toBe(expected);
});
