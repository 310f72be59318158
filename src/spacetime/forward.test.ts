import { describe, expect, it } from 'vitest';
import { closedFormCases } from '../../golden/closed-forms.js';
import { checkGolden } from '../../golden/checks.js';
import { asking } from '../../properties/solvers/protocol.js';
import { referenceSolver } from '../../properties/solvers/reference-solver.js';
import { flrw, lt, reference, REFERENCE_NAMES, thrownBy, worst } from '../testing/numbers.js';
import { forward } from './forward.js';
import { FlrwProfile } from './profiles/flrw.js';

const LENGTH = 299792.458 / 70;

it.each(REFERENCE_NAMES)('matches the independent tables of %s, within its own estimate', (name) => {
  const { model, observables, truth } = reference(name);
  const result = forward(model, observables.z);
  for (const [column, expected] of Object.entries({ ...observables, ...truth })) {
    expect(
      worst(result[column], expected, column === 'a' ? model.t0 : column === 'f' ? 1 : undefined),
      column,
    ).toBeLessThan(1e-13);
  }
  expect(
    result.dA.every(
      (dA, row) => Math.abs(dA / observables.dA[row] - 1) <= result.error[row] && result.error[row] < 1e-11,
    ),
  ).toBe(true);
  expect(
    worst(
      result.dL,
      observables.dA.map((dA, row) => dA * (1 + observables.z[row]) ** 2),
    ),
  ).toBeLessThan(1e-13);
  expect(
    worst(
      result.distmod,
      result.dL.map((dL) => 5 * Math.log10(dL / 1e-5)),
    ),
  ).toBeLessThan(1e-15);
});

it.each(closedFormCases())('matches the closed form $name', async (golden) => {
  expect(await checkGolden(golden, asking(referenceSolver))).toMatchObject({ status: 'pass' });
});

it.each([
  [0.3, 0.7],
  [0.3, 0.2],
  [1.2, -0.5],
  [0, 0.4],
  [0.3, 1.6],
  [3, 1.5],
])('agrees between its two solvers for Om0 = %f, Ode0 = %f', (Om0, Ode0) => {
  const { mass, energy, lambda, t0 } = new FlrwProfile(flrw(Om0, Ode0));
  const L = 1 / Math.sqrt(Math.abs(energy));
  const S = energy === 0 ? 'r' : `(${L}*${energy > 0 ? 'sinh' : 'sin'}(r/${L}))`;
  const f = energy < 0 ? `-sin(r/${L})^2` : `${energy}*${S}^2`;
  const z = [0, 1e-9, 0.3, 1, 2, ...(Ode0 > 1.5 ? [] : [30, 1100])];
  const [special, general] = [
    forward(flrw(Om0, Ode0), z),
    forward(lt({ M: `${mass}*${S}^3`, f, lambda, t0 }), z),
  ];
  for (const name of ['dA', 'mun', 'H', 'r', 't', 'M', 'f', 'a', 'rho'])
    expect(worst(special[name], general[name]), name).toBeLessThan(2e-12);
  expect(special.error.every((error) => error > 1e-15 && error < 1e-11)).toBe(true);
});

it('takes redshifts in any order, with z = 0 and repeats', () => {
  for (const model of [flrw(0.3, 0.7), lt({ f: '1e-8*r^2', a: '7-1e-7*r^2' })]) {
    const [sorted, mixed] = [forward(model, [0, 0.5, 2]), forward(model, Float64Array.of(2, 0, 0.5, 2))];
    expect(mixed.dA).toEqual([2, 0, 1, 2].map((row) => sorted.dA[row]));
    const near = forward(model, [1e-13]);
    const centre = Object.fromEntries(
      Object.entries(forward(model, [0])).map(([name, [value]]) => [name, value + 0]),
    );
    expect(centre).toMatchObject({
      dA: 0,
      mun: 0,
      M: 0,
      f: 0,
      r: 0,
      distmod: -Infinity,
      a: model.kind === 'lt' ? 7 : 0,
    });
    expect(worst([centre.H, centre.rho, centre.t], [near.H[0], near.rho[0], near.t[0]])).toBeLessThan(1e-12);
    expect(forward(model, []).dA).toEqual([]);
  }
});

it('counts time from today where there is no bang', () => {
  const { t, a } = forward(flrw(0, 1), [1, 50]);
  expect(worst(t, [-LENGTH * Math.log(2), -LENGTH * Math.log(51)])).toBeLessThan(1e-14);
  expect(a).toEqual([-Infinity, -Infinity]);
});

it('keeps its accuracy where a formula cancels at the centre', () => {
  const z = [1e-7, 1e-3, 0.5, 2];
  const cancelling = forward(lt({ f: '0.1*(1-cos(r/3000))', M: '3240*(sinh(r/3000)-r/3000)' }), z);
  const plain = forward(
    lt({
      f: '0.2*sin(r/6000)^2',
      M: `3240*(${[3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23]
        .map(
          (n, k, all) =>
            `(r/3000)^${n}/(${all
              .slice(0, k + 1)
              .map((m) => m * (m - 1))
              .join('*')})`,
        )
        .join('+')})`,
    }),
    z,
  );
  for (const name of ['dA', 'mun', 'M'])
    expect(worst(cancelling[name], plain[name]), name).toBeLessThan(1e-13);
});

it.each([
  '2e-8*r^2*max(0,1-(r/2000)^2)^3',
  '1e-8*r^2*max(0,1-(r/2000)^2)^1.5',
  '2e-9*r^2*(abs(1-r/1500)+1-r/1500)',
  '1e-4*max(0,1-((r-1000)/30)^2)^2',
])('is Einstein-de Sitter outside the compact void f = %s', (f) => {
  const { dA, t, M, rho } = forward(lt({ f }), [1, 3]);
  expect(
    worst(
      dA,
      t.map((time, row) => Math.cbrt(4.5 * M[row] * time * time)),
    ),
  ).toBeLessThan(1e-13);
  expect(
    worst(
      rho,
      t.map((time) => 1 / (6 * Math.PI * time * time)),
    ),
  ).toBeLessThan(1e-13);
  expect(Math.abs(dA[0] / forward(lt({}), [1]).dA[0] - 1)).toBeGreaterThan(1e-9);
});

describe('the void parametrisation', () => {
  const z = [0, 0.4, 2];

  it.each(['free', 'simultaneous'])('is FLRW when constant, with a %s bang', (bang) => {
    const model = { kind: 'void', Om0: '0.3', H0: '70', lambda: 1.2 / LENGTH ** 2, bang };
    for (const name of ['dA', 'mun', 't', 'M'])
      expect(worst(forward(model, z)[name], forward(flrw(0.3, 0.4), z)[name])).toBeLessThan(1e-13);
  });

  it('gives each shell its Om0 and H0 today', () => {
    const { r, M, f, a } = forward(
      { kind: 'void', Om0: '1-0.6*exp(-(r/2500)^2)', H0: '55+9*exp(-(r/2500)^2)' },
      [0.4],
    );
    const dip = Math.exp(-((r[0] / 2500) ** 2));
    const speed2 = ((r[0] * (55 + 9 * dip)) / 299792.458) ** 2;
    expect(worst([(2 * M[0]) / r[0], f[0]], [speed2 * (1 - 0.6 * dip), speed2 * 0.6 * dip])).toBeLessThan(
      1e-14,
    );
    expect(Math.abs(a[0])).toBeGreaterThan(1);
  });
});

describe('obstacles', () => {
  it.each([
    [
      'irregular-centre',
      lt({ M: '1e-4*r^2', f: '1e-8*r^2' }),
      /M must vanish as r\^3, but goes as r\^2/,
      { r: 0 },
    ],
    ['irregular-centre', lt({ M: '1+2e-8*r^3' }), /M must vanish as r\^3, but is 1 there/, { r: 0 }],
    ['irregular-centre', lt({ f: '1e-5*r' }), /f must vanish as r\^2/, { r: 0 }],
    ['irregular-centre', lt({ a: 'log(r)' }), /a has no finite limit/, { r: 0 }],
    ['irregular-centre', lt({ a: 'sqrt(r-1)' }), /a is not a finite real/, { r: 0 }],
    ['irregular-centre', lt({ M: '1e-11*r^4', f: '1e-11*r^3' }), /M must go as r\^3/, { r: 0 }],
    ['irregular-centre', { kind: 'void', Om0: '1/r', H0: '70' }, /Om0 must be finite/, { r: 0 }],
    ['negative-density', lt({ M: '-2e-8*r^3' }), /negative/, { r: 0 }],
    ['bang', lt({ a: '4000' }), /bang there is at t = 4000/, { r: 0 }],
    ['crunch', lt({ f: '-1e-7*r^2', t0: 9000 }), /crunch there is at t = 3973.83/, { r: 0 }],
    ['redshift-turns-back', lt({ f: '-1e-7*r^2', t0: 3900 }), /turns back/, { z: 0 }],
    [
      'shell-crossing',
      lt({ M: '2e-8*r^3*exp(-(r/2000)^2)' }),
      /shell crossing/,
      { r: 2000 * Math.sqrt(1.5) },
    ],
    [
      'negative-density',
      lt({ M: '2e-8*r^3*exp(-(r/1000)^2)', f: '5e-8*r^2' }),
      /turns negative/,
      { r: 1000 * Math.sqrt(1.5) },
    ],
    ['undefined-model', lt({ a: '0*r+1e-9*sqrt(1000-r)^5' }), /stops being real/, { r: 1000 }],
    ['undefined-model', lt({ f: '-1e-7*r^2', t0: 1900 }), /f reaches -1/, { r: Math.sqrt(1e7) }],
    ['redshift-turns-back', flrw(0, 4 / 3), /turns back/, { z: 1 }],
    ['antipode', flrw(0.3, 1.7), /antipode/, { r: Math.PI * LENGTH }],
    [
      'antipode',
      lt({ M: '900*sin(r/3000)^3', f: '-sin(r/3000)^2', lambda: 1.4e-7, t0: 14000 }),
      /antipode/,
      { r: 3000 * Math.PI },
    ],
  ])('reports %s with its place (%#)', (kind, model, message, place) => {
    const error = thrownBy(() => forward(model, [5]));
    expect(error).toMatchObject({ kind, message: expect.stringMatching(message) });
    for (const [name, value] of Object.entries(place))
      expect(Math.abs(error.place[name] - value)).toBeLessThanOrEqual(1e-6 * value);
  });

  it.each([
    lt({ a: '-300*(1-exp(-(r/3000)^2))', t0: 3000 }),
    lt({ a: '1e-5*r^2' }),
    flrw(0.3, 1.7),
    flrw(0.1, 1.6),
  ])('reaches right up to an obstacle, and not past it (%#)', (model) => {
    const { place } = thrownBy(() => forward(model, [1000]));
    expect(forward(model, [place.z * (1 - 1e-9)]).r[0] / (place.r ?? 1)).toSatisfy(
      (ratio) => !place.r || Math.abs(ratio - 1) < 1e-3,
    );
    expect(() => forward(model, [place.z * (1 + 1e-9)])).toThrow(/ at z = /);
  });

  it('owns up to losing accuracy where the redshift is about to turn back', () => {
    const model = lt({ a: '-300*(1-exp(-(r/3000)^2))', t0: 3000 });
    const { kind, place } = thrownBy(() => forward(model, [1000]));
    expect(kind).toBe('redshift-turns-back');
    const { error, H } = forward(model, [1, place.z * (1 - 1e-10)]);
    expect(H[1]).toBeLessThan(0.1 * H[0]);
    expect(error[1]).toBeGreaterThan(1e6 * error[0]);
  });

  it.each([-0.1, NaN, Infinity, 2e6])('refuses the redshift %f', (z) => {
    expect(() => forward(flrw(0.3, 0.7), [1, z])).toThrow(/redshifts run from 0 to 1000000, but entry 2/);
  });

  it('refuses what doubles cannot hold', () => {
    expect(() => forward({ ...flrw(0.3, 0.7), H0: 1e-300 }, [1])).toThrow(/from 1e-40/);
    expect(() => forward(flrw(1e300, 0), [1e6])).toThrow(/range/);
  });
});
