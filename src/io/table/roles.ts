// The usual names and units of columns.
import type { Role } from './columns.js';

export const LENGTH_UNITS = { mpc: 1, gpc: 1e3, kpc: 1e-3, pc: 1e-6 };

export const REDSHIFT: Role = { names: ['z', 'zHD', 'zcmb', 'redshift', 'zeff', 'zobs', 'zspec'] };
export const DIAMETER_DISTANCE: Role = {
  names: ['dA', 'dD', 'angular_diameter_distance', 'diameter_distance'],
  units: LENGTH_UNITS,
};
export const LUMINOSITY_DISTANCE: Role = { names: ['dL', 'luminosity_distance'], units: LENGTH_UNITS };
export const DISTANCE_MODULUS: Role = {
  names: ['distmod', 'distance_modulus', 'MU_SH0ES', 'mu'],
  units: { mag: 1 },
};
export const COUNTS: Role = { names: ['mun'], units: { ...LENGTH_UNITS, 'mpc/sr': 1 } };
