// What a catalogue says of itself, and how its parts go together.
import { existsSync } from 'node:fs';
import {
  CATALOG_FORMAT,
  CATALOG_VERSION,
  parseCatalogOptions,
  shardRows,
  skyShareOf,
  type CheckedCatalogOptions,
} from '../../catalog/options.js';
import { CATALOG_UNITS } from '../../catalog/survey.js';
import { InputError, inputErrorAt, naming, within } from '../../errors.js';
import { asCount, asMapping, asShard, asText, Fields } from '../../fields.js';
import { readDocument } from '../../io/document.js';
import type { NamedTable } from '../../io/table/columns.js';
import type { Listener } from '../../listener.js';
import { parseModel } from '../../spacetime/model.js';
import { about } from './reading.js';

export interface CatalogRecord {
  readonly version: number;
  readonly options: CheckedCatalogOptions;
  readonly skyFraction: number;
  /** The rows of the whole catalogue, and of this file. */
  readonly total: number;
  readonly rows: number;
  readonly shard: { readonly index: number; readonly count: number };
  /** The same for all shards of a catalogue. */
  readonly identity: string;
}

function parseRecord(value: unknown): CatalogRecord {
  const { format, version, model, units, shard: part, rows, ...drawn } = asMapping(value);
  const options = parseCatalogOptions(drawn);
  if (model !== undefined) within(['model'], () => parseModel(model));
  for (const [name, unit] of Object.entries(asMapping(units ?? {})))
    if (unit !== CATALOG_UNITS[name])
      throw inputErrorAt(
        ['units', name],
        `this is not the unit that nullcone writes; state another in the column's heading`,
      );
  const [index, count] = asText(part ?? '1/1').split('/');
  const [shard, total] = [asShard({ index, count }), options.count ?? asCount(rows)];
  const [first, end] = shardRows(total, shard);
  return {
    version: new Fields({ version }).version(CATALOG_VERSION) ?? 1,
    options,
    skyFraction: skyShareOf(options),
    total,
    rows: end - first,
    shard,
    identity: JSON.stringify([format, model, units, options]),
  };
}

/** Undefined for a catalogue that `catalog` did not write. */
export async function recordOf(
  path: string,
  table: Pick<NamedTable<string>, 'table' | 'useMeta'>,
  listener: Listener,
): Promise<CatalogRecord | undefined> {
  const isOurs = (meta: unknown): boolean =>
    (meta as { format?: unknown } | null | undefined)?.format === CATALOG_FORMAT;
  const beside = [path, path.replace(/\.gz$/i, '')].map((each) => `${each}.meta.json`).find(existsSync);
  const { meta } = table.table;
  const file = beside === undefined || isOurs(meta) ? undefined : await readDocument(beside);
  if (file && isOurs(file.value)) return file.use(parseRecord);
  if (beside !== undefined) listener.note(`${beside}: not used`);
  if (!isOurs(meta)) return undefined;
  table.useMeta();
  return about(`${path}: in its metadata`, () => naming(() => parseRecord(meta)));
}

/** Files in groups that are one catalogue each. Those with no record are taken as parts of one. */
export function grouped<Part extends { readonly path: string; readonly record?: CatalogRecord }>(
  parts: readonly Part[],
): Part[][] {
  const groups = new Map<string | undefined, Part[]>();
  for (const part of parts) {
    const group = groups.get(part.record?.identity) ?? [];
    const overlaps = ({ shard: a }: CatalogRecord, { shard: b }: CatalogRecord): boolean =>
      (a.index - 1) * b.count < b.index * a.count && (b.index - 1) * a.count < a.index * b.count;
    const twin = group.find(({ record }) => record && part.record && overlaps(record, part.record));
    if (twin)
      throw new InputError(
        `${part.path}: it has sources that ${twin.path} has too, and they would count twice`,
      );
    groups.set(part.record?.identity, [...group, part]);
  }
  return [...groups.values()];
}
