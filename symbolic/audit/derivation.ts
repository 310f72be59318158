// Looks for the few premises from which a relation follows.
import type { Examiner } from './examiner.js';
import { workMeter } from '../algebra/budget.js';
import type { Lexicon } from '../guess/lexicon.js';
import { isPassed, type Passed } from '../judge/decision.js';
import type { Grounds } from './grounds.js';
import { isLaw, isUnit, spanOf, type Ledger } from './ledger.js';
import { atPlace, placePremise } from './places.js';
import { isApproximate, isNonLocal, isValue, type Premise } from './premise.js';
import { subsetsFor } from './subsets.js';
import type { Tacit } from './tacit.js';

const RECENT = 3;
/** Operations on terms for one relation, after which no further set of premises is begun. */
const SEARCH_WORK = 4e6;
/** So many conditions are first tried all at once. */
const FEW = 3;

export interface Proof {
  readonly grounds: Grounds;
  readonly decision: Passed;
}

export interface FailedTry {
  readonly grounds: Grounds;
  /** Those that were offered, of which the grounds use some. */
  readonly premises: readonly Premise[];
}

export interface PremiseSearch {
  readonly proof?: Proof;
  /** Under which premises it is refuted. */
  readonly failures: readonly FailedTry[];
  /** Why there is no proof, unless it simply fails. */
  readonly reason?: string;
}

/** Whether a premise in force is meant for a relation. */
function bearsOn(premise: Premise, goal: Premise, { scalars }: Lexicon): boolean {
  const { form, names } = premise;
  if (isApproximate(premise) && !isApproximate(goal)) return false;
  if (!form) return true;
  // r = r_0 is a place, to a relation that differentiates by r.
  const isPlace = [...names].every(
    (name) => name === form.subject || name.startsWith(`${form.subject}_`) || scalars.get(name)?.length === 0,
  );
  if (isPlace && new RegExp(`/diff\\(${form.subject},|diff\\(.*,${form.subject}[,)]`).test(goal.equations[0]))
    return false;
  // Who has set k = 0 no longer writes k, unless to put that value in.
  const result =
    goal.step?.previous || goal.form?.subject === form.subject
      ? goal.equations.map((text) => text.split(' = ')[1])
      : goal.equations;
  return !isValue(premise) || !result.some((text) => new RegExp(`\\b${form.subject}\\b`).test(text));
}

export class Derivation {
  private spent = workMeter();

  constructor(
    private readonly ledger: Ledger,
    readonly examiner: Examiner,
    private readonly tacit: Tacit,
  ) {}

  /** `without` are premises that it may not rest on, and `also` are offered with every set. */
  find(goal: Premise, without: readonly Premise[] = [], also: readonly Premise[] = []): PremiseSearch {
    const [failures, reasons, doubts]: [FailedTry[], string[], string[]] = [[], [], []];
    const tried = new Set<string>();
    this.spent = workMeter();
    for (const candidates of this.candidates(goal, without, also)) {
      const premises = [...candidates, ...also];
      const grounds = this.examiner.groundsFor(premises, goal);
      const key = JSON.stringify([grounds?.sheet, grounds?.isPointwise]);
      if (tried.has(key)) continue;
      tried.add(key);
      const outcome = this.examiner.examine(goal, premises);
      if (outcome.kind === 'unknown') reasons.push(outcome.reason);
      else if (outcome.kind === 'fails') failures.push({ grounds: outcome.grounds, premises });
      else {
        const proof = this.proofFrom(goal, outcome.grounds);
        if (typeof proof === 'object') return { proof, failures };
        doubts.push(proof);
      }
      if (this.spent() > SEARCH_WORK) break;
    }
    return { failures, reason: doubts.at(0) ?? (failures.length > 0 ? undefined : reasons.at(0)) };
  }

  /** For a relation between values at one place, with the premises about that place. */
  findAtPlace(goal: Premise): (PremiseSearch & { goal: Premise }) | undefined {
    const { lexicon } = this.examiner.stage;
    const { place, local } = atPlace(goal, lexicon) ?? {};
    if (!place || !local) return undefined;
    const there = this.ledger.given
      .flatMap((each) => atPlace(each, lexicon) ?? [])
      .filter((each) => each.place === place);
    const ownGoal = { ...local, isLocus: false };
    const placed = this.ledger.given.filter((each) => each.equations[0].includes('at('));
    return {
      goal: ownGoal,
      ...this.find(ownGoal, placed, [placePremise(place, lexicon), ...there.map((each) => each.local)]),
    };
  }

  /** The judge's pass, with no premise that it can do without. Or else why there is none. */
  proofFrom(goal: Premise, found: Grounds): Proof | string {
    const { examiner } = this;
    let grounds = found;
    for (const premise of found.used.toSorted(
      (a, b) => Number(a.form !== undefined) - Number(b.form !== undefined),
    )) {
      const others = grounds.used.filter((each) => each !== premise);
      const outcome =
        others.length < grounds.used.length
          ? examiner.examine(goal, others, grounds.isPointwise && !premise.isLocus)
          : undefined;
      if (outcome?.kind === 'holds') grounds = outcome.grounds;
    }
    // What a link of a chain drops from its left side was tested in the link before.
    const idle =
      grounds.used.length > 0
        ? examiner
            .idleTerms(goal, grounds)
            .filter(
              (term) =>
                !goal.step?.previous || goal.equations.some((text) => text.split(' = ')[1].includes(term)),
            )
        : [];
    const bare =
      idle.length > 0
        ? examiner.groundsFor(
            grounds.used.filter(
              ({ form }) =>
                typeof form?.body === 'string' &&
                /\bd(?!iff)[a-z]+\b/.test(form.body) &&
                examiner.stage.metricNames.has(form.subject),
            ),
            goal,
          )
        : undefined;
    const anyway = bare ? examiner.idleTerms(goal, bare) : [];
    const untested = idle.find((term) => !anyway.includes(term));
    if (untested) return `it holds only in a special case, in which ${untested} drops out`;
    const { decision, grounds: final } = examiner.judge(goal.equations, grounds);
    if (isPassed(decision)) return { grounds: final, decision };
    return decision.verdict === 'undecided'
      ? decision.reason
      : 'it fails in a special case of the equations that it would rest on';
  }

  /** As many of the conditions as hold together, taken in their order. */
  private compatible(definitions: readonly Premise[], conditions: readonly Premise[]): Premise[] {
    const fits = (some: readonly Premise[]): boolean => this.examiner.areCompatible(definitions, some);
    if (conditions.length <= FEW && fits(conditions)) return [...conditions];
    return conditions.reduce<Premise[]>(
      (kept, condition) =>
        this.spent() < SEARCH_WORK && fits([...kept, condition]) ? [...kept, condition] : kept,
      [],
    );
  }

  private cited({ step }: Premise): Premise[] {
    const labels = step?.references ?? [];
    const equations =
      labels.length === 0
        ? []
        : this.ledger.all.filter((premise) =>
            premise.step?.display?.equations.some(
              (equation) =>
                equation.relations.includes(premise.step?.relation as never) &&
                [...equation.labels, ...(premise.step?.display?.blockLabels ?? [])].some((label) =>
                  labels.includes(label),
                ),
            ),
          );
    return equations;
  }

  /** The cheapest first. */
  private *candidates(
    goal: Premise,
    without: readonly Premise[],
    also: readonly Premise[],
  ): Generator<readonly Premise[]> {
    // What the prose says for a while may be of another case, so it is tried second.
    const passing = this.ledger.given.filter(
      (each) => spanOf(each) !== 'paper' && !each.isLocus && !(isValue(each) && spanOf(each) === 'section'),
    );
    yield* this.candidatesAmong(goal, [...without, ...passing], also);
    if (passing.length > 0) yield* this.candidatesAmong(goal, without, also);
  }

  private *candidatesAmong(
    goal: Premise,
    without: readonly Premise[],
    also: readonly Premise[],
  ): Generator<readonly Premise[]> {
    const { ledger } = this;
    const applies = (premise: Premise): boolean =>
      !without.includes(premise) &&
      (this.examiner.stage.metric !== undefined || !premise.needsMetric) &&
      bearsOn(premise, goal, this.examiner.stage.lexicon);
    const known = new Set(ledger.given.map(({ form }) => form?.subject));
    const isOfUnknown = ({ equations }: Premise): boolean =>
      [...equations[0].matchAll(/\bat\((?:diff\()*(\w+)/g)].some(([, name]) => !known.has(name));
    // An integral, or a free function's value at one place, is of use only to a relation that has one, or that is about its subject.
    const local = (premise: Premise): Premise[] =>
      !(isNonLocal(premise) || isOfUnknown(premise)) ||
      isNonLocal(goal) ||
      isOfUnknown(goal) ||
      (goal.form && goal.form.subject === premise.form?.subject)
        ? [premise]
        : premise.rate
          ? [premise.rate]
          : [];
    const evaluations = isNonLocal(goal) ? [] : ledger.standing.filter(({ evaluates }) => evaluates);
    const given = ledger.given
      .filter(applies)
      .map((each) => evaluations.findLast(({ evaluates }) => evaluates === each) ?? each)
      .flatMap(local);
    const inForce = [
      ...this.examiner.stage.own,
      ...given,
      ...this.tacit.premisesBeside([...this.examiner.stage.own, ...given], goal),
    ];
    const inOrder = (...lists: (readonly Premise[])[]): Premise[] =>
      [
        ...new Set([
          ...this.examiner.stage.own,
          ...ledger.all.flatMap((each) => [each, each.rate ?? each]),
          ...inForce,
        ]),
      ].filter((each) => lists.some((list) => list.includes(each)));
    const { definitions, conditions: all } = ledger.bearingOn(goal, inForce, this.examiner.stage);
    // An approximation beside the equation that it comes from would force what it neglects to vanish.
    const conditions = [...definitions, ...all].some(isApproximate) ? all.filter(isApproximate) : all;
    const general = definitions.filter(
      (each) => !isValue(each) || !each.step || isUnit(each.form?.subject ?? ''),
    );
    if (!goal.form) yield [];
    yield general.filter(
      ({ form }) =>
        goal.names.has(form?.subject ?? '') || this.examiner.stage.metricNames.has(form?.subject ?? ''),
    );
    yield general;
    yield definitions;
    if (goal.step?.relation.sign.text === '\\equiv' && goal.form?.isDirect) return;
    if ([...goal.names].some((name) => ledger.isNew(name) && !inForce.some(({ names }) => names.has(name))))
      return;

    const loci = inForce.filter(
      ({ isLocus, names }) =>
        isLocus &&
        ![...names].some(
          (name) => goal.names.has(name) && this.examiner.stage.lexicon.coordinates.includes(name),
        ),
    );
    const lemmas = ledger.standing
      .flatMap(local)
      .filter(
        (each) =>
          applies(each) &&
          !each.isLocus &&
          each.step?.display &&
          [...each.names].some((name) => goal.names.has(name) && !isUnit(name)),
      );
    const [cited, recent] = [
      this.cited(goal).filter((each) => !without.includes(each)),
      lemmas.slice(-RECENT).toReversed(),
    ];
    if (cited.length > 0) yield inOrder(definitions, cited);
    // Definitions that are left over from a special case would spoil any larger set.
    const scalar = ledger.standing
      .flatMap(local)
      .filter((each) => applies(each) && !each.needsMetric && !each.isLocus && each.equations.length === 1);
    if (!goal.needsMetric)
      yield* subsetsFor(goal, scalar, also, this.examiner.stage.lexicon).map((subset) => inOrder(subset));
    const laws = conditions.filter(isLaw).slice(0, 1);
    for (const condition of conditions.length > 1 ? new Set([...conditions.slice(0, 2), ...laws]) : [])
      yield inOrder(definitions, [condition]);
    const newest = this.compatible(definitions, conditions);
    yield inOrder(definitions, newest);
    if (newest.length < conditions.length) {
      yield inOrder(definitions, this.compatible(definitions, conditions.toReversed()));
      if (general.length < definitions.length) yield inOrder(general, this.compatible(general, conditions));
    }
    if (cited.length > 0) yield inOrder(definitions, cited, recent.slice(0, 1));
    // Where not all conditions could be used, the last few equations may be enough.
    if (
      newest.length < conditions.length ||
      recent.some((each) => !given.includes(each) && !each.needsMetric)
    )
      for (let count = 1; count <= recent.length; count++) yield inOrder(general, recent.slice(0, count));
    if (loci.length > 0) yield inOrder(definitions, newest, loci);
  }
}
