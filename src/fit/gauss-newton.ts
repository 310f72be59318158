// Non-linear least squares with Gaussian priors, and the choice among priors by their evidence.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../errors.js';

const MAX_ITERATIONS = 100;
const DIFFERENCE = 1e-6;
const LOOSENING = 5;
/** Past this a logarithm's response is far from linear. */
const LOOSEST = 0.3;

export type Residuals = (parameters: readonly number[]) => number[];

export const sumOfSquares = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value * value, 0);

/** One row for each parameter, by forward differences. */
export function jacobian(fn: Residuals, parameters: readonly number[], here = fn(parameters)): number[][] {
  return parameters.map((value, k) =>
    fn(parameters.with(k, value + DIFFERENCE)).map((moved, i) => (moved - here[i]) / DIFFERENCE),
  );
}

/** The likelihood near a point: chi^2 = constant - 2 pull . p + p . information . p. */
export interface Quadratic {
  readonly information: Matrix;
  readonly pull: readonly number[];
}

function expand(residuals: Residuals, parameters: readonly number[]): Quadratic {
  const here = residuals(parameters);
  const slopes = new Matrix(jacobian(residuals, parameters, here));
  const information = slopes.mmul(slopes.transpose());
  return {
    information,
    pull: information
      .mmul(Matrix.columnVector([...parameters]))
      .sub(slopes.mmul(Matrix.columnVector(here)))
      .to1DArray(),
  };
}

export interface Posterior {
  readonly mean: number[];
  readonly covariance: () => Matrix;
  /** Up to a constant that does not depend on the prior. */
  readonly logEvidence: number;
}

/** `widths` are the prior's standard deviations about zero. */
function posterior({ information, pull }: Quadratic, widths: readonly number[]): Posterior {
  const precision = information.clone();
  widths.forEach((width, k) => precision.set(k, k, precision.get(k, k) + width ** -2));
  const factor = new CholeskyDecomposition(precision);
  if (!factor.isPositiveDefinite())
    throw new InputError('the fit is degenerate: the data do not fix its parameters');
  const mean = factor.solve(Matrix.columnVector([...pull])).to1DArray();
  const logVolume = factor.lowerTriangularMatrix
    .diag()
    .reduce((sum, pivot, k) => sum + Math.log(pivot * widths[k]), 0);
  const logEvidence = mean.reduce((sum, value, k) => sum + (value * pull[k]) / 2, 0) - logVolume;
  return { mean, covariance: () => factor.solve(Matrix.eye(widths.length)), logEvidence };
}

/** The most probable parameters. Each step is halved until it lowers the cost. */
function minimise(
  residuals: Residuals,
  start: readonly number[],
  widths: readonly number[],
): { parameters: number[]; quadratic: Quadratic } {
  const cost = (trial: readonly number[]): number =>
    sumOfSquares(residuals(trial)) + sumOfSquares(trial.map((value, k) => value / widths[k]));
  let parameters = [...start];
  let best = cost(parameters);
  if (!Number.isFinite(best))
    throw new InputError('the data are too far from any cosmology to start a fit; check their units');
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const quadratic = expand(residuals, parameters);
    const { mean } = posterior(quadratic, widths);
    const before = best;
    for (let part = 1; part > 1e-6 && best === before; part /= 2) {
      const trial = parameters.map((value, k) => value + part * (mean[k] - value));
      const value = cost(trial);
      if (value < best) [parameters, best] = [trial, value];
    }
    // Along a curved valley the steps stay short. The gain that counts as none rises to 0.01, a tenth of a sigma.
    if (before - best < 1e-5 * 10 ** Math.max(0, (iteration - 24) / 25) + 1e-7 * best)
      return { parameters, quadratic };
  }
  throw new InputError('the fit does not converge: the data may contradict each other, or be in other units');
}

export interface Estimate {
  readonly parameters: number[];
  readonly covariance: Matrix;
  /** The part of it that the prior causes, and not the noise. */
  readonly bias: Matrix;
  /** The inverse of the cost's curvature: how far the parameters give way to a pull. */
  readonly compliance: Matrix;
  /** The number of parameters that the data, and not the prior, determine. */
  readonly effective: number;
}

/** Prior standard deviations of a series: vague for its first `free` terms, and then falling geometrically. */
export function termSizes(terms: number, free: number, size: number, ratio: number): number[] {
  return Array.from({ length: terms }, (_, k) => (k < free ? 10 : size * ratio ** (k - free)));
}

/** The prior's widths, averaged over `priors` by the evidence for each. */
function favouredWidths(quadratic: Quadratic, priors: readonly (readonly number[])[]): number[] {
  const evidence = priors.map((widths) => posterior(quadratic, widths).logEvidence);
  const weights = evidence.map((each) => Math.exp(each - Math.max(...evidence)));
  const total = weights.reduce((a, b) => a + b);
  return priors[0].map((_, k) =>
    Math.sqrt(priors.reduce((sum, widths, p) => sum + weights[p] * widths[k] ** 2, 0) / total),
  );
}

/**
 * Lets the data choose among priors, and then fits under a looser one, so that a feature too faint
 * to have shown in the evidence still leaves little bias. The covariance is the scatter of that fit,
 * plus the bias to be expected under the chosen prior.
 */
export function fitChoosing(
  residuals: Residuals,
  start: readonly number[],
  first: readonly number[],
  priors: readonly (readonly number[])[],
): Estimate {
  const pilot = minimise(residuals, start, first);
  const believed = favouredWidths(pilot.quadratic, priors);
  const loose = believed.map((width) => Math.max(width, Math.min(LOOSENING * width, LOOSEST)));
  const { parameters, quadratic } = minimise(residuals, pilot.parameters, loose);
  const inverse = posterior(quadratic, loose).covariance();
  const bias = inverse
    .mmul(Matrix.diag(believed.map((width, k) => (width / loose[k] ** 2) ** 2)))
    .mmul(inverse);
  return {
    parameters,
    covariance: inverse.mmul(quadratic.information).mmul(inverse).add(bias),
    bias,
    compliance: inverse,
    effective: inverse.mmul(quadratic.information).trace(),
  };
}

/** The standard deviations of functions of the parameters, to first order. */
export function propagate(fn: Residuals, { parameters, covariance }: Estimate): number[] {
  const slopes = new Matrix(jacobian(fn, parameters));
  return covariance
    .mmul(slopes)
    .mul(slopes)
    .sum('column')
    .map((variance) => Math.sqrt(Math.max(0, variance)));
}
