// Models at the edge of what the solver follows. Distances with six decimals are from an independent SciPy solver.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { forward, forwardRay, invert, parseModel } from '../../app/solver.js';

const background = { H0: 70, Om0: 0.3, Ode0: 0.7 };
const density = (rho, table) => ({ kind: 'density', background, rho, table });
const worst = (actual, expected) => Math.max(...expected.map((value, k) => Math.abs(actual[k] / value - 1)));
const evenly = (zMax, rows) => Array.from({ length: rows }, (_, k) => (zMax * (k + 1)) / rows);
const byEnergy = (shape) => ({
  kind: 'lt',
  background,
  define: { x: 'r/300' },
  M: 'Om0*(H0/c)^2*r^3/2',
  f: `0.1*(H0*r/c)^2*(${shape})`,
  a: 0,
});

describe('formulas that cancel or have a cusp', { tags: 'slow' }, () => {
  const WINDOW = '3*(sin(x) - x*cos(x))/x^3';
  const SERIES = '1 - x^2/10 + x^4/280 - x^6/15120 + x^8/1330560 - x^10/172972800';

  it.each([
    ['an empty void', density('rho0*(1 + tanh((r - 100)/5))/2'), 0.01, 33.748192],
    ['a cusp', density('rho0*(1 - 0.5*exp(-(r/100)^0.17))'), 0.01, 40.692067],
    ['the mean of a Gaussian', byEnergy('3*(sqrt(pi)/4*erf(x) - x/2*exp(-x^2))/x^3'), 0.1, 376.699557],
    ['M = r^2 with f = 0', { kind: 'lt', background, M: 'r^2', f: 0, a: 0 }, 1, 1651.914403],
  ])('follows %s', (_, model, z, dA) => expect(forward(model, [z]).dA[0]).toBeCloseTo(dA, 5));

  it('follows a top-hat window as it follows its series', () => {
    const expected = forward(byEnergy(SERIES), [0.001, 0.02]).mun;
    for (const shape of [WINDOW, '3*sin(x)*x^-3 - 3*cos(x)/x^2'])
      expect(worst(forward(byEnergy(shape), [0.001, 0.02]).mun, expected)).toBeLessThan(1e-12);
  });

  it.each([
    'exp(-((r - 40)/0.3)^2)',
    '1/(1 + ((r - 5)/0.3)^2)',
    'max(0, 1 - ((r - 20)/0.3)^2)^4',
    'exp(-((r - 9)/0.3)^2)*sin(r)/r',
  ])('does not miss %s beside such a centre', (bump) => {
    const z = evenly(0.012, 100);
    const [found, expected, without] = [`${WINDOW} + 1e-3*${bump}`, `${SERIES} + 1e-3*${bump}`, SERIES].map(
      (shape) => forward(byEnergy(shape), z).mun,
    );
    expect(worst(found, expected)).toBeLessThan(1e-10);
    expect(worst(without, expected)).toBeGreaterThan(1e-5);
  });

  it('owns up to the error of the mass in a nearly empty void', () => {
    const { M, error } = forward(density('rho0*(1 + tanh((r - 100)/7))/2'), [0.003]);
    expect(Math.abs(M[0] / 3.5342741e-17 - 1)).toBeLessThan(error[0]);
  });
});

describe('a table of a profile', () => {
  it.each([4, 5, 6, 7])('with %i rows owns up to its error', (rows) => {
    const r = Array.from({ length: rows }, (_, k) => (5000 * k) / (rows - 1));
    const model = { kind: 'void', H0: 65, bang: 'simultaneous' };
    const truth = forward({ ...model, Om0: '1 - 0.8*exp(-(r/2500)^2)' }, [0.1]);
    const found = forward(
      { ...model, table: { r, Om0: r.map((at) => 1 - 0.8 * Math.exp(-((at / 2500) ** 2))) } },
      [0.1],
    );
    expect(worst(found.mun, truth.mun)).toBeLessThan(found.error[0]);
  });

  it.each([
    [300, 300, 1e-12],
    [299.99, 300.01, 1e-7],
  ])('has a step between rows at %f and %f', (inner, outer, tolerance) => {
    const table = {
      r: [0, 100, 200, inner, outer, 400, 500, 1000],
      delta: [-0.3, -0.3, -0.3, -0.3, 0, 0, 0, 0],
    };
    const step = density('rho0*(1 - 0.15*(1 - abs(r - 300)/(r - 300)))');
    expect(
      worst(forward(density('rho0*(1 + delta)', table), [0.05, 0.2]).dA, forward(step, [0.05, 0.2]).dA),
    ).toBeLessThan(tolerance);
  });

  it('may not have one r three times', () => {
    expect(() => parseModel(density('rho', { r: [0, 1, 1, 1, 2], rho: [1, 1, 2, 3, 3] }))).toThrow(
      /r must increase/,
    );
  });
});

describe('a redshift that turns back', { tags: 'slow' }, () => {
  const vacuole = density('rho0*(1 + abs(r - 20)/(r - 20))/2');
  const wall = density('rho0*(1 + 12*exp(-((r - 300)/15)^2))');

  it('is followed on, to what a ray finds, and the redshifts that several shells have are named', () => {
    const z = evenly(0.2, 400);
    let shared;
    const cone = forward(wall, z, { onShared: (found) => (shared = found) });
    const ray = forwardRay(wall, z, { observer: [0, 0, 0], direction: [0, 0] });
    expect(worst(cone.dA, ray.dA)).toBeLessThan(1e-10);
    expect(shared.length).toBeGreaterThan(0);
    expect(shared.map(({ row, r }) => [row, r.length])).toEqual(ray.shared.map(({ row }) => [row, 3]));
  });

  it('is followed past the edge of a vacuole', () => {
    expect(
      worst(
        forward(vacuole, [0.5]).dA,
        forwardRay(vacuole, [0.5], { observer: [0, 0, 0], direction: [0, 0] }).dA,
      ),
    ).toBeLessThan(1e-10);
  });
});

describe('inverting a table that is not smooth', { tags: 'slow' }, () => {
  const cheese = (depth, inner, outer) => {
    const within = (edge) => `(1 - abs(r - ${edge})/(r - ${edge}))/2`;
    const excess = (depth * inner ** 3) / (outer ** 3 - inner ** 3);
    return parseModel(density(`rho0*(1 - ${depth + excess}*${within(inner)} + ${excess}*${within(outer)})`));
  };
  const recover = (model, z) => {
    const truth = forward(model, z);
    const found = invert(truth, { lambda: model.lambda });
    return { found, error: worst(found.M, truth.M) };
  };

  it('splits Swiss cheese at its two jumps', () => {
    const { found, error } = recover(cheese(0.6, 300, 400), evenly(0.3, 400));
    expect(error).toBeLessThan(1e-6);
    expect(found.defects.map(({ kind }) => kind)).toEqual(['jump', 'jump']);
  });

  it('is within its estimate wherever it splits, however few rows the shell has', () => {
    const shape = fc.tuple(
      fc.integer({ min: 5, max: 50 }),
      fc.integer({ min: 200, max: 1500 }),
      fc.integer({ min: 25, max: 90 }),
      fc.integer({ min: 40, max: 400 }),
    );
    let splits = 0;
    fc.assert(
      fc.property(shape, ([depth, inner, thickness, rows]) => {
        const { found, error } = recover(
          cheese(depth / 100, inner, inner * (1 + thickness / 100)),
          evenly(1, rows),
        );
        if (!found.defects.some(({ kind }) => kind === 'jump')) return;
        splits++;
        expect(error).toBeLessThan(found.error.M);
      }),
      { seed: 1, numRuns: Number(process.env.NULLCONE_FUZZ ?? 1) * 12 },
    );
    expect(splits).toBeGreaterThan(0);
  });

  const flrw = { kind: 'flrw', H0: 70, Om0: 0.3, Ode0: 0 };

  it.each([
    ['dA', 50, 1.01],
    ['dA', 0, 1.001],
    ['mun', 200, 1.2],
    ['mun', 299, 0.9],
  ])('names an outlier in %s at row %i', (column, row, factor) => {
    const table = forward(flrw, evenly(3, 300));
    expect(invert(table, { lambda: 0 }).defects).toEqual([]);
    table[column][row] *= factor;
    expect(invert(table, { lambda: 0 }).defects.map(({ kind, z }) => [kind, z])).toEqual([
      ['outlier', expect.closeTo(table.z[row], 10)],
    ]);
  });

  it('names a gap', () => {
    const table = forward(
      flrw,
      evenly(3, 300).filter((z) => z < 0.505 || z > 0.795),
    );
    expect(invert(table, { lambda: 0 }).defects.map(({ message }) => message)).toEqual([
      'the table has no rows from z = 0.5 to 0.8',
    ]);
  });
});
