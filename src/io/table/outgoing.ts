// A table of numbers in the format that the name of its file asks for.
import { InputError } from '../../errors.js';
import type { OutgoingTable } from './types.js';
import { csvRows } from './write.js';

export const TABLE_FORMATS = ['csv', 'tsv', 'json', 'ecsv', 'parquet', 'fits'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** These have a place for units and metadata. */
export const isSelfDescribing = (format: TableFormat): boolean =>
  ['ecsv', 'parquet', 'fits'].includes(format);

const EXTENSIONS = {
  csv: /^(?:csv|txt|text|dat|data|out|log|asc|ascii|tab|tmp|\d+)$/,
  tsv: /^tsv$/,
  json: /^json$/,
  ecsv: /^ecsv$/,
  parquet: /^(?:parquet|parq|pq)$/,
  fits: /^(?:fits|fit|fts)$/,
};

/** CSV for standard output, and for a name with no extension or one that plainly means text. */
export function formatOfName(path = '-'): TableFormat {
  const extension = /[^./\\]\.([^./\\]+)$/.exec(path.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? 'csv';
  const format = TABLE_FORMATS.find((each) => EXTENSIONS[each].test(extension));
  if (format) return format;
  throw new InputError(
    `${path}: no format is known for the extension .${extension}; use .${TABLE_FORMATS.join(', .')}, or give --format`,
  );
}

/** One object a row, as pandas reads it. Unlike an object of columns, it can be written as the rows come. */
function* jsonRecords({ headings, blocks }: OutgoingTable): Generator<string, void> {
  let opening = '[\n';
  for (const block of blocks) {
    const records = block[headings[0].name].map((_, row) =>
      JSON.stringify(
        Object.fromEntries(headings.map(({ name }): [string, number] => [name, block[name][row]])),
      ),
    );
    if (records.length === 0) continue;
    yield opening + records.join(',\n');
    opening = ',\n';
  }
  yield opening === ',\n' ? '\n]\n' : '[]\n';
}

/** `text` may give the rows of CSV ready made. */
export async function* tableChunks(
  table: OutgoingTable,
  format: TableFormat,
  text?: AsyncIterable<string>,
): AsyncGenerator<string | Uint8Array, void> {
  if (format === 'parquet') return yield* (await import('./formats/parquet-write.js')).parquetChunks(table);
  if (format === 'fits') return yield* (await import('./formats/fits-write.js')).fitsChunks(table);
  if (format === 'json') return yield* jsonRecords(table);
  if (format === 'ecsv') yield (await import('./text/ecsv.js')).ecsvHeader(table);
  const separated = (lines: string): string => (format === 'tsv' ? lines.replaceAll(',', '\t') : lines);
  yield separated(`${table.headings.map(({ name }) => name).join(',')}\n`);
  if (text) for await (const lines of text) yield separated(lines);
  else for (const block of table.blocks) for (const lines of csvRows(block)) yield separated(lines);
}
