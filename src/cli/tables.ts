import type { Option } from 'commander';
import { brief } from '../errors.js';
import { csv, json, type Columns } from '../io/table/write.js';
import { maxAbs } from '../numerics/arrays.js';
import { choice } from './options.js';
import type { Session } from './session.js';

/** Past this estimated error a result is far from what the solver normally gives, and says so. */
const NOTABLE_ERROR = 1e-9;

export interface TableFlags {
  readonly out?: string;
  readonly format: string;
}

export const tableFormatOption = (): Option =>
  choice('--format <format>', 'the format of the table', ['csv', 'json']);

export function deliverTable(session: Session, table: Columns, { out, format }: TableFlags): Promise<void> {
  return session.deliver(format === 'json' ? json(table) : csv(table), out);
}

export function warnOfError(session: Session, errors: readonly number[]): void {
  const worst = maxAbs(errors);
  if (worst <= NOTABLE_ERROR) return;
  const size = worst < 1 ? `up to ${brief(worst, 1)}` : 'of order one';
  session.warn(`the model is ill-conditioned at some rows, with an estimated relative error ${size}`);
}
