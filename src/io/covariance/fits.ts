// A square matrix as a FITS image, or as all the numbers of a FITS table.
import { InputError } from '../../errors.js';
import { listed, type Listener } from '../../listener.js';
import { countOfNumbers, readNumbers } from '../fits/fields.js';
import { FitsFile, type Hdu } from '../fits/file.js';
import { nameOf } from '../source.js';

export async function fitsEntries(
  path: string,
  bytes: AsyncGenerator<Buffer>,
  size: number,
  listener: Listener,
  part?: string,
): Promise<Float64Array> {
  const [name, file] = [nameOf(path), new FitsFile(bytes)];
  const [suits, matrix] = [
    (hdu: Hdu): boolean => countOfNumbers(hdu) === size * size,
    `matrix of ${size} x ${size}`,
  ];
  try {
    let hdu = await file.next();
    while (hdu && !(part === undefined ? suits(hdu) : hdu.is(part))) hdu = await file.next();
    if (!hdu)
      throw new InputError(
        `it has ${file.hdus.join(', ')}, and no ${part === undefined ? matrix : `HDU ${part}`}`,
      );
    if (!suits(hdu)) throw new InputError(`${String(hdu)} is no ${matrix}, which the data need`);
    const [entries, others] = [await readNumbers(file, hdu), await file.others(hdu)];
    const rival = part === undefined ? others.find(suits) : undefined;
    if (rival)
      throw new InputError(
        `${String(hdu)} and ${String(rival)} both fit the data; choose as in "${name}[${hdu.index}]"`,
      );
    const left = [...others.map(String), ...hdu.otherKeywords.map((key) => `the keyword ${key}`)];
    if (left.length > 0) listener.note(`${name}: took HDU ${hdu.index}; not used: ${listed(left)}`);
    if (hdu.otherKeywords.includes('BUNIT'))
      listener.warn(
        `${name}: its unit, ${hdu.keywords.get('BUNIT')}, is not applied; the matrix is taken in the squared unit of the table`,
      );
    return entries;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  } finally {
    await file.close();
  }
}
