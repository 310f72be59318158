// The direct route: it looks for a counterexample to a claim as it was written, in one example after another.
import type { VisitedPoint } from '../judge/decision.js';
import type { Site } from '../judge/site.js';
import { Itinerary, type Probe } from './attempts.js';
import { cellsOf, type SwitchCells } from './cells.js';
import { AGREEING_BITS, NO_VALUE, reasonOf, silent, type Evidence } from './evidence.js';
import { termsIn } from './term.js';
import { OUTSIDE, type DirectTrial, type Observation } from './trial.js';

/** With no proof, a claim must hold to 60 digits in so many examples. */
const CONFIRMING_EXAMPLES = 3;
const CONFIRMING_BITS = 200;
const MAX_BITS = 700;
/** Operations for one example of a search, and for one to 60 digits. An operation takes about half a microsecond. */
const EXAMPLE_WORK = 2e6;
const CONFIRMING_WORK = 12e6;
/** A search ends after so many examples that took too long. */
const MAX_OVERRUNS = 4;

type Sample = Probe & Observation;

export class Search {
  private readonly samples: Sample[] = [];

  /** `hints` are the points that the exact route has used. */
  constructor(
    private readonly trial: DirectTrial,
    private readonly hints: readonly VisitedPoint[],
    private readonly seed: number,
  ) {}

  /** With a proof at hand, a few examples will do. */
  agreement(): Evidence {
    return this.run() ?? this.summary(1);
  }

  /** Without one, the search is wide, and the claim must hold to 60 digits in every case of the assumptions. */
  confirmation(): Evidence {
    const { setting, sides } = this.trial;
    const cells = cellsOf(setting, sides);
    const found = this.run(cells) ?? this.gapIn(cells) ?? this.summary(CONFIRMING_EXAMPLES);
    if (found.kind !== 'agrees') return found;
    const { cases } = setting.solutions;
    for (const each of cases) {
      const objection = this.toAllDigits(setting.siteOf(each), Math.ceil(CONFIRMING_EXAMPLES / cases.length));
      if (objection) return objection;
    }
    return found;
  }

  private get seen(): (Sample & { kind: 'seen' })[] {
    return this.samples.filter((sample) => sample.kind === 'seen');
  }

  /** Undefined if nothing speaks against the claim. With `cells` the search is wide. */
  private run(cells?: SwitchCells): Evidence | undefined {
    const { samples } = this;
    const attempts = new Itinerary(this.trial, this.seed, cells).attempts(this.hints);
    let onEdge: Evidence | undefined;
    let blocked: Evidence | undefined;
    for (let [next, overruns] = [attempts.next(), 0]; !next.done;) {
      const attempt = next.value;
      const isCentral = Boolean(attempt.isOrdinary ?? attempt.cell ?? attempt.fixed);
      const seen = this.look(attempt, isCentral ? EXAMPLE_WORK : EXAMPLE_WORK / 10);
      samples.push({ ...attempt, ...seen });
      if (seen.kind === 'counterexample' && seen.where === 'inside') return seen;
      if (seen.kind === 'counterexample' && attempt.isOrdinary) onEdge ??= seen;
      if (seen.kind === 'ambiguous') return silent(seen.reason);
      if (seen.kind === 'diverges' && (cells || attempt.isOrdinary)) blocked ??= silent(reasonOf(seen));
      if (seen.kind === 'slow' && isCentral && ++overruns === MAX_OVERRUNS) {
        if (cells) blocked ??= silent(seen.reason);
        break;
      }
      next = attempts.next(seen);
    }
    // A locus that passes through the domain is not judged by where it touches the edge.
    const isInterior = samples.some((sample) => 'where' in sample && sample.where === 'inside');
    return (isInterior ? undefined : onEdge) ?? blocked;
  }

  private look({ choice, fixed }: Probe, work: number): Observation {
    const { trial } = this;
    trial.allow(work);
    // The tries that have never sufficed are skipped.
    const rungs = this.seen.flatMap(({ told, rung }) => (told.length > 0 ? [rung] : []));
    const first = trial.in(
      choice,
      AGREEING_BITS + trial.literalBits,
      fixed,
      rungs.length > 1 ? Math.min(...rungs) : 0,
    );
    trial.allow(CONFIRMING_WORK);
    // The error of a quadrature is an estimate, so a counterexample must last with more digits.
    return first.kind === 'counterexample'
      ? trial.in(choice, 2 * AGREEING_BITS + trial.literalBits, fixed)
      : first;
  }

  /** A part of the domain that the examples do not speak for. */
  private gapIn({ open }: SwitchCells): Evidence | undefined {
    if (
      !open?.every((cell) =>
        this.seen.some((sample) => sample.cell === cell && !sample.isRough && !sample.isLopsided),
      )
    )
      return silent('no example was found on some side of where abs, min or max turns; narrow the domain');
    const unknown = this.samples.find(({ kind, isOrdinary }) => isOrdinary && kind === 'unknown');
    if (unknown?.kind === 'unknown') return silent(unknown.reason);
    const isLopsided = this.seen.some((sample) => sample.isOrdinary && sample.isLopsided);
    return isLopsided ? silent('in some examples only one side has a value; declare a domain') : undefined;
  }

  private summary(least: number): Evidence {
    const { seen } = this;
    const examples = Math.min(
      ...this.trial.relations.map((_, k) => seen.filter(({ told }) => told.includes(k)).length),
    );
    if (examples >= least)
      return { kind: 'agrees', examples, provisos: [...new Set(seen.flatMap(({ provisos }) => provisos))] };
    const failures = this.samples.filter((sample) => 'reason' in sample);
    const outside =
      seen.length === 0
        ? (failures.find(({ reason }) => reason !== OUTSIDE.reason) ?? failures.at(0))
        : undefined;
    const telling = failures.find(({ kind }) => kind !== 'outside') ?? outside;
    return silent(
      telling ? reasonOf(telling) : examples > 0 ? 'too few examples could be evaluated' : NO_VALUE,
    );
  }

  /** Undefined if so many examples of a case hold to 60 digits. */
  private toAllDigits(site: Site, wanted: number): Evidence | undefined {
    const { trial } = this;
    const { relations, conditions } = trial;
    const own = this.samples.filter(({ choice }) => choice.laws.site === site);
    // A locus or an initial value may leave a case out.
    if (
      conditions.locus.length + conditions.initial.length > 0 &&
      own.every(({ kind }) => kind === 'outside')
    )
      return undefined;
    const hasOrders = termsIn(relations.map(({ miss }) => miss)).some(({ op }) => op === 'excess');
    const best = this.seen
      .filter((sample) => own.includes(sample) && sample.told.length === relations.length)
      .sort((a, b) => Number(!a.isOrdinary) - Number(!b.isOrdinary) || a.depth - b.depth);
    let confirmed = 0;
    for (const { choice, fixed, depth, rung } of best.slice(0, 2 * wanted)) {
      // An effect as small as the smallest number in the example must not pass for zero.
      const bits = Math.ceil(Math.max(CONFIRMING_BITS, 80 + 3 * depth) + trial.literalBits);
      trial.allow(CONFIRMING_WORK);
      const seen = bits <= MAX_BITS ? trial.in(choice, bits, fixed, hasOrders ? 0 : rung) : undefined;
      if (seen?.kind === 'counterexample') return seen;
      if (seen?.kind === 'seen' && seen.told.length === relations.length && ++confirmed === wanted)
        return undefined;
    }
    return silent(
      'it holds in the examples tried, but could not be followed to 60 digits in every case of the assumptions',
    );
  }
}
