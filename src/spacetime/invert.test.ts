import { describe, expect, it } from 'vitest';
import { linspace } from '../numerics/arrays.js';
import { flrw, lt, reference, REFERENCE_NAMES, thrownBy, worst } from '../testing/numbers.js';
import { evolve } from './evolve.js';
import { forward } from './forward.js';
import { invert } from './invert.js';

const rowsOf = (table, keep) =>
  Object.fromEntries(
    Object.entries(table).map(([name, column]) => [name, column.filter((_, row) => keep(table.z[row], row))]),
  );

function errors(result, truth, t0) {
  return { M: worst(result.M, truth.M), f: worst(result.f, truth.f, 1), a: worst(result.a, truth.a, t0) };
}

function expectWithin(result, truth, t0, limits) {
  for (const [name, error] of Object.entries(errors(result, truth, t0))) {
    expect(error, name).toBeLessThan(limits[name] ?? limits);
    expect(error, `the estimate for ${name}`).toBeLessThanOrEqual(result.error[name]);
  }
}

describe.each(REFERENCE_NAMES)('the independent table of %s', (name) => {
  const { model, observables, truth } = reference(name);
  const { lambda, t0 } = model;

  it('gives M, f, a, t and W at every row', () => {
    const result = invert(observables, { lambda });
    expectWithin(result, truth, t0, 1e-12);
    expect(worst(result.t, truth.t, t0)).toBeLessThan(1e-12);
    expect(
      worst(
        result.y,
        truth.t.map((t) => t0 - t),
      ),
    ).toBeLessThan(1e-12);
    expect(
      worst(
        result.W,
        truth.f.map((f) => Math.sqrt(1 + f)),
      ),
    ).toBeLessThan(1e-12);
    expect(Math.max(...Object.values(result.error))).toBeLessThan(1e-10);
    expect(Math.abs(result.maximum.mismatch)).toBeLessThan(1e-12);
    expect(
      Math.abs(result.maximum.z - observables.z[observables.dA.indexOf(Math.max(...observables.dA))]),
    ).toBeLessThan(0.003);
  });

  it('loses little more than the rounding when cut to 6 digits', () => {
    const [dA, mun] = [observables.dA, observables.mun].map((column) =>
      column.map((value) => Number(value.toPrecision(6))),
    );
    const result = invert({ z: observables.z, dA, mun }, { lambda });
    expectWithin(result, truth, t0, { M: 1e-5, f: 4e-5, a: 2e-5 });
    expect(result.error.M).toBeLessThan(2e-3);
    expect(worst(forward(result.model, observables.z).dA, observables.dA)).toBeLessThan(5e-6);
  });

  it('may start at z = 0.1', () => {
    const late = (z) => z >= 0.1;
    expectWithin(invert(rowsOf(observables, late), { lambda }), rowsOf(truth, late), t0, {
      M: 1e-6,
      f: 1e-7,
      a: 2e-5,
    });
  });

  it('may be unevenly spaced', () => {
    const some = (_, row) => row % 7 !== 3 && row % 11 !== 5 && (row < 200 || row % 3 === 0);
    expectWithin(invert(rowsOf(observables, some), { lambda }), rowsOf(truth, some), t0, 1e-10);
  });

  it('gives a model that has the same metric on other cones, and ends with its data', () => {
    const result = invert(observables, { lambda, gauge: 'oc' });
    const rows = [0, 100, 300];
    const own = evolve(model, { w: [0.8 * t0], y: rows.map((row) => truth.r[row]) });
    const recovered = evolve(JSON.parse(JSON.stringify(result.model)), {
      w: [0.8 * t0],
      y: rows.map((row) => result.y[row]),
    });
    for (const column of ['t', 'A', 'C', 'rho'])
      expect(worst(recovered[column], own[column]), column).toBeLessThan(1e-10);
    const today = evolve(result.model, { w: [result.t0], y: result.y });
    expect(worst(today.B, today.A)).toBeLessThan(1e-10);
    expect(thrownBy(() => forward(result.model, [3.001])).kind).toBe('end-of-data');
  });
});

describe('around the maximum', () => {
  const model = flrw(1, 0);

  it.each([-0.3, -1e-3, -1e-12, 0, 1e-12, 1e-3, 0.02])('a table may end %f past it', (offset) => {
    const truth = forward(model, linspace(0, 1.25 + offset, 251));
    const result = invert(truth, { lambda: 0 });
    expectWithin(result, truth, truth.t[0], 1e-11);
    expect([result.y[0], result.M[0], result.W[0], result.a[0], result.t[0]]).toEqual([
      0,
      0,
      1,
      0,
      result.t0,
    ]);
    if (Math.abs(offset) > 1e-9)
      expect(result.maximum?.z.toFixed(9)).toBe(offset > 0 ? '1.250000000' : undefined);
  });

  it('keeps its accuracy where the table ends a hair short of the maximum, just past a peak in the counts', () => {
    const peaked = lt({
      M: '1.14e-8*r^3*(1+0.15*(r/3200)^2*exp(1-(r/3200)^2))',
      f: '4.14e-11*r^2+8.94e-8*r^2*(r/1900)^2*exp(1-(r/1900)^2)',
      a: '76/(1+(r/2400)^2)^2',
      lambda: 5.59e-8,
      t0: 3968,
    });
    for (const last of [1.6136937, 1.61369, 1.6136]) {
      const truth = forward(peaked, linspace(0, last, 401));
      expect(worst(invert(truth, { lambda: peaked.lambda }).f, truth.f, 1)).toBeLessThan(1e-11);
    }
  });

  it.each([1.1, 0.9, 1.00001, 0.5])(
    'counts off by a factor %f are refused, with the size of the mismatch',
    (factor) => {
      const { z, dA, mun, M } = forward(model, linspace(0.01, 3, 300));
      const table = { z, dA, mun: mun.map((value) => factor * value) };
      const error = thrownBy(() => invert(table, { lambda: 0 }));
      expect(error.kind).toBe('inconsistent-maximum');
      expect(error.place.z).toBeCloseTo(1.25, 9);
      expect(Number(/mismatch P is (\S+)/.exec(error.message)[1]) / (1 - factor)).toBeCloseTo(1, 3);
      const accepted = invert(table, { lambda: 0, maxMismatch: 0.6 });
      expect(accepted.maximum.mismatch).toBeCloseTo(1 - factor, 11);
      expect(worst(accepted.M, M)).toBeLessThan(1e-11);
    },
  );

  it('refuses counts that call for a maximum that the distances do not reach', () => {
    const { z, dA, mun } = forward(model, linspace(0.01, 1.2, 120));
    expect(() => invert({ z, dA, mun: mun.map((value) => 1.5 * value) }, { lambda: 0 })).toThrow(
      /z = 1.2: the mismatch P is -0.3894 .*have not reached/,
    );
  });

  it('refuses a distance that rises again', () => {
    const { z, dA, mun } = forward(model, linspace(0.01, 4, 400));
    const rising = dA.map((value, row) => value + 300 * Math.exp(-(((z[row] - 4) / 0.4) ** 2)));
    expect(() => invert({ z, dA: rising, mun }, { lambda: 0 })).toThrow(/turns the wrong way/);
  });
});

it('shifts only t and a with t0', () => {
  const { observables, truth } = reference('void');
  const result = invert(observables, { lambda: 0, t0: 5000 });
  expect(
    worst(
      result.a,
      truth.a.map(() => 1300),
    ),
  ).toBeLessThan(1e-11);
  expect(
    worst(
      result.t,
      truth.t.map((t) => t + 1300),
    ),
  ).toBeLessThan(1e-13);
});

it('keeps the order of unsorted and repeated rows', () => {
  const { observables, truth } = reference('void');
  const shuffled = (column) => [...column.toReversed(), column[5]];
  const result = invert(
    { z: shuffled(observables.z), dA: shuffled(observables.dA), mun: shuffled(observables.mun) },
    { lambda: 0 },
  );
  expect(worst(result.M, shuffled(truth.M))).toBeLessThan(1e-12);
});

it('passes the equator, where W changes sign, and its model does too', () => {
  const model = lt({ M: '2400*sin(r/3000)^3*(1+0.1*cos(r/3000)^2)', f: '-sin(r/3000)^2', t0: 5000 });
  const truth = forward(model, linspace(0.002, 2.4, 900).map(Math.expm1));
  const result = invert(truth, { lambda: 0 });
  expect(
    worst(
      result.W,
      truth.r.map((r) => Math.cos(r / 3000)),
      1,
    ),
  ).toBeLessThan(1e-10);
  expect(result.W.at(-1)).toBeLessThan(-0.3);
  expect(worst(forward(result.model, truth.z).mun, truth.mun)).toBeLessThan(1e-8);
});

it('recovers empty space, but no bang from de Sitter space', () => {
  const z = linspace(0.02, 4, 200);
  const milne = forward(flrw(0, 0), z);
  expectWithin(invert(milne, { lambda: 0 }), milne, milne.t[0], 1e-11);
  expect(thrownBy(() => invert(forward(flrw(0, 1), z), { lambda: 3 * (70 / 299792.458) ** 2 })).kind).toBe(
    'no-bang',
  );
});

it('reaches z = 1100', () => {
  const truth = forward(flrw(0.3, 0.7), linspace(0.004, Math.log(1101), 1750).map(Math.expm1));
  expectWithin(invert(truth, { lambda: 2.1 * (70 / 299792.458) ** 2 }), truth, 4129, {
    M: 1e-10,
    f: 1e-8,
    a: 1e-11,
  });
});

it('converges faster than any fixed order as the table is refined', () => {
  const [coarse, fine] = [12, 48].map((rows) => {
    const truth = forward(flrw(1, 0), linspace(3 / rows, 3, rows));
    return worst(invert(truth, { lambda: 0 }).M, truth.M);
  });
  expect(coarse).toBeLessThan(1e-4);
  expect(fine).toBeLessThan(1e-11);
});

it.each([
  [{ z: [1, 2], dA: [1], mun: [1, 2] }, /must match/],
  [{ z: [1, 2], dA: [1, 2], mun: [1] }, /must match/],
  [
    { z: [0, 1, 2, 3, 4], dA: [0, 1, 2, 3, 4], mun: [0, 1, 2, 3, 4] },
    /at least 5 different redshifts above 0, and has 4/,
  ],
  [{ z: [1, 1], dA: [1, 2], mun: [1, 1] }, /row 2: z = 1 appears twice/],
  [{ z: [1, 1], dA: [1, 1], mun: [1, 2] }, /row 2: z = 1 appears twice/],
  [{ z: [-1], dA: [1], mun: [1] }, /z is -1/],
  [{ z: [0], dA: [1], mun: [0] }, /must be 0 at z = 0/],
  [{ z: [1], dA: [0], mun: [1] }, /must be positive/],
  [{ z: [1], dA: [1], mun: [-1] }, /cannot be negative/],
  [{ z: [1], dA: [NaN], mun: [1] }, /finite/],
])('refuses a bad table (%#)', (table, message) => {
  expect(() => invert(table, { lambda: 0 })).toThrow(message);
});

describe('where the redshift nearly turns back', () => {
  const model = lt({
    M: '8.7e-9*r^3',
    f: '2.52e-8*r^2+8.94e-8*r^2*cos(r/1100)*exp(-(r/2200)^2/2)',
    a: '-76*exp(-(r/1800)^2)',
    t0: 3752,
  });
  // Rows evenly spaced in r crowd into the spike.
  const z = evolve(model, { w: [model.t0], y: linspace(2, 2600, 1300) }).A.map((A) => 1 / A - 1);
  const truth = forward(model, z);

  it.each(['lt', 'oc'])('gives a model with the same H, in the gauge %s', (gauge) => {
    expect(Math.min(...truth.H) / truth.H[0]).toBeLessThan(0.03);
    expect(worst(forward(invert(truth, { lambda: 0, gauge }).model, z).H, truth.H)).toBeLessThan(3e-9);
  });

  it('takes no stated slope that the values contradict', () => {
    const recovered = invert(truth, { lambda: 0 }).model;
    const pieces = recovered.pieces.map(({ slopes, ...piece }) => ({
      ...piece,
      slopes: slopes && { ...slopes, dM: slopes.dM.map((slope) => 1.001 * slope) },
    }));
    expect(pieces.some(({ slopes }) => slopes)).toBe(true);
    expect(worst(forward({ ...recovered, pieces }, z).mun, truth.mun)).toBeLessThan(1e-6);
  });
});

it('bounds its error where the gap below the first row hides most of a void', () => {
  const model = lt({
    M: '1.67e-8*r^3*(1-0.3/(1+(r/1600)^2)^2)',
    f: '3.2e-8*r^2-5.91e-8*r^2/(1+(r/1800)^2)^2',
    a: '-24/(1+(r/1500)^2)^2',
    lambda: 1.71e-8,
    t0: 2892,
  });
  const truth = forward(model, linspace(0.15, 3, 571));
  const { M, error } = invert(truth, { lambda: model.lambda });
  expect(error.M).toSatisfy((bound) => bound > 2 * worst(M, truth.M) && bound < 0.1);
});
