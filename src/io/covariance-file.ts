import { InputError } from '../errors.js';
import { nameOf, peek, readBytes, readLines } from './source.js';
import { NumeralReader } from './table/numerals.js';

/** Factoring it takes half a minute at this size. */
const MAX_COVARIANCE_SIZE = 5000;

async function textEntries(path: string, bytes: AsyncIterable<Buffer>, size: number): Promise<Float64Array> {
  const name = nameOf(path);
  const values = new Float64Array(size * size + 1);
  const numerals = new NumeralReader();
  let [count, number] = [0, 0];
  for await (const lines of readLines(path, bytes)) {
    for (const line of lines) {
      number++;
      const text = line.replaceAll('"', '').trim();
      if (/^(?:#|%|$)/.test(text) || (count === 0 && /^\p{L}/u.test(text))) continue;
      // Commas separate only where they cannot be decimal marks.
      const commasSeparate = text.includes('.') || /,.*,/.test(text.split(/[\s;|]/)[0]);
      try {
        for (const cell of text.split(commasSeparate ? /[\s,;|]+/ : /[\s;|]+/).filter(Boolean)) {
          if (count === values.length)
            throw new InputError(`there are more numbers than the ${size} x ${size} that the data need`);
          if (!Number.isFinite((values[count++] = numerals.read(cell))))
            throw new InputError(`${cell} is not finite`);
        }
      } catch (error) {
        throw new InputError(`${name}:${number}: ${(error as Error).message}`);
      }
    }
  }
  return values.subarray(0, count);
}

/** An npz may hold other arrays too, such as the size. The upper triangle alone is filled in. */
async function numpyEntries(path: string, bytes: AsyncIterable<Buffer>, size: number): Promise<Float64Array> {
  const [name, maxBytes] = [nameOf(path), 8 * size * size + 65_536];
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of bytes) {
    if ((length += chunk.length) > 4 * maxBytes)
      throw new InputError(`${name}: it is larger than a covariance of ${size} rows needs`);
    chunks.push(chunk);
  }
  let arrays: [string, Float64Array][];
  try {
    arrays = [...(await import('./numpy.js')).numpyArrays(Buffer.concat(chunks), maxBytes)];
  } catch (error) {
    throw new InputError(`${name}: cannot be read as NumPy's: ${(error as Error).message}`);
  }
  const fitting = arrays.filter(
    ([, { length }]) => length === size * size || length === (size * (size + 1)) / 2,
  );
  if (fitting.length !== 1) {
    const held = arrays.map(([key, { length }]) => `${key} of ${length}`).join(', ') || 'no numbers';
    throw new InputError(
      `${name}: it holds ${held}, and the data need one array of ${size} x ${size} numbers, or its upper triangle`,
    );
  }
  const [[, entries]] = fitting;
  if (!entries.every(Number.isFinite)) throw new InputError(`${name}: an entry is not finite`);
  if (entries.length === size * size) return entries;
  const whole = new Float64Array(size * size);
  for (let i = 0, k = 0; i < size; i++)
    for (let j = i; j < size; j++) whole[i * size + j] = whole[j * size + i] = entries[k++];
  return whole;
}

/** A symmetric matrix for `size` rows of data: npy, npz, or text in any layout, with or without the size before it. */
export async function readCovariance(path: string, size: number): Promise<Float64Array[]> {
  const name = nameOf(path);
  if (size > MAX_COVARIANCE_SIZE)
    throw new InputError(
      `${name}: a covariance for ${size} rows is past the limit of ${MAX_COVARIANCE_SIZE}`,
    );
  const { head, all } = await peek(readBytes(path));
  const isNumpy = ['\x93NUMPY', 'PK\x03\x04'].some((start) => head.toString('latin1').startsWith(start));
  const values = await (isNumpy ? numpyEntries : textEntries)(path, all, size);
  const count = values.length;
  const skip = count - size * size;
  if (
    skip < 0 ||
    (skip === 1 && values[0] !== size) ||
    (skip === 0 && values[0] === size && size > 1 && values[1] !== values[size])
  ) {
    throw new InputError(
      `${name}: it holds ${count} numbers, and the data have ${size} rows, which need ${size} x ${size}`,
    );
  }
  const rows = Array.from({ length: size }, (_, i) =>
    values.subarray(skip + i * size, skip + (i + 1) * size),
  );
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      // Published files round the two halves separately.
      if (Math.abs(rows[i][j] - rows[j][i]) > 1e-4 * Math.sqrt(Math.abs(rows[i][i] * rows[j][j]))) {
        throw new InputError(`${name}: the matrix is not symmetric at row ${i + 1}, column ${j + 1}`);
      }
      rows[i][j] = rows[j][i] = (rows[i][j] + rows[j][i]) / 2;
    }
  }
  return rows;
}
