// The counts of a catalogue whose redshifts have errors: the model's mun, blurred as the data were.
import type { Curves } from '../curves.js';
import { countResiduals, type CountBin, type KnownSum } from '../sets/counts.js';
import type { DataSet, Nuisance } from '../sets/data-set.js';
import type { Blur } from './blur.js';
import { Parent, placeOf } from './parent.js';
import { totalOf, type SourceBin, type SourceSums } from './sums.js';

/**
 * Each value from its two neighbours. A weight that was measured from the bin's own sources would go
 * up and down with their noise, and bias the fit.
 */
export function fromNeighbours(values: readonly number[]): number[] {
  return values.map((own, i) => (i > 0 && Math.sqrt(values[i - 1] * values[i + 1])) || own);
}

/** Sums of weights, as counts with Poisson's errors. */
export function asCounts(
  bins: readonly SourceBin[],
  total: 'mass' | 'w',
  squares: 'mass2' | 'ww',
  unit = 1,
): CountBin[] {
  const typical = totalOf(bins, squares) / totalOf(bins, total);
  const weights = fromNeighbours(bins.map((bin) => bin[squares] / bin[total] || typical));
  return bins.map((bin, i) => ({
    zLow: bin.zLow,
    zHigh: bin.zHigh,
    count: bin[total] / weights[i],
    weight: unit * weights[i],
  }));
}

/** Its residuals are those of the bins, then that of `known`, and then the priors of its two edges. */
export function blurredCounts(blur: Blur, sums: SourceSums, known?: KnownSum): DataSet {
  const counts = asCounts(blur.bins, 'mass', 'mass2', 1 / (4 * Math.PI));
  const { end, edges, edgeParameters } = Parent.of(blur, counts, sums);
  const x = blur.x.map((at) => Math.min(at, end));
  const seen = x.map((at) => sums.selection.share(Math.expm1(at)) * Math.exp(at));
  const moved = (own: readonly number[]): number[] => own.map((step, k) => edgeParameters[k] + step);
  const amounts = (curves: Curves, { countFactor, own }: Nuisance): number[] => {
    const [low, high] = moved(own).map((parameter, k) => placeOf(edges[k], parameter));
    return blur
      .weightsBetween(low, high)
      .map((weight, j) => weight && weight * countFactor * seen[j] * curves.mun(x[j]));
  };
  return {
    name: 'catalogue counts',
    measures: ['counts'],
    ownParameters: 2,
    zMax: Math.expm1(end),
    residuals: (curves, nuisance) => [
      ...countResiduals(counts, blur.spread(amounts(curves, nuisance)), known),
      ...moved(nuisance.own),
    ],
    points(curves, nuisance) {
      const fitted = amounts(curves, nuisance);
      const expected = blur.spread(fitted);
      return blur.meanPlaces(fitted).map((at, i) => {
        const unit = (curves.mun(at) * counts[i].weight) / expected[i];
        return {
          quantity: 'mun',
          z: Math.expm1(at),
          value: counts[i].count * unit,
          error: Math.sqrt(counts[i].count) * unit,
        };
      });
    },
  };
}
