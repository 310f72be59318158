// The consistency condition: P, an integral of the counts, must vanish where the distance has its maximum.
import { evaluate, firstNegative, POINTS, toSeries } from '../../numerics/chebyshev.js';
import { constrain, pieceAt, slopesAt, valuesAt, type SmoothPiece } from '../../numerics/smooth.js';
import type { SmoothData } from './data.js';
import type { Sampled } from './stretch.js';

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
  for (const { stretch, rise, focusing } of samples) {
    const u = firstNegative(toSeries(rise));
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
export function alignMaximum(data: SmoothData, samples: readonly Sampled[]): SmoothData | undefined {
  for (const { stretch, focusing } of samples) {
    const u = firstNegative(toSeries(focusing.map((value, j) => 1 - stretch.x[j] ** 2 * value)));
    if (u === undefined) continue;
    const x = stretch.from + (stretch.to - stretch.from) * u;
    const rise = (piece: SmoothPiece): number =>
      (1 - x) * valuesAt(piece, [x])[0] + x * slopesAt(piece, [x])[0];
    const distance = constrain(data.distance, x, rise, -rise(pieceAt(data.distance, x)));
    return distance && { ...data, distance };
  }
  return undefined;
}

/** What the counts are multiplied by, so that the two zeros at the maximum coincide. */
export function weightFor(maximum: Maximum | undefined): number {
  return maximum ? 1 / (1 - maximum.mismatch) : 1;
}
