// What the letters of a paper mean, by the declarations of a claims file.
import type { Declarations } from '../claims/declarations.js';
import { isTensorName, TENSOR_RANKS } from '../geometry/curvature.js';
import { atomsOf, keyOf, type Atom } from './atoms.js';
import type { Macros } from './macros.js';
import { tokenize } from './tokens.js';

/** The letters that relativists use, where the file gives them no other meaning. */
const USUAL = new Map(
  Object.entries({
    g: ['Metric'],
    '\\delta': ['Metric'],
    '\\Gamma': ['Christoffel'],
    R: ['Riemann', 'Ricci', 'RicciScalar'],
    G: ['Einstein'],
  }),
);

export class Vocabulary {
  private readonly symbols: { key: string; length: number; meanings: readonly string[] }[];

  constructor(
    readonly declarations: Declarations,
    macros: Macros,
  ) {
    this.symbols = Object.entries(declarations.notation.symbols)
      .map(([text, meanings]) => {
        const atoms = atomsOf(macros.expandAll(tokenize(text, 'tex.symbols')));
        return { key: keyOf(atoms), length: atoms.length, meanings };
      })
      .sort((a, b) => b.length - a.length);
  }

  /** The longest entry of `tex.symbols` that starts at a position. */
  match(
    atoms: readonly Atom[],
    position: number,
  ): { length: number; meanings: readonly string[] } | undefined {
    return this.symbols.find(
      ({ key, length }) => length > 0 && keyOf(atoms.slice(position, position + length)) === key,
    );
  }

  isDeclared(name: string): boolean {
    const { coordinates, constants, functions, define } = this.declarations;
    return coordinates.includes(name) || constants.includes(name) || functions.has(name) || define.has(name);
  }

  /** The declared name that a letter spells. \varphi stands for phi unless varphi is declared too. */
  nameOf(atom: Atom, isKnown = (name: string): boolean => this.isDeclared(name)): string | undefined {
    const plain = keyOf([atom]).replace(/^\\/, '');
    const own = this.match([atom], 0)?.meanings ?? [];
    return [...(own.length > 0 ? own : [plain, plain.replace(/^var/, '')])].find(isKnown);
  }

  /** What a letter may stand for: a scalar, tensors of various ranks, or both. */
  meaningsOf(atom: Atom): string[] {
    const own = this.nameOf(atom, (name) => this.isDeclared(name) || this.declarations.tensors.has(name));
    const usual = (USUAL.get(atom.text) ?? []).filter((name) => !own || this.rankOf(name) > 0);
    return [...(own ? [own] : atom.text === '\\pi' ? ['pi'] : []), ...usual];
  }

  rankOf(meaning: string): number {
    const own = this.declarations.tensors.get(meaning);
    if (own) return own.head.text.split(',').length;
    return isTensorName(meaning) && !this.isDeclared(meaning) ? TENSOR_RANKS[meaning] : 0;
  }

  /** A coordinate, or a variable of a chart. */
  variableOf(atom: Atom): string | undefined {
    const { coordinates, charts } = this.declarations;
    return this.nameOf(
      atom,
      (name) =>
        coordinates.includes(name) || charts.some(({ replaces }) => Object.values(replaces).includes(name)),
    );
  }

  /** A coordinate or an index letter. A digit counts the coordinates from 0. */
  indexOf(atom: Atom): string | undefined {
    const { coordinates, indices } = this.declarations;
    const isIndex = (name: string): boolean => coordinates.includes(name) || indices.includes(name);
    const plain = atom.text.replace(/^\\/, '');
    return (
      this.nameOf(atom, isIndex) ??
      (/^\d$/.test(plain) ? coordinates.at(Number(plain)) : indices.find((name) => name === plain))
    );
  }
}
