// What an audit has found, as plain data.
import type { PaperStep } from '../guess/narrative.js';
import { tokensOf, type Paper } from '../latex/paper.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { latexOf, sourceOf } from '../latex/statement.js';
import type { FollowedPart } from './follow-paper.js';
import type { Grounds } from './grounds.js';
import { readingOf } from './reading.js';
import type { AuditStatus, Ruling } from './ruling.js';

/** One relation of the paper. A chain a = b = c has two. */
export interface AuditedRelation {
  /** The file, from the main file's folder, and the line of the relation's sign. */
  readonly at: string;
  /** Tells it from the others on its line. It counts from 1 through `equations`, and then `inline`. */
  readonly id: number;
  /** What was found. */
  readonly status: AuditStatus;
  /** The places of the relations that it follows from, or for a suspect that its corrected form follows from. */
  readonly from: readonly string[];
  /** The same by their ids. */
  readonly fromIds: readonly number[];
  /** The place, with the path by which the file was opened. */
  readonly source: string;
  /** The labels of its equation. */
  readonly labels: readonly string[];
  /** The author's own lines. */
  readonly printed: string;
  /** In plain LaTeX, with the author's macros expanded. */
  readonly latex: string;
  /** As it was read, in the language of claims files. An array has one equation for each entry. */
  readonly equations: readonly string[];
  /** Why it is open, or given. */
  readonly reason?: string;
  /** The verdict of the judge. */
  readonly verdict?: 'proved' | 'confirmed';
  /** The guesses that the verdict rests on. */
  readonly reading?: readonly string[];
  /** Further conditions of the verdict, each with its reason after a colon. */
  readonly provisos?: readonly string[];
  /** For a suspect, the small change in words. */
  readonly change?: string;
  /** For a suspect, `equations` with that change. */
  readonly corrected?: readonly string[];
}

/** What `audit --format json` prints. */
export interface AuditResult {
  /** Whether there is no suspect. */
  readonly ok: boolean;
  /** Every displayed relation, in the order of the paper. */
  readonly equations: readonly AuditedRelation[];
  /** The inline relations that others rest on. */
  readonly inline: readonly AuditedRelation[];
  /** How many of `equations` have each status. */
  readonly counts: Readonly<Record<AuditStatus, number>>;
  /** What may keep the paper, or the claims file, from being read as it is meant. */
  readonly warnings: readonly string[];
}

/** The line element first. */
export function stepsOf({ used, needsMetric, stage }: Grounds): PaperStep[] {
  return [...new Set([needsMetric ? stage.lineElement : undefined, ...used.map(({ step }) => step)])].filter(
    (step) => step !== undefined,
  );
}

/** With what only the whole paper shows: a line element that was not read, and an open relation that later ones rest on. */
export function rulingsOf(parts: readonly FollowedPart[]): Map<PrintedRelation, Ruling> {
  const rulings = new Map(
    parts.flatMap(({ rulings: own }) => [...own.values()]).map((ruling) => [ruling.step.relation, ruling]),
  );
  for (const {
    part: { lineElement },
    fault,
  } of parts) {
    const step = lineElement?.step;
    if (step && (fault || !rulings.has(step.relation)) && rulings.get(step.relation)?.status !== 'follows')
      rulings.set(step.relation, {
        step,
        status: fault ? 'open' : 'given',
        reason: fault ?? 'it is the line element',
      });
  }
  for (const step of [...rulings.values()].flatMap(({ proof }) => (proof ? stepsOf(proof.grounds) : []))) {
    const { status, reason } = rulings.get(step.relation) ?? {};
    if (status === undefined) rulings.set(step.relation, { step, status: 'given' });
    if (status === 'open')
      rulings.set(step.relation, {
        ...(rulings.get(step.relation) as Ruling),
        status: 'given',
        reason: `later equations rest on it as on a new condition, but ${reason}`,
      });
  }
  return rulings;
}

export function resultOf(
  paper: Paper,
  parts: readonly FollowedPart[],
  warnings: readonly string[],
): AuditResult {
  const rulings = rulingsOf(parts);
  const displayed = paper.displays.flatMap(({ equations }) =>
    equations.flatMap(({ labels, relations }) => relations.map((relation) => ({ relation, labels }))),
  );
  const inline = [...rulings.values()]
    .filter(({ step }) => !step.display)
    .map(({ step: { relation } }) => ({ relation, labels: [] }));
  const ids = new Map([...displayed, ...inline].map(({ relation }, k) => [relation, k + 1]));
  const entryOf = ({
    relation,
    labels,
  }: {
    relation: PrintedRelation;
    labels: readonly string[];
  }): AuditedRelation => {
    const { step, status, reason, read, proof, change, corrected, shownBy, solves } = rulings.get(
      relation,
    ) as Ruling;
    const from = (proof ? stepsOf(proof.grounds) : [shownBy ?? solves ?? []].flat()).map(
      (each) => each.relation,
    );
    const [tokens, goal] = [tokensOf(relation), corrected ?? read];
    return {
      at: paper.placeOf(relation.sign),
      id: ids.get(relation) as number,
      status,
      from: [...new Set(from.map(({ sign }) => paper.placeOf(sign)))],
      fromIds: from.map((each) => ids.get(each) as number),
      source: sourceOf(relation.sign),
      labels: labels.map((label) => paper.spelled(label)),
      printed: step.display
        ? paper
            .quote(tokens[0], tokens[tokens.length - 1])
            .replace(/\\(?:label|begin|end)\{(?:[^{}]*[^x{}]|)\}/g, (whole) =>
              /array/.test(whole) ? whole : '',
            )
            .trim()
        : latexOf(relation),
      latex: latexOf(relation),
      equations: read?.equations ?? [],
      reason: shownBy
        ? `${paper.placeOf(shownBy.relation.sign)} follows from it only with this change`
        : solves
          ? `${change ? 'only with this change does it solve' : 'it solves'} ${paper.placeOf(solves.relation.sign)}`
          : reason,
      verdict: proof?.decision.verdict,
      reading: proof && goal && readingOf(goal, proof.grounds),
      provisos: proof?.decision.provisos,
      change,
      corrected: corrected?.equations,
    };
  };
  const equations = displayed.map(entryOf);
  const count = (wanted: AuditStatus): number => equations.filter(({ status }) => status === wanted).length;
  const counts = {
    follows: count('follows'),
    given: count('given'),
    suspect: count('suspect'),
    open: count('open'),
  };
  return { ok: counts.suspect === 0, equations, inline: inline.map(entryOf), counts, warnings };
}
