import type { INVERT_COLUMNS } from '../../src/spacetime/invert.js';
import { scaleOf, type Comparison } from './comparison.js';
import { round } from '../generators/family.js';
import type { Ask, AnswerColumns } from '../solvers/protocol.js';
import type { Specimen } from '../specimens/specimen.js';

/** Something that must hold of a solver, for any model. */
export interface Law {
  readonly name: string;
  readonly statement: string;
  /** The share of cases that `check` may excuse. */
  readonly excusable?: number;
  /** Asks the reference for what the check will need, so that an obstacle discards the model beforehand. */
  prepare(specimen: Specimen): unknown;
  check(specimen: Specimen, ask: Ask): Promise<Comparison[]>;
}

/** A case that neither passes nor fails. The message is the reason, in a word or two. */
export class Excused extends Error {}

/** A column that the harness would have let through unchecked. */
export class MissingTruth extends Error {
  constructor(column: string) {
    super(
      `nullcone has no true value to compare ${column} with; this is its own fault, and not the solver's`,
    );
  }
}

export type Tolerances = number | Readonly<Record<string, number>>;

/**
 * What an inversion must reach on an exact table that resolves its model. Rounding in the data,
 * differentiated and carried to the origin, limits M and f to about 1e-12 and a to about 1e-11.
 */
export const RECOVERY = { M: 1e-10, f: 1e-10, a: 1e-9, W: 1e-10, t: 1e-9, y: 1e-9 };

/** Between two runs of the forward problem, each good to 1e-13 where it is well conditioned. */
export const FORWARD_AGREEMENT = 1e-11;

/** The same tolerance for each of some columns. */
export function each(columns: readonly string[], tolerance: number): Record<string, number> {
  return Object.fromEntries(columns.map((name) => [name, tolerance]));
}

/** Compares each column that has a tolerance, or each that the answer holds. */
export function compareColumns(
  expected: Readonly<Partial<Record<string, readonly number[]>>>,
  actual: AnswerColumns,
  axis: string,
  age: number,
  tolerances: Tolerances,
): Comparison[] {
  const names = typeof tolerances === 'number' ? Object.keys(actual) : Object.keys(tolerances);
  return names.map((quantity) => {
    const wanted = expected[quantity];
    if (!wanted) throw new MissingTruth(quantity);
    const tolerance = typeof tolerances === 'number' ? tolerances : tolerances[quantity];
    const at = expected[axis] ?? [];
    return {
      quantity,
      axis,
      at,
      expected: wanted,
      actual: quantity in actual ? actual[quantity] : [],
      scale: scaleOf(quantity, age),
      tolerance,
    };
  });
}

/** The table that an observer would have, from the solver's own forward problem. */
export async function observe(
  { model, scenario: { digits }, table: { z } }: Specimen,
  ask: Ask,
): Promise<{ seen: AnswerColumns; table: Record<'z' | 'dA' | 'mun', number[]> }> {
  const seen = await ask({ task: 'forward', model, z });
  const recorded = (column: number[] = []): number[] =>
    digits ? column.map((value) => round(value, digits)) : column;
  return { seen, table: { z, dA: recorded(seen.dA), mun: recorded(seen.mun) } };
}

/** What an inversion must give in the LT gauge, with time counted from the central bang. */
export function recoverable(specimen: Specimen): Record<(typeof INVERT_COLUMNS)[number], number[]> {
  const { table, bang, age } = specimen;
  const { z, M, f, a, t, r } = table;
  const sinceBang = (times: readonly number[]): number[] => times.map((value) => value - bang);
  const y = sinceBang(t).map((value) => age - value);
  return { z, M, f, a: sinceBang(a), t: sinceBang(t), y, W: specimen.signedW(r) };
}
