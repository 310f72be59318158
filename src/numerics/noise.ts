// How far each row of a table is from being smooth, whether by rounding, noise or coarse sampling.
// A divided difference of order k, over the same difference of alternating signs, is the least
// error with which a polynomial of degree k - 1 can fit those k + 1 rows (de la Vallée Poussin).
import { maxAbs, zeros } from './arrays.js';

/** The low order stays local beside a kink; the high one sees through narrow smooth features. */
const ORDERS = [10, 20];
/** One difference can be small by chance, so each row takes the largest over this many. */
const NEIGHBOURS = 24;
const BLOCK = 4;
/** From the largest levelled error in such a run to about one standard deviation of white noise. */
const TO_SIGMA = 2.5;

/** Fills narrow valleys and leaves peaks as they are. It works on blocks of rows, which is near enough. */
function filledPeaks(levels: readonly number[], count: number): number[] {
  const blocks = Math.ceil(count / BLOCK);
  const peaks = zeros(blocks);
  for (let i = 0; i < count; i++) if (levels[i] > peaks[(i / BLOCK) | 0]) peaks[(i / BLOCK) | 0] = levels[i];
  const reach = Math.min(NEIGHBOURS / BLOCK, blocks);
  const windows = zeros(blocks - reach + 1);
  for (let k = 0; k < windows.length; k++)
    for (let j = k; j < k + reach; j++) if (peaks[j] > windows[k]) windows[k] = peaks[j];
  for (let k = 0; k < blocks; k++)
    peaks[k] = Math.min(windows[Math.max(0, k - reach + 1)], windows[Math.min(k, blocks - reach)]);
  return peaks;
}

/** The absolute noise in each row of two columns, for ascending x. It is never below the rounding of a double. */
export function noiseLevels(
  x: readonly number[],
  first: readonly number[],
  second: readonly number[],
): [number[], number[]] {
  const count = x.length;
  const differences = [first.slice(), second.slice()];
  const [one, other] = differences;
  const signs = zeros(count);
  const noise: [number[], number[]] = [zeros(count), zeros(count)];
  const levels = zeros(count);
  for (let i = 0; i < count; i++) signs[i] = 1 - 2 * (i & 1);
  let order = 0;
  ORDERS.forEach((wanted, pass) => {
    while (order < Math.min(wanted, count - 1)) differenceOnce(x, ++order, one, other, signs);
    differences.forEach((column, k) => {
      for (let i = 0; i < count - order; i++) levels[i] = Math.abs(column[i] / signs[i]);
      lowerTo(noise[k], filledPeaks(levels, count - order), order >> 1, pass === 0);
    });
  });
  [first, second].forEach((y, k) => {
    const [own, smallest] = [noise[k], 1e-12 * maxAbs(y)];
    for (let i = 0; i < count; i++) {
      const rounding = Number.EPSILON * (Math.abs(y[i]) > smallest ? Math.abs(y[i]) : smallest);
      if (own[i] < rounding) own[i] = rounding;
    }
  });
  return noise;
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

/** Each difference speaks for the row in the middle of those that it spans. */
function lowerTo(noise: number[], peaks: readonly number[], shift: number, isFirst: boolean): void {
  for (let i = 0; i < noise.length; i++) {
    const block = i < shift ? 0 : ((i - shift) / BLOCK) | 0;
    const level = TO_SIGMA * peaks[block < peaks.length ? block : peaks.length - 1];
    if (isFirst || level < noise[i]) noise[i] = level;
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
