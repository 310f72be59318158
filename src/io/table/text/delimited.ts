// Delimited text as people save it: any separator, with titles, comments and empty rows around the data.
import { InputError } from '../../../errors.js';
import { parseUnit } from '../../units.js';
import type { Heading, TableRequest } from '../types.js';
import { SEPARATORS, splitCells, splitHeadings } from './cells.js';
import { COMMENT, EMPTY, isNumeral, looksLikeData, type Layout } from './text-table.js';

const RULE = /^[\s|+:]*[-=][-=\s|+:,;]*$/;
const RDB_TYPES = /^\d*[SN](?:\t\d*[SN])+$/;
const SAMPLE_ROWS = 50;

interface Candidate {
  readonly headings: Heading[];
  readonly separator: string;
  readonly commented: boolean;
  readonly known: number;
  readonly index: number;
}

function candidateAt(line: string, index: number, isKnown: TableRequest['isKnown']): Candidate {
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

function findHeading(lines: readonly string[], isKnown: TableRequest['isKnown']): Candidate | undefined {
  let header: Candidate | undefined;
  for (const [index, line] of lines.entries()) {
    if (looksLikeData(line) && header) break;
    if (looksLikeData(line)) continue;
    const next = candidateAt(line, index, isKnown);
    // A comment may mention the names too: a plain line wins over it, and a later line over an earlier.
    const wins =
      !header ||
      (next.commented === header.commented ? next.known >= header.known && next.commented : header.commented);
    if (
      next.known > 0 &&
      (wins || next.known > (header?.known ?? 0)) &&
      (!header || next.known >= Math.min(2, header.known))
    )
      header = next;
  }
  return header;
}

/** The cells of a row of units may be in brackets. */
export function withUnits(headings: readonly Heading[], cells: readonly string[]): Heading[] {
  return headings.map((each, k) => ({
    ...each,
    unit:
      cells
        .at(k)
        ?.trim()
        .replace(/^[[(](.*)[\])]$/, '$1') || each.unit,
  }));
}

/** The cells of a line under the heading, if they are units. */
function unitsIn(line: string, separator: string, width: number): string[] | undefined {
  const text = line.replace(COMMENT, '');
  const cells = separator === ' ' ? (text.match(/\[[^\]]*\]|\([^)]*\)|\S+/g) ?? []) : text.split(separator);
  const isUnit = (cell: string): boolean =>
    /\p{L}/u.test(cell) &&
    parseUnit(
      cell
        .trim()
        .replace(/^"|"$/g, '')
        .replace(/^\[(.*)\]$/, '$1'),
    ) !== undefined;
  if (!cells.some(isUnit) || cells.some((cell) => isNumeral(cell.trim()) && cell.trim() !== '1'))
    return undefined;
  if (cells.length === width || (cells.length === width + 1 && cells[width].trim() === ''))
    return cells.map((cell) => cell.replaceAll('"', ''));
  if (COMMENT.test(line) && !cells.every(isUnit)) return undefined;
  throw new InputError(
    `the row of units has ${cells.length} cells for ${width} columns; put "-" where a column has none`,
  );
}

function withoutHeading(lines: readonly string[]): Layout | undefined {
  const first = lines.findIndex(looksLikeData);
  if (first < 0) return undefined;
  // Where spaces part the cells, a comma within one is a decimal mark.
  const separator =
    SEPARATORS.find(
      (each) =>
        lines[first].trim().includes(each) &&
        !(each === ',' && /\d,\d+\s/.test(lines[first]) && !lines[first].includes('.')),
    ) ?? ' ';
  const cellsIn = (line: string): string[] =>
    splitCells(
      line.replace(/^\s*\|?|\|?\s*$/g, ''),
      separator === '\t' && /\t\t|^\t/.test(lines[first]) ? ' ' : separator,
    );
  const sample = lines.slice(first).filter(looksLikeData).slice(0, SAMPLE_ROWS).map(cellsIn);
  const width = sample[0].length;
  // A line of names that nothing knows, or a first row with a hole in it.
  const before = lines.slice(0, first).findLast((line) => !EMPTY.test(line) && !COMMENT.test(line));
  const isWide = before !== undefined && cellsIn(before).length === width;
  const isNames = isWide && !cellsIn(before).some((cell) => isNumeral(cell.trim()));
  return {
    headings: isNames
      ? splitHeadings(before.replace(/^\s*\|?|\|?\s*$/g, ''), separator)
      : sample[0].map((_, k) => ({ name: String(k + 1) })),
    sample: isNames ? undefined : sample,
    preamble:
      isWide && !isNames
        ? lines.findIndex(
            (line) => !EMPTY.test(line) && !COMMENT.test(line) && cellsIn(line).length === width,
          )
        : first,
    hasQuotes: true,
    skips: (line) => COMMENT.test(line),
    cellsOf: (line) => ofWidth(cellsIn(line), width, separator),
  };
}

function ofWidth(cells: string[], width: number, separator: string): string[] {
  if (cells.length === width) return cells;
  const hint = separator === ',' && cells.length > width ? '; decimal commas need another separator' : '';
  throw new InputError(`the row has ${cells.length} cells where ${width} are expected${hint}`);
}

function underHeading(lines: readonly string[], header: Candidate, name: string): Layout {
  const { index, commented } = header;
  let { headings } = header;
  while (headings.at(-1)?.name === '') headings.pop();
  const rows = lines
    .slice(index + 1)
    .filter(looksLikeData)
    .slice(0, SAMPLE_ROWS);
  // A heading in a comment is often spaced out over data with another separator.
  const fits = (each: string): boolean =>
    (rows.at(0) ?? '').split(each === ' ' ? /\s+/ : each).filter((cell) => cell || each !== ' ').length ===
    headings.length;
  const separator =
    commented && !fits(header.separator) ? (SEPARATORS.find(fits) ?? header.separator) : header.separator;
  let preamble = index + 1;
  for (let hasUnits = false; preamble < lines.length && !looksLikeData(lines[preamble]); preamble++) {
    const line = lines[preamble];
    if (RULE.test(line) || RDB_TYPES.test(line) || EMPTY.test(line)) continue;
    let units;
    try {
      units = hasUnits ? undefined : unitsIn(line, commented ? header.separator : separator, headings.length);
    } catch (error) {
      throw new InputError(`${name}:${preamble + 1}: ${(error as Error).message}`);
    }
    if (!units) break;
    [headings, hasUnits] = [withUnits(headings, units), true];
  }
  // R numbers the rows in a column with no name. Whole numbers that rise are no decimal commas.
  const labels = rows.map((row) => (row.split('"').length % 2 ? splitCells(row, separator) : []));
  const isIndexed =
    labels.length > 1 &&
    labels.every(
      (cells, k) =>
        cells.length === headings.length + 1 &&
        cells[headings.length].trim() !== '' &&
        /^\d+$/.test(cells[0]) &&
        (k === 0 || Number(cells[0]) > Number(labels[k - 1][0])) &&
        (separator !== ',' || cells.some((cell) => cell.includes('.'))),
    );
  if (isIndexed) headings = [{ name: '' }, ...headings];
  let width: number | undefined;
  return {
    headings,
    preamble,
    hasQuotes: true,
    skips: (line) => COMMENT.test(line) || line === lines[index] || (RULE.test(line) && line.includes('--')),
    cellsOf(line, last) {
      const cells = splitCells(line, separator);
      while (cells.length > headings.length && cells[cells.length - 1].trim() === '') cells.pop();
      // CosmoMC's tables name more columns in their comment line than their rows have.
      width ??=
        commented && separator === ' ' && cells.length > last + 1
          ? Math.min(cells.length, headings.length)
          : headings.length;
      return ofWidth(cells, width, separator);
    },
  };
}

export function delimitedLayout(
  lines: readonly string[],
  isKnown: TableRequest['isKnown'],
  name = '',
): Layout | undefined {
  const header = findHeading(lines, isKnown);
  const bare = !header || (header.commented && header.known < 2) ? withoutHeading(lines) : undefined;
  // One known word in a comment is prose, unless the comment is as wide as the rows.
  return header && (!bare || bare.headings.length === header.headings.length)
    ? underHeading(lines, header, name)
    : bare;
}
