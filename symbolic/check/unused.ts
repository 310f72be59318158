// What a claims file says that had no part in any verdict.
import { listed } from '../../src/listener.js';
import type { Claim, ClaimsFile } from '../claims/claims-file.js';
import type { Declarations } from '../claims/declarations.js';
import { NO_NOTATION } from '../claims/notation.js';
import type { ClaimResult } from './judge-claim.js';

/** Every text in a value, whatever holds it. Keys and places in the file are no formulas. */
function textsIn(value: unknown): string[] {
  if (typeof value !== 'object' || !value) return typeof value === 'string' ? [value] : [];
  const parts =
    value instanceof Map
      ? [...value.values()]
      : Object.entries(value).flatMap(([key, part]) => (key === 'path' ? [] : [part as unknown]));
  return parts.flatMap(textsIn);
}

function formulasOf({
  metric,
  domain,
  assume,
  initial,
  frame,
  define,
  composed,
  tensors,
  charts,
  notation,
}: Declarations): string[] {
  const heads = [...tensors.values()].map(({ head, body }) => [head.text.replace(/^[^[]*/, ''), body]);
  return textsIn([metric, domain, assume, initial, frame, define, composed, heads, charts, notation]);
}

/** Declared names that no formula has, by itself or as in dR. */
function idleNames({ claims }: ClaimsFile, results: readonly ClaimResult[]): string[] {
  const scopes = [...new Set(claims.map(({ declarations }) => declarations))];
  const texts = [
    ...scopes.flatMap(formulasOf),
    ...textsIn(
      claims.map(({ equations, also, correction, locus, left }) => [
        equations,
        also,
        correction,
        locus,
        left,
      ]),
    ),
    ...results.flatMap(({ equations }) => equations),
  ];
  const words = new Set([...new Set(texts)].flatMap((text) => text.match(/\p{L}[\p{L}\d_]*/gu) ?? []));
  const declared = scopes.flatMap(({ constants, functions, composed, define, tensors }) => [
    ...constants,
    ...[functions, composed, define, tensors].flatMap((names) => [...names.keys()]),
  ]);
  return [...new Set(declared)].filter((name) => !words.has(name) && !words.has(`d${name}`));
}

/** One phrase for each kind of thing. `hasSource` says whether the paper's LaTeX was given. */
export function unusedParts(file: ClaimsFile, results: readonly ClaimResult[], hasSource: boolean): string[] {
  const verdicts = new Map(results.map(({ id, verdict }) => [id, verdict]));
  const isRead = ({ citation }: Claim): boolean => hasSource && citation?.read === true;
  const isJudged = (claim: Claim): boolean =>
    claim.kind === 'claim' || (isRead(claim) && claim.equations.length > 0);
  const phrases: Record<string, (claim: Claim) => boolean> = {
    'the typed equation, since the source takes its place, of': (claim) =>
      isRead(claim) && claim.equations.length > 0,
    'the citation, which needs --tex, of': ({ citation }) => !hasSource && citation !== undefined,
    'the correction, which is for a refuted claim, of': ({ id, correction }) =>
      correction.length > 0 && verdicts.get(id) !== 'refuted',
    'the key "left", which is for a display that is read, of': (claim) =>
      claim.left !== undefined && !isRead(claim),
    'the locus or expected verdict of the definition': (claim) =>
      !isJudged(claim) && (claim.locus.length > 0 || claim.expect !== 'holds'),
  };
  const names = idleNames(file, results);
  const hasNotation = file.claims.some(({ declarations }) => declarations.notation !== NO_NOTATION);
  return [
    ...(names.length > 0 ? [`the declared ${names.length > 1 ? 'names' : 'name'} ${listed(names)}`] : []),
    ...(hasNotation && !hasSource ? ['the key "tex", which needs --tex'] : []),
    ...Object.entries(phrases).flatMap(([phrase, applies]) => {
      const ids = file.claims.filter(applies).map(({ id }) => id);
      return ids.length > 0 ? [`${phrase} ${listed(ids, 5)}`] : [];
    }),
  ];
}
