import { maxAbs, sum } from '../../numerics/arrays.js';
import type { DataSet } from './data-set.js';

export interface CountBin {
  readonly zLow: number;
  readonly zHigh: number;
  /** The number of sources, or its equivalent if their masses differ. */
  readonly count: number;
  /** The mass per steradian that one count stands for, with completeness and sky fraction allowed for. */
  readonly weight: number;
}

/** Poisson's deviance residual, whose squares add up to -2 ln(likelihood). This form keeps its digits near zero. */
function deviance(count: number, expected: number): number {
  if (count === 0) return Math.sqrt(2 * expected);
  const excess = expected / count - 1;
  return Math.abs(excess) < 1e-3
    ? Math.sqrt(count) * excess * (1 - excess / 3)
    : Math.sign(excess) * Math.sqrt(2 * count * (excess - Math.log1p(excess)));
}

/** A sum over the bins, each mass times its factor, that is known better than Poisson's errors say: to a relative `error`. */
export interface KnownSum {
  readonly factors: readonly number[];
  readonly error: number;
  /** By this fraction the expected sum is less than the one seen. The default is 0. */
  readonly shortfall?: number;
}

export function countResiduals(
  bins: readonly CountBin[],
  masses: readonly number[],
  known?: KnownSum,
): number[] {
  const residuals = bins.map(({ count, weight }, i) => deviance(count, masses[i] / weight));
  if (!known) return residuals;
  const [expected, seen] = [masses, bins.map(({ count, weight }) => count * weight)].map((each) =>
    sum(each.map((mass, i) => mass * known.factors[i])),
  );
  return [...residuals, (Math.log(expected / seen) + (known.shortfall ?? 0)) / known.error];
}

export function countSet(name: string, bins: readonly CountBin[], known?: KnownSum): DataSet {
  const edges = bins.map(({ zLow, zHigh }) => [zLow, zHigh].map(Math.log1p));
  return {
    name,
    measures: ['counts'],
    zMax: maxAbs(bins.map(({ zHigh }) => zHigh)),
    residuals: (curves, { countFactor }) =>
      countResiduals(
        bins,
        edges.map(([low, high]) => countFactor * (curves.massWithin(high) - curves.massWithin(low))),
        known,
      ),
    points: () =>
      bins.map(({ zLow, zHigh, count, weight }) => {
        const unit = weight / (zHigh - zLow);
        return {
          quantity: 'mun',
          z: (zLow + zHigh) / 2,
          value: count * unit,
          error: Math.sqrt(count) * unit,
        };
      }),
  };
}
