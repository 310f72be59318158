// Plain arrays throughout: a small typed array costs more to allocate than the work done on it.

const RUN = 1024;

// The fraction makes V8 store doubles from the start, and copying is its fastest way to fill an array.
const BLANK = Array.from({ length: 4096 }, () => 0.5).fill(0);

export function zeros(length: number): number[] {
  if (length <= BLANK.length) return BLANK.slice(0, length);
  const blocks = Array<number[]>(Math.floor(length / BLANK.length)).fill(BLANK);
  return BLANK.slice(0, length % BLANK.length).concat(...blocks);
}

export function copyOf(values: ArrayLike<number>): number[] {
  const copy = zeros(values.length);
  for (let i = 0; i < copy.length; i++) copy[i] = values[i];
  return copy;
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

/** For each piece, by its start, the positions of the values that fall in it. */
export function sortIntoPieces(
  starts: readonly number[],
  values: readonly number[],
  first = 0,
  end = values.length,
): number[][] {
  const members = starts.map((): number[] => []);
  for (let row = first, piece = 0; row < end; row++) {
    // Values mostly come in order.
    const stays =
      values[row] >= starts[piece] && (piece + 1 === starts.length || values[row] < starts[piece + 1]);
    if (!stays) piece = lastAtMost(starts, values[row]);
    members[piece].push(row);
  }
  return members;
}

/** (values[row] - origin) / width for each of `rows`. */
export function gather(values: readonly number[], rows: readonly number[], origin = 0, width = 1): number[] {
  const result = zeros(rows.length);
  for (let i = 0; i < rows.length; i++)
    result[i] = values[rows[i]] === origin ? 0 : (values[rows[i]] - origin) / width;
  return result;
}

/** ln(1 + z) for each z. */
export function logStretches(z: readonly number[]): number[] {
  const x = zeros(z.length);
  for (let row = 0; row < z.length; row++) x[row] = Math.log1p(z[row]);
  return x;
}

/** Long tables are worked through in runs of rows, so that the arrays in between stay small and in cache. */
export function inRuns(rows: number, action: (first: number, end: number) => void): void {
  for (let first = 0; first < rows; first += RUN) action(first, Math.min(rows, first + RUN));
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
