// The smoothed data on one stretch of x = ln(1 + z), and integrals over it that stay accurate at the origin.
import { zeros } from '../../numerics/arrays.js';
import { NODES, POINTS, runningMean } from '../../numerics/chebyshev.js';
import { pieceAt, slopesAt, valuesAt } from '../../numerics/curve.js';
import type { SmoothedColumns } from './smoothing.js';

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

/** At the nodes of a stretch. Each is divided by the power of x with which it vanishes at the origin. */
export interface Sampled {
  readonly stretch: Stretch;
  /** The diameter distance, over x. */
  readonly C: readonly number[];
  readonly C_z: readonly number[];
  /** kappa mu n, over x^2. */
  readonly s: readonly number[];
  /** The integrand of 1 - P along x, over x. */
  readonly focusingRate: readonly number[];
  /** 1 - P, over x^2, with one entry more for the end. P is (1 + z) C_y / B. */
  readonly focusing: readonly number[];
}

/** `previous` is the stretch before, if there is one. */
export function sample({ distance, counts }: SmoothedColumns, stretch: Stretch, previous?: Sampled): Sampled {
  const { x, z, root } = stretch;
  const middle = (stretch.from + stretch.to) / 2;
  const piece = pieceAt(distance.pieces, middle);
  const [C, C_z, s] = [valuesAt(piece, x), slopesAt(piece, x), valuesAt(pieceAt(counts.pieces, middle), x)];
  const focusingRate = zeros(POINTS);
  for (let j = 0; j <= POINTS; j++) {
    const e = 1 + z[j];
    // `munrho` in the Raychaudhuri equation of the cone: P_z = -(1 + z) s / (2 C).
    if (j < POINTS) focusingRate[j] = (s[j] * e * root[j]) / (2 * C[j]);
    C_z[j] = (C[j] + x[j] * (C_z[j] - C[j])) / (e * e);
    C[j] /= e;
    s[j] /= e * root[j];
  }
  const focusing = stretch.integrate(focusingRate, 1, previous?.focusing[POINTS] ?? 0);
  return { stretch, C, C_z, s, focusingRate, focusing };
}

/** Applies `next` to each item in turn, with its own result for the one before. */
export function chained<Item, Result>(
  items: readonly Item[],
  next: (item: Item, previous?: Result) => Result,
): Result[] {
  let previous: Result | undefined;
  return items.map((item) => (previous = next(item, previous)));
}

export function sampleAll(curves: SmoothedColumns, stretches: readonly Stretch[]): Sampled[] {
  return chained(stretches, (stretch, previous?: Sampled) => sample(curves, stretch, previous));
}
