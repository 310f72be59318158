// Runs the regular form over the whole table: chooses the stretches, and refuses data that no model gives.
import { maxAbs } from '../../numerics/arrays.js';
import { tail, toSeries } from '../../numerics/chebyshev.js';

import type { SmoothData } from './data.js';
import { estimateError, mismatchFromNoise, type InversionError } from './error-estimate.js';
import { alignMaximum, findMaximum, weightFor, type Maximum } from './maximum.js';
import { refuseMismatch, refuseNonPositive, refuseUnphysical } from './refusals.js';
import { centralAge, solveStretch, type Solved } from './regular-form.js';
import { sample, sampleAll, Stretch, type Sampled } from './stretch.js';

const RESOLVED = 1e-13;
/** A stretch is halved this often at most; what is then left of its tail counts as error. */
const MAX_HALVINGS = 7;
const LONGEST_STRETCH = 1.5;
export interface Solution {
  readonly stretches: readonly Solved[];
  /** t0 - a(0). */
  readonly age: number;
  readonly maximum?: Maximum;
  estimateError(): InversionError;
}

function relativeTail(values: readonly number[], floor = 0): number {
  return tail(toSeries(values)) / (Math.max(maxAbs(values), floor) || 1);
}

/** Covers `stretches` with results of `attempt`, halving each until `roughness` is down to rounding. */
function refine<T>(
  stretches: readonly Stretch[],
  attempt: (stretch: Stretch, previous?: T) => T,
  roughness: (result: T) => number,
): { results: T[]; roughest: number } {
  const results: T[] = [];
  let roughest = 0;
  const cover = (stretch: Stretch, halvings: number, parent: number): void => {
    const result = attempt(stretch, results.at(-1));
    const rough = roughness(result);
    const isNoise = rough < 1e-10 && rough > parent / 4;
    if (rough > RESOLVED && !isNoise && halvings < MAX_HALVINGS) {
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

function firstStretches({ distance, counts }: SmoothData): Stretch[] {
  const edges = [...new Set([0, ...[...distance, ...counts].map(({ to }) => to)])].sort((a, b) => a - b);
  return edges.slice(1).flatMap((to, i) => {
    const parts = Math.ceil((to - edges[i]) / LONGEST_STRETCH);
    const edge = (k: number): number => (k === parts ? to : edges[i] + ((to - edges[i]) * k) / parts);
    return Array.from({ length: parts }, (_, k) => new Stretch(edge(k), edge(k + 1)));
  });
}

export function solve(data: SmoothData, lambda: number, maxMismatch: number): Solution {
  const { results: samples } = refine<Sampled>(
    firstStretches(data),
    (stretch, previous) => sample(data, stretch, previous),
    ({ focusingRate, rise, distance }) =>
      Math.max(relativeTail(focusingRate), relativeTail(rise, distance[0])),
  );
  samples.forEach(refuseNonPositive);
  const maximum = findMaximum(samples);
  const mismatch = maximum?.mismatch ?? 0;
  const stretches = samples.map(({ stretch }) => stretch);
  if (maximum && !(Math.abs(mismatch) <= maxMismatch && mismatch < 1)) {
    const allowed = maxMismatch + Math.min(0.01, mismatchFromNoise(data, stretches, mismatch));
    if (!(Math.abs(mismatch) <= allowed && mismatch < 1)) refuseMismatch(data, maximum, allowed);
  }

  const aligned = Math.abs(mismatch) > RESOLVED ? alignMaximum(data, samples) : undefined;
  const weight = weightFor(aligned ? findMaximum(sampleAll(aligned, stretches)) : maximum);
  const { results, roughest } = refine<[Sampled, Solved]>(
    stretches,
    (stretch, previous) => {
      const sampled = sample(aligned ?? data, stretch, previous?.[0]);
      return [sampled, solveStretch(sampled, lambda, weight, previous?.[1])];
    },
    ([, { delay, W, mass, sinceBang }]) =>
      Math.max(0.1 * relativeTail(delay), relativeTail(W, 1), relativeTail(mass), relativeTail(sinceBang)),
  );
  const best = results.map(([, solved]) => solved);
  refuseUnphysical(data, best);

  return {
    stretches: best,
    age: centralAge(best),
    maximum,
    estimateError: () => estimateError(data, lambda, best, roughest, mismatch),
  };
}
