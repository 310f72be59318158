import { InputError, within } from '../errors.js';
import { functionOf } from '../expression/function-of.js';
import { asNotNegative, asNumber, asPositive, asText, Fields, numberThatIs } from '../fields.js';
import { MAX_REDSHIFT } from '../spacetime/units.js';

const MAX_SOURCES = 1e12;

export interface CatalogOptions {
  /** The number of rows. */
  readonly count: number;
  /** The largest true redshift. */
  readonly zMax: number;
  readonly seed?: number;
  /** Gaussian scatter in the distance modulus, in magnitudes. */
  readonly sigmaDistmod?: number;
  /** Gaussian scatter in z, over 1 + z. */
  readonly sigmaZ?: number;
  /** Gaussian peculiar velocities along the line of sight, in km/s. */
  readonly sigmaVelocity?: number;
  /** The share of the sky, as a cap around the north pole. */
  readonly skyFraction?: number;
  /** The share of sources that are counted: a number, or a formula in z. */
  readonly completeness?: string | number;
  /** The mass of a source up to a constant factor, as a formula in z. */
  readonly massEvolution?: string;
  /** A Schechter function, from 5 magnitudes above `mStar` to 5 below. */
  readonly luminosityFunction?: { readonly mStar: number; readonly alpha: number };
  /** The faintest true apparent magnitude. It needs a luminosity function. */
  readonly magnitudeLimit?: number;
  /** The median true diameter, in kpc. It adds angular diameters. */
  readonly diameter?: number;
  /** The log-normal scatter of true diameters, in dex. */
  readonly sigmaDiameter?: number;
}

const asShare = numberThatIs('a number above 0 and at most 1', (value) => value > 0 && value <= 1);

function asFormulaInZ(value: unknown): string {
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
export function parseCatalogOptions(value: unknown): CatalogOptions & { seed: number } {
  const fields = new Fields(value);
  const upTo = (limit: number): ((item: unknown) => number) =>
    numberThatIs(`a number from 0 to ${limit}`, (number) => number >= 0 && number <= limit);
  const options = {
    count: fields.required(
      'count',
      numberThatIs(
        `a whole number from 1 to ${MAX_SOURCES}`,
        (n) => Number.isInteger(n) && n >= 1 && n <= MAX_SOURCES,
      ),
    ),
    zMax: fields.required(
      'zMax',
      numberThatIs(`a redshift from 1e-6 to ${MAX_REDSHIFT}`, (z) => z >= 1e-6 && z <= MAX_REDSHIFT),
    ),
    seed: fields.optional('seed', asNumber) ?? 1,
    sigmaDistmod: fields.optional('sigmaDistmod', upTo(10)),
    sigmaZ: fields.optional('sigmaZ', upTo(0.1)),
    sigmaVelocity: fields.optional('sigmaVelocity', upTo(10_000)),
    skyFraction: fields.optional('skyFraction', asShare),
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
  if (options.magnitudeLimit !== undefined && !options.luminosityFunction)
    throw new InputError('a magnitude limit needs a luminosity function');
  if (options.sigmaDiameter !== undefined && !options.diameter)
    throw new InputError('a scatter of diameters needs a diameter');
  return options;
}
