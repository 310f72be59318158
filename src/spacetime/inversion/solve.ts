// Runs the regular form over the whole table: chooses the stretches, and refuses data that no model gives.
import { maxAbs } from '../../numerics/arrays.js';
import { tail, toSeries } from '../../numerics/chebyshev.js';
import { once } from '../../once.js';
import { fitDrift } from './drift.js';
import { estimateError, mismatchFromNoise, type ErrorBounds } from './error-estimate.js';
import { alignMaximum, findMaximum, weightFor, type Maximum } from './maximum.js';
import { refuseMismatch, refuseNonPositive, refuseUnphysical } from './refusals.js';
import { centralAge, dated, solveStretch, type Dated, type Solved } from './regular-form.js';
import type { SmoothedColumns, Smoothing } from './smoothing.js';
import { sample, sampleAll, Stretch, type Sampled } from './stretch.js';

const RESOLVED = 1e-13;
/** A tail within this factor of the goal that halving does not shrink is rounding. */
const NOISY = 1e3;
/** A stretch is halved this often at most; what is then left of its tail counts as error. */
const MAX_HALVINGS = 7;
const LONGEST_STRETCH = 1.5;
/** Polynomial pieces can take real structure for noise, so they may not excuse more than this. */
const MAX_NOISY_MISMATCH = 0.01;
/** An error that is smooth may still have so steep a slope, as between the steps of an ODE solver. */
const ACCURACY_TO_MISMATCH = 30;

export interface Solution {
  readonly stretches: readonly Dated[];
  readonly lambda: number;
  /** t0 - a(0). */
  readonly age: number;
  readonly maximum?: Maximum;
  /** The x at which the table was split. */
  readonly jumps?: readonly number[];
  /** Worked out once, when first asked for. */
  estimate(): ErrorBounds;
}

function relativeTail(values: readonly number[], floor = 0): number {
  return tail(toSeries(values)) / (Math.max(maxAbs(values), floor) || 1);
}

interface Refined<T> {
  readonly results: T[];
  readonly roughest: number;
}

/** Covers `stretches` with results of `attempt`, halving each until `roughness` is down to `goal`. */
function refine<T>(
  stretches: readonly Stretch[],
  attempt: (stretch: Stretch, previous?: T) => T,
  roughness: (result: T) => number,
  goal: number,
): Refined<T> {
  const results: T[] = [];
  let roughest = 0;
  const cover = (stretch: Stretch, halvings: number, parent: number): void => {
    const result = attempt(stretch, results.at(-1));
    const rough = roughness(result);
    const isNoise = rough < NOISY * goal && rough > parent / 4;
    if (rough > goal && !isNoise && halvings < MAX_HALVINGS) {
      const middle = (stretch.from + stretch.to) / 2;
      cover(new Stretch(stretch.from, middle), halvings + 1, rough);
      cover(new Stretch(middle, stretch.to), halvings + 1, rough);
    } else {
      results.push(result);
      roughest = Math.max(roughest, rough);
    }
  };
  for (const stretch of stretches) cover(stretch, 0, Infinity);
  return { results, roughest };
}

function firstStretches({ distance, counts }: SmoothedColumns): Stretch[] {
  const edges = [...new Set([0, ...[...distance.pieces, ...counts.pieces].map(({ to }) => to)])].sort(
    (a, b) => a - b,
  );
  return edges.slice(1).flatMap((to, i) => {
    const parts = Math.ceil((to - edges[i]) / LONGEST_STRETCH);
    const edge = (k: number): number => (k === parts ? to : edges[i] + ((to - edges[i]) * k) / parts);
    return Array.from({ length: parts }, (_, k) => new Stretch(edge(k), edge(k + 1)));
  });
}

function checkMismatch(
  data: Smoothing,
  stretches: readonly Stretch[],
  maximum: Maximum,
  maxMismatch: number,
): void {
  const { mismatch } = maximum;
  const stated = maxMismatch + ACCURACY_TO_MISMATCH * data.rows.accuracy;
  if (Math.abs(mismatch) <= stated && mismatch < 1) return;
  const allowed =
    stated +
    Math.min(data.isCalibrated ? Infinity : MAX_NOISY_MISMATCH, mismatchFromNoise(data, stretches, mismatch));
  if (!(Math.abs(mismatch) <= allowed && mismatch < 1)) refuseMismatch(data, maximum, allowed);
}

const roughnessOf = ({ b, W, M }: Solved): number =>
  Math.max(0.1 * relativeTail(b), relativeTail(W, 1), relativeTail(M));

/** Without `given`, the rows have a drift to take Lambda from. */
export function solve(data: Smoothing, given: number | undefined, maxMismatch: number): Solution {
  // Series need be no better than a small part of the rows' own scatter.
  const goal = Math.max(RESOLVED, 1e-4 * data.roughest.level);
  const { results: samples } = refine<Sampled>(
    firstStretches(data),
    (stretch, previous) => sample(data, stretch, previous),
    ({ focusingRate, C_z, C, stretch }) =>
      Math.max(relativeTail(focusingRate), relativeTail(C_z, C[0] / (1 + stretch.z[0]))),
    goal,
  );
  samples.forEach(refuseNonPositive);
  const maximum = findMaximum(samples);
  const mismatch = maximum?.mismatch ?? 0;
  const stretches = samples.map(({ stretch }) => stretch);
  if (maximum) checkMismatch(data, stretches, maximum, maxMismatch);

  const aligned = !maximum || Math.abs(mismatch) > RESOLVED ? alignMaximum(data, samples) : undefined;
  const weight = weightFor(aligned ? findMaximum(sampleAll(aligned, stretches)) : maximum);
  const cover = <T extends Solved>(
    lambda: number,
    finish: (solved: Solved) => T,
    roughness: (result: T) => number,
  ): Refined<[Sampled, T]> =>
    refine<[Sampled, T]>(
      stretches,
      (stretch, previous) => {
        const sampled = sample(aligned ?? data, stretch, previous?.[0]);
        return [sampled, finish(solveStretch(sampled, lambda, weight, previous?.[1]))];
      },
      ([, result]) => roughness(result),
      goal,
    );
  const { drift } = data.rows;
  const driftFit =
    drift &&
    fitDrift(
      cover(0, (solved) => solved, roughnessOf).results.map(([sampled]) => sampled),
      weight,
      drift,
    );
  const lambda = given ?? driftFit?.lambda ?? NaN;
  const { results, roughest } = cover(
    lambda,
    (solved) => dated(solved, lambda),
    (result) => Math.max(roughnessOf(result), relativeTail(result.sinceBang)),
  );
  const best = results.map(([, solved]) => solved);
  refuseUnphysical(data, best);
  const age = centralAge(best);
  const estimate = once(() =>
    estimateError(data, { stretches: best, age, roughest, mismatch, lambda, driftFit }),
  );
  return { stretches: best, lambda, age, maximum, jumps: data.jumps?.places, estimate };
}
