// Where typeset mathematics names a symbol, and what it does to it, before anything is known of the symbol.
import { isBuiltInFunction } from '../../src/expression/functions.js';
import {
  atomsOf,
  contentsOf,
  DECORATIONS,
  isLetter,
  isScriptMark,
  keyOf,
  type Atom,
} from '../latex/reader/atoms.js';
import { DOTS } from '../latex/reader/symbols.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { splitAt, type Token } from '../latex/source/tokens.js';
import { Unreadable } from '../latex/unreadable.js';

const SPACE_VECTOR = /^(?:\{ )?(?:\\(?:vec|mathbf|bm|boldsymbol) [xr](?: \})?|x \^ [ijk])$/;

export interface PrintedScript {
  readonly up: boolean;
  /** The "_" or "^", and the group after it. */
  readonly atoms: readonly [Atom, Atom];
  readonly contents: readonly Atom[];
}

export interface Mention {
  /** The letter, with any accent or font. */
  readonly stem: readonly Atom[];
  /** A \delta or \Delta right before it. */
  readonly prefix?: Atom;
  readonly scripts: readonly PrintedScript[];
  /** What stands in a bracket after it, if each item is one symbol. */
  readonly arguments?: readonly Mention[];
  /** What differentiates it: `dot`, `prime`, `gradient`, or the symbol that it is differentiated by. */
  readonly marks: readonly ('dot' | 'prime' | 'gradient' | 'covariant' | Mention)[];
  /** Whether it is the x of dx, outside a derivative. */
  readonly isDifferential: boolean;
  /** Whether the marks are on a larger formula that it stands in. */
  readonly isEnclosed: boolean;
  /** For a formula that can only be taken as one name, as K^\theta_{\theta,P} or \langle T \rangle: all its atoms. */
  readonly whole?: readonly Atom[];
  /** Whether a round bracket follows it, of arguments or not. */
  readonly hasBracket?: boolean;
  /** Whether no further factor follows it. */
  readonly endsTerm: boolean;
}

/** Letters alone, as a claims file would spell them. */
export const bare = (atoms: readonly Atom[]): string => keyOf(atoms).replace(/[\s\\{}]/g, '');

/** A d that can start no differential, as in (d - 2), is set in another font so that it is a symbol of its own. */
export function withPlainD(side: readonly Token[]): readonly Token[] {
  const isPlain = ({ text }: Token, k: number): boolean => {
    if (text !== 'd') return false;
    const [before, after] = [side[k - 1]?.text ?? '', side.at(k + 1)?.text ?? ''];
    return (
      !/^(?:[a-zA-Z_]|\\rm)$/.test(before) &&
      (/^[-+)]$/.test(after) || (/^\}?$/.test(after) && /^[-+\d]?$/.test(before)))
    );
  };
  return side.some(isPlain)
    ? side.flatMap((token, k) =>
        isPlain(token, k) ? ['\\mathsf', '{', 'd', '}'].map((text) => ({ ...token, text })) : token,
      )
    : side;
}

const BRANCHES = [
  { '\\pm': '+', '\\mp': '-' },
  { '\\pm': '-', '\\mp': '+' },
].map((signs) => new Map(Object.entries(signs)));

/** r_\pm = M \pm Q is two relations, one for r_+ and one for r_-. Any other is itself. */
export function branchesOf(relation: PrintedRelation): PrintedRelation[] {
  const { left, right } = relation;
  const isLabel = ({ text }: Token, k: number, all: readonly Token[]): boolean =>
    BRANCHES[0].has(text) &&
    (all[k - 1]?.text === '_' || (all[k - 1]?.text === '{' && all[k - 2]?.text === '_'));
  if (!left.some(isLabel) && !right.some(isLabel)) return [relation];
  return BRANCHES.map((signs) => {
    const chosen = (side: readonly Token[]): Token[] =>
      side.map((token) => ({ ...token, text: signs.get(token.text) ?? token.text }));
    return { ...relation, left: chosen(left), right: chosen(right) };
  });
}

const knownAtoms = new WeakMap<readonly Token[], Atom[]>();

/** None if its brackets do not match. */
export function atomsIn(side: readonly Token[]): Atom[] {
  try {
    if (!knownAtoms.has(side)) knownAtoms.set(side, atomsOf(withPlainD(side)));
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  return knownAtoms.get(side) ?? [];
}

/** The atoms of the symbol that starts at a position, without its scripts. */
function stemAt(atoms: readonly Atom[], k: number): readonly Atom[] {
  if (isLetter(atoms[k])) return [atoms[k]];
  if (!DECORATIONS.has(atoms[k]?.text) || k + 1 >= atoms.length) return [];
  const inner = contentsOf(atoms[k + 1]);
  return inner.length > 0 && stemAt(inner, 0).length === inner.length ? atoms.slice(k, k + 2) : [];
}

/** The scripts and primes from a position on, and where they end. */
function scriptsAt(
  atoms: readonly Atom[],
  from: number,
): { scripts: PrintedScript[]; isPrimed: boolean; end: number } {
  const scripts: PrintedScript[] = [];
  let [end, isPrimed] = [from, false];
  for (; end < atoms.length; end++) {
    if (atoms[end].text === "'") isPrimed = true;
    else if (isScriptMark(atoms[end]) && end + 1 < atoms.length) {
      const [mark, group] = [atoms[end], atoms[++end]];
      const contents = contentsOf(group).filter(({ text }) => text !== '\\prime' && text !== "'");
      isPrimed ||= contents.length < contentsOf(group).length;
      if (contents.length > 0) scripts.push({ up: mark.text === '^', atoms: [mark, group], contents });
    } else if (atoms[end].inner?.length !== 0) break;
  }
  return { scripts, isPrimed, end };
}

/** The mention that is all of these atoms, if they are one symbol. */
export function loneMention(atoms: readonly Atom[]): Mention | undefined {
  if (atoms.length === 1 && atoms[0].text === '{') return loneMention(atoms[0].inner ?? []);
  if (atoms.length > 0 && opaqueEnd(atoms, 0) === atoms.length) return mentionsIn(atoms)[0];
  const start = Number(/^\\[dD]elta$/.test(atoms.at(0)?.text ?? '') && stemAt(atoms, 1).length > 0);
  const stem = stemAt(atoms, start);
  const { isPrimed, end } = scriptsAt(atoms, start + stem.length);
  const mention =
    stem.length > 0 && !isPrimed && end + 1 >= atoms.length ? mentionsIn(atoms).at(0) : undefined;
  return end + Number(mention?.arguments !== undefined) === atoms.length ? mention : undefined;
}

function argumentsIn(bracket: Atom | undefined): Mention[] | undefined {
  if (bracket?.text !== '(' || !bracket.inner || bracket.inner.length > 16) return undefined;
  const items = splitAt(bracket.inner, ',').flatMap((item) =>
    SPACE_VECTOR.test(keyOf(item))
      ? [...'xyz'].map((text) => loneMention([{ text, token: bracket.token }]))
      : [loneMention(item)],
  );
  return items.every((item) => item !== undefined) ? items : undefined;
}

/** Authors forget the backslash. */
const isWord = (letters: string): boolean =>
  isBuiltInFunction(letters) || /^(?:const(?:ant)?|diag)$/.test(letters);
const isD = (atom: Atom | undefined): boolean => atom?.text === 'd' || atom?.text === '\\partial';
const withoutOrder = (atoms: readonly Atom[]): readonly Atom[] =>
  atoms.slice(atoms.at(1)?.text === '^' ? 3 : 1);

/** Where a formula ends that starts at a position and can only be taken as one name; or else that position. */
function opaqueEnd(atoms: readonly Atom[], k: number): number {
  const { text, inner } = atoms[k];
  if (text === '\\langle')
    return Math.max(k, atoms.findIndex((each, at) => at > k && each.text === '\\rangle') + 1);
  const start = k + Number(text === '\\Delta' && isLetter(atoms.at(k + 1)));
  if (!isScriptMark(atoms.at(start + 1)) || !(isLetter(atoms[start]) || text === '(')) return k;
  const { scripts, end } = scriptsAt(atoms, start + 1);
  const keys = scripts.map(({ contents }) => keyOf(contents));
  if (scripts.length === 0) return k;
  if (inner)
    return /^[a-zA-Z]{2,}$/.test(keys[0]) && !scripts[0].up && !/partial/.test(keyOf(inner)) ? k + 3 : k;
  // A component on one side of a shell, or along its proper time.
  const isComponent =
    scripts.length === 2 &&
    scripts[0].up !== scripts[1].up &&
    !keys.some((key) => /\\(?:mu|nu|alpha)|^[a-j]\b/.test(key));
  return isComponent &&
    (keys.some((key) => /. , (?:[A-Z]|\w\w+)$/.test(key)) || keys.every((key) => key === '\\tau')) &&
    keys.every((key) => /^\\|^[a-z]/.test(key))
    ? end
    : k;
}

function collect(all: readonly Atom[], outer: Mention['marks'], into: Mention[], isEnclosed = false): void {
  // Braces around a symbol do not part it from its scripts.
  const atoms = all.flatMap((atom, k) =>
    atom.text === '{' &&
    atom.inner?.length !== 0 &&
    isScriptMark(all.at(k + 1)) &&
    !isScriptMark(all[k - 1]) &&
    !all[k - 1]?.text.startsWith('\\')
      ? (atom.inner ?? [])
      : [atom],
  );
  let [marks, isDifferential] = [outer, false];
  for (let k = 0; k < atoms.length;) {
    const atom = atoms[k];
    const [above, below] = atom.text === '\\frac' ? atoms.slice(k + 1, k + 3).map(contentsOf) : [];
    if (below && isD(above[0]) && isD(below[0]) && above.at(1)?.text !== '_') {
      const variables = mentionsIn(below.filter((each) => !isD(each)));
      const operand = withoutOrder(above.length === 2 ? [above[0], ...contentsOf(above[1])] : above);
      collect(operand, [...outer, ...variables], into);
      into.push(...variables);
      [marks, k] = [operand.length > 0 ? outer : [...marks, ...variables], k + 3];
    } else if (atom.text === '\\frac' && below) {
      for (const part of [above, below]) collect(part, marks, into, marks.length > 0);
      [marks, k] = [outer, k + 3];
    } else if (DOTS.has(atom.text)) {
      const operand = atoms.at(k + 1)?.text === '{' ? contentsOf(atoms[k + 1]) : [];
      if (stemAt(operand, 0).length === operand.length)
        atoms.splice(k + 1, Number(operand.length > 0), ...operand);
      [marks, k] = [[...marks, 'dot'], k + 1];
    } else if (
      ['\\partial', '\\nabla', '\\Box'].includes(atom.text) &&
      (isScriptMark(atoms.at(k + 1)) || atom.text !== '\\partial')
    ) {
      const { scripts, end } = scriptsAt(atoms, k + 1);
      into.push({ stem: [atom], scripts, marks: [], isDifferential: false, isEnclosed, endsTerm: false });
      const by = scripts.filter(({ up }) => !up).flatMap(({ contents }) => mentionsIn(contents));
      [marks, k] = [
        [...marks, ...(by.length > 0 ? by : atom.text === '\\nabla' ? ['gradient' as const] : [])],
        end,
      ];
    } else if (
      isD(atom) &&
      atoms.at(k + 1)?.text !== '_' &&
      atoms.at(k + 1)?.text !== '(' &&
      k + 1 < atoms.length &&
      !/^[-+)/]$/.test(atoms[k + 1].text)
    ) {
      const slash = atoms.findIndex(
        ({ text }, at) => at > k && at < k + 9 && text === '/' && isD(atoms.at(at + 1)),
      );
      if (slash > 0) marks = [...marks, ...mentionsIn(atoms.slice(slash + 2, slash + 3))];
      isDifferential = slash < 0 && atom.text === 'd' && atoms[k - 1]?.text !== '/';
      k += atoms[k + 1].text === '^' ? 3 : 1;
      if (atoms.at(k)?.text === '{') atoms.splice(k, 1, ...contentsOf(atoms[k]));
    } else if (opaqueEnd(atoms, k) > k) {
      const whole = atoms.slice(k, (k = opaqueEnd(atoms, k)));
      into.push({
        stem: [{ text: 'X', token: atom.token }],
        whole,
        scripts: [],
        marks: [...marks, 'covariant'],
        isDifferential,
        isEnclosed,
        endsTerm: true,
      });
      [marks, isDifferential] = [outer, false];
    } else {
      const prefix =
        /^\\[dD]elta$/.test(atom.text) && stemAt(atoms, k + 1).length > 0 && !isD(atoms[k + 1])
          ? atom
          : undefined;
      const start = k + Number(prefix !== undefined);
      const word = [8, 5, 4, 3, 2].find(
        (length) =>
          isWord(
            atoms
              .slice(k, k + length)
              .map(({ text }) => text)
              .join(''),
          ) && atoms[k + length - 1]?.text.length === 1,
      );
      const stem = word || (atom.upright && atom.text.length > 1) ? [] : stemAt(atoms, start);
      const { scripts, isPrimed, end } = scriptsAt(atoms, start + (word ?? Math.max(1, stem.length)));
      const own = isPrimed ? [...marks, 'prime' as const] : marks;
      const given = stem.length > 0 ? argumentsIn(atoms.at(end)) : undefined;
      if (stem.length > 0)
        into.push({
          stem,
          prefix,
          scripts,
          arguments: given,
          hasBracket: atoms.at(end)?.text === '(',
          marks: own,
          isDifferential,
          isEnclosed: isEnclosed && own === outer,
          endsTerm: /^[-+/]?$/.test(atoms.at(end)?.text ?? ''),
        });
      else if (atom.inner && !isScriptMark(atoms[k - 1]))
        collect(
          atom.inner.slice(Number(atom.text.includes('array'))),
          own,
          into,
          own.length > 0 && !loneMention(atom.inner),
        );
      // A script on anything but a symbol is a power, a limit or a place.
      if (stem.length === 0 || (atom.text === 'e' && scripts.every(({ up }) => up)))
        for (const { contents } of scripts) collect(contents, marks, into, true);
      // What differentiates a function does not differentiate its arguments.
      if (given) into.push(...given);
      [marks, isDifferential, k] = [outer, false, end + Number(given !== undefined)];
    }
  }
}

/** In the order of printing. \partial, \nabla and \Box are among them, for their indices. */
export function mentionsIn(atoms: readonly Atom[]): Mention[] {
  const mentions: Mention[] = [];
  collect(atoms, [], mentions);
  return mentions;
}

const knownMentions = new WeakMap<readonly Token[], Mention[]>();

export function mentionsOf(side: readonly Token[]): Mention[] {
  if (!knownMentions.has(side)) knownMentions.set(side, mentionsIn(atomsIn(side)));
  return knownMentions.get(side) as Mention[];
}

export const mentionsOfBoth = ({ left, right }: PrintedRelation): Mention[] => [
  ...mentionsOf(left),
  ...mentionsOf(right),
];
