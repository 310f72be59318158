// Models as papers give them. Each is compared with the same spacetime written another way.
import { describe, expect, it } from 'vitest';
import { linspace } from '../numerics/arrays.js';
import { flrw, lt, reference, thrownBy, worst } from '../testing/numbers.js';
import { evolve } from './evolve.js';
import { forward } from './forward.js';
import { parseModel } from './model.js';

const z = [0.01, 0.3, 1, 2.5];
const HUBBLE = 70 / 299792.458;
const background = { H0: 70, Om0: 0.3, Ode0: 0.7 };

function expectSame(model, other, tolerance = 1e-12, columns = ['dA', 'mun', 'H', 'M', 'rho']) {
  const [one, two] = [model, other].map((each) => forward(each, z));
  for (const name of columns) expect(worst(one[name], two[name]), name).toBeLessThan(tolerance);
}

describe('a density profile', () => {
  it('is its background where the density is that of the background, with f exactly 0', () => {
    const model = { kind: 'density', background, rho: 'rho0' };
    expectSame(model, flrw(0.3, 0.7));
    expect(forward(model, z).f).toEqual([0, 0, 0, 0]);
  });

  it('takes its age from the central H0', () => {
    expectSame({ kind: 'density', H0: 70, rho: '0.3*3*(H0/c)^2/(8*pi)' }, flrw(0.3, 0));
  });

  it('has the mass of its density, which may jump', () => {
    const rho = 'rho0*(1 - 0.25*(1 - abs(r - 300)/(r - 300)))';
    const { r, M, t, a } = forward({ kind: 'density', background, rho }, z);
    const mean = (0.3 * HUBBLE ** 2) / 2;
    expect(
      worst(
        M,
        r.map((at) => mean * (at ** 3 - 0.5 * Math.min(at, 300) ** 3)),
      ),
    ).toBeLessThan(1e-13);
    expect([a[2], t[0] < forward(flrw(0.3, 0.7), [0]).t[0]]).toEqual([0, true]);
  });

  it('integrates a smooth density, and may have collapsing shells', () => {
    const dip = '0.5*exp(-(r/1500)^2)';
    const model = { kind: 'density', t0: 4000, rho: `3e-9*(1 - ${dip}*(1 - 2*(r/1500)^2/3))` };
    const { r, M } = forward(model, z);
    const mass = (at) => 4e-9 * Math.PI * at ** 3 * (1 - 0.5 * Math.exp(-((at / 1500) ** 2)));
    expect(worst(M, r.map(mass))).toBeLessThan(1e-13);
    // Today each shell is at its r, and B there follows from its neighbours.
    const [near, step] = [1000, 1e-2];
    const cone = evolve(model, { w: [4000], y: [near - step, near, near + step] });
    expect((cone.t[0] - cone.t[2]) / (2 * step) / cone.B[1] - 1).toBeCloseTo(0, 9);
    const dense = evolve(
      { kind: 'density', t0: 4000, rho: '3e-9*(1 + 9*exp(-(r/30)^2))' },
      { w: [3990, 4000], y: [1e-3] },
    );
    expect(dense.C[1]).toBeLessThan(dense.C[0]);
    expect(dense.C[1]).toBeCloseTo(1e-3, 9);
  });

  it.each([
    ['-1e-9', /rho must be finite and not negative/],
    ['1e-9/r', /rho must be finite/],
    ['3e-9*sqrt(1 - r/500)', /stops being real|singular/],
    ['3e-9*(1 - r/500)', /density turns negative/],
  ])('refuses rho = %s', (rho, message) => {
    expect(() => forward({ kind: 'density', t0: 4000, rho }, z)).toThrow(message);
  });
});

describe('a table', () => {
  const { model, truth } = reference('mixed-curvature');
  const tabled = (step, digits = 17) => {
    const column = (name) =>
      truth[name]
        .filter((_, row) => (row + 1) % step === 0)
        .map((value) => Number(value.toPrecision(name === 'r' ? 17 : digits)));
    return {
      kind: 'lt',
      lambda: model.lambda,
      t0: model.t0,
      table: Object.fromEntries(['r', 'M', 'f', 'a'].map((name) => [name, column(name)])),
    };
  };

  it.each([
    [2, 17, 1e-7],
    [10, 17, 5e-4],
    [10, 6, 1e-3],
  ])('of every %ith row, to %i digits, gives its model within its estimate', (step, digits, limit) => {
    const [found, right] = [forward(tabled(step, digits), z), forward(model, z)];
    for (const name of ['dA', 'mun', 'H'])
      z.forEach((_, row) =>
        expect(Math.abs(found[name][row] / right[name][row] - 1)).toBeLessThan(
          Math.min(limit, found.error[row]),
        ),
      );
    expect(found.error[3]).toBeLessThan(1e3 * limit);
  });

  it('may be named in formulas, and is never extrapolated', () => {
    const r = linspace(0, 6000, 7);
    const table = { r, unused: r, contrast: r.map((at) => 1 + 1e-5 * at) };
    const mixed = lt({ M: '2e-8*r^3*contrast', table });
    expectSame(mixed, lt({ M: '2e-8*r^3*(1 + 1e-5*r)' }));
    expect(Object.keys(parseModel(mixed).table)).toEqual(['r', 'contrast']);
    expect(thrownBy(() => forward(mixed, [30])).kind).toBe('end-of-data');
  });

  it.each([
    [{ M: [1, 2, 3, 4] }, /"r" is missing/],
    [{ r: [1, 2, 3], M: [1, 2, 3] }, /has 3 rows/],
    [{ r: [1, 3, 2, 4], M: [1, 2, 3, 4] }, /r must increase/],
    [{ r: [1, 2, 3, 4], M: [1, 2, 3] }, /it has 3 rows, and r has 4/],
    [{ r: [1, 2, 3, 4], other: [1, 2, 3, 4] }, /no formula names/],
    ['profile.csv', /only a model file/],
  ])('is checked (%#)', (table, message) => expect(() => parseModel(lt({ table }))).toThrow(message));
});

describe('the mass as the label', () => {
  const [byMass, plain] = [
    lt({ M: 'r', f: '0.003*r^(2/3)', a: '-r/100' }),
    lt({ M: 'r^3', f: '0.003*r^2', a: '-r^3/100' }),
  ];

  it('gives the same observables, with its own r', () => {
    expectSame(byMass, plain);
    const { r, M } = forward(byMass, z);
    expect(worst(r, M)).toBeLessThan(1e-14);
    expectSame(lt({ M: 'r' }), lt());
  });

  it('gives B per unit of mass', () => {
    const [own, other] = [evolve(byMass, { w: [3000], y: [27] }), evolve(plain, { w: [3000], y: [3] })];
    expect(worst([...own.C, ...own.B, ...own.y], [other.C[0], other.B[0] / 27, 27])).toBeLessThan(1e-13);
    expect(() => evolve(byMass, { w: [3000], y: [0, 1] })).toThrow(/B is infinite at y = 0/);
  });

  it('names places by it', () => {
    expect(thrownBy(() => forward(lt({ M: 'r', a: 'sqrt(27 - r)' }), z)).place.r).toBeCloseTo(27, 2);
  });
});

it('takes t0 from the central H0, and Lambda from the central Ode0', () => {
  const model = parseModel({
    ...lt({ f: '3e-8*r^2*exp(-(r/1800)^2)', a: '7', lambda: 5e-8 }),
    t0: undefined,
    H0: 70,
  });
  expect(forward(model, [0]).H[0] / HUBBLE).toBeCloseTo(1, 13);
  expect(parseModel(JSON.parse(JSON.stringify(model)))).toEqual(model);
  expect(() => parseModel({ ...model, t0: 3000 })).toThrow(/H0 implies t0/);
  expect(() => parseModel({ ...model, t0: undefined, H0: 10 })).toThrow(/never has this H0/);
  const flat = { kind: 'void', Om0: '0.3', H0: '70', Ode0: 0.7 };
  expectSame(flat, flrw(0.3, 0.7));
  for (const each of [flat, { ...flat, bang: 'simultaneous' }, flrw(0.07, 0.93)])
    expect(forward(each, z).f).toEqual([0, 0, 0, 0]);
  expect(() => parseModel({ ...flat, lambda: 1e-7 })).toThrow(/Ode0 implies lambda/);
});

it('takes units', () => {
  const model = parseModel(
    lt({
      parameters: { size: '2 Gpc', mass: '1e20*Msun' },
      M: '1e20*(r/size)^3 Msun',
      t0: '10 Gyr',
      lambda: '1e-52 m^-2',
    }),
  );
  expect(
    worst(
      [model.t0, model.parameters.size, model.parameters.mass, model.lambda],
      [3066.013937855506, 2000, 1e20 / 2.08968255445945e19, 1e-52 * 3.085677581491367e22 ** 2],
    ),
  ).toBeLessThan(1e-14);
  expectSame(model, { ...model, M: 'mass*(r/2000)^3' });
  expect(parseModel({ ...flrw(1, 0), H0: '70 km/s/Mpc' }).H0).toBe(70);
  expect(parseModel(lt({ t0: '(9 + 1) gyr' })).t0).toBe(model.t0);
  expect(() => parseModel(lt({ t0: '3 Msun' }))).toThrow(/cannot be in Msun; its units are Mpc/);
  expect(() => parseModel(lt({ t0: '3000 + 1 Gyr' }))).toThrow(/put brackets round/);
  expect(() => parseModel(lt({ a: 'r/2 Gpc' }))).toThrow(/put brackets round/);
});
