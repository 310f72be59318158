// What one part of a paper leaves to the next.
import type { LineElement } from '../guess/line-elements.js';
import { mentionsOfBoth } from '../guess/mentions.js';
import type { PaperStep } from '../guess/narrative.js';
import type { Part } from '../guess/parts.js';
import { namesWithin } from '../guess/spelling.js';
import type { FollowedPart } from './follow-paper.js';
import { hasComponent, spanOf } from './ledger.js';
import type { Premise } from './premise.js';

export const MAX_CARRIED = 40;
/** How many relations before a line element a form of its symbols may stand. */
const NEAR = 6;

/** Whether an earlier metric has free functions that a later one lacks, and the later part still speaks of them. */
export function isAnsatzOf(
  { stage, part: { lineElement } }: FollowedPart,
  { lineElement: later, steps }: Part,
): boolean {
  const inLater = new Set(namesOf(later));
  const functions = [...stage.metricNames].filter(
    (name) => stage.lexicon.scalars.get(name)?.length && !inLater.has(name),
  );
  const isUsed = ({ relation }: PaperStep): boolean =>
    namesWithin(mentionsOfBoth(relation)).some((name) => functions.includes(name));
  return lineElement?.coordinates.join() === later?.coordinates.join() && steps.some(isUsed);
}

const namesOf = (element?: LineElement): string[] => namesWithin(element?.mentions ?? []);

/** A premise outlives a line element unless it speaks of that metric, or of coordinates that are gone. */
export function carriedBy(
  { part, stage }: FollowedPart,
  premises: readonly Premise[],
  isSameMetric: boolean,
): PaperStep[] {
  const { next, steps } = part;
  const { coordinates } = stage.lexicon;
  const inNext = new Set(namesOf(next));
  const isSameChart =
    coordinates.join().replace(/_coordinate|var/g, '') === next?.coordinates.join().replace(/var/g, '');
  const isRetimed =
    isSameMetric && stage.metricNames.has('a') && coordinates.length === next?.coordinates.length;
  const isHomogeneous = (name: string): boolean =>
    !coordinates.slice(1).some((axis) => axis === name || stage.lexicon.scalars.get(name)?.includes(axis));
  const isKept = (premise: Premise): boolean => {
    const { step, names, form, needsMetric, equations, tex } = premise;
    if (stage.metric && spanOf(premise) !== 'paper') return false;
    if (form && inNext.has(form.subject) && !isSameMetric)
      return steps.slice(-NEAR).includes(step as PaperStep);
    if (!stage.metric || (isSameMetric && isSameChart)) return true;
    // A change of time alone leaves the derivatives of homogeneous fields as they were.
    if (isRetimed && !hasComponent(premise, coordinates) && [...names].every(isHomogeneous)) return true;
    if (next?.resumedAt && premise.isFresh && steps.slice(-NEAR).includes(step as PaperStep)) return true;
    if (!isSameChart && hasComponent(premise, coordinates)) return false;
    const hasOwn = [...names].some((name) =>
      coordinates.includes(name)
        ? !next?.coordinates.includes(name)
        : stage.metricNames.has(name) && !inNext.has(name),
    );
    const isCovariant = needsMetric && names.size > 0 && (form !== undefined || equations[0].includes('['));
    const isConstant =
      [...names].every((name) => stage.lexicon.scalars.get(name)?.length === 0) && form !== undefined;
    const keepsMarks = [tex.dot, tex.prime].every(
      (name) => name === undefined || next?.coordinates.includes(name as string),
    );
    return (
      !hasOwn && keepsMarks && (isCovariant || isConstant || (!needsMetric && (isSameChart || isSameMetric)))
    );
  };
  return premises
    .filter((premise) => premise.step && isKept(premise))
    .map(({ step }) => step as PaperStep)
    .slice(-MAX_CARRIED);
}
