export interface Heading {
  readonly name: string;
  readonly unit?: string;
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
  /** What the file says of itself, where its format has a place for that. */
  readonly meta?: unknown;
  /** Of a table with no heading row, whose columns go by their numbers: the cells of its first rows. */
  readonly sample?: readonly (readonly string[])[];
  /** `columns` are those that the visitor will ask for. Returns what the user should be told. */
  scan(columns: readonly number[], visit: (row: Row) => void): Promise<string[]>;
}

export interface TableRequest {
  readonly path: string;
  /** Unzipped. */
  readonly bytes: AsyncGenerator<Buffer>;
  /** Which names belong to the wanted table, which is how its heading is told from a title. */
  readonly isKnown: (name: string) => boolean;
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
