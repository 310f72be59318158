import type { Writable } from 'node:stream';
import { pour, writeAtomically, type Content } from '../io/output.js';

export interface Streams {
  readonly stdout: Writable;
  readonly stderr: Writable & { readonly isTTY?: boolean };
}

/** One run of the command line: where it writes, and how it ends. */
export class Session {
  status = 0;

  constructor(readonly streams: Streams) {}

  /** Sends a result to the file `out`, or else to standard output. */
  async deliver(content: Content, out?: string): Promise<void> {
    await (out === undefined || out === '-'
      ? pour(content, this.streams.stdout, false)
      : writeAtomically(out, content));
  }

  note(message: string): void {
    this.streams.stderr.write(`${message}\n`);
  }

  warn(message: string): void {
    this.note(`warning: ${message}`);
  }
}
