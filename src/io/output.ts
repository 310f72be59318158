// Results go to standard output or, whole or not at all, to a file.
import {
  createWriteStream,
  fstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Readable, type Writable } from 'node:stream';
import { onExit } from 'signal-exit';
import { InputError } from '../errors.js';
import { fileAndPart, fileError } from './source.js';

export type Content = string | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

const chunksOf = (content: Content): Exclude<Content, string> =>
  typeof content === 'string' ? [content] : content;

/** For a stream that stays open. Each write is awaited, so that its failure is heard of. */
export async function pour(content: Content, into: Writable): Promise<void> {
  for await (const chunk of chunksOf(content))
    await new Promise<void>((done, failed) => into.write(chunk, (error) => (error ? failed(error) : done())));
}

async function save(content: Content, into: Writable, isZipped = false): Promise<void> {
  const [{ pipeline }, zlib] = await Promise.all([
    import('node:stream/promises'),
    isZipped ? import('node:zlib') : undefined,
  ]);
  await pipeline([
    Readable.from(chunksOf(content), { highWaterMark: 1 }),
    ...(zlib ? [zlib.createGzip()] : []),
    into,
  ]);
}

/** The open descriptor that a name such as /dev/stdout stands for. To replace its file would lose what is in it already. */
export function descriptorOf(path: string): number | undefined {
  const [file, numbered] = [statOf(path), /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)];
  if (!file?.isFile()) return undefined;
  if (numbered) return Number(numbered[1]);
  return [1, 2].find(
    (descriptor) =>
      fstatSync(descriptor).ino === file.ino && fstatSync(descriptor).dev === file.dev && file.ino !== 0,
  );
}

/** A name that ends in .gz is compressed. */
export async function writeAtomically(path: string, content: Content): Promise<void> {
  const existing = statOf(path);
  try {
    const fd = descriptorOf(path);
    if (fd !== undefined) return await save(content, createWriteStream('', { fd, autoClose: false }));
    // A device or a pipe cannot be replaced, and has nothing to lose.
    if (existing && !existing.isFile()) return await save(content, createWriteStream(path));
    const target = existing ? realpathSync(path) : path;
    const draft = join(dirname(target), `.${basename(target)}.${process.pid}.part`);
    const discard = (): void => rmSync(draft, { force: true });
    const stream = createWriteStream(draft, { mode: existing?.mode });
    await new Promise((opened, failed) => stream.once('open', opened).once('error', failed));
    const release = onExit(discard);
    try {
      await save(content, stream, path.endsWith('.gz'));
      renameSync(draft, target);
    } finally {
      release();
      discard();
    }
  } catch (error) {
    throw fileError(path, 'written', error);
  }
}

/** Refuses, before any work, outputs that have no folder or that would replace an input or each other. */
export function checkOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[],
): void {
  const identity = (path: string): string | undefined => {
    const [file, folder] = [statOf(path), statOf(dirname(path))];
    if (file) return file.isFile() ? `${file.dev}:${file.ino}` : undefined;
    return folder && `${folder.dev}:${folder.ino}:${basename(path)}`;
  };
  const taken = new Set(inputs.map((path) => path && identity(fileAndPart(path).file)));
  for (const path of outputs) {
    if (path === undefined || path === '-') continue;
    if (!statOf(dirname(path))?.isDirectory())
      throw new InputError(`${path}: cannot be written: no such folder`);
    if (path === '' || statOf(path)?.isDirectory())
      throw new InputError(`${path}: cannot be written: it is a folder`);
    const id = identity(path);
    if (id && taken.has(id))
      throw new InputError(`${path}: this command already uses that file, and would replace it`);
    taken.add(id);
  }
}
