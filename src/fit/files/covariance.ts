// What the matrix beside a table holds. Surveys publish all three kinds, in the same layout.
import { basename } from 'node:path';
import { InputError } from '../../errors.js';
import { readCovariance } from '../../io/covariance/read.js';
import { median } from '../../numerics/arrays.js';
import { cholesky, inverseOf } from '../../numerics/cholesky.js';
import { MATRIX_OPTIONS, type CheckedOptions, type CovarianceKind, type MatrixOption } from '../options.js';
import { correlatedNoise, noiseFromInverse, type Noise } from '../sets/noise.js';
import { about, type Reading } from './reading.js';

/** From a typical entry of the diagonal: whether the matrix is surely an inverse, surely none, or may be either. */
const IS_INVERSE: Record<'distancesCov' | 'hubbleCov', (typical: number) => boolean | undefined> = {
  // In mag^2. No survey's moduli are typically 2 mag off, and none has errors that are all near one magnitude.
  distancesCov: (typical) => (typical > 4 ? true : typical < 1 ? false : undefined),
  // In (km/s/Mpc)^2. No rate is known to 0.2, and a small matrix of systematics could be near 1.
  hubbleCov: (typical) => (typical < 0.04 ? true : typical > 1 ? false : undefined),
};
/** A total that is this small a part of the table's own variances cannot be one. */
const FAR_BELOW = 0.3;

/** What a table says of its own rows. */
export interface OwnErrors {
  /** The numbers from 0 of the rows that are used. */
  readonly kept: readonly number[];
  /** Of those, if they have any. */
  readonly errors?: readonly number[];
  /** Pantheon+ marks by _DIAG errors that stand in for the whole matrix, and need not match its diagonal. */
  readonly errorsStandIn?: boolean;
}

/** A matrix over all rows of a table. */
export interface Published extends OwnErrors {
  readonly path: string;
  readonly matrix: readonly ArrayLike<number>[];
  readonly kind: CovarianceKind;
}

/** The kind and the reason, if the numbers make it certain. */
function inferKind(
  matrix: Published['matrix'],
  { kept, errors, errorsStandIn }: OwnErrors,
  option: keyof typeof IS_INVERSE,
): [CovarianceKind, string] {
  const diagonal = kept.map((row) => matrix[row][row]);
  const isInverse = IS_INVERSE[option](median(diagonal));
  const ratios = errors?.map((error, i) => diagonal[i] / error ** 2) ?? [];
  const exceeds = (share: number): boolean =>
    cholesky(
      kept.length,
      (i, j) => matrix[kept[i]][kept[j]] - (i === j ? share * (errors?.[i] ?? 0) ** 2 : 0),
    ) !== undefined;
  const matches = errors && ratios.every((ratio) => Math.abs(ratio - 1) < 0.02);
  if (matches) return ['total', "its diagonal is the table's own errors"];
  if (isInverse && exceeds(0)) return ['inverse', 'its diagonal is far from any variance of such data'];
  if (isInverse === false) {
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

/**
 * The words of `--cov-kind` go with the matrices in order: those of distances, of BAO, and of rates.
 * One word serves all matrices of the first of these data that has any.
 */
export function statedKind(
  options: CheckedOptions,
  option: MatrixOption,
  place: number,
): CovarianceKind | undefined {
  const earlier = MATRIX_OPTIONS.slice(0, MATRIX_OPTIONS.indexOf(option))
    .flatMap((each) => options[each])
    .filter(Boolean).length;
  const own = options.covKind.length > 1 ? options[option].slice(0, place).filter(Boolean).length : 0;
  return options.covKind.at(earlier + own);
}

/** The matrix of the table at `place` among those of its option, if it has one. `unit` converts the table's values. */
export async function readPublished(
  { options, listener }: Reading,
  option: MatrixOption,
  place: number,
  own: OwnErrors & { readonly rows: number },
  unit = 1,
): Promise<Published | undefined> {
  const path = options[option].at(place) ?? undefined;
  if (path === undefined) return undefined;
  const given = await readCovariance(path, own.rows, listener);
  const scaled = (power: number): Float64Array[] =>
    unit === 1 ? given : given.map((row) => row.map((value) => value * unit ** power));
  let kind = statedKind(options, option, place);
  if (!kind && option !== 'baoCov') {
    const [inferred, reason] = about(path, () => inferKind(scaled(2), own, option));
    listener.note(`${path}: taken as --cov-kind ${(kind = inferred)}, since ${reason}`);
  }
  // The variances of BAO are near 1, so their size shows nothing.
  if (!kind && /inv|icov|prec/i.test(basename(path)))
    listener.warn(`${path}: taken as a covariance; if it is the inverse of one, give --cov-kind inverse`);
  if (own.errors && kind !== 'systematic')
    listener.note(`${path}: it takes the place of the table's own errors`);
  return { ...own, path, kind: kind ?? 'total', matrix: scaled(kind === 'inverse' ? -2 : 2) };
}

/** `added` are further variances of the kept rows. */
export function noiseOf({ path, matrix, kind, kept, errors }: Published, added?: readonly number[]): Noise {
  return about(path, () => {
    if (kind === 'inverse' && !added) return noiseFromInverse(matrix, kept);
    if (kind === 'systematic' && !errors)
      throw new InputError('systematics are added to the errors of the table, and it has none');
    const whole = kind === 'inverse' ? inverseOf(matrix) : matrix;
    if (!whole) throw new InputError('the covariance is not positive definite');
    const diagonal = kept.map(
      (_, i) => (kind === 'systematic' ? (errors?.[i] ?? 0) ** 2 : 0) + (added?.[i] ?? 0),
    );
    return correlatedNoise(kept.length, (i, j) => whole[kept[i]][kept[j]] + (i === j ? diagonal[i] : 0));
  });
}
