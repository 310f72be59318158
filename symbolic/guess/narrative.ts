// A paper's relations in the order of its argument, each with the words that introduce it.
import type { Paper, PrintedDisplay } from '../latex/paper.js';
import { THIN_SPACE } from '../latex/source/layout.js';
import { textOf } from '../latex/source/input.js';
import { BARE, EQUALS, equationsOf, type PrintedRelation } from '../latex/source/relations.js';
import type { Token } from '../latex/source/tokens.js';
import { sentencesOf, type InlineFormula, type Sentence } from './prose.js';

export interface PaperStep {
  readonly relation: PrintedRelation;
  /** The relation before it in a chain a = b = c. */
  readonly previous?: PaperStep;
  /** Absent for inline mathematics. */
  readonly display?: PrintedDisplay;
  /** The words of its sentence that come before it, and after it. */
  readonly lead: string;
  readonly tail: string;
  /** The labels that those words refer to. */
  readonly references: readonly string[];
  /** Counts the headings before it. */
  readonly section: number;
  /** The display that it explains, as in "where H = ...". */
  readonly explains?: PrintedDisplay;
}

/** A display, with the prose that leads to it and the words that end its sentence. */
export interface DisplayPassage {
  readonly display?: PrintedDisplay;
  readonly before: readonly Sentence[];
  readonly after: readonly Sentence[];
  readonly steps: readonly PaperStep[];
}

const EXPLAINS = /^[ ,]*(?:where|with|in which)\b/;
/** This one may as well start a sentence. */
const HERE = /^ ?here\b/;
const GOES_ON = /^[ ,]*(?:and|as well as|while|whereas)?[ ,:]*$/;

export const leftOf = ({ relation: { left }, previous }: PaperStep): readonly Token[] =>
  left.length === 0 && previous ? previous.relation.right : left;

export const headOf = (step: PaperStep): PaperStep => (step.previous ? headOf(step.previous) : step);

/** A display that starts with its sign goes on from the step `before` it. */
function chained(
  relations: readonly PrintedRelation[],
  shared: Omit<PaperStep, 'relation'>,
  before?: PaperStep,
): PaperStep[] {
  const steps: PaperStep[] = [];
  for (const relation of relations) {
    const last = steps.at(-1) ?? before;
    const isLink =
      relation.left.length > 0 ? last?.relation.right[0] === relation.left[0] : relation.sign.text !== BARE;
    steps.push({ ...shared, relation, previous: isLink ? last : undefined });
  }
  return steps;
}

/** "G = c = 1" says that each is 1. */
function inlineRelations({ tokens }: InlineFormula): PrintedRelation[] {
  if (!tokens.some(({ text }) => EQUALS.has(text))) return [];
  const rows = [{ tokens: [...tokens], labels: [], numbered: false }];
  const relations = equationsOf({ rows, byRow: false, hasColumns: false }).flatMap((equation) =>
    equation.relations.filter(({ sign }) => EQUALS.has(sign.text)),
  );
  const last = relations.at(-1)?.right ?? [];
  const isNumber = /^-?\d$/.test(textOf(last.filter(({ text }) => text !== THIN_SPACE)));
  const isChain = relations.slice(1).every(({ left }, k) => left[0] === relations[k].right[0]);
  return isNumber && isChain ? relations.map((each) => ({ ...each, right: last })) : relations;
}

function inlineSteps(sentence: Sentence, section: number, explains?: PrintedDisplay): PaperStep[] {
  const { words, formulas, isListed } = sentence;
  return (isListed ? [] : formulas).flatMap((formula) =>
    chained(inlineRelations(formula), {
      lead: words.slice(0, formula.offset),
      tail: words.slice(formula.offset + 1),
      references: [],
      section,
      explains,
    }),
  );
}

const endsSentence = ({ end, relations }: PrintedDisplay, paper: Paper): boolean =>
  /\.[\s\\,;]*(?:\\label\{[^}]*\}|\\nonumber|\s)*(?:\\e[a-z]*(?:\{[^}]*\})?|\\\]|\$\$)\s*$/.test(
    paper.quote(relations.at(-1)?.right.at(-1) ?? end, end),
  );

export function passagesOf(paper: Paper): DisplayPassage[] {
  const passages: DisplayPassage[] = [];
  let [section, isEnded] = [0, false];
  let before = sentencesOf(paper.opening, paper.macros);
  const isExplanation = ({ words }: Sentence): boolean =>
    HERE.test(words) || (!isEnded && EXPLAINS.test(words));
  let earlier: Omit<PaperStep, 'relation'> | undefined;
  for (const display of paper.displays) {
    const after = sentencesOf(display.after, paper.macros);
    const steps = before.flatMap((sentence, k) => {
      section += Number(sentence.startsSection);
      // The words that go on from the display before are taken with that one.
      return k === 0 && earlier && isExplanation(sentence) ? [] : inlineSteps(sentence, section);
    });
    const { words, references } = before[before.length - 1];
    const continues = earlier && before.length === 1 && !isEnded ? earlier : undefined;
    const isListed = continues && GOES_ON.test(words);
    isEnded = endsSentence(display, paper);
    const shared = {
      display,
      lead: isListed ? continues.lead : words,
      references: isListed ? continues.references : references,
      tail: isEnded ? '' : after[0].words,
      section,
      explains: isListed
        ? continues.explains
        : EXPLAINS.test(words) && !/\$.*, and /.test(words)
          ? continues?.display
          : undefined,
    };
    const own = chained(
      display.relations,
      shared,
      passages.at(-1)?.steps.findLast((step) => step.display),
    );
    const explaining = isExplanation(after[0]) ? inlineSteps(after[0], section, display) : [];
    passages.push({
      display,
      before: before.slice(earlier ? 1 : 0),
      after: after.slice(0, 1),
      steps: [...steps, ...own, ...explaining],
    });
    [before, earlier] = [after, shared];
  }
  return [...passages, { before: before.slice(earlier ? 1 : 0), after: [], steps: [] }];
}
