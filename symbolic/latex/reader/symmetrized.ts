// Indices in round or square brackets, which may open on one tensor and close on another.
import { permutationSign } from '../../geometry/tensor.js';
import { THIN_SPACE } from '../source/layout.js';
import type { Token } from '../source/tokens.js';
import { allAtoms, isScriptMark, type Atom, type MarkedToken, type Symmetrizer } from './atoms.js';
import type { Reader } from './reader.js';
import type { Vocabulary } from './vocabulary.js';

const MAX_INDICES = 4;
const CLOSER = new Map(Object.entries({ '(': ')', '[': ']' }));

/** For each token, the "_" or "^" of the braced script that it stands directly in. */
function scriptsOf(tokens: readonly Token[]): (string | undefined)[] {
  const open: (string | undefined)[] = [];
  return tokens.map(({ text }, k) => {
    if (text === '{') open.push(/^[_^]$/.test(tokens[k - 1]?.text ?? '') ? tokens[k - 1].text : undefined);
    else if (text === '}') open.pop();
    else return open.at(-1);
    return undefined;
  });
}

/** Takes the brackets out, and marks the indices that stood in them. Those between bars are left alone. */
export function withSymmetrizers(tokens: readonly Token[], vocabulary: Vocabulary): MarkedToken[] {
  const result: (MarkedToken | undefined)[] = [...tokens];
  const scripts = scriptsOf(tokens);
  const isIndex = (token: Token): boolean =>
    /^\\?\p{L}+$/u.test(token.text) && vocabulary.indexOf({ text: token.text, token }) !== undefined;
  tokens.forEach(({ text }, start) => {
    if (!scripts[start] || !CLOSER.has(text)) return;
    const [marked, dropped] = [[] as number[], [start]];
    for (let k = start + 1; k < tokens.length; k++) {
      if (scripts[k] !== scripts[start] || [THIN_SPACE, ',', ';'].includes(tokens[k].text)) continue;
      if (tokens[k].text === '|') dropped.push(k);
      else if (isIndex(tokens[k])) marked.push(...(dropped.length % 2 === 1 ? [k] : []));
      else {
        if (tokens[k].text !== CLOSER.get(text) || marked.length < 2) return;
        // As in an exponent, where they are arguments or factors.
        if (
          scripts[start] === '^' &&
          marked.some((each) => vocabulary.nameOf({ text: tokens[each].text, token: tokens[each] }))
        )
          return;
        const symmetrizer = { isAnti: text === '[' };
        for (const each of marked) result[each] = { ...tokens[each], symmetrizer };
        for (const each of [...dropped, k]) result[each] = undefined;
        return;
      }
    }
  });
  return result.filter((token) => token !== undefined);
}

function permutations(length: number): number[][] {
  return length === 0
    ? [[]]
    : permutations(length - 1).flatMap((rest) =>
        Array.from({ length }, (_, k) => rest.toSpliced(k, 0, length - 1)),
      );
}

/** The term that starts here, as a mean over permutations, if its own indices are in brackets. */
export function symmetrized(reader: Reader): string | undefined {
  const term = reader.restOfTerm;
  const markedBy = (atoms: readonly Atom[], wanted?: Symmetrizer): Atom[] =>
    atoms.filter(
      ({ token: { symmetrizer }, inner }) => !inner && symmetrizer && (!wanted || symmetrizer === wanted),
    );
  const own = term.flatMap((atom, k) => (isScriptMark(term[k - 1]) ? (atom.inner ?? []) : []));
  const symmetrizer = markedBy(own).at(0)?.token.symmetrizer;
  if (!symmetrizer) return undefined;
  const indices = markedBy(own, symmetrizer);
  if (
    indices.length < 2 ||
    indices.length > MAX_INDICES ||
    markedBy(allAtoms(term), symmetrizer).length > indices.length
  )
    reader.fail(`brackets are read around 2 to ${MAX_INDICES} indices of one product`, indices[0]);
  reader.position += term.length;
  const terms = permutations(indices.length).map((order) => {
    const moved = (atom: Atom): Atom => {
      const slot = indices.indexOf(atom);
      return slot < 0
        ? atom
        : { ...atom, text: indices[order[slot]].text, token: { ...atom.token, symmetrizer: undefined } };
    };
    const sign = symmetrizer.isAnti && permutationSign(order) < 0 ? '-' : '+';
    return (
      sign + reader.inner(term.map((atom) => (atom.inner ? { ...atom, inner: atom.inner.map(moved) } : atom)))
    );
  });
  return `(${terms.join('')})/${terms.length}`;
}
