// Gives one relation its status, from the premises in force.
import type { PaperStep } from '../guess/narrative.js';
import { SIGN } from '../guess/sheet.js';
import { Approximations } from './approximations.js';
import { isDerived, isMeantNearly, isStipulated } from './cues.js';
import type { PremiseSearch, Derivation, Proof } from './derivation.js';
import type { Grounds } from './grounds.js';
import { isLaw, type Ledger } from './ledger.js';
import {
  hasRemainder,
  isApproximate,
  isRounded,
  isTautology,
  isValue,
  sidesOf,
  type Premise,
} from './premise.js';
import type { Assessment, Ruling } from './ruling.js';
import { slipIn, slipInDefinition } from './slips.js';
import { asSolution } from './solutions.js';

const NO_METRIC = 'no line element is in force, so there is no curvature and no index can be moved';
/** How many relations before its first use a definition may be blamed, and how many definitions are tried. */
const NEAR_DEFINITION = 8;
const MAX_DOUBTFUL = 3;

interface GoalSearch extends PremiseSearch {
  readonly goal: Premise;
  readonly derivation: Derivation;
}

export class Assessor {
  constructor(
    private readonly ledger: Ledger,
    private readonly rulings: ReadonlyMap<PaperStep, Ruling>,
    private readonly derivation: Derivation,
    /** Under the ansatz before the line element in force, which the paper may return to. */
    private readonly former?: Derivation,
  ) {}

  /** For a relation that does not follow: given if it brings something new, and else open for this reason. */
  unproved(read: Premise, reason: string, tried?: Grounds): Assessment {
    const { ledger } = this;
    const givesForm =
      read.form?.isDirect &&
      !ledger.given.some(({ form }) => form?.subject === read.form?.subject && !isValue(read));
    const isNew =
      isStipulated(read.step as PaperStep) ||
      read.isLocus ||
      ledger.isFieldEquation(read) ||
      givesForm ||
      [...read.names].some(ledger.isNew);
    return {
      read,
      tried,
      isAdmitted: this.canBePremise(read),
      ...(isNew && !isRounded(read) ? { status: 'given' } : { status: 'open', reason }),
    };
  }

  /** `readings` are those of one relation, the likeliest first. */
  assess(readings: readonly Premise[]): Assessment {
    const [read] = readings;
    const atSight = this.atSight(read);
    if (atSight) return atSight;
    if (read.needsMetric && this.hasOtherMetric)
      return {
        status: 'open',
        read,
        reason: 'the paper has listed components that the line element in force does not have',
      };
    const repeated = this.ledger.given.filter((premise) => sidesOf(premise) === sidesOf(read));
    const attempts: GoalSearch[] = [];
    for (const derivation of this.derivationsFor(read))
      for (const goal of readings) {
        // A result that was announced is derived anew.
        const attempt = { goal, derivation, ...derivation.find(goal, repeated) };
        const { proof } = attempt;
        if (proof && this.isOurGuess(goal, proof))
          return { status: 'given', read, isAdmitted: proof.grounds.used.length > 0 };
        // A sign that is tied to that of a premise may not be either one.
        if (proof && !(goal.tex.sign === 'either' && proof.grounds.free.includes(SIGN)))
          return { status: 'follows', read: goal, proof };
        attempts.push(attempt);
      }
    const local = repeated.length === 0 ? this.derivation.findAtPlace(read) : undefined;
    if (local?.proof) return { status: 'follows', read: local.goal, proof: local.proof, kept: read };
    if (local) attempts.push({ ...local, derivation: this.derivation });
    if (repeated.length > 0)
      return { status: 'given', read, reason: 'it repeats a premise', isAdmitted: this.canBePremise(read) };
    return this.inexact(read, attempts);
  }

  /** For a relation that does not follow as it stands: an approximation, a solution, a slip, or none of these. */
  private inexact(read: Premise, attempts: readonly GoalSearch[]): Assessment {
    const [{ failures, reason, derivation }] = attempts;
    const tried = failures.toSorted((a, b) => b.grounds.used.length - a.grounds.used.length).at(0)?.grounds;
    if (isRounded(read)) return this.unproved(read, 'it has rounded numbers', tried);
    const isNear =
      (isMeantNearly(read.step as PaperStep) || hasRemainder(read)) &&
      !(read.form && [...read.names].some(this.ledger.isNew));
    const near = isNear ? new Approximations(read, failures, derivation, this.ledger).assess() : undefined;
    if (near?.status === 'follows') return near;
    const solution = asSolution(read, this.ledger, derivation);
    if (solution?.status === 'given') return solution;
    const suspicion = this.suspicion(attempts, tried);
    if (suspicion?.status === 'suspect') return suspicion;
    const usual = isApproximate(read)
      ? 'it is approximate, and was not found as a series or by leaving out terms'
      : 'it does not follow from the equations in force, and no small change makes it follow';
    return near ?? solution ?? suspicion ?? this.unproved(read, reason ?? usual, tried);
  }

  /** Whether it only says what we had guessed: that a constant is constant, or what a usual letter means. */
  private isOurGuess({ equations, names }: Premise, { grounds: { used, needsMetric } }: Proof): boolean {
    if (needsMetric || used.length > 1) return false;
    if (used.length === 0) return equations.every((text) => /^diff\((?:\w+, ?|.*, )\w+\) = 0$/.test(text));
    return used[0].isGuess === true && names.size <= used[0].names.size && [...names].some(this.ledger.isNew);
  }

  /** A paper may go over to another metric by listing its components. One that differs may be a slip, but not two. */
  private get hasOtherMetric(): boolean {
    const { metricNames } = this.derivation.examiner.stage;
    // A given component may say what a free function of the line element is.
    const isFixed = ({ sheet }: Grounds): boolean =>
      !Object.keys(sheet.functions).some((name) => metricNames.has(name));
    const differs = ({ status, read, tried }: Ruling): boolean =>
      tried !== undefined &&
      (status === 'open' || (status === 'given' && isFixed(tried))) &&
      /^Metric\[_\w+,_\w+\] = (?!0$)[^[]*$/.test(read?.equations.join() ?? '');
    return [...this.rulings.values()].filter(differs).length > 1;
  }

  /** The line element that ends a part may be the one in force, with what has been found put in. */
  assessLineElement(goal: Premise): Assessment | undefined {
    const { derivation } = this;
    if (goal.equations[0] === `LineElement = ${derivation.examiner.stage.metric}`)
      return { status: 'given', read: goal, reason: 'it repeats the line element' };
    const { proof, failures } = derivation.find(goal);
    if (proof) return { status: 'follows', read: goal, proof };
    const slip = isDerived(goal.step as PaperStep) ? slipIn(goal, failures, derivation) : undefined;
    // Another term makes another metric, as a charge does.
    const isSlip = slip && !slip.excuse && slip.proof.grounds.used.length > 0 && slip.kind !== 'term';
    return isSlip ? { status: 'suspect', read: goal, ...slip } : undefined;
  }

  /** A wrong formula for curvature is no condition on the metric. It would only make a special case of it. */
  private canBePremise(read: Premise): boolean {
    const { metricNames, lexicon } = this.derivation.examiner.stage;
    const isOfMetric = (name: string): boolean => metricNames.has(name) || lexicon.coordinates.includes(name);
    const isMeant =
      read.equations[0].endsWith('= 0') || (read.names.size > 0 && isStipulated(read.step as PaperStep));
    return (
      !isRounded(read) &&
      (read.needsMetric ? isMeant || ![...read.names].every(isOfMetric) : read.names.size > 0)
    );
  }

  /** For one that needs no search. */
  private atSight(read: Premise): Assessment | undefined {
    const step = read.step as PaperStep;
    if (isTautology(read)) return { status: 'given', reason: 'it only introduces notation' };
    if (isRounded(read) && isValue(read)) return { status: 'given', read, reason: 'it is a numerical value' };
    if (read.needsMetric && !this.derivation.examiner.stage.metric) {
      const isStated =
        read.isFresh ||
        isStipulated(step) ||
        (read.names.size > 0 && !isDerived(step) && read.equations[0].includes('['));
      return {
        read,
        isAdmitted: this.canBePremise(read),
        ...(isStated ? { status: 'given' } : { status: 'open', reason: NO_METRIC }),
      };
    }
    return read.isFresh && read.form?.isDirect && !read.needsMetric
      ? this.unproved(read, 'it has rounded numbers')
      : undefined;
  }

  /** The former metric alone serves a relation that has its functions. It comes second for one with other fields. */
  private derivationsFor({ names }: Premise): Derivation[] {
    const { derivation, former } = this;
    const { metricNames, lexicon } = derivation.examiner.stage;
    const fields = [...names].filter((name) => lexicon.scalars.get(name)?.length && !metricNames.has(name));
    if (!former || fields.length === 0) return [derivation];
    return fields.some((name) => former.examiner.stage.metricNames.has(name))
      ? [former]
      : [derivation, former];
  }

  /** A slip in the relation itself, or in a definition that it uses, or a change that would be one but for an excuse. */
  private suspicion(attempts: readonly GoalSearch[], tried?: Grounds): Assessment | undefined {
    const [{ goal: read }] = attempts;
    const step = read.step as PaperStep;
    const isDefinition =
      read.isFresh ||
      read.isLocus ||
      step.relation.sign.text === '\\equiv' ||
      (isValue(read) && !isDerived(step));
    if (isDefinition || [...read.names].some(this.ledger.isNew)) return undefined;
    let excuse: string | undefined;
    for (const { goal, derivation, failures } of attempts) {
      const slip = slipIn(goal, failures, derivation);
      if (slip && this.isShared(slip.corrected))
        return {
          status: 'open',
          read: goal,
          reason: 'its left side has the slip that is shown for the link before it',
        };
      // A form that holds at one place is no premise elsewhere.
      const isLocal =
        slip?.proof.grounds.used.some(({ isLocus }) => isLocus) === true && read.equations[0].includes('at(');
      if (slip && !slip.excuse)
        return { status: 'suspect', read: goal, ...slip, ...(isLocal && { kept: null }) };
      excuse ??= slip && `it may be meant for ${slip.excuse}; it would follow if one were to ${slip.change}`;
    }
    if (isStipulated(step)) return undefined;
    const blames = this.suspectDefinition(attempts[0]);
    if (blames) return { status: 'open', read, blames, reason: 'it follows only if a definition is changed' };
    return excuse === undefined
      ? undefined
      : { status: 'open', read, tried, isAdmitted: this.canBePremise(read), reason: excuse };
  }

  /** A slip in the middle of a chain breaks two links. */
  private isShared({ step }: Premise): boolean {
    const { status, read, corrected } = (step?.previous && this.rulings.get(step.previous)) ?? {};
    const rightOf = (premise?: Premise): string =>
      String(premise?.equations.map((text) => text.split(' = ')[1]));
    return status === 'suspect' && rightOf(read) !== rightOf(corrected);
  }

  /** A recent definition that nothing has confirmed, and that is a slip away from making the goal follow. */
  private suspectDefinition({ goal, derivation, failures }: GoalSearch): Ruling | undefined {
    const geometric = failures.filter(({ grounds }) => grounds.needsMetric);
    const failure = geometric.find(({ grounds }) => grounds.used.some(isLaw)) ?? geometric.at(-1);
    if (!failure || goal.equations.length > 1) return undefined;
    const rulings = [...this.rulings.values()];
    const recent = rulings.slice(-NEAR_DEFINITION).map(({ status, read }) => status === 'given' && read);
    const confirmed = new Set(rulings.flatMap(({ proof }) => proof?.grounds.used ?? []));
    const isDoubtful = (each: Premise): boolean => {
      const { isDirect, subject = '', head } = each.form ?? {};
      return (
        recent.includes(each) &&
        !confirmed.has(each) &&
        isDirect === true &&
        head === subject &&
        goal.names.has(subject) &&
        !failure.grounds.stage.metricNames.has(subject)
      );
    };
    for (const read of failure.grounds.used.filter(isDoubtful).slice(-MAX_DOUBTFUL)) {
      const slip = slipInDefinition(goal, failure, read, derivation);
      if (slip?.proof.grounds.needsMetric)
        return {
          step: read.step as PaperStep,
          status: 'suspect',
          read,
          change: slip.change,
          corrected: slip.corrected,
          shownBy: goal.step,
        };
    }
    return undefined;
  }
}
