// Finds the limit in which an approximation is meant, as M -> 0 is for sqrt(1 - 2M/r) ~ 1 - M/r.
//
// Each symbol is sent to zero and to infinity in turn, and the orders are read off in floating point. A limit fits if
// the error is of higher order than every printed term. This only proposes a claim with O(...), which the judge decides.
import Fraction from 'fraction.js';
import { symbolsIn } from '../../src/expression/graph.js';
import { parseFormula, parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { Tape } from '../../src/expression/tape.js';
import { spotsOf } from '../judge/edits.js';
import type { Setting } from '../judge/setting.js';
import type { Ratio } from '../kernel/ratio.js';

/** The smallest of these at which a value stands clear of its rounding error is used. */
const STEPS = [1e-6, 1e-4, 2e-3, 2e-2];
const MAX_TERMS = 24;

const isRemainder = (part: Syntax): part is Syntax & { kind: 'call' } =>
  part.kind === 'call' && part.name === 'O';

/** The power of `name` with which a value goes, to the nearest half, as the name goes to 0 (`direction` 1) or to infinity (-1). */
function orderOf(
  { algebras: { kernel, graph } }: Setting,
  value: Ratio,
): (name: string, direction: number) => number {
  const node = kernel.toNode(graph, value);
  const names = symbolsIn([node]);
  const tape = new Tape(
    [node],
    names.map((name) => graph.symbol(name)),
  );
  return (name, direction) => {
    const sizeAt = (step: number): number => {
      // Unequal values, so that nothing cancels by chance.
      names.forEach((each, k) =>
        tape.set(k, each === name ? step ** direction : 0.8 + 0.4 * ((k * Math.SQRT2) % 1)),
      );
      tape.run();
      return Math.abs(tape.value(0)) > 1e3 * tape.error(0) ? Math.abs(tape.value(0)) : NaN;
    };
    const slopes = STEPS.map((step) => Math.log2(sizeAt(step) / sizeAt(step / 2)));
    return Math.round(2 * (slopes.find(Number.isFinite) ?? NaN)) / 2;
  };
}

/** The equation with a remainder that says in which limit, and to which order, it seems to hold. */
export function seriesClaims(setting: Setting, equation: string, variables: readonly string[]): string[] {
  const { exact, kernel } = setting.algebras;
  const [{ rules }] = setting.solutions.cases;
  const printed = parseRelation(equation);
  const remainders = printed.sides.flatMap(partsIn).filter(isRemainder);
  const withRemainder = (text: (size: Syntax) => string): Relation => ({
    ...printed,
    sides: printed.sides.map((side) =>
      rewrite(side, (part) => (isRemainder(part) ? parseFormula(text(part.args[0])) : undefined)),
    ),
  });
  const relation = withRemainder(() => '0');
  const gapOf = (each: Relation): Ratio[] =>
    exact.equations(each).map(({ left, right }) => rules.reduce(kernel.sub(left(), right())));
  const [error, ...others] = gapOf(relation);
  const spots = spotsOf({ ...relation, sides: [relation.sides[1]] }).filter(
    ({ role, syntax }) => role === 'term' && toText(syntax) !== '0',
  );
  if (others.length > 0 || spots.length === 0 || spots.length > MAX_TERMS) return [];
  const change = (edited: Relation): Ratio => kernel.sub(gapOf(edited)[0], error);
  const terms = spots.map((spot) =>
    orderOf(
      setting,
      change({
        ...relation,
        sides: [relation.sides[0], ...spot.replace(parseFormula(`2*(${toText(spot.syntax)})`)).sides],
      }),
    ),
  );
  const [errorOrder, allowed] = [error, change(withRemainder(toText))].map((value) =>
    orderOf(setting, value),
  );
  return variables.flatMap((name) =>
    [1, -1].flatMap((direction) => {
      const [order, limit] = [errorOrder(name, direction), `${name}, ${direction > 0 ? 0 : 'infinity'}`];
      const needed = remainders.length > 0 ? allowed(name, direction) : order;
      if (!(order >= needed && terms.every((term) => term(name, direction) < needed))) return [];
      return remainders.length > 0
        ? relationTo(
            toText,
            withRemainder((size) => `O(${toText(size)}, ${limit})`),
          )
        : `${equation} + O(${toText(parseFormula(`${name}^(${new Fraction(direction * order).toFraction()})`))}, ${limit})`;
    }),
  );
}
