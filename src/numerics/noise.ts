// How far each row of a table is from being smooth, whether by rounding, noise or coarse sampling.
// A divided difference of order k, over the same difference of alternating signs, is the least
// error with which a polynomial of degree k - 1 can fit those k + 1 rows (de la Vallée Poussin).
import { maxAbs, zeros } from './arrays.js';

/** The low order stays local beside a kink; the high one sees through narrow smooth features. */
const ORDERS = [10, 20];
/** One difference can be small by chance, so each row takes the largest over this many. */
const NEIGHBOURS = 24;
/** From the largest levelled error in such a run to about one standard deviation of white noise. */
const TO_SIGMA = 2.5;

/** Fills narrow valleys and leaves peaks as they are. */
function fillValleys(levels: readonly number[]): number[] {
  const width = Math.min(NEIGHBOURS, levels.length);
  const count = levels.length;
  // Running maxima within blocks give the maximum of any window in two look-ups (van Herk).
  const fromLeft = levels.slice();
  const fromRight = levels.slice();
  for (let i = 1; i < count; i++) if (i % width !== 0) fromLeft[i] = Math.max(fromLeft[i], fromLeft[i - 1]);
  for (let i = count - 1; i > 0; i--)
    if (i % width !== 0) fromRight[i - 1] = Math.max(fromRight[i - 1], fromRight[i]);
  const filled = zeros(count);
  for (let i = 0; i < count; i++) {
    const left = Math.max(0, i - width + 1);
    const right = Math.min(i, count - width);
    filled[i] = Math.min(
      Math.max(fromRight[left], fromLeft[left + width - 1]),
      Math.max(fromRight[right], fromLeft[right + width - 1]),
    );
  }
  return filled;
}

/** The absolute noise of each y, for ascending x. It is never below the rounding of a double. */
export function noiseLevels(x: readonly number[], y: readonly number[]): number[] {
  const count = x.length;
  const orders = ORDERS.map((order) => Math.min(order, count - 1));
  const differences = y.slice();
  const signs = zeros(count);
  const noise = zeros(count);
  for (let i = 0; i < count; i++) {
    signs[i] = i % 2 === 0 ? 1 : -1;
    noise[i] = Infinity;
  }
  for (let order = 1; order <= orders[orders.length - 1]; order++) {
    for (let i = 0; i + order < count; i++) {
      const inverseSpan = 1 / (x[i + order] - x[i]);
      differences[i] = (differences[i + 1] - differences[i]) * inverseSpan;
      signs[i] = (signs[i + 1] - signs[i]) * inverseSpan;
    }
    if (!orders.includes(order)) continue;
    const levels = zeros(count - order);
    for (let i = 0; i < levels.length; i++) levels[i] = Math.abs(differences[i] / signs[i]) || 0;
    const filled = fillValleys(levels);
    for (let i = 0; i < count; i++) {
      const centred = Math.min(Math.max(0, i - (order >> 1)), filled.length - 1);
      noise[i] = Math.min(noise[i], TO_SIGMA * filled[centred]);
    }
  }
  const smallest = 0.01 * maxAbs(y);
  for (let i = 0; i < count; i++) {
    noise[i] = Math.max(noise[i], Number.EPSILON * Math.max(Math.abs(y[i]), smallest));
  }
  return noise;
}
