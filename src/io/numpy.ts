// Arrays of numbers in NumPy's npy and npz files.
import { unzipSync } from 'fflate';
import { InputError } from '../errors.js';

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
export function numpyArrays(file: Uint8Array, maxBytes: number): Map<string, Float64Array> {
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if (originalSize > maxBytes) throw new InputError(`its array ${name} is larger than the data need`);
    return name.endsWith('.npy');
  };
  const parts = file[0] === 0x93 ? { array: file } : unzipSync(file, { filter });
  return new Map(
    Object.entries(parts).flatMap(([name, part]) => {
      const entries = entriesOf(part);
      return entries ? [[name.replace(/\.npy$/, ''), entries] as const] : [];
    }),
  );
}
