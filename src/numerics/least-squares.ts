// Weighted polynomial least squares by Forsythe's method: the three-term recurrence builds polynomials
// orthonormal on the rows themselves, so each degree costs one pass, and the fit stops at the noise.
import { zeros } from './arrays.js';
import { evaluate, evaluateAll, type Series } from './chebyshev.js';

/** A coefficient is signal above this many standard deviations. */
const SIGNIFICANT = 2;
/** The fit ends after this many coefficients in a row that are not. */
const QUIET_RUN = 3;
/** The recurrence loses accuracy when a few rows outweigh the rest by more than this. */
const MAX_WEIGHT_RATIO = 1e5;

/** The relative error of a table that was computed in double precision. */
const COMPUTED_ERROR = 3e-15;

export interface PolynomialFit {
  readonly series: Series;
  /** The mean square residual, in units of the noise. */
  readonly misfit: number;
  /** False if the coefficients were still significant at the highest degree allowed. */
  readonly settled: boolean;
  /** The orthonormal polynomials, to a little past the fitted degree: the directions of its errors. */
  readonly modes: readonly Series[];
  /** The fit cut where its terms are smallest at u = 0, for when that lies far outside the rows. */
  extrapolation(): { series: Series; modes: readonly Series[]; error: number };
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
  let smoothErrors = 0;
  for (let i = 0; i < rows; i++) {
    current[i] = weights[i] = 1 / Math.max(noise[i], noisiest / MAX_WEIGHT_RATIO);
    residual[i] = (y[i] - offset) * weights[i];
    squares += weights[i] * weights[i];
    smoothErrors += (COMPUTED_ERROR * y[i] * weights[i]) ** 2;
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
    // Near rounding, a computed table has errors that are smooth, and so look significant. They are
    // told from the signal by their coefficients having stopped falling.
    const isFalling = left > smoothErrors || amount * amount > left / 2;
    if (Math.abs(amount) > SIGNIFICANT && isFalling) kept = degree + 1;
    if (degree === maxDegree || (degree + 1 >= kept + QUIET_RUN && left < 2 * rows + smoothErrors)) break;
    norm = Math.sqrt(squares);
    modes.push(nextMode(modes[degree], degree > 0 ? modes[degree - 1] : [], shift, lag, norm));
    lag = norm;
    [current, previous] = [previous, current];
  }
  // The recurrence's own residual can drift from the polynomial's, so the misfit is measured afresh.
  const series = combine([offset], modes, amounts.slice(0, kept + 1));
  const fitted = evaluateAll(series, u);
  let misfit = 0;
  for (let i = 0; i < rows; i++) misfit += ((y[i] - fitted[i]) * weights[i]) ** 2 / (rows + smoothErrors / 3);
  // What was left out shows how large the errors of the coefficients really are.
  const modesUpTo = (end: number): Series[] => {
    const size = Math.max(
      1,
      ...amounts.slice(Math.min(end, amounts.length - 2), end + QUIET_RUN).map(Math.abs),
    );
    return modes.slice(0, end + QUIET_RUN).map((mode) => mode.map((term) => size * term));
  };
  const extrapolation: PolynomialFit['extrapolation'] = () => {
    const terms = amounts.map((amount, k) => Math.max(1, Math.abs(amount)) * Math.abs(evaluate(modes[k], 0)));
    const errors = terms.slice(1, -2).map((_, k) => Math.max(...terms.slice(k + 1, k + 4)));
    const error = Math.min(...errors);
    const end = errors.indexOf(error) + 1;
    return { series: combine([offset], modes, amounts.slice(0, end + 1)), modes: modesUpTo(end), error };
  };
  return { series, misfit, settled: kept + 2 <= amounts.length, modes: modesUpTo(kept), extrapolation };
}
