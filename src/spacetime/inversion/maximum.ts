// The consistency condition: P, an integral of the counts, must vanish where the distance has its maximum.
// There M = C / 2 - Lambda C^3 / 6, which is `ObsAHCond`, for every Lambda.
import { evaluate, firstNegative, nearbyRoot, POINTS, toSeries } from '../../numerics/chebyshev.js';
import { pieceAt, slopesAt, valuesAt } from '../../numerics/curve.js';
import type { SmoothedColumns } from './smoothing.js';
import type { Sampled } from './stretch.js';

/** In standard deviations: how far the distance may be bent to meet the counts. */
const MAX_BEND = 4;

export interface Maximum {
  /** Where the distance peaks, or the last redshift if only the counts call for a maximum. */
  readonly z: number;
  /** P there: the fraction by which the counts up to z fall short of what the distances demand. */
  readonly mismatch: number;
  /** False if the distance is still rising at z. */
  readonly reached: boolean;
}

/** Undefined if the table ends before the maximum. */
export function findMaximum(samples: readonly Sampled[]): Maximum | undefined {
  for (const { stretch, C_z, focusing } of samples) {
    const u = firstNegative(toSeries(C_z));
    if (u === undefined) continue;
    const x = stretch.from + (stretch.to - stretch.from) * u;
    return { z: Math.expm1(x), mismatch: 1 - x * x * evaluate(toSeries(focusing), u), reached: true };
  }
  const { stretch, focusing } = samples[samples.length - 1];
  const mismatch = 1 - stretch.to ** 2 * focusing[POINTS];
  return mismatch < 0 ? { z: stretch.z[POINTS], mismatch, reached: false } : undefined;
}

/**
 * The slope of the distance is the noisiest thing that the data give. Where its noise explains the
 * mismatch, this moves the maximum of the fitted distance to the zero of P, and spares the counts.
 */
export function alignMaximum(
  { distance, counts }: SmoothedColumns,
  samples: readonly Sampled[],
): SmoothedColumns | undefined {
  for (const { stretch, focusing } of samples) {
    const P = toSeries(focusing.map((value, j) => 1 - stretch.x[j] ** 2 * value));
    // A zero just past the last row is divided out too, and the slope is at its noisiest there.
    const u = firstNegative(P) ?? (stretch === samples.at(-1)?.stretch ? nearbyRoot(P) : undefined);
    if (u === undefined) continue;
    const x = stretch.from + (stretch.to - stretch.from) * u;
    const piece = pieceAt(distance.pieces, x);
    const rise = (1 - x) * valuesAt(piece, [x])[0] + x * slopesAt(piece, [x])[0];
    const freedom = distance.freedomAt(x, 1 - x, x);
    return Math.abs(rise) <= MAX_BEND * freedom.deviation
      ? { distance: freedom.moved(-rise), counts }
      : undefined;
  }
  return undefined;
}

/** What the counts are multiplied by, so that the two zeros at the maximum coincide. */
export function weightFor(maximum: Maximum | undefined): number {
  return maximum ? 1 / (1 - maximum.mismatch) : 1;
}
