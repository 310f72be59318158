// LaTeX source as a flat list of tokens that know their line. unified-latex does the parsing; the
// tree is flattened because a macro may open an environment that another closes.
import type * as Ast from '@unified-latex/unified-latex-types';
import { parseMinimal } from '@unified-latex/unified-latex-util-parse';
import { defuse } from './defuse.js';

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

/** The braced argument at `position`, as text. */
export function argumentAt(
  tokens: readonly Token[],
  position: number,
): { text: string; next: number } | undefined {
  if (tokens.at(position)?.text !== '{') return undefined;
  let end = position;
  while (tokens[end].text !== '}') end++;
  const inner = tokens.slice(position + 1, end).map(({ text }) => text);
  return inner.includes('{') ? undefined : { text: inner.join(''), next: end + 1 };
}

export function tokenize(source: string, file: string, listings: readonly string[] = []): Token[] {
  const raw = flatten(parseMinimal(defuse(source, file, listings)).content, file, []);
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

/** Tokens' texts as one would type them: with a space only where a command would run into a letter. */
export function typed(texts: readonly string[]): string {
  return texts.join(' ').replace(/(\\[a-zA-Z]+ (?=[a-zA-Z]))| /g, '$1');
}

/** The parts of a list of tokens or atoms. */
export function splitAt<T extends { readonly text: string }>(items: readonly T[], ...marks: string[]): T[][] {
  const parts: T[][] = [[]];
  for (const item of items) {
    if (marks.includes(item.text)) parts.push([]);
    else parts[parts.length - 1].push(item);
  }
  return parts;
}
