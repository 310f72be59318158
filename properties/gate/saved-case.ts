// A failing case as a file, to replay it.
import { createHash } from 'node:crypto';
import { asNotNegative, asPositive, Fields, listOf, oneOf } from '../../src/fields.js';
import { parseModel } from '../../src/spacetime/model.js';
import { examine, tallyOf, type Tally } from '../campaign/campaign.js';
import type { Scenario } from '../generators/family.js';
import { TASKS, type Solver, type Task } from '../solvers/protocol.js';
import { Specimen } from '../specimens/specimen.js';
import { askingFor, gateLaw } from './gate.js';
import { signatureOf } from './signatures.js';

export interface SavedCase extends Scenario {
  readonly format: 'nullcone-case';
  readonly version: 1;
  readonly task: Task;
  readonly tolerance: number;
}

export function savedCase(task: Task, tolerance: number, scenario: Scenario): SavedCase {
  return { format: 'nullcone-case', version: 1, task, tolerance, ...scenario };
}

/** By its contents, so that one case never replaces another. */
export function fileNameFor(saved: SavedCase): string {
  return `nullcone-case-${createHash('sha256').update(JSON.stringify(saved)).digest('hex').slice(0, 8)}.json`;
}

export function parseSavedCase(value: unknown): SavedCase {
  const fields = new Fields(value);
  fields.required('format', oneOf('nullcone-case'));
  fields.version(1);
  const saved = savedCase(
    fields.required('task', oneOf(...TASKS)),
    fields.required('tolerance', asPositive),
    {
      model: fields.required('model', parseModel),
      z: fields.required('z', listOf(asNotNegative)),
      extra: fields.optional('extra', listOf(asNotNegative)),
      epoch: fields.optional('epoch', asPositive),
      digits: fields.optional('digits', asPositive),
      fixedRows: fields.optional('fixedRows', (flag) => flag === true),
    },
  );
  fields.finish();
  return saved;
}

export async function replayCase(
  { task, tolerance, ...scenario }: SavedCase,
  solver: Solver,
): Promise<Tally> {
  const specimen = new Specimen(scenario);
  const tally = tallyOf(
    0,
    specimen,
    await examine(gateLaw(task, tolerance), specimen, askingFor(task, solver)),
  );
  if (tally.failure) tally.failure = { ...tally.failure, signature: signatureOf(task, tally.failure) };
  return tally;
}
