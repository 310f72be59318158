// A quick look at whether equations hold under some premises. Most sets of premises are given up on it; a pass
// is always the judge's.
import { symbolsIn } from '../../src/expression/graph.js';
import { parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { Tape } from '../../src/expression/tape.js';
import { randomStream } from '../../src/numerics/random.js';
import { ifAffordable } from '../algebra/budget.js';
import { ifExact } from '../calculus/exact-route.js';
import type { Setting } from '../judge/setting.js';
import type { Ratio } from '../kernel/ratio.js';
import { unified } from '../kernel/unify.js';

const WORK = 2e7;
const SAMPLES = 60;

/** `positive` if they seem to hold only where all symbols are positive. Undefined if they have no exact value. */
export type Impression = 'holds' | 'positive' | 'fails' | undefined;

/** Normal forms miss some identities of roots, logarithms and angles. */
function sampled({ algebras: { kernel, graph } }: Setting, residual: Ratio): Impression {
  const node = kernel.toNode(graph, residual);
  const names = symbolsIn([node]);
  const [tape, random] = [
    new Tape(
      [node],
      names.map((name) => graph.symbol(name)),
    ),
    randomStream(1),
  ];
  const vanishes = (isSigned: boolean): boolean => {
    let count = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      names.forEach((name, k) =>
        tape.set(
          k,
          (isSigned && random() < 0.5 ? -1 : 1) *
            (name.includes('theta') ? 3 * random() : 4 ** (2 * random() - 1)),
        ),
      );
      tape.run();
      if (Math.abs(tape.value(0)) > 1e3 * tape.error(0) + 1e-13) return false;
      count += Number(Number.isFinite(tape.value(0)));
    }
    return count > 0;
  };
  return !vanishes(false) ? 'fails' : vanishes(true) ? 'holds' : 'positive';
}

export function screen(setting: Setting, relations: readonly Relation[]): Impression {
  const { exact, kernel } = setting.algebras;
  const look = (): Impression => {
    let impression: Impression = 'holds';
    for (const { left, right } of relations.flatMap((relation) => exact.equations(relation)))
      for (const { rules } of setting.solutions.cases) {
        const residual = unified(kernel, rules.reduce(kernel.sub(left(), right())));
        const own = kernel.isZero(residual) ? 'holds' : sampled(setting, residual);
        if (own === 'fails') return own;
        if (own === 'positive') impression = own;
      }
    return impression;
  };
  return ifExact(() => ifAffordable(WORK, look));
}

export function squared(equation: string): Relation {
  return parseRelation(`(${equation.replace(' = ', ')^2 = (')})^2`);
}

/** Undefined unless both sides have an integral. Equal integrands are a hint, which the judge takes seconds to confirm. */
export function integrandsOf(relation: Relation): Relation | undefined {
  const isIntegral = (part: Syntax): part is Syntax & { kind: 'call' } =>
    part.kind === 'call' && part.name === 'integral';
  const sides = relation.sides.map((side) =>
    rewrite(side, (part) => (isIntegral(part) ? part.args[0] : undefined)),
  );
  return relation.sides.every((side) => partsIn(side).some(isIntegral)) ? { ...relation, sides } : undefined;
}
