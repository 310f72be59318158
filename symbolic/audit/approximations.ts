// Relations that are meant to hold only nearly: the first terms of a series, or an earlier equation with terms left out.
import { parseRelation, type Relation } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { isPassed } from '../judge/decision.js';
import { spotsOf } from '../judge/edits.js';
import { likelyEdits } from '../judge/mend.js';
import type { Derivation, FailedTry, Proof } from './derivation.js';
import { isUnit, type Ledger } from './ledger.js';
import { hasRemainder, isNonLocal, revised, type Premise } from './premise.js';
import type { Assessment } from './ruling.js';

/** How many earlier equations are tried with terms left out, and how many changes of the relation. */
const MAX_SOURCES = 3;
const MAX_SHORTENINGS = 12;
const MAX_EDITS = 40;

interface Approximation {
  /** What the judge has passed. */
  readonly claim: Premise;
  readonly proof: Proof;
}

/** With one term of a sum left out, or all but one. */
function shortenings(relation: Relation): { relation: Relation; neglected: string }[] {
  const sums = relation.sides
    .flatMap(partsIn)
    .flatMap((part) => (part.kind === 'sum' && part.parts.length > 1 ? [part] : []));
  return sums.flatMap((sum) => {
    const alone = sum.parts.length > 2 ? sum.parts.map((part) => [part]) : [];
    return [...sum.parts.map((_, k) => sum.parts.toSpliced(k, 1)), ...alone].map((parts) => ({
      relation: {
        ...relation,
        sides: relation.sides.map((side) =>
          rewrite(side, (part) => (part === sum ? { ...sum, parts } : undefined)),
        ),
      },
      neglected: sum.parts
        .filter((part) => !parts.includes(part))
        .map(({ value }) => toText(value))
        .join(' and '),
    }));
  });
}

export class Approximations {
  private readonly shortened: readonly Premise[];

  /** `failures` are the grounds on which the relation is not exact. */
  constructor(
    private readonly goal: Premise,
    private readonly failures: readonly FailedTry[],
    private readonly derivation: Derivation,
    ledger: Ledger,
  ) {
    const { lexicon } = derivation.examiner.stage;
    const isSource = (premise: Premise): boolean =>
      premise.step?.display !== undefined &&
      premise.equations.length === 1 &&
      !premise.needsMetric &&
      !isNonLocal(premise) &&
      [...goal.names].every((name) => premise.names.has(name) || isUnit(name));
    const sources = hasRemainder(goal)
      ? []
      : ledger.standing.filter(isSource).slice(-MAX_SOURCES).toReversed();
    this.shortened = sources.flatMap((source) =>
      shortenings(parseRelation(source.equations[0]))
        .slice(0, MAX_SHORTENINGS)
        .map(({ relation, neglected }) => ({
          ...revised(source, [relationTo(toText, relation)], lexicon),
          origin: `it neglects ${neglected}`,
        })),
    );
  }

  /** Undefined unless it follows as an approximation, or would after a change of one sign, number or power. */
  assess(): Assessment | undefined {
    const { goal } = this;
    if (goal.equations.length > 1) return undefined;
    const found = this.find(goal);
    if (found) return { status: 'follows', read: found.claim, proof: found.proof, kept: goal };
    const printed = parseRelation(goal.equations[0]);
    const spots = spotsOf(printed)
      .filter(({ syntax }) => !toText(syntax).startsWith('O('))
      .toReversed();
    for (const edit of [...likelyEdits(spots)].slice(0, MAX_EDITS)) {
      const kept = revised(goal, [relationTo(toText, edit.relation)], this.derivation.examiner.stage.lexicon);
      const mended = this.find(kept);
      if (mended)
        return {
          status: 'suspect',
          read: goal,
          corrected: mended.claim,
          proof: mended.proof,
          change: edit.description,
          kept,
        };
    }
    return undefined;
  }

  private find(goal: Premise): Approximation | undefined {
    return this.byNeglect(goal) ?? this.asSeries(goal);
  }

  private byNeglect(claim: Premise): Approximation | undefined {
    for (const premise of this.shortened) {
      const outcome = this.derivation.examiner.examine(claim, [premise]);
      const proof = outcome.kind === 'holds' ? this.derivation.proofFrom(claim, outcome.grounds) : undefined;
      if (typeof proof === 'object' && proof.grounds.used.length > 0) return { claim, proof };
    }
    return undefined;
  }

  /** Only under definitions, since a limit need not keep to the other premises. */
  private asSeries(goal: Premise): Approximation | undefined {
    const { examiner } = this.derivation;
    for (const { grounds } of this.failures.filter((each) => each.grounds.sheet.assume.length === 0))
      for (const text of examiner.seriesClaims(goal.equations[0], grounds)) {
        const { decision, grounds: final } = examiner.judge([text], grounds);
        if (isPassed(decision))
          return { claim: { ...goal, equations: [text] }, proof: { decision, grounds: final } };
      }
    return undefined;
  }
}
