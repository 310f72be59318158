// What a claims file declares, checked for shape. Formulas stay text here, each with its place in the file.
import { InputError, inputErrorAt, quote, within, type DocumentPath } from '../../src/errors.js';
import { isBuiltInFunction } from '../../src/expression/functions.js';
import { parseFormula } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn } from '../../src/expression/rewrite.js';
import {
  asText,
  describe,
  entriesOf,
  Fields,
  listOf,
  numberThatIs,
  oneOrMore,
  type Check,
} from '../../src/fields.js';
import { isTensorName } from '../geometry/curvature.js';
import { geodesicOf, sortAssumptions } from './assumptions.js';
import { asFormula, readLineElement, sized } from './line-element.js';
import { NO_NOTATION, readNotation, type Notation } from './notation.js';

const MAX_DIMENSION = 11;
const MAX_ORDER = 8;
const OPERATORS = [
  'diff',
  'd',
  'otimes',
  'laplacian',
  'box',
  'background',
  'perturbation',
  'conj',
  're',
  'im',
  'at',
  'limit',
  'integral',
  'O',
  'lie',
  'along',
  'normal',
  'induced',
  'extrinsic',
  'pullback',
] as const;

export type OperatorName = (typeof OPERATORS)[number];

export const isOperator = (name: string): name is OperatorName => OPERATORS.includes(name as OperatorName);

export interface Source {
  readonly text: string;
  readonly path: DocumentPath;
}

export interface TensorDeclaration {
  readonly name: string;
  /** Such as u[^a]. */
  readonly head: Source;
  /** A formula with the head's indices free, or components by their coordinates, or nested lists. */
  readonly body: unknown;
}

export interface Declarations {
  readonly coordinates: readonly string[];
  readonly constants: readonly string[];
  /** Constants that no differential or derivative by a formula varies, such as G. */
  readonly fixed: readonly string[];
  /** The name of the imaginary unit. */
  readonly imaginary?: string;
  /** Functions of coordinates. */
  readonly functions: ReadonlyMap<string, readonly string[]>;
  /** Functions of fields or formulas, such as V(phi), with their arguments as `toText` prints them. */
  readonly composed: ReadonlyMap<string, readonly string[]>;
  /** Every index letter, the spatial ones too. */
  readonly indices: readonly string[];
  readonly spatial: readonly string[];
  /** Claims hold up to `order` in these names, if there are any. */
  readonly small: readonly string[];
  readonly order: number;
  /** Each is 1 or -1, against the conventions of Misner, Thorne and Wheeler. */
  readonly signs: Readonly<Record<'Riemann' | 'Ricci', number>>;
  readonly define: ReadonlyMap<string, Source>;
  readonly tensors: ReadonlyMap<string, TensorDeclaration>;
  /** Each replaces some coordinates by named functions, which can then be differentiated along. */
  readonly charts: readonly {
    readonly replaces: Readonly<Record<string, string>>;
    readonly path: DocumentPath;
  }[];
  readonly metric: Source;
  /** One-forms, for indices that are digits. */
  readonly frame?: readonly Source[];
  readonly domain: readonly Source[];
  /** These hold throughout, with their derivatives. */
  readonly assume: readonly Source[];
  /** Assumptions about a value at one place, or about an integral. */
  readonly initial: readonly Source[];
  readonly notation: Notation;
}

export function asName(value: unknown): string {
  if (typeof value === 'string' && /^\p{L}[\p{L}\d_]*$/u.test(value) && value !== 'diff') return value;
  throw new InputError(`expected a name (a letter, then letters, digits or _) but found ${describe(value)}`);
}

export const asOrder = numberThatIs(
  `a whole number from 0 to ${MAX_ORDER}`,
  (n) => Number.isInteger(n) && n >= 0 && n <= MAX_ORDER,
);

/** Runs `action`, and places an input error from it at `path`, unless it has a place already. */
export function at<T>(path: DocumentPath, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError && error.path.length === 0) error.path = path;
    throw error;
  }
}

export function sourcesAt(fields: Fields, key: string, path: DocumentPath): Source[] {
  return (fields.optional(key, oneOrMore(asText)) ?? []).map((text, position) => ({
    text,
    path: [...path, key, position],
  }));
}

export function readSigns(value: unknown, outer: Declarations['signs']): Declarations['signs'] {
  const fields = new Fields(value);
  const asSign = numberThatIs('1 or -1', (number) => Math.abs(number) === 1);
  const signs = {
    Riemann: fields.optional('Riemann', asSign) ?? outer.Riemann,
    Ricci: fields.optional('Ricci', asSign) ?? outer.Ricci,
  };
  fields.finish();
  return signs;
}

/** In a metric, lambda(r/t) can only be a free function. With a plain argument it is likelier a slip, and must be declared. */
function impliedBy(lineElement: string, isTaken: (name: string) => boolean): [string, string[]][] {
  return partsIn(parseFormula(lineElement)).flatMap((part): [string, string[]][] => {
    if (part.kind !== 'call' || part.args.some(({ kind }) => kind === 'name' || kind === 'number')) return [];
    const isKnown = isTaken(part.name) || isOperator(part.name) || isBuiltInFunction(part.name.toLowerCase());
    return isKnown ? [] : [[part.name, part.args.map(toText)]];
  });
}

/**
 * The declarations of a file, or of a group or claim within it, which add to the `outer` ones. A
 * name may be declared anew further in, and new coordinates start afresh. `fields` lie at `path`.
 */
export function readDeclarations(fields: Fields, path: DocumentPath, outer?: Declarations): Declarations {
  const fresh = outer
    ? fields.optional('coordinates', listOf(asName))
    : fields.required('coordinates', listOf(asName));
  const base = fresh ? undefined : outer;
  const coordinates = fresh ?? base?.coordinates ?? [];
  if (coordinates.length < 1 || coordinates.length > MAX_DIMENSION) {
    throw inputErrorAt(['coordinates'], `there must be from 1 to ${MAX_DIMENSION} coordinates`);
  }
  const asCoordinate = (value: unknown): string => {
    if (!coordinates.includes(asName(value))) throw new InputError(`${describe(value)} is not a coordinate`);
    return asName(value);
  };
  const named = <T>(check: (value: unknown, key: string) => T): Check<[string, T][]> =>
    entriesOf((value, key) => check(value, asName(key)));
  const constants = fields.optional('constants', oneOrMore(asName)) ?? [];
  const asArguments = (value: unknown): string[] => {
    const list = oneOrMore(asFormula)(value);
    const mixed = list.find((each) => coordinates.includes(each));
    const other = list.find((each) => !coordinates.includes(each));
    if (mixed && other)
      throw new InputError(
        `${quote(other)} is not a coordinate, though ${mixed} is; to mix them, define another name for ${mixed}`,
      );
    return list;
  };
  const geodesics = (fields.optional('geodesics', named(asFormula)) ?? []).map(([name, norm]) =>
    geodesicOf(name, norm, coordinates, [...path, 'geodesics', name]),
  );
  const functions = [
    ...(fields.optional('functions', named(asArguments)) ?? []),
    ...geodesics.flatMap((each) => each.functions),
  ];
  const imaginary = fields.optional('imaginary', asName);
  const define =
    fields.optional(
      'define',
      named((value, key) => ({ text: asText(value), path: [...path, 'define', key] })),
    ) ?? [];
  const tensors = (
    fields.optional(
      'tensors',
      entriesOf((body, key) => ({
        name: asName(key.split('[')[0].trim()),
        head: { text: key, path: [...path, 'tensors', key] },
        body,
      })),
    ) ?? []
  )
    .map(([, tensor]): TensorDeclaration => tensor)
    .concat(geodesics.map(({ tangent }) => tangent))
    .map((tensor): [string, TensorDeclaration] => [tensor.name, tensor]);

  const own = new Set<string>();
  const namesOf = (entries: readonly [string, unknown][]): string[] => entries.map(([name]) => name);
  const lists = {
    coordinates,
    constants,
    functions: namesOf(functions),
    define: namesOf(define),
    tensors: namesOf(tensors),
    imaginary: imaginary ? [imaginary] : [],
  };
  for (const [key, names] of Object.entries(lists)) {
    for (const name of names) {
      if (own.has(name)) throw inputErrorAt([key], `${quote(name)} is declared twice`);
      own.add(name);
    }
  }
  const inherited = <T>(from: ReadonlyMap<string, T> | undefined, added: [string, T][]): Map<string, T> =>
    new Map([...[...(from ?? [])].filter(([name]) => !own.has(name)), ...added]);
  const letters = (key: 'indices' | 'spatial'): string[] => fields.optional(key, oneOrMore(asName)) ?? [];
  const [whole, ownSpatial] = [letters('indices'), letters('spatial')];
  const spatial = [...(base?.spatial ?? []).filter((name) => !whole.includes(name)), ...ownSpatial];
  const indices = [...(base?.indices ?? []), ...whole, ...ownSpatial];
  const clash = indices.find((name) => coordinates.includes(name));
  if (clash)
    throw inputErrorAt(['indices'], `${quote(clash)} is a coordinate, so it cannot also be an index letter`);
  const charts =
    fields.optional('charts', oneOrMore(entriesOf((value, key) => asCoordinate(key) && asName(value)))) ?? [];
  const lineElement = readLineElement(fields, coordinates);
  const metric = lineElement ? { text: lineElement.text, path: [...path, lineElement.key] } : base?.metric;
  if (!metric) throw new InputError('the key "metric" is missing');
  const allConstants = [...(base?.constants ?? []).filter((name) => !own.has(name)), ...constants];
  const isPlain = ([, along]: [string, string[]]): boolean =>
    along.every((each) => coordinates.includes(each));
  const plain = inherited(base?.functions, functions.filter(isPlain));
  const composed = inherited(
    base?.composed,
    functions.filter((each) => !isPlain(each)),
  );
  const allDefine = inherited(base?.define, define);
  const isTaken = (name: string): boolean =>
    own.has(name) ||
    allConstants.includes(name) ||
    [plain, composed, allDefine].some((names) => names.has(name));
  for (const [name, along] of lineElement
    ? within([lineElement.key], () => impliedBy(metric.text, isTaken))
    : [])
    composed.set(name, along);
  for (const [name, along] of functions) {
    const stray = along.find(
      (each) =>
        /^[\p{L}\d_]+$/u.test(each) && !coordinates.includes(each) && !isTaken(each) && !isTensorName(each),
    );
    if (stray)
      throw inputErrorAt(
        ['functions', name],
        `${quote(stray)} is not a coordinate, nor any other declared name`,
      );
  }
  const asSmall = (value: unknown): string => {
    if (plain.has(asName(value)) || allConstants.includes(asName(value))) return asName(value);
    throw new InputError(`${describe(value)} is neither a constant nor a function of the coordinates`);
  };
  const small =
    fields.optional('small', oneOrMore(asSmall)) ?? base?.small.filter((name) => !own.has(name)) ?? [];
  const order = fields.optional('order', asOrder);
  if (order !== undefined && small.length === 0)
    throw inputErrorAt(['order'], 'an order needs names under "small"');
  const asConstant = (value: unknown): string => {
    if (!allConstants.includes(asName(value))) throw new InputError(`${describe(value)} is not a constant`);
    return asName(value);
  };
  const forms = fields.optional('frame', (value) => sized(listOf(asFormula)(value), coordinates.length));
  const frame = (forms ?? lineElement?.forms)?.map((text, k) => ({
    text,
    path: [...path, forms ? 'frame' : 'tetrad', k],
  }));
  const assumed = sortAssumptions(sourcesAt(fields, 'assume', path), {
    constants: allConstants,
    functions: plain,
    composed,
    define: allDefine,
  });
  const signs = outer?.signs ?? { Riemann: 1, Ricci: 1 };
  const notation = base?.notation ?? NO_NOTATION;
  return {
    coordinates,
    constants: allConstants,
    fixed: [...(base?.fixed ?? []), ...(fields.optional('fixed', oneOrMore(asConstant)) ?? [])],
    imaginary: imaginary ?? (own.has(base?.imaginary ?? '') ? undefined : base?.imaginary),
    functions: plain,
    composed,
    indices,
    spatial,
    small,
    order: order ?? base?.order ?? 1,
    signs: fields.optional('signs', (value) => readSigns(value, signs)) ?? signs,
    define: new Map([...allDefine, ...assumed.forms]),
    tensors: inherited(base?.tensors, tensors),
    charts: [
      ...(base?.charts ?? []),
      ...charts.map((pairs, k) => ({ replaces: Object.fromEntries(pairs), path: [...path, 'charts', k] })),
    ],
    metric,
    domain: [...(base?.domain ?? []), ...sourcesAt(fields, 'domain', path)],
    frame: frame ?? (lineElement ? undefined : base?.frame),
    assume: [
      ...(base?.assume ?? []),
      ...assumed.throughout,
      ...geodesics.flatMap(({ equations }) => equations),
    ],
    initial: [...(base?.initial ?? []), ...assumed.initial],
    notation: fields.optional('tex', (value) => readNotation(value, notation, !outer)) ?? notation,
  };
}

/** Whether a name is a scalar of the user's. */
export function isDeclared(
  { coordinates, constants, functions, composed, define, imaginary }: Declarations,
  name: string,
): boolean {
  return (
    name === imaginary ||
    coordinates.includes(name) ||
    constants.includes(name) ||
    functions.has(name) ||
    composed.has(name) ||
    define.has(name)
  );
}
