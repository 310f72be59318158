// A table of numbers in the format that the name of its file asks for.
import { InputError } from '../../errors.js';
import type { OutgoingTable } from './types.js';
import { csvRows } from './write.js';

export const TABLE_FORMATS = ['csv', 'ecsv', 'parquet', 'fits'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

const EXTENSIONS = {
  csv: /^(?:csv|txt|text|dat|data|out|log|asc|ascii|tab|tsv|json|tmp|\d+)$/,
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

/** `text` may give the rows of CSV ready made. */
export async function* tableChunks(
  table: OutgoingTable,
  format: TableFormat,
  text?: AsyncIterable<string>,
): AsyncGenerator<string | Uint8Array, void> {
  if (format === 'parquet') return yield* (await import('./formats/parquet-write.js')).parquetChunks(table);
  if (format === 'fits') return yield* (await import('./formats/fits-write.js')).fitsChunks(table);
  const header = format === 'ecsv' ? (await import('./text/ecsv.js')).ecsvHeader(table) : '';
  yield `${header}${table.headings.map(({ name }) => name).join(',')}\n`;
  if (text) yield* text;
  else for (const block of table.blocks) yield* csvRows(block);
}
