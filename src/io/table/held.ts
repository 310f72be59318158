// A table whose columns are in memory.
import { InputError } from '../../errors.js';
import { describe } from '../../fields.js';
import type { Heading, Row } from './types.js';

/** Visits `count` rows, which come after `before` others. Only the columns that are asked for need be there. */
export function visitCells(
  { name, headings }: { name: string; headings: readonly Heading[] },
  columns: readonly ArrayLike<unknown>[],
  count: number,
  visit: (row: Row) => void,
  before = 0,
): void {
  let at = 0;
  const row: Row = {
    get line() {
      return before + at + 1;
    },
    text: (column) => String(columns[column][at]),
    isMissing: (column) => Number.isNaN(columns[column][at] ?? NaN),
    number(column) {
      const value = columns[column][at];
      if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value)))
        return Number(value);
      throw new InputError(`column ${headings[column].name}: expected a number but found ${describe(value)}`);
    },
  };
  try {
    for (; at < count; at++) visit(row);
  } catch (error) {
    if (error instanceof InputError) error.message = `${name}: row ${row.line}: ${error.message}`;
    throw error;
  }
}
