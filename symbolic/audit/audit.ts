// Audits a paper from its path.
import { InputError, inputErrorAt, within } from '../../src/errors.js';
import { asNumber, asPositive, asText, readOptions } from '../../src/fields.js';
import { nameOf } from '../../src/io/source.js';
import type { Citation } from '../claims/claims-file.js';
import { macrosOf, openClaims } from '../claims/read-claims.js';
import { NO_OVERRIDES, readOverrides, type Overrides } from '../guess/overrides.js';
import { readPaper, type Paper } from '../latex/paper.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { Unreadable } from '../latex/unreadable.js';
import { followPaper, type Course, type FollowedPart } from './follow-paper.js';
import { resultOf, type AuditResult } from './result.js';

const DEFAULT_SECONDS = 10;
const MAX_RELATIONS = 20_000;

/** Options of `audit`. */
export interface AuditOptions {
  /** A claims file that overrides guesses: its path, or its contents. It may have as little as one key. */
  readonly claims?: string | object;
  /** Fixes the random points. The default is 1. */
  readonly seed?: number;
  /** Seconds for one relation, after which it is open. The default is 10. */
  readonly timeout?: number;
}

export interface FinishedAudit {
  readonly result: AuditResult;
  readonly paper: Paper;
  readonly parts: readonly FollowedPart[];
  readonly own: Overrides;
}

function citedIn(paper: Paper, { citedMetric, cited }: Overrides): Course['cited'] {
  const find = (citation: Citation): readonly PrintedRelation[] => {
    try {
      return paper.find(citation).relations;
    } catch (error) {
      throw error instanceof Unreadable ? new InputError(error.message) : error;
    }
  };
  return {
    metric: citedMetric && within(['metric'], () => find(citedMetric)),
    premises: cited.flatMap(({ citation, path }) => within(path, () => find(citation))),
  };
}

function warningsOf(paper: Paper, own: Overrides, parts: readonly FollowedPart[]): string[] {
  const names = [...own.constants, ...own.functions.keys(), ...(own.small ?? [])];
  const typed =
    JSON.stringify([own.metric, own.equations, own.tex, own.domain]).match(/\p{L}[\p{L}\d_]*/gu) ??
    ([] as string[]);
  const isUsed = (name: string): boolean =>
    parts.some(
      ({ stage: { lexicon } }) =>
        lexicon.scalars.has(name) && (lexicon.census.scalars.has(name) || typed.includes(name)),
    );
  return [
    ...paper.sources.missing.map((input) => `${input} is input, but was not found`),
    ...own.unused.map((key) => `an audit does not use the key "${key}" of the claims file`),
    ...names
      .filter((name) => !isUsed(name))
      .map((name) => `the claims file declares ${name}, but no equation of the paper has such a symbol`),
  ];
}

/** An input error from it is the fault of `own`. */
export function auditOf(
  paper: Paper,
  { own = NO_OVERRIDES, seed = 1, seconds = DEFAULT_SECONDS, onProgress }: Partial<Course>,
): FinishedAudit {
  const parts = followPaper(paper, { own, cited: citedIn(paper, own), seed, seconds, onProgress });
  if (own.citedMetric && !parts[0].stage.metric)
    throw inputErrorAt(['metric'], parts[0].fault ?? 'the cited display is no line element');
  return { result: resultOf(paper, parts, warningsOf(paper, own, parts)), paper, parts, own };
}

export async function auditPaper(
  path: string,
  options: AuditOptions,
  onProgress?: Course['onProgress'],
): Promise<FinishedAudit> {
  const { claims, seed, timeout } = readOptions(options, (fields) => ({
    claims: fields.optional('claims', (value) =>
      typeof value === 'object' && value ? value : asText(value),
    ),
    seed: fields.optional('seed', asNumber),
    timeout: fields.optional('timeout', asPositive),
  }));
  const use = await openClaims(claims ?? {}, false);
  const own = use(readOverrides);
  const paper = await readPaper(asText(path), use(macrosOf));
  const count = paper.relationCount;
  if (count === 0) throw new InputError(`${nameOf(path)}: it has no displayed equation`);
  if (count > MAX_RELATIONS)
    throw new InputError(`${nameOf(path)}: it has ${count} relations; the limit is ${MAX_RELATIONS}`);
  return use(() => auditOf(paper, { own, seed, seconds: timeout, onProgress }));
}
