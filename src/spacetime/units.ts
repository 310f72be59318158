// G = c = 1: lengths, times and masses are all in Mpc.

export const KAPPA = 8 * Math.PI;

/** In km/s, exact by definition. Dividing H0 in km/s/Mpc by it gives H0 in 1/Mpc. */
export const SPEED_OF_LIGHT = 299792.458;

export const MAX_REDSHIFT = 1e6;

export function distanceModulus(luminosityDistance: number): number {
  return 5 * Math.log10(luminosityDistance) + 25;
}

export function luminosityDistance(modulus: number): number {
  return 10 ** ((modulus - 25) / 5);
}
