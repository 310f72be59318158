// Weighted polynomial least squares by Forsythe's method: the three-term recurrence builds polynomials
// orthonormal on the rows themselves, so each degree costs one pass, and the fit stops at the noise.
import { zeros } from './arrays.js';
import { evaluateAll, type Series } from './chebyshev.js';

/** A coefficient is signal above this many standard deviations. */
const SIGNIFICANT = 2;
/** The fit ends after this many coefficients in a row that are not. */
const QUIET_RUN = 3;
/** The recurrence loses accuracy when a few rows outweigh the rest by more than this. */
const MAX_WEIGHT_RATIO = 1e5;

export interface PolynomialFit {
  readonly series: Series;
  /** The mean square residual, in units of the noise. */
  readonly misfit: number;
  /** The orthonormal polynomials, to a little past the fitted degree: the directions of its errors. */
  readonly modes: readonly Series[];
}

/** ((2u - 1 - shift) current - lag previous) / norm, on Chebyshev coefficients. */
function nextMode(current: Series, previous: Series, shift: number, lag: number, norm: number): number[] {
  const mode = zeros(current.length + 1);
  for (let k = 0; k < current.length; k++) {
    const part = current[k] / norm;
    mode[k + 1] += part / 2;
    mode[Math.abs(k - 1)] += part / 2;
    mode[k] -= shift * part;
  }
  for (let k = 0; k < previous.length; k++) mode[k] -= (lag * previous[k]) / norm;
  return mode;
}

export function combine(base: Series, modes: readonly Series[], amounts: readonly number[]): number[] {
  const sum = zeros(Math.max(base.length, amounts.length));
  for (let k = amounts.length - 1; k >= 0; k--) {
    for (let j = 0; j <= k; j++) sum[j] += amounts[k] * modes[k][j];
  }
  for (let j = 0; j < base.length; j++) sum[j] += base[j];
  return sum;
}

/** Fits y at points u of [0, 1]. The noise must be positive. */
export function fitPolynomial(
  u: readonly number[],
  y: readonly number[],
  noise: readonly number[],
  maxDegree: number,
): PolynomialFit {
  const rows = u.length;
  const [weights, residual] = [zeros(rows), zeros(rows)];
  let [current, previous] = [zeros(rows), zeros(rows)];
  let noisiest = 0;
  for (let i = 0; i < rows; i++) noisiest = Math.max(noisiest, noise[i]);
  const offset = y[rows >> 1];
  let squares = 0;
  for (let i = 0; i < rows; i++) {
    current[i] = weights[i] = 1 / Math.max(noise[i], noisiest / MAX_WEIGHT_RATIO);
    residual[i] = (y[i] - offset) * weights[i];
    squares += weights[i] * weights[i];
  }
  let norm = Math.sqrt(squares);
  const modes: Series[] = [[1 / norm]];
  const amounts: number[] = [];
  let kept = 1;
  for (let degree = 0, lag = 0; ; degree++) {
    const scale = 1 / norm;
    let amount = 0;
    let shift = 0;
    for (let i = 0; i < rows; i++) {
      const value = (current[i] *= scale);
      amount += value * residual[i];
      shift += (2 * u[i] - 1) * value * value;
    }
    let left = 0;
    squares = 0;
    for (let i = 0; i < rows; i++) {
      const rest = (residual[i] -= amount * current[i]);
      const value = (previous[i] = (2 * u[i] - 1 - shift) * current[i] - lag * previous[i]);
      left += rest * rest;
      squares += value * value;
    }
    amounts.push(amount);
    if (Math.abs(amount) > SIGNIFICANT) kept = degree + 1;
    if (degree === maxDegree || (degree + 1 >= kept + QUIET_RUN && left < 2 * rows)) break;
    norm = Math.sqrt(squares);
    modes.push(nextMode(modes[degree], degree > 0 ? modes[degree - 1] : [], shift, lag, norm));
    lag = norm;
    [current, previous] = [previous, current];
  }
  // The recurrence's own residual can drift from the polynomial's. Fitting what is really left
  // over would mend it; measuring it is enough to have the window split.
  const series = combine([offset], modes, amounts.slice(0, kept + 1));
  const fitted = evaluateAll(series, u);
  let misfit = 0;
  for (let i = 0; i < rows; i++) misfit += ((y[i] - fitted[i]) * weights[i]) ** 2 / rows;
  return { series, misfit, modes: modes.slice(0, kept + QUIET_RUN) };
}
