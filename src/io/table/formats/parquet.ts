import { open, stat } from 'node:fs/promises';
import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type AsyncBuffer,
  type DecodedArray,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError } from '../../../errors.js';
import { describe } from '../../../fields.js';
import { nameOf } from '../../source.js';
import { astropyHeader } from '../astropy-header.js';
import type { Row, Table, TableRequest } from '../types.js';

/** Parquet is read from its end, so a stream has to be held whole. */
const MAX_STREAMED_BYTES = 1 << 30;

async function randomAccess(path: string, bytes: AsyncGenerator<Buffer>): Promise<AsyncBuffer> {
  const info = path === '-' ? undefined : await stat(path);
  const slice = async (start: number, end = info?.size ?? 0): Promise<ArrayBuffer> => {
    const handle = await open(path);
    try {
      return (await handle.read(new Uint8Array(end - start), 0, end - start, start)).buffer.buffer;
    } finally {
      await handle.close();
    }
  };
  if (info?.isFile() && Buffer.from(await slice(0, 4)).toString() === 'PAR1') {
    await bytes.return(undefined);
    return { byteLength: info.size, slice };
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    if ((size += chunk.length) > MAX_STREAMED_BYTES)
      throw new InputError('Parquet past 1 GiB must be a plain file, not a stream');
    chunks.push(chunk);
  }
  return new Uint8Array(Buffer.concat(chunks)).buffer;
}

export async function openParquet({ path, bytes }: TableRequest): Promise<Table> {
  const name = nameOf(path);
  const guarded = async <T>(action: () => Promise<T>): Promise<T> => {
    try {
      return await action();
    } catch (error) {
      throw new InputError(`${name}: cannot be read as Parquet: ${(error as Error).message}`);
    }
  };
  const file = await guarded(() => randomAccess(path, bytes));
  const metadata = await guarded(() => parquetMetadataAsync(file));
  const [own, astropy] = ['nullcone', 'table_meta_yaml'].map(
    (wanted) => metadata.key_value_metadata?.find(({ key }) => key === wanted)?.value,
  );
  const described = astropy ? astropyHeader(name, astropy).columns : [];
  const meta = await guarded(() =>
    Promise.resolve(JSON.parse(own ?? '{}') as { units?: Record<string, unknown> } | null),
  );
  const headings = parquetSchema(metadata).children.map(({ element }) => {
    const unit =
      meta?.units?.[element.name] ?? described.find((column) => column.name === element.name)?.unit;
    return { name: element.name, unit: typeof unit === 'string' ? unit : undefined };
  });

  async function scan(columns: readonly number[], visit: (row: Row) => void): Promise<string[]> {
    const values: unknown[][] = [];
    let [start, at] = [0, 0];
    const row: Row = {
      get line() {
        return start + at + 1;
      },
      text: (column) => String(values[column][at]),
      isMissing: (column) => Number.isNaN(values[column][at] ?? NaN),
      number(column) {
        const value = values[column][at];
        if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value)))
          return Number(value);
        throw new InputError(
          `column ${headings[column].name}: expected a number but found ${describe(value)}`,
        );
      },
    };
    for (const group of metadata.row_groups) {
      const count = Number(group.num_rows);
      for (const column of columns) values[column] = new Array<unknown>(count);
      const onChunk = ({
        columnName,
        columnData,
        rowStart,
      }: {
        columnName: string;
        columnData: DecodedArray;
        rowStart: number;
      }): void => {
        const into = values[headings.findIndex((heading) => heading.name === columnName)];
        for (let i = 0; i < columnData.length; i++) into[rowStart - start + i] = columnData[i];
      };
      const wanted = [...new Set(columns)].map((column) => headings[column].name);
      await guarded(() =>
        parquetRead({
          file,
          metadata,
          columns: wanted,
          rowStart: start,
          rowEnd: start + count,
          compressors,
          onChunk,
        }),
      );
      try {
        for (at = 0; at < count; at++) visit(row);
      } catch (error) {
        if (error instanceof InputError) error.message = `${name}: row ${row.line}: ${error.message}`;
        throw error;
      }
      start += count;
    }
    return [];
  }
  return { name, headings, meta, scan };
}
