import { InputError, within } from '../errors.js';
import { functionOf } from '../expression/function-of.js';
import {
  asInterval,
  asNotNegative,
  asNumber,
  asPositive,
  asText,
  Fields,
  listOf,
  numberThatIs,
} from '../fields.js';
import { checkObserver } from '../spacetime/forward-ray.js';
import { MAX_REDSHIFT } from '../spacetime/units.js';

export const MAX_SOURCES = 1e12;
export const CATALOG_FORMAT = 'nullcone-catalog';
/** In version 1 the magnitude limit was on the true magnitude. */
export const CATALOG_VERSION = 2;

/** Options of `catalog`. By default there is no noise and no selection. */
export interface CatalogOptions {
  /** The number of rows. Give this or `density`. */
  readonly count?: number;
  /** Sources per Mpc^3 at the observer today, before any selection. The number of rows is then a Poisson draw. */
  readonly density?: number;
  /** The smallest true redshift. The default is 0. */
  readonly zMin?: number;
  /** The largest true redshift. */
  readonly zMax: number;
  /** Its r, theta and phi, in an LT model. Outwards is then at a declination of 90 degrees. The default is the centre. */
  readonly observer?: readonly number[];
  /** Fixes all the draws. The default is 1. */
  readonly seed?: number;
  /** Gaussian scatter in the distance modulus, in magnitudes. The default is 0. */
  readonly sigmaDistmod?: number;
  /** Gaussian scatter in z, over 1 + z. The default is 0. */
  readonly sigmaZ?: number;
  /** Gaussian peculiar velocities along the line of sight, in km/s. The default is 0. */
  readonly sigmaVelocity?: number;
  /** The share of sources whose z is drawn evenly from `zMin` to `zMax` instead. The default is 0. */
  readonly catastrophic?: number;
  /** The share of the sky, as a cap around the north pole. The default is 1. */
  readonly skyFraction?: number;
  /** The footprint's right ascension, eastward from the first number to the second, in degrees. The default is 0 to 360. */
  readonly ra?: readonly [number, number];
  /** The footprint's declination, in degrees. The default is -90 to 90. */
  readonly dec?: readonly [number, number];
  /** The share of sources that are counted: a number, or a formula in z. The default is 1. */
  readonly completeness?: string | number;
  /** The mass of a source up to a constant factor, as a formula in z. The default is 1. */
  readonly massEvolution?: string;
  /** A Schechter function, from 5 magnitudes above `mStar` to 5 below. By default sources have no magnitudes. */
  readonly luminosityFunction?: { readonly mStar: number; readonly alpha: number };
  /** The faintest observed apparent magnitude. It needs a luminosity function. By default there is no limit. */
  readonly magnitudeLimit?: number;
  /** The median true diameter, in kpc. By default sources have no diameters. */
  readonly diameter?: number;
  /** The log-normal scatter of true diameters, in dex. The default is 0. */
  readonly sigmaDiameter?: number;
}

export type CheckedCatalogOptions = CatalogOptions & { readonly seed: number };

/** In degrees from the first right ascension, and in the sine of the declination down from the second. */
export function footprintOf({
  ra = [0, 360],
  dec,
  skyFraction = 1,
}: CatalogOptions): Record<'west' | 'width' | 'top' | 'height', number> {
  const [bottom, top] = dec?.map((angle) => Math.sin((angle * Math.PI) / 180)) ?? [-1, 1];
  return {
    west: ra[0],
    width: ra[1] - ra[0] + (ra[1] < ra[0] ? 360 : 0),
    top,
    height: (top - bottom) * skyFraction,
  };
}

export function skyShareOf(options: CatalogOptions): number {
  const { width, height } = footprintOf(options);
  return (width / 360) * (height / 2);
}

/** Shards are runs of rows, so that in order they are the whole catalogue. */
export function shardRows(rows: number, { index, count } = { index: 1, count: 1 }): [number, number] {
  const edge = (k: number): number => Number((BigInt(rows) * BigInt(k)) / BigInt(count));
  return [edge(index - 1), edge(index)];
}

function asRightAscensions(value: unknown): [number, number] {
  const ends = listOf(asNumber)(value);
  const width = ends[1] - ends[0] + (ends[1] < ends[0] ? 360 : 0);
  if (ends.length !== 2 || !(width > 0 && width <= 360 && Math.abs(ends[0]) <= 360))
    throw new InputError('expected two angles in degrees, at most 360 apart');
  return [ends[0], ends[1]];
}

function asDeclinations(value: unknown): [number, number] {
  const ends = asInterval(value);
  if (ends[0] < -90 || ends[1] > 90) throw new InputError('declinations run from -90 to 90');
  return ends;
}

export const asShare = numberThatIs('a number above 0 and at most 1', (value) => value > 0 && value <= 1);

export function asFormulaInZ(value: unknown): string {
  functionOf('z', asText(value));
  return asText(value);
}

/** A formula in z whose values are checked as they are used. */
export function checkedInZ(
  name: string,
  formula: string | number,
  wanted: string,
  holds: (value: number) => boolean,
): (z: number) => number {
  const fn = within([name], () => functionOf('z', asText(formula)));
  return (z) => {
    const value = fn(z);
    if (!holds(value))
      throw new InputError(`${name} must be ${wanted}, and is not at z = ${Number(z.toPrecision(4))}`);
    return value;
  };
}

export const completenessOf = (formula: string | number = 1): ((z: number) => number) =>
  checkedInZ('completeness', formula, 'from 0 to 1', (value) => value >= 0 && value <= 1);

/** The options, checked, in a fixed order. */
export function parseCatalogOptions(value: unknown): CheckedCatalogOptions {
  const fields = new Fields(value);
  const upTo = (limit: number): ((item: unknown) => number) =>
    numberThatIs(`a number from 0 to ${limit}`, (number) => number >= 0 && number <= limit);
  const options = {
    count: fields.optional(
      'count',
      numberThatIs(
        `a whole number from 1 to ${MAX_SOURCES}`,
        (n) => Number.isInteger(n) && n >= 1 && n <= MAX_SOURCES,
      ),
    ),
    density: fields.optional('density', asPositive),
    zMin: fields.optional('zMin', asNotNegative),
    zMax: fields.required(
      'zMax',
      numberThatIs(`a redshift from 1e-6 to ${MAX_REDSHIFT}`, (z) => z >= 1e-6 && z <= MAX_REDSHIFT),
    ),
    observer: fields.optional('observer', (item) => {
      checkObserver(item);
      return item;
    }),
    seed: fields.optional('seed', asNumber) ?? 1,
    sigmaDistmod: fields.optional('sigmaDistmod', upTo(10)),
    sigmaZ: fields.optional('sigmaZ', upTo(0.1)),
    sigmaVelocity: fields.optional('sigmaVelocity', upTo(10_000)),
    catastrophic: fields.optional('catastrophic', upTo(1)),
    skyFraction: fields.optional('skyFraction', asShare),
    ra: fields.optional('ra', asRightAscensions),
    dec: fields.optional('dec', asDeclinations),
    completeness: fields.optional('completeness', asFormulaInZ),
    massEvolution: fields.optional('massEvolution', asFormulaInZ),
    luminosityFunction: fields.optional('luminosityFunction', (item) => {
      const inner = new Fields(item);
      return {
        mStar: inner.required('mStar', asNumber),
        alpha: inner.required(
          'alpha',
          numberThatIs('a slope from -5 to 5', (alpha) => Math.abs(alpha) <= 5),
        ),
      };
    }),
    magnitudeLimit: fields.optional('magnitudeLimit', asNumber),
    diameter: fields.optional('diameter', asPositive),
    sigmaDiameter: fields.optional('sigmaDiameter', (item) => upTo(3)(asNotNegative(item))),
  };
  fields.finish();
  if ((options.count === undefined) === (options.density === undefined))
    throw new InputError('give either a count or a density');
  if ((options.zMin ?? 0) >= options.zMax)
    throw new InputError('the smallest redshift must be below the largest');
  if (options.skyFraction !== undefined && (options.ra ?? options.dec))
    throw new InputError('give either a sky fraction or a footprint in ra and dec');
  if (options.magnitudeLimit !== undefined && !options.luminosityFunction)
    throw new InputError('a magnitude limit needs a luminosity function');
  if (options.sigmaDiameter !== undefined && !options.diameter)
    throw new InputError('a scatter of diameters needs a diameter');
  return options;
}
