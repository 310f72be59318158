// Delimited text as people save it: any separator, with titles, comments and empty rows around the data.
import { InputError, quote } from '../../../errors.js';
import { parseUnit } from '../../units.js';
import { withUnit } from '../headings.js';
import type { Heading, Wanted } from '../types.js';
import { SEPARATORS, splitCells, splitHeadings } from './cells.js';
import { layHeading } from './lay-heading.js';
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

function candidateAt(line: string, index: number, wanted: Wanted): Candidate {
  const commented = COMMENT.test(line);
  const text = commented ? line.replace(/(?:#|%|\/\/)+\s*/, '') : line;
  const readings = SEPARATORS.map((separator) => {
    const headings = splitHeadings(text, separator);
    return {
      headings,
      separator,
      commented,
      index,
      known: headings.filter(({ name }) => wanted.isKnown(name)).length,
    };
  });
  return readings.reduce((best, next) => (next.known > best.known ? next : best));
}

function findHeading(lines: readonly string[], wanted: Wanted): Candidate | undefined {
  let header: Candidate | undefined;
  for (const [index, line] of lines.entries()) {
    if (looksLikeData(line) && header) break;
    if (looksLikeData(line)) continue;
    const next = candidateAt(line, index, wanted);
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
  return headings.map((each, k) =>
    withUnit(
      each,
      cells
        .at(k)
        ?.trim()
        .replace(/^[[(](.*)[\])]$/, '$1'),
    ),
  );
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
  const preamble =
    isWide && !isNames
      ? lines.findIndex((line) => !EMPTY.test(line) && !COMMENT.test(line) && cellsIn(line).length === width)
      : first;
  return {
    headings: isNames ? splitHeadings(before.replace(/^\s*\|?|\|?\s*$/g, ''), separator) : numbered(width),
    sample: isNames ? undefined : sample,
    titles: isNames ? lines.lastIndexOf(before, first) : preamble,
    preamble,
    hasQuotes: true,
    skips: (line) => COMMENT.test(line),
    cellsOf: (line) => ofWidth(cellsIn(line), width, separator),
  };
}

const numbered = (length: number): Heading[] => Array.from({ length }, (_, k) => ({ name: String(k + 1) }));

export function ofWidth(cells: string[], width: number, separator: string): string[] {
  if (cells.length === width) return cells;
  const hint = separator === ',' && cells.length > width ? '; decimal commas need another separator' : '';
  throw new InputError(`the row has ${cells.length} cells where ${width} are expected${hint}`);
}

/** R numbers the rows in a column with no name. Whole numbers that rise are no decimal commas. */
function isIndexed(sample: readonly (readonly string[])[], names: number, separator: string): boolean {
  return (
    sample.length > 1 &&
    sample.every(
      (cells, k) =>
        cells.length === names + 1 &&
        /^\d+$/.test(cells[0]) &&
        (k === 0 || Number(cells[0]) > Number(sample[k - 1][0])) &&
        (separator !== ',' || cells.some((cell) => cell.includes('.'))),
    )
  );
}

/** The headings of the rows' cells. */
function overRows(
  headings: Heading[],
  sample: readonly string[][],
  { commented }: Candidate,
  separator: string,
  wanted: Wanted,
): Pick<Layout, 'headings' | 'unused' | 'sample' | 'doubt'> {
  if (!commented && isIndexed(sample, headings.length, separator))
    return { headings: [{ name: '' }, ...headings] };
  const width = sample.at(0)?.length ?? headings.length;
  // With any other separator, the row that differs is more likely at fault than the heading.
  const isLoose = separator === ' ' || (commented && width < headings.length);
  if (width === headings.length || !isLoose || sample.some(({ length }) => length !== width))
    return { headings };
  const laid = layHeading(headings, sample, wanted);
  if (laid) {
    const left = headings.filter((each) => !laid.includes(each)).map(({ name }) => quote(name));
    return {
      headings: laid,
      unused: left.length > 0 ? [`${left.join(', ')} in the heading, which the rows have no cells for`] : [],
    };
  }
  const doubt = `its heading has ${headings.length} names and its rows have ${width} cells, and the values do not show which name is which column`;
  return { headings: numbered(width), sample, doubt };
}

function underHeading(
  lines: readonly string[],
  header: Candidate,
  wanted: Wanted,
  name: string,
): Layout | undefined {
  const { index, commented } = header;
  let { headings } = header;
  while (headings.at(-1)?.name === '') headings.pop();
  const rows = lines
    .slice(index + 1)
    .filter(looksLikeData)
    .slice(0, SAMPLE_ROWS);
  // A heading in a comment is often spaced out over data with another separator.
  const widthBy = (each: string): number =>
    (rows.at(0) ?? '').split(each === ' ' ? /\s+/ : each).filter((cell) => cell || each !== ' ').length;
  const separators = commented && rows.length > 0 ? [header.separator, ...SEPARATORS] : [];
  const separator = separators.find((each) => widthBy(each) === headings.length) ?? header.separator;
  // A comment whose separator the rows do not have is prose.
  if (separators.length > 0 && widthBy(separator) === 1 && headings.length > 1) return undefined;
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
  const cellsIn = (line: string, least: number): string[] => {
    const cells = splitCells(line, separator);
    while (cells.length > least && cells[cells.length - 1].trim() === '') cells.pop();
    return cells;
  };
  const sample = rows.filter((row) => row.split('"').length % 2).map((row) => cellsIn(row, headings.length));
  const columns = overRows(headings, sample, header, separator, wanted);
  const { length: width } = columns.headings;
  let hasRows = false;
  return {
    ...columns,
    titles: index,
    preamble,
    hasQuotes: true,
    skips(line) {
      if (hasRows && COMMENT.test(line)) refuseOtherHeading(candidateAt(line, 0, wanted), header);
      return COMMENT.test(line) || line === lines[index] || (RULE.test(line) && line.includes('--'));
    },
    cellsOf(line) {
      hasRows = true;
      return ofWidth(cellsIn(line, width), width, separator);
    },
  };
}

/** The rows of a second table would be read under the heading of the first. */
function refuseOtherHeading(other: Candidate, first: Candidate): void {
  const isHeading = other.known >= 2 && other.known > other.headings.length / 2;
  if (isHeading && JSON.stringify(other.headings) !== JSON.stringify(first.headings))
    throw new InputError(
      'this looks like the heading of a second table; put each table in a file of its own',
    );
}

export function delimitedLayout(lines: readonly string[], wanted: Wanted, name = ''): Layout | undefined {
  const header = findHeading(lines, wanted);
  const bare = !header || (header.commented && header.known < 2) ? withoutHeading(lines) : undefined;
  // One known word in a comment is prose, unless the comment is as wide as the rows.
  if (!header || (bare && bare.headings.length !== header.headings.length)) return bare;
  return underHeading(lines, header, wanted, name) ?? withoutHeading(lines);
}
