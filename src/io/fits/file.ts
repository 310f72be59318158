// A FITS file as a stream of HDUs, each a header and its data (FITS standard 4.0). No maintained library streams them.
import { InputError } from '../../errors.js';

export const BLOCK = 2880;
export const CARD = 80;
/** Holds a table's metadata as JSON. */
export const META_KEY = 'NULLCONE';
export const BATCH_BYTES = 1 << 18;
const MAX_HEADER_BLOCKS = 10_000;

/** Keywords that only lay the data out. */
const STRUCTURE =
  /^(?:SIMPLE|BITPIX|NAXIS\d*|EXTEND|XTENSION|[PG]COUNT|THEAP|TFIELDS|T(?:TYPE|FORM|UNIT|SCAL|ZERO|NULL|DISP|DIM|BCOL)\d+|BSCALE|BZERO|EXTNAME|CHECKSUM|DATASUM|LONGSTRN|NULLCONE)$/;

export class Hdu {
  constructor(
    /** From 0, which is the primary one. */
    readonly index: number,
    readonly keywords: ReadonlyMap<string, string>,
    readonly comments: readonly string[],
  ) {}

  number(key: string, otherwise = NaN): number {
    return Number(this.keywords.get(key)?.replace('D', 'E') ?? otherwise);
  }

  get axes(): number[] {
    return Array.from({ length: Math.min(999, this.number('NAXIS', 0)) }, (_, k) =>
      this.number(`NAXIS${k + 1}`),
    );
  }

  get kind(): 'table' | 'image' | 'empty' {
    if (/TABLE$/.test(this.keywords.get('XTENSION') ?? '')) return 'table';
    return this.dataSize > 0 ? 'image' : 'empty';
  }

  /** In bytes, without the padding. */
  get dataSize(): number {
    const count = this.axes.length === 0 ? 0 : this.axes.reduce((a, b) => a * b) + this.number('PCOUNT', 0);
    return (Math.abs(this.number('BITPIX')) * count) / 8;
  }

  get columnNames(): string[] {
    return Array.from(
      { length: Math.min(999, this.number('TFIELDS', 0)) },
      (_, k) => this.keywords.get(`TTYPE${k + 1}`) ?? String(k + 1),
    );
  }

  /** Those that say something of the data. */
  get otherKeywords(): string[] {
    return [...this.keywords.keys()].filter((key) => !STRUCTURE.test(key));
  }

  /** By its number or its name. */
  is(part: string): boolean {
    return part === String(this.index) || part.toUpperCase() === this.keywords.get('EXTNAME')?.toUpperCase();
  }

  toString(): string {
    const name = this.keywords.get('EXTNAME');
    const what =
      this.kind === 'table'
        ? `a table of ${this.columnNames.slice(0, 12).join(', ')}`
        : this.kind === 'image'
          ? `an image of ${this.axes.join(' x ')}`
          : 'no data';
    return `HDU ${this.index} (${name ? `${name}, ` : ''}${what})`;
  }
}

export class FitsFile {
  /** The headers that have been read. */
  readonly hdus: Hdu[] = [];
  private held: Buffer = Buffer.alloc(0);
  /** The bytes before the next header. */
  private left = 0;

  constructor(private readonly chunks: AsyncGenerator<Buffer>) {}

  /** The next bytes of the present HDU's data. */
  async data(count: number): Promise<DataView> {
    const bytes = await this.take(count);
    if (bytes.length < count) throw new InputError('the file is cut short');
    this.left -= count;
    return new DataView(bytes.buffer, bytes.byteOffset, count);
  }

  /** Goes on to the next HDU. Undefined at the end of the file. */
  async next(): Promise<Hdu | undefined> {
    while (this.left > 0 && (await this.take(Math.min(this.left, BATCH_BYTES))).length > 0)
      this.left -= BATCH_BYTES;
    const [keywords, comments] = [new Map<string, string>(), [] as string[]];
    for (let blocks = 0, key = ''; blocks < MAX_HEADER_BLOCKS; blocks++) {
      const block = (await this.take(BLOCK)).toString('latin1');
      if (blocks === 0 && !/[^\0\s]/.test(block)) return undefined;
      if (block.length < BLOCK)
        throw new InputError('the file is cut short, or has bytes after its last HDU');
      for (let at = 0; at < BLOCK; at += CARD) {
        const [word, rest] = [block.slice(at, at + 8).trim(), block.slice(at + 10, at + CARD)];
        if (word === 'END') return this.begin(new Hdu(this.hdus.length, keywords, comments));
        const text = /^\s*'((?:[^']|'')*)'/.exec(rest)?.[1].replaceAll("''", "'").trimEnd();
        if (word === 'COMMENT') comments.push(block.slice(at + 8, at + CARD).trimEnd());
        else if (word === 'CONTINUE')
          keywords.set(key, (keywords.get(key) ?? '').replace(/&$/, '') + (text ?? ''));
        else if (word === 'HIERARCH')
          keywords.set(
            (key = block
              .slice(at + 8, at + CARD)
              .split('=')[0]
              .trim()),
            '',
          );
        else if (block[at + 8] === '=') keywords.set((key = word), text ?? rest.split('/')[0].trim());
      }
    }
    throw new InputError('a header has no end');
  }

  /** Reads to the end, and returns the other HDUs that hold data. */
  async others(taken: Hdu): Promise<Hdu[]> {
    while (await this.next());
    return this.hdus.filter((hdu) => hdu !== taken && hdu.kind !== 'empty');
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  private begin(hdu: Hdu): Hdu {
    this.left = BLOCK * Math.ceil(hdu.dataSize / BLOCK);
    this.hdus.push(hdu);
    return hdu;
  }

  /** Fewer only at the end of the file. */
  private async take(count: number): Promise<Buffer> {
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
}
