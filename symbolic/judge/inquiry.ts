// The verdict on equations that are real in the same places. Each case of the assumptions is proved,
// or split into parts on which the difference is one analytic formula; each of those is proved, shown
// to be empty, or tested at points. A part with no proof and no point leaves the claim undecided.
import { reachable, symbolsIn, type Node } from '../../src/expression/graph.js';
import { mayHaveKink } from '../algebra/algebra.js';
import { DivisionByZero, ifAffordable } from '../algebra/budget.js';
import type { Branches, Case, OpenEquation, Sideline } from '../cases/case.js';
import { whereOpen } from '../cases/solve.js';
import { formatRatio } from '../kernel/format.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import { VanishingDivisor } from '../kernel/substitution.js';
import { isRational, isThin } from '../kernel/thin.js';
import { unified } from '../kernel/unify.js';
import { realityConditions } from '../numeric/reality.js';
import { NOT_ZERO, type Fact } from '../signs/sign.js';
import { confirm } from './confirm.js';
import {
  FORCED,
  isPassed,
  PROVED,
  provedIf,
  undecided,
  weakest,
  type Decision,
  type Refuted,
  type VisitedPoint,
} from './decision.js';
import { kinksOf } from './kinks.js';
import { bothSidesReal } from './lopsided.js';
import type { Setting } from './setting.js';
import { NO_VALUE, Site } from './site.js';
import { NumericTrial, type Pair } from './trial.js';

/** Operations on terms that the exact route may take for one step of one claim: a second or two. */
export const EXACT_WORK = 10e6;
/** Less goes into what can only add a proof, or spare a proviso. */
const SIDE_WORK = 2e6;
/** Edges of a confirmed part are looked at, up to this many. */
const MAX_EDGES = 16;
const CAREFUL_DIGITS = 200;

/** How closely a case is looked at: for a `proof` alone, for a proof or a `witness`, or in `full`. */
type Effort = 'proof' | 'witness' | 'full';

const ORDER_BY_ORDER = 'only the small names are perturbed: the assumptions are taken order by order';
const NOT_PROVED = undecided('it is not proved');

export class Inquiry {
  private readonly kernel: Kernel;
  private readonly sides: readonly Node[];
  /** Pairs that have been seen to hold at a point, so that their proof is neither empty nor a slip of the algebra. */
  private readonly checked = new Set<Pair>();
  private readonly glanced = new Set<Site>();
  private readonly visits: VisitedPoint[] = [];
  private facts: readonly Fact[] = [];
  private open: readonly OpenEquation[] = [];
  private edges = 0;

  constructor(
    private readonly setting: Setting,
    private readonly pairs: readonly Pair[],
    private readonly seed: number,
  ) {
    this.kernel = setting.algebras.kernel;
    this.sides = pairs.flatMap(({ left, right }) => [left, right]);
  }

  private get sites(): Site[] {
    return this.setting.solutions.cases.map((each) => this.setting.siteOf(each));
  }

  /** Most false claims fail at the first point, before any exact work. */
  glance(): Refuted | undefined {
    for (const site of this.sites) {
      const refuted = this.glanceAt(site);
      if (refuted) return refuted;
    }
    return undefined;
  }

  /** `residuals` are the pairs' exact differences, where they could be had. */
  run(residuals: readonly (Ratio | undefined)[]): Decision {
    const { setting, kernel } = this;
    const { algebras } = setting;
    this.open = residuals.flatMap((residual, index) =>
      residual && kernel.isZero(residual) ? [] : [{ index, residual }],
    );
    const kinks = kinksOf(setting, algebras.graph.kinksIn(this.sides));
    this.facts = [
      ...algebras.factsOf(realityConditions(algebras.graph, this.sides)),
      ...kinks.flatMap((value) => (value ? [{ value, sign: NOT_ZERO }] : [])),
    ];
    const decision = this.open.length > 0 ? this.assuming(setting.solutions, 'full') : PROVED;
    if (!isPassed(decision)) return decision;
    const usesAssumptions = this.open.length > 0 && setting.assumptions.length > 0;
    const provisos = [
      ...[...kinks, ...(usesAssumptions ? this.assumedKinks() : [])].map(
        (value) =>
          `${value ? `${formatRatio(kernel, value)} != 0` : 'no abs, min, max or root turns'}: a kink is there, where a delta function may sit`,
      ),
      ...(usesAssumptions && setting.declarations.small.length > 0 ? [ORDER_BY_ORDER] : []),
      ...(usesAssumptions ? setting.forced : []).map((text) => `${text}: ${FORCED}`),
    ];
    return weakest([
      decision,
      provedIf(...provisos),
      this.checkedAtPoint(),
      ...this.sites.flatMap((site) => [...bothSidesReal(site, this.pairs, this.seed)]),
    ]);
  }

  /** The assumptions are solved on each side of their switches, which matters once anything is differentiated. */
  private assumedKinks(): (Ratio | undefined)[] {
    const { assumptions } = this.setting;
    const { graph } = this.setting.algebras;
    const hasRates = symbolsIn([...this.sides, ...assumptions]).some((name) => name.startsWith('diff('));
    return kinksOf(
      this.setting,
      hasRates ? reachable(assumptions).filter(mayHaveKink) : graph.kinksIn(assumptions),
    );
  }

  private glanceAt(site: Site, digits?: number): Refuted | undefined {
    if ((this.glanced.has(site) && !digits) || !site.isInhabited) return undefined;
    this.glanced.add(site);
    const trial = new NumericTrial(site, this.pairs, this.seed);
    const outcome = trial.glance(digits);
    this.visits.push(...trial.visits);
    if (!Array.isArray(outcome)) return outcome;
    for (const pair of outcome) this.checked.add(pair);
    return undefined;
  }

  private assuming(branches: Branches, effort: Effort): Decision {
    return this.over(branches, effort, (each, inner) => this.inCase(this.setting.siteOf(each), inner));
  }

  private over(
    branches: Branches,
    effort: Effort,
    judge: (each: Case, effort: Effort) => Decision,
  ): Decision {
    const aside = (sideline: Sideline): Decision => this.inSideline(sideline, effort, judge);
    return weakest(
      (function* () {
        for (const each of branches.cases) yield judge(each, effort);
        for (const sideline of branches.sidelines) yield aside(sideline);
      })(),
    );
  }

  private inSideline(
    { kind, value, explore, samples }: Sideline,
    effort: Effort,
    judge: (each: Case, effort: Effort) => Decision,
  ): Decision {
    const within = (branches: Branches | undefined, inner: Effort): Decision =>
      branches ? this.over(branches, effort === 'proof' ? effort : inner, judge) : NOT_PROVED;
    const text = (): string => formatRatio(this.kernel, value);
    switch (kind) {
      case 'edge': {
        // An edge is a sideline only beside a part that is not proved, and whose own verdict stands for it.
        const decision = ++this.edges > MAX_EDGES ? PROVED : within(explore(), 'witness');
        return decision.verdict === 'refuted' ? decision : PROVED;
      }
      case 'envelope': {
        const decision = within(explore(), 'proof');
        return isPassed(decision)
          ? decision
          : provedIf(`${text()} != 0: the assumptions have singular solutions there`);
      }
      case 'branch': {
        const hasRates = symbolsIn(this.sides).some((name) => name.startsWith('diff('));
        const decision = within(explore(), hasRates ? 'witness' : effort);
        const isExcused = decision.verdict === 'undecided' && hasRates;
        return isExcused
          ? provedIf(`${text()} != 0: an assumption cannot be differentiated there`)
          : decision;
      }
      case 'base': {
        const decision = within(explore(), 'proof');
        if (isPassed(decision)) return decision;
        const refuted = samples
          .map((sample) => within(sample(), 'witness'))
          .find(({ verdict }) => verdict === 'refuted');
        return refuted ?? provedIf(`${text()} > 0: it is raised to a power that need not be whole`);
      }
    }
  }

  private inCase(site: Site, effort: Effort): Decision {
    const refuted = effort === 'proof' ? undefined : this.glanceAt(site);
    if (refuted) return refuted;
    // An unsolved equation may hold at single points, and those belong to no solution.
    if (effort !== 'proof' && site.own.unsolved.length > 0 && !site.isInhabited) {
      const decision = this.inCase(site, 'proof');
      return isPassed(decision) ? decision : undecided(site.whyNoPoint());
    }
    const { kernel } = this;
    const work = effort === 'full' ? EXACT_WORK : SIDE_WORK;
    const provisos: string[] = [];
    const reduce = ({ index, residual }: OpenEquation): OpenEquation[] => {
      try {
        const reduced = residual && site.own.rules.reduce(residual);
        return reduced && kernel.isZero(reduced) ? [] : [{ index, residual: reduced }];
      } catch (error) {
        if (!(error instanceof VanishingDivisor)) throw error;
        provisos.push(
          `${formatRatio(kernel, error.divisor)} != 0: an equation has no value where it is zero`,
        );
        return [];
      }
    };
    const unknown = this.open.map(({ index }) => ({ index }));
    const open: OpenEquation[] = ifAffordable(work, () => this.open.flatMap(reduce)) ?? unknown;
    if (open.length === 0) return provedIf(...provisos);
    if (effort === 'proof' && open.some(({ residual }) => !residual)) return NOT_PROVED;
    const parts =
      this.partsOf(site, open, work) ??
      this.partsOf(
        site,
        open.map(({ index }) => ({ index })),
        SIDE_WORK,
      );
    if (parts) {
      const judge = (part: Case, inner: Effort): Decision =>
        this.inPart(new Site(this.setting, part, site), inner);
      // A quick look at every part, before a long one at any.
      const quick =
        effort === 'full' && parts.cases.length > 1
          ? this.over({ ...parts, sidelines: [] }, 'witness', judge)
          : PROVED;
      return quick.verdict === 'refuted'
        ? quick
        : weakest([provedIf(...provisos), this.over(parts, effort, judge)]);
    }
    const search =
      effort === 'full' ? confirm(new NumericTrial(site, this.pairs, this.seed), false) : NOT_PROVED;
    return search.verdict === 'refuted' ? search : undecided('it has too many switches to look at each case');
  }

  /** Undefined if that is too much work. */
  private partsOf(site: Site, open: readonly OpenEquation[], work: number): Branches | undefined {
    const { setting, kernel } = this;
    const { algebras } = setting;
    const { rules } = site.own;
    const sides = open.flatMap(({ index, residual }) =>
      residual ? [] : [this.pairs[index].left, this.pairs[index].right],
    );
    const switches = reachable(sides.map((side) => site.resolve(side))).flatMap((node) => {
      if (node.op === 'select')
        return [algebras.graph.select(node.args[0], node.args[0], algebras.graph.zero)];
      return mayHaveKink(node) ? [node] : [];
    });
    const watched = switches.map((node) => algebras.exactly(node));
    if (!watched.every((value) => value !== undefined)) return undefined;
    return ifAffordable(work, () => {
      try {
        const facts = this.facts.map((fact) => ({ ...fact, value: rules.reduce(fact.value) }));
        return whereOpen(kernel, site.own, { facts, open, watched }, setting.ranking);
      } catch (error) {
        // What the claim takes a root or logarithm of has no value in this case.
        if (error instanceof DivisionByZero) return { cases: [], sidelines: [] };
        throw error;
      }
    });
  }

  private inPart(site: Site, effort: Effort): Decision {
    if (effort === 'proof') return NOT_PROVED;
    const { kernel } = this;
    const { open, rules, unsolved } = site.own;
    const pairs = open.map(({ index }) => this.pairs[index]);
    const residuals = open.map(
      ({ residual }) => residual && (ifAffordable(SIDE_WORK, () => unified(kernel, residual)) ?? residual),
    );
    const trial = new NumericTrial(site, pairs, this.seed, residuals);
    const outcome = trial.glance();
    if (!Array.isArray(outcome)) return outcome;
    if (effort === 'witness') return NOT_PROVED;
    // Under polynomial rules a rational residual has been reduced as far as it goes.
    const isAlgebraic = rules.nonLinear.every(({ equation }) =>
      isRational(kernel, kernel.ofPolynomial(equation)),
    );
    const isFalse = (residual: Ratio | undefined): boolean =>
      residual !== undefined &&
      unsolved.length === 0 &&
      (rules.nonLinear.length === 0
        ? ifAffordable(SIDE_WORK, () => isThin(kernel, residual)) === true
        : isAlgebraic && isRational(kernel, residual));
    const decision = confirm(trial, residuals.some(isFalse));
    this.visits.push(...trial.visits);
    if (isPassed(decision)) for (const pair of pairs) this.checked.add(pair);
    return decision;
  }

  /** Looks harder for a point if the first look had none for some pair: at multiple roots and on edges, and with more digits. */
  private checkedAtPoint(): Decision {
    const isDone = (): boolean => this.checked.size === this.pairs.length;
    let isEmpty = true;
    for (const site of this.sites) {
      if (isDone()) break;
      const question = { facts: [], open: [{ index: 0 }], watched: [] };
      const all = ifAffordable(SIDE_WORK, () =>
        whereOpen(this.kernel, site.own, question, this.setting.ranking),
      );
      isEmpty &&= all?.cases.length === 0;
      for (const part of [site, ...(all?.cases ?? []).map((each) => new Site(this.setting, each, site))]) {
        const refuted = isDone() ? undefined : this.glanceAt(part, CAREFUL_DIGITS);
        if (refuted) return refuted;
      }
    }
    if (isDone()) return { ...PROVED, visits: this.visits };
    if (isEmpty && this.setting.solutions.sidelines.length === 0) throw this.setting.contradiction();
    return undecided(
      this.glanced.size > 0
        ? NO_VALUE
        : 'no point was found that lies in the domain, meets the assumptions and has a metric that is not degenerate',
    );
  }
}
