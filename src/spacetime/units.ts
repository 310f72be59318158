// G = c = 1: lengths, times and masses are all in Mpc.

export const KAPPA = 8 * Math.PI;

/** In km/s, exact by definition. Dividing H0 in km/s/Mpc by it gives H0 in 1/Mpc. */
export const SPEED_OF_LIGHT = 299792.458;

export const MAX_REDSHIFT = 1e6;

/** In a radian. */
export const DEGREES = 180 / Math.PI;
export const ARCSECONDS = 3600 * DEGREES;

export const MAGNITUDES_PER_E_FOLD = 5 / Math.LN10;
/** The modulus of a source rises by this times its velocity over c. */
export const DOPPLER = 2 * MAGNITUDES_PER_E_FOLD;

export function distanceModulus(luminosityDistance: number): number {
  return 5 * Math.log10(luminosityDistance) + 25;
}

/** 10^x. `**` has other last bits from one version of Node to the next, and `Math.exp` does not. */
export const exp10 = (x: number): number => Math.exp(Math.LN10 * x);

export function luminosityDistance(modulus: number): number {
  return 10 ** ((modulus - 25) / 5);
}
