import { findRoot } from '../../src/numerics/roots.js';
import { Unsuitable } from '../specimens/specimen.js';
import { observe, type Law } from './law.js';

/** Locating a maximum differentiates the distances, which costs about three of their digits. */
const TOLERANCE = 1e-9;
const STENCIL = 12;

/** The polynomial through some rows, by Lagrange's formula, and its derivative. */
function through(z: readonly number[], y: readonly number[], at: number): { value: number; slope: number } {
  let [value, slope] = [0, 0];
  z.forEach((own, i) => {
    let [weight, rate] = [1, 0];
    for (const other of z.toSpliced(i, 1))
      [weight, rate] = [
        (weight * (at - other)) / (own - other),
        (rate * (at - other) + weight) / (own - other),
      ];
    value += weight * y[i];
    slope += rate * (y[i] - y[0]);
  });
  return { value, slope };
}

export const horizon: Law = {
  name: 'apparent-horizon',
  statement: 'ObsAHCond holds where the distance has its maximum',
  prepare({ peak, truth, table }) {
    if (peak < STENCIL / 2 || peak + STENCIL / 2 >= truth.z.length) throw new Unsuitable('no maximum');
    return table;
  },
  async check(specimen, ask) {
    const { lambda } = specimen;
    const { seen, table } = await observe(specimen, ask);
    const peak = table.dA.indexOf(Math.max(...table.dA));
    const recovered = await ask({ task: 'invert', lambda, ...table });
    const near = (column: readonly number[] = []): number[] =>
      column.slice(peak - STENCIL / 2, peak + STENCIL / 2 + 1);
    const [z, dA] = [near(table.z), near(table.dA)];
    const at = findRoot((x) => through(z, dA, x).slope, table.z[peak - 1], table.z[peak + 1]);
    const C = through(z, dA, at).value;
    return Object.entries({ 'M of the model': seen.M, 'recovered M': recovered.M }).map(([quantity, M]) => ({
      quantity,
      axis: 'z',
      at: [at],
      expected: [C / 2 - (lambda * C ** 3) / 6],
      actual: [through(z, near(M), at).value],
      tolerance: TOLERANCE,
    }));
  },
};
