import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { afterAll } from 'vitest';
import { run } from '../cli/run.js';
import { packageFile } from '../../src/package-root.js';

/** The built command, for what needs a real process. */
export const BIN = packageFile('app', 'cli', 'nullcone.js');

/** Runs the command line in this process. */
export async function nullcone(args, { input = '', isTTY = false } = {}) {
  const text = { stdout: '', stderr: '' };
  const sink = (name) =>
    new Writable({
      write(chunk, _, done) {
        text[name] += chunk;
        done();
      },
    });
  const streams = {
    stdin: Readable.from([input]),
    stdout: sink('stdout'),
    stderr: Object.assign(sink('stderr'), { isTTY }),
  };
  const status = await run(typeof args === 'string' ? args.split(' ') : args.map(String), streams);
  return { status, ...text };
}

/** Returns a function that names a file in a fresh folder, and writes it if given content. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'nullcone-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, content) => {
    const path = join(folder, name);
    if (content !== undefined)
      writeFileSync(
        path,
        typeof content === 'string' || ArrayBuffer.isView(content) ? content : JSON.stringify(content),
      );
    return path;
  };
}
