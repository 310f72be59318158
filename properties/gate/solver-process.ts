// A solver in another process, spoken to in lines of JSON. Whatever it does, it is not waited for
// without end, it never passes by accident, and neither it nor its children outlive the gate.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import spawn from 'cross-spawn';
import { onExit } from 'signal-exit';
import { InputError, quote } from '../../src/errors.js';
import { BrokenSolver, type Request } from '../solvers/protocol.js';

const MAX_LINE = 16 << 20;
const KEPT_ERRORS = 2000;
/** For a solver to finish once its input is closed. */
const GRACE_MS = 2000;

type Event = { line: string } | { fault: string };

/** Undefined if the line is not JSON. NaN and infinities are let through, since Python and C print them bare. */
export function parseLine(line: string): unknown {
  const marked = line.replace(
    /"[^"\\]*(?:\\.[^"\\]*)*"|([-+]?(?:nan|inf(?:inity)?)\b)/gi,
    (match, word?: string) => (word ? `"\\u0000${word}"` : match),
  );
  const revive = (_: string, value: unknown): unknown => {
    if (typeof value !== 'string' || !value.startsWith('\0')) return value;
    return /nan/i.test(value) ? NaN : value.includes('-') ? -Infinity : Infinity;
  };
  try {
    return JSON.parse(marked, marked === line ? undefined : revive);
  } catch {
    return undefined;
  }
}

export class SolverProcess {
  private readonly events: Event[] = [];
  private readonly release: () => void;
  private readonly closed: Promise<unknown>;
  private wake?: () => void;
  private partial = '';
  private errors = '';
  private stopped = false;

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly seconds: number,
  ) {
    this.release = onExit(() => this.kill());
    this.closed = new Promise((resolve) => child.once('close', resolve));
    // Writing to a dead solver fails; its exit tells the story.
    child.stdin.on('error', () => undefined);
    child.stderr
      .setEncoding('utf8')
      .on('data', (text: string) => (this.errors = (this.errors + text).slice(-KEPT_ERRORS)));
    child.stdout.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    child.once('exit', (code, signal) => {
      // Its last output may still be on the way, and a child of its own may hold the pipes open.
      void Promise.race([this.closed, sleep(200)]).then(() => {
        this.receive('\n');
        this.push({
          fault: signal ? `the solver was killed by ${signal}` : `the solver exited with status ${code}`,
        });
      });
    });
  }

  static async start([program, ...args]: readonly string[], seconds: number): Promise<SolverProcess> {
    // Its own process group, so that its children can be stopped with it.
    const child = spawn(program, args, {
      detached: process.platform !== 'win32',
    }) as ChildProcessWithoutNullStreams;
    const solver = new SolverProcess(child, seconds);
    try {
      await new Promise((resolve, reject) => child.once('spawn', resolve).once('error', reject));
    } catch (error) {
      solver.stop();
      const { code = '' } = error as NodeJS.ErrnoException;
      const hint = program.includes(' ') ? ' (no shell is used, so give each argument separately)' : '';
      throw new InputError(
        `cannot start ${quote(program)}: ${{ ENOENT: `no such command${hint}`, EACCES: 'it is not executable' }[code] ?? code}`,
      );
    }
    return solver;
  }

  readonly solve = async (request: Request): Promise<object> => {
    if (this.stopped) throw this.broken('the solver has been stopped');
    this.child.stdin.write(`${JSON.stringify(request)}\n`);
    const event = (await this.next(1000 * this.seconds)) ?? (await this.explainSilence());
    if ('fault' in event) throw this.broken(`${event.fault} before it answered request ${request.id}`);
    const answer = parseLine(event.line);
    if (typeof answer !== 'object' || !answer || Array.isArray(answer)) {
      throw this.broken(
        `the solver printed a line that is no JSON object: ${quote(event.line)}; send other output to standard error`,
      );
    }
    const { id } = answer as { id?: unknown };
    if (id !== request.id)
      throw this.broken(
        `the answer to request ${request.id} has ${id === undefined ? 'no id' : `the id ${JSON.stringify(id).slice(0, 60)}`}`,
      );
    return answer;
  };

  /** The end of what the solver wrote to standard error, for a message. */
  get errorTail(): string {
    const lines = this.errors.trimEnd().split('\n').slice(-12);
    return this.errors.trim()
      ? `\nthe end of its standard error:\n${lines.map((line) => `  | ${line}`).join('\n')}`
      : '';
  }

  /** Closes its input. Returns what was wrong with how it ended, if anything. */
  async finish(): Promise<string | undefined> {
    if (this.stopped) return undefined;
    this.child.stdin.end();
    const event = await this.next(GRACE_MS);
    const { exitCode } = this.child;
    this.stop();
    if (event && 'line' in event)
      return `after its last answer the solver printed ${quote(event.line)}${this.errorTail}`;
    return event && exitCode !== 0 ? `${event.fault} after its last answer${this.errorTail}` : undefined;
  }

  stop(): void {
    if (!this.stopped) this.kill();
    this.stopped = true;
    this.release();
    for (const stream of [this.child.stdin, this.child.stdout, this.child.stderr]) stream.destroy();
  }

  private kill(): void {
    const { pid } = this.child;
    try {
      if (pid !== undefined) process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
    } catch {
      // It has gone already.
    }
  }

  private broken(message: string): BrokenSolver {
    this.stop();
    return new BrokenSolver(message + this.errorTail);
  }

  /** An answer that comes only once the input is closed was stuck in a buffer. */
  private async explainSilence(): Promise<never> {
    const unfinished = this.partial;
    const waited = `the solver timed out: it gave no answer within ${this.seconds} s`;
    if (unfinished) throw this.broken(`${waited}; it printed ${quote(unfinished)} and no newline`);
    this.child.stdin.end();
    const late = await this.next(GRACE_MS);
    const cause =
      late && 'line' in late
        ? 'it answered once its input was closed, so it must flush after each line, and read line by line'
        : 'it may hang, or need a longer --timeout, or not flush its output';
    throw this.broken(`${waited}; ${cause}`);
  }

  private receive(text: string): void {
    const lines = text.split('\n');
    lines[0] = this.partial + lines[0];
    this.partial = lines.pop() as string;
    for (const line of lines) if (line.trim() && this.events.length < 100) this.push({ line: line.trim() });
    if (this.partial.length <= MAX_LINE) return;
    this.partial = '';
    this.child.stdout.destroy();
    this.push({ fault: `the solver wrote a line longer than the limit of ${MAX_LINE} characters` });
  }

  private push(event: Event): void {
    this.events.push(event);
    this.wake?.();
  }

  private async next(milliseconds: number): Promise<Event | undefined> {
    if (this.events.length === 0) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), milliseconds)));
      clearTimeout(timer);
    }
    return this.events.shift();
  }
}
