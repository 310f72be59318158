// The gate's power. NULLCONE_SEEDS=20 runs the full measurement (npm run test:power).
import { describe, expect, it } from 'vitest';
import { gate } from '../../app/index.js';
import { BrokenSolver } from '../solvers/protocol.js';
import { flrwSolver } from '../testing/flrw-solver.js';
import { REPORTED_FAULTS } from '../testing/reported-faults.js';
import { FAULTS, plantedSolver } from '../testing/planted-solver.js';
import { plantedTracer, RAY_FAULTS } from '../testing/planted-tracer.js';
import { gateTally } from './gate.js';
import { GATE_DEFAULTS } from './settings.js';

const isFull = process.env.NULLCONE_SEEDS !== undefined;
const seeds = Array.from({ length: Number(process.env.NULLCONE_SEEDS ?? 1) }, (_, k) => k + 1);
const faults = Object.entries(FAULTS).flatMap(([task, names]) => names.map((fault) => [task, fault]));

/** The default run, which the solver leaves as soon as it is off, before any shrinking. */
async function isCaught(solve, settings) {
  const { runs } = GATE_DEFAULTS;
  // Homogeneous models come first, and few faults of a ray tracer show in them.
  const isRay = settings.also?.includes('off-centre') || settings.also?.includes('szekeres');
  for (let k = 1; k <= runs; k++) {
    const index = isRay ? runs + 1 - k : k;
    let isOver = false;
    const solver = (request) => {
      if (isOver) throw new BrokenSolver('asked again');
      return solve(request);
    };
    const onCase = () => (isOver = true);
    const { failed } = await gateTally({ ...settings, shard: { index, count: runs } }, [solver], { onCase });
    if (failed > 0) return true;
  }
  return false;
}

describe.each(seeds)('with seed %i', (seed) => {
  it.each(Object.keys(FAULTS))('the right solver passes %s', { tags: 'slow' }, async (task) => {
    const report = await gate(plantedSolver(), { task, seed, runs: isFull ? undefined : 30 });
    expect(report.ok, report.text).toBe(true);
  });

  it.each(faults)('%s: catches "%s"', { tags: 'slow' }, async (task, fault) => {
    expect(await isCaught(plantedSolver(fault), { task, seed })).toBe(true);
  });

  describe.each(Object.entries(RAY_FAULTS))('rays, with %s', (extra, names) => {
    const settings = { task: 'forward', also: [extra], seed };

    it('the right tracer passes', { tags: 'slow' }, async () => {
      const report = await gate(plantedTracer(), { ...settings, runs: isFull ? undefined : 20 });
      expect(report.ok, report.text).toBe(true);
    });

    it.each(names)('catches "%s"', { tags: 'slow' }, async (fault) => {
      expect(await isCaught(plantedTracer(fault), settings)).toBe(true);
    });
  });

  it.each([[[]], [['unsorted', 'zero', 'radiation', 'dark-energy']]])(
    'the right FLRW solver passes, also with %j',
    async (also) => {
      const report = await gate(flrwSolver(), {
        task: 'forward',
        models: 'flrw',
        also,
        seed,
        runs: isFull ? undefined : 40,
      });
      expect(report.ok, report.text).toBe(true);
    },
  );

  it(
    'catches the faults that other codes have had, all but those known to escape',
    { tags: 'slow' },
    async () => {
      const missed = [];
      for (const { source, also, restrictions, solver } of REPORTED_FAULTS) {
        if (!(await isCaught(solver(), { task: 'forward', models: 'flrw', seed, also, ...restrictions })))
          missed.push(source);
      }
      // An infinite age, and a distance past the antipode: the reference has no answer for either.
      expect(missed).toEqual(['astropy/astropy#7117', 'astropy/astropy#2008']);
      expect(missed.length).toBeLessThanOrEqual(0.1 * REPORTED_FAULTS.length);
    },
  );
});

it.each([
  ['forward', 'luminosity distance for dA', /factor of \(1\+z\)\^2$/],
  ['forward', 'reciprocity as printed', /dL is off by a factor of \(1\+z\)\^-4$/],
  ['forward', 'speed of light rounded', /rounded speed of light/],
  ['forward', 'H0 biased by 1e-5', /bias of -1e-5/],
  ['forward', 'sin and sinh swapped', /sign of the curvature/],
  ['forward', 'Lambda ignored', /Lambda is ignored/],
  ['forward', 'counts over the whole sky', /mun is off by a factor of 4 pi/],
  ['invert', 'E returned for f', /f is off by a factor of 1 over 2/],
  ['forward', 'radiation included', /includes radiation, with Or0 near 8e-5/],
  ['evolve', 'A inverted', /A is off by a factor of \(1\+z\)\^2/],
])('%s: names the cause of "%s"', async (task, fault, signature) => {
  const { failure } = await gateTally({ task, runs: fault.startsWith('counts') ? 20 : 4 }, [
    plantedSolver(fault),
  ]);
  expect(failure.signature).toMatch(signature);
});
