import { InputError } from '../../errors.js';
import type { Listener } from '../../listener.js';
import { fileAndPart, nameOf, peek, readBytes, refusePart } from '../source.js';
import { textEntries } from './text.js';

/** Factoring it takes half a minute at this size. */
const MAX_COVARIANCE_SIZE = 5000;

async function entriesOf(given: string, size: number, listener: Listener): Promise<Float64Array> {
  const { file: path, part } = fileAndPart(given);
  const { head, all } = await peek(readBytes(path));
  const start = head.toString('latin1');
  if (start.startsWith('SIMPLE  ='))
    return (await import('./fits.js')).fitsEntries(path, all, size, listener, part);
  if (['\x93NUMPY', 'PK\x03\x04'].some((each) => start.startsWith(each)))
    return (await import('./numpy.js')).numpyEntries(path, all, size, listener, part);
  refusePart(path, part);
  return textEntries(path, all, size, listener);
}

/** A symmetric matrix for `size` rows of data, from text, npy, npz or FITS. */
export async function readCovariance(
  path: string,
  size: number,
  listener: Listener,
): Promise<Float64Array[]> {
  const name = nameOf(path);
  if (size > MAX_COVARIANCE_SIZE)
    throw new InputError(
      `${name}: a covariance for ${size} rows is past the limit of ${MAX_COVARIANCE_SIZE}`,
    );
  const values = await entriesOf(path, size, listener);
  // A file that starts with its size and lacks one entry has the right count too.
  if (values.length !== size * size || (values[0] === size && size > 1 && values[1] !== values[size]))
    throw new InputError(
      `${name}: it holds ${values.length} numbers, and the data have ${size} rows, which need ${size} x ${size}`,
    );
  if (!values.every(Number.isFinite)) throw new InputError(`${name}: an entry is not a finite number`);
  const rows = Array.from({ length: size }, (_, i) => values.subarray(i * size, (i + 1) * size));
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
