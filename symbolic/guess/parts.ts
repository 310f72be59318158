// A paper in parts. Each line element starts one, with symbols of its own.
import type { Paper, PrintedDisplay } from '../latex/paper.js';
import { textOf } from '../latex/source/input.js';
import { habitsIn, hintsIn, type Hints } from './hints.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import { citedLineElement, lineElementsIn, type LineElement } from './line-elements.js';
import { mentionsOf } from './mentions.js';
import { passagesOf, type DisplayPassage, type PaperStep } from './narrative.js';
import type { Sentence } from './prose.js';

export interface Part {
  /** Absent before the first. */
  readonly lineElement?: LineElement;
  /** The one that ends it. It may still follow from this part. */
  readonly next?: LineElement;
  /** Those after the line element, and up to the next. */
  readonly steps: PaperStep[];
  readonly displays: PrintedDisplay[];
  readonly sentences: Sentence[];
  readonly hints: Hints;
}

function habitsOf(passages: readonly DisplayPassage[]): Hints {
  const sides = passages.flatMap(({ steps }) =>
    steps.flatMap(({ relation }) => [relation.left, relation.right]),
  );
  const inline = passages.flatMap(({ before }) =>
    before.flatMap(({ formulas }) => formulas.map(({ tokens }) => tokens)),
  );
  const formulas = [...sides, ...inline.filter((tokens) => tokens.some(({ text }) => text === '('))];
  const hasLightTime = formulas.some((tokens) => /(?:^|[=(])c(?:\\,)?t(?:$|[,)])/.test(textOf(tokens)));
  return { ...habitsIn(formulas.flatMap(mentionsOf)), hasLightTime };
}

/** `only` are the relations that may be the line element, where the user has said which metric holds throughout. */
export function partsOf(paper: Paper, only?: readonly PrintedRelation[]): Part[] {
  const passages = passagesOf(paper);
  const all = passages.flatMap(({ steps }) => steps);
  const elements = only ? citedLineElement(all, only) : lineElementsIn(all);
  if (only && elements.length > 0) {
    const steps = all.filter((step) => step !== elements[0].step);
    const sentences = passages.flatMap(({ before, after }) => [...before, ...after]);
    return [
      {
        lineElement: elements[0],
        steps,
        displays: [...paper.displays],
        sentences,
        hints: hintsIn(
          sentences,
          steps.map(({ relation }) => relation),
          habitsOf(passages),
        ),
      },
    ];
  }
  const parts = [undefined, ...elements].map((lineElement, k) => ({
    lineElement,
    next: elements.at(k),
    steps: [] as PaperStep[],
    displays: [] as PrintedDisplay[],
    sentences: [] as Sentence[],
  }));
  let current = 0;
  for (const { display, before, after, steps } of passages) {
    const first = current;
    for (const step of steps) {
      if (step === parts[current].next?.resumedAt) current++;
      const { next, steps: own } = parts[current];
      if (step === next?.step && !next.resumedAt) current++;
      else (next?.preludes.includes(step) ? parts[current + 1].steps : own).push(step);
    }
    // The prose that leads to a line element may speak of either part.
    for (const part of new Set([parts[first], parts[current]])) part.sentences.push(...before);
    parts[current].sentences.push(...after);
    if (display) parts[current].displays.push(display);
  }
  let hints = habitsOf(passages);
  return parts.map((part) => ({
    ...part,
    hints: (hints = hintsIn(
      part.sentences,
      part.steps.map(({ relation }) => relation),
      hints,
    )),
  }));
}
