// What a reader tells the user beside its result: how it understood a file, and what it left unused.

export interface Listener {
  /** How a file was understood. */
  note(message: string): void;
  /** What may make the result wrong. */
  warn(message: string): void;
}

/** For our own files, and for a file that is read a second time. */
export const SILENT: Listener = { note: () => undefined, warn: () => undefined };

/** Keeps what it hears, and passes it on. */
export class Transcript implements Listener {
  readonly notes: string[] = [];
  readonly warnings: string[] = [];

  constructor(private readonly next: Listener = SILENT) {}

  note(message: string): void {
    this.notes.push(message);
    this.next.note(message);
  }

  warn(message: string): void {
    this.warnings.push(message);
    this.next.warn(message);
  }
}

/** Names for one line of a message. `count` is how many there are, if only the first are given. */
export function listed(names: readonly (string | number)[], most = 200, count = names.length): string {
  const shown = names.slice(0, most);
  return shown.join(', ') + (count > shown.length ? ` and ${count - shown.length} more` : '');
}

/** Counts the rows that something holds for, and remembers the first few. */
export class RowTally {
  count = 0;
  private readonly lines: number[] = [];
  private last?: number;

  add(line: number): void {
    // A cell may be read more than once.
    if (line === this.last) return;
    this.last = line;
    if (this.count++ < 10) this.lines.push(line);
  }

  /** Such as "lines 2, 3, 4". */
  places(word: 'line' | 'row'): string {
    return `${word}${this.count > 1 ? 's' : ''} ${listed(this.lines, 10, this.count)}`;
  }
}
