import { asNotNegative, asNumber, oneOf } from '../fields.js';
import { within } from '../errors.js';
import { gather, inRuns, sortIntoPieces, zeroColumns } from '../numerics/arrays.js';
import { evaluateAll, toSeries, trim } from '../numerics/chebyshev.js';
import { smoothObservations, type Observations } from './inversion/data.js';
import type { InversionError } from './inversion/error-estimate.js';
import { solve } from './inversion/solve.js';
import { tabulate } from './inversion/tabulate.js';
import type { TabulatedModel } from './model.js';
import { checkInRange } from './observables.js';

export const INVERT_COLUMNS = ['z', 'y', 't', 'M', 'W', 'f', 'a'] as const;
const DEFAULT_MAX_MISMATCH = 1e-6;

export interface InvertOptions {
  /** In 1/Mpc^2. The data cannot determine it. */
  readonly lambda: number;
  /** The choice of y: B = 1 on the cone (`lt`, the default), or B = A (`oc`). */
  readonly gauge?: 'lt' | 'oc';
  /** The observer's time now. By default time starts where a(0) = 0. */
  readonly t0?: number;
  /** The largest mismatch at the maximum to accept, beyond what the table's noise explains. */
  readonly maxMismatch?: number;
}

/** One entry a column for each row of the observations, in their order. */
export interface Inversion extends Record<(typeof INVERT_COLUMNS)[number], number[]> {
  readonly t0: number;
  /**
   * Where the distance peaks, if the table gets there. `mismatch` is P there, which is 0 for
   * consistent data. The result is that for the counts divided by 1 - mismatch.
   */
  readonly maximum?: { readonly z: number; readonly mismatch: number };
  /** Worked out when first read, as it takes as long as the inversion. */
  readonly error: InversionError;
  /** The recovered model, with y for its r, for `forward` and `evolve`. */
  readonly model: TabulatedModel;
}

const seriesOf = (values: readonly number[]): number[] => trim(toSeries(values));

/**
 * Recovers the LT functions from distances and counts on the past null cone.
 * Throws an `ObstacleError` if no LT model with this lambda gives these data.
 */
export function invert(observations: Observations, options: InvertOptions): Inversion {
  const lambda = within(['lambda'], () => asNumber(options.lambda));
  const gauge = within(['gauge'], () => oneOf('lt', 'oc')(options.gauge ?? 'lt'));
  const maxMismatch = within(['maxMismatch'], () =>
    asNotNegative(options.maxMismatch ?? DEFAULT_MAX_MISMATCH),
  );
  const { data, x } = smoothObservations(observations);
  const solution = solve(data, lambda, maxMismatch);
  const { stretches, age, maximum } = solution;
  const t0 = within(['t0'], () => asNumber(options.t0 ?? age));

  const out = zeroColumns(INVERT_COLUMNS, x.length);
  const starts = stretches.map(({ stretch }) => stretch.from);
  const series = stretches.map((solved) => ({
    columns: [solved.lookback, solved.mass, solved.energy, solved.W, solved.sinceBang].map(seriesOf),
    conformal: gauge === 'oc' ? seriesOf(solved.conformal) : undefined,
  }));
  const fill = (p: number, rows: readonly number[]): void => {
    const { from, to } = stretches[p].stretch;
    const u = gather(x, rows, from, to - from);
    const [lookback, mass, energy, W, sinceBang] = series[p].columns.map((each) => evaluateAll(each, u));
    const y = series[p].conformal ? evaluateAll(series[p].conformal, u) : lookback;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const at = x[row];
      out.z[row] = observations.z[row];
      out.y[row] = at * y[i];
      out.t[row] = t0 - at * lookback[i];
      out.M[row] = at * at * at * mass[i];
      out.W[row] = at === 0 ? 1 : W[i];
      out.f[row] = at * at * energy[i];
      out.a[row] = t0 - (at === 0 ? age : sinceBang[i]);
    }
  };
  inRuns(x.length, (first, end) => sortIntoPieces(starts, x, first, end).forEach((rows, p) => fill(p, rows)));
  checkInRange(out);
  let error: InversionError | undefined;
  let model: TabulatedModel | undefined;
  return {
    ...out,
    t0,
    maximum: maximum && { z: maximum.z, mismatch: maximum.mismatch },
    get error() {
      return (error ??= solution.estimateError());
    },
    get model() {
      return (model ??= {
        kind: 'tabulated',
        version: 2,
        lambda,
        t0,
        pieces: stretches.map((solved) => tabulate(solved, gauge, lambda, t0)),
      });
    },
  };
}
