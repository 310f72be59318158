// A table of observations, checked, and turned into smooth functions of x = ln(1 + z).
import { brief, InputError } from '../../errors.js';
import { zeros } from '../../numerics/arrays.js';
import { noiseLevels, roundingOf } from '../../numerics/noise.js';
import { smoothTable, startsLate, type Smooth } from '../../numerics/smooth.js';
import { KAPPA, MAX_REDSHIFT } from '../units.js';

const MIN_ROWS = 5;

/** Rows may come in any order. */
export interface Observations {
  readonly z: ArrayLike<number>;
  /** The diameter distance, in Mpc. */
  readonly dA: ArrayLike<number>;
  /** Mass per steradian per unit redshift, in Mpc. */
  readonly mun: ArrayLike<number>;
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

/** Both are finite and not zero at the origin, and vary slowly at any redshift. */
export interface SmoothData {
  /** C (1 + z) / x. */
  readonly distance: Smooth;
  /** kappa mu n (1 + z)^(3/2) / x^2. */
  readonly counts: Smooth;
  /** The x of the first row. */
  readonly first: number;
  /** The same, if the table starts so late that what lies below is a real extrapolation; else 0. */
  readonly gap: number;
  /** Where the rows scatter most about a smooth curve, whether by rounding or by being far apart, and by what fraction. */
  readonly roughest: { readonly z: number; readonly level: number };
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

/** `x` is ln(1 + z) for each row as given. */
export function smoothObservations({ z, dA, mun }: Observations): { data: SmoothData; x: number[] } {
  if (dA.length !== z.length || mun.length !== z.length) {
    throw new InputError(
      `z, dA and mun have ${z.length}, ${dA.length} and ${mun.length} entries, and must match`,
    );
  }
  const x = zeros(z.length);
  const order: number[] = [];
  let sorted = true;
  for (let row = 0; row < z.length; row++) {
    const fault = faultIn(z[row], dA[row], mun[row]);
    if (fault) throw new RowError(row, fault);
    x[row] = Math.log1p(z[row]);
    // Below this a row adds nothing but the risk of underflow.
    if (z[row] > 1e-30) order.push(row);
    sorted &&= row === 0 || z[row] >= z[row - 1];
  }
  if (!sorted) order.sort((a, b) => z[a] - z[b]);
  const [xs, distances, counts] = [zeros(order.length), zeros(order.length), zeros(order.length)];
  const rows: number[] = [];
  let used = 0;
  for (let i = 0; i < order.length; i++) {
    const row = order[i];
    if (used > 0 && x[row] === xs[used - 1]) {
      const twin = order[i - 1];
      if (Math.abs(dA[row] - dA[twin]) <= 1e-9 * dA[row] && Math.abs(mun[row] - mun[twin]) <= 1e-9 * mun[row])
        continue;
      throw new RowError(row, `z = ${brief(z[row])} appears twice, with different values`);
    }
    const stretch = 1 + z[row];
    rows.push(row);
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
  const noise = noiseLevels(xs, distances, counts);
  [dA, mun].forEach((column, k) => {
    const [rounding, scaled] = [roundingOf(column), [distances, counts][k]];
    for (let i = 0; rounding && i < used; i++) {
      const value = column[rows[i]];
      if (value > 0) noise[k][i] = Math.max(noise[k][i], (scaled[i] * rounding(value)) / value);
    }
  });
  const roughest = { z: 0, level: 0 };
  for (let row = 0; row < used; row++) {
    const level = Math.max(noise[0][row] / distances[row], counts[row] > 0 ? noise[1][row] / counts[row] : 0);
    if (level > roughest.level) Object.assign(roughest, { z: Math.expm1(xs[row]), level });
  }
  return {
    data: {
      roughest,
      distance: smoothTable(xs, distances, noise[0]),
      counts: smoothTable(xs, counts, noise[1]),
      first: xs[0],
      gap: startsLate(xs) ? xs[0] : 0,
    },
    x,
  };
}
