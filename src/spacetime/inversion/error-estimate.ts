// The error of an inversion, from solving again with the smoothing moved by the table's noise.
import { maxAbs } from '../../numerics/arrays.js';
import { POINTS } from '../../numerics/chebyshev.js';
import { DRIFT_ROUNDING, fitDrift, type DriftFit } from './drift.js';
import { alignMaximum, findMaximum, weightFor } from './maximum.js';
import { centralAge, dated, solveStretch, type Dated } from './regular-form.js';
import type { DriftRows } from './rows.js';
import { misfitOf, type SmoothedColumns, type Smoothing } from './smoothing.js';
import { chained, sampleAll, type Sampled, type Stretch } from './stretch.js';

const RANDOM_TRIALS = 3;
/** A mismatch beyond this many times the trials' shows that they understate the error, so it gets no wider margin. */
const MISMATCH_SAFETY = { pieces: 10, spline: 12 };
/** The central age lies at the far end of a gap, where a series that is cut short errs most. */
const AGE_ACROSS_GAP = 2;
/** From the share by which a curve misses the rows to the error in M, which it may be as large as. */
const MISFIT_TO_ERROR = 3;
const ROUNDING = 2e-14;
/** For the errors that leave no scatter. */
const UNSEEN_SAFETY = 10;
/** In standard deviations: what the stated noise of a drift may leave in a row. */
const DRIFT_SIGMAS = 5;

/** Estimated bounds on the error at any row. One that would pass 1 says nothing, and is Infinity. */
export interface InversionError {
  /** Relative. */
  readonly M: number;
  /** Absolute, or relative where |f| is above 1. */
  readonly f: number;
  /** For a and t, as a fraction of the age at the centre. */
  readonly a: number;
}

/** What the drift says of Lambda. */
export interface MeasuredLambda {
  /** An estimated bound on the error of Lambda, in Mpc^-2. */
  readonly error: number;
  /** How many rows have a drift. One fixes Lambda, and cannot test the model. */
  readonly rows: number;
  /** The row that is farthest from the drift of the recovered model, and by what fraction of H0. */
  readonly worst: { readonly z: number; readonly miss: number };
  /** False if the rows differ by more than the errors of the table explain. No model of dust and Lambda gives them. */
  readonly agrees: boolean;
}

export interface ErrorBounds {
  /** Not yet cut off at 1. */
  readonly error: InversionError;
  /** The share by which the smoothing misses the rows. This part of the error is seen, and not overstated. */
  readonly misfit: number;
  /** Relative, for anything that is worked out from the recovered model, its slopes included. */
  readonly ofModel: number;
  readonly drift?: MeasuredLambda;
}

/** What is estimated: the stretches, with the largest relative tail of their series. */
export interface BestInversion {
  readonly stretches: readonly Dated[];
  readonly age: number;
  readonly roughest: number;
  readonly mismatch: number;
  readonly lambda: number;
  readonly driftFit?: DriftFit;
}

function trialsOf({ distance, counts }: SmoothedColumns): SmoothedColumns[] {
  const random = Array.from({ length: RANDOM_TRIALS }, (_, seed) => ({
    distance: distance.perturbed(2 * seed),
    counts: counts.perturbed(2 * seed + 1),
  }));
  const otherCounts = counts.alternatives?.();
  const halves =
    distance.alternatives?.().map((each, k) => ({ distance: each, counts: otherCounts?.[k] ?? counts })) ??
    [];
  // Every a counts from the central age, which larger distances and smaller counts both raise.
  return [...random, ...halves, { distance: distance.pushedAtStart(1), counts: counts.pushedAtStart(-1) }];
}

/** How large a mismatch at the maximum the noise could cause. */
export function mismatchFromNoise(data: Smoothing, stretches: readonly Stretch[], mismatch: number): number {
  const shifts = trialsOf(data).map(
    (trial) => (findMaximum(sampleAll(trial, stretches))?.mismatch ?? 0) - mismatch,
  );
  return MISMATCH_SAFETY[data.isCalibrated ? 'spline' : 'pieces'] * maxAbs(shifts) || 0;
}

type Spread = Record<keyof InversionError | 'local', number>;

function spread(
  { stretches: best, age }: BestInversion,
  trial: readonly Dated[],
  { rows: { gap, x: rows }, isCalibrated }: Smoothing,
): Spread {
  let a = Math.abs(centralAge(trial) - age) * (gap > 0 && !isCalibrated ? AGE_ACROSS_GAP : 1);
  let M = 0;
  let f = 0;
  let local = 0;
  for (let p = 0; p < best.length; p++) {
    const one = best[p];
    const other = trial[p];
    const density = maxAbs(one.s) || 1;
    for (let j = 0; j < POINTS; j++) {
      const x = one.stretch.x[j];
      local = Math.max(local, Math.abs(other.b[j] / one.b[j] - 1), Math.abs(other.s[j] - one.s[j]) / density);
      // Below the first row there is no result to be in error.
      if (isCalibrated ? one.stretch.x[j + 1] < rows[0] : one.stretch.to <= gap) continue;
      M = Math.max(M, Math.abs(other.M[j] - one.M[j]) / (Math.abs(one.M[j]) || 1));
      f = Math.max(f, Math.abs(other.f[j] - one.f[j]) / Math.max(1 / (x * x), Math.abs(one.f[j])));
      a = Math.max(a, Math.abs(other.sinceBang[j] - one.sinceBang[j]), x * Math.abs(other.y[j] - one.y[j]));
    }
  }
  return { M, f, a: a / age, local };
}

function measuredLambda(
  best: DriftFit,
  trials: readonly DriftFit[],
  { x, noise }: DriftRows,
  safety: number,
  unseen: number,
): MeasuredLambda {
  const { residuals, responses, H0 } = best;
  const moved = maxAbs(
    trials.map((trial) => maxAbs(trial.residuals.map((value, row) => value - residuals[row]))),
  );
  const allowed = safety * moved + (unseen + DRIFT_ROUNDING) * H0;
  const excess = maxAbs(
    residuals.map((value, row) => Math.max(0, Math.abs(value) - DRIFT_SIGMAS * noise[row])),
  );
  const misses = residuals.map((value, row) => Math.abs(value * Math.exp(x[row])) / H0);
  const miss = maxAbs(misses);
  // Rounding can be the same in every row, and then does not average away.
  const unaveraged = (safety * excess + (unseen + DRIFT_ROUNDING) * H0) / maxAbs(responses);
  return {
    error:
      DRIFT_SIGMAS * best.deviation +
      safety * maxAbs(trials.map(({ lambda }) => lambda - best.lambda)) +
      unaveraged,
    rows: x.length,
    worst: { z: Math.expm1(x[misses.indexOf(miss)]), miss },
    agrees: excess <= allowed,
  };
}

export function estimateError(data: Smoothing, inversion: BestInversion): ErrorBounds {
  const { stretches: best, roughest, mismatch, lambda, driftFit } = inversion;
  const { drift, accuracy } = data.rows;
  const stretches = best.map(({ stretch }) => stretch);
  const driftFits: DriftFit[] = [];
  const spreads = trialsOf(data).map((trial, k) => {
    let samples: Sampled[] = sampleAll(trial, stretches);
    const aligned = data.isCalibrated && alignMaximum(trial, samples);
    if (aligned) samples = sampleAll(aligned, stretches);
    const weight = weightFor(findMaximum(samples));
    if (drift && driftFit) driftFits.push(fitDrift(samples, weight, drift));
    const own = driftFit ? driftFits[k].lambda + (-1) ** k * driftFit.deviation : lambda;
    return spread(
      inversion,
      chained(samples, (sampled, previous?: Dated) =>
        dated(solveStretch(sampled, own, weight, previous), own),
      ),
      data,
    );
  });
  // Errors that are smooth leave no scatter. W takes them in magnified by (1 + z) (t0 - t) / C.
  const { stretch, y, C } = best[best.length - 1];
  const gain = Math.abs((0.1 * (1 + stretch.z[POINTS]) * y[POINTS]) / C[POINTS]);
  const gains = { M: gain / stretch.root[POINTS], f: gain, a: 1, local: gain };
  const unseen =
    UNSEEN_SAFETY * (roughest + ROUNDING + accuracy + (data.jumps?.error ?? 0)) +
    (data.isCalibrated ? 1 : 4) * Math.abs(mismatch);
  // The rows cannot miss their curves by much more than they scatter, and most scatter too little to matter.
  const misfit = data.roughest.level > unseen ? misfitOf(data) : 0;
  const bound = (name: keyof Spread): number => {
    const total =
      data.safety * maxAbs(spreads.map((each) => each[name])) +
      unseen * Math.max(1, gains[name]) +
      (name === 'f' ? 0 : MISFIT_TO_ERROR * misfit);
    return Number.isNaN(total) ? Infinity : total;
  };
  // The trials are small steps. Where even the age is in doubt, the truth may lie beyond their straight line.
  // The margin across a gap allows for half of that already.
  const bend = data.isCalibrated ? 1 + (data.rows.gap > 0 ? 1 : 2) * Math.min(bound('a'), 1) : 1;
  const error = { M: bend * bound('M'), f: bend * bound('f'), a: bound('a') };
  return {
    error,
    misfit,
    ofModel: Math.max(error.M, error.f, error.a, bound('local')),
    drift:
      drift &&
      driftFit &&
      measuredLambda(driftFit, driftFits, drift, data.safety, unseen * Math.max(1, gain)),
  };
}
