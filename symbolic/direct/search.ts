// The direct route: it looks for a counterexample to a claim as it was written, in one example after another.
import type { Node } from '../../src/expression/graph.js';
import type { VisitedPoint, Witness } from '../judge/decision.js';
import type { Site } from '../judge/site.js';
import type { Point, Region } from '../numeric/region.js';
import { cellsOf, type SwitchCells } from './cells.js';
import type { DirectTrial, Observation } from './comparison.js';
import { Example, type Choice, type Resolution } from './example.js';
import { Laws } from './laws.js';
import type { Num } from './numbers/arithmetic.js';
import { State } from './state.js';
import { namesIn, termsIn } from './term.js';

/** Bits to which it must agree with the exact route, and to which it must hold if there is no proof: 12 and 60 digits. */
const AGREEING_BITS = 40;
const CONFIRMING_BITS = 200;
const MAX_BITS = 700;
/** Operations for one example of a search, and for one to 60 digits. An operation takes about half a microsecond. */
const EXAMPLE_WORK = 2e6;
const MAX_OVERRUNS = 4;
const MAX_EDGES = 4;
const CONFIRMING_WORK = 12e6;
const LOCAL_WORK = 200e6;
const CONFIRMING_EXAMPLES = 3;
/** Where a constant is apt to make an exception. */
const SPECIAL = [0, 1, -1, 2, -2];

export type Evidence =
  | { readonly kind: 'agrees'; readonly examples: number; readonly provisos: readonly string[] }
  | { readonly kind: 'counterexample'; readonly witness: Witness }
  | { readonly kind: 'silent'; readonly reason: string };

const NO_VALUE = 'no example was found in which both sides have a value';
const silent = (reason: string): Evidence => ({ kind: 'silent', reason });

const knownLaws = new WeakMap<Site, Laws>();

function lawsOf(site: Site): Laws {
  const laws = knownLaws.get(site) ?? new Laws(site);
  knownLaws.set(site, laws);
  return laws;
}

function reasonOf({ reason, point = {} }: Extract<Observation, { reason: string }>): string {
  const values = Object.entries(point).map(
    ([name, value]) =>
      `${name} = ${Number.isNaN(Number(value)) ? value : Number(Number(value).toPrecision(4))}`,
  );
  return values.length > 0 ? `${reason} where ${values.join(', ')}` : reason;
}

/** For a claim that needs one point: at the points that the exact route has used. */
export function atVisits(
  comparison: DirectTrial,
  visits: readonly VisitedPoint[],
  seed: number,
  bits = AGREEING_BITS,
): Evidence {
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
export function holdsSomewhere(comparison: DirectTrial, seed: number): boolean {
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

interface Attempt {
  readonly choice: Choice;
  /** An ordinary one has numbers of order one, none of them special, so whatever fails there counts against the claim. */
  readonly isOrdinary?: boolean;
  /** The cell of the switches that it was drawn for. */
  readonly cell?: readonly Node[];
  readonly fixed?: (precision: Resolution) => ReadonlyMap<string, Num>;
}

interface Sample {
  readonly candidate: Attempt;
  readonly outcome: Observation;
}

export class Search {
  private readonly samples: Sample[] = [];
  private readonly sites: readonly Site[];

  /** `hints` are the points that the exact route has used. */
  constructor(
    private readonly comparison: DirectTrial,
    private readonly hints: readonly VisitedPoint[],
    private readonly seed: number,
  ) {
    const { setting } = comparison;
    this.sites = setting.solutions.cases.map((each) => setting.siteOf(each));
  }

  /** With a proof at hand, a few examples will do. */
  agreement(): Evidence {
    return this.run() ?? this.summary(this.seen, 1);
  }

  /** Without one, the search is wide, and the claim must hold to 60 digits in every case of the assumptions. */
  confirmation(): Evidence {
    const { comparison } = this;
    const cells = cellsOf(
      comparison.setting,
      comparison.relations.flatMap(({ left, right }) => [left, right]),
    );
    const found = this.run(cells);
    if (found) return found;
    if (
      !cells.open?.every((cell) =>
        this.seen.some(
          ({ candidate, outcome }) => candidate.cell === cell && !outcome.isRough && !outcome.isLopsided,
        ),
      )
    )
      return silent('no example was found on some side of where abs, min or max turns; narrow the domain');
    const ordinary = this.samples
      .filter(({ candidate }) => candidate.isOrdinary)
      .map(({ outcome }) => outcome);
    const unknown = ordinary.find((outcome) => outcome.kind === 'unknown');
    if (unknown?.kind === 'unknown') return silent(unknown.reason);
    if (ordinary.some((outcome) => outcome.kind === 'seen' && outcome.isLopsided))
      return silent('in some examples only one side has a value; declare a domain');
    const first = this.summary(this.seen, CONFIRMING_EXAMPLES);
    if (first.kind !== 'agrees') return first;
    const hasOrders = termsIn(comparison.relations.map(({ miss }) => miss)).some(({ op }) => op === 'excess');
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
        comparison.allow(CONFIRMING_WORK);
        // An effect as small as the smallest number in the example must not pass for zero.
        const bits = Math.ceil(Math.max(CONFIRMING_BITS, 80 + 3 * depth) + comparison.literalBits);
        const outcome =
          wanted > 0 && bits <= MAX_BITS
            ? comparison.in(candidate.choice, bits, candidate.fixed, hasOrders ? 0 : rung)
            : undefined;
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

  private get seen(): { candidate: Attempt; outcome: Observation & { kind: 'seen' } }[] {
    return this.samples.flatMap(({ candidate, outcome }) =>
      outcome.kind === 'seen' ? [{ candidate, outcome }] : [],
    );
  }

  private summary(seen: readonly { outcome: Observation & { kind: 'seen' } }[], least: number): Evidence {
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

  /** Undefined if nothing speaks against the claim. With `cells` the search is wide. */
  private run(cells?: SwitchCells): Evidence | undefined {
    const { comparison, samples } = this;
    let onEdge: Evidence | undefined;
    let blocked: Evidence | undefined;
    let overruns = 0;
    for (const candidate of this.candidates(cells)) {
      const isCentral = candidate.isOrdinary ?? candidate.cell ?? candidate.fixed;
      const look = (bits: number): Observation =>
        comparison.in(candidate.choice, bits + comparison.literalBits, candidate.fixed);
      comparison.allow(isCentral ? EXAMPLE_WORK : EXAMPLE_WORK / 10);
      const first = look(AGREEING_BITS);
      comparison.allow(CONFIRMING_WORK);
      // The error of a quadrature is an estimate, so a counterexample must last with more digits.
      const outcome = first.kind === 'counterexample' ? look(2 * AGREEING_BITS) : first;
      samples.push({ candidate, outcome });
      if (outcome.kind === 'counterexample' && outcome.where === 'inside') return outcome;
      if (outcome.kind === 'counterexample' && candidate.isOrdinary) onEdge ??= outcome;
      if (outcome.kind === 'ambiguous') return silent(outcome.reason);
      if (outcome.kind === 'diverges' && (cells || candidate.isOrdinary))
        blocked ??= silent(reasonOf(outcome));
      if (outcome.kind === 'slow' && isCentral && ++overruns === MAX_OVERRUNS) {
        if (cells) blocked ??= silent(outcome.reason);
        break;
      }
    }
    return (this.isInterior ? undefined : onEdge) ?? blocked;
  }

  /** The exact route's point, with its constants and coordinates as exactly as they are fixed there. */
  private hinted({ site, point }: VisitedPoint, seed: number): Attempt {
    const { coordinates, constants } = site.setting.declarations;
    const laws = lawsOf(site.whole);
    const names = [...coordinates, ...constants].filter(
      (name) => !laws.valueOf(name) && !laws.implicit.has(name),
    );
    const fixed = (precision: Resolution): Map<string, Num> => {
      const state = new State(new Example({ laws: lawsOf(site), point, seed }, precision));
      return new Map(names.map((name) => [name, state.of(laws.terms.bare(name))]));
    };
    return { choice: { laws, point, seed, style: 0 }, fixed };
  }

  private *candidates(cells?: SwitchCells): Generator<Attempt> {
    const isWide = cells !== undefined;
    const { comparison, sites } = this;
    const {
      algebras: { graph },
      declarations: { constants, coordinates },
    } = comparison.setting;
    const { initial, locus } = comparison.conditions;
    const names = namesIn([...comparison.relations.map(({ miss }) => miss), ...initial, ...locus]).filter(
      (name) => !name.startsWith('@'),
    );
    // Things happen near the large numbers of a claim.
    const large = termsIn([...comparison.relations.map(({ miss }) => miss), ...locus]).flatMap((term) =>
      term.op === 'number' && term.value.compare(8) > 0 ? [term.value.valueOf()] : [],
    );
    const landmarks = large
      .sort((a, b) => b - a)
      .slice(0, 2)
      .flatMap((size) => [size + 0.5, 2 * size, -size - 0.5]);
    let seed = this.seed;
    for (const hint of this.hints.slice(0, 2)) yield this.hinted(hint, ++seed);
    for (const site of sites) {
      const laws = lawsOf(site);
      const resolved = (nodes: readonly Node[]): Node[] => nodes.map((node) => site.resolve(node));
      const symbols = resolved(names.map((name) => graph.symbol(name)));
      const regionOf = (positive: readonly Node[], watched: readonly Node[] = []): Region =>
        site.region(
          resolved(positive).map((node) => ({ node, is: '>' })),
          resolved(watched),
          symbols,
          this.seed,
        );
      const region = regionOf([], cells?.watched);
      const at = (point: Point, style: number, isOrdinary?: true): Attempt => ({
        choice: { laws, point, seed: ++seed, style },
        isOrdinary,
      });
      const useful = (): Attempt[] =>
        this.seen
          .filter(({ candidate, outcome }) => candidate.choice.laws === laws && outcome.told.length > 0)
          .map(({ candidate }) => candidate);
      for (const cell of cells?.open ?? []) {
        const within = regionOf(cell);
        for (let [k, seen] = [0, this.seen.length]; k < 8 && this.seen.length < seen + 2; k++) {
          const point = within.draw(k % 3, 2);
          if (point) yield { ...at(point, 4 * (k >> 1) + 3 * (k % 2)), cell };
        }
      }
      for (let k = 0; k < (isWide ? 60 : 30) && useful().length < (isWide ? 12 : 4); k++) {
        const point = region.draw(Math.min(k, 1), 2);
        if (point) yield at(point, k, true);
      }
      const starts = useful().map(({ choice }) => choice);
      const start = starts.at(0);
      if (!start) continue;
      const movable = region.movable.filter((name) => constants.includes(name) || coordinates.includes(name));
      for (const name of movable.filter((each) => isWide || constants.includes(each))) {
        const others = movable.filter((other) => other < name);
        for (const value of !isWide
          ? [0]
          : [...(constants.includes(name) ? [...SPECIAL, ...others] : [0]), ...landmarks]) {
          for (const { point, style = 0 } of starts.slice(0, 6)) {
            yield at(
              new Map([...point, [name, typeof value === 'number' ? value : (point.get(value) as number)]]),
              style,
            );
            if (this.samples.at(-1)?.outcome.kind !== 'outside') break;
          }
        }
      }
      if (!cells) continue;
      for (const { node } of site.constraints.filter(({ is }) => is === '>=').slice(0, MAX_EDGES)) {
        const edge = site.region([{ node, is: '=' }], [], symbols, this.seed).draw(1, 2);
        // The root was found in doubles, and is meant to be the round number beside it.
        if (edge)
          yield at(new Map([...edge].map(([name, value]) => [name, Number(value.toPrecision(12))])), 0);
      }
      for (const name of movable)
        for (const point of region.along(start.point, name, [0.03]).slice(0, 6 + 2 * cells.watched.length))
          yield at(point, start.style ?? 0);
      for (let k = 0; k < 8; k++) {
        const point = region.draw(k % 2 === 0 ? 2 : 5, 2);
        if (point) yield at(point, k);
      }
    }
  }
}
