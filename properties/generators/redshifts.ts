// The lists of redshifts that the gate sends for the forward problem.
import { InputError } from '../../src/errors.js';
import { linspace } from '../../src/numerics/arrays.js';
import { randomStream } from '../../src/numerics/random.js';
import { forwardRising } from '../../src/spacetime/forward.js';
import { Friedmann } from '../../src/spacetime/friedmann.js';
import { withoutDipole, type Model } from '../../src/spacetime/model.js';
import { round } from './family.js';
import { REDSHIFT_RANGE, type Restrictions } from './restrictions.js';

/** Random cases take one of these. A fixed case may ask for any of the `LONG` ones, which follow. */
const LENGTHS = [24, 1, 2, 3, 5, 8, 12, 16, 17, 20, 24, 32, 33, 48, 65, 130];
/** Codes switch to a table or a spline at a round number of rows, or just past one. */
const LONG = [300, 1000, 1025];
const ROUND = [0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 1, 1.5, 2, 3, 4, 5, 7, 10, 20, 50, 100, 500, 1000];

export const LIST_RANGES = { length: [0, LENGTHS.length - 1], spacing: [0, 5], scatter: [0, 1e9] } as const;
export const LONG_LISTS = LONG.map((_, k) => LENGTHS.length + k);

export type ListGenes = Record<keyof typeof LIST_RANGES, number>;

/** The distance passes through zero at the antipode, where no relative tolerance is fair. */
const NEAREST_TO_ANTIPODE = 0.9;

/** `top`, or well short of whatever stops the cone before it. */
export function reachOf(model: Model, top: number): number {
  const antipode = model.kind === 'flrw' ? new Friedmann(model).antipode : Infinity;
  for (let z = top, isBlocked = false; z > 0.01; z = round(Math.expm1(0.7 * Math.log1p(z)), 3)) {
    try {
      if (forwardRising(withoutDipole(model), [z]).r[0] > NEAREST_TO_ANTIPODE * antipode) continue;
      if (!isBlocked) return z;
      isBlocked = false;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      isBlocked = true;
    }
  }
  return Math.min(top, 0.01);
}

/** One in each of `count` equal bands of ln z, so that no band is left out. */
function stratified(low: number, high: number, count: number, random: () => number): number[] {
  return Array.from({ length: count }, (_, k) => low * (high / low) ** ((k + random()) / count));
}

function ascending({ length, spacing, scatter }: ListGenes, low: number, high: number): number[] {
  const count = [...LENGTHS, ...LONG][length];
  const random = randomStream(scatter);
  const [from, to] = stratified(low, high, 2, random);
  switch (spacing) {
    case 3:
      return stratified(from, to, count, random);
    case 4:
      return linspace(0, round(to, 2), count + 1).map((z) => round(z));
    case 5:
      return ROUND.filter((z) => z >= low && z <= high && random() * ROUND.length < count + 1);
    default:
      return count < 3
        ? stratified(low, high, count, random)
        : [low, ...stratified(low, high, count - 2, random), high];
  }
}

/** Empty if the model does not reach the lowest redshift. */
export function redshiftList(genes: ListGenes, top: number, { zMin, also = [] }: Restrictions): number[] {
  const low = zMin ?? Math.min(REDSHIFT_RANGE.zMin, top / 10);
  if (top < low) return [];
  const inside = [...new Set(ascending(genes, low, top))].filter((z) => z >= low && z <= top);
  const rows = inside.length > 0 ? inside : [top];
  const random = randomStream(genes.scatter + 1);
  // Some lists stay as they are without the option, since a solver may treat those another way.
  if (also.includes('zero') && genes.scatter % 3 !== 2) rows.unshift(0);
  if (!also.includes('unsorted') || genes.scatter % 4 === 3) return rows;
  const repeated = rows.flatMap((z, row) => (row === 1 || random() < 0.1 ? [z, z] : [z]));
  if (genes.scatter % 4 === 2) return repeated.reverse();
  return repeated
    .map((z) => [random(), z])
    .sort(([a], [b]) => a - b)
    .map(([, z]) => z);
}
