// The verdict on a claim, from two routes. The exact one rewrites it and proves; the direct one evaluates it as it
// was written. A pass needs the direct route's agreement, and a refutation needs its counterexample.
import { InputError } from '../../src/errors.js';
import { symbolsIn, type Node } from '../../src/expression/graph.js';
import { byDerivative, type Differentiated } from '../calculus/by-derivative.js';
import { holdsOnLocus, isNowhereZero } from '../calculus/on-locus.js';
import { NoExactValue, Unsettled } from '../claims/calculus.js';
import type { Source } from '../claims/declarations.js';
import { equationsIn } from '../claims/formulas.js';
import type { Equation } from '../claims/relations.js';
import { DirectTrial } from '../direct/comparison.js';
import { atVisits, Search, type Evidence } from '../direct/search.js';
import { formatRatio } from '../kernel/format.js';
import { decide, decideFormulas, guarded } from './decide.js';
import {
  FORCED,
  isPassed,
  PROVED,
  provedIf,
  undecided,
  weakest,
  type Decision,
  type Passed,
} from './decision.js';
import { withProvisosWeighed } from './provisos.js';
import type { Setting } from './setting.js';

const NO_OPINION = undecided('it is not proved');
const BY_DEFINITION = 'exact algebra, checked in examples by the definitions of its operators';

function disagreement(exact: string, found: Evidence): Decision {
  if (found.kind === 'silent')
    return undecided(`exact algebra ${exact} it, but evaluated as it is written, ${found.reason}`);
  const what =
    found.kind === 'agrees'
      ? 'it holds'
      : `its sides are ${found.witness.left} and ${found.witness.right} in one example`;
  return undecided(
    `the two routes disagree: exact algebra ${exact} it, but evaluated as it is written, ${what}`,
  );
}

const notesOf = ({ parts }: DirectTrial): Passed =>
  provedIf(...parts.flatMap((term) => (term.op === 'qualified' ? (term.proviso ?? []) : [])));

/** The exact route knows no initial values, and no roots of negative numbers, so its witness is then only a hint. */
const seesLess = ({ declarations }: Setting): boolean =>
  declarations.initial.length > 0 || declarations.imaginary !== undefined;

/** Undefined where the exact route has no formula for an operator. */
function ifExact<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof NoExactValue || error instanceof Unsettled) return undefined;
    throw error;
  }
}

/** An inequality is the equation that its wrong part is zero. */
function ofRelations(setting: Setting, relations: readonly Equation<Node>[], seed: number): Decision {
  const { graph } = setting.algebras;
  const gapOf = ({ comparison, left, right }: Equation<Node>): Node =>
    comparison.startsWith('<') ? graph.sub(right(), left()) : graph.sub(left(), right());
  const equations = relations
    .filter(({ comparison }) => comparison !== '!=')
    .map((each): Equation<Node> =>
      each.comparison === '='
        ? each
        : {
            ...each,
            left: () => graph.select(gapOf(each), graph.zero, gapOf(each)),
            right: () => graph.zero,
          },
    );
  const decision = decideFormulas(setting, equations, seed);
  const isStrict = (each: Equation<Node>): boolean =>
    !['<', '>', '!='].includes(each.comparison) || isNowhereZero(setting, gapOf(each));
  return isPassed(decision) && !relations.every(isStrict) ? NO_OPINION : decision;
}

function onLocus(setting: Setting, relations: readonly Equation<Node>[], locus: readonly Source[]): Decision {
  const { graph, numeric } = setting.algebras;
  const gapOf = ({ comparison, left, right }: Equation<Node>): Node => {
    const gap = comparison.startsWith('<') ? graph.sub(right(), left()) : graph.sub(left(), right());
    return comparison === '=' ? gap : graph.select(gap, graph.zero, gap);
  };
  const isWeak = relations.every(({ comparison }) => ['=', '<=', '>='].includes(comparison));
  const differences = relations.map(gapOf);
  return isWeak &&
    graph.kinksIn(differences).length === 0 &&
    holdsOnLocus(setting, differences, equationsIn(numeric, locus).map(gapOf))
    ? PROVED
    : NO_OPINION;
}

function exactRoute(
  setting: Setting,
  source: Source,
  locus: readonly Source[],
  seed: number,
): Differentiated {
  const withFormulas = (): Decision => {
    const relations = equationsIn(setting.algebras.numeric, [source]);
    return locus.length > 0 ? onLocus(setting, relations, locus) : ofRelations(setting, relations, seed);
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

/** The assumptions hold off the locus too. If that forces something, they were probably meant on the locus alone. */
function forcedBeyond(setting: Setting, locus: readonly Source[]): string | undefined {
  const { numeric } = setting.algebras;
  if (locus.length === 0 || setting.forced.length === 0) return undefined;
  const [names, assumed] = [
    symbolsIn(equationsIn(numeric, locus).flatMap(({ left, right }) => [left(), right()])),
    symbolsIn(setting.assumptions),
  ];
  return names.some((name) => assumed.includes(name))
    ? `the assumptions hold off the locus too, and so force ${setting.forced.join(' and ')}; state them so that they hold throughout`
    : undefined;
}

/** One relation with operators, an inequality, or a locus. */
function decideInExamples(
  setting: Setting,
  source: Source,
  locus: readonly Source[],
  seed: number,
): Decision {
  const comparison = new DirectTrial(setting, { sources: [source], locus });
  const { decision: exact, start } = exactRoute(setting, source, locus, seed);
  const hints = exact.verdict === 'undecided' ? [] : exact.visits;
  const passed = (decision: Passed, { provisos }: Evidence & { kind: 'agrees' }): Decision => {
    const beyond = forcedBeyond(setting, locus);
    const forced =
      exact.verdict === 'undecided' || locus.length > 0
        ? setting.forced.map((text) => `${text}: ${FORCED}`)
        : [];
    return beyond
      ? undecided(beyond)
      : weakest([provedIf(...provisos, ...forced), notesOf(comparison), decision]);
  };
  if (isPassed(exact)) {
    const proof = exact.verdict === 'proved' ? { ...exact, method: BY_DEFINITION } : exact;
    const found = new Search(comparison, hints, seed).agreement();
    if (!start) return found.kind === 'agrees' ? passed(proof, found) : disagreement('proves', found);
    const needless = found.kind === 'agrees' ? new Search(comparison, [], seed).confirmation() : found;
    if (needless.kind === 'agrees')
      return passed(
        {
          ...proof,
          verdict: 'confirmed',
          method: confirmedIn(needless),
          provisos: proof.provisos.filter((each) => each !== start.proviso),
        },
        needless,
      );
    const provided = new Search(
      new DirectTrial(setting, { sources: [source], locus, initial: [start.equation] }),
      [],
      seed,
    ).agreement();
    if (provided.kind === 'agrees') return passed(proof, { ...provided, provisos: [] });
    return found.kind === 'counterexample' && provided.kind === 'silent'
      ? undecided(`it needs ${start.equation.text}, and no example of that was found`)
      : disagreement('proves', provided);
  }
  const found = new Search(comparison, hints, seed).confirmation();
  if (found.kind === 'counterexample') return { verdict: 'refuted', witness: found.witness, visits: [] };
  if (exact.verdict === 'refuted' && !seesLess(setting)) return disagreement('refutes', found);
  if (found.kind === 'silent') return undecided(found.reason);
  if (comparison.relations.some((each) => each.comparison !== '='))
    return undecided('no counterexample was found, but an inequality needs a proof');
  if (setting.solutions.sidelines.some(({ kind }) => kind === 'base'))
    return undecided('a power in the assumptions has a base that may not be positive');
  const { kernel } = setting.algebras;
  const special = setting.solutions.sidelines
    .filter(({ kind }) => kind !== 'edge')
    .map(({ value }) => `${formatRatio(kernel, value)} != 0: the assumptions have singular solutions there`);
  return passed({ ...provedIf(...special), verdict: 'confirmed', method: confirmedIn(found) }, found);
}

const confirmedIn = ({ examples }: Evidence & { kind: 'agrees' }): string =>
  `by the definitions of its operators in ${examples} seeded examples`;

/** Equations that need no more than a point. Undefined if the exact route cannot take them. */
function decideAtPoints(setting: Setting, sources: readonly Source[], seed: number): Decision | undefined {
  const exact = ifExact(() => decide(setting, sources, seed));
  if (!exact || exact.verdict === 'undecided')
    return setting.declarations.imaginary === undefined ? exact : undefined;
  const comparison = new DirectTrial(setting, { sources, locus: [] });
  if (exact.verdict === 'refuted') {
    if (setting.declarations.initial.length > 0) return undefined;
    const found = atVisits(comparison, exact.visits, seed, exact.bits);
    if (found.kind === 'counterexample') return exact;
    return seesLess(setting) ? undefined : disagreement('refutes', found);
  }
  // Complex functions have values where the real ones of the exact route have none.
  const found =
    setting.declarations.imaginary === undefined
      ? atVisits(comparison, exact.visits, seed)
      : new Search(comparison, exact.visits, seed).agreement();
  if (found.kind === 'counterexample' && setting.declarations.imaginary !== undefined) return undefined;
  return found.kind === 'agrees' ? weakest([notesOf(comparison), exact]) : disagreement('proves', found);
}

/** Whether a relation is an equation whose sides have their values at a point. */
export function isPlain({ algebras }: Setting, source: Source): boolean {
  return equationsIn(algebras.written, [source]).every(
    ({ comparison, left, right }) => comparison === '=' && left().isLocal && right().isLocal,
  );
}

function* decisions(
  setting: Setting,
  sources: readonly Source[],
  locus: readonly Source[],
  seed: number,
): Generator<Decision> {
  const plain = sources.filter((source) => locus.length === 0 && isPlain(setting, source));
  const atPoints = plain.length > 0 ? decideAtPoints(setting, plain, seed) : undefined;
  if (atPoints) yield atPoints;
  for (const source of sources)
    if (!atPoints || !plain.includes(source)) yield decideInExamples(setting, source, locus, seed);
}

export function decideClaim(
  setting: Setting,
  sources: readonly Source[],
  { locus = [], seed }: { locus?: readonly Source[]; seed: number },
): Decision {
  if (equationsIn(setting.algebras.written, locus).some(({ comparison }) => comparison !== '='))
    throw Object.assign(new InputError('a locus is an equation, such as r = 2*M or Delta = 0'), {
      path: locus[0].path,
    });
  try {
    return guarded(() =>
      withProvisosWeighed(setting, weakest(decisions(setting, sources, locus, seed)), seed),
    );
  } catch (error) {
    if (error instanceof Unsettled) return undecided(error.message);
    throw error;
  }
}
