// The exact route's opinion on one relation with operators, an inequality, or a locus.
import type { Graph, Node } from '../../src/expression/graph.js';
import { NoExactValue, Unsettled } from '../claims/calculus.js';
import type { Source } from '../claims/declarations.js';
import { equationsIn } from '../claims/formulas.js';
import type { Equation } from '../claims/relations.js';
import { decideFormulas, guarded } from '../judge/decide.js';
import { isPassed, PROVED, undecided, type Decision } from '../judge/decision.js';
import type { Setting } from '../judge/setting.js';
import { byDerivative, type Differentiated } from './by-derivative.js';
import { holdsOnLocus, isNowhereZero } from './on-locus.js';

const NO_OPINION = undecided('it is not proved');

/** Undefined where the exact route has no formula for an operator. */
export function ifExact<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof NoExactValue || error instanceof Unsettled) return undefined;
    throw error;
  }
}

const isStrict = ({ comparison }: Equation<Node>): boolean => ['<', '>', '!='].includes(comparison);

/** The greater side less the smaller. */
const gapOf = (graph: Graph, { comparison, left, right }: Equation<Node>): Node =>
  comparison.startsWith('<') ? graph.sub(right(), left()) : graph.sub(left(), right());

/** A weak inequality is the equation that its wrong part is zero. */
function asEquation(graph: Graph, relation: Equation<Node>): Equation<Node> {
  if (relation.comparison === '=') return relation;
  const gap = gapOf(graph, relation);
  return {
    ...relation,
    comparison: '=',
    left: () => graph.select(gap, graph.zero, gap),
    right: () => graph.zero,
  };
}

function throughout(setting: Setting, relations: readonly Equation<Node>[], seed: number): Decision {
  const { graph } = setting.algebras;
  const equations = relations
    .filter(({ comparison }) => comparison !== '!=')
    .map((each) => asEquation(graph, each));
  const decision = decideFormulas(setting, equations, seed);
  return isPassed(decision) &&
    !relations.filter(isStrict).every((each) => isNowhereZero(setting, gapOf(graph, each)))
    ? NO_OPINION
    : decision;
}

function onLocus(setting: Setting, relations: readonly Equation<Node>[], locus: readonly Source[]): Decision {
  const { graph, numeric } = setting.algebras;
  const [differences, zeros] = [relations, equationsIn(numeric, locus)].map((all) =>
    all.map((each) => gapOf(graph, asEquation(graph, each))),
  );
  const isProved =
    graph.kinksIn(differences).length === 0 &&
    holdsOnLocus(setting, differences, zeros) &&
    relations.filter(isStrict).every((each) => isNowhereZero(setting, gapOf(graph, each), zeros));
  return isProved ? PROVED : NO_OPINION;
}

export function exactRoute(
  setting: Setting,
  source: Source,
  locus: readonly Source[],
  seed: number,
): Differentiated {
  const withFormulas = (): Decision => {
    const relations = equationsIn(setting.algebras.numeric, [source]);
    return locus.length > 0 ? onLocus(setting, relations, locus) : throughout(setting, relations, seed);
  };
  let result: Differentiated = { decision: NO_OPINION };
  guarded(() => {
    const decision = ifExact(withFormulas);
    result = decision
      ? { decision }
      : ((locus.length === 0 ? ifExact(() => byDerivative(setting, source, seed)) : undefined) ?? result);
    return result.decision;
  });
  return result;
}
