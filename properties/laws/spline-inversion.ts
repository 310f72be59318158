// The plain way to invert a table, which ours must never be much worse than: cubic splines of the
// scaled distance and counts, with b interpolated across the maximum, where |P| < 0.05.
import { lastAtMost, linspace } from '../../src/numerics/arrays.js';
import { BSplines } from '../../src/numerics/b-splines.js';
import { BandedLeastSquares } from '../../src/numerics/banded.js';
import { interpolate } from '../../src/numerics/grid.js';
import { KAPPA } from '../../src/spacetime/units.js';

const STEPS = 32;
const NEAR_MAXIMUM = 0.05;

type SplineTable = Readonly<Record<'z' | 'dA' | 'mun', readonly number[]>>;

/** The interpolating cubic spline with the not-a-knot ends, or a derivative of it. */
function cubicSpline(
  x: readonly number[],
  y: readonly number[],
): (at: number, derivative?: number) => number {
  const basis = new BSplines(
    x.filter((_, i) => i !== 1 && i !== x.length - 2),
    3,
  );
  const system = new BandedLeastSquares(basis.size, 4);
  x.forEach((at, i) => system.add(basis.firstAt(at), basis.valuesAt(at), y[i]));
  const coefficients = system.solve();
  return (at, derivative) => basis.evaluate(coefficients, at, derivative);
}

/** M at each row. The redshifts are positive and ascending. */
export function splineMass({ z, dA, mun }: SplineTable, lambda: number): number[] {
  const rows = z.map(Math.log1p);
  const distance = cubicSpline(
    rows,
    dA.map((C, i) => (C * (1 + z[i])) / rows[i]),
  );
  const counts = cubicSpline(
    rows,
    mun.map((n, i) => (KAPPA * n * (1 + z[i]) ** 1.5) / rows[i] ** 2),
  );
  const x = rows.flatMap((to, i) => linspace(rows[i - 1] ?? 1e-9 * to, to, STEPS + 1));
  const over = (value: (k: number, e: number) => number): number[] =>
    x.map((at, k) => value(k, Math.exp(at)));
  const integral = (values: readonly number[]): number[] => {
    let total = 0;
    return values.map((value, k) => {
      const [first, step] = [k - (k % (STEPS + 1)), k % (STEPS + 1)];
      if (step === 0) return total;
      const middle = interpolate(values.slice(first, first + STEPS + 1), step - 0.5);
      return (total += ((x[k] - x[k - 1]) * (values[k - 1] + 4 * middle + value)) / 6);
    });
  };
  const C = over((k, e) => (distance(x[k]) * x[k]) / e);
  const s = over((k, e) => (counts(x[k]) * x[k] ** 2) / e ** 1.5);
  const P = integral(over((k, e) => (e * e * s[k]) / (2 * C[k]))).map((focusing) => 1 - focusing);
  const raw = over((k, e) => (distance(x[k]) * (1 - x[k]) + x[k] * distance(x[k], 1)) / (e * P[k]));
  const far = x.flatMap((_, k) => (Math.abs(P[k]) < NEAR_MAXIMUM ? [] : k));
  const b = raw.map((value, k) => {
    if (Math.abs(P[k]) >= NEAR_MAXIMUM) return value;
    const before = lastAtMost(far, k);
    const [low, high] =
      before + 1 < far.length ? [far[before], far[before + 1]] : [far[before - 2], far[before]];
    return raw[low] + ((raw[high] - raw[low]) * (x[k] - x[low])) / (x[high] - x[low]);
  });
  const J = integral(over((k) => ((1 - lambda * C[k] ** 2) * b[k]) / 2 - s[k] / 4));
  const W = over((k, e) => (k === 0 ? 1 : (e * J[k]) / C[k] + P[k] / (2 * e)));
  const M = integral(over((k, e) => (e * s[k] * W[k]) / 2));
  return rows.map((_, i) => M[i * (STEPS + 1) + STEPS]);
}
