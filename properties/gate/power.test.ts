// The gate's power. NULLCONE_SEEDS=20 runs the full measurement (npm run test:power).
import { describe, expect, it } from 'vitest';
import { gate } from '../../app/index.js';
import { BrokenSolver } from '../solvers/protocol.js';
import { FAULTS, plantedSolver } from '../testing/planted-solver.js';
import { gateTally } from './gate.js';
import { GATE_DEFAULTS } from './settings.js';

const isFull = process.env.NULLCONE_SEEDS !== undefined;
const seeds = Array.from({ length: Number(process.env.NULLCONE_SEEDS ?? 1) }, (_, k) => k + 1);
const faults = Object.entries(FAULTS).flatMap(([task, names]) => names.map((fault) => [task, fault]));

/** The default run's cases one at a time, up to the first that fails. The solver leaves before any shrinking. */
async function isCaught(task, fault, seed) {
  const { runs } = GATE_DEFAULTS;
  for (let index = 1; index <= runs; index++) {
    let solve = plantedSolver(fault);
    const once = (request) => {
      const answer = solve(request);
      solve = () => {
        throw new BrokenSolver('asked again');
      };
      return answer;
    };
    const { failed } = await gateTally({ task, seed, shard: { index, count: runs } }, [once]);
    if (failed > 0) return true;
  }
  return false;
}

describe.each(seeds)('with seed %i', (seed) => {
  it.each(Object.keys(FAULTS))('the right solver passes %s', async (task) => {
    const report = await gate(plantedSolver(), { task, seed, runs: isFull ? undefined : 30 });
    expect(report.ok, report.text).toBe(true);
  });

  it.each(faults)('%s: catches "%s"', async (task, fault) => {
    expect(await isCaught(task, fault, seed)).toBe(true);
  });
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
  ['invert', 'wrong branch past the maximum', /only past the maximum/],
  ['evolve', 'A inverted', /A is off by a factor of \(1\+z\)\^2/],
])('%s: names the cause of "%s"', async (task, fault, signature) => {
  const { failure } = await gateTally({ task, runs: fault.startsWith('counts') ? 9 : 3 }, [
    plantedSolver(fault),
  ]);
  expect(failure.signature).toMatch(signature);
});
