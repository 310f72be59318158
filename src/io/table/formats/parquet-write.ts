import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { astropyYaml } from '../astropy-header.js';
import type { OutgoingTable } from '../types.js';

const GROUP_ROWS = 65_536;

/** Columns of numbers as Parquet, a row group at a time. The units and `meta` are there for us, and again for Astropy. */
export async function* parquetChunks(table: OutgoingTable): AsyncGenerator<Uint8Array, void> {
  const { headings, blocks, meta, scalars } = table;
  const names = headings.map(({ name }) => name);
  const units = Object.fromEntries(headings.map(({ name, unit }) => [name, unit]));
  const writer = new ByteWriter();
  const file = new ParquetWriter({
    writer,
    schema: [
      { name: 'root', num_children: names.length },
      ...names.map(
        (name) => ({ name, type: name === 'id' ? 'INT64' : 'DOUBLE', repetition_type: 'REQUIRED' }) as const,
      ),
    ],
    // Random doubles do not compress.
    codec: 'UNCOMPRESSED',
    kvMetadata: [
      { key: 'nullcone', value: JSON.stringify({ ...meta, ...scalars, units }) },
      { key: 'table_meta_yaml', value: astropyYaml(table).join('\n') },
    ],
  });
  const drain = (): Uint8Array => {
    const bytes = new Uint8Array(writer.getBuffer());
    // The writer's offset in the file runs on, while its buffer starts again.
    writer.index = 0;
    return bytes;
  };
  let held: Record<string, readonly number[]>[] = [];
  const writeGroup = async (): Promise<Uint8Array> => {
    const columnData = names.map((name) => {
      const values = ([] as number[]).concat(...held.map((block) => block[name]));
      return {
        name,
        data: name === 'id' ? BigInt64Array.from(values, BigInt) : Float64Array.from(values),
        encoding: 'PLAIN',
      } as const;
    });
    held = [];
    await file.write({ columnData, rowGroupSize: 2 * GROUP_ROWS });
    return drain();
  };
  for (const block of blocks) {
    held.push(block);
    if (held.reduce((rows, each) => rows + each[names[0]].length, 0) >= GROUP_ROWS) yield await writeGroup();
  }
  if (held.length > 0) yield await writeGroup();
  await file.finish();
  yield drain();
}
