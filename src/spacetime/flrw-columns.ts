// The columns that only an FLRW model has, from its comoving distances.
import { gaussRule } from '../numerics/gauss.js';
import type { Friedmann } from './friedmann.js';
import type { Observables } from './observables.js';

/** Rows nearer to each other than this share of their distance are integrated between, and not subtracted. */
const NEAR = 0.05;
const RULES = [gaussRule(6), gaussRule(10)];

/** 4 pi times the integral of R^2 dr, which is pi (sinh u - u) / k^3 with u = 2 k r, or the same with sin. */
export function volumes({ curvature, Ok0 }: Friedmann, { r }: Observables): number[] {
  return r.map((radius) => {
    const u = 2 * curvature * radius;
    if (u > 2) return (Math.PI * (Ok0 > 0 ? Math.sinh(u) - u : u - Math.sin(u))) / curvature ** 3;
    // The series does not cancel, however flat the model is.
    let sum = 1;
    for (let n = 12; n >= 1; n--) sum = 1 + (sum * Math.sign(Ok0) * u * u) / ((2 * n + 2) * (2 * n + 3));
    return (4 / 3) * Math.PI * radius ** 3 * sum;
  });
}

/** Each row's diameter distance as seen from the row before it. It is negative for a row that is nearer than that one. */
export function distancesBetween(friedmann: Friedmann, { z, r }: Observables): number[] {
  return z.map((to, row) => {
    const [from, start] = row > 0 ? [z[row - 1], r[row - 1]] : [0, 0];
    let gap = r[row] - start;
    if (Math.abs(gap) < NEAR * start) {
      // In ln(1 + z), where the integrand is smooth over the widest span.
      const width = Math.log1p((to - from) / (1 + from));
      const [coarse, fine] = RULES.map(({ nodes, weights }) =>
        nodes.reduce((sum, node, k) => {
          const at = from + (1 + from) * Math.expm1((width * (1 + node)) / 2);
          return (
            sum +
            (weights[k] * width * (1 + at)) / (2 * friedmann.hubble * Math.sqrt(friedmann.rateSquared(at)))
          );
        }, 0),
      );
      if (Math.abs(fine - coarse) <= 1e-9 * Math.abs(fine)) gap = fine;
    }
    return friedmann.radiusToday(gap) / (1 + to);
  });
}

/** (1 + z) H0 - H, as a difference of squares, which does not cancel at small z. */
export function drifts(friedmann: Friedmann, { z, H }: Observables): number[] {
  const { hubble } = friedmann;
  return z.map(
    (at, row) => (hubble * hubble * (at * (2 + at) - friedmann.gain(at))) / ((1 + at) * hubble + H[row]),
  );
}
