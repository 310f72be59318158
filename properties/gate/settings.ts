// The gate's options, and their checking.
import { InputError, inputErrorAt, within } from '../../src/errors.js';
import {
  asCount,
  asMapping,
  asNumber,
  asPositive,
  asShard,
  type Fields,
  readOptions,
  listOf,
  numberThatIs,
  oneOf,
  someOf,
} from '../../src/fields.js';
import { isSzekeres } from '../../src/spacetime/model.js';
import { MAX_REDSHIFT } from '../../src/spacetime/units.js';
import type { Shard } from '../campaign/campaign.js';
import { ModelTemplate } from '../generators/own-models.js';
import { FLRW_REGIMES, REGIMES, type RegimeName } from '../generators/regimes.js';
import {
  asksForRays,
  CURVATURES,
  EXTRAS,
  LAMBDAS,
  REDSHIFT_RANGE,
  type Restrictions,
} from '../generators/restrictions.js';
import { columnsFor, TASKS, type Task } from '../solvers/protocol.js';

export const GATE_DEFAULTS = { tolerance: 1e-6, runs: 100, seed: 1 };

/** How an answer is judged. */
export interface Standard<Which extends Task = Task> {
  /** What the solver is asked to do. */
  readonly task: Which;
  /** Relative; for f and W absolute; for t, a and y, relative to the age. The default is 1e-6. */
  readonly tolerance?: number;
  /** For single columns, in place of `tolerance`. */
  readonly tolerances?: Readonly<Record<string, number>>;
  /** The share of cases that the solver may decline, below 1. The default is 0. */
  readonly allowDeclined?: number;
}

/** Which cases the gate sends, and how it judges them. */
export interface GateSettings<Which extends Task = Task> extends Standard<Which>, Restrictions {
  /** The number of cases, the fixed hard ones included. The default is 100. */
  readonly runs?: number;
  /** Fixes the random cases. The default is 1. */
  readonly seed?: number;
  /** One of the hard regimes, in place of the main generator. */
  readonly regime?: RegimeName;
  /** Models of your own in place of the main generator, as in model files. Any number may be a range [low, high]. */
  readonly ownModels?: readonly object[];
  /** Run only this part of the cases. The default is all. */
  readonly shard?: Shard;
}

export type GateCampaign = GateSettings & typeof GATE_DEFAULTS;

export const asTolerance = numberThatIs('a number between 0 and 1', (value) => value > 0 && value < 1);
const asRedshift = numberThatIs(
  `a positive number up to ${MAX_REDSHIFT}`,
  (value) => value >= 1e-30 && value <= MAX_REDSHIFT,
);
const asShare = numberThatIs('a share from 0 to below 1', (value) => value >= 0 && value < 1);

export function tolerancesFor(task: Task, isRay: boolean): (value: unknown) => Record<string, number> {
  return (value) =>
    Object.fromEntries(
      Object.entries(asMapping(value)).map(([name, tolerance]) => {
        if (!columnsFor(task, isRay).includes(name))
          throw inputErrorAt(
            [name],
            `${task} has no such column; its columns are ${columnsFor(task, isRay).join(', ')}`,
          );
        return [name, within([name], () => asTolerance(tolerance))];
      }),
    );
}

/** An option that would do nothing is refused, since its user believes that it does. */
function checkAgreement(campaign: GateCampaign): void {
  const { task, models, curvature, lambda, bang, zMin, zMax, also = [], regime, ownModels } = campaign;
  const addsPhysics = also.includes('radiation') || also.includes('dark-energy');
  const faults: [unknown, string][] = [
    [regime && ownModels, 'give either a regime or models of your own'],
    [
      ownModels && ((models ?? curvature ?? lambda ?? bang) || addsPhysics),
      'models of your own are sent as they are: set their kind, ranges, Or0, w0 and wa in the file',
    ],
    [
      regime && (zMin ?? zMax ?? also.at(0)),
      'a regime has its own redshifts, and takes no range and nothing further',
    ],
    [
      regime && models === 'flrw' && !(regime in FLRW_REGIMES),
      `the regimes with FLRW models are ${Object.keys(FLRW_REGIMES).join(', ')}`,
    ],
    [
      task !== 'forward' && (zMin ?? also.at(0)),
      'a lowest redshift, and anything further to send, are for the task forward',
    ],
    [addsPhysics && asksForRays(campaign), 'rays off the centre are traced only through dust and Lambda'],
    [also.includes('szekeres') && models === 'flrw', 'a Szekeres model is of the kind lt'],
    [
      !asksForRays(campaign) && ownModels?.some((model) => isSzekeres(new ModelTemplate(model).middle)),
      'a Szekeres model has no central observer; for the task forward, also send szekeres',
    ],
    [addsPhysics && models === 'lt', 'only FLRW models have radiation and dark energy'],
    [
      zMin !== undefined && zMin >= (zMax ?? REDSHIFT_RANGE.zMax),
      'the lowest redshift must be below the highest',
    ],
  ];
  const [, message] = faults.find(([isFault]) => isFault) ?? [];
  if (message) throw new InputError(message);
}

/** The options that fix the cases, checked and with their defaults. */
export const gateCampaign = (settings: GateSettings): GateCampaign => readOptions(settings, campaignOf);

function campaignOf(fields: Fields): GateCampaign {
  const task = fields.required('task', oneOf(...TASKS));
  const also = fields.optional('also', listOf(oneOf(...EXTRAS)));
  const campaign = {
    task,
    tolerance: fields.optional('tolerance', asTolerance) ?? GATE_DEFAULTS.tolerance,
    tolerances: fields.optional('tolerances', tolerancesFor(task, asksForRays({ also }))),
    allowDeclined: fields.optional('allowDeclined', asShare),
    runs: fields.optional('runs', asCount) ?? GATE_DEFAULTS.runs,
    seed: fields.optional('seed', asNumber) ?? GATE_DEFAULTS.seed,
    models: fields.optional('models', oneOf('flrw', 'lt')),
    curvature: fields.optional('curvature', someOf(...CURVATURES)),
    lambda: fields.optional('lambda', someOf(...LAMBDAS)),
    bang: fields.optional('bang', oneOf('free', 'simultaneous')),
    zMin: fields.optional('zMin', asRedshift),
    zMax: fields.optional('zMax', (value) => Math.min(MAX_REDSHIFT, asPositive(value))),
    also,
    regime: fields.optional('regime', oneOf(...(Object.keys(REGIMES) as RegimeName[]))),
    ownModels: fields.optional(
      'ownModels',
      listOf((model) => new ModelTemplate(model).written as object),
    ),
  };
  fields.optional('shard', asShard);
  if (campaign.ownModels?.length === 0) throw inputErrorAt(['ownModels'], 'the list is empty');
  checkAgreement(campaign);
  return campaign;
}
