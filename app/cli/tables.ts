import { Option } from 'commander';
import { brief } from '../../src/errors.js';
import { csv, json, pick, type Columns } from '../../src/io/table/write.js';
import { maxAbs } from '../../src/numerics/arrays.js';
import type * as Plots from '../html/solver-plots.js';
import { choice, whole } from './options.js';
import type { Session } from './session.js';

/** Past this estimated error a result is far from what the solver normally gives, and says so. */
const NOTABLE_ERROR = 1e-9;

export interface TableFlags {
  readonly out?: string;
  readonly format: string;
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
  choice('--format <format>', 'the format of the table', ['csv', 'json']);

export const plotOption = (what: string): Option => new Option('--plot <file>', `also draw ${what} as SVG`);

/** The plotting library loads only if a plot is asked for. */
export async function deliverPlot(
  session: Session,
  { plot }: TableFlags,
  draw: (plots: typeof Plots) => string,
): Promise<void> {
  if (plot !== undefined) await session.deliver(draw(await import('../html/solver-plots.js')), plot);
}

export function deliverTable(session: Session, table: Columns, { out, format }: TableFlags): Promise<void> {
  return session.deliver(format === 'json' ? json(table) : csv(table), out);
}

function warnOfError(session: Session, errors: readonly number[]): void {
  const worst = maxAbs(errors);
  if (worst <= NOTABLE_ERROR) return;
  const size = worst < 1 ? `up to ${brief(worst, 1)}` : 'of order one';
  session.warn(`the model is ill-conditioned at some rows, with an estimated relative error ${size}`);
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
