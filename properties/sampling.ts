// No inversion can see between rows. Where a model's redshift nearly turns back, its counts have a
// spike narrower than any fixed spacing, so a table of exact data is refined until it shows the model.
import { maxAbs } from '../src/numerics/arrays.js';
import { noiseLevels } from '../src/numerics/noise.js';
import { forward } from '../src/spacetime/forward.js';
import type { Model } from '../src/spacetime/model.js';
import type { Observables } from '../src/spacetime/observables.js';

/** A few times the rounding in `forward`. */
const RESOLVED = 2e-14;
const ORIGIN_ROWS = 14;
/** Extrapolating so many rows magnifies their rounding 2^14 times. */
const ORIGIN_RESOLVED = 3e-10;

const MAX_ROUNDS = 24;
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

/** Whether the first rows fix the limits of dA / z and mun / z^2 at the origin. */
export function showsOrigin(model: Model, { z, dA, mun }: Observables): boolean {
  const {
    H: [H],
    rho: [rho],
    error: [error],
  } = forward(model, [0]);
  const rows = Array.from({ length: ORIGIN_ROWS }, (_, k) => k + (z[0] === 0 ? 1 : 0));
  const weight = (row: number): number =>
    rows.reduce(
      (product, other) => (other === row ? product : (product * z[other]) / (z[other] - z[row])),
      1,
    );
  const miss = (ratio: (row: number) => number): number =>
    rows.reduce((sum, row) => sum + weight(row) * (ratio(row) - 1), 0);
  const misses = [
    miss((row) => (H * dA[row]) / z[row]),
    rho > 0 ? miss((row) => (H ** 3 * mun[row]) / (rho * z[row] ** 2)) : 0,
  ];
  return misses.every((size) => Math.abs(size) < Math.max(ORIGIN_RESOLVED, (2 ** ORIGIN_ROWS * error) / 10));
}

/** Halves the intervals beside rough rows. It looks at the data alone, never at how an inversion fares. */
export function refine(model: Model, table: Observables): Observables {
  for (let round = 0, before = Infinity; round < MAX_ROUNDS && table.z.length < MAX_ROWS; round++) {
    const { error } = table;
    const levels = roughness(table);
    // What halving does not shrink is rounding.
    const worst = maxAbs(levels);
    const isRounding = worst < 1e-11 && worst > before / 4;
    const isRough = levels.map((level, row) => !isRounding && level > Math.max(RESOLVED, error[row] / 4));
    before = worst;
    if (!showsOrigin(model, table)) isRough.fill(true, 0, 3 * ORIGIN_ROWS);
    if (!isRough.includes(true)) break;
    const z = table.z.flatMap((value, row, all) =>
      isRough[row] && value > 0 ? [((all[row - 1] ?? 0) + value) / 2, value] : [value],
    );
    table = forward(model, z);
  }
  return table;
}
