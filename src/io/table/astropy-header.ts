// The YAML in which Astropy keeps a table's units and metadata, in ECSV and in Parquet alike.
import { DocumentFile } from '../document.js';
import type { OutgoingTable } from './types.js';

export interface AstropyHeader {
  readonly columns: readonly { readonly name: string; readonly unit?: string; readonly isText: boolean }[];
  readonly delimiter: string;
  readonly meta?: unknown;
}

type Mapping = Partial<Record<string, unknown>> | null | undefined;

export function astropyHeader(name: string, yaml: string): AstropyHeader {
  const header = new DocumentFile(name, yaml.replaceAll('!!omap', ''), { ignoresTags: true })
    .value as Mapping;
  const columns = (Array.isArray(header?.datatype) ? header.datatype : []) as Mapping[];
  return {
    columns: columns.map((column) => ({
      name: String(column?.name),
      unit: typeof column?.unit === 'string' ? column.unit : undefined,
      isText: column?.datatype === 'string',
    })),
    delimiter: header?.delimiter === ',' ? ',' : ' ',
    // An ordered map is written as a list of one-key maps.
    meta: Array.isArray(header?.meta) ? Object.assign({}, ...(header.meta as object[])) : header?.meta,
  };
}

/** The lines that describe a table to Astropy. */
export function astropyYaml({ headings, meta, scalars }: OutgoingTable): string[] {
  const columns = headings.map(
    ({ name, unit }) =>
      `- {name: ${name}${unit ? `, unit: ${unit}` : ''}, datatype: ${name === 'id' ? 'int64' : 'float64'}}`,
  );
  // JSON is YAML, but Astropy's YAML reads an exponent as a number only after a decimal point.
  const metadata = JSON.stringify({ ...meta, ...scalars }).replace(
    /"(?:[^"\\]|\\.)*"|(?<![\d.])(\d+)(e[+-]\d+)/g,
    (match, whole?: string, power?: string) => (whole ? `${whole}.0${power}` : match),
  );
  return ['datatype:', ...columns, `meta: ${metadata}`];
}
