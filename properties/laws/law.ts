import { scaleOf, type Comparison } from './comparison.js';
import { round } from '../generators/family.js';
import type { Ask, Columns } from '../solvers/protocol.js';
import type { Specimen } from '../specimens/specimen.js';

/** Something that must hold of a solver, for any model. */
export interface Law {
  readonly name: string;
  readonly statement: string;
  /** Asks the reference for what the check will need, so that an obstacle discards the model beforehand. */
  prepare(specimen: Specimen): unknown;
  check(specimen: Specimen, ask: Ask): Promise<Comparison[]>;
}

export type Tolerances = number | Readonly<Record<string, number>>;

/**
 * What an inversion must reach on an exact table that resolves its model. Rounding in the data,
 * differentiated and carried to the origin, limits M and f to about 1e-12 and a to about 1e-11.
 */
export const RECOVERY = { M: 1e-10, f: 1e-10, a: 1e-9, W: 1e-10, t: 1e-9 };

/** Between two runs of the forward problem, each good to 1e-13 where it is well conditioned. */
export const FORWARD_AGREEMENT = 1e-11;

/** Compares each column that has a tolerance, or each that the answer holds. */
export function compareColumns(
  expected: Readonly<Partial<Record<string, readonly number[]>>>,
  actual: Columns,
  axis: string,
  age: number,
  tolerances: Tolerances,
): Comparison[] {
  const names = typeof tolerances === 'number' ? Object.keys(actual) : Object.keys(tolerances);
  return names.flatMap((quantity) => {
    const wanted = expected[quantity];
    if (!wanted) return [];
    const tolerance = typeof tolerances === 'number' ? tolerances : tolerances[quantity];
    const at = expected[axis] ?? [];
    return [
      {
        quantity,
        axis,
        at,
        expected: wanted,
        actual: quantity in actual ? actual[quantity] : [],
        scale: scaleOf(quantity, age),
        tolerance,
      },
    ];
  });
}

/** The table that an observer would have, from the solver's own forward problem. */
export async function observe(
  { model, scenario: { digits }, table: { z } }: Specimen,
  ask: Ask,
): Promise<{ seen: Columns; table: Record<'z' | 'dA' | 'mun', number[]> }> {
  const seen = await ask({ task: 'forward', model, z });
  const recorded = (column: number[] = []): number[] =>
    digits ? column.map((value) => round(value, digits)) : column;
  return { seen, table: { z, dA: recorded(seen.dA), mun: recorded(seen.mun) } };
}

/** M, f, a and t as an inversion must give them, with time counted from the central bang. */
export function recoverable({ table, bang }: Specimen): Record<'z' | 'M' | 'f' | 'a' | 't', number[]> {
  const { z, M, f, a, t } = table;
  return { z, M, f, a: a.map((value) => value - bang), t: t.map((value) => value - bang) };
}
