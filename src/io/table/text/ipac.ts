// IPAC tables: bars mark the columns, in rows of names, types, units and nulls.
import { cellsBetween } from './cells.js';
import type { Layout } from './text-table.js';

const TYPE = /^(?:c(?:har)?|d(?:ouble|ate)?|i(?:nt(?:eger)?)?|l(?:ong)?|f(?:loat)?|r(?:eal)?)$/i;

export function ipacLayout(lines: readonly string[]): Layout | undefined {
  const first = lines.findIndex((line) => !/^(?:\\|\s*$)/.test(line));
  const count = lines.slice(first).findIndex((line) => !line.startsWith('|'));
  if (first < 0 || count < 1 || lines[first + count].includes('|')) return undefined;
  const cellsIn = (line: string): string[] =>
    line
      .trimEnd()
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim());
  const [names, types, units, nulls] = lines.slice(first, first + count).map(cellsIn) as [
    string[],
    string[]?,
    string[]?,
    string[]?,
  ];
  if (types && !types.every((type) => TYPE.test(type.replaceAll('-', '')))) return undefined;
  const starts = [...lines[first].matchAll(/\|/g)].map(({ index }) => index).slice(0, -1);
  return {
    headings: names.map((name, k) => ({ name: name.replace(/^-+|-+$/g, ''), unit: units?.[k] || undefined })),
    unused: lines.slice(0, first).flatMap(
      (line) =>
        /^\\(\S+?)\s*=/
          .exec(line)
          ?.slice(1)
          .map((key) => `the keyword ${key}`) ?? [],
    ),
    preamble: first + count,
    nulls,
    skips: (line) => line.startsWith('\\'),
    cellsOf: (line) => cellsBetween(line, starts),
  };
}
