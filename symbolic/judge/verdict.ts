// The verdict on a claim, from two routes. The exact one rewrites it and proves; the direct one evaluates it as it
// was written. A pass needs the direct route's agreement, and a refutation needs its counterexample.
import { InputError } from '../../src/errors.js';
import { symbolsIn } from '../../src/expression/graph.js';
import type { Differentiated } from '../calculus/by-derivative.js';
import { exactRoute, ifExact } from '../calculus/exact-route.js';
import { Unsettled } from '../claims/calculus.js';
import type { Source } from '../claims/declarations.js';
import { equationsIn } from '../claims/formulas.js';
import { atVisits } from '../direct/at-points.js';
import type { Evidence } from '../direct/evidence.js';
import { Search } from '../direct/search.js';
import { DirectTrial } from '../direct/trial.js';
import { formatRatio } from '../kernel/format.js';
import { decide, guarded } from './decide.js';
import { FORCED, isPassed, provedIf, undecided, weakest, type Decision, type Passed } from './decision.js';
import { withProvisosWeighed } from './provisos.js';
import type { Setting } from './setting.js';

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

/** The direct route's own pass. */
function confirmedBy({ examples, provisos }: Evidence & { kind: 'agrees' }, ...more: string[]): Passed {
  return {
    ...provedIf(...provisos, ...more),
    verdict: 'confirmed',
    method: `by the definitions of its operators in ${examples} seeded examples`,
  };
}

/** A proof that rests on the value at the lower limit of an integral. That value may hold anyway, or be impossible. */
function withStart(
  trial: DirectTrial,
  source: Source,
  proof: Passed,
  start: NonNullable<Differentiated['start']>,
  seed: number,
): Decision {
  const { setting } = trial;
  const unprovided = new Search(trial, proof.visits, seed).agreement();
  const always = unprovided.kind === 'agrees' ? new Search(trial, [], seed).confirmation() : unprovided;
  if (always.kind === 'agrees')
    return confirmedBy(always, ...proof.provisos.filter((each) => each !== start.proviso));
  const initial = [...setting.declarations.initial, start.equation];
  const provided = new Search(
    new DirectTrial(setting, { sources: [source], locus: [], initial }),
    [],
    seed,
  ).agreement();
  if (provided.kind === 'agrees') return proof;
  return unprovided.kind === 'counterexample' && provided.kind === 'silent'
    ? undecided(`it needs ${start.equation.text}, and no example of that was found`)
    : disagreement('proves', provided);
}

/** Where the exact route has found no proof. */
function withoutProof(trial: DirectTrial, exact: Exclude<Decision, Passed>, seed: number): Decision {
  const { setting } = trial;
  const found = new Search(trial, exact.verdict === 'refuted' ? exact.visits : [], seed).confirmation();
  if (found.kind === 'counterexample') return { verdict: 'refuted', witness: found.witness, visits: [] };
  if (exact.verdict === 'refuted' && !seesLess(setting)) return disagreement('refutes', found);
  if (found.kind === 'silent') return undecided(found.reason);
  if (trial.relations.some(({ comparison }) => comparison !== '='))
    return undecided('no counterexample was found, but an inequality needs a proof');
  const sidelines = setting.solutions.sidelines.filter(({ kind }) => kind !== 'edge');
  if (sidelines.some(({ kind }) => kind === 'base'))
    return undecided('a power in the assumptions has a base that may not be positive');
  return confirmedBy(
    found,
    ...sidelines.map(
      ({ value }) =>
        `${formatRatio(setting.algebras.kernel, value)} != 0: the assumptions have singular solutions there`,
    ),
  );
}

/** One relation with operators, an inequality, or a locus. */
function decideInExamples(
  setting: Setting,
  source: Source,
  locus: readonly Source[],
  seed: number,
): Decision {
  const trial = new DirectTrial(setting, { sources: [source], locus, initial: setting.declarations.initial });
  const { decision: exact, start } = exactRoute(setting, source, locus, seed);
  const withProof = (passed: Passed): Decision => {
    const proof = passed.verdict === 'proved' ? { ...passed, method: BY_DEFINITION } : passed;
    if (start) return withStart(trial, source, proof, start, seed);
    const found = new Search(trial, proof.visits, seed).agreement();
    return found.kind === 'agrees'
      ? weakest([provedIf(...found.provisos), proof])
      : disagreement('proves', found);
  };
  const decision = isPassed(exact) ? withProof(exact) : withoutProof(trial, exact, seed);
  if (!isPassed(decision)) return decision;
  const beyond = forcedBeyond(setting, locus);
  // A proof throughout the domain has named what is forced, if it used the assumptions.
  const forced =
    isPassed(exact) && locus.length === 0 ? [] : setting.forced.map((text) => `${text}: ${FORCED}`);
  return beyond ? undecided(beyond) : weakest([provedIf(...forced), notesOf(trial), decision]);
}

/** Equations that need no more than a point. Undefined if the exact route cannot take them. */
function decideAtPoints(setting: Setting, sources: readonly Source[], seed: number): Decision | undefined {
  const exact = ifExact(() => decide(setting, sources, seed));
  if (!exact || exact.verdict === 'undecided')
    return setting.declarations.imaginary === undefined ? exact : undefined;
  const trial = new DirectTrial(setting, { sources, locus: [] });
  if (exact.verdict === 'refuted') {
    if (setting.declarations.initial.length > 0) return undefined;
    const found = atVisits(trial, exact.visits, seed, exact.bits);
    if (found.kind === 'counterexample') return exact;
    return seesLess(setting) ? undefined : disagreement('refutes', found);
  }
  // Complex functions have values where the real ones of the exact route have none.
  const found =
    setting.declarations.imaginary === undefined
      ? atVisits(trial, exact.visits, seed)
      : new Search(trial, exact.visits, seed).agreement();
  if (found.kind === 'counterexample' && setting.declarations.imaginary !== undefined) return undefined;
  return found.kind === 'agrees' ? weakest([notesOf(trial), exact]) : disagreement('proves', found);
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
