// The rows as smooth functions of x = ln(1 + z), in two ways. Polynomial pieces measure the noise
// themselves and reach rounding, where the rows resolve the model. A smoothing spline copes where they do not.
import { pieceAt, valuesAt, type Curve } from '../../numerics/curve.js';
import { noiseLevels } from '../../numerics/noise.js';
import { polynomialPieces } from '../../numerics/polynomial-pieces.js';
import { smoothingSpline } from '../../numerics/smoothing-spline.js';
import type { Rows } from './rows.js';

/**
 * The orders of a spline's penalised derivative. The high ones are the more accurate. Beside a jump, or a peak
 * between two rows, they ring, and the low one does not.
 */
const ORDERS = { high: [4, 6], low: [2] };
/**
 * Between the scatter of trial solutions and a bound; `properties` checks that it is enough. Across a gap below the
 * first row, the terms that a smoothing leaves out share their sign, and add up to more than the trials show.
 */
const SAFETY = {
  pieces: { noGap: 10, gap: 30 },
  high: { noGap: 12, gap: 36 },
  low: { noGap: 36, gap: 72 },
};
/** Through more, a spline would be slow. */
export const MAX_SPLINE_ROWS = 1000;
/** In standard deviations: what rounding may leave between a row and its curve. */
const ROUNDING_SIGMAS = 3;

/** Of the columns of `Rows` with the same names. */
export type SmoothedColumns = Readonly<Record<'distance' | 'counts', Curve>>;

export interface Smoothing extends SmoothedColumns {
  readonly rows: Rows;
  /** Where the rows scatter most about a smooth curve, whether by rounding or by being far apart, and by what fraction. */
  readonly roughest: { readonly z: number; readonly level: number };
  /** Whether its errors are those of a posterior, and not those of a cut series. */
  readonly isCalibrated: boolean;
  /** What the scatter of its trials is multiplied by, to bound the error. */
  readonly safety: number;
  /** The x of each jump in the density, and the share of the mass that the doubt about those places moves. */
  readonly jumps?: { readonly places: readonly number[]; readonly error: number };
}

const safetyOf = (method: keyof typeof SAFETY, { gap }: Rows): number =>
  SAFETY[method][gap > 0 ? 'gap' : 'noGap'];

export type RowRun = Pick<Rows, 'x' | 'distance' | 'counts' | 'known'>;

/** Rows with no jump among them. The curves reach back to `start`. */
export function fitRun(
  { x, distance, counts, known }: RowRun,
  start = 0,
): Pick<Smoothing, 'roughest' | 'distance' | 'counts'> {
  const noise = noiseLevels(x, distance, counts);
  const roughest = { z: 0, level: 0 };
  for (let row = 0; row < x.length; row++) {
    for (let k = 0; known && k < 2; k++) noise[k][row] = Math.max(noise[k][row], known[k][row]);
    const level = Math.max(noise[0][row] / distance[row], counts[row] > 0 ? noise[1][row] / counts[row] : 0);
    if (level > roughest.level) Object.assign(roughest, { z: Math.expm1(x[row]), level });
  }
  return {
    roughest,
    distance: polynomialPieces(x, distance, noise[0], start),
    counts: polynomialPieces(x, counts, noise[1], start),
  };
}

export function smoothByPieces(rows: Rows, curves = fitRun(rows)): Smoothing {
  return { rows, ...curves, isCalibrated: false, safety: safetyOf('pieces', rows) };
}

/** Counts with a zero among them have no logarithm, and stay as they are. */
export function smoothBySpline(pieces: Smoothing, order: keyof typeof ORDERS): Smoothing {
  const { x, distance, counts, known } = pieces.rows;
  const stride = Math.ceil(x.length / MAX_SPLINE_ROWS);
  const some = (column: readonly number[]): number[] =>
    column.filter((_, row) => row % stride === 0 || row === x.length - 1);
  const through = (y: readonly number[], k: number): Curve =>
    smoothingSpline(some(x), some(y), known && some(known[k]), ORDERS[order]);
  return {
    ...pieces,
    distance: through(distance, 0),
    counts: counts.includes(0) ? pieces.counts : through(counts, 1),
    isCalibrated: true,
    safety: safetyOf(order, pieces.rows),
  };
}

/**
 * The largest share by which a curve misses its rows, summed from the origin with the weights that they have in M.
 * Noise averages away in that sum. A void with a sharp edge, which a smoothing can take for noise, does not.
 */
export function misfitOf({ rows, ...curves }: Smoothing): number {
  let worst = 0;
  (['distance', 'counts'] as const).forEach((name, k) => {
    let [missed, total, inner] = [0, 0, 0];
    rows.x.forEach((x, row) => {
      const [fitted] = valuesAt(pieceAt(curves[name].pieces, x), [x]);
      const miss = rows[name][row] - fitted;
      const excess = Math.max(0, Math.abs(miss) - ROUNDING_SIGMAS * (rows.known?.[k][row] ?? 0));
      const volume = x * x * x;
      missed += (volume - inner) * Math.sign(miss) * excess;
      total += (volume - inner) * Math.abs(fitted);
      inner = volume;
      if (Math.abs(missed) > worst * total) worst = Math.abs(missed) / total;
    });
  });
  return worst;
}
