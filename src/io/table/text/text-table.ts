// What all text formats share: the lines, the numbers in their cells, and errors that name the line.
import { InputError } from '../../../errors.js';
import { listed, RowTally, type Listener } from '../../../listener.js';
import { readLines } from '../../source.js';
import { NumeralReader } from '../numerals.js';
import type { Heading, Row, Table } from '../types.js';

/** The heading must come within this many lines. */
const MAX_PREAMBLE = 5000;
/** Once so many rows of numbers are in sight, the layout is plain. */
const ENOUGH_ROWS = 200;
const MAX_LINES_IN_ROW = 100;
const MISSING = /^(?:|nan|na|n\/a|null|none|--)$/i;

/** A spreadsheet's error in the first cell, such as #DIV/0!, must not turn its row into a comment. */
export const COMMENT = /^\s*"?(?!#N\/[AVD]\b|#[\p{Lu}/\d]+[!?]|#{3,}"?[,;\t]\s*"?[-+.\d])(?:#|%|\/\/)+/u;
export const EMPTY = /^(?:[\s,;|]|""|\cZ)*$/;

export const isNumeral = (word: string): boolean => /^[+−–-]?\.?\d[\d.]*(?:[ed][+−–-]?\d+)?$/i.test(word);

export function looksLikeData(line: string): boolean {
  const words = line.split(/[\s,;|"]+/).filter(Boolean);
  const numbers = words.filter(isNumeral);
  return !COMMENT.test(line) && numbers.length >= 2 && numbers.length >= words.length / 2;
}

export interface Layout extends Pick<Table, 'headings' | 'meta' | 'sample' | 'doubt'> {
  /** The number of lines before the heading. The default is none. */
  readonly titles?: number;
  /** What of the header is not used, beside titles and comments. */
  readonly unused?: readonly string[];
  /** The number of lines before the first row. */
  readonly preamble: number;
  /** Whether a quoted cell may run over several lines. */
  readonly hasQuotes?: boolean;
  /** What stands for a missing value in each column, beyond the usual words. */
  readonly nulls?: readonly string[];
  /** Whether a line is a comment, or otherwise no row. It is never asked of one that starts with a digit. */
  skips(line: string): boolean;
  /** Throws an `InputError` if the row is not whole. */
  cellsOf(line: string): string[];
}

export class Lines {
  private constructor(
    /** Enough to show the layout. */
    readonly first: readonly string[],
    readonly rest: AsyncGenerator<string[]>,
  ) {}

  static async open(path: string, bytes: AsyncIterable<Buffer>): Promise<Lines> {
    const batches = readLines(path, bytes);
    let first: string[] = [];
    for (
      let next, rows = 0;
      first.length < MAX_PREAMBLE && rows < ENOUGH_ROWS && !(next = await batches.next()).done;
    ) {
      first = first.concat(next.value);
      rows += next.value.filter(looksLikeData).length;
    }
    return new Lines(first, batches);
  }

  async close(): Promise<void> {
    await this.rest.return(undefined);
  }
}

class TextRow implements Row {
  line = 0;
  cells: string[] = [];
  readonly numerals = new NumeralReader();

  constructor(
    private readonly headings: readonly Heading[],
    private readonly nulls?: readonly string[],
  ) {}

  text(column: number): string {
    return this.cells[column].trim();
  }

  isMissing(column: number): boolean {
    return MISSING.test(this.text(column)) || this.text(column) === this.nulls?.[column];
  }

  number(column: number): number {
    try {
      if (this.nulls && this.isMissing(column)) throw new InputError('the cell is null');
      return this.numerals.read(this.cells[column]);
    } catch (error) {
      throw new InputError(`column ${this.headings[column].name}: ${(error as Error).message}`);
    }
  }
}

function tellOfHeader(
  name: string,
  lines: readonly string[],
  { titles = 0, unused = [] }: Layout,
  listener: Listener,
): void {
  const [text, rows] = [new RowTally(), new RowTally()];
  lines.slice(0, titles).forEach((line, k) => {
    if (!EMPTY.test(line) && !COMMENT.test(line)) (looksLikeData(line) ? rows : text).add(k + 1);
  });
  const left = [...(text.count > 0 ? [`the text on ${text.places('line')}`] : []), ...unused];
  if (left.length > 0) listener.note(`${name}: not used: ${listed(left)}`);
  if (rows.count > 0)
    listener.warn(`${name}: the numbers above the heading are not used, on ${rows.places('line')}`);
}

export function textTable(name: string, lines: Lines, layout: Layout): Table {
  const { headings, meta, sample, doubt, preamble, hasQuotes } = layout;
  async function scan(_: readonly number[], visit: (row: Row) => void, listener: Listener): Promise<void> {
    tellOfHeader(name, lines.first, layout, listener);
    const row = new TextRow(headings, layout.nulls);
    let held: string[] = [];
    const commented = new RowTally();
    const take = (line: string): void => {
      row.line++;
      const startsWithDigit = line.charCodeAt(0) >= 48 && line.charCodeAt(0) <= 57;
      if (held.length === 0 && !startsWithDigit && (EMPTY.test(line) || layout.skips(line))) {
        if (looksLikeData(line.replace(COMMENT, ''))) commented.add(row.line);
        return;
      }
      if (hasQuotes && (held.length > 0 || line.includes('"'))) {
        line = [...held, line].join('\n');
        held = line.split('"').length % 2 === 0 && held.length < MAX_LINES_IN_ROW ? line.split('\n') : [];
        if (held.length > 0) return;
      }
      row.cells = layout.cellsOf(line);
      visit(row);
    };
    row.line = preamble;
    try {
      for (let batch = lines.first.slice(preamble), next; ; batch = next.value) {
        try {
          for (const line of batch) take(line);
        } catch (error) {
          if (error instanceof InputError) error.message = `${name}:${row.line}: ${error.message}`;
          throw error;
        }
        if ((next = await lines.rest.next()).done) break;
      }
    } finally {
      await lines.close();
    }
    if (held.length > 0)
      throw new InputError(`${name}:${row.line - held.length + 1}: a quotation mark is not closed`);
    try {
      row.numerals.finish();
    } catch (error) {
      throw new InputError(`${name}: ${(error as Error).message}`);
    }
    if (commented.count > 0)
      listener.warn(`${name}: comments that look like rows are left out, on ${commented.places('line')}`);
  }
  const comments = lines.first.slice(0, preamble).filter((line) => !looksLikeData(line));
  return { name, headings, counts: 'line', meta, comments, sample, doubt, scan };
}
