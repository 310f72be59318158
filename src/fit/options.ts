// The options of `fit`, checked alike for the command and the library.
import { asFormulaInZ, asShare } from '../catalog/options.js';
import { InputError } from '../errors.js';
import {
  asInterval,
  asMapping,
  asNotNegative,
  asNumber,
  asPositive,
  asText,
  entriesOf,
  listOf,
  numberThatIs,
  oneOf,
  oneOrMore,
  readOptions,
  type Check,
} from '../fields.js';
import { FIT_ROLES } from './files/roles.js';

/** The words of `--cov-kind`. */
export const COVARIANCE_KINDS = ['total', 'systematic', 'inverse'] as const;
/** The whole covariance, the systematics that add to the table's own errors, or the inverse of the whole. */
export type CovarianceKind = (typeof COVARIANCE_KINDS)[number];

/** The options that name matrices, in the order that the words of `--cov-kind` go with them. */
export const MATRIX_OPTIONS = ['distancesCov', 'baoCov', 'hubbleCov'] as const;
export type MatrixOption = (typeof MATRIX_OPTIONS)[number];

/** What fixes the unit of length. */
export interface Calibration {
  /** Fixes the scale by the Hubble constant, in km/s/Mpc. By default the data fix it, if they can. */
  readonly H0?: number;
  /** Fixes the scale by the BAO ruler, in Mpc. By default the data fix it, if they can. */
  readonly soundHorizon?: number;
}

/** What is fitted, and where the result is given. */
export interface FitSettings extends Calibration {
  /** Free LT functions, or the homogeneous baseline. The default is `lt`. */
  readonly family?: 'lt' | 'flat-flrw';
  /** For `lt`: the cosmological constant, in Mpc^-2. The default is 0. */
  readonly lambda?: number;
  /** The redshifts of the result. The default is 50 over the range of the data. */
  readonly z?: readonly number[];
}

/** The files, and how they are meant. Several of a kind are independent sets. */
export interface DataFiles {
  /** Sources, with a redshift, a measure of distance and a mass. Shards and other parts of one catalogue are joined. */
  readonly catalog?: string | readonly string[];
  /** Binned counts. */
  readonly counts?: string | readonly string[];
  /** Supernova tables. */
  readonly distances?: string | readonly string[];
  /** A matrix for each of those, or null for one that has none. By default their errors are taken as independent. */
  readonly distancesCov?: string | readonly (string | null)[];
  /** What those matrices hold: one word for all, or one each, going on to those of BAO and of H(z). By default it is inferred where that is certain. */
  readonly covKind?: CovarianceKind | readonly CovarianceKind[];
  /** BAO distances over the sound horizon. */
  readonly bao?: string | readonly string[];
  /** A covariance for each of those, or null for one that has none. */
  readonly baoCov?: string | readonly (string | null)[];
  /** Tables of H(z), in km/s/Mpc unless they state a unit. */
  readonly hubble?: string | readonly string[];
  /** A covariance for each of those, or null for one that has none. It is in the squared unit of its table. */
  readonly hubbleCov?: string | readonly (string | null)[];
  /** What the numeric codes of BAO tables stand for, such as `{ 3: 'DV_over_rs' }`. It has no default. */
  readonly baoCodes?: Readonly<Record<string, string>>;
  /** What the rows measure, in BAO tables that do not say. It has no default. */
  readonly baoQuantity?: string;
  /** H0 over 100 km/s/Mpc, for columns in units such as Mpc/h. It has no default. */
  readonly littleH?: number;
  /** The name or number of the column for a role, such as `{ z: 'zcmb' }`, or `none`. By default the usual names are sought. */
  readonly column?: Readonly<Record<string, string | number>>;
  /** Keeps the rows from the first redshift to the second, and their part of a covariance. The default is all. */
  readonly zRange?: readonly [number, number];
  /** The share of sources that are counted: a number, or a formula in z. The default is what the catalogue states, or 1. */
  readonly completeness?: string | number;
  /** The share of the sky that is covered. The default is what the catalogue states, or 1. */
  readonly skyFraction?: number;
  /** The mass of a source, in `massUnit`, for files with no column of masses: a number, or a formula in z. */
  readonly sourceMass?: string | number;
  /** The unit of masses that state none, such as `solMass`. The default is Mpc, with G = c = 1. */
  readonly massUnit?: string;
  /** The faintest observed magnitude of a catalogue. The default is what it states or plainly shows. */
  readonly magnitudeLimit?: number;
  /** The error of redshift over 1 + z, for a catalogue with no column of them. The default is 0. */
  readonly sigmaZ?: number;
  /** The peculiar velocities of a catalogue's sources, in km/s. The default is what it states, or 0. */
  readonly sigmaVelocity?: number;
  /** The share of a catalogue's redshifts that are wholly wrong, and spread evenly. The default is what it states, or 0. */
  readonly catastrophic?: number;
  /** Intrinsic scatter that is added to each supernova's error, in magnitudes. The default is 0. */
  readonly sigmaInt?: number;
  /** Peculiar velocities that are added to each supernova's error, in km/s. The default is 0. */
  readonly sigmaPec?: number;
  /** Whether supernova moduli have a free offset. By default they do, unless they are distances and nothing else fixes the scale. */
  readonly offset?: 'free' | 'none';
  /** Alpha, beta and the mass step, for raw magnitudes with a stretch and a colour. The default is JLA's: 0.141, 3.101, 0.07. */
  readonly standardise?: readonly number[];
  /** In Mpc, for BAO that are published as lengths and rates at that sound horizon. It has no default. */
  readonly fiducialSoundHorizon?: number;
  /** Whether a catalogue's total mass has Poisson's error. By default it does, unless it is synthetic and of a fixed size. */
  readonly total?: 'poisson' | 'exact';
}

/** Options of `fit`. */
export type FitOptions = DataFiles & FitSettings;

type Lists = 'catalog' | 'counts' | 'distances' | 'bao' | 'hubble';

export type CheckedOptions = Omit<FitOptions, Lists | MatrixOption | 'covKind'> &
  Readonly<
    Record<Lists, readonly string[]> &
      Record<MatrixOption, readonly (string | null)[]> & { covKind: readonly CovarianceKind[] }
  >;

/** Each option, and the data without which it would be dropped. */
const NEEDS: Partial<Record<keyof DataFiles, (Lists | MatrixOption)[]>> = {
  distancesCov: ['distances'],
  covKind: [...MATRIX_OPTIONS],
  sigmaInt: ['distances'],
  sigmaPec: ['distances'],
  hubbleCov: ['hubble'],
  baoCodes: ['bao'],
  baoQuantity: ['bao'],
  catastrophic: ['catalog'],
  standardise: ['distances'],
  baoCov: ['bao'],
  fiducialSoundHorizon: ['bao'],
  sourceMass: ['catalog', 'counts'],
  massUnit: ['catalog', 'counts'],
  magnitudeLimit: ['catalog'],
  sigmaZ: ['catalog'],
  sigmaVelocity: ['catalog'],
};

export const flagOf = (key: string): string =>
  `--${key.replace(/(?<=[a-z])[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function asColumns(value: unknown): DataFiles['column'] {
  const unknown = Object.keys(asMapping(value)).find((role) => !FIT_ROLES.includes(role));
  if (unknown !== undefined)
    throw new InputError(`there is no role ${unknown}; the roles are ${FIT_ROLES.join(', ')}`);
  return Object.fromEntries(entriesOf(asText)(value));
}

function asCoefficients(value: unknown): number[] {
  const numbers = listOf(asNumber)(value);
  if (numbers.length !== 2 && numbers.length !== 3)
    throw new InputError('expected alpha and beta, and perhaps a mass step');
  return numbers;
}

function checkTogether(options: CheckedOptions): void {
  const isGiven = (key: keyof DataFiles): boolean => [options[key] ?? []].flat().length > 0;
  if (!(['catalog', 'counts', 'distances', 'bao', 'hubble'] as const).some(isGiven))
    throw new InputError(
      'there are no data to fit: give --catalog, --counts, --distances, --bao or --hubble',
    );
  if (isGiven('sigmaVelocity') && isGiven('distances') && !isGiven('catalog'))
    throw new InputError('--sigma-velocity needs --catalog; for supernovae give --sigma-pec');
  for (const [key, needed] of Object.entries(NEEDS))
    if (isGiven(key as keyof DataFiles) && !needed.some(isGiven))
      throw new InputError(`${flagOf(key)} needs ${needed.map(flagOf).join(' or ')}`);
  for (const key of ['distances', 'bao', 'hubble'] as const) {
    const matrices = options[`${key}Cov`].length;
    if (matrices > 0 && matrices !== options[key].length)
      throw new InputError(
        `there are ${matrices} of --${key}-cov for ${options[key].length} of --${key}; put each after its table`,
      );
  }
  const counts = MATRIX_OPTIONS.map(
    (_, k) =>
      MATRIX_OPTIONS.slice(0, k + 1)
        .flatMap((key) => options[key])
        .filter(Boolean).length,
  );
  if (options.covKind.length > 1 && !counts.includes(options.covKind.length))
    throw new InputError(
      'give --cov-kind once, or once for each matrix: those of --distances-cov first, then of BAO, then of H(z)',
    );
}

export function parseFitOptions(value: unknown): CheckedOptions {
  const options = readOptions(value, (fields): CheckedOptions => {
    const several = <T>(name: string, check: Check<T>): T[] => fields.optional(name, oneOrMore(check)) ?? [];
    const pathOrNone = (item: unknown): string | null => (item === null ? null : asText(item));
    return {
      catalog: several('catalog', asText),
      counts: several('counts', asText),
      distances: several('distances', asText),
      distancesCov: several('distancesCov', pathOrNone),
      covKind: several('covKind', oneOf(...COVARIANCE_KINDS)),
      bao: several('bao', asText),
      baoCov: several('baoCov', pathOrNone),
      hubble: several('hubble', asText),
      hubbleCov: several('hubbleCov', pathOrNone),
      baoCodes: fields.optional('baoCodes', (codes) => Object.fromEntries(entriesOf(asText)(codes))),
      baoQuantity: fields.optional('baoQuantity', asText),
      littleH: fields.optional(
        'littleH',
        numberThatIs('a number above 0 and at most 2', (h) => h > 0 && h <= 2),
      ),
      catastrophic: fields.optional(
        'catastrophic',
        numberThatIs('a share from 0 to 0.5', (share) => share >= 0 && share <= 0.5),
      ),
      sigmaInt: fields.optional('sigmaInt', asNotNegative),
      sigmaPec: fields.optional('sigmaPec', asNotNegative),
      column: fields.optional('column', asColumns),
      zRange: fields.optional('zRange', asInterval),
      completeness: fields.optional('completeness', asFormulaInZ),
      skyFraction: fields.optional('skyFraction', asShare),
      sourceMass: fields.optional('sourceMass', asFormulaInZ),
      massUnit: fields.optional('massUnit', asText),
      magnitudeLimit: fields.optional('magnitudeLimit', asNumber),
      sigmaZ: fields.optional('sigmaZ', asNotNegative),
      sigmaVelocity: fields.optional('sigmaVelocity', asNotNegative),
      offset: fields.optional('offset', oneOf('free', 'none')),
      standardise: fields.optional('standardise', asCoefficients),
      fiducialSoundHorizon: fields.optional('fiducialSoundHorizon', asPositive),
      total: fields.optional('total', oneOf('poisson', 'exact')),
      family: fields.optional('family', oneOf('lt', 'flat-flrw')),
      lambda: fields.optional('lambda', asNumber),
      z: fields.optional('z', (list) =>
        listOf(asNumber)(ArrayBuffer.isView(list) ? [...(list as Float64Array)] : list),
      ),
      H0: fields.optional('H0', asPositive),
      soundHorizon: fields.optional('soundHorizon', asPositive),
    };
  });
  checkTogether(options);
  return options;
}
