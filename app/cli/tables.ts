import { Option } from 'commander';
import { brief, InputError } from '../../src/errors.js';
import {
  formatOfName,
  isSelfDescribing,
  TABLE_FORMATS,
  tableChunks,
  type TableFormat,
} from '../../src/io/table/outgoing.js';
import type { OutgoingTable } from '../../src/io/table/types.js';
import { json, pick, type Columns } from '../../src/io/table/write.js';
import { maxAbs } from '../../src/numerics/arrays.js';
import type { SharedRedshift } from '../../src/spacetime/observables.js';
import type * as Plots from '../html/solver-plots.js';
import { whole } from './options.js';
import type { Session } from './session.js';

/** Past this estimated error a result is far from what the solver normally gives, and says so. */
const NOTABLE_ERROR = 1e-9;

/** How many points of one redshift a warning lists. */
const MAX_POINTS = 7;

/** In Astropy's spelling, with G = c = 1. The model's own r and y, and so B, may have any unit. */
const UNITS = {
  Mpc: 'dA dL dA12 dA_mean mun t w M a C R',
  deg: 'theta phi alpha beta dA_alpha dA_beta z_alpha z_beta',
  mag: 'distmod',
  'Mpc-1': 'H Hperp Hpar drift',
  'Mpc-2': 'rho rho_Gww',
  'Mpc-4': 'kretschmann',
  Mpc3: 'volume',
};
const unitOf = (column: string): string | undefined =>
  Object.entries(UNITS).find(([, names]) => names.split(' ').includes(column))?.[0];

export interface TableFlags {
  readonly out?: string;
  readonly format?: TableFormat;
  readonly plot?: string;
}

/** Of the commands that compute a model's table, by the fast path or the decimal one. */
export interface PrecisionFlags extends TableFlags {
  readonly digits?: number;
  readonly withError?: boolean;
}

export const digitsOption = (): Option =>
  new Option('--digits <n>', 'compute this many significant digits, slowly, by another method')
    .argParser(whole(1, 60))
    .conflicts('withError');

export const withErrorOption = (): Option =>
  new Option('--with-error', 'add a column with the estimated relative error');

export const tableFormatOption = (): Option =>
  new Option(
    '--format <format>',
    'the format of the table (default: by the name of --out, else csv)',
  ).choices(TABLE_FORMATS);

export const plotOption = (what: string): Option => new Option('--plot <file>', `also draw ${what} as SVG`);

/** The plotting library loads only if a plot is asked for. */
export async function deliverPlot(
  session: Session,
  { plot }: TableFlags,
  draw: (plots: typeof Plots) => string,
): Promise<void> {
  if (plot !== undefined) await session.deliver(draw(await import('../html/solver-plots.js')), plot);
}

/** Refuses a name that asks for no format that is known. */
export const formatFor = ({ format, out }: TableFlags): TableFormat => format ?? formatOfName(out);

export interface TableExtras {
  /** What JSON holds, if that is more than the table. */
  readonly all?: object;
  /** Numbers that belong to the whole table, for the formats that have a header. */
  readonly scalars?: OutgoingTable['scalars'];
}

export function deliverTable(
  session: Session,
  table: Columns,
  flags: TableFlags,
  { all = table, scalars }: TableExtras = {},
): Promise<void> {
  const format = formatFor(flags);
  if (format === 'json') return session.deliver(json(all), flags.out);
  const columns = Object.values(table);
  if (isSelfDescribing(format) && typeof columns[0][0] === 'string')
    throw new InputError(`${format} holds only doubles; write --digits as csv or json`);
  const headings = Object.keys(table).map((name) => ({ name, unit: unitOf(name.replace(/_err$/, '')) }));
  const block =
    format !== 'fits' && format !== 'parquet'
      ? table
      : Object.fromEntries(headings.map(({ name }, k) => [name, columns[k].map((cell) => cell ?? NaN)]));
  return session.deliver(
    tableChunks(
      { headings, rows: columns[0].length, blocks: [block as Record<string, number[]>], scalars },
      format,
    ),
    flags.out,
  );
}

function warnOfError(session: Session, errors: readonly number[]): void {
  const worst = maxAbs(errors);
  if (worst <= NOTABLE_ERROR) return;
  const size = worst < 1 ? `up to ${brief(worst, 1)}` : 'of order one';
  session.warn(`the model is ill-conditioned at some rows, with an estimated relative error ${size}`);
}

export function warnOfShared(
  session: Session,
  z: readonly number[],
  shared: readonly SharedRedshift[],
  where = '',
): void {
  const [{ row, r, dA }] = shared;
  const points = r.slice(0, MAX_POINTS).map((each, k) => `r = ${brief(each)} with dA = ${brief(dA[k])}`);
  const others = shared.length > 1 ? `, and ${shared.length - 1} more of the redshifts have several too` : '';
  session.warn(
    `${where}the redshift turns back, so ${r.length} points have z = ${brief(z[row])} (${points.join('; ')})${others}. Each row is for the nearest`,
  );
}

/** A result of the fast path, whose error estimate is a column only on request. */
export function deliverEstimated<Name extends string>(
  session: Session,
  result: Record<Name | 'error', number[]>,
  columns: readonly Name[],
  flags: PrecisionFlags,
): Promise<void> {
  warnOfError(session, result.error);
  return deliverTable(session, pick(result, flags.withError ? [...columns, 'error'] : columns), flags);
}
