// A model file, with the table that it may name.
import { dirname, isAbsolute, join } from 'node:path';
import type { Listener } from '../listener.js';
import { parseModel, unusedIn, type Model } from '../spacetime/model.js';
import { keyLikeColumns, refuseLambdaColumn } from '../spacetime/models/table-fields.js';
import { readDocument, type DocumentFile, type DocumentOptions } from './document.js';

const MAX_ROWS = 100_000;
/** Keys whose formula a column of the same name stands for, unless the file gives one. */
const PROFILES: Partial<Record<string, string[]>> = {
  lt: ['M', 'f', 'a'],
  void: ['Om0', 'H0'],
  density: ['rho'],
};

/** The columns `r` and those of `wanted` that the table has, each under its name and unit. Then the other names. */
async function readProfiles(
  path: string,
  wanted: readonly string[],
  listener: Listener,
): Promise<{ columns: Record<string, number[]>; unused: string[] }> {
  const { openTable } = await import('./table/columns.js');
  const roles = Object.fromEntries(
    ['r', ...wanted].map((name) => [name, { names: [name], keepsUnit: true }]),
  );
  const table = await openTable(path, roles, { listener });
  const taken = Object.keys(roles)
    .filter((name) => name === 'r' || table.has(name))
    .map((name) => ({ name, column: table.required(name), values: [] as number[] }));
  await table.scan((row) => taken.forEach(({ column, values }) => values.push(column.of(row))), {
    maxRows: MAX_ROWS,
  });
  return {
    columns: Object.fromEntries(
      taken.map(({ name, column: { unit }, values }) => [unit ? `${name} [${unit}]` : name, values]),
    ),
    unused: table.table.headings
      .filter((_, k) => taken.every(({ column }) => column.index !== k))
      .map(({ name }) => name),
  };
}

/** The file, and its contents with the columns of a table in place of that table's path. */
export async function readModelFields(
  path: string,
  listener: Listener,
  options?: DocumentOptions,
): Promise<{ file: DocumentFile; fields: unknown }> {
  const file = await readDocument(path, options);
  const entries = Object.entries((file.value ?? {}) as Record<string, unknown>);
  const entryOf = (key: string): [string, unknown] | undefined =>
    entries.find(([each]) => each.toLowerCase() === key.toLowerCase());
  const [key, named] = entryOf('table') ?? [];
  if (key === undefined || typeof named !== 'string') return { file, fields: file.value };
  const namesIn = (formula: unknown): string[] =>
    typeof formula === 'string' ? (formula.match(/(?<![\p{L}\d_.])\p{L}[\p{L}\d_]*/gu) ?? []) : [];
  const wanted = [
    ...(PROFILES[String(entryOf('kind')?.[1]).toLowerCase()] ?? []).flatMap((name) =>
      entryOf(name) ? namesIn(entryOf(name)?.[1]) : name,
    ),
    ...['S', 'P', 'Q', 'H'].flatMap((name) => namesIn(entryOf(name)?.[1])),
    ...Object.values(entryOf('define')?.[1] ?? {}).flatMap(namesIn),
  ];
  const { columns, unused } = await readProfiles(
    isAbsolute(named) ? named : join(dirname(path), named),
    wanted,
    listener,
  );
  file.use((fields) => refuseLambdaColumn(unused, Object.keys(fields as object)));
  for (const warning of keyLikeColumns(unused)) listener.warn(`${file.name}: ${warning}`);
  return { file, fields: { ...(file.value as object), [key]: columns } };
}

export function warnOfUnused({ name }: DocumentFile, model: Model, listener: Listener): void {
  const unused = unusedIn(model);
  if (unused.length > 0) listener.warn(`${name}: the model does not depend on ${unused.join('; ')}`);
}

export async function readModel(
  path: string,
  listener: Listener,
  options?: DocumentOptions,
): Promise<{ file: DocumentFile; model: Model }> {
  const { file, fields } = await readModelFields(path, listener, options);
  const model = file.use(() => parseModel(fields));
  warnOfUnused(file, model, listener);
  return { file, model };
}
