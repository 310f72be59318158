// The columns of a model's table, and those among them that no formula names.
import { InputError, inputErrorAt, quote } from '../../errors.js';
import { isBuiltInFunction } from '../../expression/functions.js';
import { asNumber, entriesOf, listOf } from '../../fields.js';
import { listed } from '../../listener.js';
import type { TableColumns } from '../radial/table.js';
import type { StatedUnits } from './stated-units.js';
import { quantityOf, unitFactor } from './units.js';

const TABLE_ROWS = { least: 4, most: 20_000 };
const LAMBDA = /^(?:Ode0?|lambda|O(?:mega)?_?(?:L|lambda|de)_?0?)$/i;
const OTHER_KEYS = /^(?:O[mkr]0|H0|t0|t_?b(?:ang)?|M|f|a|rho|w0|wa)$/i;

export function checkName(name: string): void {
  if (!/^\p{L}[\p{L}\d_]*$/u.test(name))
    throw new InputError('a name is a letter, then letters, digits or _');
  if (name === 'r' || name === 'pi' || isBuiltInFunction(name)) throw new InputError('this name is taken');
}

/** A name may end in a unit, as in "a [Gyr]". The columns come back in Mpc. */
export function readTable(value: unknown, units: StatedUnits): TableColumns {
  if (typeof value === 'string')
    throw new InputError('only a model file can name a table file; give its columns here');
  const column = (list: unknown, heading: string): [string, number[]] => {
    const [, name = heading, unit] = /^(.*?)\s*\[(.*)\]$/.exec(heading) ?? [];
    if (name !== 'r') checkName(name);
    const factor = unit ? unitFactor(name, unit) : 1;
    if (factor === undefined) throw new InputError(`column ${name} cannot be in ${quote(unit)}`);
    if (name !== 'r') units.declare(name, unit ? quantityOf(unit) : undefined);
    return [name, listOf(asNumber)(list).map((number) => factor * number)];
  };
  const entries = entriesOf(column)(value).map(([, entry]) => entry);
  const columns = new Map(entries);
  if (columns.size < entries.length) throw new InputError('two of its columns have the same name');
  const r = columns.get('r');
  if (!r) throw new InputError('the column "r" is missing');
  if (r.length < TABLE_ROWS.least || r.length > TABLE_ROWS.most)
    throw new InputError(
      `it has ${r.length} rows, and must have from ${TABLE_ROWS.least} to ${TABLE_ROWS.most}`,
    );
  const marksJump = (k: number): boolean => r[k] === r[k - 1] && r[k - 2] < r[k] && r[k] < r[k + 1];
  const row = r.findIndex((radius, k) =>
    k === 0 ? radius < 0 : radius <= r[k - 1] * (1 + 1e-9) && !marksJump(k),
  );
  if (row >= 0)
    throw inputErrorAt(
      ['r', row],
      'r must increase from row to row, from 0 or above; an inner r may come twice, to mark a jump',
    );
  for (const [name, { length }] of columns)
    if (length !== r.length) throw inputErrorAt([name], `it has ${length} rows, and r has ${r.length}`);
  return Object.fromEntries(columns);
}

/** For columns that no formula names. Lambda is 0 by default, which one of them must not be left to contradict. */
export function refuseLambdaColumn(unused: readonly string[], keys: readonly string[]): void {
  const column = unused.find((name) => LAMBDA.test(name));
  if (column !== undefined && !keys.some((key) => /^(?:lambda|Ode0|background)$/i.test(key)))
    throw inputErrorAt(
      ['table'],
      `its column ${column} cannot be used, since Lambda is the same on every shell; give that with the key "lambda", or with "Ode0" at the centre`,
    );
}

/** A warning, if some of the columns that no formula names look like a part of the model. */
export function keyLikeColumns(unused: readonly string[]): string[] {
  const names = unused.filter((name) => LAMBDA.test(name) || OTHER_KEYS.test(name));
  return names.length > 0
    ? [`no formula names these columns of the table, so they are not used: ${listed(names)}`]
    : [];
}
