// FITS binary tables, read as a stream (FITS standard 4.0, section 7.3). No maintained library streams them.
import { InputError } from '../../../errors.js';
import { nameOf } from '../../source.js';
import type { Heading, Row, Table, TableRequest } from '../types.js';

export const BLOCK = 2880;
export const CARD = 80;
/** Holds a table's metadata as JSON. */
export const META_KEY = 'NULLCONE';
const MAX_HEADER_BLOCKS = 10_000;
const MAX_ROW_BYTES = 1 << 24;
const BATCH_BYTES = 1 << 18;

type Header = ReadonlyMap<string, string>;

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
const READERS: Partial<Record<string, (view: DataView, at: number) => number>> = {
  B: (view, at) => view.getUint8(at),
  I: (view, at) => view.getInt16(at),
  J: (view, at) => view.getInt32(at),
  K: (view, at) => view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4),
  E: (view, at) => view.getFloat32(at),
  D: (view, at) => view.getFloat64(at),
};

class Bytes {
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncGenerator<Buffer>) {}

  /** Fewer only at the end of the file. */
  async take(count: number): Promise<Buffer> {
    const parts = [this.held];
    for (
      let size = this.held.length, next;
      size < count && !(next = await this.chunks.next()).done;
      size += next.value.length
    )
      parts.push(next.value);
    const all = parts.length > 1 ? Buffer.concat(parts) : this.held;
    this.held = all.subarray(count);
    return all.subarray(0, count);
  }

  async skip(count: number): Promise<void> {
    while (count > 0 && (await this.take(Math.min(count, BATCH_BYTES))).length > 0) count -= BATCH_BYTES;
  }
}

/** Undefined at the end of the file. */
async function readHeader(bytes: Bytes): Promise<Header | undefined> {
  const header = new Map<string, string>();
  for (let blocks = 0, key = ''; blocks < MAX_HEADER_BLOCKS; blocks++) {
    const block = (await bytes.take(BLOCK)).toString('latin1');
    if (block.length < BLOCK) return undefined;
    for (let at = 0; at < BLOCK; at += CARD) {
      const [word, rest] = [block.slice(at, at + 8).trim(), block.slice(at + 10, at + CARD)];
      if (word === 'END') return header;
      const text = /^\s*'((?:[^']|'')*)'/.exec(rest)?.[1].replaceAll("''", "'").trimEnd();
      if (word === 'CONTINUE') header.set(key, (header.get(key) ?? '').replace(/&$/, '') + (text ?? ''));
      else if (block[at + 8] === '=') header.set((key = word), text ?? rest.split('/')[0].trim());
    }
  }
  throw new InputError('a header has no end');
}

const numberIn = (header: Header, key: string, otherwise = NaN): number =>
  Number(header.get(key)?.replace('D', 'E') ?? otherwise);

function dataSize(header: Header): number {
  const axes = Array.from({ length: Math.min(999, numberIn(header, 'NAXIS', 0)) }, (_, k) =>
    numberIn(header, `NAXIS${k + 1}`),
  );
  const count = axes.length === 0 ? 0 : axes.reduce((a, b) => a * b) + numberIn(header, 'PCOUNT', 0);
  return BLOCK * Math.ceil((Math.abs(numberIn(header, 'BITPIX')) * count) / 8 / BLOCK);
}

class Field implements Heading {
  readonly name: string;
  readonly unit?: string;
  readonly size: number;
  private readonly type: string;
  private readonly read?: (view: DataView, at: number) => number;
  private readonly scale: number;
  private readonly zero: number;
  private readonly blank: number;

  constructor(
    header: Header,
    number: number,
    private readonly offset: number,
  ) {
    const [, repeat, type] = /^\s*(\d*)([A-Z])/.exec(header.get(`TFORM${number}`) ?? '') ?? ['', '', ''];
    this.name = header.get(`TTYPE${number}`) ?? String(number);
    this.unit = header.get(`TUNIT${number}`) || undefined;
    this.type = type;
    this.size = Math.ceil(Number(repeat || 1) * (SIZES[type] ?? NaN));
    this.read = Number(repeat || 1) === 1 ? READERS[type] : undefined;
    this.scale = numberIn(header, `TSCAL${number}`, 1);
    this.zero = numberIn(header, `TZERO${number}`, 0);
    this.blank = numberIn(header, `TNULL${number}`);
  }

  /** NaN for a null. */
  number(view: DataView, row: number): number {
    if (!this.read) throw new InputError(`column ${this.name}: it does not hold one real number a row`);
    const stored = this.read(view, row + this.offset);
    return stored === this.blank ? NaN : this.zero + this.scale * stored;
  }

  text(view: DataView, row: number): string {
    if (this.type !== 'A' && this.type !== 'L') return String(this.number(view, row));
    return Buffer.from(view.buffer, view.byteOffset + row + this.offset, this.size)
      .toString('latin1')
      .split('\0')[0]
      .trim();
  }
}

function fieldsOf(header: Header): Field[] {
  const fields: Field[] = [];
  let offset = 0;
  for (let number = 1; number <= Math.min(999, numberIn(header, 'TFIELDS')); number++)
    offset += fields[fields.push(new Field(header, number, offset)) - 1].size;
  if (!(
    offset === numberIn(header, 'NAXIS1') &&
    offset > 0 &&
    offset <= MAX_ROW_BYTES &&
    numberIn(header, 'NAXIS2') >= 0
  ))
    throw new InputError('the columns of its table do not add up to its rows');
  return fields;
}

/** The first binary table that has a wanted column. */
async function findTable(
  bytes: Bytes,
  isKnown: TableRequest['isKnown'],
): Promise<{ header: Header; fields: Field[] }> {
  let lack = 'it has no binary table';
  for (let header; (header = await readHeader(bytes)); await bytes.skip(dataSize(header))) {
    if (header.get('XTENSION') === 'TABLE')
      lack = "its table is an ASCII one, which is not read; write it again with Astropy's Table";
    if (header.get('XTENSION') !== 'BINTABLE') continue;
    const fields = fieldsOf(header);
    if (fields.some(({ name }) => isKnown(name))) return { header, fields };
    lack = `none of its columns is known: ${fields
      .slice(0, 12)
      .map(({ name }) => name)
      .join(', ')}; name them with --column ROLE=NAME`;
  }
  throw new InputError(lack);
}

export async function openFits({ path, bytes: chunks, isKnown }: TableRequest): Promise<Table> {
  const [name, bytes] = [nameOf(path), new Bytes(chunks)];
  const { header, fields, meta } = await findTable(bytes, isKnown)
    .then((found) => ({
      ...found,
      meta: JSON.parse(found.header.get(META_KEY)?.replace(/&$/, '') ?? 'null') as unknown,
    }))
    .catch(async (error: unknown) => {
      await chunks.return(undefined);
      throw new InputError(`${name}: cannot be read as FITS: ${(error as Error).message}`);
    });
  const [width, count] = [numberIn(header, 'NAXIS1'), numberIn(header, 'NAXIS2')];

  async function scan(_: readonly number[], visit: (row: Row) => void): Promise<string[]> {
    let view: DataView = new DataView(new ArrayBuffer(0));
    let at = 0;
    const row = {
      line: 0,
      text: (column: number) => fields[column].text(view, at),
      isMissing: (column: number) => ['', 'NaN'].includes(row.text(column)),
      number(column: number) {
        const value = fields[column].number(view, at);
        if (value !== value) throw new InputError(`column ${fields[column].name}: the cell is null`);
        return value;
      },
    };
    try {
      while (row.line < count) {
        const size = width * Math.min(count - row.line, Math.ceil(BATCH_BYTES / width));
        const batch = await bytes.take(size);
        if (batch.length < size) throw new InputError(`the file is cut short; it should have ${count} rows`);
        view = new DataView(batch.buffer, batch.byteOffset, size);
        for (at = 0; at < size; at += width) {
          row.line++;
          visit(row);
        }
      }
      return [];
    } catch (error) {
      if (error instanceof InputError && !error.message.startsWith(name))
        error.message = `${name}: row ${row.line}: ${error.message}`;
      throw error;
    } finally {
      await chunks.return(undefined);
    }
  }
  return { name, headings: fields, meta, scan };
}
