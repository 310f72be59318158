// The errors of a set of measurements, in each form that they are published in.
import { InputError } from '../../errors.js';
import { zeros } from '../../numerics/arrays.js';
import { cholesky, dot, type LowerFactor } from '../../numerics/cholesky.js';

export interface Noise {
  /** One sigma of each, for plots. */
  readonly errors: readonly number[];
  /** Turns misses into independent ones of unit variance. It may overwrite them. */
  whiten(misses: number[]): number[];
}

export function independentNoise(errors: readonly number[]): Noise {
  return { errors, whiten: (misses) => misses.map((miss, i) => miss / errors[i]) };
}

function factorOf(size: number, entry: (i: number, j: number) => number): LowerFactor {
  const factor = cholesky(size, entry);
  if (!factor) throw new InputError('the covariance is not positive definite');
  return factor;
}

export function correlatedNoise(size: number, covariance: (i: number, j: number) => number): Noise {
  const { rows, starts } = factorOf(size, covariance);
  return {
    errors: rows.map((_, i) => Math.sqrt(covariance(i, i))),
    whiten(misses) {
      for (let i = 0; i < size; i++)
        misses[i] = (misses[i] - dot(rows[i], misses, starts[i], i)) / rows[i][i];
      return misses;
    },
  };
}

/**
 * For the `kept` rows of an inverse covariance. Cutting that matrix would take the other rows as known exactly.
 * With those put first, the last block of its factor is the factor of the kept rows' own inverse covariance.
 */
export function noiseFromInverse(inverse: readonly ArrayLike<number>[], kept: readonly number[]): Noise {
  const isKept = new Set(kept);
  const order = [...[...inverse.keys()].filter((row) => !isKept.has(row)), ...kept];
  const { rows, starts } = factorOf(order.length, (i, j) => inverse[order[i]][order[j]]);
  const left = order.length - kept.length;
  return {
    errors: kept.map((row) => inverse[row][row] ** -0.5),
    whiten(misses) {
      const white = zeros(kept.length);
      misses.forEach((miss, k) => {
        const row = rows[left + k];
        for (let j = Math.max(left, starts[left + k]); j < row.length; j++) white[j - left] += row[j] * miss;
      });
      return white;
    },
  };
}
