// Each kind of data as residuals, in standard deviations, from a trial model.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { InputError } from '../errors.js';
import { distanceModulus, SPEED_OF_LIGHT } from '../spacetime/units.js';
import type { Curves } from './curves.js';

/** What the data depend on besides the model. */
export interface Nuisance {
  /** Added to uncalibrated distance moduli. */
  readonly offset: number;
  /** In Mpc. */
  readonly soundHorizon: number;
  /** Multiplies all counts. */
  readonly countFactor: number;
}

/** Points to draw, with one-sigma errors. */
export interface Plotted {
  readonly quantity: 'dA' | 'mun' | 'H';
  readonly z: number;
  readonly value: number;
  readonly error: number;
}

export interface DataSet {
  readonly name: string;
  readonly measures: readonly ('distance' | 'rate' | 'counts')[];
  /** What its unit of length hangs on, if it is not absolute. */
  readonly scaledBy?: 'offset' | 'soundHorizon';
  readonly zMax: number;
  residuals(curves: Curves, nuisance: Nuisance): number[];
  points(nuisance: Nuisance): Plotted[];
}

/** Independent errors, or a covariance matrix. */
export type Uncertainty =
  { readonly errors: readonly number[] } | { readonly covariance: readonly ArrayLike<number>[] };

const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

function whitener(
  name: string,
  uncertainty: Uncertainty,
): { whiten: (misses: number[]) => number[]; errors: readonly number[] } {
  if ('errors' in uncertainty)
    return {
      errors: uncertainty.errors,
      whiten: (misses) => misses.map((miss, i) => miss / uncertainty.errors[i]),
    };
  const factor = new CholeskyDecomposition(new Matrix(uncertainty.covariance));
  if (!factor.isPositiveDefinite())
    throw new InputError(`the covariance of the ${name} is not positive definite`);
  const lower = factor.lowerTriangularMatrix.to2DArray();
  const whiten = (misses: number[]): number[] => {
    for (let i = 0; i < misses.length; i++) {
      const row = lower[i];
      let rest = misses[i];
      for (let j = 0; j < i; j++) rest -= row[j] * misses[j];
      misses[i] = rest / row[i];
    }
    return misses;
  };
  return { whiten, errors: uncertainty.covariance.map((row, i) => Math.sqrt(row[i])) };
}

export function distanceSet(
  name: string,
  z: readonly number[],
  distmod: readonly number[],
  uncertainty: Uncertainty,
  calibrated: boolean,
): DataSet {
  const { whiten, errors } = whitener(name, uncertainty);
  const x = z.map(Math.log1p);
  const shift = ({ offset }: Nuisance): number => (calibrated ? 0 : offset);
  return {
    name,
    measures: ['distance'],
    scaledBy: calibrated ? undefined : 'offset',
    zMax: largest(z),
    residuals: (curves, nuisance) =>
      whiten(
        x.map((at, i) => distanceModulus(curves.C(at) * (1 + z[i]) ** 2) + shift(nuisance) - distmod[i]),
      ),
    points: (nuisance) =>
      z.map((at, i) => {
        const value = 10 ** ((distmod[i] - shift(nuisance) - 25) / 5) / (1 + at) ** 2;
        return { quantity: 'dA', z: at, value, error: (value * errors[i] * Math.LN10) / 5 };
      }),
  };
}

export const BAO_KINDS = ['DM', 'DH', 'DV', 'DA'] as const;

export function baoSet(
  z: readonly number[],
  kinds: readonly (typeof BAO_KINDS)[number][],
  values: readonly number[],
  uncertainty: Uncertainty,
): DataSet {
  const { whiten, errors } = whitener('BAO', uncertainty);
  const length = (curves: Curves, i: number): number => {
    const [DA, DH] = [curves.C(Math.log1p(z[i])), 1 / curves.H(Math.log1p(z[i]))];
    const DM = (1 + z[i]) * DA;
    return { DA, DM, DH, DV: Math.cbrt(z[i] * DM * DM * DH) }[kinds[i]];
  };
  return {
    name: 'BAO',
    measures: [
      ...(kinds.some((kind) => kind !== 'DH') ? (['distance'] as const) : []),
      ...(kinds.includes('DH') ? (['rate'] as const) : []),
    ],
    scaledBy: 'soundHorizon',
    zMax: largest(z),
    residuals: (curves, { soundHorizon }) =>
      whiten(values.map((value, i) => length(curves, i) / soundHorizon - value)),
    points: ({ soundHorizon }) =>
      kinds.flatMap((kind, i): Plotted[] => {
        const size = values[i] * soundHorizon;
        const value = kind === 'DH' ? SPEED_OF_LIGHT / size : kind === 'DM' ? size / (1 + z[i]) : size;
        return kind === 'DV'
          ? []
          : [
              {
                quantity: kind === 'DH' ? 'H' : 'dA',
                z: z[i],
                value,
                error: (value * errors[i]) / values[i],
              },
            ];
      }),
  };
}

/** H in km/s/Mpc. */
export function rateSet(
  name: string,
  z: readonly number[],
  H: readonly number[],
  errors: readonly number[],
): DataSet {
  return {
    name,
    measures: largest(z) > 0 ? ['rate'] : [],
    zMax: largest(z),
    residuals: (curves) => z.map((at, i) => (SPEED_OF_LIGHT * curves.H(Math.log1p(at)) - H[i]) / errors[i]),
    points: () => z.map((at, i) => ({ quantity: 'H', z: at, value: H[i], error: errors[i] })),
  };
}

export interface CountBin {
  readonly zLow: number;
  readonly zHigh: number;
  /** The number of sources, or its equivalent if their masses differ. */
  readonly count: number;
  /** The mass per steradian that one count stands for, with completeness and sky fraction allowed for. */
  readonly weight: number;
}

/** Poisson counts. `totalError` is the relative error of their total, where that is known better than Poisson's. */
export function countSet(name: string, bins: readonly CountBin[], totalError?: number): DataSet {
  const edges = bins.map(({ zLow, zHigh }) => [zLow, zHigh].map(Math.log1p));
  const total = bins.reduce((sum, { count, weight }) => sum + count * weight, 0);
  return {
    name,
    measures: ['counts'],
    zMax: largest(bins.map(({ zHigh }) => zHigh)),
    residuals(curves, { countFactor }) {
      const masses = edges.map(
        ([low, high]) => countFactor * (curves.massWithin(high) - curves.massWithin(low)),
      );
      // Deviance residuals, whose squares add up to -2 ln(likelihood). This form keeps its digits near zero.
      const deviances = bins.map(({ count, weight }, i) => {
        const excess = masses[i] / (weight * count) - 1;
        if (count === 0) return Math.sqrt((2 * masses[i]) / weight);
        return Math.abs(excess) < 1e-3
          ? Math.sqrt(count) * excess * (1 - excess / 3)
          : Math.sign(excess) * Math.sqrt(2 * count * (excess - Math.log1p(excess)));
      });
      return totalError === undefined
        ? deviances
        : [...deviances, Math.log(masses.reduce((a, b) => a + b) / total) / totalError];
    },
    points: () =>
      bins.map(({ zLow, zHigh, count, weight }) => {
        const unit = weight / (zHigh - zLow);
        return {
          quantity: 'mun',
          z: (zLow + zHigh) / 2,
          value: count * unit,
          error: Math.sqrt(count) * unit,
        };
      }),
  };
}
