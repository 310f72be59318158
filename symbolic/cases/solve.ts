// The two uses of completion: assumptions, which hold throughout a region; and the points of one
// of their cases at which a claim might fail.
import { TooLarge } from '../algebra/budget.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import { NOT_ZERO, type Fact } from '../signs/sign.js';
import type { Branches, Case, Condition, OpenEquation } from './case.js';
import { Completion, type Draft } from './completion.js';
import { Rules, type Extent } from './rules.js';
import { denominatorsOf, numeratorsOf } from './vanishing.js';

type Ranking = (a: string, b: string) => number;

const given = (facts: readonly Fact[]): Condition[] => facts.map((fact) => ({ ...fact, isGiven: true }));

function start(kernel: Kernel, scope: Extent, parts: Partial<Draft>): Draft {
  const rules = new Rules(kernel, [], kernel.anywhere, scope);
  return { rules, conditions: [], unsolved: [], open: [], pending: [], watched: [], steps: 0, ...parts };
}

/** diff(R,t), for an equation such as diff(R,t)^2 = V. It has static solutions that nobody means, whatever it is solved for. */
function squaredRate(kernel: Kernel, equation: Ratio): Ratio[] {
  const highest = (value: Ratio): string | undefined =>
    kernel.symbolsOf(value).sort(kernel.jets.ranking()).at(-1);
  const leader = highest(equation);
  const factors = numeratorsOf(kernel, equation).filter(
    (factor) => highest(kernel.ofFactor(factor)) === leader,
  );
  if (!leader?.startsWith('diff(') || factors.length !== 1) return [];
  const parts = factors[0].polynomial.split(kernel.variableOf(leader));
  return parts.length === 3 && parts[1].size === 0 ? [kernel.symbol(leader)] : [];
}

export interface Solutions extends Branches {
  /** What had to be zero for there to be any solution at all. */
  readonly degenerate: readonly Ratio[];
}

/** Assumptions may ask for just the special solutions, and those are then the cases. */
function promoted({ cases, sidelines }: Branches): Solutions {
  if (cases.length > 0) return { cases, sidelines, degenerate: [] };
  const parts = sidelines.map(({ kind, value, explore }) => {
    const branches = explore();
    if (!branches) throw new TooLarge('their singular solutions are too large');
    const inner = promoted(branches);
    return kind === 'envelope' && inner.cases.length > 0 ? { ...inner, degenerate: [value] } : inner;
  });
  return {
    cases: parts.flatMap((part) => part.cases),
    sidelines: parts.flatMap((part) => part.sidelines),
    degenerate: parts.flatMap((part) => part.degenerate),
  };
}

/** Where all `equations` vanish, throughout with their derivatives, and the facts hold. There is no case only if that is impossible. */
export function solveAssumptions(
  kernel: Kernel,
  equations: readonly Ratio[],
  facts: readonly Fact[],
  ranking: Ranking,
  extent: Extent = 'throughout',
): Solutions {
  const divisors = equations
    .flatMap((each) => denominatorsOf(kernel, each))
    .map((value) => ({ value, sign: NOT_ZERO }));
  const draft = start(kernel, extent, {
    pending: equations,
    // At a point, only those cases are kept in which something is open.
    open: extent === 'throughout' ? [] : [{ index: 0 }],
    conditions: given([...facts, ...divisors]),
  });
  const completion = new Completion(kernel, ranking, extent);
  const rates = equations.flatMap((equation) => squaredRate(kernel, equation));
  return promoted(completion.run(completion.setAside(draft, rates, 'envelope')));
}

export interface Premises {
  /** Where the claim is made. */
  readonly facts: readonly Fact[];
  readonly open: readonly OpenEquation[];
  /** The switches of those equations that have no residual. */
  readonly watched: readonly Ratio[];
}

/** The parts of a case in which some equation is not shown to hold. The question is already reduced by the case's rules. */
export function whereOpen(
  kernel: Kernel,
  { rules, conditions, unsolved }: Case,
  { facts, open, watched }: Premises,
  ranking: Ranking,
): Branches {
  return new Completion(kernel, ranking, 'at a point').run(
    start(kernel, 'at a point', {
      conditions: [...conditions, ...given(facts)],
      pending: [...rules.nonLinear.map(({ equation }) => kernel.ofPolynomial(equation)), ...unsolved],
      open,
      watched,
    }),
  );
}
