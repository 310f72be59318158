// A failing case as a file, to replay it.
import { createHash } from 'node:crypto';
import { asNotNegative, asPositive, Fields, listOf, oneOf } from '../../src/fields.js';
import { parseModel } from '../../src/spacetime/model.js';
import { examine } from '../campaign/campaign.js';
import { tallyOf, type Tally } from '../campaign/tally.js';
import type { Scenario } from '../generators/family.js';
import { TASKS, type AnySolver } from '../solvers/protocol.js';
import { Specimen } from '../specimens/specimen.js';
import { askingFor, diagnosed, gateLaw, type GateHooks } from './gate.js';
import { tolerancesFor, type Standard } from './settings.js';

/** Version 2 added `tolerances`, `rows` and `neighbours`. */
const VERSION = 2;

export interface SavedCase extends Scenario, Standard {
  readonly format: 'nullcone-case';
  readonly version: number;
  readonly tolerance: number;
}

export function savedCase(
  { task, tolerance, tolerances }: Standard & { tolerance: number },
  scenario: Scenario,
): SavedCase {
  return { format: 'nullcone-case', version: VERSION, task, tolerance, tolerances, ...scenario };
}

/** By its contents, so that one case never replaces another. */
export function fileNameFor(saved: SavedCase): string {
  return `nullcone-case-${createHash('sha256').update(JSON.stringify(saved)).digest('hex').slice(0, 8)}.json`;
}

export function parseSavedCase(value: unknown): SavedCase {
  const fields = new Fields(value);
  fields.required('format', oneOf('nullcone-case'));
  fields.version(VERSION);
  const task = fields.required('task', oneOf(...TASKS));
  const saved = savedCase(
    {
      task,
      tolerance: fields.required('tolerance', asPositive),
      tolerances: fields.optional('tolerances', tolerancesFor(task)),
    },
    {
      model: fields.required('model', parseModel),
      z: fields.required('z', listOf(asNotNegative)),
      extra: fields.optional('extra', listOf(asNotNegative)),
      rows: fields.optional('rows', listOf(asNotNegative)),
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
  const { model, z, extra, rows, neighbours, epoch, digits, fixedRows } = saved;
  const specimen = new Specimen({ model, z, extra, rows, neighbours, epoch, digits, fixedRows });
  const tally = tallyOf(0, specimen, await examine(gateLaw(saved), specimen, askingFor(saved.task, solver)));
  return { ...tally, failure: tally.failure && (await diagnosed(saved, tally.failure, hooks)) };
}
