// The data sets of `fit`, from files as surveys publish them.
import { existsSync } from 'node:fs';
import { completenessOf } from '../catalog/options.js';
import { ARCSECONDS } from '../catalog/survey.js';
import { brief, InputError, quote } from '../errors.js';
import { readDocument } from '../io/document.js';
import { readCovariance } from '../io/matrix-file.js';
import { openTable, type Column, type ColumnNames, type NamedTable } from '../io/table/columns.js';
import type { Row } from '../io/table/types.js';
import { distanceModulus, MAX_REDSHIFT } from '../spacetime/units.js';
import {
  BAO_KINDS,
  baoSet,
  countSet,
  distanceSet,
  rateSet,
  type CountBin,
  type DataSet,
  type Uncertainty,
} from './data-sets.js';
import { BAO_ROLES, CATALOG_ROLES, COUNT_ROLES, DISTANCE_ROLES, RATE_ROLES } from './roles.js';
import { SourceBins } from './source-bins.js';

/** For tables that are fitted row by row. A catalogue is binned as it streams, and has no limit. */
const MAX_ROWS = 200_000;

export interface DataFiles {
  readonly catalog?: string;
  readonly counts?: string;
  readonly distances?: string;
  readonly distancesCov?: string;
  readonly bao?: string;
  readonly baoCov?: string;
  /** A table of H(z). */
  readonly hubble?: string;
  /** The user's own column names. */
  readonly column?: ColumnNames;
  /** A number, or a formula in z. */
  readonly completeness?: string | number;
  readonly skyFraction?: number;
  /** Whether the distance moduli have a free offset. By default apparent magnitudes do. */
  readonly offset?: 'free' | 'none';
  /** Whether a catalogue's total mass has Poisson's error. By default it does, unless it has a column z_true. */
  readonly total?: 'poisson' | 'exact';
}

export interface Listener {
  note(message: string): void;
  warn(message: string): void;
}

type Getter = (row: Row) => number;

function checked(column: Column, wanted: string, holds: (value: number) => boolean): Getter {
  return (row) => {
    const value = column.of(row);
    if (!(holds(value) && Number.isFinite(value)))
      throw new InputError(`column ${column.heading}: ${brief(value)} is not ${wanted}`);
    return value;
  };
}

const finite = (column: Column): Getter => checked(column, 'finite', () => true);
const positive = (column: Column): Getter => checked(column, 'positive', (value) => value > 0);
const notNegative = (column: Column): Getter => checked(column, 'zero or more', (value) => value >= 0);
const redshift = (column: Column, least = 1e-9): Getter =>
  checked(column, 'a usable redshift', (z) => z >= least && z <= MAX_REDSHIFT);

async function collect<Name extends string>(
  table: NamedTable<Name>,
  getters: readonly Getter[],
  listener: Listener,
): Promise<number[][]> {
  const columns = getters.map((): number[] => []);
  listener.note(table.describe());
  await table.scan((row) => getters.forEach((get, k) => columns[k].push(get(row))), MAX_ROWS);
  return columns;
}

function modulusIn(
  table: NamedTable<keyof typeof CATALOG_ROLES>,
  z: Getter,
  own: ColumnNames,
): Getter | undefined {
  const ways = {
    distmod: (): Getter => finite(table.required('distmod')),
    dL: (): Getter =>
      (
        (dL) => (row) =>
          distanceModulus(dL(row))
      )(positive(table.required('dL'))),
    dA: (): Getter =>
      (
        (dA) => (row) =>
          distanceModulus(dA(row) * (1 + z(row)) ** 2)
      )(positive(table.required('dA'))),
    absmag: (): Getter =>
      (
        (m, M) => (row) =>
          m(row) - M(row)
      )(finite(table.required('appmag')), finite(table.required('absmag'))),
    // The paper's `dL`: luminosity is the flux that the source would have at 10 pc.
    luminosity: (): Getter =>
      (
        (L, l) => (row) =>
          2.5 * Math.log10(L(row) / l(row))
      )(positive(table.required('luminosity')), positive(table.required('flux'))),
    diameter: (): Getter =>
      (
        (D, angle) => (row) =>
          distanceModulus(((1e-3 * ARCSECONDS * D(row)) / angle(row)) * (1 + z(row)) ** 2)
      )(positive(table.required('diameter')), positive(table.required('angular_diameter'))),
  };
  const roles = Object.keys(ways) as (keyof typeof ways)[];
  const role = roles.find((each) => Object.hasOwn(own, each)) ?? roles.find((each) => table.has(each));
  return role && ways[role]();
}

/** A catalogue's own record of its selection is only pointed out: what to correct for is the user's to say. */
async function warnOfSelection(files: DataFiles, meta: unknown, listener: Listener): Promise<void> {
  const beside = `${files.catalog}.meta.json`;
  const record = (existsSync(beside) ? (await readDocument(beside)).value : meta) as
    Record<string, unknown> | null | undefined;
  for (const [key, flag] of [
    ['completeness', '--completeness'],
    ['skyFraction', '--sky-fraction'],
  ] as const) {
    const drawn = record?.[key];
    if (drawn !== undefined && Number(drawn) !== 1 && files[key] === undefined) {
      listener.warn(
        `the catalogue was drawn with ${flag} ${JSON.stringify(drawn)}; give the same to correct for it`,
      );
    }
  }
}

async function readCatalog(path: string, files: DataFiles, listener: Listener): Promise<DataSet[]> {
  const table = await openTable(path, CATALOG_ROLES, files.column);
  const z = redshift(table.required('z'), -0.5);
  const modulus = modulusIn(table, z, files.column ?? {});
  const optional = (role: 'distmod_err' | 'z_err' | 'mass'): Getter | undefined =>
    table.has(role) ? notNegative(table.required(role)) : undefined;
  const [error, zError, mass] = [modulus && optional('distmod_err'), optional('z_err'), optional('mass')];
  if (!modulus && !mass) table.firstOf('distmod', 'mass');
  listener.note(table.describe());
  if (modulus && !error)
    listener.note(
      `${table.table.name}: it gives no errors of distance, so they are estimated from the scatter`,
    );
  await warnOfSelection(files, table.table.meta, listener);
  const exactTotal = files.total ? files.total === 'exact' : table.has('z_true');
  const bins = new SourceBins({
    completeness: completenessOf(files.completeness),
    skyFraction: files.skyFraction ?? 1,
    exactTotal,
  });
  await table.scan((row) => bins.add(z(row), zError?.(row) ?? 0, modulus?.(row), error?.(row), mass?.(row)));
  if (bins.blueshifted > 0) listener.warn(`${bins.blueshifted} sources at z <= 0 are left out`);
  try {
    return bins.dataSets();
  } catch (fault) {
    throw fault instanceof InputError ? new InputError(`${table.table.name}: ${fault.message}`) : fault;
  }
}

async function readCounts(path: string, files: DataFiles, listener: Listener): Promise<DataSet> {
  const table = await openTable(path, COUNT_ROLES, files.column);
  const [low, high] = [redshift(table.required('z_low'), 0), redshift(table.required('z_high'))];
  const completeness = completenessOf(files.completeness);
  const share = (row: Row): number => {
    if (high(row) <= low(row)) throw new InputError('the bin ends before it starts');
    // Simpson's rule, weighted as the volume is near the origin.
    const at = [low(row), (low(row) + high(row)) / 2, high(row)];
    const weights = at.map((z, k) => (k === 1 ? 4 : 1) * (z / (1 + z)) ** 2);
    const mean =
      at.reduce((sum, z, k) => sum + weights[k] * completeness(z), 0) / weights.reduce((a, b) => a + b);
    if (mean === 0) throw new InputError('the completeness is 0 in this bin');
    return 4 * Math.PI * (files.skyFraction ?? 1) * mean;
  };
  const [zLow, zHigh, count, mass, shares] = await collect(
    table,
    [low, high, notNegative(table.required('count')), positive(table.required('mass')), share],
    listener,
  );
  return countSet(
    'counts',
    zLow.map((_, i): CountBin => ({
      zLow: zLow[i],
      zHigh: zHigh[i],
      count: count[i],
      weight: mass[i] / shares[i],
    })),
  );
}

async function uncertaintyOf(
  covariance: string | undefined,
  errors: number[] | undefined,
  rows: number,
): Promise<Uncertainty> {
  return covariance === undefined
    ? { errors: errors ?? [] }
    : { covariance: await readCovariance(covariance, rows) };
}

async function readDistances(path: string, files: DataFiles, listener: Listener): Promise<DataSet> {
  const table = await openTable(path, DISTANCE_ROLES, files.column);
  const z = redshift(table.required('z'));
  const kind = files.column?.mb ? 'mb' : table.firstOf('distmod', 'mb');
  const value = finite(table.required(kind));
  const heliocentric = table.has('zhel') ? redshift(table.required('zhel'), -0.5) : z;
  // The luminosity distance has one factor of 1 + z in the observer's own frame.
  const getters = [
    z,
    (row: Row): number => value(row) - 5 * Math.log10((1 + heliocentric(row)) / (1 + z(row))),
  ];
  if (files.distancesCov === undefined) {
    const role = kind === 'mb' ? 'mb_err' : 'distmod_err';
    if (!table.has(role))
      throw new InputError(
        `${table.table.name}: it has no column of errors; give --distances-cov, or --column ${role}=NAME`,
      );
    getters.push(
      checked(
        table.required(role),
        'a positive error; if the errors are in a covariance matrix, give --distances-cov',
        (error) => error > 0,
      ),
    );
  }
  const [at, distmod, errors] = await collect(table, getters, listener);
  if (files.distancesCov === undefined) {
    listener.warn(
      `${table.table.name} has no covariance, so its errors are taken as independent; supernova errors are correlated, and chi2 and the error bars will be off`,
    );
  }
  const calibrated = files.offset ? files.offset === 'none' : kind === 'distmod';
  if (!calibrated) listener.note(`${table.table.name}: its magnitudes have a free offset`);
  return distanceSet(
    'distances',
    at,
    distmod,
    await uncertaintyOf(files.distancesCov, errors, at.length),
    calibrated,
  );
}

async function readBao(path: string, files: DataFiles, listener: Listener): Promise<DataSet> {
  const table = await openTable(path, BAO_ROLES, files.column);
  const [z, value, quantity] = [
    redshift(table.required('z')),
    positive(table.required('value')),
    table.required('quantity'),
  ];
  const kindOf = (row: Row): number => {
    const text = row.text(quantity.index);
    const kind = BAO_KINDS.findIndex((each) =>
      new RegExp(`^${each}(?:over|/)?r[sd]$`, 'i').test(text.replace(/[\s_]/g, '')),
    );
    if (kind < 0)
      throw new InputError(
        `${quote(text)} is none of ${BAO_KINDS.map((each) => `${each}_over_rs`).join(', ')}`,
      );
    return kind;
  };
  if (files.baoCov === undefined && !table.has('value_err'))
    throw new InputError(`${table.table.name}: it has no column of errors; give --bao-cov`);
  const errorGetters = files.baoCov === undefined ? [positive(table.required('value_err'))] : [];
  const [at, values, kinds, errors] = await collect(table, [z, value, kindOf, ...errorGetters], listener);
  return baoSet(
    at,
    kinds.map((kind) => BAO_KINDS[kind]),
    values,
    await uncertaintyOf(files.baoCov, errors, at.length),
  );
}

async function readRates(path: string, files: DataFiles, listener: Listener): Promise<DataSet> {
  const table = await openTable(path, RATE_ROLES, files.column);
  const rate = checked(table.required('H'), 'a rate in km/s/Mpc', (H) => H > 1);
  const [z, H, errors] = await collect(
    table,
    [redshift(table.required('z'), 0), rate, positive(table.required('H_err'))],
    listener,
  );
  return rateSet('H(z)', z, H, errors);
}

export async function readDataSets(files: DataFiles, listener: Listener): Promise<DataSet[]> {
  if (files.distancesCov !== undefined && files.distances === undefined)
    throw new InputError('--distances-cov needs --distances');
  if (files.baoCov !== undefined && files.bao === undefined) throw new InputError('--bao-cov needs --bao');
  const readers = {
    catalog: readCatalog,
    counts: readCounts,
    distances: readDistances,
    bao: readBao,
    hubble: readRates,
  };
  const sets: DataSet[] = [];
  for (const [key, read] of Object.entries(readers)) {
    const path = files[key as keyof typeof readers];
    if (path !== undefined) sets.push(...[await read(path, files, listener)].flat());
  }
  if (sets.length === 0)
    throw new InputError(
      'there are no data to fit: give --catalog, --counts, --distances, --bao or --hubble',
    );
  return sets;
}
