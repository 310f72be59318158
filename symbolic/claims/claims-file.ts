import { InputError, inputErrorAt, quote, within, type DocumentPath } from '../../src/errors.js';
import { asCount, asText, Fields, listOf, numberThatIs, oneOf } from '../../src/fields.js';
import { asFormula } from './line-element.js';
import { readDeclarations, sourcesAt, type Declarations, type Source } from './declarations.js';

const MAX_CLAIMS = 10_000;

/** Where in the paper's source an equation stands. */
export type Citation = (
  | {
      readonly label: string;
      /** So many numbered equations after the labelled one, or before it. */
      readonly offset: number;
    }
  | {
      readonly at: { readonly file: string; readonly line: number };
      /** Tells the equation from another that has taken its line. */
      readonly fingerprint?: string;
    }
) & {
  /** Which relation of that equation, from 1. Without it, all of them. */
  readonly relation?: number;
  /** False where the claim restates what the source prints, and so is never read from it. */
  readonly read: boolean;
};

export interface Claim {
  readonly id: string;
  readonly path: DocumentPath;
  readonly declarations: Declarations;
  /** Other kinds are listed, and not decided. */
  readonly kind: 'claim' | 'definition' | 'gauge';
  /** All must hold. With a source, the cited relation takes their place. */
  readonly equations: readonly Source[];
  /** These must hold as well, with or without a source. */
  readonly also: readonly Source[];
  readonly citation?: Citation;
  /** The left side, for a display that has none. */
  readonly left?: string;
  /** Equations such as r = 2*M, where alone the claim is made. */
  readonly locus: readonly Source[];
  readonly expect: 'holds' | 'refuted';
  /** What should have been printed. It must hold. */
  readonly correction: readonly Source[];
  readonly note?: string;
}

const asWhole = numberThatIs('a whole number', Number.isInteger);

function asPlace(value: unknown): { file: string; line: number } {
  const [, file, line] = /^(.+):([1-9]\d*)$/.exec(asText(value).trim()) ?? [];
  if (!file)
    throw new InputError(`expected a file and a line, as in paper.tex:12, but found ${quote(asText(value))}`);
  return { file, line: Number(line) };
}

export function readCitation(fields: Fields): Citation | undefined {
  const [label, restates] = [fields.optional('label', asText), fields.optional('restates', asText)];
  const [at, fingerprint] = [fields.optional('at', asPlace), fields.optional('fingerprint', asText)];
  const [offset, relation] = [fields.optional('offset', asWhole) ?? 0, fields.optional('relation', asCount)];
  if ([label, restates, at].filter((each) => each !== undefined).length > 1)
    throw new InputError('give either "label", "at" or "restates"');
  const cited = label ?? restates;
  if (cited === undefined && (offset !== 0 || (relation && !at)))
    throw new InputError('"offset" and "relation" need a "label"');
  if (fingerprint !== undefined && !at) throw new InputError('"fingerprint" needs "at"');
  if (at) return { at, fingerprint, relation, read: true };
  return cited === undefined ? undefined : { label: cited, offset, relation, read: label !== undefined };
}

function idOf(citation: Citation | undefined): string | undefined {
  if (!citation?.read) return undefined;
  const name = 'at' in citation ? `${citation.at.file}:${citation.at.line}` : citation.label;
  return citation.relation && citation.relation > 1 ? `${name}.${citation.relation}` : name;
}

function readClaim(fields: Fields, path: DocumentPath, declarations: Declarations, position: number): Claim {
  const citation = readCitation(fields);
  const kind = fields.optional('kind', oneOf('claim', 'definition', 'gauge')) ?? 'claim';
  const equations = sourcesAt(fields, 'equation', path).map((source, _, all) =>
    all.length === 1 ? { ...source, path: source.path.slice(0, -1) } : source,
  );
  if (kind === 'claim' && equations.length === 0 && !citation?.read)
    throw new InputError('a claim needs an "equation", a "label" or "at"');
  const expect = fields.optional('expect', oneOf('holds', 'proved', 'confirmed', 'refuted'));
  return {
    id: fields.optional('id', asText) ?? idOf(citation) ?? `claim-${position}`,
    path,
    declarations,
    kind,
    equations,
    also: sourcesAt(fields, 'also', path),
    citation,
    left: fields.optional('left', asFormula),
    locus: sourcesAt(fields, 'locus', path),
    expect: expect === 'refuted' ? expect : 'holds',
    correction: sourcesAt(fields, 'correction', path),
    note: fields.optional('note', asText),
  };
}

/** A definition has no verdict, so what must hold beside it is a claim of its own. */
function withAlsoApart(claim: Claim): Claim[] {
  if (claim.kind === 'claim' || claim.also.length === 0) return [claim];
  const { id, also } = claim;
  return [
    { ...claim, also: [], locus: [], expect: 'holds', correction: [] },
    {
      ...claim,
      id: `${id}.also`,
      kind: 'claim',
      equations: also,
      also: [],
      left: undefined,
      citation: undefined,
    },
  ];
}

export interface ClaimsFile {
  readonly title?: string;
  /** Those at the top of its first document. */
  readonly declarations: Declarations;
  /** In the order of the file, with groups flattened. */
  readonly claims: readonly Claim[];
}

/** A list stands for several YAML documents. `needsClaims` is false for a file that only has to declare a metric. */
export function parseClaims(value: unknown, needsClaims = true): ClaimsFile {
  const claims: Claim[] = [];
  const ids = new Set<string>();
  let entries = 0;
  const readGroup = (fields: Fields, path: DocumentPath, declarations: Declarations): boolean => {
    const list = fields.optional(
      'claims',
      listOf((entry) => entry),
    );
    list?.forEach((entry, position) =>
      within(['claims', position], () => {
        const [inner, here] = [new Fields(entry), [...path, 'claims', position]];
        const own = readDeclarations(inner, here, declarations);
        const isGroup = readGroup(inner, here, own);
        for (const claim of isGroup ? [] : withAlsoApart(readClaim(inner, here, own, ++entries))) {
          if (ids.has(claim.id)) throw inputErrorAt(['id'], `the id ${quote(claim.id)} is used twice`);
          if (claims.push(claim) > MAX_CLAIMS)
            throw new InputError(`the file has more than the limit of ${MAX_CLAIMS} claims`);
          ids.add(claim.id);
        }
        inner.finish();
      }),
    );
    return list !== undefined;
  };
  const readDocument = (document: unknown, path: DocumentPath): Omit<ClaimsFile, 'claims'> => {
    const [fields, before] = [new Fields(document), claims.length];
    fields.version(1);
    const title = fields.optional('title', asText);
    const declarations = readDeclarations(fields, path, undefined);
    if (Number(path.at(0)) > 0 && Object.keys(declarations.notation.macros).length > 0)
      throw inputErrorAt(['tex'], '"macros" belong in the first document of the file');
    const hasList = readGroup(fields, path, declarations);
    fields.finish();
    if (needsClaims && !claims.slice(before).some(({ kind }) => kind === 'claim'))
      throw new InputError(hasList ? 'there is no claim to check' : 'the key "claims" is missing');
    return { title, declarations };
  };
  const [first] =
    Array.isArray(value) && value.length > 1 && needsClaims
      ? value.map((document, k) => within([k], () => readDocument(document, [k])))
      : [readDocument(value, [])];
  return { ...first, claims };
}
