// Lambda from the redshift drift. For given distances and counts M is linear in Lambda, and so is the
// drift: one row fixes Lambda, and the others test the model of dust itself.
import { gather, maxAbs, sortIntoPieces, zeros } from '../../numerics/arrays.js';
import { evaluateAll, POINTS, toSeries } from '../../numerics/chebyshev.js';
import { solveStretch, type Solved } from './regular-form.js';
import type { DriftRows } from './rows.js';
import { chained, type Sampled } from './stretch.js';

/** Of H0: what rounding leaves in a drift that was computed in doubles. */
export const DRIFT_ROUNDING = 1e-13;

export interface DriftFit {
  readonly lambda: number;
  /** Its standard deviation, from the noise of the drifts alone. */
  readonly deviation: number;
  /** For each row, in drift / (1 + z): what is left, and what a unit of Lambda adds. */
  readonly residuals: readonly number[];
  readonly responses: readonly number[];
  readonly H0: number;
}

/** drift / (1 + z) at each x. */
function predicted(
  samples: readonly Sampled[],
  weight: number,
  lambda: number,
  x: readonly number[],
): { values: number[]; H0: number } {
  const solution = chained(samples, (sampled, previous?: Solved) =>
    solveStretch(sampled, lambda, weight, previous),
  );
  const means = chained(solution, ({ stretch, b, C, M, s }, previous?: number[]) => {
    // `driftDE`: d/dz [drift / (1 + z)] = [b (2 M / C^3 + Lambda / 3) - s / (2 C^2)] / (1 + z).
    const rates = b.map((_, j) => b[j] * ((2 * M[j]) / C[j] ** 3 + lambda / 3) - s[j] / (2 * C[j] * C[j]));
    return stretch.integrate(rates, 0, previous?.[POINTS] ?? 0);
  });
  const values = zeros(x.length);
  sortIntoPieces(
    samples.map(({ stretch }) => stretch.from),
    x,
  ).forEach((rows, p) => {
    const { from, to } = samples[p].stretch;
    evaluateAll(toSeries(means[p]), gather(x, rows, from, to - from)).forEach(
      (mean, i) => (values[rows[i]] = x[rows[i]] * mean),
    );
  });
  return { values, H0: 1 / solution[0].b[0] };
}

/** Weighted least squares. */
export function fitDrift(
  samples: readonly Sampled[],
  weight: number,
  { x, values, noise }: DriftRows,
): DriftFit {
  const { values: without, H0 } = predicted(samples, weight, 0, x);
  const responses = predicted(samples, weight, H0 * H0, x).values.map(
    (value, row) => (value - without[row]) / (H0 * H0),
  );
  const floor = Math.max(DRIFT_ROUNDING * H0, 1e-3 * maxAbs(noise));
  let [projection, information] = [0, 0];
  responses.forEach((response, row) => {
    const variance = Math.max(noise[row], floor) ** 2;
    projection += (response * (values[row] - without[row])) / variance;
    information += (response * response) / variance;
  });
  const lambda = projection / information;
  const residuals = values.map((value, row) => value - without[row] - lambda * responses[row]);
  return { lambda, deviation: information ** -0.5, residuals, responses, H0 };
}
