// Arrays of numbers in NumPy's npy and npz files.
import { unzipSync } from 'fflate';
import { InputError } from '../../errors.js';
import { listed, type Listener } from '../../listener.js';
import { nameOf } from '../source.js';

const READERS: Partial<Record<string, 'getFloat64' | 'getFloat32' | 'getInt32' | 'getBigInt64'>> = {
  f8: 'getFloat64',
  f4: 'getFloat32',
  i4: 'getInt32',
  i8: 'getBigInt64',
};

/** The entries in the order that they are stored; undefined if they are no plain numbers. */
function entriesOf(file: Uint8Array): Float64Array | undefined {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const start = file[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const [, order, type] = /'descr':\s*'([<>])(\w\d)'/.exec(
    Buffer.from(file.subarray(0, start)).toString('latin1'),
  ) ?? ['', '', ''];
  const [read, size] = [READERS[type], Number(type[1])];
  return (
    read &&
    new Float64Array(Math.floor((file.length - start) / size)).map((_, k) =>
      Number(view[read](start + k * size, order === '<')),
    )
  );
}

/** The arrays of a file by their names. None may take more than `maxBytes`. */
function arraysIn(file: Uint8Array, maxBytes: number): [string, Float64Array | undefined][] {
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if (originalSize > maxBytes) throw new InputError(`its array ${name} is larger than the data need`);
    return true;
  };
  const parts = file[0] === 0x93 ? { 'array.npy': file } : unzipSync(file, { filter });
  return Object.entries(parts).map(([name, part]) => [
    name.replace(/\.npy$/, ''),
    name.endsWith('.npy') ? entriesOf(part) : undefined,
  ]);
}

/** An npz may hold other arrays too, such as the size, and `part` chooses one. The upper triangle alone is filled in. */
export async function numpyEntries(
  path: string,
  bytes: AsyncIterable<Buffer>,
  size: number,
  listener: Listener,
  part?: string,
): Promise<Float64Array> {
  const [name, maxBytes] = [nameOf(path), 8 * size * size + 65_536];
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of bytes) {
    if ((length += chunk.length) > 4 * maxBytes)
      throw new InputError(`${name}: it is larger than a covariance of ${size} rows needs`);
    chunks.push(chunk);
  }
  let arrays: ReturnType<typeof arraysIn>;
  try {
    arrays = arraysIn(Buffer.concat(chunks), maxBytes);
  } catch (error) {
    throw new InputError(`${name}: cannot be read as NumPy's: ${(error as Error).message}`);
  }
  const fitting = arrays.filter(
    ([key, array]) =>
      key === (part ?? key) && [size * size, (size * (size + 1)) / 2].includes(array?.length ?? 0),
  );
  if (fitting.length !== 1) {
    const held =
      arrays.map(([key, array]) => `${key} of ${array?.length ?? 'no'} numbers`).join(', ') || 'nothing';
    const advice = fitting.length > 1 ? `; choose as in "${name}[${fitting[0][0]}]"` : '';
    throw new InputError(
      `${name}: it holds ${held}, and the data need one array of ${size} x ${size} numbers, or its upper triangle${advice}`,
    );
  }
  const [[taken, entries = new Float64Array()]] = fitting;
  const others = arrays.map(([key]) => key).filter((key) => key !== taken);
  if (others.length > 0) listener.note(`${name}: took the array ${taken}; not used: ${listed(others)}`);
  if (entries.length === size * size) return entries;
  const whole = new Float64Array(size * size);
  for (let i = 0, k = 0; i < size; i++)
    for (let j = i; j < size; j++) whole[i * size + j] = whole[j * size + i] = entries[k++];
  return whole;
}
