// What is fitted: free smooth functions, or the homogeneous baseline. To add a family, add a file and an entry.
import type { Model } from '../../spacetime/model.js';
import type { Curves, Shape } from '../curves.js';
import type { Estimate } from '../gauss-newton.js';
import type { Problem } from '../problem.js';
import type { CountTest, FitResult } from '../result.js';

export const FIT_QUANTITIES = ['dA', 'mun', 'M', 'f', 'a'] as const;
/** Logarithms are of quantities in units of this rate, which is 70 km/s/Mpc. */
export const UNIT_RATE = 70 / 299792.458;
/** A prior that only keeps the matrices regular. */
export const VAGUE = 1e3;
/** Counts and distances are said to disagree past this many standard deviations. */
const FLAGGED = 3.5;

/** The best member of a family. */
export interface FittedFamily {
  readonly shape: Shape;
  readonly estimate: Estimate;
  /** Those of `FIT_QUANTITIES` that the data determine. */
  readonly known: readonly string[];
  readonly notes: readonly string[];
  /** What only this family reports. */
  readonly findings: Pick<FitResult, 'Om0' | 'Om0_err' | 'maximum' | 'counts'>;
  lambda(parameters: readonly number[]): number;
  functions(curves: Curves, x: number): { M: number; f: number; a: number };
  model(): Model;
}

export type FamilyFitter = (problem: Problem, lambda?: number) => FittedFamily;

/** From a fit of `Problem.withFreeCounts`. */
export function countTestOf({ parameters, covariance }: Estimate): CountTest {
  const last = parameters.length - 1;
  const [ratio, spread] = [Math.exp(parameters[last]), Math.sqrt(covariance.get(last, last))];
  const sigmas = Math.abs(parameters[last]) / spread;
  return { ratio, error: ratio * spread, sigmas, consistent: sigmas < FLAGGED };
}
