// What a claims file says in the place of the guesses. It may be as little as one key.
import { InputError, type DocumentPath } from '../../src/errors.js';
import { parseFormula, parseRelation } from '../../src/expression/parse.js';
import { asText, entriesOf, Fields, listOf, oneOrMore, type Check } from '../../src/fields.js';
import { asCitation, isMapping } from '../claims/cited-entries.js';
import type { Citation } from '../claims/claims-file.js';
import { asName, asOrder, readSigns, type Declarations } from '../claims/declarations.js';
import { asFormula, readLineElement } from '../claims/line-element.js';
import { NO_NOTATION, readNotation } from '../claims/notation.js';

/** Keys that `check` takes, and that an audit has no use for. */
const UNUSED = ['claims', 'title', 'charts', 'frame', 'geodesics', 'fixed'];

export interface OwnEquation {
  readonly text: string;
  readonly path: DocumentPath;
  /** For a tensor that is given by its components. */
  readonly components?: { readonly head: string; readonly body: unknown };
}

export interface Overrides {
  readonly coordinates?: readonly string[];
  readonly metric?: string;
  readonly citedMetric?: Citation;
  readonly constants: readonly string[];
  readonly functions: ReadonlyMap<string, readonly string[]>;
  /** The names under `define`, and the heads under `tensors`. */
  readonly defined: readonly string[];
  readonly indices: readonly string[];
  readonly spatial: readonly string[];
  readonly small?: readonly string[];
  readonly order?: number;
  readonly imaginary?: string;
  readonly signs?: Declarations['signs'];
  readonly domain: readonly string[];
  /** From `define`, `tensors` and `assume`. */
  readonly equations: readonly OwnEquation[];
  /** The displays that those cite. They hold throughout. */
  readonly cited: readonly { readonly citation: Citation; readonly path: DocumentPath }[];
  readonly tex: Readonly<Record<string, unknown>>;
  readonly unused: readonly string[];
}

const asRelation = (value: unknown): string => (parseRelation(asText(value)), asText(value));

export function readOverrides(value: unknown): Overrides {
  const fields = new Fields(value);
  fields.version(1);
  const list = (key: string, check: Check<string> = asName): string[] =>
    fields.optional(key, oneOrMore(check)) ?? [];
  const orCited =
    (check: Check<string>): Check<string | Citation> =>
    (each) =>
      isMapping(each) ? asCitation(each) : check(each);
  const coordinates = fields.optional('coordinates', listOf(asName));
  const { metric: written, tetrad } = value as Record<string, unknown>;
  const citedMetric = isMapping(written) ? fields.required('metric', asCitation) : undefined;
  if (!citedMetric && (written ?? tetrad) !== undefined && !coordinates)
    throw new InputError('a typed metric needs "coordinates"');
  const metric = citedMetric ? undefined : readLineElement(fields, coordinates ?? [])?.text;
  const define =
    fields.optional(
      'define',
      entriesOf((each, name) => asName(name) && orCited(asFormula)(each)),
    ) ?? [];
  const tensors =
    fields.optional(
      'tensors',
      entriesOf((body, head) => (parseFormula(head), body)),
    ) ?? [];
  const stated = [
    ...define.map(([name, each]) => ({
      what: typeof each === 'string' ? `${name} = ${each}` : each,
      path: ['define', name],
    })),
    ...(fields.optional('assume', oneOrMore(orCited(asRelation))) ?? []).map((what, k) => ({
      what,
      path: ['assume', k],
    })),
  ];
  const overrides = {
    coordinates,
    metric: metric && asFormula(metric),
    citedMetric,
    constants: list('constants'),
    functions: new Map(
      fields.optional(
        'functions',
        entriesOf((each, name) => (asName(name), oneOrMore(asFormula)(each))),
      ),
    ),
    defined: [...define, ...tensors].map(([head]) => head),
    indices: list('indices'),
    spatial: list('spatial'),
    small: fields.optional('small', oneOrMore(asName)),
    order: fields.optional('order', asOrder),
    imaginary: fields.optional('imaginary', asName),
    signs: fields.optional('signs', (each) => readSigns(each, { Riemann: 1, Ricci: 1 })),
    domain: list('domain', asRelation),
    equations: [
      ...stated.flatMap(({ what, path }) => (typeof what === 'string' ? [{ text: what, path }] : [])),
      ...tensors.map(([head, body]) => ({
        text: `${head} = ${
          typeof body === 'string'
            ? body
            : (JSON.stringify(body)
                .match(/\p{L}[\p{L}\d_]*/gu)
                ?.join('*') ?? 0)
        }`,
        path: ['tensors', head],
        components: { head, body },
      })),
    ],
    cited: stated.flatMap(({ what, path }) => (typeof what === 'string' ? [] : [{ citation: what, path }])),
    tex:
      fields.optional(
        'tex',
        (tex) => (readNotation(tex, NO_NOTATION, true), tex as Record<string, unknown>),
      ) ?? {},
    unused: UNUSED.filter((key) => fields.optional(key, () => true)),
  };
  fields.finish();
  return overrides;
}

export const NO_OVERRIDES = readOverrides({});
