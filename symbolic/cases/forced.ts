// What the assumptions force without saying so. One wrong sign can force Lambda = 0, and then
// anything about Lambda holds.
import { DivisionByZero } from '../algebra/budget.js';
import { formatRatio } from '../kernel/format.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import { ZERO } from '../signs/sign.js';
import type { Case } from './case.js';
import type { Solutions } from './solve.js';

export interface Stated {
  readonly equations: readonly Ratio[];
  /** Names that an assumption sets to a number in so many words. */
  readonly numbers: readonly string[];
}

function numberIn(kernel: Kernel, { rules }: Case, name: string): string | undefined {
  try {
    const value = rules.reduce(kernel.symbol(name));
    if (kernel.symbolsOf(value).length === 0) return formatRatio(kernel, value);
    return rules.signs.of(value) === ZERO ? '0' : undefined;
  } catch (error) {
    if (error instanceof DivisionByZero) return undefined;
    throw error;
  }
}

/** Each is an equation, or alternatives, that holds in every case. */
export function forcedBy(kernel: Kernel, { cases, degenerate }: Solutions, stated: Stated): string[] {
  const { jets } = kernel;
  const isConstant = (name: string): boolean => jets.isConstant(name);
  const names = new Set(
    stated.equations.flatMap((each) => kernel.symbolsOf(each).map((name) => jets.parse(name).base)),
  );
  const fixed = new Map(
    [...names].flatMap((name) => {
      const [value, ...others] = cases.map((each) => numberIn(kernel, each, name));
      return value !== undefined && others.every((other) => other === value) ? [[name, value] as const] : [];
    }),
  );
  // More relations among the constants than were written down.
  const written = stated.equations.filter((each) => kernel.symbolsOf(each).every(isConstant)).length;
  const relations = cases.map(({ rules }) => rules.list.filter(({ leader }) => isConstant(leader)));
  const alternatives = relations.map((rules) =>
    rules
      .filter(({ leader }) => !fixed.has(leader))
      .map(({ leader, equation, value }) =>
        value
          ? `${leader} = ${formatRatio(kernel, value)}`
          : `${formatRatio(kernel, kernel.ofPolynomial(equation))} = 0`,
      )
      .join(' and '),
  );
  const isSurplus = relations.every(({ length }) => length > written) && alternatives.every(Boolean);
  const zeros = degenerate.map((value) => `${formatRatio(kernel, value)} = 0`);
  return [
    ...[...fixed].flatMap(([name, value]) => (stated.numbers.includes(name) ? [] : [`${name} = ${value}`])),
    ...[isSurplus ? alternatives : [], zeros].flatMap((each) => [...new Set(each)].join(' or ') || []),
  ];
}
