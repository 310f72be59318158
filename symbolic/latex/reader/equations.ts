// A printed relation as equations of the claims language.
import { InputError } from '../../../src/errors.js';
import { parseFormula, parseRelation, type Syntax } from '../../../src/expression/parse.js';
import { relationTo, toText } from '../../../src/expression/print.js';
import { rewrite } from '../../../src/expression/rewrite.js';
import { BARE, BECOMES, EQUALS, NEARLY, type PrintedRelation } from '../source/relations.js';
import { splitAt, type Token } from '../source/tokens.js';
import { Unreadable } from '../unreadable.js';
import { arraySide, componentsOf } from './arrays.js';
import { atomsOf, keyOf, type Atom } from './atoms.js';
import { PLUS_MINUS, Reader } from './reader.js';
import { withSymmetrizers } from './symmetrized.js';
import type { Vocabulary } from './vocabulary.js';

const COMPARISONS = new Map(
  Object.entries({
    '<': '<',
    '>': '>',
    '\\le': '<=',
    '\\leq': '<=',
    '\\leqslant': '<=',
    '\\ge': '>=',
    '\\geq': '>=',
    '\\geqslant': '>=',
    '\\ne': '!=',
    '\\neq': '!=',
  }),
);

function withSigns(equation: string, sign: string | undefined): string[] {
  if (!equation.includes(PLUS_MINUS)) return [equation];
  if (!sign) throw new Unreadable('\\pm needs tex.sign: "both", "either", or a formula for the sign');
  if (sign !== 'both' && sign !== 'either') return [equation.replaceAll(PLUS_MINUS, `(${sign})`)];
  const variants = ['1', '(-1)'].map((each) => equation.replaceAll(PLUS_MINUS, each));
  return sign === 'both'
    ? variants
    : [`${variants.map((each) => `(${each.replace(' = ', ' - (')}))`).join('*')} = 0`];
}

/** The order of a product of powers of small names; NaN for anything else. */
function orderOf(syntax: Syntax, small: readonly string[]): number {
  if (syntax.kind === 'name') return small.includes(syntax.name) ? 1 : NaN;
  if (syntax.kind === 'power') return orderOf(syntax.base, small) * Number(toText(syntax.exponent));
  return syntax.kind === 'product'
    ? syntax.parts.reduce((sum, { inverse, value }) => sum + (inverse ? NaN : orderOf(value, small)), 0)
    : NaN;
}

/** A side without a last term O(2) or O(x^2, y^2), which must be of just the order that the claim leaves out. */
function withoutRemainder(atoms: readonly Atom[], vocabulary: Vocabulary): readonly Atom[] {
  const [bracket, reader] = [atoms.at(-1), new Reader(atoms, vocabulary)];
  const start = atoms.findLastIndex(({ text }) => text === '+' || text === '-');
  const isRemainder =
    /^(?:(?:\\mathcal |\\mathscr )?O|\{ \\mathcal O \})$/.test(keyOf(atoms.slice(start + 1, -1))) &&
    !vocabulary.isOwn('O');
  if (!isRemainder || !bracket?.inner) return atoms;
  const { small, order } = vocabulary.declarations;
  const orders = splitAt(bracket.inner, ',').map((item) =>
    /^\d$/.test(keyOf(item)) ? Number(keyOf(item)) : orderOf(parseFormula(reader.inner(item)), small),
  );
  const isOrder = orders.length > 1 || /^[2-9]$/.test(keyOf(bracket.inner));
  // Any other has a meaning of its own in the claims language.
  if (!isOrder && !(small.length > 0 && orders[0] === order + 1)) return atoms;
  if (small.length === 0 || orders.some((each) => each !== orders[0]))
    reader.fail('O(...) needs its names under "small", in products of one order', bracket);
  if (orders[0] !== order + 1)
    reader.fail(`this O(...) needs order: ${orders[0] - 1}, not ${order}`, bracket);
  return start > 0 ? atoms.slice(0, start) : [{ text: '0', token: bracket.token }];
}

/** diff(diff(R,t),r) as diff(R,t,r), and d(r) as dr where that is no name. */
function compact(syntax: Syntax, vocabulary: Vocabulary): Syntax {
  return rewrite(syntax, (part) => {
    if (part.kind !== 'call') return undefined;
    const [first, ...rest] = part.args.map((argument) => compact(argument, vocabulary));
    if (
      part.name === 'd' &&
      first.kind === 'name' &&
      vocabulary.isCoordinate(first.name) &&
      !vocabulary.isOwn(`d${first.name}`)
    )
      return { ...first, name: `d${first.name}` };
    const isFlat =
      part.name === 'diff' &&
      first.kind === 'call' &&
      first.name === 'diff' &&
      rest.every((each) => vocabulary.isVariable(toText(each)));
    return { ...part, args: isFlat ? [...first.args, ...rest] : [first, ...rest] };
  });
}

function pairsOf({ left, sign, right }: PrintedRelation, vocabulary: Vocabulary, given?: string): string[][] {
  const readerOf = (tokens: readonly Token[]): Reader =>
    new Reader(
      withoutRemainder(
        vocabulary.withUsualOperators(atomsOf(withSymmetrizers(tokens, vocabulary))),
        vocabulary,
      ),
      vocabulary,
    );
  const readers = [readerOf(left), readerOf(right)];
  const arrays = readers.map(arraySide);
  const formulas = readers.map((reader, k) =>
    arrays[k]
      ? ''
      : k === 0 && given
        ? given
        : reader.sum() + (k === 0 && sign.text === BECOMES ? '_new' : ''),
  );
  const { shape } = arrays[0] ?? arrays[1] ?? {};
  if (!shape) return [formulas];
  if (arrays.some((array) => array && array.shape.join() !== shape.join()))
    throw new Unreadable('the arrays differ in size', sign);
  const [first, second] = arrays.map(
    (array, k) => array?.entries ?? componentsOf(readers[k], formulas[k], shape),
  );
  return first.map((entry, k) => [entry, second[k]]);
}

/** `given` is the left side of a display that has none. */
export function readRelation(relation: PrintedRelation, vocabulary: Vocabulary, given?: string): string[] {
  const { left, sign, right, doubt } = relation;
  const { small } = vocabulary.declarations;
  if (doubt) throw new Unreadable(doubt, sign);
  const lacksLeft = left.length === 0 && (sign.text === BARE || EQUALS.has(sign.text));
  if (lacksLeft && given === undefined)
    throw new Unreadable('it has no left side; say under "left" what it is equal to', sign);
  if (NEARLY.has(sign.text) && small.length === 0)
    throw new Unreadable(
      `${sign.text} is not an equality, unless it is one to an order in names under "small"`,
      sign,
    );
  const comparison = COMPARISONS.get(sign.text);
  if (!comparison && ![BARE, BECOMES, ...EQUALS, ...NEARLY].includes(sign.text))
    throw new Unreadable(`${sign.text} is neither an equality nor an exact inequality`, sign);
  if (comparison && vocabulary.notation.sign === 'either')
    throw new Unreadable('tex.sign: either is for equations', sign);
  if ((left.length === 0 && !lacksLeft) || right.length === 0)
    throw new Unreadable('a side of the equation is empty', sign);
  try {
    vocabulary.startEquation();
    return pairsOf(relation, vocabulary, lacksLeft ? given : undefined)
      .flatMap((sides) => withSigns(sides.join(` ${comparison ?? '='} `), vocabulary.notation.sign))
      .map(parseRelation)
      .map((parsed) =>
        relationTo(toText, { ...parsed, sides: parsed.sides.map((side) => compact(side, vocabulary)) }),
      );
  } catch (error) {
    throw error instanceof InputError ? new Unreadable(error.message, sign) : error;
  }
}
