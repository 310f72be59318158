import { expect, it } from 'vitest';
import { flrw, lt, reference, REFERENCE_NAMES, thrownBy, worst } from '../testing/numbers.js';
import { evolve } from './evolve.js';
import { invert } from './invert.js';
import { forward } from './forward.js';

const LENGTH = 299792.458 / 70;

it.each(REFERENCE_NAMES)('matches the independent metric of %s', (name) => {
  const { model, metric } = reference(name);
  const all = evolve(model, { w: [metric.w[0], metric.w[4]], y: metric.y });
  const own = (column) => [...column.slice(0, 4), ...column.slice(12)];
  for (const [column, expected] of Object.entries(metric))
    expect(worst(own(all[column]), expected), column).toBeLessThan(1e-13);
  expect(all.error.every((error) => error > 1e-16 && error < 1e-10)).toBe(true);
});

it('gives the Kretschmann scalar as its Weyl and Ricci parts', () => {
  const model = lt({ f: '3e-8*r^2*exp(-(r/1800)^2)', lambda: 1e-7 });
  const { C, rho, kretschmann } = evolve(model, { w: [3000], y: [1500] });
  const [density, lambda] = [8 * Math.PI * rho[0], 1e-7];
  const weyl = 48 * ((2e-8 * 1500 ** 3) / C[0] ** 3 - density / 6) ** 2;
  const ricciSquared = (density / 2 - lambda) ** 2 + 3 * (density / 2 + lambda) ** 2;
  expect(worst(kretschmann, [weyl + 2 * ricciSquared - (density + 4 * lambda) ** 2 / 3])).toBeLessThan(1e-13);
});

it('is regular at the centre', () => {
  const { t, A, B, C, rho } = evolve(lt({}), { w: [2000], y: [0] });
  expect([t[0], A[0], C[0]]).toEqual([2000, 1, 0]);
  expect(
    worst([B[0], rho[0]], [Math.cbrt(4.5 * 2e-8 * 2000 ** 2), 1 / (6 * Math.PI * 2000 ** 2)]),
  ).toBeLessThan(1e-14);
});

it('gives the vertex its time exactly, whatever the bang time', () => {
  expect(evolve(lt({ a: '-1000.1' }), { w: [0.3], y: [0] }).t).toEqual([0.3]);
});

it('relabels the cones with gamma, which changes only A', () => {
  const plain = evolve(lt({}), { w: [2500], y: [900] });
  const squared = evolve(lt({}), { w: [50], y: [900], gamma: (w) => ({ t: w * w, rate: 2 * w }) });
  expect([squared.t, squared.B, squared.C, squared.w]).toEqual([plain.t, plain.B, plain.C, [50]]);
  expect(squared.A[0] / plain.A[0]).toBeCloseTo(100, 12);
  for (const bad of [
    { t: 1, rate: 0 },
    { t: NaN, rate: 1 },
    { t: 1, rate: Infinity },
  ]) {
    expect(() => evolve(lt({}), { w: [1], y: [1], gamma: () => bad })).toThrow(/positive rate/);
  }
});

it.each([-9000, 0, 20000])('follows de Sitter space, which has no bang, at w = %f', (w) => {
  const y = [10, 3000, 40000];
  const scale = y.map((r) => 1 / (Math.exp(-w / LENGTH) + r / LENGTH));
  const { t, B, C, kretschmann } = evolve(flrw(0, 1), { w: [w], y });
  expect(worst([...B, ...C], [...scale, ...scale.map((each, i) => each * y[i])])).toBeLessThan(1e-13);
  expect(
    worst(
      t,
      scale.map((each) => LENGTH * Math.log(each)),
      LENGTH,
    ),
  ).toBeLessThan(1e-13);
  expect(
    worst(
      kretschmann,
      y.map(() => 24 / LENGTH ** 4),
    ),
  ).toBeLessThan(1e-14);
});

it('locates the bang, the crunch and a shell crossing', () => {
  const bang = thrownBy(() => evolve(lt({}), { w: [3500], y: [2e4] }));
  expect(bang.message).toMatch(/^for w = 3500, the cone reaches the bang/);
  expect(bang.place.r / (3 * Math.cbrt(3500 / 9e-8))).toBeCloseTo(1, 7);
  expect(() => evolve(flrw(2, 0), { w: [7 * LENGTH], y: [1] })).toThrow(
    new RegExp(`crunch there is at t = ${(2 * Math.PI * LENGTH).toFixed(2)}`),
  );
  // With f = 0, R' vanishes where M'/M = 2 a' / (t - a).
  const { kind, place } = thrownBy(() => evolve(lt({ a: '1e-4*r^2' }), { w: [3500], y: [9000] }));
  expect(kind).toBe('shell-crossing');
  expect((3 / place.r) * (place.t - 1e-4 * place.r ** 2)).toBeCloseTo(4e-4 * place.r, 7);
});

it.each([[{ w: [1, NaN], y: [1] }], [{ w: [1], y: [1, -1] }], [{ w: [1], y: [Infinity] }]])(
  'refuses bad coordinates (%#)',
  (grid) => {
    expect(() => evolve(lt({}), grid)).toThrow(/must be .*finite/);
  },
);

it("gives B in the model's own label, which has none at the centre", () => {
  const byMass = lt({ M: 'r' });
  const [own, plain] = [evolve(byMass, { w: [3000], y: [20] }), evolve(lt({}), { w: [3000], y: [1000] })];
  expect(worst([own.C[0], own.B[0] * 3 * 2e-8 * 1000 ** 2], [plain.C[0], plain.B[0]])).toBeLessThan(1e-13);
  expect(() => evolve(byMass, { w: [3000], y: [0, 20] })).toThrow(/B is infinite at y = 0/);
});

it('keeps the good cones if it is told what to do with the others, and hides no other error', () => {
  const stopped = [];
  const onObstacle = ({ kind }, w) => stopped.push([kind, w]);
  expect(evolve(lt({}), { w: [-5, 3000], y: [10], onObstacle }).w).toEqual([3000]);
  expect(stopped).toEqual([['bang', -5]]);
  const broken = {
    w: [3000],
    y: [10],
    onObstacle,
    gamma: () => ({
      t: 3000,
      get rate() {
        return stopped.push(0) > 3 ? null.x : 1;
      },
    }),
  };
  expect(() => evolve(lt({}), broken)).toThrow(TypeError);
  expect(() => evolve(lt({}), { w: [1], y: [1], gama: 1 })).toThrow(/did you mean gamma/);
});

it("adds a tabulated model's own error to its estimate", () => {
  const { model } = invert(forward(lt({}), [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]), { lambda: 0 });
  expect(evolve({ ...model, error: 0.01 }, { w: [model.t0], y: [100] }).error[0]).toBeCloseTo(0.01, 6);
});
