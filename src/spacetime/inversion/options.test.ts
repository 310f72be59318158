import { expect, it } from 'vitest';
import { linspace } from '../../numerics/arrays.js';
import { flrw, worst } from '../../testing/numbers.js';
import { forward } from '../forward.js';
import { invert } from '../invert.js';

const LAMBDA = 2.1 * (70 / 299792.458) ** 2;
const table = forward(flrw(0.3, 0.7), linspace(0, 2, 121), { columns: ['drift'] });

it.each([
  [{ lambda: 'zero' }, /^lambda: /],
  [{ accuracy: 0.11 }, /^accuracy: .*a relative error from 0 to 0.1/],
  [{ accuracy: -1e-9 }, /^accuracy: /],
  [{ gauge: 'LTB' }, /^gauge: /],
  [{ maxMismatch: -1 }, /^maxMismatch: /],
  [{ t0: NaN }, /^t0: /],
])('names the option that is wrong in %j', (options, message) => {
  expect(() => invert(table, { lambda: LAMBDA, ...options })).toThrow(message);
});

it('gives each row its z, and y in either gauge', () => {
  const [lt, oc] = ['lt', 'oc'].map((gauge) => invert(table, { lambda: LAMBDA, gauge }));
  expect(lt.z).toEqual(table.z);
  expect(
    worst(
      lt.y,
      table.t.map((t) => table.t[0] - t),
      1e3,
    ),
  ).toBeLessThan(1e-11);
  expect(worst(oc.y, table.r, 1e3)).toBeLessThan(1e-11);
  expect(Object.keys(lt)).not.toContain('drift');
});

it('takes Lambda from the drift', () => {
  const { lambda, drift } = invert(table, { lambda: 'drift' });
  expect(Math.abs(lambda - LAMBDA)).toBeLessThan(drift.error);
  expect(drift).toMatchObject({ rows: 120, agrees: true, error: expect.toSatisfy((error) => error < 1e-15) });
});

it('hands its error on to its model, as at most 1', () => {
  const [exact, fair, poor] = [0, 1e-4, 0.1].map((accuracy) => invert(table, { lambda: LAMBDA, accuracy }));
  expect(exact.model).toBe(exact.model);
  expect(exact.model.error).toBeLessThan(1e-7);
  expect(fair.model.error).toBeGreaterThanOrEqual(fair.error.M);
  expect(fair.error.M).toBeGreaterThan(1e-4);
  expect(poor.model.error).toBe(1);
});

it('refuses a misspelt option, but takes a model for its lambda and t0', () => {
  expect(() => invert(table, { lambda: LAMBDA, guage: 'oc' })).toThrow(
    /^guage: unknown option; did you mean gauge/,
  );
  for (const key of ['lamda', 'T0', 'maxmismatch', 'acuracy'])
    expect(() => invert(table, { [key]: 0 })).toThrow(/did you mean/);
  expect(invert(table, { kind: 'lt', M: 'r^3', lambda: LAMBDA, t0: 5000 }).t0).toBe(5000);
});
