// The YAML in which Astropy keeps a table's units and metadata, in ECSV and in Parquet alike.
import { DocumentFile } from '../document.js';

export interface AstropyHeader {
  readonly columns: readonly { readonly name: string; readonly unit?: string; readonly isText: boolean }[];
  readonly delimiter: string;
  readonly meta?: unknown;
}

type Mapping = Partial<Record<string, unknown>> | null | undefined;

export function astropyHeader(name: string, yaml: string): AstropyHeader {
  const header = new DocumentFile(name, yaml.replaceAll('!!omap', '')).value as Mapping;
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
