// Tables whose comments name one column a line: "#  3 Z  Redshift [unit]" from SExtractor, or "# z:" as JLA has it.
import type { Heading, Wanted } from '../types.js';
import { splitCells } from './cells.js';
import { ofWidth } from './delimited.js';
import { COMMENT, EMPTY, type Layout } from './text-table.js';

const NUMBERED = /^\s*#\s*(?:col(?:umn)?\s*)?(\d+)[.:)]?\s+([\p{L}_][^\s:,]*)(.*)$/iu;
const WITH_COLON = /^\s*#\s*([^\s:]+)\s*:(.*)$/;

const described = (name: string, rest: string): Heading => ({
  name,
  unit: /\[([^\]]+)\]\s*$/.exec(rest)?.[1],
});

/** A gap in the numbers follows a column that holds a vector. */
function numberedHeadings(comments: readonly string[], width: number): Heading[] {
  const entries = comments.flatMap((line) => {
    const [, number, name, rest] = NUMBERED.exec(line) ?? [];
    return name ? [{ place: Number(number) - 1, heading: described(name, rest) }] : [];
  });
  const rises = entries.every(
    ({ place }, k) => place < width && (k === 0 ? place === 0 : place > entries[k - 1].place),
  );
  if (entries.length < 2 || !rises) return [];
  return Array.from({ length: width }, (_, place) => {
    const entry = entries.findLast((each) => each.place <= place) as (typeof entries)[number];
    return entry.place === place ? entry.heading : { name: `${entry.heading.name}_${place - entry.place}` };
  });
}

/** Only JLA's closing "#end" tells such a list from comments that explain the columns in any order. */
function headingsWithColon(comments: readonly string[]): Heading[] {
  if (!/^\s*#\s*end\s*$/i.test(comments.at(-1) ?? '')) return [];
  return comments.flatMap((line) => {
    const [, name, rest] = WITH_COLON.exec(line) ?? [];
    return name ? [described(name, rest)] : [];
  });
}

export function listedLayout(lines: readonly string[], wanted: Wanted): Layout | undefined {
  const preamble = lines.findIndex((line) => !EMPTY.test(line) && !COMMENT.test(line));
  if (preamble < 2 || lines[preamble].includes('"')) return undefined;
  const [comments, cells] = [
    lines.slice(0, preamble).filter((line) => COMMENT.test(line)),
    splitCells(lines[preamble], ' '),
  ];
  // A heading row, in a comment or not, says it better.
  const knownIn = (words: readonly string[]): number => words.filter((word) => wanted.isKnown(word)).length;
  const isHeading = (words: readonly string[]): boolean =>
    words.length === cells.length && knownIn(words) >= 2;
  const last = comments.at(-1) ?? '';
  if (isHeading(cells) || (!NUMBERED.test(last) && isHeading(splitCells(last.replace(COMMENT, ''), ' '))))
    return undefined;
  const headings = [numberedHeadings(comments, cells.length), headingsWithColon(comments)].find(
    (each) => each.length === cells.length && knownIn(each.map(({ name }) => name)) > 0,
  );
  return (
    headings && {
      headings,
      preamble,
      skips: (line) => COMMENT.test(line),
      cellsOf: (line) => ofWidth(splitCells(line, ' '), headings.length, ' '),
    }
  );
}
