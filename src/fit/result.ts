/** How well counts and distances agree: the paper's test for systematic errors. */
export interface CountTest {
  /** The counts over what the distances demand. It is 1 for consistent data. */
  readonly ratio: number;
  /** One sigma of the ratio. */
  readonly error: number;
  /** How many sigma the ratio is from 1. */
  readonly sigmas: number;
  /** False from 3.5 sigma. */
  readonly consistent: boolean;
}

/** What `fit --format json` prints. */
export interface FitResult {
  /** What was fitted. */
  readonly family: 'lt' | 'flat-flrw';
  /** Of the flat family only. */
  readonly Om0?: number;
  /** One sigma. */
  readonly Om0_err?: number;
  /** Of all sets together. */
  readonly chi2: number;
  /** The number of data, less the parameters that they determine. */
  readonly dof: number;
  /** Whether chi2 is within what chance allows, or far `high` or `low`. */
  readonly goodness: 'plausible' | 'high' | 'low';
  /** As given, or as the flat family fits it, in Mpc^-2. */
  readonly lambda: number;
  /** In km/s/Mpc. Absent where it was only assumed. */
  readonly H0?: number;
  /** One sigma. */
  readonly H0_err?: number;
  /** Each set's share of chi2. */
  readonly sets: readonly { readonly name: string; readonly points: number; readonly chi2: number }[];
  /** For LT: the test at the maximum of the distance, which lies at `z`, if counts and distances both reach it. */
  readonly maximum?: CountTest & { readonly z: number };
  /** For the flat family: the same test, if the counts fit only when they are all scaled. */
  readonly counts?: CountTest;
  /** What may make the result wrong. */
  readonly warnings: readonly string[];
  /** What the data cannot fix, and what was assumed. */
  readonly notes: readonly string[];
  /** z, then dA, mun, M, f and a, each with its `_err`, in Mpc. What the data do not determine is null. */
  readonly table: Readonly<Record<string, readonly (number | null)[]>>;
}

/** Whether a test of the data failed. A poor chi2 is no such failure: the flat baseline is meant to be tried on any data. */
export const hasFailed = ({ maximum, counts }: FitResult): boolean =>
  (maximum ?? counts)?.consistent === false;

/** In sigma: a chance of some 1e-6 on either side. */
const IMPLAUSIBLE = 4.75;

export function goodnessOf(chi2: number, dof: number): FitResult['goodness'] {
  const degrees = Math.max(1, dof);
  // Wilson and Hilferty: the cube root of chi2 is nearly Gaussian.
  const sigmas = (Math.cbrt(chi2 / degrees) - 1 + 2 / (9 * degrees)) / Math.sqrt(2 / (9 * degrees));
  return sigmas > IMPLAUSIBLE
    ? 'high'
    : sigmas < -IMPLAUSIBLE || (dof >= 2 && chi2 < 1e-6 ** (2 / dof))
      ? 'low'
      : 'plausible';
}
