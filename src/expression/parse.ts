import { InputError, quote } from '../errors.js';

const MAX_FORMULA_LENGTH = 20_000;
export const MAX_NESTING = 100;

export interface Index {
  readonly up: boolean;
  readonly name: string;
}

/** A formula as written. `at` is the offset in its text. Sums and products are flat, so depth is bounded. */
export type Syntax = { readonly at: number } & (
  | { readonly kind: 'number'; readonly digits: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Syntax[] }
  /** With an operand it is an operator, as in nabla[_a](u[^b]). */
  | {
      readonly kind: 'component';
      readonly name: string;
      readonly indices: readonly Index[];
      readonly operand?: Syntax;
    }
  | { readonly kind: 'sum' | 'product'; readonly parts: readonly Operand[] }
  | { readonly kind: 'power'; readonly base: Syntax; readonly exponent: Syntax }
);

/** A term or a factor. `inverse` means subtracted in a sum, and divided by in a product. */
export interface Operand {
  readonly inverse: boolean;
  readonly value: Syntax;
}

const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='] as const;
export type Comparator = (typeof COMPARISONS)[number];

/** A chain such as `0 < x <= 1`: one side more than comparisons. */
export interface Relation {
  readonly sides: readonly Syntax[];
  readonly comparisons: readonly Comparator[];
}

interface FormulaToken {
  readonly kind: 'number' | 'name' | 'mark' | 'end';
  readonly text: string;
  readonly at: number;
}

const TOKEN =
  /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(\p{L}[\p{L}\d_]*)|(\*\*|[<>!=]=|[-−–+*/^(),[\]_=<>≤≥≠])|(\S)|$)/uy;
const SPELLINGS = new Map(
  Object.entries({ '**': '^', '−': '-', '–': '-', '==': '=', '≤': '<=', '≥': '>=', '≠': '!=' }),
);

/** An error that already says where in its formula it is. */
export class FormulaError extends InputError {}

export function formulaError(at: number, message: string): FormulaError {
  return new FormulaError(`${message} at character ${at + 1}`);
}

function tokenize(text: string): FormulaToken[] {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw new InputError(`the formula has ${text.length} characters; the limit is ${MAX_FORMULA_LENGTH}`);
  }
  const tokens: FormulaToken[] = [];
  TOKEN.lastIndex = 0;
  for (;;) {
    const [, number, name, mark, stray]: (string | undefined)[] = TOKEN.exec(text) ?? [];
    const word = number ?? name ?? mark ?? stray;
    if (word === undefined) return [...tokens, { kind: 'end', text: '', at: text.length }];
    const at = TOKEN.lastIndex - word.length;
    if (stray) throw formulaError(at, `unexpected ${quote(stray)}`);
    tokens.push({ kind: number ? 'number' : name ? 'name' : 'mark', text: SPELLINGS.get(word) ?? word, at });
  }
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly FormulaToken[]) {}

  relation(): Relation {
    const sides = [this.sum()];
    const comparisons: Comparator[] = [];
    for (let mark; (mark = this.take(...COMPARISONS));) {
      comparisons.push(mark);
      sides.push(this.sum());
    }
    return { sides, comparisons };
  }

  sum(): Syntax {
    return this.sequence('sum', '+', '-', () => this.sequence('product', '*', '/', () => this.signed()));
  }

  finish(): void {
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
  }

  private get next(): FormulaToken {
    return this.tokens[this.position];
  }

  private take<Mark extends string>(...marks: Mark[]): Mark | undefined {
    const mark = this.next.kind === 'mark' ? marks.find((each) => each === this.next.text) : undefined;
    if (mark) this.position++;
    return mark;
  }

  private unexpected(wanted: string): InputError {
    const { kind, text, at } = this.next;
    const hint = text === ',' ? ' (decimals take a point)' : '';
    return formulaError(
      at,
      `expected ${wanted} but found ${kind === 'end' ? 'the end' : quote(text)}${hint}`,
    );
  }

  private sequence(kind: 'sum' | 'product', direct: string, inverse: string, operand: () => Syntax): Syntax {
    const { at } = this.next;
    const parts: Operand[] = [{ inverse: false, value: operand() }];
    for (let mark; (mark = this.take(direct, inverse));) {
      parts.push({ inverse: mark === inverse, value: operand() });
    }
    return parts.length === 1 ? parts[0].value : { kind, parts, at };
  }

  private signed(): Syntax {
    const { at } = this.next;
    if (++this.depth > MAX_NESTING) throw formulaError(at, `nested more than ${MAX_NESTING} deep`);
    const sign = this.take('+', '-');
    let value = sign ? this.signed() : this.atom();
    if (sign === '-') value = { kind: 'sum', parts: [{ inverse: true, value }], at };
    else if (!sign && this.take('^')) value = { kind: 'power', base: value, exponent: this.signed(), at };
    this.depth--;
    return value;
  }

  private atom(): Syntax {
    const { kind, text, at } = this.next;
    if (this.take('(')) {
      const inner = this.sum();
      if (!this.take(')')) throw this.unexpected('")"');
      return inner;
    }
    if (kind !== 'number' && kind !== 'name') throw this.unexpected('a number, a name or "("');
    this.position++;
    if (kind === 'number') return { kind, digits: text, at };
    if (this.take('(')) return { kind: 'call', name: text, args: this.list(')', () => this.sum()), at };
    if (!this.take('[')) return { kind, name: text, at };
    const indices = this.list(']', () => this.index());
    return {
      kind: 'component',
      name: text,
      indices,
      operand: this.next.text === '(' ? this.atom() : undefined,
      at,
    };
  }

  private list<T>(close: string, item: () => T): T[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    if (!this.take(close)) throw this.unexpected(`"," or "${close}"`);
    return items;
  }

  private index(): Index {
    const level = this.take('^', '_');
    if (!level) throw this.unexpected('"^" or "_" before the index');
    if (this.next.kind !== 'name' && !/^\d+$/.test(this.next.text))
      throw this.unexpected('the name of an index');
    return { up: level === '^', name: this.tokens[this.position++].text };
  }
}

function parseWhole<T>(text: string, rule: (parser: Parser) => T): T {
  const parser = new Parser(tokenize(text));
  const result = rule(parser);
  parser.finish();
  return result;
}

export function parseFormula(text: string): Syntax {
  return parseWhole(text, (parser) => parser.sum());
}

export function parseRelation(text: string): Relation {
  return parseWhole(text, (parser) => parser.relation());
}
