import type { Readable, Writable } from 'node:stream';
import { pour, writeAtomically, type Content } from '../../src/io/output.js';
import { fileError } from '../../src/io/source.js';
import type { OnStep } from '../../src/report/steps.js';
import { printable } from '../../src/report/text.js';

export interface Streams {
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable & { readonly isTTY?: boolean };
}

/** One run of the command line: where it writes, and how it ends. */
export class Session {
  status = 0;
  /** The time that each check has taken. */
  readonly seconds = new Map<string, number>();

  constructor(readonly streams: Streams) {}

  readonly onStep: OnStep = (check, seconds) =>
    void this.seconds.set(check, (this.seconds.get(check) ?? 0) + seconds);

  /** Sends a result to the file `out`, or else to standard output. */
  async deliver(content: Content, out?: string): Promise<void> {
    if (out !== undefined && out !== '-') return writeAtomically(out, content);
    try {
      await pour(content, this.streams.stdout);
    } catch (error) {
      // A reader such as `head` may stop listening. That is no fault, and leaves the exit status as it is.
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'EPIPE' && code !== 'ERR_STREAM_DESTROYED')
        throw fileError('standard output', 'written', error);
    }
  }

  /** Shows a progress bar while `action` runs, if standard error is a terminal. */
  async withProgress<T>(
    unit: string,
    action: (onProgress: (done: number, total: number) => void) => Promise<T>,
  ): Promise<T> {
    const { stderr } = this.streams;
    let shown = -1;
    try {
      return await action((done, total) => {
        const percent = Math.min(100, Math.floor((100 * done) / total));
        if (!stderr.isTTY || percent === shown) return;
        shown = percent;
        stderr.write(`\r[${'#'.repeat(percent >> 2).padEnd(25, '.')}] ${done}/${total} ${unit}`);
      });
    } finally {
      if (shown >= 0) stderr.write('\r\x1b[K');
    }
  }

  note(message: string): void {
    this.streams.stderr.write(`${printable(message)}\n`);
  }

  warn(message: string): void {
    this.note(`warning: ${message}`);
  }
}
