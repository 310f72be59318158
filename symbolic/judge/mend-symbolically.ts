// Edits that bring in symbols: a factor that a term lacks or has too many of, and a term that is missing or extra.
import { InputError } from '../../src/errors.js';
import { parseFormula, type Relation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { DivisionByZero, ifAffordable } from '../algebra/budget.js';
import { abbreviated } from '../kernel/abbreviate.js';
import { formatRatio } from '../kernel/format.js';
import type { Ratio } from '../kernel/ratio.js';
import { unified } from '../kernel/unify.js';
import type { Edit, Spot } from './edits.js';
import type { Setting } from './setting.js';

/** Any equation can be mended by a long enough factor, so only a short one says anything. */
const MAX_LENGTH = 32;
const MAX_TERMS = 40;
/** Operations on terms for one residual. */
const WORK = 1e6;

/** The shortest first. */
export function symbolicEdits(
  setting: Setting,
  relation: Relation,
  spots: readonly Spot[],
  component: string,
): Edit[] {
  const { kernel, exact } = setting.algebras;
  const [{ rules }] = setting.solutions.cases;
  const attempt = <T>(action: () => T): T | undefined => {
    try {
      return ifAffordable(WORK, action);
    } catch (error) {
      if (error instanceof DivisionByZero || error instanceof InputError) return undefined;
      throw error;
    }
  };
  const residualOf = (edited: Relation): Ratio | undefined =>
    attempt(() => {
      const equation = exact.equations(edited).find((each) => each.component === component);
      return equation && rules.reduce(kernel.sub(equation.left(), equation.right()));
    });
  const brief = (value: Ratio): string | undefined => {
    const plain = unified(kernel, value);
    const texts = [plain, abbreviated(kernel, plain, setting.abbreviations)].map((form) =>
      formatRatio(kernel, form),
    );
    return texts.sort((a, b) => a.length - b.length).find((text) => text.length <= MAX_LENGTH);
  };
  /** A factor that keeps none of the term's names mends any equation. */
  const replacesWhole = (term: Ratio, factor: Ratio): boolean => {
    const [before, after] = [term, kernel.mul(term, factor)].map((value) => kernel.symbolsOf(value));
    return !kernel.isZero(factor) && before.length > 0 && !before.some((name) => after.includes(name));
  };
  const residual = residualOf(relation);
  if (!residual) return [];
  const edits: (Edit & { size: number })[] = [];
  for (const spot of spots.filter(({ role }) => role === 'term').slice(0, MAX_TERMS)) {
    const term = toText(spot.syntax);
    const doubled = residualOf(spot.replace(parseFormula(`2*(${term})`)));
    // If the residual is linear in a factor on this term, this factor makes it zero.
    const factor =
      doubled &&
      attempt(() => {
        const own = kernel.sub(doubled, residual);
        const ratio = kernel.sub(kernel.one, kernel.div(residual, own));
        return replacesWhole(own, ratio) ? undefined : brief(ratio);
      });
    if (factor === undefined || (factor === '0' && relation.sides.includes(spot.syntax))) continue;
    const [, divisor] = /^1\/([^*/]+|\([^()]*\))$/.exec(factor) ?? [];
    const description =
      factor === '0'
        ? `leave out ${term}`
        : divisor
          ? `divide ${term} by ${divisor}`
          : `multiply ${term} by ${factor}`;
    edits.push({
      kind: factor === '0' ? 'term' : 'factor',
      action: factor === '0' ? 'remove' : 'multiply',
      target: spot.syntax,
      brings: factor === '0' ? term : factor,
      description,
      relation: spot.replace(parseFormula(factor === '0' ? factor : `(${factor})*(${term})`)),
      size: factor.length,
    });
  }
  // A term can be added only to a single equation between scalars.
  const isWhole = (side: Syntax): boolean => {
    const alone = residualOf({
      ...relation,
      sides: relation.sides.map((each) => (each === side ? parseFormula('0') : each)),
    });
    return (
      !alone ||
      kernel.isZero(alone) ||
      attempt(() => kernel.terms(residual).length > kernel.terms(alone).length) !== false
    );
  };
  // To add one side and take away the other would mend any equation too.
  const isTelling =
    /^(?:order \d)?$/.test(component) && !isWhole(relation.sides[1]) && kernel.terms(residual).length < 3;
  const missing = isTelling ? attempt(() => brief(residual)) : undefined;
  if (missing !== undefined) {
    const sides = relation.sides.with(1, parseFormula(`${toText(relation.sides[1])} + ${missing}`));
    edits.push({
      kind: 'term',
      action: 'add',
      brings: missing,
      description: `add ${missing} to the right side`,
      relation: { ...relation, sides },
      size: missing.length,
    });
  }
  return edits.sort((a, b) => a.size - b.size);
}
