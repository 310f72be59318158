// What the gate sends, and how it judges the habits of real solvers.
/** @module-tag slow */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gate } from '../../app/index.js';
import { FLRW_REGIMES } from '../generators/regimes.js';
import { referenceSolver } from '../solvers/reference-solver.js';

const FLRW = { task: 'forward', models: 'flrw' };
const changed = (change) => (request) => ({
  ...referenceSolver(request),
  ...change(referenceSolver(request), request),
});

async function requestsOf(options) {
  const requests = [];
  const report = await gate((request) => (requests.push(request), referenceSolver(request)), options);
  expect(report.ok, report.text).toBe(true);
  return requests;
}

describe('a default run', async () => {
  const requests = await requestsOf(FLRW);
  const numbers = (key) => requests.map(({ model }) => model[key]);

  it('meets every band of redshift, with lists of one row to a thousand', () => {
    const all = requests.flatMap(({ z }) => z).sort((a, b) => a - b);
    expect([all[0], all.at(-1)]).toEqual([1e-4, 1100]);
    expect(Math.max(...all.slice(1).map((z, k) => z / all[k]))).toBeLessThan(1.05);
    expect(requests.map(({ z }) => z.length)).toEqual(expect.arrayContaining([1, 2, 1000]));
  });

  it('keeps the shape of its requests', () => {
    for (const { model, z } of requests) {
      expect(Object.keys(model)).toEqual(['kind', 'H0', 'Om0', 'Ode0']);
      expect(z.every((value, row) => value > (z[row - 1] ?? 0))).toBe(true);
    }
  });

  it.each([
    ['H0', 21, 118],
    ['Om0', 0.02, 2.9],
    ['Ode0', -0.9, 1.25],
  ])('has %s with all its digits, from below %d to above %d', (key, low, high) => {
    expect([Math.min(...numbers(key)) < low, Math.max(...numbers(key)) > high]).toEqual([true, true]);
    expect(numbers(key).filter((value) => String(value).length > 14).length).toBeGreaterThan(40);
  });

  it('does not depend on how fast-check is configured', async () => {
    const theirs = { seed: 5, examples: [[{}]], randomType: 'mersenne', numRuns: 3 };
    fc.configureGlobal(theirs);
    const again = await requestsOf({ ...FLRW, runs: 40 });
    expect(fc.readConfigureGlobal()).toBe(theirs);
    fc.resetConfigureGlobal();
    expect(again).toEqual(requests.slice(0, again.length));
  });
});

it.each([
  [{ zMin: 0.5, zMax: 2 }, ({ z }) => z[0] >= 0.5 && z.at(-1) <= 2],
  [{ curvature: ['flat'] }, ({ model }) => Math.abs(model.Om0 + model.Ode0 - 1) < 1e-15],
  [
    { curvature: ['open'], lambda: ['positive'] },
    ({ model }) => model.Om0 + model.Ode0 < 1 && model.Ode0 > 0,
  ],
  [
    { curvature: ['flat'], also: ['radiation'] },
    ({ model }) => model.Or0 > 0 && Math.abs(model.Om0 + model.Ode0 + model.Or0 - 1) < 2e-15,
  ],
  [{ models: 'lt', bang: 'simultaneous', runs: 36 }, ({ model }) => model.a === '0'],
])('keeps its neighbours too within %j', async (options, holds) => {
  expect((await requestsOf({ ...FLRW, runs: 50, ...options })).filter((request) => !holds(request))).toEqual(
    [],
  );
});

it.each(Object.keys(FLRW_REGIMES))('gives an FLRW solver the regime %s', async (regime) => {
  expect((await requestsOf({ ...FLRW, regime, runs: 2 })).map(({ model }) => model.kind)).toEqual([
    'flrw',
    'flrw',
  ]);
});

it.each([
  [
    'truncates H0',
    {},
    (request) =>
      referenceSolver({ ...request, model: { ...request.model, H0: Math.trunc(request.model.H0) } }),
    /"H0":\d+\.\d{1,3},/,
  ],
  [
    'has t 1% off at z = 1100',
    {},
    changed(({ t }, { z }) => ({ t: t.map((age, k) => (z[k] > 1000 ? 1.01 * age : age)) })),
    /first off: t at z = 1100/,
  ],
  [
    'sorts its redshifts',
    { also: ['unsorted'] },
    (request) => ({ dA: referenceSolver({ ...request, z: request.z.toSorted((a, b) => a - b) }).dA }),
    /first off: dA/,
  ],
  [
    'ignores radiation',
    { also: ['radiation'] },
    (request) => ({ dA: referenceSolver({ ...request, model: { ...request.model, Or0: 0 } }).dA }),
    /radiation is ignored/,
  ],
  [
    'gives M with radiation',
    { also: ['radiation'] },
    changed(({ dA }) => ({ M: dA })),
    /M means something only for dust/,
  ],
])('fails a solver that %s', async (_, options, solver, message) => {
  expect((await gate(solver, { ...FLRW, runs: 6, ...options })).text).toMatch(message);
});

it('names no cause that does not explain the numbers', async () => {
  const solver = changed(({ dA }, { z }) => ({ dA: dA.map((d, k) => (z[k] > 1.3 ? d * 1.01 : d)) }));
  expect(await gate(solver, { ...FLRW, runs: 1 })).toMatchObject({
    ok: false,
    text: expect.not.stringContaining('likely cause'),
  });
});

it('shrinks within the ranges of a model, and sends its parameters', async () => {
  const model = {
    kind: 'lt',
    parameters: { depth: [1e-8, 5e-8] },
    M: '2e-8*r^3',
    f: 'depth*r^2',
    a: 0,
    lambda: 0,
    t0: [3000, 4000],
  };
  const solver = changed(({ dA }, request) => ({
    dA: dA.map((d) => (request.model.parameters.depth > 4.2e-8 ? 2 * d : d)),
  }));
  const { scenario } = (await gate(solver, { task: 'forward', ownModels: [model], runs: 4, zMax: 1 }))
    .sections[0].checks[0].tally.failure;
  expect(scenario.model.parameters.depth).toSatisfy(
    (depth) => depth > 3.9e-8 && depth <= 5e-8 && String(depth).length < 8,
  );
});

it('allows a stated share of declined cases, and groups failures by kind', async () => {
  const choosy = (request) =>
    request.model.Ode0 < 0 ? { error: `Ode0 = ${request.model.Ode0}` } : referenceSolver(request);
  const outcome = async (allowDeclined, solver = choosy) =>
    gate(solver, { ...FLRW, runs: 12, allowDeclined });
  expect([(await outcome()).ok, (await outcome(0.1)).ok, (await outcome(0.2)).ok]).toEqual([
    false,
    false,
    true,
  ]);
  expect((await outcome(0.99, () => ({ error: 'never' }))).ok).toBe(false);
  const worse = (request) => (request.model.Om0 > 2 ? { dA: request.z } : choosy(request));
  expect((await outcome(0, worse)).text).toMatch(
    /failures by kind:\n +2 like case 6: the solver declined: "Ode0 = -1".*\n +1 like case 4: dA at/,
  );
});

it('warns of columns that it does not know or gets only sometimes, and says what it left out', async () => {
  const solver = (request) => {
    const { dA, t, distmod } = referenceSolver(request);
    return { ...request, dA, mu: distmod, age: t, ...(request.id % 2 ? { t } : {}) };
  };
  const { ok, text } = await gate(solver, { ...FLRW, runs: 2, zMax: 5, also: ['zero'] });
  expect(text.match(/warning: .*/g)).toEqual([
    expect.stringMatching(/"age" .* nearest is t$/),
    expect.stringMatching(/"mu" .* nearest is distmod$/),
    expect.stringMatching(/t came in only 3 of 6 answers/),
  ]);
  expect(text).toMatch(/not covered: the columns dL.*--also unsorted\); radiation .*z above 5 \(--z-max\)/);
  expect(ok).toBe(true);
});

it.each([
  [{ tolerence: 1e-3 }, /unknown key/],
  [{ tolerances: { age: 1e-3 } }, /no such column/],
  [{ regime: 'compact-void' }, /regimes with FLRW models are/],
  [{ regime: 'negative-lambda', lambda: ['zero'] }, /no model can be drawn/],
  [{ task: 'invert', also: ['zero'] }, /for the task forward/],
  [{ ownModels: [{ kind: 'flrw', H0: 70, Om0: 1, Ode0: 0 }] }, /sent as they are/],
  [{ zMin: 2000 }, /below the highest/],
])('refuses the options %j', async (options, message) => {
  await expect(gate(referenceSolver, { ...FLRW, ...options })).rejects.toThrow(message);
});
