// The data sets of a catalogue whose redshifts have errors. The model is blurred as the data were:
// more sources come into a bin from where they are many, and bring their own distances with them.
import { distanceModulus, DOPPLER } from '../../spacetime/units.js';
import type { Curves } from '../curves.js';
import { covarianceOf } from '../gauss-newton.js';
import { countResiduals, type CountBin } from '../sets/counts.js';
import type { DataSet, Nuisance } from '../sets/data-set.js';
import { plottedModulus } from '../sets/distances.js';
import { correlatedNoise } from '../sets/noise.js';
import { Blur } from './blur.js';
import { Parent, placeOf } from './parent.js';
import { MODULUS_FLOOR } from './sharp.js';
import { knownNumber, totalOf, trend, USUAL_MODULUS, type SourceBin, type SourceSums } from './sums.js';

/** The scatter in a bin is measured, which takes a few dozen sources. Small catalogues make do with fewer. */
const SOURCES = { least: 10, enough: 60 };

/**
 * Each value from its two neighbours, by its trend. A weight that was measured from the bin's own
 * sources would go up and down with their noise, and bias the fit.
 */
function fromNeighbours(values: readonly number[]): number[] {
  return values.map((own, i) => Math.sqrt((values[i - 1] ?? own) * (values[i + 1] ?? own)) || own);
}

/** Sums of weights, as counts with Poisson's errors. */
function asCounts(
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

/** The line through a bin's moduli against z: its slope, and the variance of their mean about it. */
function lineThrough({ n, w, wu, wy, wuu, wuy, ww, wwu, wwuu, wwy, wwuy, wwyy }: SourceBin): {
  slope: number;
  variance: number;
} {
  const slope = (wuy - (wu * wy) / w) / (wuu - (wu * wu) / w) || 0;
  const start = (wy - slope * wu) / w;
  const squares =
    wwyy -
    2 * (start * wwy + slope * wwuy) +
    start * start * ww +
    2 * start * slope * wwu +
    slope * slope * wwuu;
  return { slope, variance: (Math.max(0, squares) * n) / ((n - 2) * w * w) };
}

function blurredDistances(blur: Blur, sums: SourceSums): DataSet {
  const { bins, x, sigmas } = blur;
  const { velocity } = sums.selection;
  const parent = Parent.of(blur, asCounts(bins, 'w', 'ww'), sums);
  const lines = bins.map(lineThrough);
  /** The mean of `moduli` in each bin, with what the sources' motion and their places in the bin add. */
  const meansUnder = (amounts: readonly number[]): ((moduli: readonly number[]) => number[]) => {
    const [all, errors, z] = (['chance', 'error', 'z'] as const).map((column) =>
      blur.spread(amounts, column),
    );
    const added = bins.map(({ w, wu }, i) => {
      const followed = sums.usesRedshift ? sigmas[i] : Math.min(sigmas[i], velocity);
      const motion = DOPPLER * ((followed / sigmas[i]) ** 2 * (errors[i] / all[i]) - followed ** 2 / 2);
      return motion + lines[i].slope * (wu / w - z[i] / all[i]);
    });
    return (moduli) =>
      blur
        .spread(amounts.map((amount, j) => amount * moduli[j]))
        .map((total, i) => total / all[i] + added[i]);
  };
  const [means, end] = [meansUnder(parent.amounts()), parent.end];
  const inherited = covarianceOf(
    (parameters) => meansUnder(parent.amounts(parameters))(x.map(trend)),
    parent.estimate,
  );
  const perSource = fromNeighbours(bins.map(({ n }, i) => n * lines[i].variance));
  const noise = correlatedNoise(
    bins.length,
    (i, j) => inherited.get(i, j) + (i === j ? perSource[i] / bins[i].n + MODULUS_FLOOR ** 2 : 0),
  );
  const modulusAt = (curves: Curves, at: number): number => distanceModulus(curves.C(at) * Math.exp(2 * at));
  const misses = (curves: Curves): number[] =>
    means(x.map((at) => modulusAt(curves, Math.min(at, end)))).map(
      (mean, i) => mean - USUAL_MODULUS - bins[i].wy / bins[i].w,
    );
  return {
    name: 'catalogue distances',
    measures: ['distance'],
    zMax: Math.expm1(end),
    residuals: (curves) => noise.whiten(misses(curves)),
    points(curves) {
      const [places, off] = [meanPlaces(blur, parent.amounts()), misses(curves)];
      return places.map((at, i) =>
        plottedModulus(Math.expm1(at), modulusAt(curves, at) - off[i], noise.errors[i]),
      );
    },
  };
}

/** The mean true x in each bin. A bin is plotted there, as far from the fit as it is from the blurred fit. */
function meanPlaces(blur: Blur, amounts: readonly number[]): number[] {
  const all = blur.spread(amounts);
  return blur.spread(amounts.map((amount, j) => amount * blur.x[j])).map((total, i) => total / all[i]);
}

function blurredCounts(blur: Blur, sums: SourceSums, isExact: boolean): DataSet {
  const { share } = sums.selection;
  const counts = asCounts(blur.bins, 'mass', 'mass2', 1 / (4 * Math.PI));
  const parent = Parent.of(blur, counts, sums);
  const { end, edges, edgeParameters } = parent;
  const x = blur.x.map((at) => Math.min(at, end));
  const seen = x.map((at) => share(Math.expm1(at)) * Math.exp(at));
  const known = isExact ? knownNumber(blur.bins) : undefined;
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
      return meanPlaces(blur, fitted).map((at, i) => {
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

export function blurredSets(sums: SourceSums, isExact: boolean): DataSet[] {
  const count = totalOf(sums.joined(SOURCES.least), 'n');
  const bins = sums.joined(Math.max(SOURCES.least, Math.min(SOURCES.enough, count / 20)));
  const blur = new Blur(bins, sums.selection.catastrophic);
  return [
    ...(totalOf(bins, 'w') > 0 ? [blurredDistances(blur, sums)] : []),
    ...(totalOf(bins, 'mass') > 0 ? [blurredCounts(blur, sums, isExact)] : []),
  ];
}
