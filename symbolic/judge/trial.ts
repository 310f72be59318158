// Equations put to the test at points of one site: the unsimplified formulas, with error bounds.
import { symbolsIn, type Node } from '../../src/expression/graph.js';
import type { Ratio } from '../kernel/ratio.js';
import { isClearOfZero, isDefined, type Ball, type Balls } from '../numeric/ball.js';
import { realityConditions, switchesOf } from '../numeric/reality.js';
import type { Constraint, Point, Region } from '../numeric/region.js';
import type { Refuted, VisitedPoint } from './decision.js';
import type { Site } from './site.js';

/** For the first look, and for checking a proof. */
export const QUICK_DIGITS = 30;

/** One scalar equation, in both algebras. */
export interface Pair {
  readonly component: string;
  readonly left: Node;
  readonly right: Node;
  /** The difference in normal form. It may throw `TooLarge` or `DivisionByZero`. */
  exact(): Ratio;
}

/** A point at which nothing was seen to fail. */
export interface Sighting {
  readonly point: Point;
  /** The pairs that have a value there. */
  readonly defined: readonly Pair[];
  /** The least number of digits to which the sides agree; -Infinity if some pair has no value. */
  readonly digits: number;
  /** See `Balls.depthOf`. */
  depth(): number;
}

interface Resolved {
  readonly pair: Pair;
  readonly left: Node;
  readonly right: Node;
  readonly difference: Node;
  /** The difference in normal form, where much that would cancel is already gone. */
  readonly residual?: Node;
}

export function isRefuted(outcome: Refuted | Sighting | undefined): outcome is Refuted {
  return outcome !== undefined && 'verdict' in outcome;
}

function show(ball: Ball, digits: number): string {
  if (!isDefined(ball)) return 'undefined';
  if (!isClearOfZero(ball)) return '0';
  return ball.value
    .toSignificantDigits(Math.min(digits, Math.floor(ball.logSize - ball.logError)))
    .toString();
}

export class NumericTrial {
  readonly differences: readonly Node[];
  readonly residuals: readonly Node[];
  readonly switches: readonly Node[];
  readonly region: Region;
  /** Where some pair had a value. */
  readonly visits: VisitedPoint[] = [];
  private readonly conditions: readonly Constraint[];
  private readonly resolved: readonly Resolved[];

  constructor(
    readonly site: Site,
    pairs: readonly Pair[],
    readonly seed: number,
    residuals: readonly (Ratio | undefined)[] = [],
  ) {
    const { graph, kernel } = site.setting.algebras;
    this.resolved = pairs.map((pair, k) => {
      const [left, right] = [site.resolve(pair.left), site.resolve(pair.right)];
      const residual = residuals[k] && kernel.toNode(graph, residuals[k]);
      return { pair, left, right, difference: graph.sub(left, right), residual };
    });
    this.differences = this.resolved.map(({ difference }) => difference);
    this.residuals = this.resolved.flatMap(({ residual }) => residual ?? []);
    this.conditions = realityConditions(graph, this.differences);
    this.switches = switchesOf(graph, this.differences);
    this.region = site.region(this.conditions, this.switches, [...this.differences, ...this.residuals], seed);
  }

  /** A quick look at one point, or at a few if some pair has no value at the first. */
  glance(digits = QUICK_DIGITS): Refuted | Pair[] {
    const defined = new Set<Pair>();
    for (let style = 0; style < 4 && defined.size < this.resolved.length; style++) {
      const outcome = this.at(this.region.draw(style), digits);
      if (isRefuted(outcome)) return outcome;
      for (const pair of outcome?.defined ?? []) defined.add(pair);
    }
    return [...defined];
  }

  /** Whether a switch must have one sign for the formulas to be real. */
  isBounded(node: Node): boolean {
    return this.conditions.some((condition) => condition.node === node);
  }

  /** A point at which each of `extra` holds too. */
  pointWhere(extra: readonly Constraint[]): Point | undefined {
    return this.site
      .region([...this.conditions, ...extra], [], [...this.differences, ...this.residuals], this.seed)
      .draw(2, 2);
  }

  /** Undefined if the point is not shown to lie in the site. */
  at(point: Point | undefined, digits: number): Refuted | Sighting | undefined {
    const balls = point && this.site.enter(point, digits);
    if (!point || !balls) return undefined;
    const defined: Pair[] = [];
    let agreed = digits;
    for (const each of this.resolved) {
      const [left, right, direct] = [each.left, each.right, each.difference].map((node) => balls.of(node));
      if (!isDefined(direct)) {
        agreed = -Infinity;
        continue;
      }
      // The normal form may show a difference too small for the formulas, but never one that they rule out.
      const residual = each.residual && balls.of(each.residual);
      const isFiner = residual && isClearOfZero(residual) && residual.logSize < direct.logError + 6;
      const difference = isClearOfZero(direct) ? direct : isFiner ? residual : undefined;
      if (difference) return this.refutation(each, point, balls, difference);
      const size = isClearOfZero(left) ? Math.max(left.logSize, right.logSize) : 0;
      agreed = Math.min(agreed, size - direct.logError);
      defined.push(each.pair);
    }
    if (defined.length > 0) this.visits.push({ site: this.site, point });
    return { point, defined, digits: agreed - 5, depth: () => balls.depthOf(this.differences) };
  }

  /** The symbols as the user wrote them, with those that the assumptions fix. */
  private describe({ pair, difference }: Resolved, point: Point, balls: Balls): Record<string, string> {
    const { site } = this;
    const { algebras, constraints, declarations } = site.setting;
    const { coordinates, constants } = declarations;
    const names = [
      ...symbolsIn([
        pair.left,
        pair.right,
        difference,
        ...[...constraints, ...site.constraints].map(({ node }) => node),
      ]),
      ...symbolsIn(site.setting.assumptions).filter(
        (name) => constants.includes(name) || coordinates.includes(name),
      ),
    ];
    const order = (name: string): number =>
      coordinates.includes(name) ? coordinates.indexOf(name) : 100 + name.split(',').length;
    return Object.fromEntries(
      [...new Set(names)]
        .sort((a, b) => order(a) - order(b) || a.localeCompare(b, 'en'))
        .flatMap((name) => {
          const node = site.resolve(algebras.graph.symbol(name));
          return symbolsIn([node]).every((each) => point.has(each)) ? [[name, show(balls.of(node), 20)]] : [];
        }),
    );
  }

  private refutation(resolved: Resolved, point: Point, balls: Balls, difference: Ball): Refuted {
    const [left, right] = [balls.of(resolved.left), balls.of(resolved.right)];
    // Enough digits to show where the two sides part.
    const digits = Math.ceil(Math.max(15, Math.max(left.logSize, right.logSize) - difference.logSize + 4));
    const witness = {
      component: resolved.pair.component || undefined,
      point: this.describe(resolved, point, balls),
      left: show(left, digits),
      right: show(right, digits),
      difference: show(difference, 6),
    };
    const bits = Math.ceil(Math.log2(10) * Math.max(digits, 4 - difference.logSize));
    return {
      verdict: 'refuted',
      witness,
      visits: [{ site: this.site, point }],
      bits,
      evaluate: (node) => balls.of(this.site.resolve(node)),
    };
  }
}
