// The columns of each kind of data, with their usual names.
import type { Role } from '../io/table/columns.js';
import {
  DIAMETER_DISTANCE,
  DISTANCE_MODULUS,
  LENGTH_UNITS,
  LUMINOSITY_DISTANCE,
  REDSHIFT,
} from '../io/table/roles.js';

/** G M_sun / c^2, in Mpc. */
const SOLAR_MASS = 1476.625038050125 / 3.085677581491367e22;
const MASS: Role = {
  names: ['mass', 'mass_per_source'],
  units: { ...LENGTH_UNITS, solmass: SOLAR_MASS, msun: SOLAR_MASS, m_sun: SOLAR_MASS },
};
const MAGNITUDES = { mag: 1 };
const MODULUS_ERROR: Role = {
  names: ['distmod_err', 'MU_SH0ES_ERR_DIAG', 'MUERR', 'MUERR_FINAL', 'dmu', 'sigma_mu', 'e_mu'],
  units: MAGNITUDES,
};
const RATE_UNITS = { 'km/s/mpc': 1, 'km/(mpcs)': 1 };

export const CATALOG_ROLES = {
  z: REDSHIFT,
  distmod: DISTANCE_MODULUS,
  distmod_err: MODULUS_ERROR,
  mass: MASS,
  dL: LUMINOSITY_DISTANCE,
  dA: DIAMETER_DISTANCE,
  appmag: { names: ['appmag', 'apparent_magnitude', 'mag', 'm'], units: MAGNITUDES },
  absmag: { names: ['absmag', 'absolute_magnitude', 'Mabs', 'M'], units: MAGNITUDES },
  luminosity: { names: ['luminosity', 'absolute_luminosity', 'L'] },
  flux: { names: ['flux', 'apparent_luminosity', 'ell', 'l'] },
  diameter: { names: ['diameter', 'true_diameter', 'size'], units: { kpc: 1, pc: 1e-3, mpc: 1e3 } },
  angular_diameter: {
    names: ['angular_diameter', 'angular_size', 'theta'],
    units: { arcsec: 1, mas: 1e-3, arcmin: 60, deg: 3600, rad: 648000 / Math.PI },
  },
  z_err: { names: ['z_err', 'sigma_z'] },
  z_true: { names: ['z_true'] },
} satisfies Record<string, Role>;

export const COUNT_ROLES = {
  z_low: { names: ['z_low', 'z_min', 'z_lo', 'z_from'] },
  z_high: { names: ['z_high', 'z_max', 'z_hi', 'z_to'] },
  count: { names: ['count', 'counts', 'N', 'number'] },
  mass: MASS,
} satisfies Record<string, Role>;

export const DISTANCE_ROLES = {
  z: REDSHIFT,
  distmod: DISTANCE_MODULUS,
  distmod_err: MODULUS_ERROR,
  mb: { names: ['m_b_corr', 'mb'], units: MAGNITUDES },
  mb_err: { names: ['m_b_corr_err_DIAG', 'dmb', 'mb_err'], units: MAGNITUDES },
  zhel: { names: ['zhel'] },
} satisfies Record<string, Role>;

export const BAO_ROLES = {
  z: REDSHIFT,
  value: { names: ['value', 'value at z', 'measurement'] },
  quantity: { names: ['quantity', 'observable', 'type'] },
  value_err: { names: ['value_err', 'error', 'err', 'sigma'] },
} satisfies Record<string, Role>;

export const RATE_ROLES = {
  z: REDSHIFT,
  H: { names: ['H', 'Hz', 'hubble'], units: RATE_UNITS },
  H_err: { names: ['H_err', 'Hz_err', 'sigma_H', 'dH', 'error', 'err', 'sigma'], units: RATE_UNITS },
} satisfies Record<string, Role>;

export const FIT_ROLES = [
  ...new Set([CATALOG_ROLES, COUNT_ROLES, DISTANCE_ROLES, BAO_ROLES, RATE_ROLES].flatMap(Object.keys)),
];
