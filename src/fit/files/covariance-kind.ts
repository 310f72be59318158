// What the matrix beside a supernova table holds. Surveys publish all three kinds, in the same layout.
import { InputError } from '../../errors.js';
import { median } from '../../numerics/arrays.js';
import { cholesky } from '../../numerics/cholesky.js';
import type { CovarianceKind } from '../options.js';
import { correlatedNoise, noiseFromInverse, type Noise } from '../sets/noise.js';

/** In mag^2. No survey's moduli are typically 2 mag off, and none with less than 1 has errors of a magnitude. */
const VARIANCE = { surelyInverse: 4, surelyNot: 1 };
/** A total that is this small a part of the table's own variances cannot be one. */
const FAR_BELOW = 0.3;

/** A matrix over all rows of a table, the rows that are used, and their own errors if they have any. */
export interface Published {
  readonly matrix: readonly ArrayLike<number>[];
  readonly kept: readonly number[];
  readonly errors?: readonly number[];
  /** Pantheon+ marks by _DIAG errors that stand in for the whole matrix, and need not match its diagonal. */
  readonly errorsStandIn: boolean;
}

/** The kind and the reason, if the numbers make it certain. */
export function inferKind({ matrix, kept, errors, errorsStandIn }: Published): [CovarianceKind, string] {
  const diagonal = kept.map((row) => matrix[row][row]);
  const typical = median(diagonal);
  const ratios = errors?.map((error, i) => diagonal[i] / error ** 2) ?? [];
  const exceeds = (share: number): boolean =>
    cholesky(
      kept.length,
      (i, j) => matrix[kept[i]][kept[j]] - (i === j ? share * (errors?.[i] ?? 0) ** 2 : 0),
    ) !== undefined;
  const matches = errors && ratios.every((ratio) => Math.abs(ratio - 1) < 0.02);
  if (matches) return ['total', "its diagonal is the table's own errors"];
  if (typical > VARIANCE.surelyInverse)
    return ['inverse', 'its diagonal is far too large for variances of moduli'];
  if (typical < VARIANCE.surelyNot) {
    if (!errors) return ['total', 'the table has no errors of its own'];
    if (errorsStandIn) return ['total', "the table's _DIAG errors only stand in for it"];
    if (median(ratios) < FAR_BELOW) return ['systematic', "it is far below the table's own errors"];
    if (exceeds(0.9)) return ['total', "it contains the table's own errors"];
    if (!exceeds(0)) return ['systematic', 'it is singular by itself'];
  }
  throw new InputError(
    'its numbers do not show what it holds; say so with --cov-kind total, systematic or inverse',
  );
}

export function noiseOf({ matrix, kept, errors }: Published, kind: CovarianceKind): Noise {
  if (kind === 'inverse') return noiseFromInverse(matrix, kept);
  const added = kind === 'systematic' ? errors : kept.map(() => 0);
  if (!added) throw new InputError('systematics are added to the errors of the table, and it has none');
  return correlatedNoise(kept.length, (i, j) => matrix[kept[i]][kept[j]] + (i === j ? added[i] ** 2 : 0));
}
