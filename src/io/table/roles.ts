// The usual names and units of columns.
import type { Role } from './columns.js';

export const REDSHIFT: Role = { names: ['z', 'zHD', 'zcmb', 'redshift', 'zeff', 'zobs', 'zspec', 'zphot'] };
export const DIAMETER_DISTANCE: Role = {
  names: ['dA', 'dD', 'angular_diameter_distance', 'diameter_distance'],
  unit: 'Mpc',
};
export const LUMINOSITY_DISTANCE: Role = { names: ['dL', 'luminosity_distance'], unit: 'Mpc' };
export const DISTANCE_MODULUS: Role = {
  names: ['distmod', 'distance_modulus', 'MU_SH0ES', 'mu'],
  unit: 'mag',
};
export const COUNTS: Role = { names: ['mun'], unit: 'Mpc', isGeometric: true };
