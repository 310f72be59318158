// An error estimate must bound the error, and be small enough to say something. Each is compared as
// error over estimate, which may be 1 at most, and as a number of its own.
import { ObstacleError } from '../../src/errors.js';
import { maxAbs } from '../../src/numerics/arrays.js';
import { evolvePrecise } from '../../src/precise/evolve.js';
import { forwardPrecise } from '../../src/precise/forward.js';
import { invert, type Inversion } from '../../src/spacetime/invert.js';
import { ALL_FORWARD_COLUMNS, columnsOf } from '../../src/spacetime/observables.js';
import type { Specimen } from '../specimens/specimen.js';
import { errorsOf, scaleOf, type Comparison } from './comparison.js';
import { compareColumns, each, Excused, observe, recoverable, type Law } from './law.js';

/** Two more than a double has. */
const REFEREE_DIGITS = 18;
/** The largest estimate of `forward` or `evolve` that is of use. The hard regimes reach 4e-10. */
const USEFUL = 1e-8;
/** An inversion's estimate is of use up to this many times its error or, below that, its rounding. */
const OVERSTATED = 1e5;
const INVERSION_ROUNDING = 1e-13;

/** The columns that each estimate speaks for. */
export const ESTIMATED = {
  forward: ['dA', 'H', 'r', 'M', 'mun', 'rho'],
  invert: ['M', 'f', 'a'],
  evolve: ['A', 'B', 'C'],
} as const;

/** `estimate` is for a column and a row, and may be `useful` at most. */
export function againstEstimate(
  comparisons: readonly Comparison[],
  age: number,
  estimate: (quantity: string, row: number) => number,
  useful: number,
): Comparison[] {
  return comparisons.flatMap(({ quantity, ...rows }) => {
    const scale = scaleOf(quantity, age) ?? Math.abs;
    const estimates = rows.at.map((_, row) => estimate(quantity, row));
    const [expected, actual] = [estimates.map(() => 0), estimates];
    return [
      {
        ...rows,
        quantity: `${quantity} over its estimate`,
        scale: (value, row) => scale(value, row) * estimates[row],
        tolerance: 1,
      },
      {
        ...rows,
        quantity: `the estimate for ${quantity}`,
        expected,
        actual,
        scale: () => 1,
        tolerance: useful,
      },
    ];
  });
}

/** Only a table that keeps its rows can be inadequate, and its refusal must not blame Lambda, which is right. */
function invertOrExcuse(table: Parameters<typeof invert>[0], specimen: Specimen): Inversion {
  try {
    return invert(table, { lambda: specimen.lambda });
  } catch (error) {
    const isFair = error instanceof ObstacleError && error.kind !== 'no-bang' && specimen.scenario.fixedRows;
    throw isFair ? new Excused('refused as inadequate') : error;
  }
}

/** `excusable` is the share of tables that may be refused, or have an estimate too large to be of use. */
export function honestInversion(excusable: number): Law {
  return {
    name: 'honest-inversion',
    statement: "the inversion's error estimate bounds its error, and is of use",
    excusable,
    prepare: (specimen) => specimen.table,
    async check(specimen, ask) {
      const { table } = await observe(specimen, ask);
      const { M, f, a, error } = invertOrExcuse(table, specimen);
      const { age } = specimen;
      const errors = compareColumns(recoverable(specimen), { M, f, a }, 'z', age, 1);
      const estimate = (quantity: string): number => error[quantity as keyof typeof error];
      const bounds = againstEstimate(errors, age, estimate, 1).filter((_, k) => k % 2 === 0);
      const useful =
        OVERSTATED * Math.max(INVERSION_ROUNDING, ...errors.map((column) => maxAbs(errorsOf(column))));
      const holds = bounds.every((bound) => maxAbs(errorsOf(bound)) <= 1);
      if (holds && !ESTIMATED.invert.every((name) => Math.min(estimate(name), 1) <= useful))
        throw new Excused('estimate too large to be of use');
      return bounds;
    },
  };
}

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
      const exact = toNumbers(
        forwardPrecise(model, z, REFEREE_DIGITS, { columns: columnsOf(model, ALL_FORWARD_COLUMNS) }),
      );
      const answer = await ask({ task: 'forward', model, z });
      const bounded = compareColumns(exact, answer, 'z', age, each(ESTIMATED.forward, 1));
      return [
        ...compareColumns(exact, answer, 'z', age, tolerance),
        ...againstEstimate(bounded, age, (_, row) => few(sparse.error)[row], USEFUL),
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
      const bounded = compareColumns(exact, answer, 'y', age, each(ESTIMATED.evolve, 1));
      return [
        ...compareColumns(exact, answer, 'y', age, tolerance),
        ...againstEstimate(bounded, age, (_, row) => few(cone.error)[row], USEFUL),
      ];
    },
  };
}
