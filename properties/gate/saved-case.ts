// A failing case as a file, to replay it.
import { createHash } from 'node:crypto';
import { asNotNegative, asNumber, asPositive, Fields, listOf, oneOf } from '../../src/fields.js';
import { checkDirection, checkObserver, type RayOptions } from '../../src/spacetime/forward-ray.js';
import { parseModel } from '../../src/spacetime/model.js';
import { examine } from '../campaign/campaign.js';
import { tallyOf, type Tally } from '../campaign/tally.js';
import type { Scenario } from '../generators/family.js';
import { TASKS, type AnySolver } from '../solvers/protocol.js';
import { Specimen } from '../specimens/specimen.js';
import { askingFor, diagnosed, gateLaw, type GateHooks } from './gate.js';
import { tolerancesFor, type Standard } from './settings.js';

/** Version 2 added `tolerances`, `rows` and `neighbours`, and version 3 `sight`. A case without that is saved as version 2. */
const VERSION = 3;

export interface SavedCase extends Scenario, Standard {
  readonly format: 'nullcone-case';
  readonly version: number;
  readonly tolerance: number;
}

export function savedCase(
  { task, tolerance, tolerances }: Standard & { tolerance: number },
  scenario: Scenario,
): SavedCase {
  return {
    format: 'nullcone-case',
    version: scenario.sight ? VERSION : 2,
    task,
    tolerance,
    tolerances,
    ...scenario,
  };
}

/** By its contents, so that one case never replaces another. */
export function fileNameFor(saved: SavedCase): string {
  return `nullcone-case-${createHash('sha256').update(JSON.stringify(saved)).digest('hex').slice(0, 8)}.json`;
}

function asSight(value: unknown): RayOptions {
  const fields = new Fields(value);
  const [observer, direction] = ['observer', 'direction'].map((key) =>
    fields.required(key, listOf(asNumber)),
  );
  fields.finish();
  checkObserver(observer);
  checkDirection(direction);
  return { observer, direction };
}

export function parseSavedCase(value: unknown): SavedCase {
  const fields = new Fields(value);
  fields.required('format', oneOf('nullcone-case'));
  fields.version(VERSION);
  const task = fields.required('task', oneOf(...TASKS));
  const sight = fields.optional('sight', asSight);
  const saved = savedCase(
    {
      task,
      tolerance: fields.required('tolerance', asPositive),
      tolerances: fields.optional('tolerances', tolerancesFor(task, sight !== undefined)),
    },
    {
      model: fields.required('model', parseModel),
      z: fields.required('z', listOf(asNotNegative)),
      extra: fields.optional('extra', listOf(asNotNegative)),
      rows: fields.optional('rows', listOf(asNotNegative)),
      sight,
      neighbours: fields.optional('neighbours', listOf(parseModel)),
      epoch: fields.optional('epoch', asPositive),
      digits: fields.optional('digits', asPositive),
      fixedRows: fields.optional('fixedRows', (flag) => flag === true),
    },
  );
  fields.finish();
  return saved;
}

export async function replayCase(saved: SavedCase, solver: AnySolver, hooks: GateHooks): Promise<Tally> {
  const { model, z, extra, rows, sight, neighbours, epoch, digits, fixedRows } = saved;
  const specimen = new Specimen({ model, z, extra, rows, sight, neighbours, epoch, digits, fixedRows });
  const tally = tallyOf(0, specimen, await examine(gateLaw(saved), specimen, askingFor(saved.task, solver)));
  return { ...tally, failure: tally.failure && (await diagnosed(saved, tally.failure, hooks)) };
}
