import type { Decimal } from 'decimal.js';
import { InputError } from '../errors.js';

/** A number, or decimal text where a double would not hold it. */
export type Numeral = number | string;

/** Visits `values` in ascending order, and returns the results in the order given. */
export function inAscendingOrder<Row>(
  values: readonly Decimal[],
  visit: (value: Decimal, position: number) => Row,
): Row[] {
  const rows: Row[] = [];
  const order = values.map((_, position) => position).sort((a, b) => values[a].cmp(values[b]));
  for (const position of order) rows[position] = visit(values[position], position);
  return rows;
}

export function toColumns<Name extends string>(
  names: readonly Name[],
  rows: readonly Record<Name, Decimal>[],
  digits: number,
): Record<Name, string[]> {
  const text = (value: Decimal): string => {
    if (value.isNaN()) throw new InputError('the model cannot be evaluated to so many digits');
    return value.toSignificantDigits(digits).toString();
  };
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => text(row[name]))])) as Record<
    Name,
    string[]
  >;
}
