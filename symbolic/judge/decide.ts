// The exact route's verdict on equations: from normal forms, and from the unsimplified formulas evaluated with
// error bounds at points of the domain.
import type { Node } from '../../src/expression/graph.js';
import { DivisionByZero, ifAffordable, TooLarge } from '../algebra/budget.js';
import type { Source } from '../claims/declarations.js';
import { equationsIn } from '../claims/formulas.js';
import type { Equation } from '../claims/relations.js';
import type { Ratio } from '../kernel/ratio.js';
import { realityConditions } from '../numeric/reality.js';
import { undecided, weakest, type Decision } from './decision.js';
import { EXACT_WORK, Inquiry } from './inquiry.js';
import type { Setting } from './setting.js';
import type { Pair } from './trial.js';

function pairsOf({ algebras }: Setting, source: Source): Pair[] {
  let exact: Equation<Ratio>[] | undefined;
  return equationsIn(algebras.numeric, [source]).map(({ component, left, right }, k) => ({
    component,
    left: left(),
    right: right(),
    exact() {
      const equation = (exact ??= equationsIn(algebras.exact, [source]))[k];
      return algebras.kernel.sub(equation.left(), equation.right());
    },
  }));
}

/** Pairs that are real and smooth in the same places, so that no equation narrows the domain of another. */
function grouped({ algebras: { graph }, formulas }: Setting, pairs: readonly Pair[]): Pair[][] {
  const given = new Set(realityConditions(graph, formulas).map(({ node }) => node));
  const groups = new Map<string, Pair[]>();
  for (const pair of pairs) {
    const sides = [pair.left, pair.right];
    const own = realityConditions(graph, sides).filter(({ node }) => !given.has(node));
    const kinks = graph.kinksIn(sides).filter((part) => part.op === 'select');
    const key = [...own.map(({ node, is }) => `${node.id}${is}`), ...kinks.map(({ id }) => id)].sort().join();
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(pair);
  }
  return [...groups.values()];
}

/** As many exact differences as the work allows. One that divides by zero has none, and is left to the points. */
function residualsOf(pairs: readonly Pair[]): Map<Pair, Ratio> {
  const residuals = new Map<Pair, Ratio>();
  ifAffordable(EXACT_WORK, () => {
    for (const pair of pairs) {
      try {
        residuals.set(pair, pair.exact());
      } catch (error) {
        if (!(error instanceof DivisionByZero)) throw error;
      }
    }
  });
  return residuals;
}

function* decisions(setting: Setting, pairs: readonly Pair[], seed: number): Generator<Decision> {
  const groups = grouped(setting, pairs);
  const inquiries = groups.map((group) => new Inquiry(setting, group, seed));
  for (const inquiry of inquiries) {
    const refuted = inquiry.glance();
    if (refuted) yield refuted;
  }
  const residuals = residualsOf(pairs);
  for (const [k, inquiry] of inquiries.entries())
    yield inquiry.run(groups[k].map((pair) => residuals.get(pair)));
}

/** Formulas that cannot be worked out leave a claim undecided. Faults in the declarations are thrown as input errors. */
export function guarded(decision: () => Decision): Decision {
  try {
    return decision();
  } catch (error) {
    if (error instanceof DivisionByZero) return undecided('the claim divides by zero');
    if (error instanceof TooLarge) return undecided(error.message);
    if (error instanceof RangeError) return undecided('the formulas are nested too deeply');
    throw error;
  }
}

/** Decides that all of `pairs` hold. */
export function decidePairs(setting: Setting, pairs: () => readonly Pair[], seed: number): Decision {
  return guarded(() => weakest(decisions(setting, pairs(), seed)));
}

export function decide(setting: Setting, sources: readonly Source[], seed: number): Decision {
  return decidePairs(setting, () => sources.flatMap((source) => pairsOf(setting, source)), seed);
}

/** The same for equations whose operators have been replaced by formulas. */
export function decideFormulas(
  setting: Setting,
  equations: readonly Equation<Node>[],
  seed: number,
): Decision {
  const { algebras } = setting;
  const pairs = equations.map(({ component, left, right }) => ({ component, left: left(), right: right() }));
  return decidePairs(
    setting,
    () =>
      pairs.map((pair) => ({
        ...pair,
        exact: () => algebras.normalForm(algebras.graph.sub(pair.left, pair.right)),
      })),
    seed,
  );
}
