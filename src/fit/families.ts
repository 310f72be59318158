// What is fitted: free smooth functions, or the homogeneous baseline.
import { linspace, zeros } from '../numerics/arrays.js';
import { evaluateAll } from '../numerics/chebyshev.js';
import type { Profiles } from './curves.js';

export const GRID_STEPS = 128;
/** Chebyshev terms in each of the two free functions. */
export const TERMS = 16;
/** Logarithms are of quantities in units of this rate, which is 70 km/s/Mpc. */
export const UNIT_RATE = 70 / 299792.458;

export type Shape = (parameters: readonly number[], xEnd: number, steps?: number) => Profiles;

/** ln H and ln(rho / (1 + z)^3) as series in x. The factor only takes out the main trend: nothing is assumed of either. */
export const freeShape: Shape = (parameters, xEnd, steps = GRID_STEPS) => {
  const u = linspace(0, 1, 2 * steps + 1);
  const [H, density] = [0, TERMS].map((first) => evaluateAll(parameters.slice(first, first + TERMS), u));
  for (let i = 0; i < u.length; i++) {
    H[i] = UNIT_RATE * Math.exp(H[i]);
    density[i] = 3 * UNIT_RATE ** 2 * Math.exp(density[i] + 3 * xEnd * u[i]);
  }
  return { H, density };
};

/** Flat dust and Lambda, by ln H0 and Om0. */
export const flatShape: Shape = ([logRate, Om0], xEnd, steps = GRID_STEPS) => {
  const H0 = UNIT_RATE * Math.exp(logRate);
  const [H, density] = [zeros(2 * steps + 1), zeros(2 * steps + 1)];
  for (let i = 0; i < H.length; i++) {
    const matter = Om0 * Math.exp((1.5 * xEnd * i) / steps);
    H[i] = H0 * Math.sqrt(matter + 1 - Om0);
    density[i] = 3 * H0 * H0 * matter;
  }
  return { H, density };
};

/** Prior standard deviations of one series: vague for its first `free` terms, and then falling geometrically. */
function termSizes(free: number, size: number, ratio: number): number[] {
  return Array.from({ length: TERMS }, (_, k) => (k < free ? 10 : size * ratio ** (k - free)));
}

const SIZES = [0.01, 0.03, 0.1, 0.3];
const RATIOS = [0.5, 0.6, 0.7];

/** The degrees of smoothness among which the data choose. */
export const SMOOTHNESS: readonly (readonly number[])[] = [2, 1]
  .map((free) => SIZES.flatMap((size) => RATIOS.map((ratio) => termSizes(free, size, ratio))))
  .reduce((rates, densities) => rates.flatMap((rate) => densities.map((density) => [...rate, ...density])));

export const FIRST_SMOOTHNESS = [...termSizes(2, 0.1, 0.6), ...termSizes(1, 0.1, 0.6)];
