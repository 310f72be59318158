// What a claim says, as read from the paper's source.
import { InputError } from '../../src/errors.js';
import { TooLarge } from '../algebra/budget.js';
import type { Claim } from '../claims/claims-file.js';
import { equationsIn } from '../claims/formulas.js';
import type { Algebras } from '../judge/algebras.js';
import { tokensOf, type Paper } from './paper.js';
import { readRelation } from './reader/equations.js';
import { Vocabulary } from './reader/vocabulary.js';
import { CLOSE_EVALUATED, OPEN_EVALUATED, THIN_SPACE } from './source/layout.js';
import { BARE, BECOMES, BOUNDS, type PrintedRelation } from './source/relations.js';
import { typed, type Token } from './source/tokens.js';
import { Unreadable } from './unreadable.js';

/** The equations of a claim, and where they came from. */
export interface Statement {
  /** What is decided, in the claims language. */
  readonly equations: readonly string[];
  /** The file and line, if it was read from the paper's source. */
  readonly source?: string;
  /** The author's own lines. */
  readonly printed?: string;
  /** The relations in plain LaTeX, with the author's macros expanded. */
  readonly latex?: readonly string[];
  /** What was passed over, or has moved. */
  readonly remarks?: readonly string[];
  /** Why it is undecided. */
  readonly reason?: string;
}

const SHOWN = new Map([
  [BARE, ''],
  [BECOMES, '\\to'],
  [OPEN_EVALUATED, '\\left.'],
  [CLOSE_EVALUATED, '\\right|'],
]);

export const sourceOf = ({ file, line }: Token): string => `${file}:${line}`;

export function latexOf(relation: PrintedRelation): string {
  const texts = tokensOf(relation)
    .filter(({ text }, k, all) => k < all.length - 1 || text !== THIN_SPACE)
    .map(({ text }) => SHOWN.get(text) ?? text.trimEnd());
  return typed(texts);
}

/** Throws `Unreadable` unless the equations that it gives have values. */
export function readChecked(
  relation: PrintedRelation,
  vocabulary: Vocabulary,
  { written }: Algebras,
  left?: string,
): string[] {
  let text = '';
  try {
    const equations = readRelation(relation, vocabulary, left);
    for (text of equations) equationsIn(written, [{ text, path: [] }]);
    return equations;
  } catch (error) {
    if (error instanceof InputError) throw new Unreadable(`${error.message} of ${text}`, relation.sign);
    throw error instanceof TooLarge || error instanceof RangeError
      ? new Unreadable('it is too large, or nested too deeply', relation.sign)
      : error;
  }
}

/** Bounds beside an equality are passed over. */
export function equalitiesOf(relations: readonly PrintedRelation[]): readonly PrintedRelation[] {
  const others = relations.filter(({ sign }) => !BOUNDS.has(sign.text));
  return others.length > 0 ? others : relations;
}

export function statementOf(
  { citation, declarations, left }: Claim,
  paper: Paper,
  algebras: Algebras,
): Statement {
  let known: Omit<Statement, 'equations'> = {};
  try {
    const { relations, movedTo } = paper.find(citation as NonNullable<typeof citation>);
    const read = equalitiesOf(relations);
    const tokens = read.flatMap(tokensOf);
    const remarks = [
      ...(movedTo ? [`it has moved to ${movedTo}`] : []),
      ...relations
        .filter((each) => !read.includes(each))
        .map((each) => `the bound ${latexOf(each)} is not checked`),
    ];
    known = {
      source: sourceOf(read[0].sign),
      printed: paper.quote(tokens[0], tokens[tokens.length - 1]),
      latex: read.map(latexOf),
      remarks: remarks.length > 0 ? remarks : undefined,
    };
    if (left !== undefined && read.every((each) => each.left.length > 0))
      throw new Unreadable('"left" is for a display that has no left side');
    const vocabulary = new Vocabulary(declarations, paper.macros, algebras);
    return {
      ...known,
      equations: read.flatMap((relation) => readChecked(relation, vocabulary, algebras, left)),
    };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return {
      ...known,
      equations: [],
      source: error.token ? sourceOf(error.token) : known.source,
      reason: `not read from the source: ${error.message}`,
    };
  }
}
