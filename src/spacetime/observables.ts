import { brief, InputError, quote } from '../errors.js';
import { refuseMisspelt } from '../spelling.js';
import { isDust } from './friedmann.js';
import type { Model } from './model.js';
import { MAX_REDSHIFT } from './units.js';

/** What the observer sees at each redshift, and the model's own quantities there. All in Mpc. */
export interface Observables {
  z: number[];
  /** The diameter distance, the paper's C on the cone. */
  dA: number[];
  dL: number[];
  /** -Infinity at z = 0. */
  distmod: number[];
  /** Mass per steradian per unit redshift. */
  mun: number[];
  /** The expansion rate along the line of sight, -dz/dt / (1 + z). */
  H: number[];
  r: number[];
  t: number[];
  M: number[];
  f: number[];
  /** The bang time; -Infinity in a model without a bang. */
  a: number[];
  rho: number[];
  /** An estimated bound on the relative error of dA, H, r and M, and of mun and rho unless they are near zero. */
  error: number[];
}

export const FORWARD_COLUMNS = [
  'z',
  'dA',
  'dL',
  'distmod',
  'mun',
  'H',
  'r',
  't',
  'M',
  'f',
  'a',
  'rho',
] as const;

/**
 * Given only on request: the comoving volume out to z over the whole sky, and each row's diameter
 * distance as seen from the row before it, the first from the observer.
 */
export const FLRW_COLUMNS = ['volume', 'dA12'] as const;
/** Also on request: dz/dt0 of a comoving source, and the expansion rate across the line of sight. */
export const RATE_COLUMNS = ['drift', 'Hperp'] as const;
export const DUST_COLUMNS = ['mun', 'M', 'f', 'a', 'rho'] as const;
export const ALL_FORWARD_COLUMNS = [...FORWARD_COLUMNS, ...RATE_COLUMNS, ...FLRW_COLUMNS];

export type ForwardColumn = (typeof ALL_FORWARD_COLUMNS)[number];

/** Why a model does not have a column, if it does not. */
export function whyNot(model: Model, column: string): string | undefined {
  const among = (columns: readonly string[]): boolean => columns.includes(column);
  if (model.kind !== 'flrw')
    return among(FLRW_COLUMNS) ? `the column ${column} is for FLRW models only` : undefined;
  return among(DUST_COLUMNS) && !isDust(model)
    ? `the column ${column} means something only for dust and Lambda, and this model has radiation or other dark energy`
    : undefined;
}

/** Those of `among` that a model has. */
export function columnsOf<Name extends ForwardColumn>(model: Model, among: readonly Name[]): Name[] {
  return among.filter((column) => !whyNot(model, column));
}

/** Returns `columns`, if the model has them all. */
export function checkColumns<Name extends ForwardColumn>(
  model: Model,
  columns: readonly Name[],
): readonly Name[] {
  for (const column of columns) {
    if (!ALL_FORWARD_COLUMNS.includes(column))
      throw new InputError(
        `there is no column ${quote(String(column))}; the columns are ${ALL_FORWARD_COLUMNS.join(', ')}`,
      );
    const reason = whyNot(model, column);
    if (reason) throw new InputError(reason);
  }
  return columns;
}

/** The columns that the options of `forward` ask for. */
export function askedColumns<Name extends ForwardColumn>(
  model: Model,
  options: { columns?: readonly Name[] },
): readonly Name[] {
  refuseMisspelt(options, ['columns']);
  return checkColumns(model, options.columns ?? []);
}

/** Returns the largest. */
export function checkRedshifts(z: readonly number[]): number {
  let largest = 0;
  for (let i = 0; i < z.length; i++) {
    if (!(z[i] >= 0 && z[i] <= MAX_REDSHIFT)) {
      const found = Number.isFinite(z[i]) ? brief(z[i]) : 'not a finite number';
      throw new InputError(`redshifts run from 0 to ${MAX_REDSHIFT}, but entry ${i + 1} is ${found}`);
    }
    largest = Math.max(largest, z[i]);
  }
  return largest;
}

/** A result outside the range of doubles is refused, so that NaN is never handed on. */
export function checkInRange(table: object, except: readonly string[] = []): void {
  for (const [name, column] of Object.entries(table) as [string, number[]][]) {
    if (except.includes(name)) continue;
    for (let row = 0; row < column.length; row++) {
      if (!Number.isFinite(column[row])) {
        throw new InputError(
          `${name} in row ${row + 1} of the result is outside the range of double precision`,
        );
      }
    }
  }
}
