// The direct route for relations that need no more than a point, with the derivatives of the functions there.
import type { VisitedPoint } from '../judge/decision.js';
import { AGREEING_BITS, NO_VALUE, reasonOf, silent, type Evidence } from './evidence.js';
import { lawsOf } from './laws.js';
import { namesIn } from './term.js';
import type { DirectTrial } from './trial.js';

/** Operations for all the points of one claim. */
const LOCAL_WORK = 200e6;

/** At the points that the exact route has used. */
export function atVisits(
  trial: DirectTrial,
  visits: readonly VisitedPoint[],
  seed: number,
  bits = AGREEING_BITS,
): Evidence {
  const untold = new Set(trial.relations.keys());
  let reason = NO_VALUE;
  trial.allow(LOCAL_WORK);
  for (const { site, point } of visits) {
    const outcome = trial.in({ laws: lawsOf(site), point, seed }, bits + trial.literalBits);
    if (outcome.kind === 'counterexample') return outcome;
    if (outcome.kind === 'ambiguous') return silent(outcome.reason);
    if (outcome.kind === 'seen') for (const k of outcome.told) untold.delete(k);
    else reason = reasonOf(outcome);
    if (untold.size === 0) return { kind: 'agrees', examples: 1, provisos: [] };
  }
  return silent(reason);
}

/** False only if a relation fails in every one of several examples. */
export function holdsSomewhere(trial: DirectTrial, seed: number): boolean {
  const { setting } = trial;
  const symbols = namesIn(trial.parts).map((name) => setting.algebras.graph.symbol(name));
  let failures = 0;
  trial.allow(LOCAL_WORK);
  for (const site of setting.solutions.cases.map((each) => setting.siteOf(each))) {
    const region = site.region(
      [],
      [],
      symbols.map((symbol) => site.resolve(symbol)),
      seed,
    );
    for (let style = 0; style < 24; style++) {
      const point = region.draw(style, 2);
      const outcome = point && trial.in({ laws: lawsOf(site), point, seed }, AGREEING_BITS);
      if (outcome?.kind === 'seen' && outcome.told.length > 0) return true;
      if (outcome?.kind === 'counterexample') failures++;
    }
  }
  return failures === 0;
}
