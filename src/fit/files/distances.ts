// Supernova tables.
import { InputError } from '../../errors.js';
import { readCovariance } from '../../io/covariance-file.js';
import type { NamedTable } from '../../io/table/columns.js';
import { median } from '../../numerics/arrays.js';
import type { DataSet } from '../sets/data-set.js';
import { distanceSet } from '../sets/distances.js';
import { independentNoise, type Noise } from '../sets/noise.js';
import { finite, redshift, type Getter } from './cells.js';
import { inferKind, noiseOf, type Published } from './covariance-kind.js';
import { errorIn, moduliIn, type Moduli } from './moduli.js';
import { about, numericColumns, type Reading, type RolesByShape } from './reading.js';
import { DISTANCE_ROLES } from './roles.js';

type DistanceRole = keyof typeof DISTANCE_ROLES;

/** Alpha, beta and the mass step of Betoule et al. 2014 (arXiv:1401.4064), table 10. */
const JLA = [0.141, 3.101, 0.07];
/** The step is for hosts above this log mass. */
const MASSIVE = 10;

/** Perhaps a name, and then three numbers: z, a modulus or a supernova's magnitude at about that z, and an error. */
const byShape: RolesByShape<DistanceRole> = (sample) => {
  const columns = numericColumns(sample);
  if (columns.length !== 3) return undefined;
  const [z, value, error] = columns.map(({ values }) => median(values));
  const zero = value - 5 * Math.log10(z * (1 + z / 2));
  const role = Math.abs(zero - 43.2) < 1.5 ? 'distmod' : Math.abs(zero - 23.9) < 1.5 ? 'mb' : undefined;
  if (!role || !(error > 0 && error < 2)) return undefined;
  return sample[0].map(
    (_, k) =>
      ([undefined, 'z', role, `${role}_err`] as const)[columns.findIndex(({ place }) => place === k) + 1],
  );
};

/** Tripp's formula, for raw magnitudes. Tables of corrected ones have other names, or zeros for stretch and colour. */
function magnitudesIn(
  table: NamedTable<DistanceRole>,
  [alpha, beta, step = 0]: readonly number[],
  onRaw: () => void,
): Moduli {
  const column = table.required('mb');
  const [mb, error] = [finite(column), errorIn(table.optional('mb_err'))];
  if (/corr/i.test(column.heading) || !(table.has('x1') && table.has('color'))) return { value: mb, error };
  const roles = [
    'x1',
    'color',
    'host_mass',
    'x1_err',
    'color_err',
    'cov_mb_x1',
    'cov_mb_color',
    'cov_x1_color',
  ] as const;
  const [x1, c, host, dx1, dc, mx, mc, xc] = roles.map((role): Getter =>
    table.has(role) ? finite(table.required(role)) : () => 0,
  );
  const variance: Getter = (row) =>
    (alpha * dx1(row)) ** 2 +
    (beta * dc(row)) ** 2 +
    2 * (alpha * mx(row) - beta * mc(row) - alpha * beta * xc(row));
  const isRaw = (row: Parameters<Getter>[0]): boolean => x1(row) !== 0 || c(row) !== 0;
  return {
    value(row) {
      if (!isRaw(row)) return mb(row);
      onRaw();
      return mb(row) + alpha * x1(row) - beta * c(row) + (host(row) > MASSIVE ? step : 0);
    },
    error: error && {
      ...error,
      of: (row) => Math.sqrt(Math.max(0, error.of(row) ** 2 + (isRaw(row) ? variance(row) : 0))),
    },
  };
}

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

function noiseFrom(published: Published, path: string, place: number, { options, listener }: Reading): Noise {
  const { covKind, distancesCov } = options;
  const stated = covKind.at(covKind.length > 1 ? distancesCov.slice(0, place).filter(Boolean).length : 0);
  return about(path, () => {
    if (stated) return noiseOf(published, stated);
    const [kind, reason] = inferKind(published);
    listener.note(`${path}: taken as --cov-kind ${kind}, since ${reason}`);
    return noiseOf(published, kind);
  });
}

export async function readDistances(path: string, reading: Reading, place: number): Promise<DataSet[]> {
  const { options, listener } = reading;
  const table = await reading.open(path, DISTANCE_ROLES, byShape);
  const [{ name }, matrix] = [table.table, options.distancesCov.at(place) ?? undefined];
  const zColumn = table.required('z');
  const z = redshift(zColumn);
  const roles = ['distmod', 'mb', 'dL', 'dA'] as const;
  const role = roles.find((each) => table.chosen.includes(each)) ?? table.firstOf(...roles);
  const coefficients = options.standardise ?? JLA;
  let raw = 0;
  const { value, error } =
    role === 'mb' ? magnitudesIn(table, coefficients, () => raw++) : moduliIn(table, role, z);
  if (!error && matrix === undefined)
    throw new InputError(
      `${name}: it has no column of errors; give --distances-cov, or --column ${role}_err=${table.table.sample ? 'N' : 'NAME'}`,
    );
  const heliocentric = table.has('zhel') ? redshift(table.required('zhel'), -0.5) : z;
  // The luminosity distance has one factor of 1 + z in the observer's own frame.
  const modulus: Getter = (row) => value(row) - 5 * Math.log10((1 + heliocentric(row)) / (1 + z(row)));
  const sigma: Getter = (row) => {
    if (matrix === undefined && error?.of(row) === 0)
      throw new InputError(
        `column ${error.heading}: 0 is not a positive error; if the errors are in a covariance matrix, give --distances-cov`,
      );
    return error?.of(row) ?? 0;
  };
  const {
    rows,
    kept,
    columns: [at, distmod, errors],
  } = await reading.collect(table, { z: [finite(zColumn)] }, [z, modulus, sigma]);
  if (kept.length === 0) return [];
  if (raw > 0) {
    const how = `${name}: its raw magnitudes are standardised as mb + ${coefficients[0]} x1 - ${coefficients[1]} c, and + ${coefficients.at(2) ?? 0} for hosts above log mass ${MASSIVE}`;
    if (options.standardise) listener.note(how);
    else listener.warn(`${how}. Those are JLA's values; give others with --standardise`);
  } else if (options.standardise && options.distances.length === 1)
    throw new InputError(
      `${name}: --standardise is for raw magnitudes with a stretch and a colour, and it has none`,
    );
  if (matrix === undefined)
    listener.warn(
      `${name} has no covariance, so its errors are taken as independent; supernova errors are correlated, and chi2 and the error bars will be off`,
    );
  const own = {
    kept,
    errors: errors.some((each) => each > 0) ? errors : undefined,
    errorsStandIn: /_DIAG$/i.test(error?.heading ?? ''),
  };
  const noise =
    matrix === undefined
      ? independentNoise(errors)
      : noiseFrom({ ...own, matrix: await readCovariance(matrix, rows) }, matrix, place, reading);
  return [distanceSet('distances', at, distmod, noise, isCalibrated(name, role, reading))];
}
