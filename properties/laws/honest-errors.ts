// An error estimate must bound the error. Each is compared as error over estimate, which may be 1 at most.
import { evolvePrecise } from '../../src/precise/evolve.js';
import { forwardPrecise } from '../../src/precise/forward.js';
import { invert } from '../../src/spacetime/invert.js';
import { scaleOf, type Comparison } from './comparison.js';
import { compareColumns, observe, recoverable, type Law } from './law.js';

/** Two more than a double has. */
const REFEREE_DIGITS = 18;

function overEstimate(
  comparisons: Comparison[],
  age: number,
  estimate: (quantity: string, row: number) => number,
): Comparison[] {
  return comparisons.map((each) => {
    const scale = scaleOf(each.quantity, age) ?? Math.abs;
    return {
      ...each,
      quantity: `${each.quantity} over its estimate`,
      scale: (expected, row) => scale(expected, row) * estimate(each.quantity, row),
    };
  });
}

export const honestInversion: Law = {
  name: 'honest-inversion',
  statement: "the inversion's error estimate bounds its error",
  prepare: (specimen) => specimen.table,
  async check(specimen, ask) {
    const { table } = await observe(specimen, ask);
    const { M, f, a, error } = invert(table, specimen);
    const comparisons = compareColumns(recoverable(specimen), { M, f, a }, 'z', specimen.age, 1);
    return overEstimate(comparisons, specimen.age, (quantity) => error[quantity as keyof typeof error]);
  },
};

function toNumbers(table: Readonly<Record<string, string[]>>): Record<string, number[]> {
  return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, column.map(Number)]));
}

/** Rows 0, the middle and the last: each costs the decimal path a few tenths of a second. */
function few(column: readonly number[]): number[] {
  return [0, column.length >> 1, column.length - 1].map((row) => column[row]);
}

export function refereeForward(tolerance: number): Law {
  return {
    name: 'referee',
    statement: 'forward agrees with the decimal path, within its own error estimate',
    prepare: (specimen) => specimen.sparse,
    async check({ model, sparse, age }, ask) {
      const z = few(sparse.z);
      const exact = toNumbers(forwardPrecise(model, z, REFEREE_DIGITS));
      const answer = await ask({ task: 'forward', model, z });
      const bounded = compareColumns(exact, answer, 'z', age, { dA: 1, H: 1, r: 1, M: 1, mun: 1, rho: 1 });
      return [
        ...compareColumns(exact, answer, 'z', age, tolerance),
        ...overEstimate(bounded, age, (_, row) => few(sparse.error)[row]),
      ];
    },
  };
}

export function refereeEvolve(tolerance: number): Law {
  return {
    name: 'referee-evolve',
    statement: 'evolve agrees with the decimal path, within its own error estimate',
    prepare: (specimen) => specimen.cone,
    async check({ model, cone, age }, ask) {
      const [[w], y] = [cone.w, few(cone.y)];
      const exact = toNumbers(evolvePrecise(model, { w: [w], y }, REFEREE_DIGITS));
      const answer = await ask({ task: 'evolve', model, w, y });
      const bounded = compareColumns(exact, answer, 'y', age, { A: 1, B: 1, C: 1 });
      return [
        ...compareColumns(exact, answer, 'y', age, tolerance),
        ...overEstimate(bounded, age, (_, row) => few(cone.error)[row]),
      ];
    },
  };
}
