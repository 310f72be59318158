// The tokens of one side of an equation as a tree of brackets, with fonts and scripts in one form.
import { textOf } from '../source/input.js';
import { CLOSE_EVALUATED, OPEN_EVALUATED, THIN_SPACE, WIDE_SPACE, words } from '../source/layout.js';
import { typed, type Token } from '../source/tokens.js';
import { Unreadable } from '../unreadable.js';

const MAX_NESTING = 40;
const KERNS = words('\\kern \\mkern \\hskip \\mskip');
const LENGTH = /^-?[\d.]+(?:mu|pt|em|ex|mm|cm)/;

/** An index within round or square brackets. The indices of one pair of brackets share this object. */
export interface Symmetrizer {
  readonly isAnti: boolean;
}

export type MarkedToken = Token & { readonly symmetrizer?: Symmetrizer };

export interface Atom {
  /** A token's text; for a group, its opening bracket; for an upright word, the word. */
  readonly text: string;
  readonly token: MarkedToken;
  readonly inner?: readonly Atom[];
  readonly upright?: boolean;
  /** Whether explicit space comes before it. */
  readonly spaced?: boolean;
  /** On a "_": whether the superscript above it was typed first. */
  readonly wasSecond?: boolean;
  /** What it stands for, if that is already settled, as for the variable of a sum. */
  readonly formula?: string;
}

const CLOSER = new Map(
  Object.entries({
    '{': '}',
    '(': ')',
    '[': ']',
    '\\{': '\\}',
    '\\lvert': '\\rvert',
    [OPEN_EVALUATED]: CLOSE_EVALUATED,
  }),
);
const CLOSERS = new Set(CLOSER.values());
const closerOf = (text: string): string | undefined =>
  text.startsWith('\\begin{') ? text.replace('\\begin', '\\end') : CLOSER.get(text);
const UPRIGHT = words('\\mathrm \\operatorname \\text \\mbox \\textrm \\textnormal');
const BOLD = words('\\mathbf \\bm \\boldsymbol');
const FONT_SWITCHES = new Map(
  Object.entries({ '\\rm': '\\mathrm', '\\cal': '\\mathcal', '\\bf': '\\mathbf' }),
);
const TAKES_ARGUMENT = /^\\(?:frac|sqrt|d+ot|(?:arc)?(?:sin|cos|tan|cot)h?|exp|ln|log|det|binom)$|^d$/;
/** Commands that make one symbol with their argument. */
export const DECORATIONS = words(
  '\\mathcal \\mathscr \\mathfrak \\mathbb \\mathbf \\mathsf \\bm \\boldsymbol \\vec \\hat \\widehat \\bar \\overline \\tilde \\widetilde \\underline \\check \\breve',
);

/** Text that is the same however the braces and scripts were typed. */
export function keyOf(atoms: readonly Atom[]): string {
  return atoms
    .map(({ text, inner }) =>
      !inner
        ? text
        : text === '{' && inner.length === 1
          ? keyOf(inner)
          : `${text} ${keyOf(inner)} ${closerOf(text)}`,
    )
    .join(' ');
}

/** As a message shows them. */
export function spelling(atoms: readonly Atom[]): string {
  return typed(
    atoms.map(({ text, inner }) =>
      inner ? typed([text, spelling(inner), closerOf(text) as string]) : text.trim(),
    ),
  );
}

/** The contents of a braced argument, or the lone atom that is one. */
export function contentsOf(atom: Atom): readonly Atom[] {
  return atom.text === '{' && atom.inner ? atom.inner : [atom];
}

const GREEK =
  /^\\(?:var)?(?:alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|omega|ell|hbar|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega)$/;

export const isLetter = (atom: Atom | undefined): boolean =>
  atom !== undefined && !atom.inner && (/^[a-zA-Z]$/.test(atom.text) || GREEK.test(atom.text));

export const isScriptMark = (atom: Atom | undefined): boolean => atom?.text === '_' || atom?.text === '^';

/** Every atom, with those inside groups. */
export function allAtoms(atoms: readonly Atom[]): Atom[] {
  return atoms.flatMap((atom) => [atom, ...allAtoms(atom.inner ?? [])]);
}

/** With each run of atoms that spells `key` replaced, inside groups too. */
export function replacing(atoms: readonly Atom[], key: readonly Atom[], replacement: Partial<Atom>): Atom[] {
  const [result, wanted] = [[] as Atom[], keyOf(key)];
  for (let k = 0; k < atoms.length; k++) {
    const atom = atoms[k];
    if (!atom.inner && !atom.upright && keyOf(atoms.slice(k, k + key.length)) === wanted) {
      result.push({ ...atom, ...replacement });
      k += key.length - 1;
    } else result.push(atom.inner ? { ...atom, inner: replacing(atom.inner, key, replacement) } : atom);
  }
  return result;
}

function withFonts(atoms: readonly Atom[]): Atom[] {
  const result: Atom[] = [];
  for (let i = 0; i < atoms.length; i++) {
    const atom = atoms[i];
    const font = FONT_SWITCHES.get(atom.text);
    const [only] = atom.text === '{' && atom.inner?.length === 1 ? atom.inner : [];
    // The switch stays on to the end of its group, but of a formula only a leading d is upright in meaning.
    if (
      font === '\\mathrm' &&
      atoms.at(i + 1)?.text === 'd' &&
      atoms.slice(i + 2).some(({ text }) => !/^[a-zA-Z]$/.test(text))
    )
      result.push({ ...atoms[++i], upright: true });
    else if (font)
      return [
        ...result,
        ...withFonts([
          { ...atom, text: font },
          { ...atom, text: '{', inner: atoms.slice(i + 1) },
        ]),
      ];
    else if (UPRIGHT.has(atom.text.replace(/\*$/, '')) && i + 1 < atoms.length)
      result.push({ ...atom, text: keyOf(contentsOf(atoms[++i])).replaceAll(' ', ''), upright: true });
    else if (keyOf(atoms.slice(i, i + 4)) === 'd i a g' && atoms.at(i + 4)?.inner)
      result.push({ ...atoms[(i += 3)], text: 'diag', upright: true });
    // Differential geometers set d and \partial in bold.
    else if (
      BOLD.has(atom.text) &&
      /^(?:d|\\partial)$/.test(keyOf(atoms.slice(i + 1, i + 2))) &&
      /^(?:\\?[a-zA-Z]|\{|_$)/.test(atoms.at(i + 2)?.text ?? '') &&
      atoms[i + 2].text !== '\\cdot'
    )
      result.push({ ...atom, text: keyOf([atoms[++i]]), upright: keyOf([atoms[i]]) === 'd' });
    // Lower-case Greek letters have no bold form under this command.
    else if (atom.text === '\\mathbf' && /^\\[a-z]+$/.test(keyOf(atoms.slice(i + 1, i + 2))))
      result.push({ ...contentsOf(atoms[++i])[0], spaced: atom.spaced });
    // Braces do not print, so a{(t)} is a(t).
    else if (only?.upright || only?.text === '(') result.push({ ...only, spaced: atom.spaced });
    else result.push(atom);
  }
  return result;
}

const isSign = (atom: Atom | undefined): boolean => /^(?:[-+]|\\pm|\\mp)$/.test(atom?.text ?? '');

/** Without the braces around a differential, as in {d\tau}^2, and around whole terms, as \underbrace leaves them. */
function withoutIdleBraces(atoms: readonly Atom[]): Atom[] {
  return atoms.flatMap((atom, k) => {
    const [before, after, inner] = [atoms[k - 1] as Atom | undefined, atoms.at(k + 1), atom.inner ?? []];
    const isArgument =
      isScriptMark(before) ||
      TAKES_ARGUMENT.test(before?.text ?? '') ||
      DECORATIONS.has(before?.text ?? '') ||
      atoms[k - 2]?.text === '\\frac' ||
      (atoms[k - 2]?.text === '\\sqrt' && before?.text === '[');
    if (atom.text !== '{' || isArgument || inner.length === 0 || inner.some(({ text }) => text === '\\over'))
      return atom;
    const areTerms =
      inner.some(isSign) &&
      (!before || before.text === '+' || (isSign(inner[0]) && before.text === '{')) &&
      (!after || isSign(after) || (after.text === '{' && isSign(after.inner?.at(0))));
    const isDifferential = /^(?:d|\\partial)$/.test(inner[0].text) && !inner.some(isSign);
    return areTerms || isDifferential ? inner.with(0, { ...inner[0], spaced: atom.spaced }) : atom;
  });
}

/** Each script becomes one group. Primes and a superscript go after the subscript that they stand over. */
function withScripts(atoms: readonly Atom[]): Atom[] {
  const result: Atom[] = [];
  for (let i = 0; i < atoms.length; i++) {
    const [mark, first] = [atoms[i], atoms.at(i + 1)];
    if (!isScriptMark(mark) || !first) {
      result.push(mark);
      continue;
    }
    const inner = atoms.slice(
      i + 1,
      (i += DECORATIONS.has(first.text) ? 2 : first.text === '\\frac' ? 3 : 1) + 1,
    );
    const script = first.text === '{' ? first : { ...first, text: '{', upright: undefined, inner };
    if (script.inner?.length === 0) continue;
    const isUnderPower = mark.text === '_' && result.at(-2)?.text === '^';
    let place = result.length - (isUnderPower ? 2 : 0);
    while (mark.text === '_' && result[place - 1]?.text === "'") place--;
    result.splice(place, 0, { ...mark, wasSecond: isUnderPower }, script);
  }
  return result;
}

/** Plain bars are paired from the left. One with a subscript says where something is evaluated. */
function withBars(atoms: readonly Atom[]): Atom[] {
  const result: Atom[] = [];
  let open: number | undefined;
  atoms.forEach((atom, k) => {
    if (atom.text !== '|' || atoms.at(k + 1)?.text === '_') result.push(atom);
    else if (open === undefined) open = result.push(atom) - 1;
    else {
      const [bar, ...inner] = result.splice(open);
      result.push({ ...bar, text: '\\lvert', inner });
      open = undefined;
    }
  });
  return result;
}

export function atomsOf(tokens: readonly MarkedToken[]): Atom[] {
  let position = 0;
  const tidied = (atoms: readonly Atom[]): Atom[] =>
    withBars(withScripts(withoutIdleBraces(withFonts(atoms))));
  const group = (open: Token | undefined, depth: number): Atom[] => {
    const atoms: Atom[] = [];
    if (depth > MAX_NESTING) throw new Unreadable('brackets are nested too deeply', open);
    for (let spaced = false; position < tokens.length;) {
      const token = tokens[position++];
      const { text } = token;
      if (open && text === closerOf(open.text)) return tidied(atoms);
      if (CLOSERS.has(text)) throw new Unreadable(`"${text}" closes nothing`, token);
      if (KERNS.has(text))
        position += LENGTH.exec(textOf(tokens.slice(position, position + 9)))?.[0].length ?? 0;
      const isSpace = text === THIN_SPACE || text === WIDE_SPACE || KERNS.has(text);
      if (!isSpace)
        atoms.push({ text, token, spaced, inner: closerOf(text) ? group(token, depth + 1) : undefined });
      spaced = isSpace;
    }
    if (open) throw new Unreadable(`"${open.text}" is never closed`, open);
    return tidied(atoms);
  };
  return group(undefined, 0);
}
