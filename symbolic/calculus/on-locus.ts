// Proofs that some set of points is empty: where a claim fails on a locus, or where some formulas have given signs.
import type { Node } from '../../src/expression/graph.js';
import { DivisionByZero, ifAffordable } from '../algebra/budget.js';
import type { Case, OpenEquation } from '../cases/case.js';
import { whereOpen } from '../cases/solve.js';
import { EXACT_WORK } from '../judge/inquiry.js';
import type { Setting } from '../judge/setting.js';
import type { Ratio } from '../kernel/ratio.js';
import { ANY, POSITIVE, ZERO, type Fact } from '../signs/sign.js';

/** Whether no point of any case has the `facts`, unless all the `residuals` are zero there. False says nothing. */
function isEmpty(
  setting: Setting,
  facts: readonly Fact[],
  residuals: readonly Ratio[] | undefined,
  widen: (each: Case) => Case,
): boolean {
  const { kernel } = setting.algebras;
  const inCase = (each: Case): boolean => {
    const open: OpenEquation[] = residuals
      ?.map((residual, index) => ({ index, residual: each.rules.reduce(residual) }))
      .filter(({ residual }) => !kernel.isZero(residual)) ?? [{ index: 0 }];
    if (open.length === 0) return true;
    const reduced = facts.map((fact) => ({ ...fact, value: each.rules.reduce(fact.value) }));
    const { cases, sidelines } = whereOpen(
      kernel,
      widen(each),
      { facts: reduced, open, watched: [] },
      setting.ranking,
    );
    return cases.length + sidelines.length === 0;
  };
  try {
    const { cases, sidelines } = setting.solutions;
    return sidelines.length === 0 && ifAffordable(EXACT_WORK, () => cases.every(inCase)) === true;
  } catch (error) {
    if (error instanceof DivisionByZero) return false;
    throw error;
  }
}

function allExactly({ algebras }: Setting, nodes: readonly Node[]): Ratio[] | undefined {
  const values = nodes.map((node) => algebras.exactly(node));
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** Where a locus lies on the edge of the domain, the conditions of each case are weakened to admit it. */
function reaching(setting: Setting, locus: readonly Fact[]): (each: Case) => Case {
  if (locus.length === 0 || !isEmpty(setting, locus, undefined, (each) => each)) return (each) => each;
  return (each) => ({
    ...each,
    conditions: each.conditions
      .map((condition) => ({ ...condition, sign: condition.sign | ZERO }))
      .filter(({ sign }) => sign !== ANY),
  });
}

export function holdsOnLocus(
  setting: Setting,
  differences: readonly Node[],
  locus: readonly Node[],
): boolean {
  const [residuals, facts] = [
    allExactly(setting, differences),
    allExactly(setting, locus)?.map((value) => ({ value, sign: ZERO })),
  ];
  return (
    residuals !== undefined &&
    facts !== undefined &&
    isEmpty(setting, facts, residuals, reaching(setting, facts))
  );
}

export function isNowhereZero(setting: Setting, difference: Node, locus: readonly Node[] = []): boolean {
  const facts = allExactly(setting, [difference, ...locus])?.map((value) => ({ value, sign: ZERO }));
  return facts !== undefined && isEmpty(setting, facts, undefined, reaching(setting, facts.slice(1)));
}

/** Whether the formulas are shown never to be positive together. */
export function isNowhere(setting: Setting, positive: readonly Node[]): boolean {
  const values = allExactly(setting, positive);
  return (
    values !== undefined &&
    isEmpty(
      setting,
      values.map((value) => ({ value, sign: POSITIVE })),
      undefined,
      (each) => each,
    )
  );
}
