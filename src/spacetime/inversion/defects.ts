// Places where a table is not smooth: a jump in the density, a row that is an outlier, or a gap between two rows.
import { brief } from '../../errors.js';
import { maxAbs } from '../../numerics/arrays.js';
import type { Rows } from './rows.js';

/** A step in the counts is a jump if it is this many times as steep as the gentler step beside it, and as the other. */
const STEEPER = { gentler: 20, other: 2 };
const SMALLEST_JUMP = 1e-4;
/** A row is an outlier if the rows around it are this many times smoother without it. */
const SMOOTHER = 100;
const SMALLEST_OUTLIER = 1e-8;
/** How many rows on each side predict a row. */
const REACH = 3;
/** A gap is this many times as wide as the steps on both sides, and at least so wide in ln(1 + z). */
const GAP = { steps: 8, width: 0.05 };
/** With more of a kind, the table is noisy and not spoilt. */
const MAX_DEFECTS = 20;

/** A place where a table of observations is not smooth. */
export interface TableDefect {
  /** Which of the three it is. */
  readonly kind: 'jump' | 'outlier' | 'gap';
  /** The redshift of the jump or the row, or where the gap starts. */
  readonly z: number;
  /** A sentence for the user. */
  readonly message: string;
}

const few = <Item>(items: Item[]): Item[] => (items.length > MAX_DEFECTS ? [] : items);
const redshift = (x: number): string => brief(Math.expm1(x));

/** The first row beyond each jump in the counts. */
export function rowsAfterJumps({ x, counts, known }: Rows): number[] {
  const slopes = x.slice(1).map((at, i) => Math.abs(counts[i + 1] - counts[i]) / (at - x[i]));
  const isJump = (slope: number, i: number): boolean => {
    const step = slope * (x[i + 1] - x[i]);
    return (
      slope > STEEPER.gentler * Math.min(slopes[i - 1], slopes[i + 1]) &&
      slope > STEEPER.other * Math.max(slopes[i - 1], slopes[i + 1]) &&
      step > SMALLEST_JUMP * Math.max(counts[i], counts[i + 1]) + STEEPER.gentler * (known?.[1][i] ?? 0)
    );
  };
  return few(slopes.flatMap((slope, i) => (isJump(slope, i) ? i + 1 : [])));
}

/** How far a row is from the polynomial through its neighbours, and that over the most that errors of 1 in them could add. */
function missOf(
  x: readonly number[],
  y: readonly number[],
  row: number,
  without = row,
): { miss: number; level: number } {
  const first = Math.max(0, Math.min(row - REACH, x.length - 2 * REACH - 2));
  const others = Array.from({ length: 2 * REACH + 2 }, (_, k) => first + k)
    .filter((i) => i !== row && i !== without)
    .slice(0, 2 * REACH);
  const weights = others.map((i) =>
    others.reduce((product, j) => (j === i ? product : (product * (x[row] - x[j])) / (x[i] - x[j])), 1),
  );
  const miss = y[row] - others.reduce((sum, i, k) => sum + weights[k] * y[i], 0);
  return { miss, level: Math.abs(miss) / weights.reduce((sum, weight) => sum + Math.abs(weight), 1) };
}

export function outliersIn(rows: Rows): TableDefect[] {
  const { x, known } = rows;
  if (x.length < 4 * REACH) return [];
  return (['distance', 'counts'] as const).flatMap((name, k) => {
    const y = rows[name];
    const found = x.flatMap((at, row): TableDefect | [] => {
      const { miss, level } = missOf(x, y, row);
      if (!(level > SMALLEST_OUTLIER * y[row] + 10 * (known?.[k][row] ?? 0))) return [];
      const near = Array.from({ length: 4 * REACH + 1 }, (_, i) => row - 2 * REACH + i).filter(
        (i) => i !== row && i >= 0 && i < x.length,
      );
      if (near.some((i) => SMOOTHER * missOf(x, y, i, row).level > level)) return [];
      const size = `${name === 'counts' ? 'mun' : 'its distance'} is ${brief((100 * Math.abs(miss)) / (Math.abs(y[row] - miss) || y[row]), 2)}% ${miss > 0 ? 'above' : 'below'}`;
      return {
        kind: 'outlier',
        z: Math.expm1(at),
        message: `the row at z = ${redshift(at)} is an outlier: ${size} what its neighbours give`,
      };
    });
    return few(found);
  });
}

export function gapsIn({ x }: Rows): TableDefect[] {
  const steps = x.map((at, i) => at - (i > 0 ? x[i - 1] : 0));
  const isGap = (step: number, i: number): boolean =>
    i > 0 &&
    step > GAP.width &&
    step >
      GAP.steps * maxAbs([...steps.slice(Math.max(0, i - REACH), i), ...steps.slice(i + 1, i + 1 + REACH)]);
  return few(
    steps.flatMap((step, i): TableDefect | [] =>
      isGap(step, i)
        ? {
            kind: 'gap',
            z: Math.expm1(x[i - 1]),
            message: `the table has no rows from z = ${redshift(x[i - 1])} to ${redshift(x[i])}`,
          }
        : [],
    ),
  );
}

export const jumpAt = (x: number): TableDefect => ({
  kind: 'jump',
  z: Math.expm1(x),
  message: `the density jumps at z = ${redshift(x)}, so the table is split there`,
});
