import { describe, expect, it } from 'vitest';
import { invert } from '../../src/spacetime/invert.js';
import { lt } from '../../src/testing/numbers.js';
import { lawCheck } from '../campaign/law-check.js';
import { compareColumns } from '../laws/law.js';
import { emptyTally } from '../campaign/tally.js';
import { examine, runCampaign, shardOf } from '../campaign/campaign.js';
import { cosmologies } from '../generators/cosmologies.js';
import { evenTable, family } from '../generators/family.js';

import { roundTrip } from '../laws/round-trip.js';
import { asking } from '../solvers/protocol.js';
import { referenceSolver } from '../solvers/reference-solver.js';
import { Specimen } from '../specimens/specimen.js';
import { SUITE } from './suite.js';

/** Our solver, with one column of one task changed where `applies` says so. */
function broken(task, column, change, applies = () => true) {
  return (request) => {
    const answer = referenceSolver(request);
    return request.task === task && applies(request)
      ? { ...answer, [column]: answer[column].map((value, row) => change(value, row, request)) }
      : answer;
  };
}

const biased = (by) => (value) => value * (1 + by);
const tilted = (value, row, { z }) => value * (1 + 1e-7 * z[row]);

const BREAKAGES = {
  'round-trip': broken('invert', 'M', biased(3e-10)),
  'drift-round-trip': broken('forward', 'drift', tilted),
  'nothing-between': broken('forward', 'H', biased(1e-9)),
  'beats-spline': broken('invert', 'M', biased(0.1)),
  'gauges-agree': (request) => referenceSolver({ ...request, gauge: 'lt' }),
  relabelling: broken('forward', 'mun', biased(1e-9), ({ model }) => /sin\(r\)/.test(model.M)),
  'length-unit': broken('forward', 'dA', (value) => value + 1e-6),
  homogeneity: broken('invert', 'a', (value, row) => value + 1e-6 * row),
  'apparent-horizon': broken('invert', 'M', biased(1e-8)),
  'any-lambda': broken('forward', 'dA', tilted),
  'data-to-metric': broken('evolve', 'C', biased(1e-7), ({ model }) => model.kind === 'tabulated'),
  'field-equations': broken('evolve', 'B', biased(1e-6)),
  'honest-inversion': (request) =>
    referenceSolver({ ...request, model: { ...request.model, t0: request.model.t0 * (1 + 1e-9) } }),
  reciprocity: broken('forward', 'dA', tilted),
  'szekeres-flrw': broken('forward', 'shear', (value) => value + 1e-9),
  turning: broken('forward', 'phi', biased(1e-8)),
  'central-limit': broken('forward', 'dA', biased(1e-9), ({ observer }) => observer[0] > 0),
  referee: broken('forward', 'H', biased(2e-12)),
};

describe.each(SUITE.filter(({ name }) => !name.includes('/')))('the law $name', (entry) => {
  it('fails a solver that breaks it', async () => {
    // Shrinking is tested apart, and is slow with the decimal path.
    const specimen = new Specimen(
      entry.family.build({
        ...{
          shape: 0,
          profile: 0,
          narrowness: 40,
          weakness: 0,
          place: 0,
          rows: 2,
          digits: 0,
          end: 0,
          start: 0,
          ...{ remoteness: 0, latitude: 2, longitude: 3, elevation: 4, azimuth: 5, askew: 1 },
          ...{ dipoleS: 10, dipoleP: -10, dipoleQ: 5, dipoleWidth: 0 },
        },
        ...cosmologies().fixed[entry.name === 'homogeneity' || entry.name === 'referee' ? 2 : 20],
      }),
    );
    const outcome = (solver) => examine(entry.law, specimen, asking(solver));
    expect((await outcome(referenceSolver)).failure).toBeUndefined();
    expect((await outcome(BREAKAGES[entry.name])).failure?.miss).toBeDefined();
  });
});

it('takes a column with no truth for a fault of the harness', async () => {
  const law = { check: async () => compareColumns({ z: [1] }, { W: [42] }, 'z', 1, 1e-6) };
  expect((await examine(law, {}, asking(referenceSolver))).failure.message).toMatch(
    /no true value to compare W/,
  );
});

it.each([
  [3, 2, 'pass'],
  [3, 3, 'fail'],
  [3000, 40, 'pass'],
  [3000, 60, 'fail'],
])('caps the excused share at 1%%: of %i cases, %i %s', (cases, refused, status) => {
  const tally = { ...emptyTally(), cases, excused: { refused } };
  expect(lawCheck({ name: 'law', statement: 'it holds', excusable: 0.01 }, tally).status).toBe(status);
});

describe('a campaign', () => {
  const trial = { law: roundTrip(), family: cosmologies(), seed: 3 };

  it('shrinks a failure to a simple model', async () => {
    const solver = broken(
      'invert',
      'f',
      biased(1e-3),
      (request) => invert(request, request).f.at(-1) < -0.01,
    );
    const { failure } = await runCampaign({ ...trial, family: { ...trial.family, fixed: [] } }, shardOf(12), [
      asking(solver),
    ]);
    expect(failure.scenario.model).toMatchObject({ kind: 'flrw', H0: 70, Ode0: 0 });
    expect(failure.scenario.model.Om0).toSatisfy((Om0) => Om0 > 1 && Om0 < 1.03);
  });

  it('fails, and does not pass empty, if every model is discarded', async () => {
    const hopeless = family('hopeless', { size: [0, 1] }, () => ({
      model: lt({ a: '1e-4*r^2' }),
      z: evenTable(3, 20),
    }));
    const tally = await runCampaign({ ...trial, family: hopeless }, [0], [asking(referenceSolver)]);
    expect(tally).toMatchObject({ cases: 0, failed: 1, discarded: { 'shell-crossing': 200 } });
  });

  it.each([
    [
      { models: 'flrw', curvature: ['flat'] },
      ({ model }) => model.kind === 'flrw' && Math.abs(model.Om0 + model.Ode0 - 1) < 1e-15,
    ],
    [
      { models: 'lt', lambda: ['zero'], zMax: 1 },
      ({ model, z, extra }) => model.kind === 'lt' && model.lambda === 0 && Math.max(...z, ...extra) <= 1,
    ],
    [{ curvature: ['open'] }, (scenario) => new Specimen(scenario).truth.f.every((f) => f > 0)],
  ])('keeps to the restrictions %j', (restrictions, holds) => {
    const restricted = cosmologies(restrictions);
    expect(restricted.fixed.map(restricted.build).filter((scenario) => !holds(scenario))).toEqual([]);
  });
});
