import type { Listener } from '../../listener.js';

export interface Heading {
  readonly name: string;
  readonly unit?: string;
  /** If the file states the unit in two places. */
  readonly otherUnit?: string;
}

/** Valid only during the visit that it is handed to. */
export interface Row {
  number(column: number): number;
  text(column: number): string;
  /** Whether the cell is empty, null or NaN. */
  isMissing(column: number): boolean;
  /** The line of a text file, or the row of a binary one, from 1. */
  readonly line: number;
}

/** A table whose heading has been read. Its rows stream by once. */
export interface Table {
  readonly name: string;
  readonly headings: readonly Heading[];
  /** What the `line` of a row counts. */
  readonly counts: 'line' | 'row';
  /** What the file says of itself, where its format has a place for that. */
  readonly meta?: unknown;
  /** The lines of comment before the rows. */
  readonly comments?: readonly string[];
  /** Of a table whose columns go by their numbers: the cells of its first rows. */
  readonly sample?: readonly (readonly string[])[];
  /** Why they go by their numbers, if the table has a heading row. */
  readonly doubt?: string;
  /** Of the rows, if the file holds it too. */
  readonly inverseCovariance?: readonly Float64Array[];
  /** `columns` are those that the visitor will ask for. The listener hears of all in the file that is not this table. */
  scan(columns: readonly number[], visit: (row: Row) => void, listener: Listener): Promise<void>;
}

/** What the caller looks for, which is how the heading row is told from a title. */
export interface Wanted {
  isKnown(name: string): boolean;
  /** Whether a cell is of the kind and size that a known heading promises. */
  canHold(heading: Heading, cell: string): boolean;
}

export interface TableRequest {
  readonly path: string;
  /** The part of the file that the user chose, as in data.fits[2]. */
  readonly part?: string;
  /** Unzipped. */
  readonly bytes: AsyncGenerator<Buffer>;
  readonly wanted: Wanted;
}

/** A table to write, a block of rows at a time. A column named id holds whole numbers. */
export interface OutgoingTable {
  readonly headings: readonly Heading[];
  readonly rows: number;
  readonly blocks: Iterable<Readonly<Record<string, readonly number[]>>>;
  readonly meta?: object;
  /** Results that belong to the whole table. Their names have up to 8 characters, as FITS asks. */
  readonly scalars?: Readonly<Record<string, string | number | undefined>>;
}
