// The data sets of a catalogue whose redshifts are exact.
import { sum } from '../../numerics/arrays.js';
import { countSet, type CountBin } from '../sets/counts.js';
import type { DataSet } from '../sets/data-set.js';
import { distanceSet } from '../sets/distances.js';
import { independentNoise } from '../sets/noise.js';
import {
  knownMass,
  knownNumber,
  totalOf,
  trend,
  USUAL_MODULUS,
  type SourceBin,
  type SourceSums,
} from './sums.js';

const MIN_SOURCES = 10;
/** Within a bin the distance modulus is not quite linear; no mean is trusted beyond this. */
export const MODULUS_FLOOR = 3e-5;

/** The squared scatter about a line through the bin. */
const leftOver = ({ w, wu, wy, wuu, wuy, wyy }: SourceBin): number =>
  wyy - wy ** 2 / w - ((wuy - (wu * wy) / w) ** 2 / (wuu - wu ** 2 / w) || 0);

function distances(bins: readonly SourceBin[], hasErrors: boolean): DataSet {
  // Without stated errors, the scatter stands in for them.
  const scale = hasErrors ? 1 : Math.max(0, sum(bins.map(leftOver)) / (totalOf(bins, 'n') - 2 * bins.length));
  const x = bins.map(({ w, wu }) => wu / w);
  const distmod = bins.map(({ w, wy }, i) => wy / w + USUAL_MODULUS + trend(x[i]));
  const errors = bins.map(({ w, wuu, variance }, i) =>
    Math.sqrt((scale * variance) / w ** 2 + MODULUS_FLOOR ** 2 + (wuu / w - x[i] ** 2) ** 2),
  );
  const set = distanceSet('catalogue distances', x.map(Math.expm1), distmod, independentNoise(errors), true);
  return { ...set, zMax: bins[bins.length - 1].zHigh };
}

/** `isExact` if the masses add up to the true total, as they do in a synthetic catalogue of a fixed size. */
export function sharpSets(sums: SourceSums, isExact: boolean): DataSet[] {
  const bins = sums.joined(MIN_SOURCES);
  const [measured, weighed] = [bins.filter(({ w }) => w > 0), bins.filter(({ mass }) => mass > 0)];
  const counts = weighed.map(({ zLow, zHigh, mass, mass2 }): CountBin => ({
    zLow,
    zHigh,
    count: mass ** 2 / mass2,
    weight: mass2 / mass / (4 * Math.PI),
  }));
  const known = sums.selection.magnitudeLimit === undefined ? knownMass : knownNumber;
  return [
    ...(measured.length > 0 ? [distances(measured, sums.hasErrors)] : []),
    ...(weighed.length > 0
      ? [countSet('catalogue counts', counts, isExact ? known(weighed) : undefined)]
      : []),
  ];
}
