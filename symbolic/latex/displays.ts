// Finds the displayed equations of a paper, as rows with their labels.
import { InputError } from '../../src/errors.js';
import { Input, Macros, textOf } from './macros.js';
import { Unreadable } from './unreadable.js';
import type { Token } from './tokens.js';

const DISPLAY =
  /^\\begin\{(equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|dmath)(\*?)\}$/;
const NUMBERED_BY_ROW = ['align', 'alignat', 'flalign', 'gather', 'eqnarray'];
/** These only arrange rows. Any other inner environment, such as a matrix, is left for the reader to refuse. */
const ARRANGEMENT = /^\\(begin|end)\{(split|aligned|alignedat|gathered|multlined)\}$/;
const DROPPED_WITH_ARGUMENT = [
  '\\tag',
  '\\intertext',
  '\\shortintertext',
  '\\vspace',
  '\\phantom',
  '\\hphantom',
  '\\vphantom',
  '\\color',
];

export interface Row {
  readonly tokens: Token[];
  readonly labels: string[];
  numbered: boolean;
}

export interface Display {
  readonly rows: Row[];
  /** False if the whole display has one number, or none. */
  readonly byRow: boolean;
  /** Whether every second "&" starts another equation. */
  readonly hasColumns: boolean;
  readonly start: Token;
}

function readDisplay(start: Token, input: Input, macros: Macros): Display {
  const [, name = 'displaymath', star] = DISPLAY.exec(start.text) ?? [];
  const close = start.text.replace('\\begin', '\\end');
  const byRow = NUMBERED_BY_ROW.includes(name);
  const newRow = (): Row => ({ tokens: [], labels: [], numbered: true });
  const rows = [newRow()];
  let hasColumns = name.includes('align');
  let [arranged, opaque] = [0, 0];
  if (name === 'alignat') input.argument();
  macros.reset();
  for (let token; (token = macros.nextExpanded(input))?.text !== close;) {
    if (!token) throw new InputError(`${start.file}:${start.line}: ${start.text} is never closed`);
    const row = rows[rows.length - 1];
    const { text } = token;
    const [, side, arrangement] = ARRANGEMENT.exec(text) ?? [];
    if (arrangement) {
      arranged += side === 'begin' ? 1 : -1;
      hasColumns ||= arrangement.startsWith('aligned');
      if (side === 'begin' && arrangement === 'alignedat') input.argument();
    } else if (text === '\\label') row.labels.push(textOf(macros.expandAll(input.argument())));
    else if (text === '\\nonumber' || text === '\\notag') row.numbered = false;
    else if (DROPPED_WITH_ARGUMENT.includes(text)) {
      input.skip('*');
      input.argument();
    } else if (/^\\(?:\\\*?|cr)$/.test(text) && opaque === 0) {
      input.skip('*');
      // A bracket here is a length only if it reads as one: amsmath lets a row start with "[".
      const length = input.optionalArgument();
      if (length && !/^-?[\d.]*(?:[a-z]{2}|\\\w+)$/.test(textOf(length)))
        input.pushBack([{ ...token, text: '[' }, ...length, { ...token, text: ']' }]);
      if (arranged > 0) row.numbered = false;
      rows.push(newRow());
    } else {
      opaque += text.startsWith('\\begin{') ? 1 : text.startsWith('\\end{') ? -1 : 0;
      row.tokens.push(token);
    }
  }
  if (star) for (const row of rows) row.numbered = row.labels.length > 0;
  return { rows, byRow, hasColumns, start };
}

export function findDisplays(tokens: readonly Token[]): { displays: Display[]; macros: Macros } {
  const [input, macros, displays] = [new Input(tokens), new Macros(), [] as Display[]];
  try {
    for (let token; (token = input.next()) && token.text !== '\\end{document}';) {
      if (token.text === '\\iffalse') {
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
        displays.push(readDisplay(token, input, macros));
    }
  } catch (error) {
    if (error instanceof Unreadable)
      throw new InputError(`${error.token?.file}:${error.token?.line}: ${error.message}`);
    throw error;
  }
  return { displays, macros };
}
