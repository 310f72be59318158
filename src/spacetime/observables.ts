import { brief, InputError, quote } from '../errors.js';
import { refuseMisspelt } from '../spelling.js';
import { isDust } from './friedmann.js';
import type { Model } from './model.js';
import { MAX_REDSHIFT } from './units.js';

/** What the observer sees at each redshift, and the model's own quantities there. G = c = 1. */
export interface Observables {
  /** The redshifts, as they were given. */
  z: number[];
  /** The diameter distance, the paper's C on the cone, in Mpc. */
  dA: number[];
  /** The luminosity distance, in Mpc. */
  dL: number[];
  /** The distance modulus, in magnitudes; -Infinity at z = 0. */
  distmod: number[];
  /** Mass per steradian per unit redshift, in Mpc: the paper's mu, the mass of a source, times their count n. */
  mun: number[];
  /** The expansion rate along the line of sight, -dz/dt / (1 + z), in Mpc^-1. */
  H: number[];
  /** The model's own label of the shell. */
  r: number[];
  /** When the light left it, in Mpc. */
  t: number[];
  /** The gravitating mass within it, in Mpc. */
  M: number[];
  /** Twice its energy per unit mass. */
  f: number[];
  /** The time of its bang, in Mpc; -Infinity in a model without one. */
  a: number[];
  /** The density when the light left, in Mpc^-2. */
  rho: number[];
  /** An estimated bound on the relative error of dA, H, r and M, and of mun and rho unless they are near zero. */
  error: number[];
}

/** A redshift that several points of a ray have, since it falls for a while on the way out. */
export interface SharedRedshift {
  /** Which of the redshifts that were asked for, counted from 0. */
  readonly row: number;
  /** The shell of each point, the nearest first. */
  readonly r: readonly number[];
  /** The diameter distance of each, in Mpc. */
  readonly dA: readonly number[];
}

/** Those that `forward` always gives, in order. */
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

/** Those that `forwardRay` gives, in order. */
export const RAY_COLUMNS = [
  'z',
  'dA',
  'dL',
  'distmod',
  'shear',
  'H',
  't',
  'r',
  'theta',
  'phi',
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
/** With those on request: drift and Hperp in Mpc^-1, volume in Mpc^3, and dA12 in Mpc. */
export const ALL_FORWARD_COLUMNS = [...FORWARD_COLUMNS, ...RATE_COLUMNS, ...FLRW_COLUMNS];

/** The name of a column of `forward`. */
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
  refuseMisspelt(options, ['columns', 'onShared']);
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
