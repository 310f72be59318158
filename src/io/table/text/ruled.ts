// Tables of fixed width, whose columns are marked by a rule of dashes or equals signs under the heading.
import { headingOf } from '../headings.js';
import type { Wanted } from '../types.js';
import { cellsBetween } from './cells.js';
import { withUnits } from './delimited.js';
import { COMMENT, looksLikeData, type Layout } from './text-table.js';

const RULE = /^\s*[-=]+(?: +[-=]+)+\s*$/;

export function ruledLayout(lines: readonly string[], wanted: Wanted): Layout | undefined {
  const data = lines.findIndex(looksLikeData);
  const rule = lines.slice(0, data < 0 ? undefined : data).findLastIndex((line) => RULE.test(line));
  if (rule < 1) return undefined;
  const starts = [...lines[rule].matchAll(/[-=]+/g)].map(({ index }, k) => (k === 0 ? 0 : index));
  // A cell that runs across the gap between two columns shows that the rule is only an ornament.
  const isAligned = (line: string): boolean =>
    starts.slice(1).every((start) => !/^\S\S$/.test(line.slice(start - 1, start + 1)));
  if (
    !lines
      .slice(rule + 1)
      .filter(looksLikeData)
      .every(isAligned)
  )
    return undefined;
  // Between the heading and the rule there may be a row of units.
  for (const above of [rule - 1, rule - 2].filter((index) => index >= 0 && isAligned(lines[index]))) {
    const headings = cellsBetween(lines[above], starts).map(headingOf);
    if (!headings.some(({ name }) => wanted.isKnown(name))) continue;
    return {
      headings: above === rule - 1 ? headings : withUnits(headings, cellsBetween(lines[rule - 1], starts)),
      titles: above,
      preamble: rule + 1,
      skips: (line) => RULE.test(line) || COMMENT.test(line),
      cellsOf: (line) => cellsBetween(line, starts),
    };
  }
  return undefined;
}
