// The error of an inversion, from solving again with the smoothing moved by the table's noise.
import { maxAbs } from '../../numerics/arrays.js';
import { POINTS } from '../../numerics/chebyshev.js';
import { perturb, perturbAtStart } from '../../numerics/smooth.js';
import type { SmoothData } from './data.js';
import { findMaximum, weightFor } from './maximum.js';
import { centralAge, solveStretch, type Solved } from './regular-form.js';
import { sampleAll, type Sampled, type Stretch } from './stretch.js';

const RANDOM_TRIALS = 3;
/** Between the scatter of those trials and a bound; `properties` checks that it is enough. */
const SAFETY = 10;
const ROUNDING = 2e-14;

/** Estimated bounds on the error at any row. */
export interface InversionError {
  /** Relative. */
  readonly M: number;
  /** Absolute, or relative where |f| is above 1. */
  readonly f: number;
  /** For a and t, as a fraction of the age at the centre. */
  readonly a: number;
}

function trialsOf(data: SmoothData, stretches: readonly Stretch[]): Sampled[][] {
  const { distance, counts } = data;
  const random = Array.from({ length: RANDOM_TRIALS }, (_, seed) => ({
    distance: perturb(distance, 2 * seed),
    counts: perturb(counts, 2 * seed + 1),
  }));
  // Every a counts from the central age, which larger distances and smaller counts both raise.
  const older = { distance: perturbAtStart(distance, 1), counts: perturbAtStart(counts, -1) };
  return [...random, older].map((trial) => sampleAll({ ...data, ...trial }, stretches));
}

/** How large a mismatch at the maximum the noise could cause. */
export function mismatchFromNoise(data: SmoothData, stretches: readonly Stretch[], mismatch: number): number {
  return (
    SAFETY *
      maxAbs(trialsOf(data, stretches).map((trial) => (findMaximum(trial)?.mismatch ?? 0) - mismatch)) || 0
  );
}

function spread(best: readonly Solved[], trial: readonly Solved[], gap: number): InversionError {
  const age = centralAge(best);
  const shift = centralAge(trial) - age;
  // No row is near enough to the centre to catch a fit that goes astray there.
  let [M, f, a] = [0, 0, Math.abs(shift) * (gap > 0 ? SAFETY : 1)];
  best.forEach((one, p) => {
    const other = trial[p];
    for (let j = 0; j < POINTS && one.stretch.to > gap; j++) {
      const x = one.stretch.x[j];
      M = Math.max(M, Math.abs(other.mass[j] - one.mass[j]) / (Math.abs(one.mass[j]) || 1));
      f = Math.max(
        f,
        Math.abs(other.energy[j] - one.energy[j]) / Math.max(1 / (x * x), Math.abs(one.energy[j])),
      );
      a = Math.max(
        a,
        Math.abs(other.sinceBang[j] - one.sinceBang[j]),
        x * Math.abs(other.lookback[j] - one.lookback[j]),
      );
    }
  });
  return { M, f, a: a / age };
}

/** `roughest` is the largest relative tail of the solution's series. */
export function estimateError(
  data: SmoothData,
  lambda: number,
  best: readonly Solved[],
  roughest: number,
  mismatch: number,
): InversionError {
  const trials = trialsOf(
    data,
    best.map(({ stretch }) => stretch),
  );
  const spreads = trials.map((trial) => {
    const weight = weightFor(findMaximum(trial));
    let previous: Solved | undefined;
    return spread(
      best,
      trial.map((sampled) => (previous = solveStretch(sampled, lambda, weight, previous))),
      data.gap,
    );
  });
  // Errors that are smooth leave no scatter. W takes them in magnified by (1 + z) (t0 - t) / C.
  const last = best.length - 1;
  const stretch = 1 + best[last].stretch.z[POINTS];
  const gain = Math.abs(
    (0.1 * stretch * stretch * best[last].lookback[POINTS]) / trials[0][last].distance[POINTS],
  );
  const gains = { M: gain / Math.sqrt(stretch), f: gain, a: 1 };
  const bound = (name: keyof InversionError): number => {
    const unseen = (SAFETY * (roughest + ROUNDING) + 4 * Math.abs(mismatch)) * Math.max(1, gains[name]);
    const total = SAFETY * maxAbs(spreads.map((each) => each[name])) + unseen;
    return Number.isNaN(total) ? Infinity : total;
  };
  return { M: bound('M'), f: bound('f'), a: bound('a') };
}
