// How far each row of a table is from being smooth, whether by rounding, noise or coarse sampling.
// A divided difference of order k, over the same difference of alternating signs, is the least
// error with which a polynomial of degree k - 1 can fit those k + 1 rows (de la Vallée Poussin).
import { inRuns, maxAbs, zeros } from './arrays.js';

/** The low order stays local beside a kink; the high one sees through narrow smooth features. */
const ORDERS = [10, 20];
/** One difference can be small by chance, so each row takes the largest over this many. */
const NEIGHBOURS = 24;
const BLOCK = 4;
/** From the largest levelled error in such a run to about one standard deviation of white noise. */
const TO_SIGMA = 2.5;

/** Fills narrow valleys and leaves peaks as they are. */
function filled(peaks: number[]): number[] {
  const blocks = peaks.length;
  const reach = Math.min(NEIGHBOURS / BLOCK, blocks);
  const windows = zeros(blocks - reach + 1);
  for (let k = 0; k < windows.length; k++)
    for (let j = k; j < k + reach; j++) if (peaks[j] > windows[k]) windows[k] = peaks[j];
  for (let k = 0; k < blocks; k++)
    peaks[k] = Math.min(windows[Math.max(0, k - reach + 1)], windows[Math.min(k, blocks - reach)]);
  return peaks;
}

/** For each order and each column, the largest levelled error in each block of rows, which is near enough. */
function peaksOf(
  x: readonly number[],
  columns: readonly (readonly number[])[],
  orders: readonly number[],
): number[][][] {
  const peaks = orders.map((order) => columns.map(() => zeros(Math.ceil((x.length - order) / BLOCK))));
  inRuns(x.length, (first, end) => {
    const [own, one, other] = [x, ...columns].map((column) => column.slice(first, end + Math.max(...orders)));
    const signs = zeros(own.length);
    for (let i = 0; i < signs.length; i++) signs[i] = 1 - 2 * (i & 1);
    for (let pass = 0, order = 0; pass < orders.length; pass++) {
      while (order < orders[pass]) differenceOnce(own, ++order, one, other, signs);
      const [ofOne, ofOther] = peaks[pass];
      for (let i = 0, count = Math.min(end - first, own.length - order); i < count; i++) {
        const block = ((first + i) / BLOCK) | 0;
        const level = Math.abs(one[i] / signs[i]);
        const otherLevel = Math.abs(other[i] / signs[i]);
        if (level > ofOne[block]) ofOne[block] = level;
        if (otherLevel > ofOther[block]) ofOther[block] = otherLevel;
      }
    }
  });
  return peaks;
}

/** Each difference speaks for the row in the middle of those that it spans. */
function blockFor(row: number, order: number, blocks: number): number {
  return Math.min((Math.max(0, row - (order >> 1)) / BLOCK) | 0, blocks - 1);
}

/** The absolute noise in each row of two columns, for ascending x. It is never below the rounding of a double. */
export function noiseLevels(
  x: readonly number[],
  first: readonly number[],
  second: readonly number[],
): number[][] {
  const [low, high] = ORDERS.map((order) => Math.min(order, x.length - 1));
  const peaks = peaksOf(x, [first, second], [low, high]);
  return [first, second].map((y, k) => {
    const [byLow, byHigh] = peaks.map((ofOrder) => filled(ofOrder[k]));
    const smallest = 1e-12 * maxAbs(y);
    const noise = zeros(y.length);
    for (let row = 0; row < y.length; row++) {
      const scatter =
        TO_SIGMA *
        Math.min(byLow[blockFor(row, low, byLow.length)], byHigh[blockFor(row, high, byHigh.length)]);
      noise[row] = Math.max(scatter, Number.EPSILON * Math.max(Math.abs(y[row]), smallest));
    }
    return noise;
  });
}

function differenceOnce(
  x: readonly number[],
  order: number,
  one: number[],
  other: number[],
  signs: number[],
): void {
  for (let i = 0, end = x.length - order; i < end; i++) {
    const inverseSpan = 1 / (x[i + order] - x[i]);
    one[i] = (one[i + 1] - one[i]) * inverseSpan;
    other[i] = (other[i + 1] - other[i]) * inverseSpan;
    signs[i] = (signs[i + 1] - signs[i]) * inverseSpan;
  }
}

/** A column with more significant digits than this was not rounded for printing. */
const PRINTED_DIGITS = 13;

/** The most significant digits of any value, and the last decimal place; undefined past `PRINTED_DIGITS`. */
function printingOf(values: ArrayLike<number>): { digits: number; lastPlace: number } | undefined {
  let [digits, lastPlace] = [0, Infinity];
  for (let row = 0; row < values.length; row++) {
    if (values[row] === 0) continue;
    const [mantissa, exponent] = Math.abs(values[row]).toExponential().split('e');
    const own = mantissa.replace('.', '').length;
    if (own > PRINTED_DIGITS) return undefined;
    digits = Math.max(digits, own);
    lastPlace = Math.min(lastPlace, Number(exponent) - own + 1);
  }
  return { digits, lastPlace };
}

export function digitsOf(values: ArrayLike<number>): number {
  return printingOf(values)?.digits ?? 17;
}

/**
 * The standard deviation of rounding, if the values were printed to a few digits or decimals. Rounding
 * errors can drift smoothly over many rows, and then leave no scatter to measure.
 */
export function roundingOf(values: ArrayLike<number>): ((value: number) => number) | undefined {
  const printing = printingOf(values);
  if (!printing) return undefined;
  const { digits, lastPlace } = printing;
  return (value) =>
    10 ** Math.max(lastPlace, Math.floor(Math.log10(Math.abs(value))) - digits + 1) / Math.sqrt(12);
}
