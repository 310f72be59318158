// The paper's `phiDEB`, `WMC` and `MzDE` in their regular form (docs/method.md), on one stretch of
// x = ln(1 + z). Each quantity is divided by the power of x with which it vanishes, so nothing cancels at
// the origin. The one 0/0 that is left, at the maximum of the distance, is divided out of the series exactly.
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
import { shellAge } from '../history/age.js';
import { chained, type Sampled, type Stretch } from './stretch.js';

/** P is this near to zero somewhere on any stretch that may hold its root. */
const NEAR_MAXIMUM = 0.2;

/** Values at the nodes of a stretch. The integrals (y, N and M) have one entry more, for its end. */
export interface Solved {
  readonly stretch: Stretch;
  /** -dt/dz, which is the paper's B phi. */
  readonly b: readonly number[];
  /** Over x, in the LT gauge, where it is the look-back time. */
  readonly y: readonly number[];
  /** Over x. */
  readonly C: readonly number[];
  /** dC/dt, over x. */
  readonly V: readonly number[];
  /** C V / (1 + z), over x^2. */
  readonly N: readonly number[];
  /** kappa mu n as it is used, over x^2. */
  readonly s: readonly number[];
  readonly W: readonly number[];
  /** Over x^3. */
  readonly M: readonly number[];
  /** Over x^2. */
  readonly f: readonly number[];
}

/** `sinceBang` is t0 - a: the look-back time plus `tau`. It is Infinity where the shell had no bang. */
export interface Dated extends Solved {
  readonly sinceBang: readonly number[];
}

/** `phiDEB`, in its regular form: b = (1 + z) C_z / P. */
function timePerRedshift({ stretch: { z }, C_z }: Sampled, P: readonly number[]): number[] {
  let [above, below] = [C_z, P];
  const series = P[0] > -NEAR_MAXIMUM && P[POINTS - 1] < NEAR_MAXIMUM ? toSeries(P) : undefined;
  const maximum = series && nearbyRoot(series);
  if (series && maximum !== undefined)
    [above, below] = [toSeries(C_z), series].map((each) => evaluateAll(deflate(each, maximum), NODES));
  const b = zeros(POINTS);
  for (let j = 0; j < POINTS; j++) b[j] = ((1 + z[j]) * above[j]) / below[j];
  return b;
}

/** `weight` multiplies the counts, and `previous` is the stretch before, if there is one. */
export function solveStretch(sampled: Sampled, lambda: number, weight: number, previous?: Solved): Solved {
  const { stretch, C, focusing } = sampled;
  const { x, z } = stretch;
  const P = zeros(POINTS);
  for (let j = 0; j < POINTS; j++) P[j] = 1 - weight * x[j] * x[j] * focusing[j];
  const b = timePerRedshift(sampled, P);

  const [y_x, N_x, lag] = [zeros(POINTS), zeros(POINTS), zeros(POINTS)];
  for (let j = 0; j < POINTS; j++) {
    const e = 1 + z[j];
    y_x[j] = e * b[j];
    // 1 - P / (1 + z), over x, as a sum of positive terms.
    lag[j] = (z[j] / x[j] + weight * x[j] * focusing[j]) / e;
    N_x[j] = 0.5 * b[j] * (lag[j] * (1 + P[j] / e) - lambda * x[j] * C[j] * C[j]) + (P[j] * C[j]) / (e * e);
  }
  const y = stretch.integrate(y_x, 0, previous?.y[POINTS] ?? 0);
  const N = stretch.integrate(N_x, 1, previous?.N[POINTS] ?? 0);

  const [V, W, s, M_x] = [zeros(POINTS), zeros(POINTS), zeros(POINTS), zeros(POINTS)];
  for (let j = 0; j < POINTS; j++) {
    V[j] = ((1 + z[j]) * N[j]) / C[j];
    // `WMC`, in its regular form: W = V + P / (1 + z).
    W[j] = 1 + x[j] * (V[j] - lag[j]);
    s[j] = weight * sampled.s[j];
    // `MzDE`: M_z = kappa mu n W / 2.
    M_x[j] = ((1 + z[j]) * s[j] * W[j]) / 2;
  }
  const M = stretch.integrate(M_x, 2, previous?.M[POINTS] ?? 0);

  const f = zeros(POINTS);
  // W^2 - 1 cancels at the origin, and `LTev` cancels at high redshift.
  for (let j = 0; j < POINTS; j++)
    f[j] = previous
      ? ((V[j] - lag[j]) * (W[j] + 1)) / x[j]
      : V[j] * V[j] - (2 * M[j]) / C[j] - (lambda * C[j] * C[j]) / 3;
  return { stretch, b, y, C, V, N, s, W, M, f };
}

/** Dividing C, V and M by x, x and x^3 leaves the age `tau` as it is. */
export function dated(solved: Solved, lambda: number): Dated {
  const { stretch, y, C, V, M } = solved;
  const sinceBang = zeros(POINTS);
  for (let j = 0; j < POINTS; j++) {
    // Rounding can take an empty shell's M below 0.
    const mass = M[j] > -1e-9 * C[j] * V[j] * V[j] ? Math.max(M[j], 0) : M[j];
    sinceBang[j] = stretch.x[j] * y[j] + shellAge(C[j], V[j], mass, lambda);
  }
  return { ...solved, sinceBang };
}

export type Gauge = 'lt' | 'oc';

/** y over x, on each stretch. */
export function labelsIn(gauge: Gauge, stretches: readonly Solved[]): (readonly number[])[] {
  if (gauge === 'lt') return stretches.map(({ y }) => y);
  return chained(stretches, ({ stretch, b }, previous?: number[]) => {
    const y_x = b.map((value, j) => (1 + stretch.z[j]) * ((1 + stretch.z[j]) * value));
    return stretch.integrate(y_x, 0, previous?.[POINTS] ?? 0);
  });
}

/** t0 - a(0). */
export function centralAge(stretches: readonly Dated[]): number {
  return evaluate(toSeries(stretches[0].sinceBang), 0);
}
