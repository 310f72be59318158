// Puts the generators and laws to someone else's solver.
import { InputError, within } from '../../src/errors.js';
import { asNumber, asPositive, listOf, numberThatIs, oneOf } from '../../src/fields.js';
import { maxAbs } from '../../src/numerics/arrays.js';
import { campaignReport, lawsSection, type CampaignReport } from '../campaign/report.js';
import { runCampaign, shardOf, type Shard, type Tally, type Trial } from '../campaign/campaign.js';
import { cosmologies, CURVATURES, LAMBDAS, type Restrictions } from '../generators/cosmologies.js';
import { evenTable, type Family, type Genes, type Scenario } from '../generators/family.js';
import { REGIMES, type RegimeName } from '../generators/regimes.js';
import { lawCheck } from '../campaign/law-check.js';
import type { Law } from '../laws/law.js';
import { evolveMatches, forwardMatches } from '../laws/matches-reference.js';
import { roundTrip } from '../laws/round-trip.js';
import { asking, checkAnswer, TASKS, type Ask, type Solver, type Task } from '../solvers/protocol.js';
import { referenceSolver } from '../solvers/reference-solver.js';
import { roughness, showsOrigin } from '../specimens/sampling.js';
import { Unsuitable, type Specimen } from '../specimens/specimen.js';
import { signatureOf } from './signatures.js';

export const GATE_DEFAULTS = { tolerance: 1e-6, runs: 100, seed: 1 };

export interface GateSettings<Which extends Task = Task> extends Restrictions {
  readonly task: Which;
  /** Relative; for f absolute; for t and a, relative to the age. */
  readonly tolerance?: number;
  /** The number of cases, the fixed hard ones included. */
  readonly runs?: number;
  readonly seed?: number;
  /** One of the hard regimes, in place of the main generator. */
  readonly regime?: RegimeName;
  readonly shard?: Shard;
}

/** How smooth an evenly spaced table must be for a solver to be judged on it. */
const RESOLVED = 1e-13;
const TABLE_ROWS = 1000;
/** So few rows must fix the origin, so that a method of moderate order can pass. */
const ORIGIN_ROWS = 10;
/** Of expansion rate times age, which is 2/3 without curvature and 0 at turnaround. */
const SLOWEST = 0.15;

export function gateLaw(task: Task, tolerance: number): Law {
  if (task !== 'invert') return task === 'forward' ? forwardMatches(tolerance) : evolveMatches(tolerance);
  return { ...roundTrip(tolerance), name: task };
}

/** The odd step keeps rows off the maximum of simple models, where the ends-at-maximum regime puts one on purpose. */
function withEvenTable(scenario: Scenario): Scenario {
  return { ...scenario, z: evenTable(0.9973 * maxAbs(scenario.z), TABLE_ROWS), fixedRows: true };
}

/**
 * The main generator, without the models that belong to a regime of their own. Solvers may expect
 * even spacing, so a model that such a table does not resolve is left out, not refined.
 */
function ordinaryTrial(task: Task, law: Law, family: Family): Pick<Trial, 'law' | 'family'> {
  const prepare = (specimen: Specimen): void => {
    law.prepare(specimen);
    const { model, truth } = specimen;
    const { r, t } = task === 'evolve' ? { r: specimen.cone.y, t: specimen.cone.t } : truth;
    if (specimen.slowestExpansion(r, t) < SLOWEST) throw new Unsuitable('near turnaround');
    if (task !== 'invert') return;
    if (maxAbs(roughness(truth)) > RESOLVED || !showsOrigin(model, truth, ORIGIN_ROWS))
      throw new Unsuitable('too sharp for the table');
  };
  const build = (genes: Genes): Scenario =>
    task === 'invert' ? withEvenTable(family.build(genes)) : family.build(genes);
  return { law: { ...law, prepare }, family: { ...family, build } };
}

/** The options with their defaults, checked. */
export function gateCampaign(settings: GateSettings): GateSettings & typeof GATE_DEFAULTS {
  const checked = <T>(key: keyof GateSettings, check: (value: unknown) => T): T | undefined =>
    settings[key] === undefined ? undefined : within([key], () => check(settings[key]));
  const some =
    <Word extends string>(words: readonly Word[]) =>
    (value: unknown): Word[] => {
      const list = listOf(oneOf(...words))(value);
      if (list.length === 0) throw new InputError('the list is empty');
      return list;
    };
  const campaign = {
    task: within(['task'], () => oneOf(...TASKS)(settings.task)),
    tolerance:
      checked(
        'tolerance',
        numberThatIs('a number between 0 and 1', (value) => value > 0 && value < 1),
      ) ?? GATE_DEFAULTS.tolerance,
    runs:
      checked(
        'runs',
        numberThatIs('a whole number from 1', (value) => Number.isInteger(value) && value >= 1),
      ) ?? GATE_DEFAULTS.runs,
    seed: checked('seed', asNumber) ?? GATE_DEFAULTS.seed,
    models: checked('models', oneOf('flrw', 'lt')),
    curvature: checked('curvature', some(CURVATURES)),
    lambda: checked('lambda', some(LAMBDAS)),
    zMax: checked('zMax', asPositive),
    regime: checked('regime', oneOf(...(Object.keys(REGIMES) as RegimeName[]))),
  };
  if (
    campaign.regime &&
    (campaign.models ?? campaign.curvature ?? campaign.lambda ?? campaign.zMax) !== undefined
  ) {
    throw new InputError('a regime has its own models, and takes no restrictions');
  }
  return campaign;
}

/** Their solver for their task, and the reference for whatever else a law needs. */
export function askingFor(task: Task, solver: Solver): Ask {
  const theirs = asking(solver);
  return (question) =>
    question.task === task
      ? theirs(question)
      : Promise.resolve(checkAnswer(question, referenceSolver(question)));
}

export async function gateTally(
  settings: GateSettings,
  solvers: readonly Solver[],
  onCase?: () => void,
): Promise<Tally> {
  const { task, tolerance, runs, seed, regime, ...restrictions } = gateCampaign(settings);
  const law = gateLaw(task, tolerance);
  const trial = {
    ...(regime ? { law, family: REGIMES[regime] } : ordinaryTrial(task, law, cosmologies(restrictions))),
    seed,
  };
  const tally = await runCampaign(
    trial,
    shardOf(runs, settings.shard),
    solvers.map((solver) => askingFor(task, solver)),
    onCase,
  );
  if (tally.failure) tally.failure = { ...tally.failure, signature: signatureOf(task, tally.failure) };
  return tally;
}

export function gateReport(settings: GateSettings, tally: Tally): CampaignReport {
  const campaign = gateCampaign(settings);
  return campaignReport(
    'gate',
    { ...campaign },
    [lawsSection('gate', [lawCheck(gateLaw(campaign.task, campaign.tolerance), tally)])],
    settings.shard,
  );
}
