import { describe, expect, it } from 'vitest';
import { linspace } from '../../numerics/arrays.js';
import { flrw, reference, REFERENCE_NAMES, thrownBy, worst } from '../../testing/numbers.js';
import { forward } from '../forward.js';
import { invert } from '../invert.js';

const rounded = (column, digits) => column.map((value) => Number(value.toPrecision(digits)));
const logarithmic = (rows) => linspace(Math.log(1e-3), Math.log(3), rows).map(Math.exp);

function printed(model, z, digits) {
  const truth = forward(model, z, { columns: ['drift'] });
  const [dA, mun, drift] = [truth.dA, truth.mun, truth.drift].map((column) => rounded(column, digits));
  return { truth, table: { z, dA, mun, drift } };
}

describe.each(REFERENCE_NAMES)('a coarse table of %s', (name) => {
  const { model } = reference(name);

  it.each([
    ['10 even rows', linspace(0.3, 3, 10), 4, 0.1],
    ['30 even rows', linspace(0.1, 3, 30), 5, 5e-3],
    ['30 logarithmic rows', logarithmic(30), 17, 3e-3],
    ['50 logarithmic rows', logarithmic(50), 6, 1e-4],
  ])('with %s is inverted within an estimate that is of use', (_, z, digits, limit) => {
    const { truth, table } = printed(model, z, digits);
    const { M, f, a, error } = invert(table, { lambda: model.lambda });
    expect(worst(M, truth.M)).toBeLessThan(Math.min(limit, error.M));
    expect(worst(f, truth.f, 1)).toBeLessThan(error.f);
    expect(
      worst(
        a,
        truth.a.map((value) => value - forward(model, [0]).a[0]),
        model.t0,
      ),
    ).toBeLessThan(error.a);
    expect(error.M).toBeLessThan(300 * limit);
  });

  it('gives a model that carries the error of its data', () => {
    const { truth, table } = printed(model, linspace(0.1, 3, 30), 5);
    const again = forward(invert(table, { lambda: model.lambda }).model, truth.z.slice(0, -1));
    expect(worst(again.H, truth.H.slice(0, -1))).toBeLessThan(again.error[0]);
    expect(again.error[0]).toSatisfy((error) => error > 1e-4 && error < 1.01);
  });
});

const { model, observables, truth } = reference('lcdm');
const { lambda } = model;

it('still refuses a coarse table whose counts are off', () => {
  const { table } = printed(model, linspace(0.1, 3, 30), 5);
  const error = thrownBy(() =>
    invert(
      {
        ...table,
        mun: rounded(
          table.mun.map((value) => 1.1 * value),
          5,
        ),
      },
      { lambda },
    ),
  );
  expect(error.message).toMatch(/multiplied by 0\.90/);
});

it('allows for redshifts that were rounded with the rest', () => {
  const { truth: exact, table } = printed(model, logarithmic(80), 5);
  const { M, error } = invert({ ...table, z: rounded(table.z, 5) }, { lambda });
  expect(worst(M, exact.M)).toBeLessThan(Math.min(error.M, 2e-4));
});

it('takes a smooth error as exact, unless its accuracy is stated', () => {
  const table = {
    ...observables,
    dA: observables.dA.map((value, row) => value * (1 + 1e-6 * Math.sin(4 * observables.z[row]))),
  };
  expect(thrownBy(() => invert(table, { lambda })).kind).toBe('inconsistent-maximum');
  const { M, error } = invert(table, { lambda, accuracy: 1e-6 });
  expect(worst(M, truth.M)).toBeLessThan(error.M);
  expect(error.M).toBeLessThan(3e-4);
  expect(() => invert(table, { lambda, accuracy: 1 })).toThrow(/from 0 to 0.1/);
});

describe('Lambda from the drift', () => {
  const { drift } = forward(model, observables.z, { columns: ['drift'] });
  const measured = (changes, options) =>
    invert({ ...observables, drift, ...changes }, { lambda: 'drift', ...options });

  it('comes with M, within its error', () => {
    const result = measured();
    expect(Math.abs(result.lambda - lambda)).toBeLessThan(result.drift.error);
    expect(result.drift).toMatchObject({ rows: 600, agrees: true });
    expect(result.drift.error).toBeLessThan(1e-16);
    expect(result.drift.worst.miss).toBeLessThan(1e-12);
    expect(worst(result.M, truth.M)).toBeLessThan(1e-12);
    expect(result.model.lambda).toBe(result.lambda);
    expect(invert(observables, { lambda })).toSatisfy(
      (given) => given.lambda === lambda && !('drift' in given),
    );
  });

  it('needs only one row', () => {
    const result = measured({ drift: drift.map((value, row) => (row === 199 ? value : NaN)) });
    expect(result.lambda / lambda).toBeCloseTo(1, 11);
    expect(result.drift).toMatchObject({ rows: 1, agrees: true });
    expect(result.drift.worst.z).toBeCloseTo(1, 12);
  });

  it('says where the rows disagree', () => {
    const { worst: off, agrees, error } = measured({ drift: drift.with(399, drift[399] + 1e-10) }).drift;
    expect([off.z, (off.miss * 70) / 299792.458 / 1e-10]).toEqual([
      expect.closeTo(2, 9),
      expect.closeTo(1, 1),
    ]);
    expect(agrees).toBe(false);
    expect(error).toBeGreaterThan(1e-14);
  });

  it('does not take dark energy for dust and Lambda', () => {
    const other = forward({ ...flrw(0.3, 0.7), w0: -0.99 }, observables.z, { columns: ['drift'] });
    expect(measured({ drift: other.drift }).drift.agrees).toBe(false);
  });

  it('weighs noisy drifts by their errors, and rounded ones by their digits', () => {
    const driftErr = drift.map((_, row) => (row % 2 ? 1e-8 : 1e-6));
    const noisy = measured({
      drift: drift.map((value, row) => value + driftErr[row] * Math.sin(row * row)),
      driftErr,
    });
    const coarse = invert(printed(model, linspace(0.1, 3, 30), 5).table, { lambda: 'drift' });
    for (const [result, limit] of [
      [noisy, 1e-4],
      [coarse, 3e-2],
    ]) {
      expect(result.drift.agrees).toBe(true);
      expect(Math.abs(result.lambda - lambda)).toBeLessThan(result.drift.error);
      expect(result.drift.error).toBeLessThan(limit * lambda);
    }
  });

  it.each([
    [{ drift: undefined }, /the table has none/],
    [{ drift: [1] }, /must have as many/],
    [{ driftErr: [1] }, /must have as many/],
    [{ drift: drift.map(() => NaN) }, /no row above z = 0 has a drift/],
    [{ drift: drift.with(2, Infinity) }, /row 3: the drift must be finite/],
    [{ driftErr: drift.map(() => -1) }, /row 1: .*not negative/],
  ])('refuses bad drifts (%#)', (changes, message) => expect(() => measured(changes)).toThrow(message));
});
