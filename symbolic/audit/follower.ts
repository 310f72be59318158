// Follows one part of a paper, relation by relation.
import { OutOfTime, withinSeconds } from '../algebra/budget.js';
import type { LineElement } from '../guess/line-elements.js';
import { atomsIn, loneMention } from '../guess/mentions.js';
import { headOf, type Step } from '../guess/narrative.js';
import type { Part } from '../guess/parts.js';
import { SIGN } from '../guess/sheet.js';
import { plainName } from '../guess/spelling.js';
import type { Transcriber, Transcript } from '../guess/transcriber.js';
import { BARE, BECOMES, EQUALS, NEARLY } from '../latex/source/relations.js';
import { Unreadable } from '../latex/unreadable.js';
import { isDerived, isPointedTo, isSpecial, isStipulated } from './cues.js';
import { Derivation, type Attempts, type Proof } from './derivation.js';
import type { Examiner } from './examiner.js';
import type { Grounds } from './grounds.js';
import { isLaw, Ledger, spanOf } from './ledger.js';
import { isApproximate, isValue, premiseOf, type Premise } from './premise.js';
import { slipIn, slipInDefinition } from './slips.js';
import { Tacit } from './tacit.js';

/** It follows from earlier relations; it defines or assumes something; one small change would make it follow; or none of those. */
export type AuditStatus = 'follows' | 'given' | 'suspect' | 'open';

export interface Ruling {
  readonly step: Step;
  readonly status: AuditStatus;
  readonly reason?: string;
  /** As it is printed. */
  readonly read?: Premise;
  /** Of the relation, or for a suspect of its corrected form. */
  readonly proof?: Proof;
  readonly change?: string;
  readonly corrected?: Premise;
  /** For a suspect definition, the later relation that follows only with the change. */
  readonly shownBy?: Step;
  /** For one that does not follow, the widest grounds on which it was tried. */
  readonly tried?: Grounds;
  /** Whether later relations may rest on it, though it does not follow. */
  readonly isAdmitted?: boolean;
}

export interface Tools {
  readonly transcriber: () => Transcriber;
  readonly examiner: Examiner;
  /** For the ansatz before the line element in force, which the paper may return to. */
  readonly former?: Examiner;
  /** The relations that the user has made premises. */
  readonly pinned: readonly Step[];
  readonly seconds: number;
  /** After the time has run out. */
  readonly reset: () => void;
  readonly onStep: (step: Step) => void;
}

const NO_METRIC = 'no line element is in force, so there is no curvature and no index can be moved';
const MAX_DOUBTFUL = 3;
/** How many relations before its first use a definition may be blamed. */
const NEAR_DEFINITION = 8;
const NOT_EQUATIONS = new Map([
  [BARE, 'it is a formula, and no relation'],
  [BECOMES, 'it is a substitution or a limit, and no equation'],
]);

const sidesOf = ({ equations }: Premise): string =>
  equations.map((text) => text.split(' = ').sort().join(' = ')).join();

export class Follower {
  readonly ledger: Ledger;
  readonly rulings = new Map<Step, Ruling>();
  private readonly derivation: Derivation;
  private readonly former?: Derivation;
  /** What stands for the relation in hand, if the time runs out. */
  private meanwhile!: Omit<Ruling, 'step'>;

  constructor(
    private readonly part: Part,
    private readonly tools: Tools,
  ) {
    this.ledger = new Ledger(tools.examiner.stage);
    const derivationBy = (examiner: Examiner): Derivation =>
      new Derivation(this.ledger, examiner, new Tacit(part, examiner));
    this.derivation = derivationBy(tools.examiner);
    this.former = tools.former && derivationBy(tools.former);
  }

  /** `carried` are the premises that earlier parts have left in force. */
  run(carried: readonly Step[]): this {
    const { steps, next } = this.part;
    for (const step of new Set([...carried, ...this.tools.pinned])) this.admit(step);
    const explained = new Map<Step['explains'], Step[]>();
    for (const step of steps.filter(({ explains }) => explains))
      explained.set(step.explains, [...(explained.get(step.explains) ?? []), step]);
    const done = new Set<Step>();
    const visit = (step: Step): void => {
      if (done.has(step)) return;
      done.add(step);
      // "where ..." is read before the display that it explains.
      for (const later of (step.display && explained.get(step.display)) ?? [])
        if (this.definesSomethingNew(later)) visit(later);
      this.ledger.moveTo(step);
      if (this.part.lineElement?.pieces.includes(step)) {
        if (step.display)
          this.rule(step, () => ({ status: 'given', reason: 'it is a part of the line element' }));
      } else if (this.tools.pinned.includes(step))
        this.rule(step, () => ({ status: 'given', reason: 'the claims file assumes it' }));
      else if (step.display) this.rule(step, () => this.judge(step));
      else if (!isPointedTo(step)) this.admit(step);
    };
    steps.forEach(visit);
    if (next?.step.display && !next.resumedAt) this.rule(next.step, () => this.judgeLineElement(next));
    this.excuseOtherCases();
    return this;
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

  private definesSomethingNew(step: Step): boolean {
    const subject = loneMention(atomsIn(headOf(step).relation.left));
    return !step.display || (subject !== undefined && this.ledger.isNew(plainName(subject)));
  }

  inTime<T>(action: () => T): T | undefined {
    try {
      return withinSeconds(this.tools.seconds, action);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      this.tools.reset();
      return undefined;
    }
  }

  private premise(transcript: Transcript, step: Step): Premise {
    return premiseOf(transcript, this.tools.examiner.stage.lexicon, this.ledger.isNew, step);
  }

  /** Its readings, or why it has none. A link of a chain whose left side cannot be read is set against the chain's start. */
  private read(step: Step): Premise[] | string {
    const { relation, previous } = step;
    const { text } = relation.sign;
    if (!EQUALS.has(text) && !NEARLY.has(text))
      return NOT_EQUATIONS.get(text) ?? `only equations are followed, and this has ${text}`;
    const isForm = this.part.lineElement && headOf(step) === headOf(this.part.lineElement.step);
    let reason = '';
    for (let from: Step | undefined = step; from; from = from.previous) {
      try {
        const transcripts = this.tools
          .transcriber()
          .read(
            { ...relation, left: from.relation.left },
            isForm ? this.tools.transcriber().differentials : undefined,
          );
        return transcripts.map((transcript) => this.premise(transcript, step));
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        reason ||= `it was not read: ${error.message}`;
        if (!previous || !EQUALS.has(from.previous?.relation.sign.text ?? '')) break;
      }
    }
    return reason;
  }

  /** Takes a relation as a premise without judging it. */
  private admit(step: Step): void {
    const readings = this.inTime(() => this.read(step));
    const premise = Array.isArray(readings) ? readings[0] : undefined;
    if (premise && !this.isEmpty(premise) && !/\.\d/.test(premise.equations[0])) this.ledger.add(premise);
  }

  private isEmpty({ equations, names, needsMetric }: Premise): boolean {
    return (
      equations[0].startsWith('Position[') ||
      equations.every((text) => new Set(text.split(' = ')).size === 1) ||
      (names.size === 0 && !needsMetric)
    );
  }

  private rule(step: Step, judge: () => Omit<Ruling, 'step'>): void {
    this.meanwhile = { status: 'open', reason: `it was not read in ${this.tools.seconds} s` };
    const ruling: Ruling = { step, ...(this.inTime(judge) ?? this.meanwhile) };
    const { status, read, corrected, proof, isAdmitted } = ruling;
    const premise = corrected && status === 'suspect' ? corrected : read;
    if (premise && proof)
      this.ledger.add(
        premise,
        proof.grounds.used.filter(
          (each) =>
            each.step && spanOf(each) === 'paper' && !this.ledger.all.some(({ rate }) => rate === each),
        ),
      );
    else if (premise && isAdmitted) this.ledger.add(premise);
    else if (!premise && status === 'open' && EQUALS.has(step.relation.sign.text)) {
      const subject = loneMention(atomsIn(step.relation.left));
      if (subject && !step.previous) this.ledger.withdraw(plainName(subject));
    }
    this.rulings.set(step, ruling);
    this.tools.onStep(step);
  }

  private judge(step: Step): Omit<Ruling, 'step'> {
    const readings = this.read(step);
    if (typeof readings === 'string') return { status: 'open', reason: readings };
    const [read] = readings;
    const { ledger } = this;
    if (read.equations[0].startsWith('Position['))
      return { status: 'given', reason: 'it names the coordinates' };
    if (read.equations.every((text) => new Set(text.split(' = ')).size === 1))
      return { status: 'given', read, reason: 'its sides are the same, so it only introduces notation' };
    const repeated = ledger.given.filter((premise) => sidesOf(premise) === sidesOf(read));
    const { isFresh } = read;
    const isExact = !/\.\d/.test(read.equations.join());
    if (!isExact && isValue(read)) return { status: 'given', read, reason: 'it is a numerical value' };
    if (read.needsMetric && !this.tools.examiner.stage.metric) {
      const isLaw = read.names.size > 0 || read.equations[0].endsWith('= 0');
      const isGiven =
        isFresh ||
        isStipulated(step) ||
        (read.names.size > 0 && !isDerived(step) && /\[/.test(read.equations[0]));
      return {
        status: isGiven ? 'given' : 'open',
        read,
        reason: isGiven ? undefined : NO_METRIC,
        isAdmitted: isLaw && isExact,
      };
    }
    const isStated = isStipulated(step) || isFresh || read.isLocus;
    const bringsSymbol = [...read.names].some(ledger.isNew);
    const givesForm =
      read.form?.isDirect === true &&
      !ledger.given.some(({ form }) => form?.subject === read.form?.subject && !isValue(read));
    // A false identity of geometry would only flatten the metric.
    const isAdmitted =
      isExact && (read.names.size > 0 || (read.needsMetric && read.equations[0].endsWith('= 0')));
    const unproved = (reason: string, tried?: Grounds): Omit<Ruling, 'step'> =>
      isExact && (isStated || bringsSymbol || givesForm)
        ? { status: 'given', read, tried, isAdmitted }
        : { status: 'open', read, tried, isAdmitted, reason };
    this.meanwhile = unproved(`it was not decided in ${this.tools.seconds} s`);
    const attempts: (Attempts & { goal: Premise; derivation: Derivation })[] = [];
    const tries = this.derivationsFor(read).flatMap((derivation) =>
      readings.map((goal) => ({ goal, derivation })),
    );
    for (const { goal, derivation } of isFresh && read.form?.isDirect && !read.needsMetric ? [] : tries) {
      // A result that was announced is derived anew.
      const attempt = { goal, derivation, ...derivation.find(goal, repeated) };
      const { proof } = attempt;
      // That a constant is constant is our guess, and no result.
      if (
        proof?.grounds.used.length === 0 &&
        !goal.needsMetric &&
        goal.equations.every((text) => /^diff\(\w+, ?\w+\) = 0$/.test(text))
      )
        return { status: 'given', read };
      if (proof && !(goal.tex.sign === 'either' && proof.grounds.free.includes(SIGN)))
        return { status: 'follows', read: goal, proof };
      attempts.push(attempt);
    }
    if (repeated.length > 0) return { status: 'given', read, reason: 'it repeats a premise', isAdmitted };
    const tried = attempts
      .at(0)
      ?.failures.toSorted((a, b) => b.grounds.used.length - a.grounds.used.length)
      .at(0)?.grounds;
    if (!isExact) return { status: 'open', read, tried, reason: 'it has rounded numbers' };
    let excuse: string | undefined;
    for (const { goal, derivation, failures } of isStated ||
    bringsSymbol ||
    (isValue(read) && !isDerived(step))
      ? []
      : attempts) {
      const slip = slipIn(goal, failures, derivation, (equations) =>
        this.premise({ ...goal, equations }, step),
      );
      if (slip?.excuse)
        excuse ??= `it may be meant for ${slip.excuse}; it would follow if one were to ${slip.change}`;
      else if (slip) return { status: 'suspect', read: goal, ...slip };
    }
    const excused = isStipulated(step) ? undefined : this.blameDefinition(attempts.at(0));
    if (excused) return { status: 'follows', read, proof: excused };
    if (excuse) return { status: 'open', read, tried, isAdmitted, reason: excuse };
    const reason = attempts.at(0)?.reason;
    return unproved(
      reason ??
        (isApproximate(read)
          ? 'it is approximate, and does not hold exactly'
          : 'it does not follow from the equations in force, and no small change makes it follow'),
      tried,
    );
  }

  /** Marks a definition as suspect, if one that nothing has confirmed is a slip away from making the goal follow. */
  private blameDefinition(attempt?: Attempts & { goal: Premise; derivation: Derivation }): Proof | undefined {
    const failures = attempt?.failures.filter(({ grounds }) => grounds.needsMetric) ?? [];
    const failure = failures.find(({ grounds }) => grounds.used.some(isLaw)) ?? failures.at(-1);
    const recent = [...this.rulings.values()]
      .slice(-NEAR_DEFINITION)
      .flatMap(({ status, read }) => (status === 'given' && read ? read : []));
    if (!attempt || !failure || attempt.goal.equations.length > 1) return undefined;
    const { goal, derivation } = attempt;
    const confirmed = new Set([...this.rulings.values()].flatMap(({ proof }) => proof?.grounds.used ?? []));
    const isDoubtful = (each: Premise): boolean =>
      recent.includes(each) &&
      each.form?.isDirect === true &&
      each.form.head === each.form.subject &&
      goal.names.has(each.form.subject) &&
      !confirmed.has(each) &&
      !failure.grounds.stage.metricNames.has(each.form.subject);
    for (const definition of failure.grounds.used.filter(isDoubtful).slice(-MAX_DOUBTFUL)) {
      const step = definition.step as Step;
      const slip = slipInDefinition(goal, failure, definition, derivation, (equations) => ({
        ...this.premise({ ...definition, equations }, step),
        isFresh: true,
      }));
      if (!slip) continue;
      this.ledger.correct(definition, slip.corrected);
      this.rulings.set(step, {
        step,
        status: 'suspect',
        read: definition,
        change: slip.change,
        corrected: slip.corrected,
        shownBy: goal.step,
      });
      return slip.proof;
    }
    return undefined;
  }

  /** The former metric comes first for a relation that has its functions, and second for one with other fields. */
  private derivationsFor({ names }: Premise): Derivation[] {
    const { derivation, former } = this;
    const { metricNames, lexicon } = derivation.examiner.stage;
    const fields = [...names].filter((name) => lexicon.scalars.get(name)?.length && !metricNames.has(name));
    if (!former || fields.length === 0) return [derivation];
    return fields.some((name) => former.examiner.stage.metricNames.has(name))
      ? [former]
      : [derivation, former];
  }

  /** The line element that ends this part may be the one in force, with what has been found put in. */
  private judgeLineElement(element: LineElement): Omit<Ruling, 'step'> {
    const { step } = element;
    const { examiner, transcriber } = this.tools;
    const given = { status: 'given', reason: 'it is a new line element' } as const;
    if (!examiner.stage.metric || element.form === 'matrix') return given;
    let goal: Premise;
    try {
      goal = this.premise({ equations: [`LineElement = ${transcriber().metricOf(element)}`], tex: {} }, step);
    } catch (error) {
      if (error instanceof Unreadable) return given;
      throw error;
    }
    if (goal.equations[0] === `LineElement = ${examiner.stage.metric}`)
      return { ...given, read: goal, reason: 'it repeats the line element' };
    const { proof, failures } = this.derivation.find(goal);
    if (proof) return { status: 'follows', read: goal, proof };
    const slip =
      isDerived(step) && !isStipulated(step)
        ? slipIn(goal, failures, this.derivation, (equations) => this.premise({ ...goal, equations }, step))
        : undefined;
    return slip &&
      !slip.excuse &&
      slip.proof.grounds.used.length > 0 &&
      !/^(?:add|leave out)/.test(slip.change)
      ? { status: 'suspect', read: goal, ...slip }
      : given;
  }
}
