// Inequalities contradict each other if a positive combination of them says 0 > 0 (Motzkin's
// theorem, with each monomial as an unknown). The simplex method finds the weights: in doubles
// to choose the few inequalities that matter, and then on integers, on which alone the answer rests.
import { spend } from '../algebra/budget.js';
import { Polynomial } from '../kernel/polynomial.js';
import { isWithin, NOT_NEGATIVE, NOT_POSITIVE, POSITIVE, NEGATIVE, ZERO, type Sign } from './sign.js';

/** That a polynomial is positive or, if not `strict`, zero. */
export interface Inequality {
  readonly polynomial: Polynomial;
  readonly strict: boolean;
}

/** A table with up to this many entries goes straight to the integers, which coefficients of any size suit. */
const SMALL = 250;
const TINY = 1e-9;
const NUDGE = 1e-8;

/** None if the sign can be either, and two if it is zero. */
export function inequalitiesFor(polynomial: Polynomial, sign: Sign): Inequality[] {
  const strict = !(sign & ZERO);
  return [
    ...(isWithin(sign, NOT_NEGATIVE) ? [{ polynomial, strict }] : []),
    ...(isWithin(sign, NOT_POSITIVE) ? [{ polynomial: polynomial.scale(-1n), strict }] : []),
  ];
}

/** An inequality is of no use if one of its terms has no opposite to cancel against. */
function cancellable(all: readonly Inequality[]): readonly Inequality[] {
  const seen = new Map<bigint, Sign>();
  for (const { polynomial } of all) {
    spend(polynomial.size);
    polynomial.keys.forEach((key, i) =>
      seen.set(key, (seen.get(key) ?? 0) | (polynomial.coefficients[i] > 0n ? POSITIVE : NEGATIVE)),
    );
  }
  const kept = all.filter(({ polynomial }) =>
    polynomial.keys.every((key) => seen.get(key) === (POSITIVE | NEGATIVE)),
  );
  return kept.length < all.length ? cancellable(kept) : kept;
}

/** Whether rows . x = their last entries, none negative, has a solution x >= 0. Bland's rule, with Bareiss's exact divisions. */
function isFeasible(rows: bigint[][]): boolean {
  const last = rows[0].length - 1;
  const basis = rows.map((_, i) => last + i);
  let shortfall = rows[0].map((_, j) => rows.reduce((sum, row) => sum + row[j], 0n));
  for (let previous = 1n; shortfall[last] > 0n;) {
    const column = shortfall.findIndex((entry) => entry > 0n);
    if (column === last) return false;
    let best = -1;
    rows.forEach((row, i) => {
      if (row[column] <= 0n) return;
      const excess = best < 0 ? -1n : row[last] * rows[best][column] - rows[best][last] * row[column];
      if (excess < 0n || (excess === 0n && basis[i] < basis[best])) best = i;
    });
    const pivotRow = rows[best];
    const pivot = pivotRow[column];
    spend(rows.length * last * (0.2 + pivot.toString(16).length / 100));
    const eliminate = (row: bigint[]): bigint[] =>
      row.map((entry, j) => (entry * pivot - row[column] * pivotRow[j]) / previous);
    rows = rows.map((row) => (row === pivotRow ? row : eliminate(row)));
    shortfall = eliminate(shortfall);
    basis[best] = column;
    previous = pivot;
  }
  return true;
}

/** The columns that a solution uses, by the same method in doubles with the steepest column; none if it finds no solution. */
function likelyColumns(exact: readonly (readonly bigint[])[]): number[] {
  const last = exact[0].length - 1;
  const shortfall = new Float64Array(last + 1);
  const rows = exact.map((row, i) => {
    const entries = new Float64Array(last + 1);
    let largest = 0;
    for (let j = 0; j <= last; j++)
      if (row[j] !== 0n) largest = Math.max(largest, Math.abs((entries[j] = Number(row[j]))));
    // All right sides but one are zero, and the method would stall on their ties.
    entries[last] += largest * NUDGE * (1 + Math.sin(i) ** 2);
    for (let j = 0; j <= last; j++) shortfall[j] += entries[j] /= largest;
    return entries;
  });
  const basis = rows.map(() => last);
  const all = [...rows, shortfall];
  for (let step = 0; step < last; step++) {
    let [column, best, least] = [0, -1, Infinity];
    for (let j = 1; j < last; j++) if (shortfall[j] > shortfall[column]) column = j;
    for (let i = 0; i < rows.length; i++) {
      const ratio = rows[i][column] > TINY ? rows[i][last] / rows[i][column] : Infinity;
      if (ratio < least) [best, least] = [i, ratio];
    }
    if (best < 0 || shortfall[column] <= TINY) break;
    const pivotRow = rows[best];
    spend((rows.length * last) / 30);
    for (const row of all) {
      const factor = row === pivotRow ? 0 : row[column] / pivotRow[column];
      if (factor !== 0) for (let j = 0; j <= last; j++) row[j] -= factor * pivotRow[j];
    }
    basis[best] = column;
  }
  return shortfall[last] > 0.1 ? [] : basis.filter((column) => column < last);
}

/** Each monomial cancels, and the strict inequalities have a total weight of 1. */
function equationsForWeights(inequalities: readonly Inequality[]): bigint[][] {
  const rows = new Map<bigint, bigint[]>();
  inequalities.forEach(({ polynomial: { keys, coefficients } }, column) =>
    keys.forEach((key, i) => {
      const row = rows.get(key) ?? Array<bigint>(inequalities.length + 1).fill(0n);
      rows.set(key, row);
      row[column] = coefficients[i];
    }),
  );
  return [...rows.values(), [...inequalities.map(({ strict }) => BigInt(strict)), 1n]];
}

export function areContradictory(inequalities: readonly Inequality[]): boolean {
  let useful = cancellable([...inequalities, { polynomial: Polynomial.ONE, strict: true }]);
  const hasStrict = (): boolean => useful.some(({ strict }) => strict);
  const table = hasStrict() ? equationsForWeights(useful) : [];
  if (table.length * useful.length > SMALL)
    useful = cancellable(likelyColumns(table).map((column) => useful[column]));
  return hasStrict() && isFeasible(equationsForWeights(useful));
}
