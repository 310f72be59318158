import { InputError } from '../errors.js';
import { nameOf, readLines } from './source.js';
import { NumeralReader } from './table/numerals.js';

/** Factoring it takes a minute at this size. */
const MAX_COVARIANCE_SIZE = 5000;

/** A symmetric matrix for `size` rows of data: its entries in any layout, with or without the size before them. */
export async function readCovariance(path: string, size: number): Promise<Float64Array[]> {
  const name = nameOf(path);
  if (size > MAX_COVARIANCE_SIZE)
    throw new InputError(
      `${name}: a covariance for ${size} rows is past the limit of ${MAX_COVARIANCE_SIZE}`,
    );
  const values = new Float64Array(size * size + 1);
  const numerals = new NumeralReader();
  let [count, number] = [0, 0];
  for await (const lines of readLines(path)) {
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
