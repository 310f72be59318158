// LaTeX source as a flat list of tokens that know their line. It is no tree, because one macro may
// open an environment that another closes.
import { InputError } from '../../../src/errors.js';
import { bracesLeftBy, unreadPattern } from './unread.js';

const MAX_NESTING = 100;
/** Stands where something was taken out, so that an equation around it is not read as whole. */
const TAKEN_OUT = '\\nullconeUnread';
const MAY_BE_DISPLAY = /^\$\$$|^\\begin\{(?!thebibliography)|^\\(?:input|include)$/;
const SYNONYMS = new Map([
  ['\\[', '\\begin{displaymath}'],
  ['\\]', '\\end{displaymath}'],
]);

export interface Token {
  /** A character, a macro with its backslash, or `\begin{name}` or `\end{name}`. */
  readonly text: string;
  readonly file: string;
  readonly line: number;
  /** Whether a space comes before it, which matters in prose alone. */
  readonly spaced?: boolean;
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
  const lexemes = new RegExp(
    [
      String.raw`(?<plain>[^\\%{}$]+)`,
      `(?<unread>${unreadPattern(listings)})`,
      String.raw`(?<environment>\\(?:begin|end)\s*\{[^{}\\%$]*\})`,
      String.raw`\\[a-zA-Z]+|\\[^]|%.*|[^]`,
    ].join('|'),
    'g',
  );
  const [tokens, open]: [Token[], number[]] = [[], []];
  let [line, spaced, inDollars] = [1, false, false];
  const fault = (message: string, at = line): InputError => new InputError(`${file}:${at}: ${message}`);
  const add = (text: string): void => {
    if (text === '{' && open.push(tokens.length) > MAX_NESTING)
      throw fault(`braces are nested more than ${MAX_NESTING} deep`);
    if (text === '}' && open.pop() === undefined) throw fault('this "}" closes nothing');
    tokens.push({ text, file, line, spaced });
    spaced = false;
  };
  for (let match; (match = lexemes.exec(source));) {
    const [text, { plain, unread, drawing, environment } = {}] = [match[0], match.groups];
    if (plain) {
      for (const character of text) {
        if (character === '\n') line++;
        if (character <= ' ') spaced = true;
        else add(character);
      }
      continue;
    }
    if (unread) [TAKEN_OUT, ...(drawing ? bracesLeftBy(text) : '')].forEach(add);
    else if (environment) add(text.replace(/\s/g, ''));
    else if (text === '$' && !inDollars && source[lexemes.lastIndex] === '$') {
      lexemes.lastIndex++;
      add('$$');
    } else if (!text.startsWith('%')) {
      if (text === '$') inDollars = !inDollars;
      add(SYNONYMS.get(text) ?? text.replace(/\s/, ' '));
    }
    if (text.includes('\n')) line += text.split('\n').length - 1;
  }
  // LaTeX lets a group stay open at the end, as one around the bibliography may. With no display in it, that does no harm.
  const rest = open.length > 0 ? tokens.slice(open[0]) : [];
  const isHarmless =
    rest.some(({ text }) => text === '\\end{document}') &&
    !rest.some(({ text }) => MAY_BE_DISPLAY.test(text));
  if (open.length > 0 && !isHarmless)
    throw fault('this "{" is never closed', tokens[open[open.length - 1]].line);
  while (open.length > 0) add('}');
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
