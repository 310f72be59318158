// LaTeX source as a flat list of tokens that know their line. unified-latex does the parsing; the
// tree is flattened because a macro may open an environment that another closes.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type * as Ast from '@unified-latex/unified-latex-types';
import { parseMinimal } from '@unified-latex/unified-latex-util-parse';
import { InputError } from '../../src/errors.js';
import { nameOf, readText } from '../../src/io/source.js';

const MAX_CHARACTERS = 2_000_000;
const MAX_NESTING = 100;
const MAX_FILES = 200;

export interface Token {
  /** A character, a macro with its backslash, or `\begin{name}` or `\end{name}`. */
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

function flatten(nodes: readonly Ast.Node[], file: string, into: Token[]): Token[] {
  for (const node of nodes) {
    const add = (text: string, at = node.position?.start): number =>
      into.push({ text, file, line: at?.line ?? 1 });
    if (node.type === 'string') {
      for (const character of node.content) add(character);
    } else if (node.type === 'macro') {
      add((node.escapeToken ?? '\\') + node.content.replace(/\s/, ' '));
    } else if (node.type === 'group') {
      add('{');
      flatten(node.content, file, into);
      add('}', node.position?.end);
    }
  }
  return into;
}

const VERBATIM =
  /\\begin\{(verbatim\*?|comment|lstlisting|minted)\}[^]*?(?:\\end\{\1\}|$)|\\verb\*?([^a-zA-Z\s*]).*?\2|\\[^]|%.*|[{}$]/g;

/**
 * Leaves the parser only balanced braces to match. It backtracks over each environment, dollar or
 * brace that is not closed, which takes exponential time; macro definitions are full of those.
 */
function defuse(source: string, file: string): string {
  const open: number[] = [];
  const fault = (offset: number, message: string): InputError =>
    new InputError(`${file}:${source.slice(0, offset).split('\n').length}: ${message}`);
  const text = source.replace(VERBATIM, (match: string, _name: unknown, _mark: unknown, offset: number) => {
    if (match === '{' && open.push(offset) > MAX_NESTING)
      throw fault(offset, `braces are nested more than ${MAX_NESTING} deep`);
    if (match === '}' && open.pop() === undefined) throw fault(offset, 'this "}" closes nothing');
    if (match === '$') return '\\nullconeDollar ';
    if (/^\\[[\]()]$/.test(match))
      return { '[': '\\begin{displaymath}', ']': '\\end{displaymath}' }[match[1]] ?? '\\nullconeInline ';
    return match.length > 2 || match.startsWith('%') ? match.replace(/[^\n]/g, '') : match;
  });
  if (open.length > 0) throw fault(open[open.length - 1], 'this "{" is never closed');
  return text.replace(/\\\\|\\(begin|end)(?![a-zA-Z])/g, (match, word?: string) =>
    word ? `\\nullcone${word}` : match,
  );
}

/** The braced argument at `position`, as text. */
function argumentAt(tokens: readonly Token[], position: number): { text: string; next: number } | undefined {
  if (tokens.at(position)?.text !== '{') return undefined;
  let end = position;
  while (tokens[end].text !== '}') end++;
  const inner = tokens.slice(position + 1, end).map(({ text }) => text);
  return inner.includes('{') ? undefined : { text: inner.join(''), next: end + 1 };
}

export function tokenize(source: string, file: string): Token[] {
  const raw = flatten(parseMinimal(defuse(source, file)).content, file, []);
  const tokens: Token[] = [];
  let inDollars = false;
  for (let i = 0; i < raw.length; i++) {
    const token = raw[i];
    const word = /^\\nullcone(begin|end)$/.exec(token.text)?.[1];
    const name = word && argumentAt(raw, i + 1);
    if (name) {
      tokens.push({ ...token, text: `\\${word}{${name.text}}` });
      i = name.next - 1;
    } else if (token.text === '\\nullconeDollar' && raw.at(i + 1)?.text === token.text && !inDollars) {
      tokens.push({ ...token, text: '$$' });
      i++;
    } else {
      if (token.text === '\\nullconeDollar') inDollars = !inDollars;
      tokens.push(token.text === '\\nullconeDollar' ? { ...token, text: '$' } : token);
    }
  }
  return tokens;
}

/** A file with those that it inputs, and the packages that lie beside it. */
export async function readTokens(path: string): Promise<Token[]> {
  const tokens: Token[] = [];
  let files = 0;
  const include = async (file: string): Promise<void> => {
    if (++files > MAX_FILES)
      throw new InputError(`${nameOf(path)}: it inputs more than the limit of ${MAX_FILES} files, or itself`);
    const own = tokenize(await readText(file, MAX_CHARACTERS), nameOf(file));
    if (tokens.length + own.length > MAX_CHARACTERS)
      throw new InputError(
        `${nameOf(path)}: with its inputs it is past the limit of ${MAX_CHARACTERS} characters`,
      );
    for (let i = 0; i < own.length; i++) {
      const endings = { '\\input': ['.tex', ''], '\\include': ['.tex'], '\\usepackage': ['.sty'] }[
        own[i].text
      ];
      const name = Array.isArray(endings) ? argumentAt(own, i + 1) : undefined;
      const found =
        name &&
        endings?.map((ending) => join(dirname(path), name.text + ending)).find((each) => existsSync(each));
      if (found) await include(found);
      else tokens.push(own[i]);
    }
  };
  await include(path);
  return tokens;
}
