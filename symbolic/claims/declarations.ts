// What a claims file declares, checked for shape. Formulas stay text here, each with its place in the file.
import { InputError, inputErrorAt, quote, within, type DocumentPath } from '../../src/errors.js';
import { asMapping, asText, describe, Fields, listOf, type Check } from '../../src/fields.js';

const MAX_DIMENSION = 8;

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

/** How the paper's LaTeX is to be read. */
export interface Notation {
  readonly symbols: Readonly<Record<string, readonly string[]>>;
  readonly subscripts?: string;
  readonly dot?: string;
  readonly prime?: string;
  readonly hats?: string;
  readonly sign?: string;
}

export interface Declarations {
  readonly coordinates: readonly string[];
  readonly constants: readonly string[];
  readonly functions: ReadonlyMap<string, readonly string[]>;
  readonly indices: readonly string[];
  readonly define: ReadonlyMap<string, Source>;
  readonly tensors: ReadonlyMap<string, TensorDeclaration>;
  /** Each replaces some coordinates by named functions, which can then be differentiated along. */
  readonly charts: readonly {
    readonly replaces: Readonly<Record<string, string>>;
    readonly path: DocumentPath;
  }[];
  readonly metric: Source;
  readonly domain: readonly Source[];
  readonly assume: readonly Source[];
  readonly notation: Notation;
}

function asName(value: unknown): string {
  if (typeof value === 'string' && /^\p{L}[\p{L}\d_]*$/u.test(value) && value !== 'diff') return value;
  throw new InputError(`expected a name (a letter, then letters, digits or _) but found ${describe(value)}`);
}

/** A list, where one item may stand alone and an empty entry is an empty list. */
function oneOrMore<T>(check: Check<T>): Check<T[]> {
  return (value) => (Array.isArray(value) ? listOf(check)(value) : value === null ? [] : [check(value)]);
}

function entriesOf<T>(check: (value: unknown, key: string) => T): Check<[string, T][]> {
  return (value) =>
    Object.entries(asMapping(value ?? {})).map(([key, item]) => [key, within([key], () => check(item, key))]);
}

export function sourcesAt(fields: Fields, key: string, path: DocumentPath): Source[] {
  return (fields.optional(key, oneOrMore(asText)) ?? []).map((text, position) => ({
    text,
    path: [...path, key, position],
  }));
}

function readNotation(fields: Fields, outer: Notation): Notation {
  const symbols = fields.optional('symbols', entriesOf(oneOrMore(asText))) ?? [];
  const own = (['subscripts', 'dot', 'prime', 'hats', 'sign'] as const).map(
    (key) => [key, fields.optional(key, asText) ?? outer[key]] as const,
  );
  fields.finish();
  const notation = {
    ...Object.fromEntries(own),
    symbols: { ...outer.symbols, ...Object.fromEntries(symbols) },
  } as Notation;
  if (![undefined, 'derivatives', 'names'].includes(notation.subscripts))
    throw inputErrorAt(['subscripts'], 'expected "derivatives" or "names"');
  if (![undefined, 'ignore', 'names'].includes(notation.hats))
    throw inputErrorAt(['hats'], 'expected "ignore" or "names"');
  return notation;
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
  const functions = fields.optional('functions', named(oneOrMore(asCoordinate))) ?? [];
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
  ).map(([, tensor]): [string, TensorDeclaration] => [tensor.name, tensor]);

  const own = new Set<string>();
  const namesOf = (entries: readonly [string, unknown][]): string[] => entries.map(([name]) => name);
  const lists = {
    coordinates,
    constants,
    functions: namesOf(functions),
    define: namesOf(define),
    tensors: namesOf(tensors),
  };
  for (const [key, names] of Object.entries(lists)) {
    for (const name of names) {
      if (own.has(name)) throw inputErrorAt([key], `${quote(name)} is declared twice`);
      own.add(name);
    }
  }
  const inherited = <T>(from: ReadonlyMap<string, T> | undefined, added: [string, T][]): Map<string, T> =>
    new Map([...[...(from ?? [])].filter(([name]) => !own.has(name)), ...added]);
  const indices = [...(base?.indices ?? []), ...(fields.optional('indices', oneOrMore(asName)) ?? [])];
  const clash = indices.find((name) => coordinates.includes(name));
  if (clash)
    throw inputErrorAt(['indices'], `${quote(clash)} is a coordinate, so it cannot also be an index letter`);
  const charts =
    fields.optional('charts', oneOrMore(entriesOf((value, key) => asCoordinate(key) && asName(value)))) ?? [];
  const metric = base ? fields.optional('metric', asText) : fields.required('metric', asText);
  const outerNotation = base?.notation ?? { symbols: {} };
  return {
    coordinates,
    constants: [...(base?.constants ?? []).filter((name) => !own.has(name)), ...constants],
    functions: inherited(base?.functions, functions),
    indices,
    define: inherited(base?.define, define),
    tensors: inherited(base?.tensors, tensors),
    charts: [
      ...(base?.charts ?? []),
      ...charts.map((pairs, k) => ({ replaces: Object.fromEntries(pairs), path: [...path, 'charts', k] })),
    ],
    metric:
      metric === undefined ? (base as Declarations).metric : { text: metric, path: [...path, 'metric'] },
    domain: [...(base?.domain ?? []), ...sourcesAt(fields, 'domain', path)],
    assume: [...(base?.assume ?? []), ...sourcesAt(fields, 'assume', path)],
    notation:
      fields.optional('tex', (value) => readNotation(new Fields(value), outerNotation)) ?? outerNotation,
  };
}
