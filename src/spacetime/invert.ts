import { asNotNegative, asNumber, numberThatIs, oneOf, type Check } from '../fields.js';
import { naming, within } from '../errors.js';
import { copyOf } from '../numerics/arrays.js';
import { withLazy } from '../once.js';
import { refuseMisspelt } from '../spelling.js';
import { bestSolution } from './inversion/choose.js';
import { columnsAt } from './inversion/columns.js';
import { gapsIn, jumpAt, outliersIn, type TableDefect } from './inversion/defects.js';
import type { InversionError, MeasuredLambda } from './inversion/error-estimate.js';
import { driftRows, rowsOf, type Observations } from './inversion/rows.js';
import { tabulate } from './inversion/tabulate.js';
import type { TabulatedModel } from './model.js';
import { checkInRange } from './observables.js';

/** y, t, M and a are in Mpc. z, W and f have no unit. */
export const INVERT_COLUMNS = ['z', 'y', 't', 'M', 'W', 'f', 'a'] as const;
const DEFAULT_MAX_MISMATCH = 1e-6;
const FLAWLESS = 1e-8;

/** Options of `invert`. Only `lambda` is needed. */
export interface InvertOptions {
  /** In Mpc^-2. Distances and counts cannot determine it; `drift` takes it from that column of the observations. */
  readonly lambda: number | 'drift';
  /** The choice of y: B = 1 on the cone (`lt`, the default), or B = A (`oc`). */
  readonly gauge?: 'lt' | 'oc';
  /** The observer's time now, in Mpc. By default time starts where a(0) = 0. */
  readonly t0?: number;
  /** The largest mismatch at the maximum to accept, beyond what the table's noise explains. The default is 1e-6. */
  readonly maxMismatch?: number;
  /** The relative error of the table, such as the tolerance of the solver that wrote it. The default is 0: exact but for its digits and its scatter. */
  readonly accuracy?: number;
}

/** One entry a column for each row of the observations, in their order. */
export interface Inversion extends Record<(typeof INVERT_COLUMNS)[number], number[]> {
  /** The observer's time now, in Mpc. */
  readonly t0: number;
  /** As given or as measured, in Mpc^-2. */
  readonly lambda: number;
  /** With `lambda: 'drift'`: its error, and how well the rows agree on it. */
  readonly drift?: MeasuredLambda;
  /**
   * Where the distance peaks, if the table gets there. `mismatch` is P there, which is 0 for
   * consistent data. The result is that for the counts divided by 1 - mismatch.
   */
  readonly maximum?: { readonly z: number; readonly mismatch: number };
  /** Worked out when first read, as it takes as long as the inversion. */
  readonly error: InversionError;
  /** Jumps in the density, outliers and gaps. Worked out when first read. */
  readonly defects: readonly TableDefect[];
  /** The recovered model, with y for its r, for `forward` and `evolve`. */
  readonly model: TabulatedModel;
}

const asAccuracy = numberThatIs('a relative error from 0 to 0.1', (number) => number >= 0 && number <= 0.1);

const boundOrInfinity = (error: number): number => (error < 1 ? error : Infinity);

/**
 * Recovers the LT functions from distances and counts on the past null cone.
 * Throws an `ObstacleError` if no LT model with this lambda gives these data.
 */
export function invert(observations: Observations, options: InvertOptions): Inversion {
  refuseMisspelt(options, ['lambda', 'gauge', 't0', 'maxMismatch', 'accuracy']);
  const option = <T>(name: keyof InvertOptions, check: Check<T>, otherwise?: T): T =>
    naming(() => within([name], () => check(options[name] ?? otherwise)));
  const given = options.lambda === 'drift' ? undefined : option('lambda', asNumber);
  const accuracy = option('accuracy', asAccuracy, 0);
  const gauge = option('gauge', oneOf('lt', 'oc'), 'lt');
  const maxMismatch = option('maxMismatch', asNotNegative, DEFAULT_MAX_MISMATCH);
  const { rows: table, x } = rowsOf(observations, accuracy);
  const drift = given === undefined ? driftRows(observations, accuracy) : undefined;
  const solution = bestSolution({ ...table, drift }, given, maxMismatch);
  const { stretches, lambda, age, maximum } = solution;
  const t0 = option('t0', asNumber, age);

  const out = { z: copyOf(observations.z), ...columnsAt(solution, x, gauge, t0) };
  checkInRange(out);
  const result = {
    ...out,
    t0,
    lambda,
    ...(drift && { drift: solution.estimate().drift }),
    maximum: maximum && { z: maximum.z, mismatch: maximum.mismatch },
  };
  return withLazy(result, {
    error: (): InversionError => {
      const { M, f, a } = solution.estimate().error;
      return { M: boundOrInfinity(M), f: boundOrInfinity(f), a: boundOrInfinity(a) };
    },
    defects: (): readonly TableDefect[] => [
      ...(solution.jumps?.map(jumpAt) ?? []),
      // An outlier would have shown in the error, and is slow to look for.
      ...(solution.estimate().error.M > FLAWLESS ? outliersIn(table) : []),
      ...gapsIn(table),
    ],
    model: (): TabulatedModel => ({
      kind: 'tabulated',
      version: 2,
      lambda,
      t0,
      // JSON has no infinity, and an error of 1 says as much.
      error: Math.min(1, solution.estimate().ofModel),
      pieces: tabulate(stretches, gauge, lambda, t0),
    }),
  });
}
