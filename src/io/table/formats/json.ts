// Tables in JSON, as our commands and pandas write them: an object of columns, or a list of rows.
import { InputError } from '../../../errors.js';
import { decimalNumber } from '../../../fields.js';
import { listed } from '../../../listener.js';
import { DocumentFile } from '../../document.js';
import { nameOf, readText } from '../../source.js';
import { headingOf } from '../headings.js';
import { visitCells } from '../held.js';
import type { Table, TableRequest } from '../types.js';

/** JSON is not streamed. */
const MAX_CHARACTERS = 200_000_000;

type JsonObject = Record<string, unknown>;

const isObject = (value: unknown): value is JsonObject => typeof value === 'object' && value !== null;
const keysOf = (objects: readonly JsonObject[]): string[] => {
  const keys = new Set<string>();
  for (const object of objects) for (const key in object) keys.add(key);
  return [...keys];
};

function columnsIn(value: JsonObject | unknown[]): [string, unknown[]][] {
  if (Array.isArray(value)) {
    if (!value.every(isObject)) throw new InputError('an entry of its list is no row of keys with values');
    return keysOf(value).map((key) => [key, value.map((row) => row[key])]);
  }
  const lists = Object.entries(value).filter((entry): entry is [string, unknown[]] =>
    Array.isArray(entry[1]),
  );
  if (lists.length > 0) return lists;
  // pandas keys each cell by the label of its row.
  const labelled = Object.entries(value).filter((entry): entry is [string, JsonObject] => isObject(entry[1]));
  const labels = keysOf(labelled.map(([, cells]) => cells));
  return labelled.map(([key, cells]) => [key, labels.map((label) => cells[label])]);
}

/** `--digits` writes numbers as text. */
const asCell = (cell: unknown): unknown =>
  typeof cell === 'string' && !Number.isNaN(decimalNumber(cell)) ? Number(cell) : cell;

export async function openJson({ path, bytes }: TableRequest): Promise<Table> {
  const name = nameOf(path);
  const file = new DocumentFile(name, await readText(path, MAX_CHARACTERS, bytes));
  const columns = new Map(file.use((value) => columnsIn(value as JsonObject)));
  const [[first, { length: count }] = ['', []]] = columns;
  if (count === 0) throw new InputError(`${name}: it holds no column of numbers`);
  for (const [key, { length }] of columns)
    if (length !== count)
      throw new InputError(`${name}: ${key} has ${length} entries, and ${first} has ${count}`);
  const headings = [...columns.keys()].map(headingOf);
  const others = Array.isArray(file.value)
    ? []
    : Object.keys(file.value as JsonObject).filter((key) => !columns.has(key));
  return {
    name,
    headings,
    counts: 'row',
    scan(_, visit, listener) {
      if (others.length > 0) listener.note(`${name}: not used: the keys ${listed(others)}`);
      visitCells(
        { name, headings },
        [...columns.values()].map((cells) => cells.map(asCell)),
        count,
        visit,
      );
      return Promise.resolve();
    },
  };
}
