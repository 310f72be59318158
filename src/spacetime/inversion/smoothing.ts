// The rows as smooth functions of x = ln(1 + z), in two ways. Polynomial pieces measure the noise
// themselves and reach rounding, where the rows resolve the model. A smoothing spline copes where they do not.
import type { Curve } from '../../numerics/curve.js';
import { noiseLevels } from '../../numerics/noise.js';
import { polynomialPieces } from '../../numerics/polynomial-pieces.js';
import { smoothingSpline } from '../../numerics/smoothing-spline.js';
import type { Rows } from './rows.js';

/** Of the columns of `Rows` with the same names. */
export type SmoothedColumns = Readonly<Record<'distance' | 'counts', Curve>>;

export interface Smoothing extends SmoothedColumns {
  readonly rows: Rows;
  /** Where the rows scatter most about a smooth curve, whether by rounding or by being far apart, and by what fraction. */
  readonly roughest: { readonly z: number; readonly level: number };
  /** Whether its errors are those of a posterior, which need a smaller margin than those of a cut series. */
  readonly isCalibrated: boolean;
}

export function smoothByPieces(rows: Rows): Smoothing {
  const { x, distance, counts, known } = rows;
  const noise = noiseLevels(x, distance, counts);
  const roughest = { z: 0, level: 0 };
  for (let row = 0; row < x.length; row++) {
    for (let k = 0; known && k < 2; k++) noise[k][row] = Math.max(noise[k][row], known[k][row]);
    const level = Math.max(noise[0][row] / distance[row], counts[row] > 0 ? noise[1][row] / counts[row] : 0);
    if (level > roughest.level) Object.assign(roughest, { z: Math.expm1(x[row]), level });
  }
  return {
    rows,
    roughest,
    distance: polynomialPieces(x, distance, noise[0]),
    counts: polynomialPieces(x, counts, noise[1]),
    isCalibrated: false,
  };
}

/** Counts with a zero among them have no logarithm, and stay as they are. */
export function smoothBySpline(pieces: Smoothing, orders: readonly number[]): Smoothing {
  const { x, distance, counts, known } = pieces.rows;
  return {
    ...pieces,
    distance: smoothingSpline(x, distance, known?.[0], orders),
    counts: counts.includes(0) ? pieces.counts : smoothingSpline(x, counts, known?.[1], orders),
    isCalibrated: true,
  };
}
