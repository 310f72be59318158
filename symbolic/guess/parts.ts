// A paper in parts. Each line element starts one, with symbols of its own.
import type { Paper, PrintedDisplay } from '../latex/paper.js';
import { hintsIn, type Hints } from './hints.js';
import { lineElementsIn, type LineElement } from './line-elements.js';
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
  const elements = isWhole ? [] : lineElementsIn(passages.flatMap(({ steps }) => steps));
  const parts = [undefined, ...elements].map((lineElement, k) => ({
    lineElement,
    next: elements.at(k),
    steps: [] as Step[],
    displays: [] as PrintedDisplay[],
    sentences: [] as Sentence[],
  }));
  let current = 0;
  for (const { display, sentences, steps } of passages) {
    const first = current;
    for (const step of steps) {
      if (step === parts[current].next?.step) current++;
      else parts[current].steps.push(step);
    }
    // The prose that leads to a line element may speak of either part.
    for (const part of new Set([parts[first], parts[current]])) part.sentences.push(...sentences);
    if (display) parts[current].displays.push(display);
  }
  let hints: Hints | undefined;
  return parts.map((part) => ({ ...part, hints: (hints = hintsIn(part.sentences, hints)) }));
}
