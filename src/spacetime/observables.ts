import { brief, InputError } from '../errors.js';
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
