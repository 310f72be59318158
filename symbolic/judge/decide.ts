// The verdict on a claim, from two routes that share no algebra: exact normal forms, and the
// unsimplified formulas evaluated with error bounds at points of the domain.
import { reachable, symbolsIn, type Node } from '../../src/expression/graph.js';
import { DivisionByZero, OutOfTime, TooLarge, withinWork } from '../algebra/budget.js';
import type { Ratio } from '../kernel/ratio.js';
import { isClearOfZero, isDefined, type Ball, type Balls } from '../numeric/ball.js';
import {
  realityConditions,
  switchesOf,
  type Constraint,
  type Point,
  type Region,
} from '../numeric/region.js';
import type { Source } from '../claims/declarations.js';
import { equationsIn, type Setting } from './setting.js';
import type { Site } from './site.js';

export interface Witness {
  /** Which component or step fails, if the claim has several. */
  readonly component?: string;
  readonly point: Readonly<Record<string, string>>;
  readonly left: string;
  readonly right: string;
  readonly difference: string;
}

export type Decision =
  | { readonly verdict: 'proved' | 'confirmed'; readonly method: string }
  | { readonly verdict: 'refuted'; readonly witness: Witness; readonly evaluate: (node: Node) => Ball }
  | { readonly verdict: 'undecided'; readonly reason: string };

/** Operations on terms that the exact route may take for one claim: a second or two. */
const EXACT_WORK = 10e6;
const CONFIRMING_DIGITS = 60;
const CONFIRMING_POINTS = 10;
/** For the first look, and for checking a proof. */
const QUICK_DIGITS = 30;
/** decimal.js knows pi to about a thousand digits, and its sine needs twice the working digits of it. */
const MAX_DIGITS = 490;

interface Pair {
  readonly component: string;
  readonly left: Node;
  readonly right: Node;
  readonly difference: Node;
  /** The difference in normal form, where much that would cancel is already gone. */
  residual?: Node;
}

type Outcome = 'zero' | 'unusable' | Extract<Decision, { verdict: 'refuted' }>;

const undecided = (reason: string): Decision => ({ verdict: 'undecided', reason });

class Trial {
  private readonly pairs: Pair[];
  private readonly conditions: Constraint[];

  constructor(
    private readonly setting: Setting,
    private readonly site: Site,
    private readonly sources: readonly Source[],
    private readonly seed: number,
  ) {
    const { graph, numeric } = setting.algebras;
    this.pairs = equationsIn(numeric, sources).map((equation) => {
      const [left, right] = [equation.left(), equation.right()].map(site.parts.resolve);
      return { component: equation.component, left, right, difference: graph.sub(left, right) };
    });
    this.conditions = realityConditions(
      graph,
      this.pairs.map(({ difference }) => difference),
    );
  }

  /** Undefined if the claim divides by zero throughout this site. */
  run(): Decision | undefined {
    const differences = this.pairs.map(({ difference }) => difference);
    const switches = switchesOf(this.setting.algebras.graph, differences);
    const region = this.site.region(this.conditions, switches, differences, this.seed);
    let glance: Outcome = 'unusable';
    for (let style = 0; style < 4 && glance === 'unusable'; style++)
      glance = this.testAt(region.draw(style), QUICK_DIGITS, 0);
    if (typeof glance !== 'string') return glance;

    let residuals: Ratio[] | undefined;
    try {
      residuals = this.exactResiduals();
    } catch (error) {
      if (error instanceof DivisionByZero) return undefined;
      if (!(error instanceof TooLarge || error instanceof RangeError)) throw error;
    }
    const { kernel } = this.setting.algebras;
    const isProved = residuals?.every((residual) => kernel.isZero(residual)) && glance === 'zero';
    const decision = isProved
      ? ({ verdict: 'proved', method: 'exact algebra, checked at a point' } as const)
      : this.sample(region, switches, residuals);
    return decision.verdict === 'proved' || decision.verdict === 'confirmed'
      ? (this.lopsided() ?? decision)
      : decision;
  }

  private exactResiduals(): Ratio[] {
    const { kernel } = this.setting.algebras;
    const { rules } = this.site.parts;
    return withinWork(EXACT_WORK, () =>
      equationsIn(this.setting.algebras.exact, this.sources).map(({ left, right }) =>
        rules.reduce(kernel.sub(left(), right())),
      ),
    );
  }

  /** Enough to see the last digit of the longest literal. */
  private workingDigits(): number {
    const lengths = reachable(this.pairs.map(({ difference }) => difference)).map((node) =>
      node.op === 'number' ? String(node.value.n > node.value.d ? node.value.n : node.value.d).length : 0,
    );
    return CONFIRMING_DIGITS + 30 + lengths.reduce((a, b) => Math.max(a, b));
  }

  private sample(
    region: Region,
    switches: readonly Node[],
    residuals: readonly Ratio[] | undefined,
  ): Decision {
    const { graph, kernel } = this.setting.algebras;
    residuals?.forEach(
      (residual, k) =>
        (this.pairs[k].residual = kernel.isZero(residual) ? undefined : kernel.toNode(graph, residual)),
    );
    const needed = this.workingDigits();
    const digits = Math.min(MAX_DIGITS, needed);
    let passed = 0;
    let missed = 0;
    for (const point of this.points(region, switches)) {
      let outcome = this.testAt(point, digits, CONFIRMING_DIGITS);
      if (outcome === 'unusable' && point)
        outcome = this.testAt(point, Math.min(MAX_DIGITS, 3 * digits), CONFIRMING_DIGITS);
      if (typeof outcome !== 'string') {
        const agreed = !residuals?.every((residual) => kernel.isZero(residual));
        return agreed ? outcome : undecided('the exact and the numerical route disagree');
      }
      if (outcome === 'zero') passed++;
      else missed++;
    }
    if (passed === 0)
      return undecided('no point of the domain was found at which both sides are real and finite');
    if (passed < CONFIRMING_POINTS / 2 || missed > passed)
      return undecided('too few points of the domain could be evaluated');
    if (needed > digits) return undecided('a number in it has more digits than can be followed');
    const isRational = (residual: Ratio): boolean =>
      kernel
        .variablesOf(residual)
        .every((variable) => ['symbol', 'pi'].includes(kernel.generators[variable].kind));
    if (
      this.site.parts.implicit.length === 0 &&
      residuals?.some((residual) => !kernel.isZero(residual) && isRational(residual))
    ) {
      return undecided('the difference is not identically zero, but no point was found that shows it');
    }
    return {
      verdict: 'confirmed',
      method: `zero to ${CONFIRMING_DIGITS} digits at ${passed} seeded points, with error bounds`,
    };
  }

  /** Random points, then points on each side of every switch and on every root of the assumptions. */
  private *points(region: Region, switches: readonly Node[]): Generator<Point | undefined> {
    const drawn: Point[] = [];
    for (let style = 1; style <= CONFIRMING_POINTS; style++) {
      const point = region.draw(style);
      if (point) drawn.push(point);
      yield point;
    }
    for (const point of drawn.slice(0, 2)) {
      yield* region.otherRoots(point);
      yield* region.across(point);
    }
    const { graph } = this.setting.algebras;
    const differences = this.pairs.map(({ difference }) => difference);
    for (const node of switches.filter(
      (each) => !this.conditions.some((condition) => condition.node === each),
    )) {
      for (const signed of [node, graph.sub(graph.zero, node)]) {
        const point = this.site
          .region([...this.conditions, { node: signed, is: '>' }], [], differences, this.seed)
          .draw(2, 2);
        if (point) yield point;
      }
    }
  }

  /** `wanted` is the number of digits to which a zero must be established. */
  private testAt(point: Point | undefined, digits: number, wanted: number): Outcome {
    const balls = point && this.site.enter(point, digits);
    if (!point || !balls) return 'unusable';
    let outcome: Outcome = 'zero';
    for (const pair of this.pairs) {
      const [left, right, direct] = [pair.left, pair.right, pair.difference].map((node) => balls.of(node));
      if (!isDefined(direct)) {
        outcome = 'unusable';
        continue;
      }
      // The normal form may show a difference too small for the formulas, but never one that they rule out.
      const residual = pair.residual && balls.of(pair.residual);
      const isFiner = residual && isClearOfZero(residual) && residual.logSize < direct.logError + 6;
      const difference = isClearOfZero(direct) ? direct : isFiner ? residual : undefined;
      if (difference) return this.refutation(pair, point, balls, difference);
      const size = isClearOfZero(left) ? Math.max(left.logSize, right.logSize) : 0;
      if (wanted > 0 && direct.logError + 5 > size - wanted) outcome = 'unusable';
    }
    return outcome;
  }

  private describe(point: Point, balls: Balls, nodes: readonly Node[]): Record<string, string> {
    const { graph, numeric } = this.setting.algebras;
    const { resolve, constraints } = this.site.parts;
    // The symbols as the user wrote them, with those that the assumptions fix.
    const written = equationsIn(numeric, this.sources).filter((_, k) =>
      nodes.includes(this.pairs[k].difference),
    );
    const names = symbolsIn([
      ...written.flatMap(({ left, right }) => [left(), right()]),
      ...constraints.map(({ node }) => node),
    ]);
    const { coordinates } = this.setting.declarations;
    const order = (name: string): number =>
      coordinates.includes(name) ? coordinates.indexOf(name) : 100 + name.split(',').length;
    return Object.fromEntries(
      [...new Set([...names, ...symbolsIn(nodes)])]
        .sort((a, b) => order(a) - order(b) || a.localeCompare(b, 'en'))
        .flatMap((name) => {
          const node = resolve(graph.symbol(name));
          return symbolsIn([node]).every((each) => point.has(each)) ? [[name, show(balls.of(node), 20)]] : [];
        }),
    );
  }

  private refutation(pair: Pair, point: Point, balls: Balls, difference: Ball): Outcome {
    const [left, right] = [balls.of(pair.left), balls.of(pair.right)];
    // Enough digits to show where the two sides part.
    const digits = Math.ceil(Math.max(15, Math.max(left.logSize, right.logSize) - difference.logSize + 4));
    const witness = {
      component: pair.component || undefined,
      point: this.describe(point, balls, [pair.difference]),
      left: show(left, digits),
      right: show(right, digits),
      difference: show(difference, 6),
    };
    return { verdict: 'refuted', witness, evaluate: (node) => balls.of(this.site.parts.resolve(node)) };
  }

  /** An equation is not true where one side is real and the other is not. */
  private lopsided(): Decision | undefined {
    const { graph } = this.setting.algebras;
    const given = new Set(this.site.parts.constraints.flatMap(({ node, is }) => (is === '!=' ? [] : [node])));
    for (const [real, other] of [
      ['left', 'right'],
      ['right', 'left'],
    ] as const) {
      const [reals, others] = [real, other].map((side) => this.pairs.map((pair) => pair[side]));
      const held = realityConditions(graph, reals);
      for (const { node } of realityConditions(graph, others)) {
        if (given.has(node) || held.some((each) => each.node === node)) continue;
        const broken: Constraint = { node: graph.sub(graph.zero, node), is: '>' };
        const point = this.site.region([...held, broken], [], reals, this.seed).draw(1, 2);
        const balls = point && this.site.enter(point, QUICK_DIGITS, [...this.site.parts.constraints, broken]);
        if (!point || !balls || !reals.every((side) => isDefined(balls.of(side)))) continue;
        const where = symbolsIn([node]).map((name) => `${name} = ${point.get(name)}`);
        return undecided(
          `the ${other} side is not real at ${where.join(', ')}, where the ${real} side is; declare a domain`,
        );
      }
    }
    return undefined;
  }
}

function show(ball: Ball, digits: number): string {
  if (!isDefined(ball)) return 'undefined';
  if (!isClearOfZero(ball)) return '0';
  return ball.value
    .toSignificantDigits(Math.min(digits, Math.floor(ball.logSize - ball.logError)))
    .toString();
}

/** Decides that all of `sources` hold. Faults in the declarations are thrown as input errors. */
export function decide(setting: Setting, sources: readonly Source[], seed: number): Decision {
  try {
    const decisions: Decision[] = [];
    for (const site of setting.sites) {
      const decision = new Trial(setting, site, sources, seed).run();
      if (decision?.verdict === 'refuted') return decision;
      if (decision) decisions.push(decision);
    }
    const [weakest] = ['undecided', 'confirmed', 'proved'].flatMap((verdict) =>
      decisions.filter((each) => each.verdict === verdict),
    );
    if (decisions.length === 0) return undecided('the claim divides by zero');
    const granted = [...new Set(setting.sites.flatMap(({ parts }) => parts.granted))];
    if (!('method' in weakest) || granted.length === 0) return weakest;
    return {
      ...weakest,
      method: `${weakest.method}; for ${granted.map((text) => `${text} != 0`).join(', ')}`,
    };
  } catch (error) {
    if (error instanceof OutOfTime) return undecided('the time allowed for one claim ran out');
    if (error instanceof DivisionByZero) return undecided('the claim divides by zero');
    if (error instanceof TooLarge) return undecided(error.message);
    if (error instanceof RangeError) return undecided('the formulas are nested too deeply');
    throw error;
  }
}
