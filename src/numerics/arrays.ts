// Plain arrays throughout: a small typed array costs more to allocate than the work done on it.

/** An array that V8 stores as doubles from the start, which keeps hot loops monomorphic. */
export function zeros(length: number): number[] {
  const array = new Array<number>(length);
  if (length > 0) array[0] = 0.5;
  for (let i = 0; i < length; i++) array[i] = 0;
  return array;
}

export function zeroColumns<Name extends string>(
  names: readonly Name[],
  rows: number,
): Record<Name, number[]> {
  return Object.fromEntries(names.map((name) => [name, zeros(rows)])) as Record<Name, number[]>;
}

/** NaN if any entry is, so that a comparison with a tolerance fails. */
export function maxAbs(values: readonly number[]): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** `count` evenly spaced numbers, ends included. */
export function linspace(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) =>
    i === 0 ? from : i === count - 1 ? to : from + ((to - from) * i) / (count - 1),
  );
}

/** The last position in an ascending list whose entry is at most `value`, or 0 if there is none. */
export function lastAtMost(ascending: readonly number[], value: number): number {
  let low = 0;
  let high = ascending.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
