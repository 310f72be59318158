// Finds the displayed equations of a paper, as rows with their labels.
import { InputError } from '../../../src/errors.js';
import { Input, textOf } from './input.js';
import type { Macros } from './macros.js';
import { Unreadable } from '../unreadable.js';
import { splitAt, type Token } from './tokens.js';

const DISPLAY =
  /^\\begin\{(equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|dmath|IEEEeqnarray)(\*?)\}$/;
const NUMBERED_BY_ROW = ['align', 'alignat', 'flalign', 'gather', 'eqnarray', 'IEEEeqnarray'];
/** These only arrange rows. Any other inner environment, such as a matrix, is left for the reader to refuse. */
const ARRANGEMENT = /^\\(begin|end)\{(split|aligned|alignedat|gathered|multlined)\}$/;
const DROPPED_WITH_ARGUMENT = [
  '\\tag',
  '\\marginnote',
  '\\marginpar',
  '\\footnote',
  '\\index',
  '\\intertext',
  '\\shortintertext',
  '\\vspace',
  '\\vphantom',
  '\\color',
];

export interface DisplayRow {
  readonly tokens: Token[];
  readonly labels: string[];
  numbered: boolean;
}

export interface Display {
  readonly rows: DisplayRow[];
  /** False if the whole display has one number, or none. */
  readonly byRow: boolean;
  /** Whether every second "&" starts another equation. */
  readonly hasColumns: boolean;
  readonly start: Token;
  readonly end: Token;
  /** The labels of the `subequations` block that it stands in. */
  readonly blockLabels: readonly string[];
  /** The prose after it, up to the next display. */
  readonly after: Token[];
}

const LENGTH = /^-?[\d.]*(?:pt|mm|cm|em|ex|in|mu|\\\w*(?:skip|jot|amount|height))$/;

/** A bracket is an option only if it reads as one: amsmath lets a row start with "[". */
function skipOptional(input: Input, token: Token, pattern: RegExp): void {
  const option = input.optionalArgument();
  if (option && !pattern.test(textOf(option)))
    input.pushBack([{ ...token, text: '[' }, ...option, { ...token, text: ']' }]);
}

/** An array that is a whole row and has the equals sign inside it only breaks the line. */
function withoutLayoutArray(row: DisplayRow): DisplayRow[] {
  const input = new Input(
    row.tokens.filter(({ text }, k, all) => k < all.length - 1 || !/^[.,]$/.test(text)),
  );
  const ends = row.tokens.filter(({ text }) => text.startsWith('\\end{'));
  if (!input.skip('\\begin{array}') || ends.length !== 1 || !row.tokens.some(({ text }) => text === '='))
    return [row];
  input.optionalArgument();
  input.argument();
  const body: Token[] = [];
  for (let token; (token = input.next()) && token !== ends[0];) body.push(token);
  if (input.next()) return [row];
  // A leading "&" stays, since it marks a row that goes on.
  const lines = splitAt(body, '\\\\').map((line) => line.filter(({ text }, k) => text !== '&' || k === 0));
  return lines.map((tokens, k) =>
    k === lines.length - 1 ? { ...row, tokens } : { tokens, labels: [], numbered: false },
  );
}

function readDisplay(start: Token, input: Input, macros: Macros, blockLabels: readonly string[]): Display {
  const [, name = 'displaymath', star] = DISPLAY.exec(start.text) ?? [];
  const close = start.text.replace('\\begin', '\\end');
  const byRow = NUMBERED_BY_ROW.includes(name);
  const newRow = (): DisplayRow => ({ tokens: [], labels: [], numbered: true });
  const rows = [newRow()];
  let hasColumns = name.includes('align');
  let [arranged, opaque] = [0, 0];
  if (name === 'alignat' || name === 'IEEEeqnarray') input.argument();
  macros.reset();
  let token;
  while ((token = macros.nextExpanded(input))?.text !== close) {
    if (!token) throw new InputError(`${start.file}:${start.line}: ${start.text} is never closed`);
    const row = rows[rows.length - 1];
    const { text } = token;
    const [, side, arrangement] = ARRANGEMENT.exec(text) ?? [];
    if (arrangement) {
      arranged += side === 'begin' ? 1 : -1;
      hasColumns ||= arrangement.startsWith('aligned');
      if (side === 'begin' && arrangement !== 'split' && input.peek() === '[')
        skipOptional(input, token, /^[tbc]$/);
      if (side === 'begin' && arrangement === 'alignedat') input.argument();
    } else if (text === '\\label') row.labels.push(textOf(macros.expandAll(input.argument())));
    else if (text === '\\nonumber' || text === '\\notag') row.numbered = false;
    else if (DROPPED_WITH_ARGUMENT.includes(text.replace(/\*$/, ''))) {
      input.skip('*');
      input.argument();
    } else if (/^\\(?:\\\*?|cr)$/.test(text) && opaque === 0) {
      input.skip('*');
      skipOptional(input, token, LENGTH);
      if (arranged > 0) row.numbered = false;
      rows.push(newRow());
    } else {
      opaque += text.startsWith('\\begin{') ? 1 : text.startsWith('\\end{') ? -1 : 0;
      row.tokens.push(token);
      if (text === '\\\\') skipOptional(input, token, LENGTH);
    }
  }
  if (star) for (const row of rows) row.numbered = row.labels.length > 0;
  // Where a macro makes the display, its rows stand after the line of that macro.
  const last = rows
    .flatMap(({ tokens }) => tokens)
    .findLast(({ file, line }) => file === start.file && line > (token as Token).line);
  return {
    rows: rows.flatMap(withoutLayoutArray),
    byRow,
    hasColumns,
    start,
    end: last ?? (token as Token),
    blockLabels,
    after: [],
  };
}

/** `macros` learns the paper's definitions on the way. `opening` is the prose before the first display. */
export function findDisplays(
  tokens: readonly Token[],
  macros: Macros,
): { opening: Token[]; displays: Display[] } {
  const [input, displays, opening] = [new Input(tokens), [] as Display[], [] as Token[]];
  let block: string[] | undefined;
  let unread = input.length;
  try {
    for (let token; (token = input.next()) && token.text !== '\\end{document}';) {
      if (input.length < unread) {
        unread = input.length;
        macros.reset();
      }
      if (/^\\(?:begin|end)\{subequations\}$/.test(token.text))
        block = token.text.startsWith('\\begin') ? [] : undefined;
      else if (token.text === '\\label') block?.push(textOf(macros.expandAll(input.argument())));
      else if (token.text === '\\iffalse') {
        for (let depth = 1, inner; depth > 0 && (inner = input.next());) {
          if (inner.text === '\\fi' || (inner.text === '\\else' && depth === 1)) depth--;
          else if (/^\\if(?!f$|thenelse$)/.test(inner.text)) depth++;
        }
      } else if (
        macros.define(token, input) ||
        (macros.opensEnvironment(token.text) && macros.expand(token, input))
      )
        continue;
      else if (DISPLAY.test(token.text) || token.text === '$$')
        displays.push(readDisplay(token, input, macros, block ?? []));
      else (displays.at(-1)?.after ?? opening).push(token);
    }
  } catch (error) {
    if (error instanceof Unreadable)
      throw new InputError(`${error.token?.file}:${error.token?.line}: ${error.message}`);
    throw error;
  }
  return { opening, displays };
}
