// Chebyshev series on u in [0, 1], sampled at 32 points of the first kind. The ends are not among
// the points, so a function may be 0/0 or have a kink there. For a function that is analytic nearby
// the coefficients fall geometrically, and the last few estimate the error.
import { maxAbs, zeros } from './arrays.js';
import { gaussRule } from './gauss.js';
import { findRoot } from './roots.js';

export const POINTS = 32;

/** Coefficients of T_k(2u - 1). */
export type Series = readonly number[];

const angle = (j: number): number => (Math.PI * (j + 0.5)) / POINTS;

/** Ascending. */
export const NODES: readonly number[] = zeros(POINTS).map((_, j) => Math.sin(angle(j) / 2) ** 2);

const TO_SERIES = new Float64Array(POINTS * POINTS).map((_, entry) => {
  const k = Math.floor(entry / POINTS);
  // Whole turns are removed in integers, which keeps every entry good to the last bit or two.
  const phase = (k * (2 * (POINTS - (entry % POINTS)) - 1)) % (4 * POINTS);
  return (
    ((k === 0 ? 1 : 2) / POINTS) * Math.cos((Math.PI * Math.min(phase, 4 * POINTS - phase)) / (2 * POINTS))
  );
});

/**
 * Applies a matrix to the values less `offset`: rounding then scales with their variation alone.
 * Eight values at a time stay in the processor's registers, which halves the time.
 */
// prettier-ignore
function multiply(matrix: Float64Array, values: readonly number[], offset: number): number[] {
  const rows = matrix.length / POINTS;
  const result = zeros(rows);
  for (let j = 0; j < POINTS; j += 8) {
    const a = values[j] - offset, b = values[j + 1] - offset, c = values[j + 2] - offset, d = values[j + 3] - offset;
    const e = values[j + 4] - offset, f = values[j + 5] - offset, g = values[j + 6] - offset, h = values[j + 7] - offset;
    for (let row = 0, k = j; row < rows; row++, k += POINTS)
      result[row] +=
        (matrix[k] * a + matrix[k + 1] * b + (matrix[k + 2] * c + matrix[k + 3] * d)) +
        (matrix[k + 4] * e + matrix[k + 5] * f + (matrix[k + 6] * g + matrix[k + 7] * h));
  }
  return result;
}

/** The series through values at the nodes. Entries past the nodes are ignored. */
export function toSeries(values: readonly number[]): number[] {
  const offset = values[POINTS / 2];
  const series = multiply(TO_SERIES, values, offset);
  series[0] += offset;
  return series;
}

/** Clenshaw's recurrence. */
export function evaluate(series: Series, u: number): number {
  const twice = 4 * u - 2;
  let next = 0;
  let afterNext = 0;
  for (let k = series.length - 1; k > 0; k--) {
    const current = twice * next + (series[k] - afterNext);
    afterNext = next;
    next = current;
  }
  return 0.5 * twice * next - afterNext + series[0];
}

/** `evaluate` at many points. Four run side by side, as one alone leaves the processor waiting. */
// prettier-ignore
export function evaluateAll(series: Series, points: readonly number[]): number[] {
  const result = zeros(points.length);
  const top = series.length - 1;
  const first = top % 2 === 0 ? 0 : series[top];
  let i = 0;
  for (; i + 3 < points.length; i += 4) {
    const xa = 4 * points[i] - 2, xb = 4 * points[i + 1] - 2, xc = 4 * points[i + 2] - 2, xd = 4 * points[i + 3] - 2;
    let a = first, b = first, c = first, d = first, a2 = 0, b2 = 0, c2 = 0, d2 = 0;
    for (let k = top - (top % 2); k > 0; k -= 2) {
      const even = series[k], odd = series[k - 1];
      a2 = xa * a + (even - a2); b2 = xb * b + (even - b2); c2 = xc * c + (even - c2); d2 = xd * d + (even - d2);
      a = xa * a2 + (odd - a); b = xb * b2 + (odd - b); c = xc * c2 + (odd - c); d = xd * d2 + (odd - d);
    }
    result[i] = 0.5 * xa * a - a2 + series[0];
    result[i + 1] = 0.5 * xb * b - b2 + series[0];
    result[i + 2] = 0.5 * xc * c - c2 + series[0];
    result[i + 3] = 0.5 * xd * d - d2 + series[0];
  }
  for (; i < points.length; i++) result[i] = evaluate(series, points[i]);
  return result;
}

/** The derivative with respect to u. */
export function derivative(series: Series): number[] {
  const result = zeros(series.length + 1);
  for (let k = series.length - 1; k > 0; k--) result[k - 1] = result[k + 1] + 4 * k * series[k];
  result[0] /= 2;
  result.length = Math.max(1, series.length - 1);
  return result;
}

/** The size of the last coefficients: an estimate of the absolute error. */
export function tail(series: Series): number {
  return maxAbs(series.slice(-4));
}

/** Drops trailing coefficients that are below rounding. */
export function trim(series: Series): number[] {
  const negligible = 2 ** -54 * maxAbs(series);
  let length = series.length;
  while (length > 1 && Math.abs(series[length - 1]) <= negligible) length--;
  return series.slice(0, length);
}

/** (g(u) - g(root)) / (u - root), an exact operation on the series. */
export function deflate(series: Series, root: number): number[] {
  const result = zeros(series.length + 1);
  for (let k = series.length - 1; k > 0; k--) {
    result[k - 1] = 4 * series[k] + (4 * root - 2) * result[k] - result[k + 1];
  }
  result[0] /= 2;
  result.length = Math.max(1, series.length - 1);
  return result;
}

/** A root of a monotonic series in the interval, or so near it that dividing by the series is unsafe. */
export function nearbyRoot(series: Series): number | undefined {
  const margin = 0.005;
  const fn = (u: number): number => evaluate(series, u);
  return fn(-margin) * fn(1 + margin) < 0 ? findRoot(fn, -margin, 1 + margin) : undefined;
}

const NODES_AND_END: readonly number[] = [...NODES, 1];

/** Where a series first falls below zero, also in a dip between two nodes. */
export function firstNegative(series: Series): number | undefined {
  let swing = 0;
  for (let k = 1; k < series.length; k++) swing += Math.abs(series[k]);
  if (series[0] >= swing) return undefined;
  const fn = (u: number): number => evaluate(series, u);
  if (fn(0) < 0) return 0;
  const slope = derivative(series);
  const values = evaluateAll(series, NODES_AND_END);
  const slopes = evaluateAll(slope, NODES_AND_END);
  for (let j = 0; j <= POINTS; j++) {
    const from = j === 0 ? 0 : NODES[j - 1];
    if (values[j] < 0) return findRoot(fn, from, NODES_AND_END[j]);
    if (j > 0 && slopes[j - 1] < 0 && slopes[j] > 0) {
      const lowest = findRoot((u) => evaluate(slope, u), from, NODES_AND_END[j]);
      if (fn(lowest) < 0) return findRoot(fn, from, lowest);
    }
  }
  return undefined;
}

const meanMatrices: Float64Array[] = [];

function meanMatrix(power: number): Float64Array {
  const matrix = new Float64Array((POINTS + 1) * POINTS);
  const { nodes, weights } = gaussRule(POINTS / 2 + 2);
  const barycentric = NODES.map((_, j) => (-1) ** j * Math.sin(angle(j)));
  const terms = zeros(POINTS);
  for (let row = 0; row <= POINTS; row++) {
    for (let g = 0; g < nodes.length; g++) {
      const v = (1 + nodes[g]) / 2;
      let total = 0;
      for (let j = 0; j < POINTS; j++)
        total += terms[j] = barycentric[j] / (NODES_AND_END[row] * v - NODES[j]);
      const weight = (weights[g] * v ** power) / (2 * total);
      for (let j = 0; j < POINTS; j++) matrix[row * POINTS + j] += weight * terms[j];
    }
  }
  return matrix;
}

/**
 * The integral of v^power g(v) from 0 to u, divided by u^(power + 1): at each node, then at u = 1.
 * In this form an integral keeps its relative accuracy as u goes to 0.
 */
export function runningMean(values: readonly number[], power = 0): number[] {
  const offset = values[0];
  const means = multiply((meanMatrices[power] ??= meanMatrix(power)), values, offset);
  for (let row = 0; row <= POINTS; row++) means[row] += offset / (power + 1);
  return means;
}
