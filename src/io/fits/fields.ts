// The cells of a FITS table, binary or ASCII, and the pixels of an image.
import { InputError } from '../../errors.js';
import { decimalNumber } from '../../fields.js';
import type { FitsFile, Hdu } from './file.js';

const MAX_ROW_BYTES = 1 << 28;

const SIZES: Partial<Record<string, number>> = {
  L: 1,
  X: 1 / 8,
  B: 1,
  I: 2,
  J: 4,
  K: 8,
  A: 1,
  E: 4,
  D: 8,
  C: 8,
  M: 16,
  P: 8,
  Q: 16,
};
const TYPE_OF_BITPIX: Partial<Record<number, string>> = {
  8: 'B',
  16: 'I',
  32: 'J',
  64: 'K',
  [-32]: 'E',
  [-64]: 'D',
};

type NumberReader = (view: DataView, at: number) => number;

const READERS: Partial<Record<string, NumberReader>> = {
  B: (view, at) => view.getUint8(at),
  I: (view, at) => view.getInt16(at),
  J: (view, at) => view.getInt32(at),
  K: (view, at) => view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4),
  E: (view, at) => view.getFloat32(at),
  D: (view, at) => view.getFloat64(at),
};

/** Gives NaN for a null. */
function scaledReader(type: string, scale: number, zero: number, blank: number): NumberReader | undefined {
  const read = READERS[type];
  // Unsigned 64-bit integers are stored less 2^63. That is added back before the low half, which a double would lose.
  if (type === 'K' && zero !== 0)
    return (view, at) =>
      read?.(view, at) === blank && Math.abs(blank) < 2 ** 53
        ? NaN
        : zero + scale * view.getInt32(at) * 2 ** 32 + scale * view.getUint32(at + 4);
  return (
    read &&
    ((view, at) => {
      const stored = read(view, at);
      return stored === blank ? NaN : zero + scale * stored;
    })
  );
}

const textAt = (view: DataView, at: number, size: number): string =>
  Buffer.from(view.buffer, view.byteOffset + at, size)
    .toString('latin1')
    .split('\0')[0]
    .trim();

export interface Field {
  readonly name: string;
  /** How many values each row has. */
  readonly count: number;
  /** Absent unless they are real numbers. `row` is where the row starts in the view. A null is NaN. */
  readonly number?: (view: DataView, row: number, entry: number) => number;
  text(view: DataView, row: number, entry: number): string;
}

function binaryField(hdu: Hdu, k: number, name: string, offset: number): Field & { size: number } {
  const [, digits, type] = /^\s*(\d*)([A-Z])/.exec(hdu.keywords.get(`TFORM${k}`) ?? '') ?? ['', '', ''];
  const [repeat, unit] = [Number(digits || 1), SIZES[type] ?? NaN];
  // Several strings in a cell have their length as its first dimension.
  const step = type === 'A' ? Number(/\d+/.exec(hdu.keywords.get(`TDIM${k}`) ?? '') ?? repeat) : unit;
  const read = scaledReader(
    type,
    hdu.number(`TSCAL${k}`, 1),
    hdu.number(`TZERO${k}`, 0),
    hdu.number(`TNULL${k}`),
  );
  return {
    name,
    size: Math.ceil(repeat * unit),
    count: type === 'A' ? repeat / step : repeat,
    number: read && ((view, row, entry) => read(view, row + offset + entry * step)),
    text: (view, row, entry) =>
      read
        ? String(read(view, row + offset + entry * step))
        : textAt(view, row + offset + Math.floor(entry * step), Math.ceil(step)),
  };
}

function asciiField(hdu: Hdu, k: number, name: string): Field {
  const [, type, width, decimals = 0] =
    /^\s*([AIFED])(\d+)(?:\.(\d+))?/.exec(hdu.keywords.get(`TFORM${k}`) ?? '') ?? [];
  const offset = hdu.number(`TBCOL${k}`) - 1;
  if (!(offset >= 0 && offset + Number(width) <= hdu.number('NAXIS1')))
    throw new InputError(`column ${name} does not lie within the rows of its table`);
  const [scale, zero, blank] = [
    hdu.number(`TSCAL${k}`, 1),
    hdu.number(`TZERO${k}`, 0),
    hdu.keywords.get(`TNULL${k}`)?.trim(),
  ];
  const text = (view: DataView, row: number): string => {
    const cell = textAt(view, row + offset, Number(width));
    return cell === blank ? '' : cell;
  };
  const number = (view: DataView, row: number): number => {
    const cell = text(view, row);
    // As in Fortran, a number with no decimal point has one where the format says.
    const shift = cell.includes('.') ? 1 : 10 ** Number(decimals);
    return zero + (scale * decimalNumber(cell.replace(/d/i, 'e'))) / shift;
  };
  return { name, count: 1, text, number: type === 'A' ? undefined : number };
}

export function fieldsOf(hdu: Hdu): Field[] {
  const [width, rows] = hdu.axes;
  if (!(width > 0 && width <= MAX_ROW_BYTES && rows >= 0))
    throw new InputError('the size of its table is damaged');
  if (hdu.keywords.get('XTENSION') === 'TABLE')
    return hdu.columnNames.map((name, k) => asciiField(hdu, k + 1, name));
  let offset = 0;
  const fields = hdu.columnNames.map((name, k) => {
    const field = binaryField(hdu, k + 1, name, offset);
    offset += field.size;
    return field;
  });
  if (offset !== width) throw new InputError('the columns of its table do not add up to its rows');
  return fields;
}

/** How many numbers an image or a table holds. */
export function countOfNumbers(hdu: Hdu): number {
  if (hdu.kind !== 'table') return hdu.dataSize / Math.abs(hdu.number('BITPIX') / 8);
  return hdu.axes[1] * fieldsOf(hdu).reduce((sum, { number, count }) => sum + (number ? count : 0), 0);
}

/** All of them, row by row. `hdu` is the one that the file has come to. */
export async function readNumbers(file: FitsFile, hdu: Hdu): Promise<Float64Array> {
  const values = new Float64Array(countOfNumbers(hdu));
  if (hdu.kind === 'table') {
    const fields = fieldsOf(hdu);
    for (let row = 0, next = 0; row < hdu.axes[1]; row++) {
      const view = await file.data(hdu.axes[0]);
      for (const { number, count } of fields)
        for (let k = 0; number && k < count; k++) values[next++] = number(view, 0, k);
    }
    return values;
  }
  const bits = hdu.number('BITPIX');
  const read = scaledReader(
    TYPE_OF_BITPIX[bits] ?? '',
    hdu.number('BSCALE', 1),
    hdu.number('BZERO', 0),
    hdu.number('BLANK'),
  );
  if (!read) throw new InputError('its image has an unknown BITPIX');
  const view = await file.data(hdu.dataSize);
  return values.map((_, k) => read(view, (k * Math.abs(bits)) / 8));
}
