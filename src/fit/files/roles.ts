// The columns of each kind of data, with their usual names.
import type { Role } from '../../io/table/columns.js';
import { DIAMETER_DISTANCE, DISTANCE_MODULUS, LUMINOSITY_DISTANCE, REDSHIFT } from '../../io/table/roles.js';

export const MASS: Role = { names: ['mass', 'mass_per_source'], unit: 'Mpc', isGeometric: true };
const MODULUS_ERROR: Role = {
  names: [
    'distmod_err',
    'MU_SH0ES_ERR_DIAG',
    'MUERR',
    'MUERR_FINAL',
    'dmu',
    'sigma_mu',
    'e_mu',
    'e_distmod',
    'mu_error',
    'distmod_error',
    'err_mu',
  ],
  unit: 'mag',
};
const errorOf = (name: string, like: Role): Role => ({
  ...like,
  names: [`${name}_err`, `${name}_error`, `e_${name}`, `sigma_${name}`, `err_${name}`],
});
const RATE: Role = { names: ['H', 'Hz', 'hubble'], unit: 'km/s/Mpc', isGeometric: true };

const DISTANCES = {
  z: REDSHIFT,
  distmod: DISTANCE_MODULUS,
  distmod_err: MODULUS_ERROR,
  dL: LUMINOSITY_DISTANCE,
  dL_err: errorOf('dL', LUMINOSITY_DISTANCE),
  dA: DIAMETER_DISTANCE,
  dA_err: errorOf('dA', DIAMETER_DISTANCE),
};

export const CATALOG_ROLES = {
  ...DISTANCES,
  mass: MASS,
  appmag: { names: ['appmag', 'apparent_magnitude', 'mag', 'm'], unit: 'mag' },
  absmag: { names: ['absmag', 'absolute_magnitude', 'Mabs', 'M'], unit: 'mag' },
  luminosity: { names: ['luminosity', 'absolute_luminosity', 'L'], unit: 'any' },
  flux: { names: ['flux', 'apparent_luminosity', 'ell', 'l'], unit: 'any' },
  diameter: { names: ['diameter', 'true_diameter', 'size'], unit: 'kpc' },
  angular_diameter: { names: ['angular_diameter', 'angular_size', 'theta'], unit: 'arcsec' },
  z_err: { names: ['z_err', 'sigma_z', 'z_error', 'e_z', 'zphot_err'] },
  z_true: { names: ['z_true'] },
  id: { names: ['id'] },
} satisfies Record<string, Role>;

export const COUNT_ROLES = {
  z_low: { names: ['z_low', 'z_min', 'z_lo', 'z_from'] },
  z_high: { names: ['z_high', 'z_max', 'z_hi', 'z_to'] },
  // Surveys mean by n(z) a density in space.
  count: { names: ['count', 'counts', 'Nbin', 'Ngal', 'N', 'number'], never: /^n\(z\)$/ },
  mass: MASS,
} satisfies Record<string, Role>;

export const DISTANCE_ROLES = {
  ...DISTANCES,
  mb: { names: ['m_b_corr', 'mb'], unit: 'mag' },
  mb_err: { names: ['m_b_corr_err_DIAG', 'dmb', 'mb_err', 'e_mb'], unit: 'mag' },
  zhel: { names: ['zhel', 'zhelio'] },
  x1: { names: ['x1'] },
  x1_err: { names: ['dx1', 'x1_err', 'e_x1'] },
  color: { names: ['color', 'colour', 'c'], unit: 'any' },
  color_err: { names: ['dcolor', 'dcolour', 'c_err', 'e_c'], unit: 'any' },
  host_mass: { names: ['3rdvar', 'HOST_LOGMASS', 'logMst', 'logmass'], unit: 'any' },
  cov_mb_x1: { names: ['cov_m_s', 'cov_mb_x1'], unit: 'any' },
  cov_mb_color: { names: ['cov_m_c', 'cov_mb_c'], unit: 'any' },
  cov_x1_color: { names: ['cov_s_c', 'cov_x1_c'], unit: 'any' },
} satisfies Record<string, Role>;

export const BAO_ROLES = {
  z: REDSHIFT,
  value: { names: ['value', 'value at z', 'measurement'] },
  quantity: { names: ['quantity', 'observable', 'type'] },
  value_err: { names: ['value_err', 'error', 'err', 'sigma'] },
} satisfies Record<string, Role>;

export const RATE_ROLES = {
  z: REDSHIFT,
  H: RATE,
  H_err: {
    ...RATE,
    names: [...errorOf('H', RATE).names, ...errorOf('Hz', RATE).names, 'dH', 'error', 'err', 'sigma'],
  },
} satisfies Record<string, Role>;

export const FIT_ROLES = [
  ...new Set([CATALOG_ROLES, COUNT_ROLES, DISTANCE_ROLES, BAO_ROLES, RATE_ROLES].flatMap(Object.keys)),
];
