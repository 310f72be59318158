// A paper's main file, with those that it inputs and the packages that lie beside it.
import { dirname, join } from 'node:path';
import { InputError } from '../../../src/errors.js';
import { nameOf, readText } from '../../../src/io/source.js';
import { isFile, rootOf } from './root.js';
import { ownListings } from './unread.js';
import { argumentAt, tokenize, type Token } from './tokens.js';

const MAX_CHARACTERS = 2_000_000;
const MAX_FILES = 500;

/** The endings to try, and whether a folder is named first. */
const INCLUDERS = new Map<string, { endings: string[]; hasFolder?: boolean }>([
  ['\\input', { endings: ['.tex', ''] }],
  ['\\include', { endings: ['.tex', ''] }],
  ['\\subfile', { endings: ['.tex', ''] }],
  ['\\import', { endings: ['.tex', ''], hasFolder: true }],
  ['\\subimport', { endings: ['.tex', ''], hasFolder: true }],
  ['\\usepackage', { endings: ['.sty'] }],
  ['\\RequirePackage', { endings: ['.sty'] }],
]);

export interface Sources {
  readonly path: string;
  readonly tokens: readonly Token[];
  /** The lines of each file, by the name that its tokens have. */
  readonly lines: ReadonlyMap<string, readonly string[]>;
  /** The inputs that were not found, each with its place. */
  readonly missing: readonly string[];
}

/** The names that the command at `position` asks for. */
function namesAt(tokens: readonly Token[], position: number, hasFolder = false): string[] {
  let next = position + 1;
  if (tokens.at(next)?.text === '[') while (next < tokens.length && tokens[next++].text !== ']');
  const first = argumentAt(tokens, next);
  const second = hasFolder && first ? argumentAt(tokens, first.next) : undefined;
  return second ? [join(first?.text ?? '', second.text)] : (first?.text.split(',') ?? []);
}

export async function readSources(path: string): Promise<Sources> {
  const [tokens, missing, listings]: [Token[], string[], string[]] = [[], [], []];
  const lines = new Map<string, string[]>();
  let files = 0;
  const include = async (file: string, end = '\\end{document}'): Promise<void> => {
    if (++files > MAX_FILES)
      throw new InputError(`${nameOf(path)}: it inputs more than the limit of ${MAX_FILES} files, or itself`);
    const text = await readText(file, MAX_CHARACTERS);
    lines.set(nameOf(file), text.split(/\r\n?|\n/));
    listings.push(...ownListings(text));
    const own = tokenize(text.replace(/\r\n?/g, '\n'), nameOf(file), listings);
    if (tokens.length + own.length > MAX_CHARACTERS)
      throw new InputError(
        `${nameOf(path)}: with its inputs it is past the limit of ${MAX_CHARACTERS} characters`,
      );
    for (const [position, token] of own.entries()) {
      // A part that also compiles alone has its own end.
      if (token.text === '\\endinput' || (token.text === end && file !== path)) break;
      const { endings, hasFolder } = INCLUDERS.get(token.text) ?? {};
      if (!endings) tokens.push(token);
      for (const name of endings ? namesAt(own, position, hasFolder) : []) {
        const found = [path, file, ...(root ? [root] : [])]
          .flatMap((from) => endings?.map((ending) => join(dirname(from), name + ending)) ?? [])
          .find(isFile);
        const isPackage = endings?.[0] === '.sty';
        if (found && !(isPackage && lines.has(nameOf(found)))) await include(found);
        else if (!isPackage && !/[#\\]/.test(name)) missing.push(`${token.file}:${token.line}: ${name}`);
      }
    }
  };
  const root = isFile(path) ? rootOf(path, await readText(path, MAX_CHARACTERS)) : undefined;
  if (root) await include(root, '\\begin{document}');
  await include(path);
  return { path, tokens, lines, missing };
}
