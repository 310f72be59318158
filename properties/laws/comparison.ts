// Expected against actual values, row by row. Laws and golden files both come down to these.
import { brief } from '../../src/errors.js';

/** One quantity of an answer beside its truth, row by row. */
export interface Comparison {
  /** Its name. */
  readonly quantity: string;
  /** What the rows are along, and where each is. */
  readonly axis: string;
  /** Where each row is, along the axis. */
  readonly at: readonly number[];
  /** The truth. */
  readonly expected: readonly number[];
  /** The answer. */
  readonly actual: readonly number[];
  /** What a difference counts against, in each row. By default the expected value. */
  readonly scale?: (expected: number, row: number) => number;
  /** The largest error that passes. */
  readonly tolerance: number;
}

/** One row of a comparison. */
export interface RowMiss {
  /** Its name. */
  readonly quantity: string;
  /** What `at` is a value of, such as z. */
  readonly axis: string;
  /** Where the row is. */
  readonly at: number;
  /** The truth. */
  readonly expected: number;
  /** The answer. */
  readonly actual: number;
  /** Their difference, over the scale of the quantity. */
  readonly error: number;
  /** The largest error that passes. */
  readonly tolerance: number;
}

/** Stands for an error that is not a number. It fails every tolerance, and JSON can hold it. */
const UNBOUNDED = Number.MAX_VALUE;

export function errorsOf({ expected, actual, scale }: Comparison): number[] {
  if (expected.length === 0) return [UNBOUNDED];
  return expected.map((value, row) => {
    if (actual[row] === value) return 0;
    const error = Math.abs(actual[row] - value) / Math.abs(scale ? scale(value, row) : value);
    return error < UNBOUNDED && actual.length === expected.length ? error : UNBOUNDED;
  });
}

function rowOf(
  { quantity, axis, at, expected, actual, tolerance }: Comparison,
  row: number,
  error: number,
): RowMiss {
  return { quantity, axis, at: at[row], expected: expected[row], actual: actual[row], error, tolerance };
}

export function worstRow(comparison: Comparison, errors = errorsOf(comparison)): RowMiss {
  const row = errors.reduce((worst, error, k) => (error > errors[worst] ? k : worst), 0);
  return rowOf(comparison, row, errors[row]);
}

/** The innermost row that is out of tolerance. */
export function firstMiss(comparisons: readonly Comparison[]): RowMiss | undefined {
  const misses = comparisons.flatMap((comparison) => {
    const errors = errorsOf(comparison);
    const row = errors.findIndex((error) => error > comparison.tolerance);
    return row < 0 ? [] : [rowOf(comparison, row, errors[row])];
  });
  return misses.sort((a, b) => a.at - b.at).at(0);
}

export function showError(error: number): string {
  return error >= UNBOUNDED ? 'unbounded' : error === 0 ? '0' : error.toExponential(1);
}

export function showRow({ quantity, axis, at, expected, actual, error, tolerance }: RowMiss): string {
  const value = (number: number): string => (Number.isFinite(number) ? String(number) : 'no finite number');
  const sizes = `error ${showError(error)}, tolerance ${brief(tolerance)}`;
  return `${quantity} at ${axis} = ${brief(at)}: expected ${value(expected)}, got ${value(actual)} (${sizes})`;
}

/** How each column's error is measured: relative, unless it can pass through zero. `age` is t0 - a(0). */
export function scaleOf(quantity: string, age: number): Comparison['scale'] {
  if (quantity === 'f' || quantity === 'W') return (expected) => Math.max(1, Math.abs(expected));
  if (quantity === 'a' || quantity === 't' || quantity === 'y') return () => age;
  if (quantity === 'drift' || quantity === 'Hperp')
    return (expected) => Math.max(Math.abs(expected), (quantity === 'drift' ? 1 : 0.01) / age);
  // So that it is the relative error of the distance.
  return quantity === 'distmod' ? () => 5 / Math.LN10 : undefined;
}
