export interface Heading {
  readonly name: string;
  readonly unit?: string;
}

/** Valid only during the visit that it is handed to. */
export interface Row {
  number(column: number): number;
  text(column: number): string;
  /** Whether the cell is empty, masked or NaN. */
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
  /** `columns` are those that the visitor will ask for. */
  scan(columns: readonly number[], visit: (row: Row) => void): Promise<void>;
}
