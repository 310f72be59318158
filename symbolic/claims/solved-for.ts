// An equation such as 8 pi rho = X, as a formula for one of its factors.
import { parseFormula, type Operand, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';

/** The factors of a side that is one product, with its sign among them. */
export function factorsOf(side: Syntax): Operand[] {
  if (side.kind === 'product')
    return side.parts.flatMap(({ value, inverse }) => (inverse ? [{ value, inverse }] : factorsOf(value)));
  const [only] = side.kind === 'sum' && side.parts.length === 1 ? side.parts : [];
  if (!only) return [{ value: side, inverse: false }];
  return [...(only.inverse ? [{ value: parseFormula('-1'), inverse: false }] : []), ...factorsOf(only.value)];
}

/** `formula` without these factors. */
export function dividedBy(formula: Syntax, factors: readonly Operand[]): string {
  const divisors = factors.map(({ value, inverse }) => `${inverse ? '*' : '/'}(${toText(value)})`);
  return toText(parseFormula(`(${toText(formula)})${divisors.join('')}`));
}

/** Undefined unless the name is a factor of one side. */
export function solvedFor(name: string, sides: readonly Syntax[]): string | undefined {
  for (const [k, side] of sides.entries()) {
    const factors = factorsOf(side);
    const own = factors.find(
      ({ value, inverse }) => !inverse && value.kind === 'name' && value.name === name,
    );
    if (own)
      return dividedBy(
        sides[1 - k],
        factors.filter((each) => each !== own),
      );
  }
  return undefined;
}
