// The inversion in its regular form (docs/method.md), on one stretch of x = ln(1 + z). Each quantity
// is divided by the power of x with which it vanishes, so nothing cancels at the origin. The one 0/0
// that is left, at the maximum of the distance, is divided out of the Chebyshev series exactly.
import { zeros } from '../../numerics/arrays.js';
import {
  deflate,
  evaluate,
  evaluateAll,
  nearbyRoot,
  NODES,
  POINTS,
  toSeries,
} from '../../numerics/chebyshev.js';
import { shellAge } from '../age.js';
import type { Sampled, Stretch } from './stretch.js';

/** Values at the nodes of a stretch. Integrals have one entry more, for its end. */
export interface Solved {
  readonly stretch: Stretch;
  /** -dt/dx, which is (1 + z) b. */
  readonly delay: readonly number[];
  /** (t0 - t) / x, which is also y / x in the LT gauge. */
  readonly lookback: readonly number[];
  /** y / x in the OC gauge. */
  readonly conformal: readonly number[];
  /** C V / ((1 + z) x^2). */
  readonly flux: readonly number[];
  /** C / x. */
  readonly radius: readonly number[];
  /** V / x. */
  readonly speed: readonly number[];
  /** (dM/dx) / (W x^2). */
  readonly dust: readonly number[];
  /** M / x^3. */
  readonly mass: readonly number[];
  /** f / x^2. */
  readonly energy: readonly number[];
  readonly W: readonly number[];
  /** t0 - a: the look-back time plus `tau`. Infinity where the shell had no bang. */
  readonly sinceBang: readonly number[];
}

/** `weight` multiplies the counts, and `previous` is the stretch before, if there is one. */
export function solveStretch(sampled: Sampled, lambda: number, weight: number, previous?: Solved): Solved {
  const { stretch, distance, counts, rise, focusing } = sampled;
  const { x, z, root } = stretch;
  const before = (name: 'lookback' | 'conformal' | 'flux' | 'mass'): number => previous?.[name][POINTS] ?? 0;
  const P = zeros(POINTS);
  for (let j = 0; j < POINTS; j++) P[j] = 1 - weight * x[j] * x[j] * focusing[j];

  let [above, below]: (readonly number[])[] = [rise, P];
  if (P[0] > -0.2 && P[POINTS - 1] < 0.2) {
    const series = toSeries(P);
    const maximum = nearbyRoot(series);
    if (maximum !== undefined) {
      [above, below] = [toSeries(rise), series].map((each) => evaluateAll(deflate(each, maximum), NODES));
    }
  }

  const [delay, conformalRate, fluxRate, deficit] = [
    zeros(POINTS),
    zeros(POINTS),
    zeros(POINTS),
    zeros(POINTS),
  ];
  for (let j = 0; j < POINTS; j++) {
    const e = 1 + z[j];
    delay[j] = above[j] / below[j];
    conformalRate[j] = e * delay[j];
    // (1 - P / (1 + z)) / x, as a sum of positive terms.
    deficit[j] = (z[j] / x[j] + weight * x[j] * focusing[j]) / e;
    const source = deficit[j] * (e + P[j]) * e - lambda * x[j] * distance[j] * distance[j];
    fluxRate[j] = (0.5 * delay[j] * source + P[j] * distance[j]) / (e * e * e);
  }
  const lookback = stretch.integrate(delay, 0, before('lookback'));
  const conformal = stretch.integrate(conformalRate, 0, before('conformal'));
  const flux = stretch.integrate(fluxRate, 1, before('flux'));

  const [speed, W, dust, massRate] = [zeros(POINTS), zeros(POINTS), zeros(POINTS), zeros(POINTS)];
  for (let j = 0; j < POINTS; j++) {
    speed[j] = ((1 + z[j]) * (1 + z[j]) * flux[j]) / distance[j];
    W[j] = 1 + x[j] * (speed[j] - deficit[j]);
    dust[j] = (weight * counts[j]) / (2 * root[j]);
    massRate[j] = dust[j] * W[j];
  }
  const mass = stretch.integrate(massRate, 2, before('mass'));

  const [radius, energy, sinceBang] = [zeros(POINTS), zeros(POINTS), zeros(POINTS)];
  for (let j = 0; j < POINTS; j++) {
    const R = (radius[j] = distance[j] / (1 + z[j]));
    // W^2 - 1 cancels at the origin, and `LTev` cancels at high redshift.
    energy[j] = previous
      ? ((speed[j] - deficit[j]) * (W[j] + 1)) / x[j]
      : speed[j] * speed[j] - (2 * mass[j]) / R - (lambda * R * R) / 3;
    // Dividing R, V and M by x, x and x^3 leaves the age as it is. Rounding can take an empty shell's M below 0.
    const M = mass[j] > -1e-9 * R * speed[j] * speed[j] ? Math.max(mass[j], 0) : mass[j];
    sinceBang[j] = x[j] * lookback[j] + shellAge(R, speed[j], M, lambda);
  }
  return { stretch, delay, lookback, conformal, flux, radius, speed, dust, mass, energy, W, sinceBang };
}

/** t0 - a(0). */
export function centralAge(stretches: readonly Solved[]): number {
  return evaluate(toSeries(stretches[0].sinceBang), 0);
}
