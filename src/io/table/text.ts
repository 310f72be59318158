// Text tables as people save them: any separator, with titles, comments and empty rows around the data.
import { InputError } from '../../errors.js';
import { DocumentFile } from '../document.js';
import { nameOf, readLines } from '../source.js';
import { SEPARATORS, splitCells, splitHeadings } from './cells.js';
import { NumeralReader } from './numerals.js';
import type { Heading, Row, Table } from './types.js';

/** The heading must come within this many lines. */
const MAX_PREAMBLE = 5000;
const MAX_LINES_IN_ROW = 100;
/** A spreadsheet's error in the first cell, such as #DIV/0!, must not turn its row into a comment. */
const COMMENT = /^\s*"?(?!#N\/[AVD]\b|#[\p{Lu}/\d]+[!?]|#{3,}"?[,;\t]\s*"?[-+.\d])(?:#|%|\/\/)+/u;
const EMPTY = /^(?:[\s,;|]|""|\cZ)*$/;

interface Candidate {
  readonly headings: Heading[];
  readonly separator: string;
  readonly commented: boolean;
  readonly known: number;
  readonly index: number;
}

function candidateAt(line: string, index: number, isKnown: (name: string) => boolean): Candidate {
  const commented = COMMENT.test(line);
  const text = commented ? line.replace(/(?:#|%|\/\/)+\s*/, '') : line;
  const readings = SEPARATORS.map((separator) => {
    const headings = splitHeadings(text, separator);
    return {
      headings,
      separator,
      commented,
      index,
      known: headings.filter(({ name }) => isKnown(name)).length,
    };
  });
  return readings.reduce((best, next) => (next.known > best.known ? next : best));
}

function looksLikeData(line: string): boolean {
  const words = line.split(/[\s,;|"]+/).filter(Boolean);
  const numbers = words.filter((word) => /^[+−-]?\.?\d[\d.]*(?:[ed][+-]?\d+)?$/i.test(word));
  return !COMMENT.test(line) && numbers.length >= 2 && numbers.length >= words.length / 2;
}

/** The YAML header of Astropy's ECSV format, which holds the units and the metadata. */
function ecsvHeader(name: string, lines: readonly string[]): { units: Map<unknown, string>; meta?: unknown } {
  if (!/^#\s*%ECSV/.test(lines[0])) return { units: new Map() };
  const text = lines.map((line, i) => (i > 0 && /^#(?!#)/.test(line) ? line.slice(2) : '')).join('\n');
  const header = new DocumentFile(name, text.replaceAll('!!omap', '')).value as {
    datatype?: unknown;
    meta?: unknown;
  } | null;
  const columns = (Array.isArray(header?.datatype) ? header.datatype : []) as ({
    name?: unknown;
    unit?: unknown;
  } | null)[];
  const units = new Map(
    columns.flatMap((column) =>
      typeof column?.unit === 'string' ? [[column.name, column.unit] as const] : [],
    ),
  );
  // An ordered map is written as a list of one-key maps.
  return {
    units,
    meta: Array.isArray(header?.meta) ? Object.assign({}, ...(header.meta as object[])) : header?.meta,
  };
}

class TextRow implements Row {
  line = 0;
  cells: string[] = [];
  readonly numerals = new NumeralReader();

  constructor(private readonly headings: readonly Heading[]) {}

  text(column: number): string {
    return this.cells[column].trim();
  }

  isMissing(column: number): boolean {
    return /^(?:|nan|na|n\/a|null|--)$/i.test(this.text(column));
  }

  number(column: number): number {
    try {
      return this.numerals.read(this.cells[column]);
    } catch (error) {
      throw new InputError(`column ${this.headings[column].name}: ${(error as Error).message}`);
    }
  }
}

/** `isKnown` says which names belong to the wanted table, which is how its heading is told from a title. */
export async function openTextTable(
  path: string,
  bytes: AsyncIterable<Buffer>,
  isKnown: (name: string) => boolean,
): Promise<Table | undefined> {
  const name = nameOf(path);
  const batches = readLines(path, bytes);
  let lines: string[] = [];
  let header: Candidate | undefined;
  for (let index = 0; index < MAX_PREAMBLE; index++) {
    for (let next; index === lines.length && !(next = await batches.next()).done;)
      lines = lines.concat(next.value);
    if (index === lines.length || (header && looksLikeData(lines[index]))) break;
    if (looksLikeData(lines[index])) continue;
    const next = candidateAt(lines[index], index, isKnown);
    // A comment may mention the names too: a plain line wins over it, and a later line over an earlier.
    const wins =
      !header ||
      (next.commented === header.commented ? next.known >= header.known && next.commented : header.commented);
    if (next.known > 0 && (wins || next.known > (header?.known ?? 0))) {
      if (!header || next.known >= Math.min(2, header.known)) header = next;
    }
  }
  if (!header) {
    await batches.return(undefined);
    if (lines.every((line) => EMPTY.test(line))) throw new InputError(`${name}: the file is empty`);
    return undefined;
  }
  const { index, commented } = header;
  const { units, meta } = ecsvHeader(name, lines.slice(0, index));
  const headings = header.headings.map((each) => ({ ...each, unit: units.get(each.name) ?? each.unit }));
  while (headings.at(-1)?.name === '') headings.pop();
  const headingLine = lines[index];
  const firstData = lines.slice(index + 1).find(looksLikeData) ?? '';
  // A heading in a comment is often spaced out over data with another separator.
  const fits = (each: string): boolean =>
    firstData.split(each === ' ' ? /\s+/ : each).filter(Boolean).length === headings.length;
  const separator =
    commented && !fits(header.separator) ? (SEPARATORS.find(fits) ?? header.separator) : header.separator;

  async function scan(columns: readonly number[], visit: (row: Row) => void): Promise<void> {
    const row = new TextRow(headings);
    let held: string[] = [];
    let width: number | undefined;
    const take = (line: string): void => {
      row.line++;
      const startsWithDigit = line.charCodeAt(0) >= 48 && line.charCodeAt(0) <= 57;
      if (
        held.length === 0 &&
        !startsWithDigit &&
        (EMPTY.test(line) || COMMENT.test(line) || line === headingLine)
      )
        return;
      if (held.length > 0 || line.includes('"')) {
        // A quoted cell may run over several lines.
        line = [...held, line].join('\n');
        held = line.split('"').length % 2 === 0 && held.length < MAX_LINES_IN_ROW ? line.split('\n') : [];
        if (held.length > 0) return;
      }
      const cells = (row.cells = splitCells(line, separator));
      while (cells.length > headings.length && cells[cells.length - 1].trim() === '') cells.pop();
      // CosmoMC's tables name more columns in their comment line than their rows have.
      width ??=
        commented && separator === ' ' && cells.length > Math.max(...columns) + 1
          ? Math.min(cells.length, headings.length)
          : headings.length;
      if (cells.length !== width) {
        const hint =
          separator === ',' && cells.length > headings.length
            ? '; decimal commas need another separator'
            : '';
        throw new InputError(`the row has ${cells.length} cells where ${width} are expected${hint}`);
      }
      visit(row);
    };
    const takeAll = (batch: readonly string[]): void => {
      try {
        for (const line of batch) take(line);
      } catch (error) {
        if (error instanceof InputError) error.message = `${name}:${row.line}: ${error.message}`;
        throw error;
      }
    };
    row.line = index + 1;
    try {
      takeAll(lines.slice(index + 1));
      for await (const batch of batches) takeAll(batch);
    } finally {
      await batches.return(undefined);
    }
    if (held.length > 0)
      throw new InputError(`${name}:${row.line - held.length + 1}: a quotation mark is not closed`);
    try {
      row.numerals.finish();
    } catch (error) {
      throw new InputError(`${name}: ${(error as Error).message}`);
    }
  }
  return { name, headings, meta, scan };
}
