// The guessed meaning of every symbol in a part of a paper.
import { parseFormula } from '../../src/expression/parse.js';
import { tokensOf } from '../latex/paper.js';
import { keyOf } from '../latex/reader/atoms.js';
import { UNKNOWN, type Unknowns } from '../latex/reader/unknowns.js';
import { textOf } from '../latex/source/input.js';
import { words } from '../latex/source/layout.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { aliasesOf, differentialsOf, tensorName } from './aliases.js';
import { SymbolCensus } from './census.js';
import { chartOf } from './chart.js';
import { Dependence } from './dependence.js';
import type { Hints } from './hints.js';
import { marksOf, type Marks } from './marks.js';
import { branchesOf, mentionsOf } from './mentions.js';
import type { PaperStep } from './narrative.js';
import { NO_OVERRIDES, type Overrides } from './overrides.js';
import type { Part } from './parts.js';
import { latexOfAtoms, namesWithin } from './spelling.js';

/** The vector along which a dot on a coordinate differentiates. */
export const TANGENT = 'tangent';
const SPATIAL_LETTERS = words('i j k l m n');
const SYMMETRIC = /^(?:delta_)?(?:[TthKSqgGR]|sigma|[pP]i|eta|gamma|Theta|tau)(?:_|$)/;
const ANTISYMMETRIC = /^(?:F|omega)(?:_|$)/;

export interface GuessedTensor {
  readonly up: readonly boolean[];
  /** 1 if it is symmetric, and -1 if it is antisymmetric. */
  readonly symmetry: number;
}

export interface Lexicon extends Marks {
  readonly coordinates: readonly string[];
  /** The arguments of each scalar. A constant has none. */
  readonly scalars: ReadonlyMap<string, readonly string[]>;
  /** The constants that no equation can make vary. */
  readonly fixed: ReadonlySet<string>;
  readonly tensors: ReadonlyMap<string, GuessedTensor>;
  readonly indices: readonly string[];
  readonly spatial: readonly string[];
  /** Perturbations, which are kept to first order. */
  readonly small: readonly string[];
  readonly order?: number;
  readonly imaginary?: string;
  /** As under `tex.symbols`. */
  readonly symbols: Readonly<Record<string, string | string[]>>;
  /** The same, for line elements alone. */
  readonly differentials: Readonly<Record<string, string>>;
  /** Whether an index 0 stands for ct. */
  readonly hasLightTime: boolean;
  readonly census: SymbolCensus;
  /** The LaTeX of each factor that could not be read, by the name that stands for it. */
  readonly unknowns: ReadonlyMap<string, string>;
  /** Adds such a factor to `unknowns`, and to `scalars` as a function of the coordinates. */
  readonly nameUnknown: Unknowns['name'];
}

function censusOf(
  { lineElement, next, sentences, hints }: Part,
  relations: readonly PrintedRelation[],
  coordinates: readonly string[],
  inMetric: ReadonlySet<string>,
): SymbolCensus {
  const inline = sentences.flatMap(({ formulas }) => formulas.map(({ tokens }) => tokens));
  const asides = inline.filter((tokens) => tokens.some(({ text }) => text === '(')).flatMap(mentionsOf);
  // The coordinates of the next line element are functions of these.
  const later = next?.mentions.map((each) =>
    each.isDifferential ? { ...each, marks: ['gradient' as const] } : each,
  );
  const metric = lineElement ? [{ ...lineElement.step.relation, left: [] }] : [];
  return new SymbolCensus([...metric, ...relations], coordinates, {
    asides,
    later,
    inMetric,
    subscripts: hints.subscripts,
  });
}

/** The letters that stand for curvature here, and so need no declaration. R may as well be a radius, and g a coupling. */
function geometricLetters(
  census: SymbolCensus,
  hints: Hints,
  relations: readonly PrintedRelation[],
  hasMetric: boolean,
): string[] {
  const isFree = (name: string): boolean =>
    !census.isInMetric(name) && !census.scalars.get(name)?.arguments.length;
  const { forms = [], isArgument } = census.scalars.get('R') ?? {};
  const isCurvature =
    census.hasCurvature ||
    hints.hasRicciScalar ||
    (hasMetric && forms.length > 0) ||
    (isArgument && census.scalars.has('f'));
  const hasDeterminant = relations.some((each) =>
    /\\sqrt\{(?:-|\||\\lvert)*g|det/.test(textOf(tokensOf(each))),
  );
  return [...(isCurvature && !hints.hasOwnR ? 'R' : ''), ...(hasDeterminant ? 'g' : '')].filter(isFree);
}

/** `undeclared` are symbols of the paper that get no declaration. */
function scalarsOf(
  census: SymbolCensus,
  dependence: Dependence,
  undeclared: readonly string[],
  own: Overrides,
): Map<string, readonly string[]> {
  const { coordinates } = census;
  const names = new Set(
    [...census.scalars.keys()].filter((name) => !undeclared.includes(name) && !coordinates.includes(name)),
  );
  const scalars = new Map<string, readonly string[]>();
  for (const name of names) {
    const along = dependence
      .of(name)
      .map((each) => (each === 'R' && undeclared.includes(each) ? 'RicciScalar' : each));
    // A claims file has functions of coordinates and functions of fields, but none of both.
    const isDeclarable =
      along.every((each) => coordinates.includes(each)) ||
      along.every((each) => each === 'RicciScalar' || names.has(each));
    scalars.set(name, isDeclarable ? along : coordinates);
  }
  for (const name of own.defined)
    if (!name.includes('[') && !scalars.has(name)) scalars.set(name, coordinates);
  for (const name of [...own.constants, ...(own.imaginary ? [own.imaginary] : [])]) scalars.set(name, []);
  // The user's function of r says nothing in a part that has no r.
  const isArgument = (each: string): boolean =>
    !own.coordinates?.includes(each) &&
    (scalars.has(each) || own.functions.has(each) || /\W|^RicciScalar$/.test(each));
  for (const [name, along] of own.functions)
    if (along.every((each) => coordinates.includes(each)) || along.every(isArgument))
      scalars.set(name, along);
  for (const name of coordinates) scalars.delete(name);
  return scalars;
}

function tensorsOf(
  census: SymbolCensus,
  scalars: Lexicon['scalars'],
  own: Overrides,
  hasCurve: boolean,
): Map<string, GuessedTensor> {
  const tensors = new Map<string, GuessedTensor>();
  for (const { name, up } of census.tensors.values())
    tensors.set(tensorName(name, scalars, census), {
      up,
      symmetry: up.length !== 2 ? 0 : SYMMETRIC.test(name) ? 1 : ANTISYMMETRIC.test(name) ? -1 : 0,
    });
  for (const head of own.defined.map(parseFormula))
    if (head.kind === 'component' && !scalars.has(head.name))
      tensors.set(head.name, { up: head.indices.map(({ up }) => up), symmetry: 0 });
  if (hasCurve || census.rates.size > 0) tensors.set(TANGENT, { up: [true], symmetry: 0 });
  return tensors;
}

/** i, j, k are spatial, unless the paper writes its field equations in them, or has no other letters and needs l too. */
function lettersOf(
  { indices, coordinates }: SymbolCensus,
  relations: readonly PrintedRelation[],
  own: Overrides,
): Pick<Lexicon, 'indices' | 'spatial'> {
  const letters = [...new Set([...indices, ...own.indices, ...own.spatial])].filter(
    (letter) => !coordinates.includes(letter),
  );
  const isWhole = relations.some((each) =>
    /^R_\{ij\}-.*g_\{ij\}|^T[_^{}]*[ij][_^{}]*[ij]\}?=.*diag\W*(?:[^,]*,){3}/.test(textOf(tokensOf(each))),
  );
  const hasSpatial =
    !isWhole &&
    coordinates.length > 1 &&
    (letters.some((each) => each.length > 1 || each === 'a') || !letters.includes('l'));
  const isSpatial = (letter: string): boolean =>
    own.spatial.includes(letter) ||
    (hasSpatial && SPATIAL_LETTERS.has(letter) && !own.indices.includes(letter));
  return { indices: letters.filter((letter) => !isSpatial(letter)), spatial: letters.filter(isSpatial) };
}

/** The potentials of a perturbed Cartesian metric, and what has a \delta before it. In an exponent they are exact. */
function perturbationsOf(census: SymbolCensus, scalars: Lexicon['scalars'], { lineElement }: Part): string[] {
  const { coordinates } = census;
  const fields = [...scalars]
    .filter(([, along]) => along.some((each) => coordinates.includes(each)))
    .map(([name]) => name);
  const potentials = fields.filter((name) => /^[Pp](?:hi|si)$/.test(name) && census.isInMetric(name));
  const isPerturbed =
    potentials.length > 0 &&
    coordinates.includes('x') &&
    !lineElement?.mentions.some(({ stem }) => stem[0].text === 'e');
  return isPerturbed ? [...potentials, ...fields.filter((name) => name.startsWith('delta_'))] : [];
}

/** `carried` are the premises that earlier parts have left in force, and `earlier` is the lexicon of the last. */
export function lexiconOf(
  part: Part,
  carried: readonly PaperStep[] = [],
  own: Overrides = NO_OVERRIDES,
  earlier?: Lexicon,
): Lexicon {
  const { lineElement, next } = part;
  const hints = {
    ...part.hints,
    ...own.tex,
    hasOwnR: part.hints.hasOwnR || own.functions.has('R') || own.constants.includes('R'),
  };
  const relations = [...carried, ...part.steps].flatMap(({ relation }) => branchesOf(relation));
  const chart = chartOf(part, relations, own);
  const { coordinates } = chart;
  const inMetric = new Set([
    ...namesWithin(lineElement?.mentions.filter(({ isDifferential }) => !isDifferential) ?? []),
    ...(own.metric?.match(/\p{L}[\p{L}\d_]*/gu) ?? []),
  ]);
  const census = censusOf(part, relations, coordinates, inMetric);
  const marks = marksOf(census, hints, earlier);
  const hasCurve = marks.curve.length > 0;
  const dependence = new Dependence({
    census,
    hints,
    inMetric,
    marks: { dot: marks.dot, prime: marks.prime },
    hasCurve,
  });
  const geometric = geometricLetters(census, hints, relations, (lineElement ?? own.metric) !== undefined);
  const scalars = scalarsOf(census, dependence, [...geometric, ...marks.curve], own);
  if (marks.dot === 't' && !coordinates.includes('t'))
    scalars.set('t', scalars.get('t')?.length ? (scalars.get('t') as string[]) : coordinates.slice(0, 1));
  const isConstant = (name: string): boolean => scalars.get(name)?.length === 0;
  const unknowns = new Map<string, string>();
  const names = new Map<string, string>();
  return {
    unknowns,
    nameUnknown(atoms) {
      const name = names.get(keyOf(atoms)) ?? `${UNKNOWN}${names.size + 1}`;
      names.set(keyOf(atoms), name);
      unknowns.set(name, latexOfAtoms(atoms));
      scalars.set(name, coordinates);
      return name;
    },
    ...marks,
    ...lettersOf(census, relations, own),
    coordinates,
    scalars,
    fixed: new Set([...dependence.fixed, ...own.constants].filter(isConstant)),
    tensors: tensorsOf(census, scalars, own, hasCurve),
    small:
      own.small?.filter((name) => scalars.get(name)?.every((each) => coordinates.includes(each))) ??
      perturbationsOf(census, scalars, part),
    order: own.order,
    imaginary: own.imaginary ?? (isConstant('i') && !census.scalars.get('i')?.forms.length ? 'i' : undefined),
    symbols: {
      ...aliasesOf(census, scalars, relations, lineElement ?? next),
      ...(own.tex.symbols as Lexicon['symbols']),
    },
    differentials: differentialsOf(chart, [lineElement, next]),
    hasLightTime: inMetric.has('c') && coordinates[0] === 't' && hints.hasLightTime === true,
    census,
  };
}
