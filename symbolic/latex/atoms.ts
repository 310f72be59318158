// The tokens of one side of an equation as a tree of brackets, with fonts and scripts in one form.
import { Unreadable } from './unreadable.js';
import { THIN_SPACE } from './relations.js';
import type { Token } from './tokens.js';

export interface Atom {
  /** A token's text; for a group, its opening bracket; for an upright word, the word. */
  readonly text: string;
  readonly token: Token;
  readonly inner?: readonly Atom[];
  readonly upright?: boolean;
  /** Whether explicit space comes before it. */
  readonly spaced?: boolean;
}

const CLOSER = new Map(Object.entries({ '{': '}', '(': ')', '[': ']', '\\{': '\\}', '\\lvert': '\\rvert' }));
const UPRIGHT = ['\\mathrm', '\\operatorname', '\\text', '\\mbox', '\\textrm'];
const FONT_SWITCHES = new Map(
  Object.entries({ '\\rm': '\\mathrm', '\\cal': '\\mathcal', '\\bf': '\\mathbf' }),
);

/** Text that is the same however the braces and scripts were typed. */
export function keyOf(atoms: readonly Atom[]): string {
  return atoms
    .map(({ text, inner }) =>
      !inner
        ? text
        : text === '{' && inner.length === 1
          ? keyOf(inner)
          : `${text}${keyOf(inner)}${CLOSER.get(text)}`,
    )
    .join(' ');
}

/** The contents of a braced argument, or the lone atom that is one. */
export function contentsOf(atom: Atom): readonly Atom[] {
  return atom.text === '{' && atom.inner ? atom.inner : [atom];
}

function tidy(atoms: readonly Atom[]): Atom[] {
  const result: Atom[] = [];
  for (let i = 0; i < atoms.length; i++) {
    const atom = atoms[i];
    const font = FONT_SWITCHES.get(atom.text);
    if (font)
      return [
        ...result,
        ...tidy([
          { ...atom, text: font },
          { ...atom, text: '{', inner: atoms.slice(i + 1) },
        ]),
      ];
    if (UPRIGHT.includes(atom.text) && i + 1 < atoms.length) {
      result.push({ ...atom, text: keyOf(contentsOf(atoms[++i])).replaceAll(' ', ''), upright: true });
    } else if (atom.text === '{' && atom.inner?.length === 1 && atom.inner[0].upright) {
      result.push({ ...atom.inner[0], spaced: atom.spaced });
    } else if (atom.text === '^' && atoms.at(i + 2)?.text === '_' && i + 3 < atoms.length) {
      result.push(atoms[i + 2], atoms[i + 3], atom, atoms[i + 1]);
      i += 3;
    } else result.push(atom);
  }
  return result;
}

export function atomsOf(tokens: readonly Token[]): Atom[] {
  let position = 0;
  const group = (open: Token | undefined, depth: number): Atom[] => {
    const atoms: Atom[] = [];
    if (depth > 40) throw new Unreadable('brackets are nested too deeply', open);
    for (let spaced = false; position < tokens.length;) {
      const token = tokens[position++];
      const { text } = token;
      if (open && text === CLOSER.get(open.text)) return tidy(atoms);
      if ([...CLOSER.values()].includes(text)) throw new Unreadable(`"${text}" closes nothing`, token);
      if (text !== THIN_SPACE)
        atoms.push({ text, token, spaced, inner: CLOSER.has(text) ? group(token, depth + 1) : undefined });
      spaced = text === THIN_SPACE;
    }
    if (open) throw new Unreadable(`"${open.text}" is never closed`, open);
    return tidy(atoms);
  };
  return group(undefined, 0);
}

/** The parts of a list. */
export function splitAt(atoms: readonly Atom[], mark: string): Atom[][] {
  const parts: Atom[][] = [[]];
  for (const atom of atoms) {
    if (atom.text === mark) parts.push([]);
    else parts[parts.length - 1].push(atom);
  }
  return parts;
}
