// Supernova tables.
import { InputError } from '../../errors.js';
import type { NamedTable } from '../../io/table/columns.js';
import { median } from '../../numerics/arrays.js';
import { MAGNITUDES_PER_E_FOLD, SPEED_OF_LIGHT } from '../../spacetime/units.js';
import type { DataSet } from '../sets/data-set.js';
import { distanceSet } from '../sets/distances.js';
import { independentNoise } from '../sets/noise.js';
import { notNegative, redshift, redshiftIn, type Getter } from './cells.js';
import { noiseOf, readPublished, type OwnErrors, type Published } from './covariance.js';
import { moduliIn } from './moduli.js';
import { numericColumns, type Reading, type RolesByShape } from './reading.js';
import { DISTANCE_ROLES, type DistanceRole } from './roles.js';
import { JLA, magnitudesIn, MASSIVE } from './standardise.js';

/** Perhaps a name, and then z, a modulus or a supernova's magnitude at about that z, and perhaps an error. */
const byShape: RolesByShape<DistanceRole> = (sample) => {
  const columns = numericColumns(sample);
  if (columns.length < 2 || columns.length > 3) return undefined;
  const [z, value, error = 1] = columns.map(({ values }) => median(values));
  const zero = value - 5 * Math.log10(z * (1 + z / 2));
  const role = Math.abs(zero - 43.2) < 1.5 ? 'distmod' : Math.abs(zero - 23.9) < 1.5 ? 'mb' : undefined;
  if (!role || !(error > 0 && error < 2)) return undefined;
  return sample[0].map(
    (_, k) =>
      ([undefined, 'z', role, `${role}_err`] as const)[columns.findIndex(({ place }) => place === k) + 1],
  );
};

/** A table of moduli has its zero from some H0, which may be measured or only conventional. */
function isCalibrated(name: string, role: DistanceRole, { options, listener }: Reading): boolean {
  const { offset, H0, soundHorizon, distances, hubble, catalog } = options;
  const isFixed = H0 !== undefined || soundHorizon !== undefined || distances.length > 1;
  if (offset ? offset === 'free' : role === 'mb' || isFixed) {
    listener.note(
      `${name}: its magnitudes have a free offset${offset || role === 'mb' ? '' : '; if they are calibrated, give --offset none'}`,
    );
    return false;
  }
  const taken = `${name}: the zero of its moduli is taken as a calibration, and H0 rests on it; if it is arbitrary, give --offset free`;
  if (!offset) listener[hubble.length + catalog.length > 0 ? 'warn' : 'note'](taken);
  return true;
}

function tellOfStandardising(name: string, rawRows: number, { options, listener }: Reading): void {
  const [alpha, beta, step = 0] = options.standardise ?? JLA;
  const how = `${name}: its raw magnitudes are standardised as mb + ${alpha} x1 - ${beta} c, and + ${step} for hosts above log mass ${MASSIVE}`;
  if (rawRows > 0 && options.standardise) listener.note(how);
  else if (rawRows > 0) listener.warn(`${how}. Those are JLA's values; give others with --standardise`);
  else if (options.standardise && options.distances.length === 1)
    throw new InputError(
      `${name}: --standardise is for raw magnitudes with a stretch and a colour, and it has none`,
    );
}

/** The matrix of a table, from its own file or from `--distances-cov`. */
async function matrixOf(
  { table: { name, inverseCovariance } }: NamedTable<DistanceRole>,
  own: OwnErrors & { rows: number },
  place: number,
  reading: Reading,
): Promise<Published | undefined> {
  if (!inverseCovariance) return readPublished(reading, 'distancesCov', place, own);
  if (reading.options.distancesCov.at(place))
    throw new InputError(`${name}: it holds its own covariance, and --distances-cov gives one too`);
  reading.listener.note(
    `${name}: read as Union3's image, with the inverse covariance beside z and the magnitudes`,
  );
  return { ...own, path: name, matrix: inverseCovariance, kind: 'inverse' };
}

/**
 * The variance of each modulus from intrinsic scatter, peculiar velocity and an error of redshift, or nothing.
 * The modulus goes as 5 log10(z) where these errors matter (Betoule et al. 2014, arXiv:1401.4064, equation 13).
 */
function addedVariances(
  z: readonly number[],
  zErrors: readonly number[] | undefined,
  { options }: Reading,
): number[] | undefined {
  const { sigmaInt = 0, sigmaPec = 0 } = options;
  if (!zErrors && sigmaInt === 0 && sigmaPec === 0) return undefined;
  return z.map(
    (at, i) =>
      sigmaInt ** 2 +
      ((MAGNITUDES_PER_E_FOLD * Math.hypot(zErrors?.[i] ?? 0, sigmaPec / SPEED_OF_LIGHT)) / at) ** 2,
  );
}

export async function readDistances(path: string, reading: Reading, place: number): Promise<DataSet[]> {
  const { options, listener } = reading;
  const table = await reading.open(path, DISTANCE_ROLES, byShape);
  const { name, sample, inverseCovariance } = table.table;
  const { z, raw: anyRedshift } = redshiftIn(table);
  const roles = ['distmod', 'mb', 'dL', 'dA'] as const;
  const role = roles.find((each) => table.chosen.includes(each)) ?? table.firstOf(...roles);
  let rawRows = 0;
  const { value, error } =
    role === 'mb' ? magnitudesIn(table, options.standardise, () => rawRows++) : moduliIn(table, role, z);
  const needsErrors = !options.distancesCov.at(place) && !inverseCovariance && !options.sigmaInt;
  if (!error && needsErrors)
    throw new InputError(
      `${name}: it has no column of errors; give --distances-cov, or --column ${role}_err=${sample ? 'N' : 'NAME'}`,
    );
  const heliocentric = table.has('zhel') ? redshift(table.required('zhel'), -0.5) : z;
  // The luminosity distance has one factor of 1 + z in the observer's own frame.
  const modulus: Getter = (row) => value(row) - 5 * Math.log10((1 + heliocentric(row)) / (1 + z(row)));
  const sigma: Getter = (row) => {
    if (needsErrors && error?.of(row) === 0)
      throw new InputError(
        `column ${error.heading}: 0 is not a positive error; if the errors are in a covariance matrix, give --distances-cov`,
      );
    return error?.of(row) ?? 0;
  };
  const zError = table.optional('z_err');
  const getters = [z, modulus, sigma, zError ? notNegative(zError) : () => 0];
  const { rows, kept, columns } = await reading.collect(table, { z: [anyRedshift] }, getters);
  const [at, distmod, errors, zErrors] = columns;
  if (kept.length === 0) return [];
  tellOfStandardising(name, rawRows, reading);
  const own = {
    rows,
    kept,
    errors: errors.some((each) => each > 0) ? errors : undefined,
    errorsStandIn: /_DIAG$/i.test(error?.heading ?? ''),
  };
  const published = await matrixOf(table, own, place, reading);
  if (!published)
    listener.warn(
      `${name} has no covariance, so its errors are taken as independent; supernova errors are correlated, and chi2 and the error bars will be off`,
    );
  else if (role === 'dL' || role === 'dA')
    listener.warn(
      `${published.path}: it is taken as the covariance of distance moduli, in mag^2, and not of ${role}`,
    );
  const addsRedshift =
    zError && (!published || published.kind === 'systematic' || table.chosen.includes('z_err'));
  if (zError && !addsRedshift)
    listener.warn(
      `${name}: ${zError.heading} is not used, since a whole covariance includes it; to add it, give --column z_err=${zError.heading}`,
    );
  const added = addedVariances(at, addsRedshift ? zErrors : undefined, reading);
  const noise = published
    ? noiseOf(published, added)
    : independentNoise(errors.map((each, i) => Math.sqrt(each ** 2 + (added?.[i] ?? 0))));
  return [distanceSet('distances', at, distmod, noise, isCalibrated(name, role, reading))];
}
