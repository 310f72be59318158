// Where a formula that is differentiated turns sharply. Its derivatives are taken on each side, so a
// delta function at the kink itself, a thin shell or a domain wall, is not seen.
import type { Node } from '../../src/expression/graph.js';
import type { Ratio } from '../kernel/ratio.js';
import { sideOf, ZERO } from '../signs/sign.js';
import type { Setting } from './setting.js';

/** Values that are zero at the kinks of `parts` within the domain; undefined for one that is too large to write. */
export function kinksOf(setting: Setting, parts: readonly Node[]): (Ratio | undefined)[] {
  const { algebras, solutions } = setting;
  const { graph, kernel } = algebras;
  const varies = (value: Ratio): boolean =>
    !kernel.symbolsOf(value).every((name) => kernel.jets.isConstant(name));
  const inCases = (value: Ratio): number =>
    solutions.cases.reduce((all, { rules }) => all | rules.signs.of(value), 0);
  const changesSign = (value: Ratio): boolean => sideOf(inCases(value)) === 0;
  return parts.flatMap((part) => {
    const [x] = part.args;
    const isJump = part.op === 'function' && part.name === 'atan';
    const value = algebras.exactly(
      part.op !== 'function' || isJump ? x : graph.sub(graph.one, graph.mul(x, x)),
    );
    if (!value) return [undefined];
    if (part.op === 'select' && !changesSign(value)) return [];
    return [...kernel.factored(value).powers].flatMap(([own, exponent]) => {
      const sine = kernel.sines.get(own)?.factor;
      const factor = kernel.ofFactor(sine ?? own);
      // Under a root, a factor that changes sign ends the real formula, and one that touches zero bends it.
      const isTouching = part.op !== 'select' && !isJump && !sine && exponent % 2 !== 0;
      const bends = isTouching ? sideOf(kernel.anywhere.of(factor)) !== 0 : changesSign(factor);
      const isKink =
        bends && isJump === exponent < 0 && varies(factor) && setting.givenSigns.of(factor) & ZERO;
      return isKink ? [factor] : [];
    });
  });
}
