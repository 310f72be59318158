// A table of observations, checked, sorted and scaled.
import { brief, InputError } from '../../errors.js';
import { checkColumn } from '../../fields.js';
import { zeros } from '../../numerics/arrays.js';
import { digitsOf, roundingOf } from '../../numerics/noise.js';
import { startsLate } from '../../numerics/polynomial-pieces.js';
import { KAPPA, MAX_REDSHIFT } from '../units.js';

const MIN_ROWS = 5;

/** Rows may come in any order. */
export interface Observations {
  /** The redshift, from 0 to 1e6. */
  readonly z: ArrayLike<number>;
  /** The diameter distance, in Mpc. */
  readonly dA: ArrayLike<number>;
  /** Mass per steradian per unit redshift, in Mpc: the paper's mu, the mass of a source, times their count n. */
  readonly mun: ArrayLike<number>;
  /** dz/dt0 of a comoving source, in 1/Mpc, for `lambda: 'drift'`. NaN where a row has none. */
  readonly drift?: ArrayLike<number>;
  /** One sigma of each drift, in 1/Mpc. By default the drifts are as exact as their digits. */
  readonly driftErr?: ArrayLike<number>;
}

/** A file's reader sees the digits before they are converted, and gives each row's relative rounding. */
export interface PrintedObservations extends Observations {
  readonly rounding?: Partial<Record<'dA' | 'mun' | 'drift', readonly number[]>>;
}

/** A fault in one row of the observations, so that a file reader can name its line. */
export class RowError extends InputError {
  constructor(
    readonly row: number,
    readonly fault: string,
  ) {
    super(`row ${row + 1}: ${fault}`);
  }
}

/** The rows that have a drift. `values` and `noise` are those of drift / (1 + z). */
export type DriftRows = Readonly<Record<'x' | 'values' | 'noise', readonly number[]>>;

/** The distinct rows above z = 0. Both columns are finite and not zero at the origin, and vary slowly at any redshift. */
export interface Rows {
  /** ln(1 + z), ascending. */
  readonly x: readonly number[];
  /** C (1 + z) / x. */
  readonly distance: readonly number[];
  /** kappa mu n (1 + z)^(3/2) / x^2. */
  readonly counts: readonly number[];
  /** The noise of those two that is known from their digits and from `accuracy`, if there is any. */
  readonly known?: readonly (readonly number[])[];
  /** Relative, as the user states it. */
  readonly accuracy: number;
  /** The first x, if the table starts so late that what lies below is a real extrapolation; else 0. */
  readonly gap: number;
  readonly drift?: DriftRows;
}

function faultIn(z: number, dA: number, mun: number): string | undefined {
  if (!(Number.isFinite(z) && Number.isFinite(dA) && Number.isFinite(mun))) {
    return 'z, the distance and mun must be finite numbers';
  }
  if (z < 0 || z > MAX_REDSHIFT) return `z is ${brief(z)}, outside 0 to ${MAX_REDSHIFT}`;
  if (z === 0) return dA === 0 && mun === 0 ? undefined : 'the distance and mun must be 0 at z = 0';
  if (dA <= 0) return `the distance is ${brief(dA)}, and must be positive`;
  return mun < 0 ? `mun is ${brief(mun)}, and cannot be negative` : undefined;
}

/** Each row's relative rounding, if the column was printed to a few digits. */
export function relativeRounding(column: ArrayLike<number>): number[] | undefined {
  const rounding = roundingOf(column);
  return rounding && Array.from(column, (value) => (value ? rounding(value) / Math.abs(value) : 0));
}

function knownNoise(
  table: PrintedObservations,
  order: Int32Array,
  scaled: readonly number[][],
  accuracy: number,
): number[][] | undefined {
  const own = (['dA', 'mun'] as const).map((name) => table.rounding?.[name] ?? relativeRounding(table[name]));
  if (accuracy === 0 && !own.some(Boolean)) return undefined;
  const rows = Array.from(order);
  // Redshifts in even steps, or far shorter than the counts, were chosen. Others were rounded with the counts.
  const steps = rows.slice(1).map((row, i) => table.z[row] - table.z[rows[i]]);
  const isEven =
    steps.filter((step, i) => Math.abs(step - steps[i + 1]) < 1e-9 * step).length > 0.9 * steps.length - 1;
  const ofZ =
    isEven || digitsOf(table.z) < Math.max(4, digitsOf(table.mun)) ? undefined : relativeRounding(table.z);
  return scaled.map((column, k) =>
    rows.map(
      (row, i) => column[i] * Math.hypot(own[k]?.[row] ?? 0, (k + 1) * (ofZ?.[row] ?? 0), accuracy / 3),
    ),
  );
}

export function driftRows(
  { z, drift, driftErr, rounding }: PrintedObservations,
  accuracy: number,
): DriftRows {
  if (!drift) throw new InputError('Lambda is to come from the drift, and the table has none');
  if (drift.length !== z.length || (driftErr && driftErr.length !== z.length))
    throw new InputError(`z has ${z.length} entries, and drift and driftErr must have as many`);
  const rows = Array.from(z, (_, row) => row).filter((row) => z[row] > 0 && !Number.isNaN(drift[row]));
  if (rows.length === 0) throw new InputError('no row above z = 0 has a drift');
  const faulty = rows.find(
    (row) => !Number.isFinite(drift[row]) || (driftErr && !(driftErr[row] >= 0 && driftErr[row] < Infinity)),
  );
  if (faulty !== undefined)
    throw new RowError(faulty, 'the drift must be finite, and its error finite and not negative');
  const digits = rounding?.drift ?? relativeRounding(Array.from(drift, (value) => value || 0));
  return {
    x: rows.map((row) => Math.log1p(z[row])),
    values: rows.map((row) => drift[row] / (1 + z[row])),
    noise: rows.map(
      (row) =>
        Math.hypot(drift[row] * (digits?.[row] ?? 0), (drift[row] * accuracy) / 3, driftErr?.[row] ?? 0) /
        (1 + z[row]),
    ),
  };
}

/** `x` is ln(1 + z) for each row as given. */
export function rowsOf(table: PrintedObservations, accuracy: number): { rows: Rows; x: number[] } {
  for (const name of ['z', 'dA', 'mun'] as const) checkColumn(name, table?.[name]);
  const { z, dA, mun } = table;
  if (dA.length !== z.length || mun.length !== z.length) {
    throw new InputError(
      `z, dA and mun have ${z.length}, ${dA.length} and ${mun.length} entries, and must match`,
    );
  }
  const x = zeros(z.length);
  const order = new Int32Array(z.length);
  let count = 0;
  let sorted = true;
  for (let row = 0; row < z.length; row++) {
    const fault = faultIn(z[row], dA[row], mun[row]);
    if (fault) throw new RowError(row, fault);
    x[row] = Math.log1p(z[row]);
    // Below this a row adds nothing but the risk of underflow.
    if (z[row] > 1e-30) order[count++] = row;
    sorted &&= row === 0 || z[row] >= z[row - 1];
  }
  if (!sorted) order.subarray(0, count).sort((a, b) => z[a] - z[b]);
  const [xs, distances, counts] = [zeros(count), zeros(count), zeros(count)];
  let used = 0;
  for (let i = 0; i < count; i++) {
    const row = order[i];
    if (used > 0 && x[row] === xs[used - 1]) {
      const twin = order[used - 1];
      if (Math.abs(dA[row] - dA[twin]) <= 1e-9 * dA[row] && Math.abs(mun[row] - mun[twin]) <= 1e-9 * mun[row])
        continue;
      throw new RowError(row, `z = ${brief(z[row])} appears twice, with different values`);
    }
    const stretch = 1 + z[row];
    order[used] = row;
    xs[used] = x[row];
    distances[used] = (dA[row] * stretch) / x[row];
    counts[used++] = (KAPPA * mun[row] * stretch * Math.sqrt(stretch)) / (x[row] * x[row]);
  }
  if (used < MIN_ROWS) {
    throw new InputError(
      `the inversion needs at least ${MIN_ROWS} different redshifts above 0, and has ${used}`,
    );
  }
  xs.length = distances.length = counts.length = used;
  const known = knownNoise(table, order.subarray(0, used), [distances, counts], accuracy);
  return {
    rows: { x: xs, distance: distances, counts, known, accuracy, gap: startsLate(xs) ? xs[0] : 0 },
    x,
  };
}
