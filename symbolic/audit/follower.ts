// Goes through one part of a paper in order, and keeps the premises up to date.
import { OutOfTime, withinSeconds } from '../algebra/budget.js';
import type { LineElement } from '../guess/line-elements.js';
import { atomsIn, loneMention } from '../guess/mentions.js';
import { headOf, leftOf, type PaperStep } from '../guess/narrative.js';
import type { Part } from '../guess/parts.js';
import { plainName } from '../guess/spelling.js';
import type { Transcriber, Transcription } from '../guess/transcriber.js';
import { BARE, BECOMES, EQUALS, NEARLY } from '../latex/source/relations.js';
import { Unreadable } from '../latex/unreadable.js';
import { Assessor } from './assessor.js';
import { isPointedTo, isSpecial } from './cues.js';
import { Derivation } from './derivation.js';
import type { Examiner } from './examiner.js';
import { Ledger, spanOf } from './ledger.js';
import {
  evaluationOf,
  isApproximate,
  isRounded,
  isTautology,
  isValue,
  premiseOf,
  sidesOf,
  type Premise,
} from './premise.js';
import type { Assessment, Ruling } from './ruling.js';
import { Tacit } from './tacit.js';

export interface Tools {
  readonly transcriber: () => Transcriber;
  readonly examiner: Examiner;
  /** For the ansatz before the line element in force, which the paper may return to. */
  readonly former?: Examiner;
  /** The relations that the user has made premises. */
  readonly pinned: readonly PaperStep[];
  readonly seconds: number;
  /** After the time has run out. */
  readonly reset: () => void;
  readonly onStep: (step: PaperStep) => void;
}

const NOT_EQUATIONS = new Map([
  [BARE, 'it is a formula, and no relation'],
  [BECOMES, 'it is a substitution or a limit, and no equation'],
]);

function subjectOf({ relation }: PaperStep): string | undefined {
  const subject = loneMention(atomsIn(relation.left));
  return subject && plainName(subject);
}

export class Follower {
  readonly ledger: Ledger;
  readonly rulings = new Map<PaperStep, Ruling>();
  private readonly assessor: Assessor;

  constructor(
    private readonly part: Part,
    private readonly tools: Tools,
  ) {
    this.ledger = new Ledger(tools.examiner.stage);
    const derivationBy = (examiner: Examiner): Derivation =>
      new Derivation(this.ledger, examiner, new Tacit(part, examiner));
    this.assessor = new Assessor(
      this.ledger,
      this.rulings,
      derivationBy(tools.examiner),
      tools.former && derivationBy(tools.former),
    );
  }

  /** `carried` are the premises that earlier parts have left in force. */
  run(carried: readonly PaperStep[]): this {
    const { steps, next } = this.part;
    for (const step of new Set([...carried, ...this.tools.pinned])) this.admit(step);
    const explaining = new Map<PaperStep['explains'], PaperStep[]>();
    for (const step of steps.filter(({ explains }) => explains))
      explaining.set(step.explains, [...(explaining.get(step.explains) ?? []), step]);
    const done = new Set<PaperStep>();
    const visit = (step: PaperStep): void => {
      if (done.has(step)) return;
      done.add(step);
      // "where ..." is read before the display that it explains, if it defines something.
      for (const later of (step.display && explaining.get(step.display)) ?? []) {
        const subject = subjectOf(headOf(later));
        if (!later.display || (subject && this.ledger.isNew(subject))) visit(later);
      }
      this.ledger.moveTo(step);
      if (step.display) this.record({ step, ...this.assess(step) });
      else if (!isPointedTo(step) && !this.part.lineElement?.pieces.includes(step)) this.admit(step);
    };
    steps.forEach(visit);
    if (next?.step.display && !next.resumedAt)
      this.record({
        step: next.step,
        ...(this.inTime(() => this.assessLineElement(next)) ?? {
          status: 'given',
          reason: 'it is a line element',
        }),
      });
    this.excuseOtherCases();
    return this;
  }

  /** Undefined if the time runs out. */
  inTime<T>(action: () => T): T | undefined {
    try {
      return withinSeconds(this.tools.seconds, action);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      this.tools.reset();
      return undefined;
    }
  }

  private premise(transcript: Transcription, step: PaperStep): Premise {
    return premiseOf(transcript, this.tools.examiner.stage.lexicon, this.ledger.isNew, step);
  }

  /**
   * Its readings, and why it has no whole one. A link of a chain whose left side cannot be read is set against the
   * chain's start. Failing that, what cannot be read is taken as unknown.
   */
  private read(step: PaperStep): { readings: Premise[]; fault?: string } {
    const { relation } = step;
    const { text } = relation.sign;
    if (!EQUALS.has(text) && !NEARLY.has(text))
      return {
        readings: [],
        fault: NOT_EQUATIONS.get(text) ?? `only equations are followed, and this has ${text}`,
      };
    const transcriber = this.tools.transcriber();
    const isForm = this.part.lineElement && headOf(step) === headOf(this.part.lineElement.step);
    let fault: string | undefined;
    const readFrom = (from: PaperStep, hasUnknowns: boolean): Premise[] => {
      try {
        return transcriber
          .read(
            { ...relation, left: leftOf(from) },
            isForm ? transcriber.differentials : undefined,
            hasUnknowns,
          )
          .map((transcript) => this.premise(transcript, step));
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        fault ??= `it was not read: ${error.message}`;
        return [];
      }
    };
    let readings = readFrom(step, false);
    if (readings.length > 0) return { readings };
    for (
      let from = step.previous;
      from && EQUALS.has(from.relation.sign.text) && readings.length === 0;
      from = from.previous
    )
      readings = readFrom(from, false);
    return {
      fault: readings.length > 0 ? undefined : fault,
      readings: [...readings, ...readFrom(step, true)],
    };
  }

  /** Takes a relation as a premise without judging it. */
  private admit(step: PaperStep): void {
    const premise = this.inTime(() => this.read(step))?.readings.at(0);
    if (
      premise &&
      !isTautology(premise) &&
      !isRounded(premise) &&
      (premise.names.size > 0 || premise.needsMetric)
    )
      this.ledger.add(premise);
  }

  /** Reading and judging share the time for one relation. */
  private assess(step: PaperStep): Assessment {
    if (this.part.lineElement?.pieces.includes(step))
      return { status: 'given', reason: 'it is a part of the line element' };
    if (this.tools.pinned.includes(step)) return { status: 'given', reason: 'the claims file assumes it' };
    const late = `it was not decided in ${this.tools.seconds} s`;
    let read: Premise | undefined;
    const assessment = this.inTime((): Assessment => {
      const { readings, fault } = this.read(step);
      if (readings.length === 0) return { status: 'open', reason: fault };
      [read] = readings;
      const found = this.assessor.assess(readings);
      // An unknown is no new symbol of the author's.
      return fault && !found.proof ? { ...found, status: 'open', reason: fault } : found;
    });
    return assessment ?? (read ? this.assessor.unproved(read, late) : { status: 'open', reason: late });
  }

  private assessLineElement(element: LineElement): Assessment | undefined {
    if (!this.tools.examiner.stage.metric || element.form === 'matrix') return undefined;
    try {
      const equations = [`LineElement = ${this.tools.transcriber().metricOf(element)}`];
      return this.assessor.assessLineElement(this.premise({ equations, tex: {} }, element.step));
    } catch (error) {
      if (error instanceof Unreadable) return undefined;
      throw error;
    }
  }

  /** The paper goes on with the corrected form of a suspect, so that one slip draws one alarm. */
  private record(ruling: Ruling): void {
    const { step, status, read, corrected, proof, isAdmitted, blames, kept } = ruling;
    const { ledger } = this;
    const premise = corrected ?? read;
    const isLasting = (each: Premise): boolean => spanOf(each) === 'paper' && ledger.all.includes(each);
    // What follows from a passing remark outlives it.
    const isPassing = proof?.grounds.used.some(
      (each) => spanOf(each) !== 'paper' && !isValue(each) && !each.isLocus,
    );
    const isOfCase = proof?.grounds.used.some((each) => each.isOfCase === true || spanOf(each) !== 'paper');
    if (kept !== undefined) {
      if (kept) ledger.add(kept);
    } else if (premise && proof)
      ledger.add(
        Object.assign(premise, { isOfCase }),
        isPassing || isApproximate(premise) ? undefined : proof.grounds.used.filter(isLasting),
      );
    else if (premise && isAdmitted) ledger.add(Object.assign(premise, { isUnexplained: status === 'open' }));
    else if (!premise && status === 'open' && EQUALS.has(step.relation.sign.text) && !step.previous)
      ledger.withdraw(subjectOf(step));
    const start = proof && step.previous && this.rulings.get(headOf(step))?.read;
    const evaluation = start && premise && evaluationOf(start, premise, this.tools.examiner.stage.lexicon);
    if (evaluation) ledger.add(evaluation, [start, ...proof.grounds.used].filter(isLasting));
    if (blames) {
      ledger.correct(blames.read as Premise, blames.corrected as Premise);
      this.rulings.set(blames.step, blames);
    }
    this.rulings.set(step, ruling);
    this.tools.onStep(step);
  }

  /** An author who announces a special case, and goes on to print the corrected form too, means both. */
  private excuseOtherCases(): void {
    const printed = new Set(
      [...this.rulings.values()].flatMap(({ status, read }) =>
        status === 'follows' && read ? sidesOf(read) : [],
      ),
    );
    for (const { step, read, corrected } of this.rulings.values())
      if (corrected && printed.has(sidesOf(corrected)) && isSpecial(step))
        this.rulings.set(step, {
          step,
          read,
          status: 'open',
          reason: 'it seems meant for another case, since the paper also prints the form that follows',
        });
  }
}
