// The right values are from a SciPy solver that breaks its steps at the feature.
import { expect, it } from 'vitest';
import { lt, thrownBy, worst } from '../testing/numbers.js';
import { forward } from './forward.js';

const sign = (at) => `abs(r-${at})/(r-${at})`;

it.each([
  ['r^2*1e-9*(1+tanh((r-900)/0.001))/2', [1], 1537.398966, 74.935404],
  ['r^2*1e-9/(1+exp(-2*(r-900)/0.001))', [1], 1537.398966, 74.935404],
  ['1e-10*r^2*10^(-((r-1700)/20)^2)', [0.448, 1], 1225.23160933, 42.9573723376],
  ['1e-10*r^2/exp(log(10)*((r-1700)/20)^2)', [0.448, 1, 3], 1225.23160933, 42.9573723376],
])('follows f = %s', (f, z, dA, mun) => {
  const found = forward(lt({ f }), z);
  expect(worst([found.dA[0], found.mun[0]], [dA, mun])).toBeLessThan(1e-8);
  expect(found.error[0]).toBeLessThan(1e-10);
});

it('gives a row the same value whatever else is asked for', () => {
  const model = lt({ f: 'r^2*3e-11*2^(-((r-1500)/5)^2)' });
  const rows = [[], [1], [0.5, 3], [0.1, 100]].map((others) => forward(model, [0.377273601773, ...others]));
  for (const { mun, error } of rows)
    expect(Math.abs(mun[0] / rows[0].mun[0] - 1)).toBeLessThanOrEqual(error[0]);
  expect(rows[0].mun[0]).toBeCloseTo(35.4614, 4);
});

it.each([
  ['a window of a max', 'max(0, 1 - ((r-900)/0.01)^2)^2', 16 / 15],
  ['a window behind a high power', 'max(0, 1 - ((r-900)/0.01)^8)', 16 / 9],
  ['a pole off the axis', '1/(1 + ((r-900)/0.01)^2)^2', Math.PI / 2],
])('finds %s', (_, bump, area) => {
  // To first order a narrow bump in the bang time moves the redshift by its area alone.
  const dA = (shape) => forward(lt({ a: `1e-3*${shape}` }), [1]).dA[0];
  const shift = (shape) => dA(shape) - dA('0');
  expect(shift(bump) / area / (shift('exp(-((r-900)/0.01)^2)') / Math.sqrt(Math.PI))).toBeCloseTo(1, 1);
});

it.each([
  [lt({ M: `2e-8*r^3*(1.01+0.01*${sign(900)})` }), /M jumps by 0.292/],
  [lt({ f: `1e-9*r^2*(1+${sign(900)})` }), /f jumps/],
  [lt({ a: `-1e-3*(1+${sign(900)})` }), /a jumps by 0.002/],
  [lt({ a: `-tanh((r-900)*1e15)` }), /jumps|varies too fast/],
  [{ kind: 'void', Om0: `0.65+0.35*${sign(900)}`, H0: 65, bang: 'simultaneous' }, /Om0 jumps by 0.7/],
])('refuses a tear, with its place (%#)', (model, message) => {
  const error = thrownBy(() => forward(model, [1]));
  expect(error.message).toMatch(message);
  expect(error.place.r).toBeCloseTo(900, 5);
  expect(forward(model, [0.1]).error[0]).toBeLessThan(1e-12);
});

it('carries a jump at the level of rounding as error', () => {
  const { error } = forward(lt({ M: `2e-8*r^3*(1+1e-10*${sign(900)})` }), [0.1, 1]);
  expect(error[0]).toBeLessThan(1e-12);
  expect(error[1]).toSatisfy((size) => size > 1e-10 && size < 1e-9);
});

it('passes a jump in the density alone, however it is spelt', () => {
  const spellings = ['max(0, r^3-900^3)', `(r^3-900^3)*(1+${sign(900)})/2`];
  const [one, other] = spellings.map((excess) => forward(lt({ M: `2e-8*r^3 + 1e-9*${excess}` }), [0.1, 1]));
  expect(worst(one.mun, other.mun)).toBeLessThan(1e-12);
  expect(one.M[1] / (2e-8 * one.r[1] ** 3)).toBeGreaterThan(1.04);
});

it('passes a point where a formula is 0/0 or a root', () => {
  const sinc = forward(
    { kind: 'void', Om0: '1 - 0.5*(1 - exp(-(r/900)^2))/(r/900)^2', H0: 65, bang: 'simultaneous' },
    [0, 1],
  );
  expect(sinc.rho[0] / ((0.5 * 3 * (65 / 299792.458) ** 2) / (8 * Math.PI))).toBeCloseTo(1, 12);
  expect(forward(lt({ f: '1e-9*r^2*max(0, 1 - r/900)^1.5' }), [1]).error[0]).toBeLessThan(1e-10);
});

it('takes no overflow in the tail of a wall for a jump', () => {
  const wall = (step) => forward(lt({ M: `2e-8*r^3*(1+0.000063*${step})`, lambda: 3e-8 }), [1]).dA;
  expect(
    worst(wall('1/(1+10^(-(r-1915.342)/0.00224))'), wall('(1+tanh(log(10)*(r-1915.342)/0.00448))/2')),
  ).toBeLessThan(1e-12);
});

it('tells the side of a max whose argument cancels at the centre', () => {
  const [cancelling, plain] = ['max(0, r^2 - r^2*exp(-(r/2000)^2))', 'r^2*(1 - exp(-(r/2000)^2))'].map(
    (shape) => forward(lt({ f: `-2e-8*${shape}` }), [0.1, 3]),
  );
  expect(worst(cancelling.mun, plain.mun)).toBeLessThan(1e-12);
});

it('finds a window of a max among terms that cancel', () => {
  const hidden = '(r^2 + 1 - ((r-900)/0.5)^2) - r^2*(sin(r/900)^2 + cos(r/900)^2)';
  const [cancelling, plain, without] = [hidden, '1 - ((r-900)/0.5)^2', '0'].map(
    (window) => forward(lt({ f: `1e-6*max(0, ${window})^2` }), [1]).dA,
  );
  expect(worst(without, plain)).toBeGreaterThan(1e-11);
  expect(worst(cancelling, plain)).toBeLessThan(1e-14);
});

it('takes a tail that underflows at the centre for regular, at every depth', () => {
  for (let width = 0.8; width < 1; width += 0.01) {
    const x = `(r-503.415)/${width}`;
    expect(forward(lt({ f: `3.2e-17*r^2*exp(${x})/(1+exp(${x}))` }), [0.01]).error[0]).toBeLessThan(1e-10);
  }
});
