// The golden files and the laws judge single rays. These are for what is built on them.
import { describe, expect, it } from 'vitest';
import {
  apparentHorizon,
  distanceMaxima,
  evolve,
  forward,
  forwardRay,
  multipoles,
  parseModel,
  shellCrossings,
  slices,
} from '../../app/solver.js';
import { catalog } from '../catalog/survey.js';
import { gaussRule } from '../numerics/gauss.js';
import { turnsBackBefore } from './forward-ray.js';

const VOID = { kind: 'lt', M: '2e-8*r^3', f: '3e-8*r^2*exp(-(r/1800)^2)', a: '0', lambda: 0, t0: 3300 };
const background = { H0: 70, Om0: 0.3, Ode0: 0.7 };
const close = (actual, expected, tolerance) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);

it('finds no caustic on a ray that starts just beside the centre and goes through it', () => {
  const model = { ...VOID, M: '2.7e-8*r^3', f: '0', lambda: 1.64e-9, t0: 2865 };
  const ray = forwardRay(model, [1100], { observer: [399e-12, 115, 315], direction: [180, 0] });
  close(ray.dA[0], forward(model, [1100]).dA[0], 1e-11);
});

it('sees a redshift turn back between two rows that have one source each', () => {
  const model = parseModel({ ...VOID, M: '2.76e-8*r^3', f: 0, a: '33.2*exp(-(r/2460)^2)', t0: 2640.534 });
  const sight = { observer: [395, 90, 0], direction: [130, 0] };
  expect(forwardRay(model, [500, 1100], sight).shared).toEqual([]);
  expect([500, 1100].map((z) => turnsBackBefore(model, z, sight))).toEqual([false, true]);
});

it('passes an equator only if the shells are not shifted there', () => {
  const closed = { kind: 'lt', M: '2600*sin(r/5300)^3', f: '-sin(r/5300)^2', a: 0, lambda: 3.7e-8, t0: 2705 };
  const sight = { observer: [6000, 27, 235], direction: [20, 122] };
  close(forwardRay({ ...closed, P: '0.1*sin(r/5300)' }, [2], sight).dA[0], forward(closed, [2]).dA[0], 1e-10);
  expect(() => forwardRay({ ...closed, P: '0.3*tanh(r/1700)^2' }, [2], sight)).toThrow(/shell/);
});

describe('multipoles', { tags: 'slow' }, () => {
  it('are the Legendre terms of an axisymmetric sky, and the dipole points along the radius', () => {
    const { nodes, weights } = gaussRule(8);
    const dA = nodes.map(
      (mu) =>
        forwardRay(VOID, [0.3], { observer: [300, 0, 0], direction: [(Math.acos(mu) * 180) / Math.PI, 0] })
          .dA[0],
    );
    const term = (P, l) => (l + 0.5) * nodes.reduce((sum, mu, k) => sum + weights[k] * P(mu) * dA[k], 0);
    const [mean, dipole, quadrupole] = [() => 1, (mu) => mu, (mu) => 1.5 * mu * mu - 0.5].map(term);
    const found = multipoles(VOID, [0.3], { observer: [300, 50, 20], directions: 50 });
    close(found.dA_mean[0], mean, 1e-9);
    close(found.dA_dipole[0], Math.abs(dipole / mean), 1e-6);
    close(found.dA_quadrupole[0], Math.abs(quadrupole / mean), 1e-5);
    expect(found.dA_alpha[0]).toBeCloseTo(dipole > 0 ? 0 : 180, 6);
  });

  it('give the Doppler dipole of an observer who drifts out of a small void', () => {
    const model = { ...VOID, f: '3e-9*r^2*exp(-(r/50)^2)' };
    const { Hperp, R } = slices(model, { t: [3300], y: [20] });
    const { z_dipole, z_alpha } = multipoles(model, [1], { observer: [20, 0, 0], directions: 32 });
    close(z_dipole[0], (Hperp[0] - 2 / (3 * 3300)) * R[0], 0.02);
    expect(z_alpha[0]).toBeCloseTo(180, 6);
  });

  it('vanish in a homogeneous model, however its shells are shifted', () => {
    const found = multipoles({ ...VOID, f: '0', P: '0.3*tanh(r/900)' }, [0.5], {
      observer: [300, 70, 10],
      directions: 32,
    });
    for (const name of ['dA_dipole', 'dA_quadrupole', 'z_dipole', 'z_quadrupole'])
      expect(found[name][0]).toBeLessThan(1e-12);
  });
});

describe('a catalogue off the centre', { tags: 'slow' }, () => {
  const observer = [600, 90, 0];
  const rowsOf = (options) => [...catalog(VOID, { zMax: 0.4, observer, ...options })];

  it('has the distance and shear of the ray to each source', () => {
    const [{ dec, ra, z, distmod, shear_true }] = rowsOf({ count: 12 });
    z.forEach((at, row) => {
      const ray = forwardRay(VOID, [at], { observer, direction: [90 - dec[row], ra[row]] });
      expect(Math.abs(ray.distmod[0] - distmod[row])).toBeLessThan(5e-5);
      expect(Math.abs(ray.shear[0] - shear_true[row])).toBeLessThan(1e-7);
    });
  });

  it('has the mass that rays find in each half of the sky', () => {
    const { nodes, weights } = gaussRule(6);
    const z = nodes.map((u) => 0.2 * (1 + u));
    const massIn = (side) =>
      nodes.reduce((sum, u, j) => {
        const { rho, dA, H } = forwardRay(VOID, z, {
          observer,
          direction: [(Math.acos((side * (1 + u)) / 2) * 180) / Math.PI, 0],
        });
        return (
          sum +
          Math.PI *
            weights[j] *
            z.reduce(
              (along, at, k) => along + (0.2 * weights[k] * rho[k] * dA[k] ** 2) / ((1 + at) * H[k]),
              0,
            )
        );
      }, 0);
    const [north, south] = [1, -1].map(massIn);
    expect(north / south).toBeGreaterThan(1.1);
    const blocks = rowsOf({ count: 100_000 });
    const drawn = (side) =>
      blocks.reduce((sum, { dec, mass }) => sum + dec.filter((each) => side * each > 0).length * mass[0], 0);
    close(drawn(1) + drawn(-1), north + south, 1e-4);
    close(drawn(1), north, 0.012);
    close(rowsOf({ count: 1, dec: [-90, 0] })[0].mass[0], south, 1e-4);
  });

  it('is refused for a Szekeres model', () => {
    expect(() => [...catalog({ ...VOID, P: 'r/9000' }, { count: 1, zMax: 0.4, observer })]).toThrow(
      /spherical/,
    );
  });
});

describe('the apparent horizon', () => {
  it('is at z = 5/4 and t = 4 M / 3 in Einstein-de Sitter space', () => {
    const flat = { ...VOID, f: '0' };
    const { z, dA, M } = distanceMaxima(flat);
    expect(z).toHaveLength(1);
    close(z[0], 1.25, 1e-11);
    close(dA[0], (8 / 27) * 1.5 * 3300, 1e-13);
    close(M[0], dA[0] / 2, 1e-11);
    const locus = apparentHorizon(flat, [10, 3000]);
    locus.t.forEach((t, k) => close(t, (4 * locus.M[k]) / 3, 1e-12));
  });

  it('misses the shells that Lambda keeps outside it, and no others', () => {
    const lambda = 1e-7;
    const last = Math.cbrt(1 / (3 * Math.sqrt(lambda)) / 2e-8);
    const { y, R, M } = apparentHorizon({ ...VOID, lambda }, [0.5 * last, 0.9999 * last, 1.0001 * last]);
    expect(y).toHaveLength(2);
    R.forEach((radius, k) => close(2 * M[k] + (lambda * radius ** 3) / 3, radius, 1e-12));
  });
});

describe('shell crossings', () => {
  it("end where R' = 0 in a flat model with a later bang outwards", () => {
    // There t = a + 2 r a' / 3, which is largest at r^2 / 1000^2 = 7/4.
    const { early, late } = shellCrossings(
      { ...VOID, f: '0', a: '-100*exp(-(r/1000)^2)' },
      { y: 4000, t: 9000 },
    );
    close(early.t, (400 / 3) * Math.exp(-7 / 4), 1e-8);
    close(early.y, 1000 * Math.sqrt(7 / 4), 1e-4);
    expect(late).toBeUndefined();
  });

  it('begin when a slice first has one', () => {
    const model = { ...VOID, f: '3e-7*r^2*exp(-(r/500)^4)' };
    const { y, t } = shellCrossings(model, { y: 2000, t: 30_000 }).late;
    expect(slices(model, { t: [t * (1 - 1e-6)], y: [0.99 * y, y, 1.01 * y] }).R).toHaveLength(3);
    expect(() => slices(model, { t: [t * (1 + 1e-6)], y: [y] })).toThrow(/shells have crossed/);
    expect(shellCrossings(model, { y: 2000, t: 0.99 * t }).late).toBeUndefined();
  });
});

describe('the cross-check of Gww', () => {
  it('agrees with rhoOC, within a bound that would show a fault of one part in 100,000', () => {
    const model = { ...VOID, a: '-90*exp(-(r/1500)^2)', lambda: 4e-8 };
    const { rho, rho_Gww, rho_Gww_err } = evolve(model, {
      w: [2000, 3300],
      y: [0, 5, 700, 2500],
      crossCheck: true,
    });
    rho.forEach((density, row) => {
      expect(Math.abs(rho_Gww[row] - density)).toBeLessThan(rho_Gww_err[row]);
      expect(rho_Gww_err[row]).toBeLessThan(1e-5 * density);
    });
  });
});

describe('a model by its initial data', () => {
  const initial = { kind: 'density', background, zi: 1000, ai: '1/(1 + zi)' };

  it('is the background if it starts as that', () => {
    const { dA } = forward({ kind: 'flrw', ...background }, [2]);
    for (const H of [undefined, 'Hi']) {
      const found = forward({ ...initial, rho: 'rhoi', H }, [2]);
      close(found.dA[0], dA[0], found.error[0]);
      expect(found.error[0]).toBeLessThan(1e-10);
    }
  });

  it('is the LT model that has those data', () => {
    // With f = 0 and M = m r^3, R^3 = 9 M (t - a)^2 / 2. Here R = r at t = 50.
    const define = { age: '50 + 20*exp(-(r/100)^2)', slope: '-40*r/100^2*exp(-(r/100)^2)' };
    const known = { kind: 'lt', define, M: '2*r^3/(9*age^2)', f: 0, a: '50 - age', lambda: 0, t0: 3000 };
    const given = parseModel({
      kind: 'density',
      define,
      ti: 50,
      t0: 3000,
      rho: '(3 - 2*r*slope/age)/(18*pi*age^2)',
      H: '2*c/(3*age)',
    });
    const [expected, found] = [known, JSON.parse(JSON.stringify(given))].map((model) =>
      forward(model, [0.1, 0.5, 3]),
    );
    for (const name of ['dA', 'mun', 'M', 'H', 't'])
      found[name].forEach((value, row) => close(value, expected[name][row], 1e-11));
  });

  it('refuses a jump in the rate, and a redshift with no background', () => {
    expect(() => forward({ ...initial, rho: 'rhoi', H: 'Hi*(1 + 1e-4*abs(r - 90)/(r - 90))' }, [1])).toThrow(
      /H jumps/,
    );
    expect(() => parseModel({ kind: 'density', zi: 10, t0: 4000, rho: '1e-6' })).toThrow(/background/);
  });
});
