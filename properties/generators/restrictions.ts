// What a solver claims to handle.
import { curvatureDensity } from '../../src/spacetime/friedmann.js';
import type { FlrwModel } from '../../src/spacetime/model.js';

/** In the order that genes pick them. */
export const CURVATURES = ['flat', 'open', 'closed'] as const;
/** Likewise. */
export const LAMBDAS = ['zero', 'positive', 'negative'] as const;
/** The words of `--also`. */
export const EXTRAS = ['unsorted', 'zero', 'radiation', 'dark-energy', 'off-centre', 'szekeres'] as const;

/** Of a model's homogeneous background. */
export type Curvature = (typeof CURVATURES)[number];
/** The sign of the cosmological constant. */
export type LambdaSign = (typeof LAMBDAS)[number];
/** Something that a solver need not handle. */
export type Extra = (typeof EXTRAS)[number];

export const REDSHIFT_RANGE = { zMin: 1e-4, zMax: 1100 };

/** What a solver claims to handle. */
export interface Restrictions {
  /** The kind of every model. With `lt`, homogeneous models come as formulas too. The default is both. */
  readonly models?: 'flrw' | 'lt';
  /** The default is all three. */
  readonly curvature?: readonly Curvature[];
  /** The signs of Lambda. The default is all three. */
  readonly lambda?: readonly LambdaSign[];
  /** With `simultaneous`, every model has a = 0. The default is `free`. */
  readonly bang?: 'free' | 'simultaneous';
  /** The lowest redshift, for `forward`. The default is 1e-4. */
  readonly zMin?: number;
  /** The highest redshift. The default is 1100. */
  readonly zMax?: number;
  /** What to send that a solver need not handle, for `forward`. The default is none of it. */
  readonly also?: readonly Extra[];
}

/** Whether each request has an observer and a direction. */
export const asksForRays = ({ also = [] }: Restrictions): boolean =>
  also.includes('off-centre') || also.includes('szekeres');

/** The word that a gene picks among `all`, or among `some` if that one is not allowed. */
export function allowed<T>(all: readonly T[], gene: number, some: readonly T[] = all): T {
  return some.includes(all[gene % all.length]) ? all[gene % all.length] : some[gene % some.length];
}

export function lambdaSignOf(lambda: number): LambdaSign {
  return lambda > 0 ? 'positive' : lambda < 0 ? 'negative' : 'zero';
}

/** Flat but for rounding counts as flat. */
export function curvatureOf(model: FlrwModel): Curvature {
  const Ok0 = curvatureDensity(model);
  return Math.abs(Ok0) < 1e-15 ? 'flat' : Ok0 > 0 ? 'open' : 'closed';
}

export function admits(
  { curvature = CURVATURES, lambda = LAMBDAS }: Restrictions,
  model: FlrwModel,
): boolean {
  return curvature.includes(curvatureOf(model)) && lambda.includes(lambdaSignOf(model.Ode0));
}
