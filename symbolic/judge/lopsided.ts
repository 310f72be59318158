// An equation is not true where one side is real and the other is not.
import { symbolsIn } from '../../src/expression/graph.js';
import { DivisionByZero } from '../algebra/budget.js';
import { formatRatio } from '../kernel/format.js';
import { isDefined } from '../numeric/ball.js';
import { realityConditions, type RealityCondition } from '../numeric/reality.js';
import type { Constraint } from '../numeric/region.js';
import { NEGATIVE } from '../signs/sign.js';
import { PROVED, provedIf, undecided, type Decision } from './decision.js';
import type { Site } from './site.js';
import { QUICK_DIGITS, type Pair } from './trial.js';

/** A pass if the condition follows from those that are `held`, and otherwise a pass that rests on it. */
function followsFrom(site: Site, held: readonly RealityCondition[], condition: RealityCondition): Decision {
  const { algebras } = site.setting;
  const { rules, conditions } = site.own;
  const value = algebras.exactly(condition.node);
  if (!value) return provedIf('both sides are real: one of them may not be throughout the domain');
  try {
    const usual = held.map(({ node, is }) => ({ node, is }));
    const facts = algebras.factsOf(usual).map((fact) => ({ ...fact, value: rules.reduce(fact.value) }));
    const reduced = rules.reduce(value);
    if (!(
      rules.signs.of(reduced) & NEGATIVE && rules.signs.for([...conditions, ...facts]).of(reduced) & NEGATIVE
    ))
      return PROVED;
  } catch (error) {
    if (!(error instanceof DivisionByZero)) throw error;
  }
  return provedIf(`${formatRatio(algebras.kernel, value)} >= 0: one side is real only there`);
}

export function* bothSidesReal(site: Site, pairs: readonly Pair[], seed: number): Generator<Decision> {
  const { graph } = site.setting.algebras;
  const given = site.constraints.filter(({ is }) => is !== '!=');
  for (const [real, other] of [
    ['left', 'right'],
    ['right', 'left'],
  ] as const) {
    const [reals, others] = [real, other].map((side) => pairs.map((pair) => site.resolve(pair[side])));
    const held = realityConditions(graph, reals);
    for (const condition of realityConditions(graph, others)) {
      const { node } = condition;
      if ([...given, ...held].some((each) => each.node === node)) continue;
      const decision = followsFrom(site, held, condition);
      if (decision === PROVED) continue;
      const broken: Constraint = { node: graph.sub(graph.zero, node), is: '>' };
      const point = site.region([...held, broken], [], reals, seed).draw(1, 2);
      const balls = point && site.enter(point, QUICK_DIGITS, [broken]);
      if (!point || !balls || !reals.every((side) => isDefined(balls.of(side)))) yield decision;
      else {
        const where = symbolsIn([node]).map((name) => `${name} = ${point.get(name)}`);
        yield undecided(
          `the ${other} side is not real at ${where.join(', ')}, where the ${real} side is; declare a domain`,
        );
      }
    }
  }
}
