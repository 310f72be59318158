import type { Node } from '../../src/expression/graph.js';
import type { Ball } from '../numeric/ball.js';
import type { Point } from '../numeric/region.js';
import type { Site } from './site.js';

/** A point at which the exact route has evaluated a claim. The direct route looks there too. */
export interface VisitedPoint {
  readonly site: Site;
  readonly point: Point;
}

/** A point in the domain where an equation fails. Numbers are decimal text. */
export interface Witness {
  /** Which component or step fails, if the claim has several. */
  readonly component?: string;
  /** The value of each symbol. */
  readonly point: Readonly<Record<string, string>>;
  /** The left side there. */
  readonly left: string;
  /** The right side. */
  readonly right: string;
  /** Left less right. */
  readonly difference: string;
}

export interface Passed {
  readonly verdict: 'proved' | 'confirmed';
  readonly method: string;
  /** Each is a condition, a colon and its reason. */
  readonly provisos: readonly string[];
  readonly visits: readonly VisitedPoint[];
}

export interface Refuted {
  readonly verdict: 'refuted';
  readonly witness: Witness;
  readonly visits: readonly VisitedPoint[];
  /** How many bits it takes to see the difference there. */
  readonly bits?: number;
  /** Any formula, at the witness. The direct route's own witnesses have no such point. */
  readonly evaluate?: (node: Node) => Ball;
}

export type Decision = Passed | Refuted | { readonly verdict: 'undecided'; readonly reason: string };

export const PROVED: Passed = {
  verdict: 'proved',
  method: 'exact algebra, checked at a point',
  provisos: [],
  visits: [],
};

/** The reason of a proviso that the assumptions fix a value. */
export const FORCED = 'the assumptions force it';

export const undecided = (reason: string): Decision => ({ verdict: 'undecided', reason });

export const provedIf = (...provisos: string[]): Passed => ({ ...PROVED, provisos });

export function isPassed(decision: Decision): decision is Passed {
  return decision.verdict === 'proved' || decision.verdict === 'confirmed';
}

/** The decision on all the parts together. It takes no more of them once one is refuted. */
export function weakest(parts: Iterable<Decision>): Decision {
  let result: Decision = PROVED;
  for (const part of parts) {
    if (part.verdict === 'refuted') return part;
    if (!isPassed(result)) continue;
    result = isPassed(part)
      ? {
          ...(result.verdict === 'confirmed' ? result : part),
          provisos: [...new Set([...result.provisos, ...part.provisos])],
          visits: [...result.visits, ...part.visits],
        }
      : part;
  }
  return result;
}
