// A paper in parts. Each line element starts one, with symbols of its own.
import type { Paper, PrintedDisplay } from '../latex/paper.js';
import { textOf } from '../latex/source/input.js';
import { habitsIn, hintsIn, type Hints } from './hints.js';
import { lineElementsIn, type LineElement } from './line-elements.js';
import { mentionsOf } from './mentions.js';
import { passagesOf, type Step } from './narrative.js';
import type { Sentence } from './prose.js';

export interface Part {
  /** Absent before the first. */
  readonly lineElement?: LineElement;
  /** The one that ends it. It may still follow from this part. */
  readonly next?: LineElement;
  /** Those after the line element, and up to the next. */
  readonly steps: Step[];
  readonly displays: PrintedDisplay[];
  readonly sentences: Sentence[];
  readonly hints: Hints;
}

/** `isWhole` is for a metric that the user gives, and that holds throughout. */
export function partsOf(paper: Paper, isWhole = false): Part[] {
  const passages = passagesOf(paper);
  const all = passages.flatMap(({ steps }) => steps);
  const elements = isWhole ? [] : lineElementsIn(all);
  const parts = [undefined, ...elements].map((lineElement, k) => ({
    lineElement,
    next: elements.at(k),
    steps: [] as Step[],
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
  const formulas = [
    ...all.flatMap(({ relation }) => [relation.left, relation.right]),
    ...passages.flatMap(({ before }) => before.flatMap(({ formulas }) => formulas.map(({ tokens }) => tokens))).filter((tokens) => tokens.some(({ text }) => text === '(')),
  ];
  const hasLightTime = formulas.some((tokens) => /(?:^|[=(])c(?:\\,)?t(?:$|[,)])/.test(textOf(tokens))) || passages.some(({ before }) => before.some((sentence) => sentence.formulas.some(({ tokens }) => /=c(?:\\,)?t$/.test(textOf(tokens)))));
  let hints: Hints = { ...habitsIn(formulas.flatMap(mentionsOf)), hasLightTime };
  return parts.map((part) => ({ ...part, hints: (hints = hintsIn(part.sentences, hints)) }));
}
