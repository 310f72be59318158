// Cuts a display into its relations: joins continued rows, parts neighbours, and unchains a = b = c.
import type { Display, DisplayRow } from './displays.js';
import { isBuiltInFunction } from '../../../src/expression/functions.js';
import { Input, textOf } from './input.js';
import {
  CLOSE_EVALUATED,
  OPEN_EVALUATED,
  TEXT,
  THIN_SPACE,
  WIDE_SPACE,
  withoutLayout,
  words,
} from './layout.js';
import type { Token } from './tokens.js';

export interface PrintedRelation {
  readonly left: readonly Token[];
  readonly sign: Token;
  readonly right: readonly Token[];
  /** Why it cannot be told where the relation ends. */
  doubt?: string;
}

/** A numbered equation, or an unnumbered display. */
export interface PrintedEquation {
  readonly labels: readonly string[];
  readonly relations: PrintedRelation[];
}

export const EQUALS = words('= \\equiv \\coloneqq \\doteq');
/** The sign given to a substitution, x -> y. */
export const BECOMES = 'becomes';
/** The sign given to a display that is a formula, and no relation. It is then the right side. */
export const BARE = 'bare';
export const BOUNDS = words(
  '< > \\le \\leq \\ge \\geq \\ll \\gg \\ne \\neq \\leqslant \\geqslant \\lesssim \\gtrsim \\in',
);
export const NEARLY = words('\\approx \\simeq');
const RELATIONS = new Set([BECOMES, ...EQUALS, ...BOUNDS, ...NEARLY, ...words('\\sim \\propto \\cong')]);
const OPERATORS = words('+ - \\pm \\mp \\times \\cdot \\otimes /');
const ARROWS = words(
  '\\to \\rightarrow \\Rightarrow \\longrightarrow \\Longrightarrow \\leftrightarrow \\Leftrightarrow \\Longleftrightarrow \\iff \\implies \\mapsto',
);
const MAPS = words('\\to \\rightarrow \\longrightarrow \\mapsto');
const OPENERS = words(`{ ( [ \\{ ${OPEN_EVALUATED}`);
const CLOSERS = words(`} ) ] \\} ${CLOSE_EVALUATED}`);

/** A token, or a boundary: a `stop` always parts relations, and a `gap` does unless an operator bridges it. */
type Item = { readonly row: number } & (
  | { readonly token: Token; readonly tabs?: number }
  | { readonly boundary: 'stop' | 'gap'; readonly isComma?: boolean; readonly arrow?: Token }
);

/** Text that is a symbol or a function, and so parts no equations. */
function isMathematics(content: readonly Token[]): boolean {
  const text = textOf(content);
  return ['d', 'e', 'diag', 'sgn', 'lim'].includes(text) || isBuiltInFunction(text);
}

/** Without braces around a whole row that has a relation, as LyX writes them. */
function unwrapped(row: readonly Token[]): readonly Token[] {
  const start = row.findIndex(({ text }) => text !== '&');
  if (row.at(start)?.text !== '{' || !row.some(({ text }) => RELATIONS.has(text))) return row;
  const input = new Input(row.slice(start));
  const inner = input.argument();
  return input.length > 0 ? row : unwrapped([...row.slice(0, start), ...inner]);
}

function itemsOf({ rows, hasColumns }: Pick<Display, 'rows' | 'hasColumns'>): Item[] {
  const items: Item[] = [];
  let [depth, environments] = [0, 0];
  rows.forEach(({ tokens }, row) => {
    const input = new Input(unwrapped(withoutLayout(tokens)));
    let tabs = 0;
    for (let token; (token = input.next());) {
      const { text } = token;
      const outside = depth === 0;
      const isScript = (): boolean => /^[_^]$/.test(lastText(items));
      if (text === '{' && outside && !isScript() && lastText(items) !== '\\frac' && input.skip('}')) {
        // An empty group only steers spacing, unless it staggers indices.
        if (/^[_^]$/.test(input.peek() ?? ''))
          items.push({ row, token }, { row, token: { ...token, text: '}' } });
      } else if (text === '&' && environments === 0) {
        if (++tabs % 2 === 0 && outside && hasColumns) items.push({ row, boundary: 'gap' });
      } else if (text === WIDE_SPACE) {
        items.push(outside ? { row, boundary: 'gap' } : { row, token: { ...token, text: THIN_SPACE } });
      } else if (outside && TEXT.has(text) && !isScript()) {
        const content = input.argument();
        // Words between equations part them. As an operand, as in "= \text{const}", they are a name.
        const isOperand =
          RELATIONS.has(lastText(items)) || OPERATORS.has(lastText(items)) || isMathematics(content);
        if (isOperand)
          input.pushBack([
            { ...token, text: '\\mathrm' },
            { ...token, text: '{' },
            ...content,
            { ...token, text: '}' },
          ]);
        else if (/^[a-zA-Z]+$/.test(textOf(content)) && isUnit(items, input)) items.push({ row, token });
        else items.push({ row, boundary: 'stop' });
      } else if (
        outside &&
        (ARROWS.has(text) ||
          text === ',' ||
          text === ';' ||
          (text === '.' && !/^\d$/.test(input.peek() ?? '')))
      ) {
        // "1,000" and "0,5" are no lists.
        const inNumber = text === ',' && /^\d$/.test(lastText(items)) && /^\d$/.test(input.peek() ?? '');
        items.push(
          inNumber
            ? { row, token }
            : { row, boundary: 'stop', isComma: text === ',', arrow: MAPS.has(text) ? token : undefined },
        );
      } else {
        const nesting = text.startsWith('\\begin{') ? 1 : text.startsWith('\\end{') ? -1 : 0;
        environments += nesting;
        depth += OPENERS.has(text) ? 1 : CLOSERS.has(text) ? -1 : nesting;
        // A trailing space keeps a relation inside brackets from counting as one.
        items.push({
          row,
          tabs,
          token: depth === 0 || !RELATIONS.has(text) ? token : { ...token, text: `${text} ` },
        });
      }
    }
    if (depth === 0) items.push({ row, boundary: 'gap' });
  });
  return items;
}

/** Whether a word is a unit or an unknown operator: it follows a formula with no gap, and a bracket, a script or nothing follows it. */
function isUnit(items: readonly Item[], input: Input): boolean {
  return lastText(items) !== '' && /^[(_^/]?$/.test(input.peek() ?? '');
}

function lastText(items: readonly Item[]): string {
  const last = items.findLast((item) => !('token' in item) || item.token.text !== THIN_SPACE);
  return last && 'token' in last ? last.token.text : '';
}

interface TokenStatement {
  readonly items: Extract<Item, { token: Token }>[];
  /** Whether only white space parts it from the statement before. */
  readonly afterGap: boolean;
  /** Whether a comma and white space do. */
  readonly afterComma: boolean;
  readonly arrow?: Token;
}

const hasRelation = ({ items }: Pick<TokenStatement, 'items'>): boolean =>
  items.some(({ token }) => RELATIONS.has(token.text));

/** A relation or words in brackets, set off beside an equation, as in "(\mu = 1)". */
function isRemark({ items }: TokenStatement): boolean {
  const texts = items.map(({ token }) => token.text).filter((text) => text !== THIN_SPACE);
  const isEnclosed = ['()', '[]'].includes(texts[0] + texts[texts.length - 1]);
  return (
    isEnclosed &&
    !hasRelation({ items }) &&
    texts.some((text) => RELATIONS.has(text.trimEnd()) || TEXT.has(text))
  );
}

function statementsOf(items: readonly Item[]): TokenStatement[] {
  const pieces: TokenStatement[] = [];
  let boundary: 'stop' | 'gap' | undefined = 'stop';
  let arrow: Token | undefined;
  let afterComma = false;
  for (const item of items) {
    if ('boundary' in item) {
      if (item.boundary === 'stop') afterComma = boundary !== 'stop' && item.isComma === true;
      [boundary, arrow] = [boundary === 'stop' ? boundary : item.boundary, arrow ?? item.arrow];
    } else if (!boundary) {
      const { items: sofar } = pieces[pieces.length - 1];
      // A doubled sign says the same as one.
      if (item.token.text !== '=' || lastText(sofar) !== '=') sofar.push(item);
    } else if (item.token.text !== THIN_SPACE) {
      pieces.push({
        items: [item],
        afterGap: boundary === 'gap',
        afterComma: boundary === 'stop' && afterComma,
        arrow,
      });
      boundary = arrow = undefined;
    }
  }
  const statements: TokenStatement[] = [];
  for (const piece of pieces) {
    const previous = statements.at(-1);
    const [end, start] = [lastText(previous?.items ?? []), piece.items[0].token.text];
    // "- x = y" at the left margin is an equation of its own; after an "&" it continues the row before.
    const startsAnew =
      previous && start === '-' && hasRelation(previous) && hasRelation(piece) && !piece.items[0].tabs;
    const bridged =
      RELATIONS.has(end) ||
      OPERATORS.has(end) ||
      RELATIONS.has(start) ||
      (OPERATORS.has(start) && !startsAnew);
    if (previous && isRemark(piece) && hasRelation(previous) && !bridged) continue;
    if (previous && ((piece.afterGap && bridged) || (piece.afterComma && RELATIONS.has(start)))) {
      // An operator is often repeated on both sides of a break. Two minus signs are left for the reader to refuse.
      const repeated = end === start && ['+', '=', '\\times', '\\cdot'].includes(end);
      for (const item of piece.items.slice(Number(repeated))) previous.items.push(item);
    } else if (previous && piece.arrow && !hasRelation(previous) && !hasRelation(piece)) {
      previous.items.push(
        { row: piece.items[0].row, token: { ...piece.arrow, text: BECOMES } },
        ...piece.items,
      );
    } else statements.push(piece);
  }
  return statements;
}

/** The row whose number a relation goes by. */
function ownerOf(rows: readonly DisplayRow[], from: number, to: number, statement: TokenStatement): number {
  const first = statement.items[0].row;
  const last = statement.items[statement.items.length - 1].row;
  const find = (start: number, end: number, test: (row: DisplayRow) => boolean): number =>
    rows.findIndex((row, k) => k >= start && k <= end && test(row));
  const isNumbered = (row: DisplayRow): boolean => row.numbered;
  const candidates = [
    find(from, to, (row) => row.numbered && row.labels.length > 0),
    find(from, last, isNumbered),
    rows.findLastIndex((row, k) => k >= first && k < from && row.numbered),
    find(last, rows.length, isNumbered),
    rows.findLastIndex(isNumbered),
  ];
  return candidates.find((row) => row >= 0) ?? 0;
}

export function equationsOf(display: Pick<Display, 'rows' | 'byRow' | 'hasColumns'>): PrintedEquation[] {
  const { rows, byRow } = display;

  const equations = new Map<number, { labels: string[]; relations: PrintedRelation[] }>();
  const equationAt = (row: number): { labels: string[]; relations: PrintedRelation[] } => {
    const key = byRow ? row : 0;
    const equation = equations.get(key) ?? { labels: [], relations: [] };
    equations.set(key, equation);
    return equation;
  };
  const statements = statementsOf(itemsOf(display));
  const owners = new Map<number, number>();
  statements.forEach((statement, s) => {
    const { items } = statement;
    const signs = items.flatMap(({ token }, k) => (RELATIONS.has(token.text) ? [k] : []));
    const side = (from: number, to: number): Token[] => items.slice(from + 1, to).map(({ token }) => token);
    signs.forEach((at, k) => {
      const end = signs.at(k + 1) ?? items.length;
      const relation: PrintedRelation = {
        left: side(k === 0 ? -1 : signs[k - 1], at),
        sign: items[at].token,
        right: side(at, end),
      };
      const [before, after] = [s > 0 ? statements[s - 1] : undefined, statements.at(s + 1)];
      const dangles =
        (k === 0 && statement.afterGap && before && !hasRelation(before)) ||
        (end === items.length &&
          after &&
          !hasRelation(after) &&
          (after.afterGap || (after.afterComma && OPERATORS.has(after.items[0].token.text))));
      if (dangles) relation.doubt = 'a part set off by space or a line break may or may not belong to it';
      const owner = ownerOf(rows, k === 0 ? items[0].row : items[at].row, items[end - 1].row, statement);
      equationAt(owner).relations.push(relation);
      for (let row = items[at].row; row <= items[end - 1].row; row++) owners.set(row, owner);
    });
  });
  if (equations.size === 0 && statements.length === 1) {
    const right = statements[0].items.map(({ token }) => token);
    equationAt(0).relations.push({ left: [], sign: { ...right[0], text: BARE }, right });
  }
  rows.forEach(({ labels, numbered }, row) => {
    if (labels.length === 0) return;
    // LaTeX gives a label on an unnumbered row to the next number.
    const next = rows.findIndex((each, k) => k >= row && each.numbered);
    equationAt(numbered && equations.has(row) ? row : (owners.get(row) ?? Math.max(next, 0))).labels.push(
      ...labels,
    );
  });
  return [...equations].sort(([a], [b]) => a - b).map(([, equation]) => equation);
}
