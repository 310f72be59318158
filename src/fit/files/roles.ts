// The columns of each kind of data, with their usual names.
import {
  DIAMETER_DISTANCE,
  DISTANCE_MODULUS,
  LUMINOSITY_DISTANCE,
  REDSHIFT,
  type Role,
  type ValueRange,
} from '../../io/table/roles.js';

/** No source has been seen farther. */
export const FARTHEST_SOURCE = 15;
/** No light reaches us from before the last scattering. */
const LAST_SCATTERING = 1200;

const notNegative = (what: string, usual = Infinity): ValueRange => ({
  what,
  possible: [0, Infinity],
  usual: [0, usual],
});
const REDSHIFTS: ValueRange = {
  what: 'a redshift',
  possible: [-0.9, LAST_SCATTERING],
  usual: [-0.9, FARTHEST_SOURCE],
  hint: 'if it is a velocity in km/s, name its column with --column cz=NAME',
};
const SOURCE_REDSHIFT: Role = { ...REDSHIFT, values: REDSHIFTS };
/** A table's zero may be arbitrary, so small and negative values are only unusual. */
const magnitudes = (what: string, low: number, high: number): ValueRange => ({
  what,
  possible: [-50, 80],
  usual: [low, high],
});
const lengths = (farthest: number): ValueRange => ({
  what: 'a distance in Mpc',
  possible: [0, Infinity],
  usual: [1e-3, farthest],
});
const errorOf = (role: string, like: Role, names: readonly string[] = []): Role => ({
  ...like,
  names: [`${role}_err`, `${role}_error`, `e_${role}`, `sigma_${role}`, `err_${role}`, ...names],
  errorOf: role,
  values: notNegative('an error'),
});

export const MASS: Role = {
  names: ['mass', 'mass_per_source'],
  unit: 'Mpc',
  isGeometric: true,
  values: notNegative('a mass'),
};
const RATE: Role = {
  names: ['H', 'Hz', 'hubble'],
  unit: 'km/s/Mpc',
  isGeometric: true,
  values: { what: 'a rate in km/s/Mpc', possible: [10, Infinity], usual: [20, 1e4] },
};

const DISTANCES = {
  z: SOURCE_REDSHIFT,
  cz: { names: ['cz', 'czcmb', 'Vcmb'], unit: 'km/s' },
  z_err: {
    names: ['z_err', 'sigma_z', 'z_error', 'e_z', 'zphot_err'],
    values: notNegative('an error of redshift', 3),
  },
  distmod: { ...DISTANCE_MODULUS, values: magnitudes('a distance modulus', 10, 60) },
  distmod_err: errorOf('distmod', DISTANCE_MODULUS, [
    'MU_SH0ES_ERR_DIAG',
    'MUERR',
    'MUERR_FINAL',
    'dmu',
    'sigma_mu',
    'e_mu',
    'mu_error',
    'err_mu',
  ]),
  dL: { ...LUMINOSITY_DISTANCE, values: lengths(1e6) },
  dL_err: errorOf('dL', LUMINOSITY_DISTANCE),
  dA: { ...DIAMETER_DISTANCE, values: lengths(1e4) },
  dA_err: errorOf('dA', DIAMETER_DISTANCE),
} satisfies Record<string, Role>;

export const CATALOG_ROLES = {
  ...DISTANCES,
  mass: MASS,
  weight: { names: ['weight', 'weights'], values: notNegative('a weight', 1e4) },
  appmag: {
    names: ['appmag', 'apparent_magnitude', 'mag', 'm'],
    unit: 'mag',
    values: magnitudes('an apparent magnitude', -8, 50),
  },
  absmag: {
    names: ['absmag', 'absolute_magnitude', 'Mabs', 'M'],
    unit: 'mag',
    values: magnitudes('an absolute magnitude', -35, -1.5),
  },
  luminosity: {
    names: ['luminosity', 'absolute_luminosity', 'L'],
    keepsUnit: true,
    values: notNegative('a luminosity'),
  },
  flux: {
    names: ['flux', 'apparent_luminosity', 'ell', 'l'],
    keepsUnit: true,
    values: notNegative('a flux'),
  },
  diameter: { names: ['diameter', 'true_diameter', 'size'], unit: 'kpc', values: notNegative('a diameter') },
  angular_diameter: {
    names: ['angular_diameter', 'angular_size', 'theta'],
    unit: 'arcsec',
    values: notNegative('an angle'),
  },
  z_true: { names: ['z_true'] },
  id: { names: ['id'], isText: true },
} satisfies Record<string, Role>;

export const COUNT_ROLES = {
  z_low: { names: ['z_low', 'z_min', 'z_lo', 'z_from'], values: REDSHIFTS },
  z_high: { names: ['z_high', 'z_max', 'z_hi', 'z_to'], values: REDSHIFTS },
  // Surveys mean by n(z) a density in space.
  count: {
    names: ['count', 'counts', 'Nbin', 'Ngal', 'N', 'number'],
    never: /^n\(z\)$/,
    values: notNegative('a count'),
  },
  mass: MASS,
} satisfies Record<string, Role>;

const STRETCHES: ValueRange = { what: 'a stretch', possible: [-50, 50], usual: [-8, 8] };

export const DISTANCE_ROLES = {
  ...DISTANCES,
  mb: { names: ['m_b_corr', 'mb'], unit: 'mag', values: magnitudes("a supernova's magnitude", 5, 60) },
  mb_err: errorOf('mb', { names: [], unit: 'mag' }, ['m_b_corr_err_DIAG', 'dmb']),
  zhel: { names: ['zhel', 'zhelio'], values: REDSHIFTS },
  x0: { names: ['x0'], values: notNegative('an amplitude') },
  x1: { names: ['x1'], values: STRETCHES },
  x1_err: errorOf('x1', { names: [] }, ['dx1']),
  stretch: { names: ['stretch', 's'], values: STRETCHES },
  stretch_err: errorOf('stretch', { names: [] }),
  color: {
    names: ['color', 'colour', 'c'],
    unit: 'mag',
    values: { what: 'a colour', possible: [-8, 8], usual: [-1, 3] },
  },
  color_err: errorOf('color', { names: [], unit: 'mag' }, ['dcolor', 'dcolour', 'c_err', 'e_c']),
  host_mass: {
    names: ['3rdvar', 'HOST_LOGMASS', 'logMst', 'logmass'],
    isLogarithm: true,
    // Surveys write -9 or 0 for a host that is too faint to see, and count it as light.
    values: { what: 'the logarithm of a mass', possible: [-Infinity, 20] },
  },
  cov_mb_x1: { names: ['cov_m_s', 'cov_mb_x1'], unit: 'mag' },
  cov_mb_color: { names: ['cov_m_c', 'cov_mb_c'], unit: 'mag2' },
  cov_x1_color: { names: ['cov_s_c', 'cov_x1_c'], unit: 'mag' },
  cov_x0_x1: { names: ['cov_x1_x0', 'cov_x0_x1'] },
  cov_x0_color: { names: ['cov_c_x0', 'cov_x0_c'], unit: 'mag' },
} satisfies Record<string, Role>;

export type DistanceRole = keyof typeof DISTANCE_ROLES;

export const BAO_ROLES = {
  z: { ...REDSHIFT, values: { ...REDSHIFTS, usual: REDSHIFTS.possible, hint: undefined } },
  value: { names: ['value', 'value at z', 'measurement'], values: notNegative('a distance or a rate') },
  quantity: { names: ['quantity', 'observable', 'type', 'code', 'number'], isText: true },
  value_err: errorOf('value', { names: [] }, ['error', 'err', 'sigma']),
} satisfies Record<string, Role>;

export const RATE_ROLES = {
  z: { ...REDSHIFT, values: { ...REDSHIFTS, hint: undefined } },
  H: RATE,
  H_err: errorOf('H', RATE, [
    'Hz_err',
    'Hz_error',
    'e_Hz',
    'sigma_Hz',
    'err_Hz',
    'dH',
    'error',
    'err',
    'sigma',
  ]),
} satisfies Record<string, Role>;

export const FIT_ROLES = [
  ...new Set([CATALOG_ROLES, COUNT_ROLES, DISTANCE_ROLES, BAO_ROLES, RATE_ROLES].flatMap(Object.keys)),
];
