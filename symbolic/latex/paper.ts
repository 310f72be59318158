// A paper's source, from which claims take their equations by label.
import { InputError } from '../../src/errors.js';
import { parseRelation } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import type { Citation } from '../claims/claims-file.js';
import type { Declarations } from '../claims/declarations.js';
import { atomsOf, splitAt, type Atom } from './atoms.js';
import { findDisplays } from './displays.js';
import type { Macros } from './macros.js';
import { Unreadable } from './unreadable.js';
import { PLUS_MINUS, Reader } from './reader.js';
import { BECOMES, EQUALS, equationsOf, type PrintedEquation, type PrintedRelation } from './relations.js';
import { readTokens, type Token } from './tokens.js';
import { Vocabulary } from './vocabulary.js';

/** "u_a = (1, 0)" as one equation for each coordinate. */
function components(
  side: string,
  items: readonly string[],
  { coordinates, indices }: Declarations,
): string[] {
  const free = [...side.matchAll(/[[,][_^]([^,\]]+)/g)]
    .map(([, name]) => name)
    .filter((name) => indices.includes(name));
  if (free.length !== 1 || items.length !== coordinates.length)
    throw new Unreadable('a list must give the components of a vector');
  return items.map(
    (item, axis) =>
      `${side.replace(new RegExp(`(?<=[[,][_^])${free[0]}(?=[,\\]])`), coordinates[axis])} = ${item}`,
  );
}

function withSigns(equation: string, sign: string | undefined): string[] {
  if (!equation.includes(PLUS_MINUS)) return [equation];
  if (!sign) throw new Unreadable('\\pm needs tex.sign: "both", "either", or a formula for the sign');
  if (sign !== 'both' && sign !== 'either') return [equation.replaceAll(PLUS_MINUS, `(${sign})`)];
  const variants = ['1', '(-1)'].map((each) => equation.replaceAll(PLUS_MINUS, each));
  return sign === 'both'
    ? variants
    : [`${variants.map((each) => `(${each.replace(' = ', ' - (')}))`).join('*')} = 0`];
}

export class Paper {
  readonly equations: readonly PrintedEquation[];
  private readonly macros: Macros;

  constructor(tokens: readonly Token[]) {
    const { displays, macros } = findDisplays(tokens);
    this.equations = displays.flatMap(equationsOf);
    this.macros = macros;
  }

  /** Throws `Unreadable` if the citation names nothing. */
  find({ label, offset, relation }: Citation): readonly PrintedRelation[] {
    const labelled = this.equations.flatMap(({ labels }, position) =>
      labels.includes(label) ? [position] : [],
    );
    if (labelled.length !== 1)
      throw new Unreadable(
        `${labelled.length === 0 ? 'no' : 'more than one'} displayed equation has the label ${label}`,
      );
    const position = labelled[0] + offset;
    const { relations = [] } = (position < 0 ? undefined : this.equations.at(position)) ?? {};
    const found = relation ? relations.slice(relation - 1, relation) : relations;
    if (found.length === 0)
      throw new Unreadable(`the equation has no relation ${relation ?? ''}`.trim(), relations.at(0)?.sign);
    return found;
  }

  /** A relation as equations of the claims language. */
  read({ left, sign, right, doubt }: PrintedRelation, declarations: Declarations): string[] {
    if (doubt) throw new Unreadable(doubt, sign);
    if (!EQUALS.has(sign.text) && sign.text !== BECOMES)
      throw new Unreadable(`${sign.text} is not an equality`, sign);
    if (left.length === 0 || right.length === 0)
      throw new Unreadable('a side of the equation is empty', sign);
    const vocabulary = new Vocabulary(declarations, this.macros);
    const formula = (atoms: readonly Atom[]): string => new Reader([...atoms], vocabulary).sum();
    const [first, second] = [formula(atomsOf(left)) + (sign.text === BECOMES ? '_new' : ''), atomsOf(right)];
    const items = second.length === 1 && second[0].text !== '{' ? splitAt(second[0].inner ?? [], ',') : [];
    const equations =
      items.length > 1
        ? components(first, items.map(formula), declarations)
        : [`${first} = ${formula(second)}`];
    try {
      return equations
        .flatMap((equation) => withSigns(equation, declarations.notation.sign))
        .map((text) => relationTo(toText, parseRelation(text)));
    } catch (error) {
      throw error instanceof InputError ? new Unreadable(error.message, sign) : error;
    }
  }
}

export async function readPaper(path: string): Promise<Paper> {
  return new Paper(await readTokens(path));
}
