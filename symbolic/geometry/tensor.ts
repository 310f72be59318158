import type { Algebra } from '../algebra/algebra.js';

/** Components by their indices. Each is computed when first asked for. */
export type Components<T> = (indices: readonly number[]) => T;

export interface Tensor<T> {
  /** For each index, whether it is upper. */
  readonly up: readonly boolean[];
  readonly at: Components<T>;
}

export function memoized<T>(compute: Components<T>): Components<T> {
  const known = new Map<string, T>();
  return (indices) => {
    const key = indices.join();
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = compute(indices)));
    return value;
  };
}

export function axes(dimension: number): number[] {
  return Array.from({ length: dimension }, (_, axis) => axis);
}

/** Every list of `rank` indices, in order. */
export function allIndices(dimension: number, rank: number): number[][] {
  return rank === 0
    ? [[]]
    : allIndices(dimension, rank - 1).flatMap((head) => axes(dimension).map((axis) => [...head, axis]));
}

/** 1 or -1 as the list is an even or odd permutation of its ascending order, and 0 if an entry repeats. */
export function permutationSign(list: readonly number[]): number {
  return (
    list.reduce((sign, a, k) => list.slice(k + 1).reduce((inner, b) => inner * Math.sign(b - a), sign), 1) ||
    0
  );
}

/** The sum over k of first(k) * second(k), where the second is computed only if the first is not zero. */
export function contract<T, Key>(
  algebra: Algebra<T>,
  keys: readonly Key[],
  first: (key: Key) => T,
  second: (key: Key) => T,
): T {
  return algebra.sum(
    keys.flatMap((key) => {
      const factor = first(key);
      return algebra.isZero(factor) ? [] : [algebra.mul(factor, second(key))];
    }),
  );
}

/** By cofactors, so that nothing is divided by but the determinant: a pivot could be zero unnoticed. */
export function invertMatrix<T>(
  algebra: Algebra<T>,
  size: number,
  entry: Components<T>,
): { determinant: () => T; inverse: Components<T> } {
  const signed = (value: T, position: number): T =>
    position % 2 === 0 ? value : algebra.sub(algebra.zero, value);
  const minor: Components<T> = memoized((both) => {
    const [rows, columns] = [both.slice(0, both.length / 2), both.slice(both.length / 2)];
    if (rows.length === 0) return algebra.one;
    return contract(
      algebra,
      axes(columns.length),
      (k) => signed(entry([rows[0], columns[k]]), k),
      (k) => minor([...rows.slice(1), ...columns.toSpliced(k, 1)]),
    );
  });
  const all = axes(size);
  const determinant = (): T => minor([...all, ...all]);
  const inverse = memoized(([i, j]) =>
    algebra.div(signed(minor([...all.toSpliced(j, 1), ...all.toSpliced(i, 1)]), i + j), determinant()),
  );
  return { determinant, inverse };
}

/** The new index is lower, and comes first. It needs no metric, so a metric may be written with it. */
export function partialDerivative<T>(algebra: Algebra<T>, { up, at }: Tensor<T>): Tensor<T> {
  return { up: [false, ...up], at: memoized(([axis, ...indices]) => algebra.diff(at(indices), axis)) };
}
