// Catalogues of sources, of any length, in one file or in parts.
import { statSync } from 'node:fs';
import { brief, InputError } from '../../errors.js';
import { fileAndPart } from '../../io/source.js';
import type { NamedTable } from '../../io/table/columns.js';
import { SILENT } from '../../listener.js';
import { sum } from '../../numerics/arrays.js';
import type { DataSet } from '../sets/data-set.js';
import { blurredSets } from '../sources/blurred.js';
import { Extremes } from '../sources/extremes.js';
import { OutlierSearch } from '../sources/outliers.js';
import { sharpSets } from '../sources/sharp.js';
import { SourceSums } from '../sources/sums.js';
import { grouped, recordOf, type CatalogRecord } from './catalog-record.js';
import { warnOfOutliers } from './catastrophic.js';
import { finite, massIn, notNegative, redshiftIn } from './cells.js';
import { catalogModuli } from './moduli.js';
import { about, Reading } from './reading.js';
import { CATALOG_ROLES, FARTHEST_SOURCE } from './roles.js';
import { selectionOf } from './selection.js';

interface CatalogFile {
  readonly path: string;
  readonly table: NamedTable<keyof typeof CATALOG_ROLES>;
  readonly record?: CatalogRecord;
}

/** What the rows show as they go by. */
class Census {
  rows = 0;
  taken = 0;
  firstId = Infinity;
  lastId = -Infinity;
  errors = 0;
  isWeighted = false;
  readonly faintest = new Extremes();
  readonly outliers = new OutlierSearch();
}

async function addPart(
  { table, record }: CatalogFile,
  sums: SourceSums,
  massFactor: number,
  census: Census,
  reading: Reading,
): Promise<void> {
  const { options, listener } = reading;
  const { name } = table.table;
  const { magnitudeLimit, velocity } = sums.selection;
  if (record && record.options.zMax > FARTHEST_SOURCE) table.allowAnyValues();
  const { z, raw } = redshiftIn(table, -0.9);
  const moduli = catalogModuli(table, z);
  const mass = massIn(table, z, options);
  // A weight says how many sources a row stands for. That changes the counts, and not the distance at a redshift.
  const weight = mass && table.has('weight') ? notNegative(table.required('weight')) : undefined;
  census.isWeighted ||= weight !== undefined;
  sums.usesRedshift = moduli?.usesRedshift ?? false;
  if (!moduli && !mass) table.firstOf('distmod', 'mass');
  if (table.has('z_err') && options.sigmaZ !== undefined)
    throw new InputError(`${name}: it has errors of redshift, and --sigma-z gives them too`);
  const zError = table.has('z_err') ? notNegative(table.required('z_err')) : undefined;
  const blur = Math.hypot(options.sigmaZ ?? 0, velocity);
  const appmag = moduli?.error && table.has('appmag') ? finite(table.required('appmag')) : undefined;
  const id = !record && mass && table.has('z_true') && table.has('id') ? table.required('id') : undefined;
  if (moduli && !moduli.error)
    listener.note(`${name}: it gives no errors of distance, so they are estimated from the scatter`);
  if (moduli && magnitudeLimit !== undefined && !appmag) {
    const lack = `${name}: allowing for a magnitude limit needs the columns appmag and distmod_err`;
    if (options.magnitudeLimit !== undefined) throw new InputError(lack);
    listener.warn(lack);
  }
  const rows = await reading.scan(table, { z: [raw] }, (row) => {
    const at = z(row);
    const source = {
      z: at,
      zError: zError ? zError(row) : blur * (1 + at),
      distmod: moduli?.value(row),
      error: moduli?.error?.of(row),
      appmag: appmag?.(row),
      mass: mass && massFactor * mass(row) * (weight ? weight(row) : 1),
    };
    const { appmag: magnitude = -Infinity, error = 0 } = source;
    if (magnitudeLimit !== undefined && magnitude > magnitudeLimit + 1e-3)
      throw new InputError(
        `the magnitude ${brief(magnitude)} is fainter than the limit of ${magnitudeLimit}`,
      );
    sums.add(source);
    census.outliers.add(source, row.line);
    census.taken++;
    census.errors += error;
    census.faintest.add(magnitude);
    const number = id ? Number(row.text(id.index)) : NaN;
    if (number < census.firstId) census.firstId = number;
    if (number > census.lastId) census.lastId = number;
  });
  census.rows += rows;
  if (!record || rows === record.rows) return;
  const change = `${name}: it has ${rows} rows, and was written with ${record.rows}`;
  if (record.shard.count > 1) throw new InputError(`${change} as a shard; give each shard as it was written`);
  listener.warn(`${change}; the counts are wrong unless --completeness allows for that`);
}

/** The share of its catalogue that a group of shards has. Each is a fair sample of the whole. */
function shareOf(parts: readonly CatalogFile[], { listener }: Reading): number {
  const [{ path, record }] = parts;
  const share = record ? sum(parts.map((part) => part.record?.rows ?? 0)) / record.total : 1;
  if (share < 1)
    listener.warn(
      `${path}: the shards given hold ${brief(100 * share, 3)}% of the catalogue, and their masses are scaled up to the whole`,
    );
  else if (parts.length > 1) listener.note(`${parts.length} files are taken as the parts of one catalogue`);
  return share;
}

/** Reads a catalogue once more, with the limit that its rows showed the first time. */
async function again(
  parts: readonly CatalogFile[],
  reading: Reading,
  magnitudeLimit: number,
): Promise<DataSet[]> {
  const quiet = new Reading({ ...reading.options, magnitudeLimit }, SILENT);
  const fresh = await Promise.all(
    parts.map(async (part) => ({ ...part, table: await quiet.open(part.path, CATALOG_ROLES) })),
  );
  return readCatalog(fresh, quiet);
}

async function readCatalog(parts: readonly CatalogFile[], reading: Reading): Promise<DataSet[]> {
  const { options, listener } = reading;
  const [{ table, record }] = parts;
  const { name } = table.table;
  const selection = selectionOf(name, record, table.has('z_err') || Boolean(options.sigmaZ), reading);
  const [sums, census, share] = [new SourceSums(selection), new Census(), shareOf(parts, reading)];
  for (const part of parts) await addPart(part, sums, 1 / share, census, reading);
  if (census.taken === 0) return [];
  if (census.firstId > 1 && census.lastId - census.firstId + 1 === census.rows)
    throw new InputError(
      `${name}: it is the rows ${census.firstId} to ${census.lastId} of a synthetic catalogue; give all its shards, or keep the metadata that --out writes`,
    );
  if (census.lastId >= census.firstId && census.lastId - census.firstId + 1 < census.taken)
    throw new InputError(
      `${name}: its ids repeat, so these are not the parts of one synthetic catalogue, and their masses would count twice`,
    );
  const outliers = census.outliers.find();
  if (outliers) warnOfOutliers(table.table, outliers, selection.catastrophic, sums.usesRedshift, listener);
  if (
    !record &&
    selection.magnitudeLimit === undefined &&
    census.faintest.isCut(census.errors / census.taken)
  ) {
    const magnitudeLimit = census.faintest.largest;
    const seen = `${name}: its magnitudes end sharply at ${brief(magnitudeLimit, 5)}`;
    if (!parts.every(({ path }) => path !== '-' && statSync(fileAndPart(path).file).isFile()))
      throw new InputError(`${seen}; give that as --magnitude-limit, to allow for the Malmquist bias`);
    listener.note(`${seen}, which is taken as --magnitude-limit`);
    return again(parts, reading, magnitudeLimit);
  }
  if (sums.leftOut > 0) listener.warn(`${sums.leftOut} sources at z <= 0 are left out`);
  const isWhole =
    census.taken === census.rows &&
    !census.isWeighted &&
    parts.every((part) => !part.record?.options.density);
  const isExact = options.total ? options.total === 'exact' : table.has('z_true') && isWhole;
  if (!selection.isBlurred) return about(name, () => sharpSets(sums, isExact));
  const observed = {
    zMin: Math.max(0, Math.expm1(-sums.nearest.largest)),
    zMax: Math.expm1(sums.farthest.largest),
  };
  const { zMin = 0, zMax } = record?.options.catastrophic ? record.options : (outliers ?? observed);
  if (options.catastrophic)
    listener.note(
      `${name}: its catastrophic redshifts are taken as spread evenly from ${brief(zMin, 3)} to ${brief(zMax, 3)}`,
    );
  return about(name, () => blurredSets(sums, isExact, { share: selection.catastrophic, zMin, zMax }));
}

export async function readCatalogs(reading: Reading): Promise<DataSet[]> {
  const parts: CatalogFile[] = [];
  for (const path of reading.options.catalog) {
    const table = await reading.open(path, CATALOG_ROLES);
    parts.push({ path, table, record: await recordOf(path, table, reading.listener) });
  }
  const sets: DataSet[] = [];
  for (const group of grouped(parts)) sets.push(...(await readCatalog(group, reading)));
  return sets;
}
