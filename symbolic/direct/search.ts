// The direct route: it looks for a counterexample to a claim as it was written, in one example after another.
import { TooLarge } from '../algebra/budget.js';
import type { Visit, Witness } from '../judge/decision.js';
import type { Site } from '../judge/site.js';
import type { Point } from '../numeric/region.js';
import type { Comparison, Outcome } from './comparison.js';
import { Example, type Choice, type Precision } from './example.js';
import { Laws } from './laws.js';
import type { Num } from './numbers/arithmetic.js';
import { State } from './state.js';
import { namesIn } from './term.js';

/** Bits to which it must agree with the exact route, and to which it must hold if there is no proof: 12 and 60 digits. */
const AGREEING_BITS = 40;
const CONFIRMING_BITS = 200;
const MAX_BITS = 700;
/** Operations for a search, and for the confirming examples. An operation takes about half a microsecond. */
const SEARCH_WORK = 4e6;
const CONFIRMING_WORK = 25e6;
const LOCAL_WORK = 200e6;
const CONFIRMING_EXAMPLES = 3;
/** Where a constant is apt to make an exception. */
const SPECIAL = [0, 1, -1, 2, -2];

export type Finding =
  | { readonly kind: 'agrees'; readonly examples: number; readonly provisos: readonly string[] }
  | { readonly kind: 'counterexample'; readonly witness: Witness }
  | { readonly kind: 'silent'; readonly reason: string };

const NO_VALUE = 'no example was found in which both sides have a value';
const silent = (reason: string): Finding => ({ kind: 'silent', reason });

const knownLaws = new WeakMap<Site, Laws>();

function lawsOf(site: Site): Laws {
  const laws = knownLaws.get(site) ?? new Laws(site);
  knownLaws.set(site, laws);
  return laws;
}

function reasonOf({ reason, point = {} }: Extract<Outcome, { reason: string }>): string {
  const values = Object.entries(point).map(
    ([name, value]) =>
      `${name} = ${Number.isNaN(Number(value)) ? value : Number(Number(value).toPrecision(4))}`,
  );
  return values.length > 0 ? `${reason} where ${values.join(', ')}` : reason;
}

/** For a claim that needs one point: at the points that the exact route has used. */
export function atVisits(
  comparison: Comparison,
  visits: readonly Visit[],
  seed: number,
  bits = AGREEING_BITS,
): Finding {
  const untold = new Set(comparison.relations.keys());
  let reason = NO_VALUE;
  comparison.allow(LOCAL_WORK);
  for (const { site, point } of visits) {
    const outcome = comparison.in({ laws: lawsOf(site), point, seed }, bits + comparison.literalBits);
    if (outcome.kind === 'counterexample') return outcome;
    if (outcome.kind === 'ambiguous') return silent(outcome.reason);
    if (outcome.kind === 'seen') for (const k of outcome.told) untold.delete(k);
    else reason = reasonOf(outcome);
    if (untold.size === 0) return { kind: 'agrees', examples: 1, provisos: [] };
  }
  return silent(reason);
}

/** False only if a relation fails in every one of several examples. */
export function holdsSomewhere(comparison: Comparison, seed: number): boolean {
  const { setting } = comparison;
  const symbols = namesIn(comparison.parts).map((name) => setting.algebras.graph.symbol(name));
  let failures = 0;
  comparison.allow(LOCAL_WORK);
  for (const site of setting.solutions.cases.map((each) => setting.siteOf(each))) {
    const region = site.region(
      [],
      [],
      symbols.map((symbol) => site.resolve(symbol)),
      seed,
    );
    for (let style = 0; style < 24; style++) {
      const point = region.draw(style, 2);
      const outcome = point && comparison.in({ laws: lawsOf(site), point, seed }, AGREEING_BITS);
      if (outcome?.kind === 'seen' && outcome.told.length > 0) return true;
      if (outcome?.kind === 'counterexample') failures++;
    }
  }
  return failures === 0;
}

interface Candidate {
  readonly choice: Choice;
  /** An ordinary one has numbers of order one, none of them special, so whatever fails there counts against the claim. */
  readonly isOrdinary?: boolean;
  readonly fixed?: (precision: Precision) => ReadonlyMap<string, Num>;
}

interface Sample {
  readonly candidate: Candidate;
  readonly outcome: Outcome;
}

export class Search {
  private readonly samples: Sample[] = [];
  private readonly sites: readonly Site[];

  /** `hints` are the points that the exact route has used. */
  constructor(
    private readonly comparison: Comparison,
    private readonly hints: readonly Visit[],
    private readonly seed: number,
  ) {
    const { setting } = comparison;
    this.sites = setting.solutions.cases.map((each) => setting.siteOf(each));
  }

  /** With a proof at hand, a few examples will do. */
  agreement(): Finding {
    return this.run(false) ?? this.summary(this.seen, 1);
  }

  /** Without one, the search is wide, and the claim must hold to 60 digits in every case of the assumptions. */
  confirmation(): Finding {
    const { comparison } = this;
    const found = this.run(true);
    if (found) return found;
    const ordinary = this.samples
      .filter(({ candidate }) => candidate.isOrdinary)
      .map(({ outcome }) => outcome);
    const unknown = ordinary.find((outcome) => outcome.kind === 'unknown');
    if (unknown?.kind === 'unknown') return silent(unknown.reason);
    if (ordinary.some((outcome) => outcome.kind === 'seen' && outcome.isLopsided))
      return silent('in some examples only one side has a value; declare a domain');
    const first = this.summary(this.seen, CONFIRMING_EXAMPLES);
    if (first.kind !== 'agrees') return first;
    comparison.allow(CONFIRMING_WORK);
    for (const site of this.sites) {
      const own = this.seen.filter(
        ({ candidate, outcome }) =>
          candidate.choice.laws.site === site && outcome.told.length === comparison.relations.length,
      );
      const hasExample = this.samples.some(
        ({ candidate, outcome }) => candidate.choice.laws.site === site && outcome.kind !== 'outside',
      );
      const best = own.toSorted(
        (a, b) =>
          Number(!a.candidate.isOrdinary) - Number(!b.candidate.isOrdinary) ||
          a.outcome.depth - b.outcome.depth,
      );
      let wanted = hasExample ? Math.ceil(CONFIRMING_EXAMPLES / this.sites.length) : 0;
      for (const {
        candidate,
        outcome: { depth, rung },
      } of best.slice(0, 2 * wanted)) {
        // An effect as small as the smallest number in the example must not pass for zero.
        const bits = Math.ceil(Math.max(CONFIRMING_BITS, 80 + 3 * depth) + comparison.literalBits);
        const outcome =
          wanted > 0 && bits <= MAX_BITS ? comparison.in(candidate.choice, bits, candidate.fixed, rung) : undefined;
        if (outcome?.kind === 'counterexample') return outcome;
        if (outcome?.kind === 'seen' && outcome.told.length === comparison.relations.length) wanted--;
      }
      if (wanted > 0) return silent('it holds in the examples tried, but could not be followed to 60 digits');
    }
    return first;
  }

  /** A locus that passes through the domain is not judged by where it touches the edge. */
  private get isInterior(): boolean {
    return this.samples.some(({ outcome }) => 'where' in outcome && outcome.where === 'inside');
  }

  private get seen(): { candidate: Candidate; outcome: Outcome & { kind: 'seen' } }[] {
    return this.samples.flatMap(({ candidate, outcome }) =>
      outcome.kind === 'seen' ? [{ candidate, outcome }] : [],
    );
  }

  private summary(seen: readonly { outcome: Outcome & { kind: 'seen' } }[], least: number): Finding {
    const counts = this.comparison.relations.map(
      (_, k) => seen.filter(({ outcome }) => outcome.told.includes(k)).length,
    );
    const examples = Math.min(...counts);
    if (examples >= least)
      return {
        kind: 'agrees',
        examples,
        provisos: [...new Set(seen.flatMap(({ outcome }) => outcome.provisos))],
      };
    const reasons = this.samples.flatMap(({ outcome }) => ('reason' in outcome ? [outcome] : []));
    const telling =
      reasons.find(({ kind }) => kind !== 'outside') ??
      (seen.length === 0
        ? reasons
            .toSorted(
              (a, b) => Number(a.reason.startsWith('no example')) - Number(b.reason.startsWith('no example')),
            )
            .at(0)
        : undefined);
    return silent(
      telling ? reasonOf(telling) : examples > 0 ? 'too few examples could be evaluated' : NO_VALUE,
    );
  }

  /** Undefined if nothing speaks against the claim. */
  private run(isWide: boolean): Finding | undefined {
    const { comparison, samples } = this;
    let onEdge: Finding | undefined;
    let blocked: Finding | undefined;
    comparison.allow(isWide ? 2 * SEARCH_WORK : SEARCH_WORK);
    try {
      for (const candidate of this.candidates(isWide)) {
        const look = (bits: number): Outcome =>
          comparison.in(candidate.choice, bits + comparison.literalBits, candidate.fixed);
        const first = look(AGREEING_BITS);
        // The error of a quadrature is an estimate, so a counterexample must last with more digits.
        const outcome = first.kind === 'counterexample' ? look(2 * AGREEING_BITS) : first;
        samples.push({ candidate, outcome });
        if (outcome.kind === 'counterexample' && outcome.where === 'inside') return outcome;
        if (outcome.kind === 'counterexample' && candidate.isOrdinary) onEdge ??= outcome;
        if (outcome.kind === 'ambiguous') return silent(outcome.reason);
        if (outcome.kind === 'diverges' && (isWide || candidate.isOrdinary))
          blocked ??= silent(reasonOf(outcome));
      }
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      if (isWide || this.seen.length === 0) blocked ??= silent(error.message);
    }
    return (this.isInterior ? undefined : onEdge) ?? blocked;
  }

  /** The exact route's point, with its constants and coordinates as exactly as they are fixed there. */
  private hinted({ site, point }: Visit, seed: number): Candidate {
    const { coordinates, constants } = site.setting.declarations;
    const laws = lawsOf(site.whole);
    const names = [...coordinates, ...constants].filter(
      (name) => !laws.valueOf(name) && !laws.implicit.has(name),
    );
    const fixed = (precision: Precision): Map<string, Num> => {
      const state = new State(new Example({ laws: lawsOf(site), point, seed }, precision));
      return new Map(names.map((name) => [name, state.of(laws.terms.bare(name))]));
    };
    return { choice: { laws, point, seed, style: 0 }, fixed };
  }

  private *candidates(isWide: boolean): Generator<Candidate> {
    const { comparison, sites } = this;
    const {
      algebras: { graph },
      declarations: { constants, coordinates },
    } = comparison.setting;
    const { initial, locus } = comparison.conditions;
    const names = namesIn([...comparison.relations.map(({ miss }) => miss), ...initial, ...locus]).filter(
      (name) => !name.startsWith('@'),
    );
    let seed = this.seed;
    for (const hint of this.hints.slice(0, 2)) yield this.hinted(hint, ++seed);
    for (const site of sites) {
      const laws = lawsOf(site);
      const region = site.region(
        [],
        [],
        names.map((name) => site.resolve(graph.symbol(name))),
        this.seed,
      );
      const at = (point: Point, style: number, isOrdinary = false): Candidate => ({
        choice: { laws, point, seed: ++seed, style },
        isOrdinary,
      });
      const useful = (): Candidate[] =>
        this.seen
          .filter(({ candidate, outcome }) => candidate.choice.laws === laws && outcome.told.length > 0)
          .map(({ candidate }) => candidate);
      for (let k = 0; k < (isWide ? 60 : 30) && useful().length < (isWide ? 12 : 4); k++) {
        const point = region.draw(Math.min(k, 1), 2);
        if (point) yield at(point, k, true);
      }
      const starts = useful().map(({ choice }) => choice);
      const start = starts.at(0);
      if (!start) continue;
      const movable = region.movable.filter((name) => constants.includes(name) || coordinates.includes(name));
      for (const name of movable.filter((each) => constants.includes(each))) {
        const others = movable.filter((other) => other < name);
        for (const value of isWide ? [...SPECIAL, ...others] : SPECIAL.slice(0, 1)) {
          for (const { point, style = 0 } of starts.slice(0, 6)) {
            yield at(new Map([...point, [name, typeof value === 'number' ? value : (point.get(value) as number)]]), style);
            if (this.samples.at(-1)?.outcome.kind !== 'outside') break;
          }
        }
      }
      if (!isWide) continue;
      for (const name of movable)
        for (const point of region.along(start.point, name).slice(0, 8)) yield at(point, start.style ?? 0);
      for (let k = 0; k < 8; k++) {
        const point = region.draw(k % 2 === 0 ? 2 : 5, 2);
        if (point) yield at(point, k);
      }
    }
  }
}
