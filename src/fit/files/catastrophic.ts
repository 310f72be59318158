// Weighs the share of catastrophic redshifts that was stated against the outliers that a catalogue shows.
import { brief } from '../../errors.js';
import { listed, type Listener } from '../../listener.js';
import type { Outliers } from '../sources/outliers.js';

/** Fewer may be chance, and would hardly move the fit. */
const LEAST = { count: 3, share: 1e-4 };
/** A count of outliers contradicts a share if it is this many sigma off, and off by this factor too. */
const OFF = { sigmas: 4, factor: 1.3 };

/** With `usesRedshift` the distances move with the redshifts, and hide an unknown part of the outliers. */
export function warnOfOutliers(
  { name, counts }: { name: string; counts: string },
  { count, among, lines, visible, isEven }: Outliers,
  stated: number,
  usesRedshift: boolean,
  listener: Listener,
): void {
  const [expected, share] = [stated * visible, brief(Math.min(1, count / visible), 2)];
  const seen = `${name}: ${count} of ${among} sources have a redshift far from what their distance implies`;
  if (stated === 0) {
    if (count >= Math.max(LEAST.count, LEAST.share * among))
      listener.warn(
        `${seen}, at ${counts}s ${listed(lines, 5, count)}. Such outliers bias the fit by many sigma. If they are catastrophic errors ` +
          `of redshift, give their share with --catastrophic; it looks like ${share}. Otherwise the errors are understated`,
      );
    return;
  }
  const sigmas = 2 * Math.abs(Math.sqrt(count + 3 / 8) - Math.sqrt(expected + 3 / 8));
  const isOff = count > OFF.factor * expected || (!usesRedshift && count < expected / OFF.factor);
  if (isOff && sigmas > OFF.sigmas)
    listener.warn(`${seen}. That suggests a catastrophic share of ${share}, and not ${stated}`);
  if (!isEven && !usesRedshift)
    listener.warn(
      `${seen}. They are not spread evenly in redshift, as --catastrophic assumes, so the fit may be biased`,
    );
}
