// Bytes from a file or standard input, unzipped and decoded as people's editors save them.
import { createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { InputError } from '../errors.js';

const MAX_LINE = 1 << 20;
/** Up to this size a stream takes longer to set up than the file to read. */
const SMALL_FILE = 1 << 16;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  Z_BUF_ERROR: 'the gzip data are cut short',
  Z_DATA_ERROR: 'the gzip data are damaged',
};

export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** Splits data.fits[2] into the file and the part of it that is meant, as CFITSIO does. */
export function fileAndPart(path: string): { file: string; part?: string } {
  const [, file, part] = /^(.+)\[([^[\]]+)\]$/.exec(path) ?? [];
  return file && !existsSync(path) ? { file, part: part.trim() } : { file: path };
}

export function refusePart(path: string, part: string | undefined): void {
  if (part !== undefined)
    throw new InputError(`${nameOf(path)}: this kind of file has no parts, so [${part}] chooses nothing`);
}

/** Turns a failure of the system into a message for the user. */
export function fileError(path: string, action: 'read' | 'written', error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (error instanceof InputError || !code) return error;
  return new InputError(`${nameOf(path)}: cannot be ${action}: ${REASONS[code] ?? message}`);
}

/** The first bytes of a stream, and the whole stream again. */
export async function peek(
  chunks: AsyncIterable<Buffer>,
): Promise<{ head: Buffer; all: AsyncGenerator<Buffer> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  for (let next; head.length < 64 && !(next = await iterator.next()).done;)
    head = Buffer.concat([head, next.value]);
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield head;
      for (let next; !(next = await iterator.next()).done;) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head, all: all() };
}

async function* rawBytes(path: string): AsyncGenerator<Buffer> {
  const file = path === '-' ? undefined : statSync(path);
  if (file?.isFile() && file.size <= SMALL_FILE) yield readFileSync(path);
  else yield* file ? createReadStream(path) : process.stdin;
}

export async function* readBytes(path: string): AsyncGenerator<Buffer> {
  try {
    const { head, all } = await peek(rawBytes(path));
    const isZipped = head[0] === 0x1f && head[1] === 0x8b;
    // A failure to unzip reaches the reader through the stream itself.
    yield* isZipped ? pipeline(all, (await import('node:zlib')).createGunzip(), () => undefined) : all;
  } catch (error) {
    throw fileError(path, 'read', error);
  }
}

function encodingOf(path: string, head: Buffer): string {
  const refuse = (what: string): never => {
    throw new InputError(`${nameOf(path)}: this is ${what}; save it as UTF-8 text`);
  };
  const start = head.toString('latin1', 0, 4);
  if (start === '\xff\xfe\0\0' || start === '\0\0\xfe\xff') refuse('UTF-32');
  if (start === 'PK\x03\x04' || start === '\xd0\xcf\x11\xe0') refuse('a spreadsheet or an archive');
  if (start.startsWith('\xff\xfe') || /^[^\0]\0[^\0]\0/.test(start)) return 'utf-16le';
  if (start.startsWith('\xfe\xff') || /^\0[^\0]\0[^\0]/.test(start)) return 'utf-16be';
  return head.includes(0) ? refuse('a binary file') : 'utf-8';
}

/** Bytes of a legacy code page become U+FFFD: harmless in a comment, and an error in a name or number. */
async function* decode(path: string, bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const { head, all } = await peek(bytes);
  const decoder = new TextDecoder(encodingOf(path, head));
  for await (const chunk of all) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

export async function readText(
  path: string,
  maxCharacters: number,
  bytes: AsyncIterable<Buffer> = readBytes(path),
): Promise<string> {
  let text = '';
  for await (const part of decode(path, bytes)) {
    text += part;
    if (text.length > maxCharacters) {
      throw new InputError(
        `${nameOf(path)}: the file is longer than the limit of ${maxCharacters} characters`,
      );
    }
  }
  return text.replace(/\r\n?/g, '\n');
}

/** Lines, in batches, with any of the three line endings. */
export async function* readLines(
  path: string,
  bytes: AsyncIterable<Buffer> = readBytes(path),
): AsyncGenerator<string[]> {
  let rest = '';
  let count = 0;
  for await (const part of decode(path, bytes)) {
    const text = rest + part;
    // A final CR may be half of a CRLF.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = text.includes('\r')
      ? text.slice(0, text.length - held.length).split(/\r\n?|\n/)
      : text.split('\n');
    rest = (lines.pop() as string) + held;
    count += lines.length;
    if (rest.length > MAX_LINE) {
      throw new InputError(
        `${nameOf(path)}:${count + 1}: the line is longer than the limit of ${MAX_LINE} characters`,
      );
    }
    yield lines;
  }
  if (rest) yield [rest.replace(/\r$/, '')];
}
