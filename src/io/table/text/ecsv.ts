// Astropy's ECSV: a YAML header with the units and the metadata, and then delimited text.
import { astropyHeader, astropyYaml } from '../astropy-header.js';
import { headingOf, withUnit } from '../headings.js';
import type { OutgoingTable, Wanted } from '../types.js';
import { splitCells } from './cells.js';
import { delimitedLayout } from './delimited.js';
import type { Layout } from './text-table.js';

export function ecsvLayout(lines: readonly string[], _: Wanted, name: string): Layout | undefined {
  if (!/^#\s*%ECSV/.test(lines[0])) return undefined;
  const end = lines.findIndex((line) => !/^(?:#|\s*$)/.test(line));
  const yaml = lines
    .slice(0, end < 0 ? undefined : end)
    .map((line, i) => (i > 0 && /^#(?!#)/.test(line) ? line.slice(2) : ''));
  const { columns, delimiter, meta } = astropyHeader(name, yaml.join('\n'));
  const body = lines.map((line, i) => (i < end ? '' : line));
  const layout =
    end < 0
      ? undefined
      : delimitedLayout(body, {
          isKnown: (heading) => columns.some((column) => headingOf(column.name).name === heading),
          canHold: () => true,
        });
  if (!layout) return undefined;
  // Astropy does not quote a name that starts with a comment's mark.
  const isRow = (line: string): boolean =>
    columns[0].isText && !/^#\s/.test(line) && splitCells(line, delimiter).length === columns.length;
  return {
    ...layout,
    meta,
    headings: layout.headings.map((each) =>
      withUnit(each, columns.find((column) => headingOf(column.name).name === each.name)?.unit),
    ),
    skips: (line) => line === lines[end] || (layout.skips(line) && !isRow(line)),
  };
}

/** What goes before the CSV. */
export function ecsvHeader(table: OutgoingTable): string {
  return ['%ECSV 1.0', '---', "delimiter: ','", ...astropyYaml(table)].map((line) => `# ${line}\n`).join('');
}
