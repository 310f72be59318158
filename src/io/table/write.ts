import { InputError } from '../../errors.js';

/** Text cells are decimal numerals with more digits than a double holds. Null is an empty cell. */
export type Columns = Readonly<Record<string, readonly (number | string | null)[]>>;

const ROWS_PER_CHUNK = 4096;

export function pick<Table, Name extends keyof Table>(
  table: Table,
  names: readonly Name[],
): Pick<Table, Name> {
  return Object.fromEntries(names.map((name) => [name, table[name]])) as Pick<Table, Name>;
}

/** Rows of numbers that read back to the same doubles. */
export function* csvRows(table: Columns): Generator<string> {
  const columns = Object.values(table);
  const rows = columns[0].length;
  for (let first = 0; first < rows; first += ROWS_PER_CHUNK) {
    let chunk = '';
    for (let row = first; row < Math.min(rows, first + ROWS_PER_CHUNK); row++) {
      for (let k = 0; k < columns.length; k++) {
        const cell = columns[k][row];
        if (cell !== cell)
          throw new InputError(`${Object.keys(table)[k]} in row ${row + 1} cannot be computed`);
        chunk += `${cell ?? ''}${k + 1 < columns.length ? ',' : '\n'}`;
      }
    }
    yield chunk;
  }
}

export function* csv(table: Columns): Generator<string> {
  yield `${Object.keys(table).join(',')}\n`;
  yield* csvRows(table);
}

/** Indented JSON with each list of numbers on one line. */
export function json(value: unknown): string {
  const text = JSON.stringify(value, null, 2);
  return `${text.replace(/\[\n[-+\d\s.,enul]*\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '))}\n`;
}
