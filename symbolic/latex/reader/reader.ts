// Reads typeset mathematics as a formula of the claims language: sums, terms and the choice of what
// a factor is. A construct is read only where its meaning is certain or declared.
import { OPEN_EVALUATED } from '../source/layout.js';
import { Unreadable } from '../unreadable.js';
import { refuseStrayArgument } from './arguments.js';
import { splitAt } from '../source/tokens.js';
import { contentsOf, isScriptMark, type Atom } from './atoms.js';
import { bigOperator, evaluated } from './big-operators.js';
import { fraction, isD, operator, withHeld } from './derivatives.js';
import { namedFunction, root, withDeterminant } from './functions.js';
import { decorated } from './scripts.js';
import { symbol } from './symbols.js';
import { symmetrized } from './symmetrized.js';
import { hasVector, lengthOfUnknown, misusesUnknown } from './unknowns.js';
import type { Vocabulary } from './vocabulary.js';

/** Stands for the sign of \pm until the caller replaces it. */
export const PLUS_MINUS = '±';

export const SIGNS = new Map(
  Object.entries({ '+': '+', '-': '-', '\\pm': `+${PLUS_MINUS}*`, '\\mp': `-${PLUS_MINUS}*` }),
);
export const TIMES = ['\\cdot', '\\times', '*'];
const isDigit = (atom: Atom | undefined): boolean =>
  atom !== undefined && !atom.formula && /^[\d.]$/.test(atom.text);

export class Reader {
  position = 0;
  readonly atoms: Atom[];

  constructor(
    atoms: readonly Atom[],
    readonly vocabulary: Vocabulary,
  ) {
    this.atoms = [...atoms];
  }

  get next(): Atom | undefined {
    return this.peek(0);
  }

  get atEndOfTerm(): boolean {
    return !this.next || SIGNS.has(this.next.text);
  }

  get restOfTerm(): Atom[] {
    const end = this.atoms.findIndex(({ text }, k) => k >= this.position && SIGNS.has(text));
    return this.atoms.slice(this.position, end < 0 ? undefined : end);
  }

  peek(ahead: number): Atom | undefined {
    return this.atoms.at(this.position + ahead);
  }

  take(): Atom {
    return this.next ? this.atoms[this.position++] : this.fail('something is missing at the end');
  }

  takeRestOfTerm(): Atom[] {
    const rest = this.restOfTerm;
    this.position += rest.length;
    return rest;
  }

  fail(message: string, atom = this.next ?? this.atoms.at(-1)): never {
    throw new Unreadable(message, atom?.token);
  }

  /** Other atoms, as a sum in brackets. */
  inner(atoms: readonly Atom[]): string {
    return `(${new Reader(atoms, this.vocabulary).sum()})`;
  }

  /** The same, or undefined if they cannot be read. */
  tryInner(atoms: readonly Atom[]): string | undefined {
    try {
      return this.inner(atoms);
    } catch (error) {
      if (error instanceof Unreadable) return undefined;
      throw error;
    }
  }

  /** Reads again, with other atoms in the place of the one just taken. */
  reread(atoms: readonly Atom[]): string {
    this.atoms.splice(this.position, 0, ...atoms);
    return this.factor();
  }

  /** All of the atoms. */
  sum(): string {
    const { atoms } = this;
    const over = splitAt(atoms, '\\over');
    if (over.length === 2) {
      this.position = atoms.length;
      return fraction(this, over[0], over[1]);
    }
    if (
      atoms.at(-3)?.text === '|' &&
      atoms.at(-2)?.text === '_' &&
      !atoms.slice(1).some(({ text }) => SIGNS.has(text))
    )
      return evaluated(this, atoms.slice(0, -3), atoms[atoms.length - 1]);
    let text = '';
    do {
      const sign = SIGNS.get(this.next?.text ?? '');
      if (sign) this.position++;
      text += (sign ?? '') + (symmetrized(this) ?? this.term());
    } while (this.next);
    return text;
  }

  factor(): string {
    const { vocabulary, position } = this;
    if (!vocabulary.unknowns || this.atEndOfTerm) return this.knownFactor();
    const atoms = [...this.atoms];
    try {
      const formula = this.knownFactor();
      if (misusesUnknown(formula.replaceAll(PLUS_MINUS, '1'), vocabulary))
        this.fail('an operator acts on what is not read');
      return formula;
    } catch (error) {
      this.atoms.splice(0, Infinity, ...atoms);
      this.position = position;
      const length =
        error instanceof Unreadable && !vocabulary.unknowns.isAvoidable(error)
          ? lengthOfUnknown(this.restOfTerm)
          : 0;
      if (length === 0) throw error;
      return decorated(this, vocabulary.unknowns.name(atoms.slice(position, (this.position += length))));
    }
  }

  private knownFactor(): string {
    const first = this.next ?? this.fail('something is missing at the end');
    if (first.formula) return decorated(this, this.take().formula as string);
    if (this.vocabulary.match(this.atoms, this.position)) return symbol(this);
    return this.literal(first) ?? namedFunction(this) ?? bigOperator(this) ?? operator(this) ?? symbol(this);
  }

  private term(): string {
    const { vocabulary, restOfTerm } = this;
    // A product of vectors is no product of numbers.
    if (vocabulary.unknowns && splitAt(restOfTerm, ...TIMES, '\\wedge').filter(hasVector).length > 1) {
      const start = isDigit(restOfTerm[0]) && !isDigit(restOfTerm[1]) && !isScriptMark(restOfTerm[1]) ? 1 : 0;
      const product = restOfTerm.slice(start);
      this.atoms.splice(this.position + start, product.length, {
        text: 'X',
        token: product[0].token,
        formula: vocabulary.unknowns.name(product),
      });
    }
    let text = this.factor();
    while (!this.atEndOfTerm) {
      const { text: mark } = this.next as Atom;
      if (mark === '/' || mark === '\\otimes' || TIMES.includes(mark)) this.position++;
      else refuseStrayArgument(this);
      text =
        mark === '\\otimes'
          ? `otimes(${text},${this.term()})`
          : mark === '/'
            ? `${text}/${this.divisor()}`
            : `${text}*${this.factor()}`;
    }
    return text;
  }

  private divisor(): string {
    const { slash } = this.vocabulary.notation;
    const factors = [this.factor()];
    const goesOn = (): boolean =>
      !this.atEndOfTerm &&
      !['/', ...TIMES].includes((this.next as Atom).text) &&
      !(this.next?.spaced && isD(this, this.next));
    while (slash !== 'factor' && goesOn()) {
      if (!slash)
        this.fail(
          'a/bc is ambiguous: say with tex.slash whether it divides by the "product" b c, or by the "factor" b',
        );
      if (this.next?.spaced) this.fail('a space after a/b may end what it divides by');
      refuseStrayArgument(this);
      factors.push(this.factor());
    }
    return `(${factors.join('*')})`;
  }

  /** Numbers, fractions, roots and brackets. */
  private literal(atom: Atom): string | undefined {
    const { text, inner } = atom;
    if (isDigit(atom)) return this.number();
    if (text === '\\infty') return (this.position++, 'infinity');
    if (!inner && text !== '\\frac' && text !== '\\sqrt') return undefined;
    this.position++;
    if (!inner)
      return text === '\\sqrt'
        ? root(this)
        : fraction(this, contentsOf(this.take()), contentsOf(this.take()));
    if (text === '\\lvert') return decorated(this, `abs${this.inner(withDeterminant(this, inner))}`);
    if (text === OPEN_EVALUATED) {
      if (this.take().text !== '_') this.fail('a bar needs a subscript, such as r = 2M', atom);
      return evaluated(this, inner, this.take());
    }
    if (text.startsWith('\\begin'))
      this.fail(`${text} is read only as the components of a tensor, and only if it is a matrix`, atom);
    const held =
      text !== '{' && this.next?.text === '_' ? withHeld(this, inner, this.peek(1) ?? atom) : undefined;
    if (held) return ((this.position += 2), decorated(this, held));
    if (text !== '{') return decorated(this, this.inner(inner));
    if (inner.length === 0 && isScriptMark(this.next))
      this.fail('a script before its symbol needs an entry under tex.symbols', atom);
    if (inner.length === 0) return this.factor();
    if (inner.length === 1) return this.reread(inner);
    const hasOver = inner.some((each) => each.text === '\\over');
    // Braces are invisible, so "2{a + b}" prints as 2a + b, and "{ab}^2" as a b^2.
    if (!hasOver && inner.some((each) => SIGNS.has(each.text)) && this.atoms.length > 1)
      this.fail('a sum stands in braces that do not print', atom);
    if (hasOver || this.atoms.length === 1) return decorated(this, this.inner(inner));
    return this.reread(
      isScriptMark(this.next) && inner.some(isScriptMark) ? [...inner, { ...atom, inner: [] }] : inner,
    );
  }

  private number(): string {
    let digits = this.take().text;
    while (isDigit(this.next)) {
      if (this.next?.spaced) this.fail('a space between digits may group them, or multiply');
      digits += this.take().text;
    }
    if (!/^(?:\d+\.?\d*|\.\d+)$/.test(digits)) this.fail(`${digits} is not a number`);
    return decorated(this, digits);
  }
}
