// How a catalogue was observed: by the options, or else by its own record.
import { completenessOf } from '../../catalog/options.js';
import { brief } from '../../errors.js';
import { functionOf } from '../../expression/function-of.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import { flagOf } from '../options.js';
import type { Selection } from '../sources/sums.js';
import type { CatalogRecord } from './catalog-record.js';
import type { Reading } from './reading.js';

export function selectionOf(
  name: string,
  record: CatalogRecord | undefined,
  hasRedshiftErrors: boolean,
  { options, listener }: Reading,
): Selection {
  const drawn = record && { ...record.options, skyFraction: record.skyFraction };
  const isCurrent = record !== undefined && record.version > 1;
  const setting = <Key extends 'completeness' | 'skyFraction' | 'magnitudeLimit' | 'sigmaVelocity'>(
    key: Key,
    isUsed = isCurrent,
  ): (typeof options)[Key] => {
    const stated = drawn?.[key] as (typeof options)[Key];
    if (options[key] !== undefined || stated === undefined || Number(stated) === 1) return options[key];
    const told = `${flagOf(key)} ${typeof stated === 'number' ? brief(stated) : JSON.stringify(stated)}`;
    if (isUsed) listener.note(`${name}: allowing for ${told}, as it states`);
    else listener.warn(`the catalogue was drawn with ${told}; give the same to correct for it`);
    return isUsed ? stated : undefined;
  };
  const [formula, sky] = [setting('completeness') ?? 1, setting('skyFraction') ?? 1];
  const velocity = (setting('sigmaVelocity', true) ?? 0) / SPEED_OF_LIGHT;
  const catastrophic = options.catastrophic ?? drawn?.catastrophic ?? 0;
  if (catastrophic > 0 && options.catastrophic === undefined)
    listener.note(`${name}: allowing for --catastrophic ${catastrophic}, as it states`);
  const isBlurred = hasRedshiftErrors || velocity > 0 || catastrophic > 0;
  if (hasRedshiftErrors)
    listener.note(`${name}: its errors of redshift are taken as Gaussian, and allowed for`);
  // Errors of redshift reach past the ends of the survey, where a formula may leave the range from 0 to 1.
  const [strict, loose] = [completenessOf(formula), functionOf('z', String(formula))];
  const completeness = isBlurred
    ? (z: number): number => Math.min(1, Math.max(1e-12, loose(z) || 0))
    : strict;
  return {
    share: (z) => completeness(z) * sky,
    isBlurred,
    velocity,
    catastrophic,
    // The limit of version 1 was on the true magnitude, which leaves no bias.
    magnitudeLimit: isCurrent ? setting('magnitudeLimit') : options.magnitudeLimit,
  };
}
