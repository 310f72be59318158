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
import { listed, type Listener } from '../../../listener.js';
import { nameOf } from '../../source.js';
import { astropyHeader } from '../astropy-header.js';
import { headingOf, withUnit } from '../headings.js';
import { visitCells } from '../held.js';
import type { Row, Table, TableRequest } from '../types.js';

/** Parquet is read from its end, so a stream has to be held whole. */
const MAX_STREAMED_BYTES = 1 << 30;
/** Keys that only describe the columns. */
const STRUCTURE = /^(?:nullcone|table_meta_yaml|pandas|ARROW:schema|table::len::.*)$/;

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
  const described = astropy && !own ? astropyHeader(name, astropy) : undefined;
  const ours = await guarded(() =>
    Promise.resolve(JSON.parse(own ?? 'null') as { units?: Record<string, unknown> } | null),
  );
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const headings = names.map((each) => {
    const unit = ours?.units?.[each] ?? described?.columns.find((column) => column.name === each)?.unit;
    return withUnit(headingOf(each), typeof unit === 'string' ? unit : undefined);
  });
  const keys = (metadata.key_value_metadata ?? [])
    .map(({ key }) => key)
    .filter((key) => !STRUCTURE.test(key));

  async function scan(
    columns: readonly number[],
    visit: (row: Row) => void,
    listener: Listener,
  ): Promise<void> {
    if (keys.length > 0) listener.note(`${name}: not used: the metadata ${listed(keys)}`);
    const values: unknown[][] = [];
    let start = 0;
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
        const into = values[names.indexOf(columnName)];
        for (let i = 0; i < columnData.length; i++) into[rowStart - start + i] = columnData[i];
      };
      const wanted = [...new Set(columns)].map((column) => names[column]);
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
      visitCells({ name, headings }, values, count, visit, start);
      start += count;
    }
  }
  return { name, headings, counts: 'row', meta: ours ?? described?.meta, scan };
}
