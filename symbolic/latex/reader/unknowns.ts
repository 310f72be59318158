// A factor that cannot be read, as one unknown quantity. In 2 K_{ij} - K_{ij} = K_{ij} it does not matter what K_{ij} is.
//
// An unknown is declared as a free function of the coordinates, so what holds for it holds for whatever it stands for.
// That fails where it would have to be a tensor, or to depend on more than the coordinates, and it is refused there.
import { isBuiltInFunction } from '../../../src/expression/functions.js';
import { parseFormula, type Syntax } from '../../../src/expression/parse.js';
import { toText } from '../../../src/expression/print.js';
import { partsIn } from '../../../src/expression/rewrite.js';
import type { Unreadable } from '../unreadable.js';
import { allAtoms, DECORATIONS, isLetter, isScriptMark, keyOf, type Atom } from './atoms.js';
import type { Vocabulary } from './vocabulary.js';

/** How the name of each starts. */
export const UNKNOWN = 'unread_';

export interface Unknowns {
  /** Of the unknown that some atoms spell. */
  readonly name: (atoms: readonly Atom[]) => string;
  /** Whether a choice of notation that is still to be tried may make a factor readable. */
  readonly isAvoidable: (error: Unreadable) => boolean;
}

/** These act on what follows them, so the unknown takes in the rest of the term. */
const OPERATOR =
  /^(?:\\(?:nabla|partial|Box|triangle|Delta|delta|sum|prod|o?i+nt|lim|det|pounds)|D|d|\\\w+ (?:[DL]|\\nabla|\\partial)|[a-zA-Z]{2,})$/;
const VECTOR = /^\\(?:vec|mathbf|bm|boldsymbol|hat)$/;
const POINTWISE = /^(?:diff|d|partial)$/;

export const hasVector = (atoms: readonly Atom[]): boolean =>
  allAtoms(atoms).some(({ text }) => VECTOR.test(text));

function afterScripts(atoms: readonly Atom[], from: number): number {
  let end = from;
  for (let atom; (atom = atoms.at(end)); end += isScriptMark(atom) ? 2 : 1)
    if (
      !isScriptMark(atom) &&
      atom.text !== "'" &&
      !(atom.inner?.length === 0 && isScriptMark(atoms.at(end + 1)))
    )
      break;
  return end;
}

/** How many atoms at the start of a term make one unknown; 0 if they are no symbol. A last power stays outside. */
export function lengthOfUnknown(term: readonly Atom[]): number {
  const stem = term.slice(0, DECORATIONS.has(term[0].text) ? 2 : 1);
  const hasScript = term.at(stem.length)?.text === '_' || term.at(stem.length + 1)?.text === '_';
  if (OPERATOR.test(keyOf(stem)) && term.length > stem.length) return term.length;
  if (stem.length === 1 && !isLetter(stem[0]) && !(stem[0].inner && hasScript)) return 0;
  let end = afterScripts(term, stem.length);
  const bracket = term.at(end);
  if (bracket?.inner && bracket.text !== '{' && !bracket.spaced) end = afterScripts(term, end + 1);
  const isPower = end > 3 && /^\^ [2-4]$/.test(keyOf(term.slice(end - 2, end)));
  return isPower ? end - 2 : end;
}

/** Whether a formula has an unknown under an operator that needs to know more of it than its value at each point. */
export function misusesUnknown(formula: string, vocabulary: Vocabulary): boolean {
  if (!formula.includes(UNKNOWN)) return false;
  const isAllowed = (part: Syntax): boolean => {
    if (part.kind !== 'call' && part.kind !== 'component') return true;
    if (!toText(part).includes(UNKNOWN) || isBuiltInFunction(part.name)) return true;
    const variables = part.kind === 'call' ? part.args.slice(1).filter(({ kind }) => kind !== 'number') : [];
    return POINTWISE.test(part.name) && variables.every((each) => vocabulary.isCoordinate(toText(each)));
  };
  return !partsIn(parseFormula(formula)).every(isAllowed);
}
