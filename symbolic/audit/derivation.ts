// Looks for the few premises from which a relation follows.
import type { Examiner, Outcome } from './examiner.js';
import { isUnit, type Ledger } from './ledger.js';
import { isValue, type Premise } from './premise.js';

const RECENT = 3;

export type Proof = Extract<Outcome, { kind: 'holds' }>;
export type Failure = Extract<Outcome, { kind: 'fails' }> & { readonly premises: readonly Premise[] };

export interface Attempts {
  readonly proof?: Proof;
  /** Under which premises it is refuted. */
  readonly failures: readonly Failure[];
  /** Why the others gave no answer. */
  readonly reasons: readonly string[];
}

export class Derivation {
  constructor(
    private readonly ledger: Ledger,
    private readonly examiner: Examiner,
    /** What the paper only names, or takes for granted. */
    private readonly tacit: (given: readonly Premise[]) => Premise[],
  ) {}

  find(goal: Premise): Attempts {
    const [failures, reasons, tried]: [Failure[], string[], Set<string>] = [[], [], new Set()];
    for (const premises of this.candidates(goal)) {
      const grounds = this.examiner.groundsFor(premises, goal);
      const key = JSON.stringify([grounds?.sheet, grounds?.locus]);
      if (tried.has(key)) continue;
      tried.add(key);
      const outcome = this.examiner.examine(goal, premises);
      const result = outcome.kind === 'holds' ? this.tightened(goal, outcome) : outcome;
      if (result.kind === 'holds') return { proof: result, failures, reasons };
      if (result.kind === 'fails') failures.push({ ...result, premises });
      else reasons.push(result.reason);
    }
    return { failures, reasons };
  }

  /** With no premise that it can do without. It does not count if the premises leave a term of the relation untested. */
  tightened(goal: Premise, found: Proof): Outcome {
    const { examiner } = this;
    let proof = found;
    for (const premise of found.grounds.used.toSorted((a, b) => Number(a.form !== undefined) - Number(b.form !== undefined))) {
      const { used } = proof.grounds;
      // The definition of a symbol that the relation has only once cannot be spare.
      const isNeeded = goal.form && premise.form?.subject === goal.form.subject && !used.some((each) => each !== premise && each.names.has(goal.form?.subject ?? ''));
      const outcome = used.includes(premise) && !isNeeded ? examiner.examine(goal, used.filter((each) => each !== premise)) : undefined;
      if (outcome?.kind === 'holds') proof = outcome;
    }
    if (proof.grounds.used.length === 0) return proof;
    const idle = examiner.idleTerms(goal, proof.grounds);
    const bare = idle.length > 0 ? examiner.groundsFor([], goal) : undefined;
    const anyway = bare ? examiner.idleTerms(goal, bare) : [];
    const untested = idle.find((term) => !anyway.includes(term));
    return untested ? { kind: 'unknown', reason: `it holds only in a special case, in which ${untested} drops out` } : proof;
  }

  /** As many of the conditions as hold together, taken in their order. */
  private compatible(definitions: readonly Premise[], conditions: readonly Premise[]): Premise[] {
    const fits = (some: readonly Premise[]): boolean => this.examiner.areCompatible(definitions, some);
    if (fits(conditions)) return [...conditions];
    return conditions.reduce<Premise[]>((kept, condition) => (fits([condition]) && fits([...kept, condition]) ? [...kept, condition] : kept), []);
  }

  private cited({ step }: Premise): Premise[] {
    const labels = step?.references ?? [];
    const equations = labels.length === 0 ? [] : this.ledger.all.filter((premise) => premise.step?.display?.equations.some((equation) =>
      equation.relations.includes(premise.step?.relation as never) && [...equation.labels, ...(premise.step?.display?.blockLabels ?? [])].some((label) => labels.includes(label))));
    return equations;
  }

  /** The cheapest first. */
  private *candidates(goal: Premise): Generator<readonly Premise[]> {
    const { ledger } = this;
    // Who has set k = 0 no longer writes k.
    const applies = (premise: Premise): boolean => !(isValue(premise) && goal.names.has(premise.form?.subject ?? '') && goal.form?.subject !== premise.form?.subject);
    const given = ledger.given.filter(applies);
    const inForce = [...given, ...this.tacit(given)];
    const inOrder = (...lists: (readonly Premise[])[]): Premise[] => [...new Set([...ledger.all, ...inForce])].filter((each) => lists.some((list) => list.includes(each)));
    const { definitions, conditions } = ledger.bearingOn(goal, inForce);
    const general = definitions.filter((each) => !isValue(each) || isUnit(each.form?.subject ?? ''));
    if (!goal.form) yield [];
    yield general;
    yield definitions;
    if ([...goal.names].some((name) => ledger.isNew(name) && !inForce.some(({ names }) => names.has(name)))) return;

    const loci = inForce.filter(({ isLocus, names }) => isLocus && ![...names].some((name) => goal.names.has(name) && this.examiner.stage.lexicon.coordinates.includes(name)));
    const lemmas = ledger.standing.filter((each) => applies(each) && !each.isLocus && each.step?.display && [...each.names].some((name) => goal.names.has(name) && !isUnit(name)));
    const [cited, recent] = [this.cited(goal), lemmas.slice(-RECENT).toReversed()];
    if (cited.length > 0) yield inOrder(definitions, cited);
    const newest = this.compatible(definitions, conditions);
    yield inOrder(definitions, newest);
    if (newest.length < conditions.length) {
      yield inOrder(definitions, this.compatible(definitions, conditions.toReversed()));
      if (general.length < definitions.length) yield inOrder(general, this.compatible(general, conditions));
    }
    if (cited.length > 0) yield inOrder(definitions, cited, recent.slice(0, 1));
    // Where not all conditions could be used, the last few equations may be enough.
    if (newest.length < conditions.length || recent.some((each) => !given.includes(each) && !each.needsMetric))
      for (let count = 1; count <= recent.length; count++) yield inOrder(general, recent.slice(0, count));
    if (loci.length > 0) yield inOrder(definitions, newest, loci);
  }
}
