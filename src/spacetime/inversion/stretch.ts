// The smoothed data on one stretch of x, and integrals over it that stay accurate at the origin.
import { zeros } from '../../numerics/arrays.js';
import { NODES, POINTS, runningMean } from '../../numerics/chebyshev.js';
import { pieceAt, slopesAt, valuesAt } from '../../numerics/smooth.js';
import type { SmoothData } from './data.js';

/** Values at the Chebyshev nodes of [from, to], and then at `to`. */
export class Stretch {
  readonly x = zeros(POINTS + 1);
  readonly z = zeros(POINTS + 1);
  /** (1 + z)^(1/2). */
  readonly root = zeros(POINTS + 1);

  constructor(
    readonly from: number,
    readonly to: number,
  ) {
    for (let j = 0; j <= POINTS; j++) {
      this.x[j] = j < POINTS ? from + (to - from) * NODES[j] : to;
      this.z[j] = Math.expm1(this.x[j]);
      this.root[j] = Math.sqrt(1 + this.z[j]);
    }
  }

  /** The integral of x^power g from 0, over x^(power + 1). `before` is that ratio at the start. */
  integrate(g: readonly number[], power: 0 | 1 | 2, before: number): number[] {
    const { x, from } = this;
    if (from === 0) return runningMean(g, power);
    const weighted = zeros(POINTS);
    for (let j = 0; j < POINTS; j++)
      weighted[j] = g[j] * (power === 0 ? 1 : power === 1 ? x[j] : x[j] * x[j]);
    const means = runningMean(weighted);
    const start = before * from * (power === 0 ? 1 : power === 1 ? from : from * from);
    for (let j = 0; j <= POINTS; j++) {
      const scale = power === 0 ? x[j] : power === 1 ? x[j] * x[j] : x[j] * x[j] * x[j];
      means[j] = (start + (this.to - from) * (j < POINTS ? NODES[j] : 1) * means[j]) / scale;
    }
    return means;
  }
}

export interface Sampled {
  readonly stretch: Stretch;
  readonly distance: readonly number[];
  readonly counts: readonly number[];
  /** (1 + z)^2 dC/dz, which vanishes at the maximum. */
  readonly rise: readonly number[];
  /** The integrand of 1 - P, over x. */
  readonly focusingRate: readonly number[];
  /** (1 - P) / x^2. */
  readonly focusing: readonly number[];
}

/** `previous` is the stretch before, if there is one. */
export function sample(data: SmoothData, stretch: Stretch, previous?: Sampled): Sampled {
  const { x, z, root } = stretch;
  const middle = (stretch.from + stretch.to) / 2;
  const piece = pieceAt(data.distance, middle);
  const [distance, rise] = [valuesAt(piece, x), slopesAt(piece, x)];
  const counts = valuesAt(pieceAt(data.counts, middle), x);
  const focusingRate = zeros(POINTS);
  for (let j = 0; j <= POINTS; j++) rise[j] = distance[j] + x[j] * (rise[j] - distance[j]);
  for (let j = 0; j < POINTS; j++) focusingRate[j] = (counts[j] * (1 + z[j]) * root[j]) / (2 * distance[j]);
  const focusing = stretch.integrate(focusingRate, 1, previous?.focusing[POINTS] ?? 0);
  return { stretch, distance, counts, rise, focusingRate, focusing };
}

export function sampleAll(data: SmoothData, stretches: readonly Stretch[]): Sampled[] {
  let previous: Sampled | undefined;
  return stretches.map((stretch) => (previous = sample(data, stretch, previous)));
}
