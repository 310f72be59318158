// What the letters of a paper mean, by the declarations of a claims file.
import { InputError } from '../../../src/errors.js';
import { symbolsIn } from '../../../src/expression/graph.js';
import { parseFormula, parseRelation, type Index } from '../../../src/expression/parse.js';
import { DivisionByZero, ifAffordable } from '../../algebra/budget.js';
import { isDeclared, type Declarations } from '../../claims/declarations.js';
import type { Notation } from '../../claims/notation.js';
import { isTensorName, TENSOR_RANKS } from '../../geometry/curvature.js';
import { allIndices } from '../../geometry/tensor.js';
import { termsIn } from '../../direct/term.js';
import type { Algebras } from '../../judge/algebras.js';
import { withoutLayout } from '../source/layout.js';
import type { Macros } from '../source/macros.js';
import { tokenize } from '../source/tokens.js';
import { Unreadable } from '../unreadable.js';
import { atomsOf, keyOf, replacing, type Atom } from './atoms.js';
import type { Unknowns } from './unknowns.js';

/** The letters that relativists use, where the file gives them no other meaning. */
const USUAL = new Map(
  Object.entries({
    g: ['Metric'],
    '\\delta': ['Kronecker'],
    '\\Gamma': ['Christoffel'],
    R: ['Riemann', 'Ricci', 'RicciScalar'],
    G: ['Einstein'],
    C: ['Weyl'],
  }),
);
/** Operations on terms for one question about a formula. */
const PROBE_WORK = 1e6;
const OPERATORS = ['nabla', 'partial'];
const TIMES = /^(?:t|tau|eta|T|u|v|w|x0|x_0|ct)$/;

const knownKeys = new WeakMap<Macros, Map<string, Atom[]>>();

/** LaTeX of the claims file, as the same text in the paper would be read. */
export function atomsOfKey(text: string, macros: Macros): Atom[] {
  const known = knownKeys.get(macros) ?? new Map<string, Atom[]>();
  knownKeys.set(macros, known);
  try {
    const atoms = known.get(text) ?? atomsOf(withoutLayout(macros.expandAll(tokenize(text, 'tex.symbols'))));
    known.set(text, atoms);
    return atoms;
  } catch (error) {
    throw error instanceof Unreadable ? new InputError(`tex.symbols: ${text}: ${error.message}`) : error;
  }
}

export class Vocabulary {
  readonly notation: Notation;
  /** The entries of `tex.symbols` by their first atom, the longest first. */
  private readonly symbols = new Map<
    string,
    { key: string; length: number; meanings: readonly string[] }[]
  >();
  private readonly operators: { key: readonly Atom[]; text: string }[] = [];
  private readonly dependences = new Map<string, string[] | undefined>();
  private dummies = 0;

  constructor(
    readonly declarations: Declarations,
    macros: Macros,
    private readonly algebras: Algebras,
    /** If it is given, a factor that cannot be read is taken as an unknown quantity. */
    readonly unknowns?: Unknowns,
  ) {
    this.notation = declarations.notation;
    for (const [text, meanings] of Object.entries(this.notation.symbols)) {
      const atoms = atomsOfKey(text, macros);
      if (OPERATORS.includes(meanings.join())) {
        this.operators.push({ key: atoms, text: `\\${meanings.join()}` });
        continue;
      }
      const first = keyOf(atoms.slice(0, 1));
      const entries = [
        ...(this.symbols.get(first) ?? []),
        { key: keyOf(atoms), length: atoms.length, meanings },
      ];
      this.symbols.set(
        first,
        entries.sort((a, b) => b.length - a.length),
      );
    }
  }

  /** With the author's own signs for derivatives, such as D or \tilde\nabla, as the usual ones. */
  withUsualOperators(atoms: readonly Atom[]): readonly Atom[] {
    return this.operators.reduce((each, { key, text }) => replacing(each, key, { text }), atoms);
  }

  /** The longest entry of `tex.symbols` that starts at a position. */
  match(
    atoms: readonly Atom[],
    position: number,
  ): { length: number; meanings: readonly string[] } | undefined {
    if (this.symbols.size === 0 || position >= atoms.length || atoms[position].formula) return undefined;
    return this.symbols
      .get(keyOf([atoms[position]]))
      ?.find(({ key, length }) => keyOf(atoms.slice(position, position + length)) === key);
  }

  isDeclared(name: string): boolean {
    return isDeclared(this.declarations, name);
  }

  /** A scalar or a tensor of the user's. */
  isOwn(name: string): boolean {
    return this.isDeclared(name) || this.declarations.tensors.has(name);
  }

  isCoordinate(name: string): boolean {
    return this.declarations.coordinates.includes(name);
  }

  /** A coordinate, or a variable of a chart. */
  isVariable(name: string): boolean {
    return (
      this.isCoordinate(name) ||
      this.declarations.charts.some(({ replaces }) => Object.values(replaces).includes(name))
    );
  }

  /** The declared name that a letter spells. \varphi stands for phi unless varphi is declared too. */
  nameOf(atom: Atom, isKnown = (name: string): boolean => this.isDeclared(name)): string | undefined {
    const plain = atom.formula ?? keyOf([atom]).replace(/^\\/, '');
    const own = this.match([atom], 0)?.meanings ?? [];
    return [...(own.length > 0 ? own : [plain, plain.replace(/^var/, '')])].find(isKnown);
  }

  /** What a letter may stand for: a scalar, tensors of various ranks, or both. */
  meaningsOf(atom: Atom): string[] {
    const own = this.nameOf(atom, (name) => this.isOwn(name));
    const usual = (USUAL.get(atom.text) ?? []).filter((name) => !own || this.rankOf(name) > 0);
    return [...(own ? [own] : atom.text === '\\pi' ? ['pi'] : []), ...usual];
  }

  /** The indices with which the user declared a tensor. */
  headOf(name: string): readonly Index[] | undefined {
    const own = this.declarations.tensors.get(name);
    const head = own && parseFormula(own.head.text);
    return head?.kind === 'component' ? head.indices : undefined;
  }

  rankOf(meaning: string): number {
    if (this.isOwn(meaning)) return this.headOf(meaning)?.length ?? 0;
    if (meaning === 'LeviCivita' || meaning === 'Permutation') return this.declarations.coordinates.length;
    return isTensorName(meaning) ? TENSOR_RANKS[meaning] : meaning === 'Kronecker' ? 2 : 0;
  }

  /** The number of the first coordinate. It goes without saying only if that is a time. */
  firstIndex(atom: Atom): number {
    const { coordinates } = this.declarations;
    const startsWithTime =
      TIMES.test(coordinates[0]) || (coordinates.length > 3 && !coordinates.includes('t'));
    if (this.notation.firstIndex === undefined && !startsWithTime)
      throw new Unreadable(
        'a digit as an index needs tex.firstIndex: 0 or 1, the number of the first coordinate',
        atom.token,
      );
    return this.notation.firstIndex ?? 0;
  }

  /** A coordinate, by its name or number, or an index letter. */
  indexOf(atom: Atom): string | undefined {
    const { coordinates, indices } = this.declarations;
    const plain = keyOf([atom]).replace(/^\\/, '');
    if (/^\d$/.test(plain)) return coordinates[Number(plain) - this.firstIndex(atom)];
    return (
      this.nameOf(atom, (name) => coordinates.includes(name) || indices.includes(name)) ??
      indices.find((name) => name === plain)
    );
  }

  /** An index letter for a sum that the notation implies. */
  dummy(): string {
    return `dummy${++this.dummies}`;
  }

  startEquation(): void {
    this.dummies = 0;
  }

  /** The free indices of a formula and its degree in differentials; undefined if it has no value. */
  shapeOf(formula: string): { slots: readonly Index[]; degree: number } | undefined {
    return this.attempt(() => this.algebras.written.value(parseFormula(formula)));
  }

  /** Whether a scalar has a value that rests on nothing being held fixed. */
  isUnconditional(formula: string): boolean {
    const parts = this.attempt(() =>
      termsIn(
        [this.algebras.written.value(parseFormula(formula))].flatMap(({ slots, degree, at }) =>
          slots.length + degree > 0 ? [] : [at([])],
        ),
      ),
    );
    return (
      parts !== undefined &&
      parts.length > 0 &&
      !parts.some((part) => part.op === 'qualified' && part.proviso)
    );
  }

  /** Whether two scalars are shown to be equal. */
  areEqual(first: string, second: string): boolean {
    const { exact, kernel } = this.algebras;
    const gap = (): boolean =>
      kernel.isZero(exact.orders(parseFormula(`(${first}) - (${second})`), 'an argument')[0]);
    return this.attempt(() => ifAffordable(PROBE_WORK, gap)) === true;
  }

  /** Whether a name is a free function, or an abbreviation with one in it. */
  isField(name: string): boolean {
    const { functions, composed, define } = this.declarations;
    const hasFunction = (): boolean => {
      const {
        numeric,
        kernel: { jets },
      } = this.algebras;
      const { slots, degree, at } = numeric.value(parseFormula(name));
      return (
        slots.length + degree > 0 ||
        symbolsIn([at([])]).some((each) => !jets.isConstant(each) && !jets.coordinates.includes(each))
      );
    };
    return (
      functions.has(name) || composed.has(name) || (define.has(name) && this.attempt(hasFunction) !== false)
    );
  }

  /** The coordinates that a formula may vary along; undefined if it has no value. */
  variesAlong(formula: string): string[] | undefined {
    if (!this.dependences.has(formula))
      this.dependences.set(
        formula,
        this.attempt(() => this.dependenceOf(formula)),
      );
    return this.dependences.get(formula);
  }

  /** Whether a tensor of rank 2 is shown to be symmetric. */
  isSymmetric(name: string): boolean {
    const { exact, kernel } = this.algebras;
    const level = this.headOf(name)?.[0].up ? '^' : '_';
    const relation = parseRelation(
      `${name}[${level}dummy1,${level}dummy2] = ${name}[${level}dummy2,${level}dummy1]`,
    );
    const holds = (): boolean =>
      exact.equations(relation).every(({ left, right }) => kernel.isZero(kernel.sub(left(), right())));
    return this.attempt(() => ifAffordable(PROBE_WORK, holds)) === true;
  }

  private attempt<T>(probe: () => T): T | undefined {
    try {
      return probe();
    } catch (error) {
      if (error instanceof InputError || error instanceof DivisionByZero) return undefined;
      throw error;
    }
  }

  private dependenceOf(formula: string): string[] {
    const { numeric, kernel } = this.algebras;
    const { jets } = kernel;
    const syntax = parseFormula(formula);
    const value = numeric.value(syntax);
    const components = allIndices(jets.coordinates.length, value.slots.length + value.degree);
    const along = (symbols: readonly string[]): string[] => {
      const fields = symbols
        .flatMap((name) => jets.partials(name))
        .flatMap(({ argument }) => this.variesAlong(argument) ?? jets.coordinates);
      return jets.coordinates.filter(
        (name, axis) =>
          fields.includes(name) ||
          symbols.some((each) => each === name || jets.variesAlong(jets.parse(each).base, axis)),
      );
    };
    const written = along(symbolsIn(components.map(value.at)));
    // Curvature as it is first worked out mentions every coordinate of the metric, though most cancel.
    const mayCancel =
      written.length > 1 &&
      components.length === 1 &&
      /Ricci|Riemann|Einstein|Weyl|Kretschmann|Christoffel/.test(this.expanded(formula));
    const simplified = mayCancel
      ? ifAffordable(PROBE_WORK, () => kernel.symbolsOf(this.algebras.exact.value(syntax).at([])))
      : undefined;
    return simplified ? along(simplified) : written;
  }

  private expanded(formula: string): string {
    return formula.replace(/\p{L}[\p{L}\d_]*/gu, (name) => this.declarations.define.get(name)?.text ?? name);
  }
}
