import { expect, it } from 'vitest';
import { flrwSolver } from '../../properties/testing/flrw-solver.js';
import { forwardPrecise } from '../precise/forward.js';
import { evolve } from './evolve.js';
import { forward } from './forward.js';
import { parseModel } from './model.js';

const columns = ['dA', 'H', 'r', 't', 'volume', 'dA12'];
const worst = (actual, expected) =>
  Math.max(
    ...columns.flatMap((name) => actual[name].map((value, row) => Math.abs(value / expected[name][row] - 1))),
  );
const flrw = (more) => ({ kind: 'flrw', H0: 68, Om0: 0.32, Ode0: 0.68, ...more });

it.each([
  [{}],
  [{ Or0: 9e-5 }],
  [{ Om0: 1.4, Or0: 3e-4, w0: -0.7, wa: 0.5 }],
  [{ Om0: 0.05, Ode0: -0.4, w0: -1.3, wa: -0.8 }],
])('agrees with an independent solver and with the decimal path for %j', (more) => {
  const [model, z] = [flrw(more), [1e-4, 2, 0.5, 0.5001, 1000]];
  const seen = forward(model, z, { columns });
  expect(worst(seen, flrwSolver()({ model, z }))).toBeLessThan(1e-8);
  const exact = forwardPrecise(model, z.slice(0, 3), 16, { columns });
  expect(worst(forward(model, z.slice(0, 3), { columns }), exact)).toBeLessThan(1e-14);
});

it('gives the closed forms of pure radiation and of a constant w', () => {
  const length = 299792.458 / 68;
  const ageAt = (more) => forward(flrw({ Om0: 0, ...more }), [3]).t[0] / length;
  expect(ageAt({ Or0: 1, Ode0: 0 }) * 32).toBeCloseTo(1, 14);
  expect(ageAt({ Ode0: 1, w0: -0.9 }) * 0.15 * 4 ** 0.15).toBeCloseTo(1, 11);
  expect(forwardPrecise(flrw({ Om0: 0, Or0: 1, Ode0: 0, H0: 299792.458 }), [3], 30).t).toEqual(['0.03125']);
});

it('stops at a bounce, and counts time from today where there was no bang', () => {
  const bouncing = flrw({ Om0: 0.02, Ode0: 1.6, Or0: 1e-5 });
  expect(() => forward(bouncing, [5])).toThrow(/turns back|antipode/);
  expect(forward(bouncing, [0, 0.1]).t).toEqual([0, expect.toSatisfy((t) => t < 0)]);
});

it('refuses what means something only for dust, or only for FLRW', () => {
  const hot = flrw({ Or0: 1e-4 });
  expect(() => forward(hot, [1]).mun).toThrow(/mun means something only for dust/);
  expect(() => evolve(hot, { w: [1], y: [1] })).toThrow(/needs a model of dust/);
  expect(forward(flrw({ Or0: 0, w0: -1, wa: 0 }), [1]).mun).toEqual(forward(flrw(), [1]).mun);
  expect(() => forward({ kind: 'void', Om0: '1', H0: '70' }, [1], { columns: ['volume'] })).toThrow(
    /FLRW models only/,
  );
});

it('takes lambda and t0 from a background or from formulas, to all their digits', { tags: 'slow' }, () => {
  const background = { H0: 68, Om0: 0.32, Ode0: '1 - Om0' };
  const model = {
    kind: 'lt',
    parameters: { half: 0.5 },
    background,
    M: 'half*Om0*(H0/c)^2*r^3',
    f: 'Ok0*r^2',
    a: 0,
  };
  const [same, homogeneous] = [model, flrw()].map((each) => forwardPrecise(each, ['0.1'], 22));
  expect([same.dA, same.t]).toEqual([homogeneous.dA, homogeneous.t]);
  expect(parseModel({ ...model, lambda: '2*half*1e-8', t0: '1/sqrt(lambda)' })).toMatchObject({
    lambda: 1e-8,
    t0: 1e4,
  });
});

it.each([
  [{ parameters: { r: 1 } }, /name is taken/],
  [{ parameters: { Om0: 0.5 } }, /parameter Om0 has another value/],
  [{ Ode0: '1 - Omega' }, /undeclared name "Omega"/],
  [{ Ode0: '1/0' }, /no finite value/],
  [{ Or0: -1 }, /not negative/],
])('refuses a model with %j', (more, message) => {
  expect(() => parseModel(flrw(more))).toThrow(message);
});
