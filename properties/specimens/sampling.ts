// No inversion can see between rows. Where a model's redshift nearly turns back, its counts have a
// spike narrower than any fixed spacing, so a table of exact data is refined until it shows the model.
import { maxAbs } from '../../src/numerics/arrays.js';
import { noiseLevels } from '../../src/numerics/noise.js';
import { forwardRising } from '../../src/spacetime/forward.js';
import type { Model } from '../../src/spacetime/model.js';
import type { Observables } from '../../src/spacetime/observables.js';

/** A few times the rounding in `forward`. */
const RESOLVED = 2e-14;
/** The most that rounding leaves in an ill-conditioned table. */
const ROUNDING = 1e-11;
/** The ends are tested by extrapolating so many rows. Fewer miss smooth models, and more drown in rounding. */
const END_ROWS = 14;
/** Extrapolating that many evenly spaced rows magnifies their rounding 2^14 times, which takes `RESOLVED` to this. */
const END_RESOLVED = 3e-10;
/** The stretch at an end that is refined: those rows, and the rest of the piece that they lie in. */
const END_STRETCH = 3 * END_ROWS;
/** The estimate of `forward` is a bound, some ten times its typical error and four times its worst. */
const OVER_TYPICAL = 10;
const OVER_WORST = 4;
/** Halving shrinks true roughness a thousandfold, at order 10. What shrinks by less than this is rounding. */
const LEAST_GAIN = 4;
/** So a row that is this far below the roughest can wait for the next round. */
const FULL_GAIN = 1e3;

/** Each round halves the spacing, so this many take 1e-3 to 1e-10. */
const MAX_ROUNDS = 24;
/** The law then takes about a second. */
const MAX_ROWS = 30_000;

/** For each row, how far it lies from a polynomial through its neighbours, relatively. */
export function roughness({ z, dA, mun }: Observables): number[] {
  const first = z[0] === 0 ? 1 : 0;
  const x = z.slice(first).map(Math.log1p);
  const [distances, counts] = [dA, mun].map((column, k) =>
    x.map((at, row) => (column[row + first] * (1 + z[row + first])) / at ** (k + 1)),
  );
  const levels = noiseLevels(x, distances, counts).map((noise, k) =>
    noise.map((level, row) => level / [distances, counts][k][row] || 0),
  );
  return z.map((_, row) => Math.max(levels[0][row - first] ?? 0, levels[1][row - first] ?? 0));
}

/** Whether rows, nearest first, predict that each ratio is 1 at redshift `at`. Three degrees are tried, since the error of one can vanish by chance. */
function predicts(
  z: readonly number[],
  nearest: (k: number) => number,
  at: number,
  ratios: ((row: number) => number)[],
  error: number,
  count = END_ROWS,
): boolean {
  return [-1, 0, 1].every((more) => {
    const rows = Array.from({ length: count + more }, (_, k) => nearest(k));
    const weights = rows.map((row) =>
      rows.reduce(
        (product, other) => (other === row ? product : (product * (z[other] - at)) / (z[other] - z[row])),
        1,
      ),
    );
    const miss = (ratio: (row: number) => number): number =>
      rows.reduce((sum, row, k) => sum + weights[k] * (ratio(row) - 1 || 0), 0);
    return ratios.every(
      (ratio) => Math.abs(miss(ratio)) < Math.max(END_RESOLVED, (2 ** rows.length * error) / OVER_TYPICAL),
    );
  });
}

/** Whether the first rows fix the limits of dA / z and mun / z^2 at the origin. */
export function showsOrigin(model: Model, { z, dA, mun }: Observables, count?: number): boolean {
  const {
    H: [H],
    rho: [rho],
    error: [error],
  } = forwardRising(model, [0]);
  const ratios = [
    (row: number): number => (H * dA[row]) / z[row],
    (row: number): number => (H ** 3 * mun[row]) / (rho * z[row] ** 2),
  ];
  return predicts(z, (k) => k + (z[0] === 0 ? 1 : 0), 0, ratios, error, count);
}

/** A fit is worst at the ends of its rows, so the last row must follow from those before it. */
function showsEnd({ z, dA, mun, error }: Observables): boolean {
  const last = z.length - 1;
  return predicts(
    z,
    (k) => last - 1 - k,
    z[last],
    [dA, mun].map((column) => (row: number) => column[row] / column[last]),
    error[last],
  );
}

/** Halves the intervals beside rough rows. It judges by the rows and by the model's H and rho at the origin, never by how an inversion fares. */
export function refine(model: Model, table: Observables): Observables {
  for (let round = 0, before = Infinity; round < MAX_ROUNDS && table.z.length < MAX_ROWS; round++) {
    const { error } = table;
    const levels = roughness(table);
    // What halving does not shrink is rounding.
    const worst = maxAbs(levels);
    const isRounding = worst < ROUNDING && worst > before / LEAST_GAIN;
    const isRough = levels.map(
      (level, row) =>
        !isRounding &&
        level > Math.max(RESOLVED, error[row] / OVER_WORST, Math.min(worst / FULL_GAIN, ROUNDING)),
    );
    before = worst;
    if (!showsOrigin(model, table)) isRough.fill(true, 0, END_STRETCH);
    if (!showsEnd(table)) isRough.fill(true, -END_STRETCH);
    if (!isRough.includes(true)) break;
    const z = table.z.flatMap((value, row, all) =>
      isRough[row] && value > 0 ? [((all[row - 1] ?? 0) + value) / 2, value] : [value],
    );
    table = forwardRising(model, z);
  }
  return table;
}
