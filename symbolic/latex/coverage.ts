// How much of a paper a claims file speaks of, and what the file says in vain.
import type { Claim } from '../claims/claims-file.js';
import { tokensOf, type Paper } from './paper.js';
import { atomsOf, keyOf } from './reader/atoms.js';
import { atomsOfKey } from './reader/vocabulary.js';
import { BARE, type PrintedRelation } from './source/relations.js';
import type { Token } from './source/tokens.js';
import { sourceOf } from './statement.js';
import { Unreadable } from './unreadable.js';

/** How much of a paper the claims cite. */
export interface Coverage {
  /** The number of its displayed equations. */
  readonly displays: number;
  /** Those of which a claim, a definition or a gauge choice cites a relation. */
  readonly cited: number;
  /** Those of which a relation was read from the source, and has a verdict other than `undecided`. */
  readonly decided: number;
}

/** What a look over the whole source shows. */
export interface PaperSurvey {
  /** How much of it is checked. */
  readonly coverage: Coverage;
  /** The places of displayed relations that no entry cites. */
  readonly uncited: readonly string[];
  /** What may keep it from being read as it is meant. */
  readonly warnings: readonly string[];
}

function unlessUnreadable<T>(read: () => readonly T[]): readonly T[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unreadable) return [];
    throw error;
  }
}

const knownTexts = new WeakMap<Paper, string>();

/** Those keys of `tex.symbols` that no display has. */
export function unmatchedKeys(paper: Paper, keys: readonly string[]): string[] {
  const keyOfSide = (side: readonly Token[]): string =>
    unlessUnreadable(() => [keyOf(atomsOf(side))]).at(0) ?? side.map(({ text }) => text).join(' ');
  return keys.filter((key) => {
    const text =
      knownTexts.get(paper) ??
      paper.displays.flatMap(({ relations }) => relations.map((each) => keyOfSide(tokensOf(each)))).join(' ');
    knownTexts.set(paper, text);
    return !` ${text} `.includes(` ${keyOf(atomsOfKey(key, paper.macros))} `);
  });
}

/** `decided` are those of the claims that were read and got a verdict. `declaring` are cited by declarations. */
export function survey(
  paper: Paper,
  claims: readonly Claim[],
  decided: readonly Claim[],
  declaring: readonly PrintedRelation[],
): PaperSurvey {
  const citedBy = (some: readonly Claim[]): Set<PrintedRelation> =>
    new Set(
      some.flatMap(({ citation }) =>
        citation ? unlessUnreadable(() => paper.find(citation).relations) : [],
      ),
    );
  const count = (relations: Set<PrintedRelation>): number =>
    paper.displays.filter((display) => display.relations.some((each) => relations.has(each))).length;
  const cited = new Set([...citedBy(claims), ...declaring]);
  return {
    coverage: { displays: paper.displays.length, cited: count(cited), decided: count(citedBy(decided)) },
    uncited: paper.displays.flatMap(({ relations }) =>
      relations
        .filter((each) => !cited.has(each) && each.sign.text !== BARE)
        .map(({ sign }) => sourceOf(sign)),
    ),
    warnings: [
      ...unmatchedKeys(paper, [
        ...new Set(claims.flatMap(({ declarations }) => Object.keys(declarations.notation.symbols))),
      ]).map((key) => `the key ${key} of tex.symbols is in no display`),
      ...paper.sources.missing.map((input) => `${input} is input, but was not found`),
    ],
  };
}
