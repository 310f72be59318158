// What a mention is: a scalar or a tensor, under which name, and what its scripts are.
import { contentsOf, keyOf, spelling, type Atom } from '../latex/reader/atoms.js';
import { ACCENTS } from '../latex/reader/symbols.js';
import { words } from '../latex/source/layout.js';
import { bare, mentionsIn, type Mention, type PrintedScript } from './mentions.js';

const GREEK_INDICES = words('alpha beta gamma delta epsilon kappa lambda mu nu rho sigma tau xi eta zeta');
const LATIN_INDICES = words('a b c d e f i j k l m n');
/** Latin pairs that are words. */
const LABELS = words('in em eff de dm cd ini min end inf mid f e cl fid init dec ad ml am');
const MARKS = new Map(Object.entries({ '+': 'plus', '-': 'minus', '*': 'star', '\\ast': 'star' }));
const OPERATORS = words('\\partial \\nabla \\Box');

export const isOperator = ({ stem }: Mention): boolean => OPERATORS.has(stem[0].text);
export const isIndexLetter = (letter: string): boolean =>
  GREEK_INDICES.has(letter) || LATIN_INDICES.has(letter);

/** The census asks the same of each mention many times. */
function remembered<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

function suffixOf(atoms: readonly Atom[]): string {
  return atoms
    .map((atom) =>
      atom.inner ? suffixOf(atom.inner) : (MARKS.get(atom.text) ?? atom.text.replace(/\W/g, '')),
    )
    .join('');
}

/** rho for \rho, and H_cal for \mathcal{H}. */
export function stemName(stem: readonly Atom[]): string {
  if (stem.length === 1) return bare(stem);
  return `${stemName(contentsOf(stem[1]))}_${ACCENTS.get(stem[0].text) ?? bare([stem[0]]).replace(/^math|^bold/, '')}`;
}

/** The indices in a script, without the marks of derivatives and symmetrizers. */
export const lettersIn = remembered(({ contents }: PrintedScript): readonly string[] => {
  const flat = (atoms: readonly Atom[]): string[] =>
    atoms.flatMap((atom, k) => {
      if (atom.inner) return flat(atom.inner);
      if (/^[,;|]$|^\\(?:hat|underline)$/.test(atom.text)) return [];
      const accent = atoms[k - 1]?.text === '\\underline' ? '_underline' : '';
      return [atom.upright ? `"${atom.text}"` : bare([atom]) + accent];
    });
  return flat(contents);
});

/** How many indices a script has before any "," or ";". */
export function rankOf(script: PrintedScript): number {
  const end = script.contents.findIndex(({ text }) => text === ',' || text === ';');
  return lettersIn(end < 0 ? script : { ...script, contents: script.contents.slice(0, end) }).length;
}

/** A superscript that is part of a name, as in T^{(m)} or \rho^{\rm eff}. */
export function isUpperLabel({ up, contents }: PrintedScript): boolean {
  const key = keyOf(contents);
  const isWord =
    /^(?:[a-zA-Z] ){2,}[a-zA-Z]$/.test(key) && !contents.every(({ text }) => LATIN_INDICES.has(text));
  const isBracketed = contents.length === 1 && contents[0].text === '(' && contents[0].inner?.length === 1;
  return (
    up &&
    (isWord ||
      isBracketed ||
      contents.every(({ upright }) => upright) ||
      /^(?:[-+*]|\\(?:ast|star|pm|dagger))$/.test(key))
  );
}

/** The same, or a subscript that can be no index, as in u_{\rm obs}^\mu. */
export function isLabel(script: PrintedScript): boolean {
  const letters = lettersIn(script);
  const isWord =
    letters.length > 1 &&
    letters.every((letter) => /^[a-zA-Z]$/.test(letter)) &&
    (LABELS.has(letters.join('')) || letters.some((letter) => /^[A-Zosg]$/.test(letter)));
  return script.up
    ? isUpperLabel(script)
    : isWord ||
        script.contents.some(({ upright, text }) => upright || (text === '(' && letters.length === 1));
}

/** Whether the scripts can only be indices, as in T_{\mu\nu}, K^i_j or T^0_i. `axes` are the coordinates. */
export function hasPlainIndices(mention: Mention, axes: readonly string[]): boolean {
  const scripts = mention.scripts.filter((script) => !isLabel(script));
  const letters = scripts.flatMap(lettersIn);
  const free = letters.filter((letter) => !axes.includes(letter) && !/^[0-3]$/.test(letter));
  if (free.length === 0 || !free.every(isIndexLetter)) return false;
  if (isOperator(mention)) return true;
  const isPower = scripts.some(({ up, contents }) => up && /^[23]$|^\d ./.test(keyOf(contents)));
  const isOneAlphabet = [GREEK_INDICES, LATIN_INDICES].some((set) => free.every((letter) => set.has(letter)));
  const isMostlyFixed =
    free.length < letters.length &&
    !(
      free.every((letter) => /^(?:[ijk]|mu|nu|alpha|beta|sigma|rho|lambda)$/.test(letter)) &&
      /^(?:[ghFGKRT]|\\(?:Gamma|delta))$/.test(mention.stem[0].text)
    );
  return (
    letters.length > 1 &&
    !isPower &&
    !isMostlyFixed &&
    isOneAlphabet &&
    !LABELS.has(letters.join('')) &&
    mention.stem[0].text !== 'e'
  );
}

type Stem = Pick<Mention, 'prefix' | 'stem' | 'whole'>;

export function labelledName({ prefix, stem, whole }: Stem, labels: readonly PrintedScript[]): string {
  if (whole)
    return suffixOf(whole)
      .replace(/^(?:langle)?/, (mean) => (mean ? 'mean_' : 'the_'))
      .replace(/rangle$/, '');
  const suffixes = labels.map(({ contents }) => suffixOf(contents));
  return [...(prefix ? [bare([prefix])] : []), stemName(stem), ...suffixes].join('_');
}

/** The name of a stem with the scripts that label it, and its LaTeX. */
export function labelled(mention: Stem, labels: readonly PrintedScript[]): { name: string; latex: string } {
  const { prefix, stem, whole } = mention;
  return {
    name: labelledName(mention, labels),
    latex: latexOfAtoms(
      whole ?? [...(prefix ? [prefix] : []), ...stem, ...labels.flatMap(({ atoms }) => atoms)],
    ),
  };
}

/** With upright words set upright again. */
export function latexOfAtoms(atoms: readonly Atom[]): string {
  const restored = (atom: Atom): Atom =>
    atom.upright
      ? { ...atom, text: `\\mathrm{${atom.text}}` }
      : { ...atom, inner: atom.inner?.map(restored) };
  return spelling(atoms.map(restored));
}

/** A scalar's name if all its subscripts are labels. */
export const plainName = remembered((mention: Mention): string =>
  labelledName(
    mention,
    mention.scripts.filter((script) => !script.up || isUpperLabel(script)),
  ),
);

/** The names of some mentions, and of those in their exponents. */
export const namesWithin = (mentions: readonly Mention[]): string[] =>
  mentions
    .flatMap((each) => [
      each,
      ...each.scripts.flatMap(({ up, contents }) => (up ? mentionsIn(contents) : [])),
    ])
    .map(plainName);
