// Weighted polynomial least squares by Forsythe's method: the three-term recurrence builds polynomials
// orthonormal on the rows themselves, so each degree costs one pass, and the fit stops at the noise.
import { inRuns, zeros } from './arrays.js';
import { evaluate, type Series } from './chebyshev.js';
import { valuesAt } from './curve.js';

/** A coefficient is signal above this many standard deviations. */
const SIGNIFICANT = 2;
/** The fit ends after this many coefficients in a row that are not. */
const QUIET_RUN = 3;
/** The recurrence loses accuracy when a few rows outweigh the rest by more than this. */
const MAX_WEIGHT_RATIO = 1e5;
/** The relative error of a table that was computed in double precision. */
const COMPUTED_ERROR = 3e-15;
/** Rows this exact gain little from averaging, so only some are fitted. All are still checked. */
const EXACT = 1e-13;
const THINNED_ROWS = 96;
const CROWDED_TO_THE_ENDS = zeros(THINNED_ROWS).map(
  (_, k) => Math.sin((Math.PI * k) / (2 * THINNED_ROWS - 2)) ** 2,
);

/** The rows from `start` to before `end` of a table, which may be too long to copy. */
export interface Window {
  /** Ascending. A series' u is (x - origin) / width. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Positive. */
  readonly noise: readonly number[];
  readonly start: number;
  readonly end: number;
  readonly origin: number;
  readonly width: number;
}

/** The errors of a fit: its orthonormal polynomials, to a little past its degree, and the size of their coefficients' errors. */
export interface Modes {
  readonly shapes: readonly Series[];
  readonly size: number;
}

function isThinnable({ y, noise, start, end }: Window): boolean {
  if (end - start < 1.3 * THINNED_ROWS) return false;
  for (let i = start; i < end; i++) if (noise[i] > EXACT * Math.abs(y[i])) return false;
  return true;
}

/** The rows to fit: all, or those nearest to Chebyshev points, on which a high degree is as stable. */
function fittedRows(window: Window): Record<'u' | 'y' | 'noise', number[]> {
  const { x, y, noise, start, end, origin, width } = window;
  const thins = isThinnable(window);
  const count = thins ? THINNED_ROWS : end - start;
  const kept = { u: zeros(count), y: zeros(count), noise: zeros(count) };
  for (let k = 0, i = start; k < count; k++, i++) {
    const target = thins ? x[start] + (x[end - 1] - x[start]) * CROWDED_TO_THE_ENDS[k] : 0;
    while (i < end - count + k && x[i] < target) i++;
    kept.u[k] = (x[i] - origin) / width;
    kept.y[k] = y[i];
    kept.noise[k] = noise[i];
  }
  return kept;
}

export function combine(base: Series, modes: readonly Series[], amounts: readonly number[]): number[] {
  const sum = zeros(Math.max(base.length, amounts.length));
  for (let k = amounts.length - 1; k >= 0; k--) {
    const mode = modes[k];
    const amount = amounts[k];
    for (let j = 0; j <= k; j++) sum[j] += amount * mode[j];
  }
  for (let j = 0; j < base.length; j++) sum[j] += base[j];
  return sum;
}

export class PolynomialFit {
  /** False if the coefficients were still significant at the highest degree allowed. */
  readonly settled: boolean;
  /** The number of terms that are signal. */
  private kept = 1;
  private readonly offset: number;
  private readonly noiseFloor: number;
  /** The mean square residual as the recurrence has it. */
  private roughMisfit = 0;
  private readonly amounts: number[] = [];
  /** The recurrence: norm[k] p[k] = (2u - 1 - shift[k - 1]) p[k - 1] - norm[k - 1] p[k - 2]. */
  private readonly shifts: number[] = [];
  private readonly norms: number[] = [];
  private readonly basis: Series[] = [];
  private knownSeries?: Series;
  private knownModes?: Modes;

  constructor(
    readonly window: Window,
    maxDegree: number,
  ) {
    const { y, noise, start, end } = window;
    let noisiest = 0;
    for (let i = start; i < end; i++) if (noise[i] > noisiest) noisiest = noise[i];
    this.noiseFloor = noisiest / MAX_WEIGHT_RATIO;
    this.offset = y[(start + end) >> 1];
    this.project(maxDegree);
    this.settled = this.kept + 2 <= this.amounts.length;
  }

  get series(): Series {
    return (this.knownSeries ??= this.seriesUpTo(this.kept));
  }

  get modes(): Modes {
    return (this.knownModes ??= this.modesUpTo(this.kept));
  }

  /** Whether the mean square residual of all rows, in units of their noise, is within `limit`. */
  fitsWithin(limit: number): boolean {
    if (this.roughMisfit > limit) return false;
    // The recurrence's own residual can drift from the polynomial's, so it is measured afresh.
    const { x, y, noise, start, end, origin, width } = this.window;
    let excess = 0;
    inRuns(end - start, (first, last) => {
      const fitted = valuesAt({ origin, width, series: this.series }, x.slice(start + first, start + last));
      let own = 0;
      for (let i = 0, row = start + first; i < fitted.length; i++, row++) {
        const weight = 1 / Math.max(noise[row], this.noiseFloor);
        const miss = (y[row] - fitted[i]) * weight;
        const smooth = COMPUTED_ERROR * y[row] * weight;
        own += miss * miss - limit * (1 + (smooth * smooth) / 3);
      }
      excess += own;
    });
    return excess <= 0;
  }

  /** The fit cut where its terms are smallest at u = 0, for when that lies far outside the rows. */
  extrapolation(): { series: Series; modes: Modes; error: number } {
    const basis = this.basisUpTo(this.amounts.length);
    const terms = this.amounts.map(
      (amount, k) => Math.max(1, Math.abs(amount)) * Math.abs(evaluate(basis[k], 0)),
    );
    const errors = terms.slice(1, -2).map((_, k) => Math.max(...terms.slice(k + 1, k + 4)));
    const error = Math.min(...errors);
    const end = errors.indexOf(error) + 1;
    return { series: this.seriesUpTo(end), modes: this.modesUpTo(end), error };
  }

  private project(maxDegree: number): void {
    const { u, y, noise } = fittedRows(this.window);
    const count = u.length;
    const residual = zeros(count);
    let current = zeros(count);
    let previous = zeros(count);
    let squares = 0;
    let overlap = 0;
    let moment = 0;
    let lastNorm = 1;
    let smoothErrors = 0;
    for (let i = 0; i < count; i++) {
      const weight = (current[i] = 1 / Math.max(noise[i], this.noiseFloor));
      residual[i] = (y[i] - this.offset) * weight;
      squares += weight * weight;
      overlap += weight * residual[i];
      moment += (2 * u[i] - 1) * weight * weight;
      smoothErrors += COMPUTED_ERROR * COMPUTED_ERROR * y[i] * y[i] * weight * weight;
    }
    // One pass a degree: it takes this polynomial out of the residual, and sums what the next one needs.
    for (let degree = 0; degree <= maxDegree; degree++) {
      const norm = Math.sqrt(squares);
      const scale = 1 / norm;
      const amount = overlap * scale;
      const shift = moment / squares;
      const back = norm / lastNorm;
      const part = amount * scale;
      let left = 0;
      squares = overlap = moment = 0;
      for (let i = 0; i < count; i++) {
        const centred = 2 * u[i] - 1;
        const rest = (residual[i] -= part * current[i]);
        const value = (previous[i] = (centred - shift) * (scale * current[i]) - back * previous[i]);
        left += rest * rest;
        squares += value * value;
        overlap += value * rest;
        moment += centred * (value * value);
      }
      lastNorm = norm;
      this.amounts.push(amount);
      this.shifts.push(shift);
      this.norms.push(norm);
      this.roughMisfit = left / (count + smoothErrors / 3);
      // Near rounding, a computed table has errors that are smooth, and so look significant. They are
      // told from the signal by their coefficients having stopped falling.
      const isFalling = left > smoothErrors || amount * amount > left / 2;
      if (Math.abs(amount) > SIGNIFICANT && isFalling) this.kept = degree + 1;
      if (degree + 1 >= this.kept + QUIET_RUN && left < 2 * count + smoothErrors) break;
      const spare = previous;
      previous = current;
      current = spare;
    }
  }

  /** The recurrence again, on Chebyshev coefficients. */
  private basisUpTo(count: number): readonly Series[] {
    const { basis, shifts, norms } = this;
    for (let degree = basis.length; degree < Math.min(count, norms.length); degree++) {
      const next = zeros(degree + 1);
      const scale = 1 / norms[degree];
      if (degree === 0) next[0] = scale;
      for (let k = 0; k < degree; k++) {
        const part = scale * basis[degree - 1][k];
        next[k + 1] += part / 2;
        next[k === 0 ? 1 : k - 1] += part / 2;
        next[k] -=
          shifts[degree - 1] * part + (k < degree - 1 ? scale * norms[degree - 1] * basis[degree - 2][k] : 0);
      }
      basis.push(next);
    }
    return basis;
  }

  private seriesUpTo(end: number): Series {
    return combine([this.offset], this.basisUpTo(end + 1), this.amounts.slice(0, end + 1));
  }

  private modesUpTo(end: number): Modes {
    const { amounts } = this;
    // What was left out shows how large the errors of the coefficients really are.
    const size = Math.max(
      1,
      ...amounts.slice(Math.min(end, amounts.length - 2), end + QUIET_RUN).map(Math.abs),
    );
    return { shapes: this.basisUpTo(end + QUIET_RUN).slice(0, end + QUIET_RUN), size };
  }
}
