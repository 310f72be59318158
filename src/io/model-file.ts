// A model file, with the table that it may name.
import { dirname, isAbsolute, join } from 'node:path';
import { InputError, quote } from '../errors.js';
import { parseModel, type Model } from '../spacetime/model.js';
import { unitFactor } from '../spacetime/models/units.js';
import { readDocument, type DocumentFile, type DocumentOptions } from './document.js';

const MAX_ROWS = 100_000;
/** Keys whose formula a column of the same name stands for, unless the file gives one. */
const PROFILES: Partial<Record<string, string[]>> = {
  lt: ['M', 'f', 'a'],
  void: ['Om0', 'H0'],
  density: ['rho'],
};

/** The columns `r` and those of `wanted` that the table has, in Mpc. */
async function readProfiles(path: string, wanted: readonly string[]): Promise<Record<string, number[]>> {
  const { openTable } = await import('./table/columns.js');
  const roles = Object.fromEntries(['r', ...wanted].map((name) => [name, { names: [name], unit: 'any' }]));
  const table = await openTable(path, roles);
  const columns = Object.keys(roles)
    .filter((name) => name === 'r' || table.has(name))
    .map((name) => {
      const column = table.required(name);
      const { unit } = column;
      const factor = unit ? unitFactor(name, unit) : 1;
      if (factor === undefined)
        throw new InputError(`${table.table.name}: column ${name} cannot be in ${quote(unit ?? '')}`);
      return { name, column, factor, values: [] as number[] };
    });
  await table.scan(
    (row) => columns.forEach(({ column, factor, values }) => values.push(factor * column.of(row))),
    { maxRows: MAX_ROWS },
  );
  return Object.fromEntries(columns.map(({ name, values }) => [name, values]));
}

/** The file, and its contents with the columns of a table in place of that table's path. */
export async function readModelFields(
  path: string,
  options?: DocumentOptions,
): Promise<{ file: DocumentFile; fields: unknown }> {
  const file = await readDocument(path, options);
  const entries = Object.entries((file.value ?? {}) as Record<string, unknown>);
  const entryOf = (key: string): [string, unknown] | undefined =>
    entries.find(([each]) => each.toLowerCase() === key.toLowerCase());
  const [key, named] = entryOf('table') ?? [];
  if (key === undefined || typeof named !== 'string') return { file, fields: file.value };
  const wanted = (PROFILES[String(entryOf('kind')?.[1]).toLowerCase()] ?? []).flatMap((name) => {
    const formula = entryOf(name)?.[1];
    return formula === undefined
      ? [name]
      : typeof formula === 'string'
        ? (formula.match(/(?<![\p{L}\d_.])\p{L}[\p{L}\d_]*/gu) ?? [])
        : [];
  });
  const table = await readProfiles(isAbsolute(named) ? named : join(dirname(path), named), wanted);
  return { file, fields: { ...(file.value as object), [key]: table } };
}

export async function readModel(
  path: string,
  options?: DocumentOptions,
): Promise<{ file: DocumentFile; model: Model }> {
  const { file, fields } = await readModelFields(path, options);
  return { file, model: file.use(() => parseModel(fields)) };
}
