// A square matrix as text: in any layout, after its size, or with the labels that pandas and R write round it.
import { InputError } from '../../errors.js';
import type { Listener } from '../../listener.js';
import { nameOf, readLines } from '../source.js';
import { NumeralReader } from '../table/numerals.js';

const isLabel = (cell: string): boolean => /^\p{L}/u.test(cell) && !/^(?:nan|inf(?:inity)?)$/i.test(cell);

function cellsOf(text: string): string[] {
  // Commas separate only where they cannot be decimal marks.
  const commasSeparate = text.includes('.') || /,.*,|^,|\p{L}{2}.*,/u.test(text.split(/[\s;|]/)[0]);
  return text.split(commasSeparate ? /[\s,;|]+/ : /[\s;|]+/).filter(Boolean);
}

/** Whether `count` numbers, `step` apart, number the rows from 0 or 1. NaN stands for a name. */
function areLabels(values: Float64Array, first: number, step: number, count: number): boolean {
  const labels = Array.from({ length: count }, (_, k) => values[first + k * step]);
  return (
    labels.every(Number.isNaN) ||
    (labels[0] <= 1 && labels.every((label, k) => label === Math.abs(Math.round(labels[0])) + k))
  );
}

/** The entries without what stands before and beside them; or all numbers, if they are no such matrix. */
function withoutFrame(
  values: Float64Array,
  size: number,
  hasCorner: boolean,
): { entries: Float64Array; isLabelled: boolean } {
  const extra = values.length - size * size;
  if (extra >= 0 && extra <= 2 && values.subarray(0, extra).every((value) => value === size))
    return { entries: values.subarray(extra), isLabelled: false };
  const ways = [
    [0, 1],
    [1, 0],
    [1, 1],
  ].filter(([above, beside]) => (above + beside) * size === extra);
  const [above, beside] =
    ways.find(([top, side]) =>
      top && side
        ? hasCorner || (areLabels(values, 0, 1, size) && areLabels(values, size, size + 1, size))
        : areLabels(values, 0, top ? 1 : size + 1, size),
    ) ?? [];
  if (above === undefined) return { entries: values, isLabelled: false };
  const entries = new Float64Array(size * size);
  for (let row = 0, at = above * size + beside; row < size; row++, at += size + beside)
    entries.set(values.subarray(at, at + size), row * size);
  return { entries, isLabelled: true };
}

export async function textEntries(
  path: string,
  bytes: AsyncIterable<Buffer>,
  size: number,
  listener: Listener,
): Promise<Float64Array> {
  const name = nameOf(path);
  const values = new Float64Array(size * (size + 2));
  const numerals = new NumeralReader();
  let [count, number, hasCorner, titles] = [0, 0, false, 0];
  const take = (text: string): void => {
    const cells = cellsOf(text);
    const isRow = cells.length === size + 1 && !isLabel(cells[1]);
    if (count === 0 && isLabel(cells[0] ?? '') && !isRow) return void titles++;
    if (count === 0) hasCorner = /^[,;|]/.test(text);
    cells.forEach((cell, place) => {
      if (count === values.length)
        throw new InputError(`there are more numbers than the ${size} x ${size} that the data need`);
      const isName =
        (place === 0 && isRow && (isLabel(cell) || /\p{L}{2}|\p{L}$/u.test(cell))) ||
        (hasCorner && count < size);
      values[count++] = isName ? NaN : numerals.read(cell);
      if (!isName && !Number.isFinite(values[count - 1])) throw new InputError(`${cell} is not finite`);
    });
  };
  for await (const lines of readLines(path, bytes)) {
    for (const line of lines) {
      number++;
      const text = line.replaceAll('"', '').trim();
      try {
        if (!/^(?:#|%|[\s,;|]*$)/.test(text)) take(text);
      } catch (error) {
        throw new InputError(`${name}:${number}: ${(error as Error).message}`);
      }
    }
  }
  const { entries, isLabelled } = withoutFrame(values.subarray(0, count), size, hasCorner);
  if (isLabelled || titles > 0)
    listener.note(
      `${name}: its ${isLabelled ? 'labels are' : 'title is'} not used, and its rows are taken in the order of the table`,
    );
  return entries;
}
