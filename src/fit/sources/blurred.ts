// The data of a catalogue whose redshifts have errors. Its counts and its mean moduli have noise in common,
// so the moduli are taken less what the residuals of the counts predict of them.
import { Matrix } from 'ml-matrix';
import { sum } from '../../numerics/arrays.js';
import { dot } from '../../numerics/cholesky.js';
import type { KnownSum } from '../sets/counts.js';
import type { DataSet } from '../sets/data-set.js';
import { correlatedNoise } from '../sets/noise.js';
import { Blur, type Catastrophic } from './blur.js';
import { blurredCounts } from './blurred-counts.js';
import { BlurredModuli } from './blurred-moduli.js';
import { knownNumber, totalOf, type SourceBin, type SourceSums } from './sums.js';

/** The scatter in a bin is measured, which takes a few dozen sources. Small catalogues make do with fewer. */
const SOURCES = { least: 10, enough: 60 };

/** A column for each residual of the counts. That of the known sum follows from those of the bins. */
function regressionOn({ withCounts }: BlurredModuli, bins: readonly SourceBin[], known?: KnownSum): Matrix {
  if (!known) return withCounts;
  const effective = bins.map(({ mass }, i) => mass * known.factors[i]);
  const onSum = withCounts
    .mmul(Matrix.columnVector(effective.map(Math.sqrt)))
    .div(known.error * sum(effective));
  return withCounts.clone().addColumn(bins.length, onSum);
}

export function blurredSets(sums: SourceSums, isExact: boolean, catastrophic?: Catastrophic): DataSet[] {
  const count = totalOf(sums.joined(SOURCES.least), 'n');
  const bins = sums.joined(Math.max(SOURCES.least, Math.min(SOURCES.enough, count / 20)));
  const blur = new Blur(bins, catastrophic);
  const known = isExact ? knownNumber(bins, 1) : undefined;
  const counts = totalOf(bins, 'mass') > 0 ? blurredCounts(blur, sums, known) : undefined;
  if (totalOf(bins, 'w') === 0) return counts ? [counts] : [];
  const moduli = new BlurredModuli(blur, sums);
  const regression = counts ? regressionOn(moduli, bins, known) : Matrix.zeros(bins.length, 1);
  const rest = moduli.covariance.clone().sub(regression.mmul(regression.transpose()));
  const [noise, rows] = [correlatedNoise(bins.length, (i, j) => rest.get(i, j)), regression.to2DArray()];
  return [
    {
      name: counts ? 'catalogue' : 'catalogue distances',
      measures: ['distance', ...(counts?.measures ?? [])],
      ownParameters: counts?.ownParameters,
      zMax: Math.max(Math.expm1(moduli.end), counts?.zMax ?? 0),
      residuals(curves, nuisance) {
        const first = counts?.residuals(curves, nuisance) ?? [];
        const predicted = (i: number): number =>
          dot(rows[i], first, 0, Math.min(first.length, regression.columns));
        return [...first, ...noise.whiten(moduli.misses(curves).map((miss, i) => miss - predicted(i)))];
      },
      points: (curves, nuisance) => [...moduli.points(curves), ...(counts?.points(curves, nuisance) ?? [])],
    },
  ];
}
