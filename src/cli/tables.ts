import { Option } from 'commander';
import { brief } from '../errors.js';
import { csv, json, type Columns } from '../io/table/write.js';
import { maxAbs } from '../numerics/arrays.js';
import type * as Plots from '../report/html/solver-plots.js';
import { choice } from './options.js';
import type { Session } from './session.js';

/** Past this estimated error a result is far from what the solver normally gives, and says so. */
const NOTABLE_ERROR = 1e-9;

export interface TableFlags {
  readonly out?: string;
  readonly format: string;
  readonly plot?: string;
}

export const tableFormatOption = (): Option =>
  choice('--format <format>', 'the format of the table', ['csv', 'json']);

export const plotOption = (what: string): Option => new Option('--plot <file>', `also draw ${what} as SVG`);

/** The plotting library loads only if a plot is asked for. */
export async function deliverPlot(
  session: Session,
  { plot }: TableFlags,
  draw: (plots: typeof Plots) => string,
): Promise<void> {
  if (plot !== undefined) await session.deliver(draw(await import('../report/html/solver-plots.js')), plot);
}

export function deliverTable(session: Session, table: Columns, { out, format }: TableFlags): Promise<void> {
  return session.deliver(format === 'json' ? json(table) : csv(table), out);
}

export function warnOfError(session: Session, errors: readonly number[]): void {
  const worst = maxAbs(errors);
  if (worst <= NOTABLE_ERROR) return;
  const size = worst < 1 ? `up to ${brief(worst, 1)}` : 'of order one';
  session.warn(`the model is ill-conditioned at some rows, with an estimated relative error ${size}`);
}
