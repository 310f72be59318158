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
  const { coordinates, functions } = kernel.jets;
  const varies = (value: Ratio): boolean =>
    kernel
      .symbolsOf(value)
      .some((name) => coordinates.includes(name) || functions.has(kernel.jets.parse(name).base));
  const signOf = (value: Ratio): number =>
    solutions.cases.reduce((all, { rules }) => all | rules.signs.of(value), 0);
  return parts.flatMap((part) => {
    const [x] = part.args;
    const value = algebras.exactly(part.op === 'function' ? graph.sub(graph.one, graph.mul(x, x)) : x);
    if (!value) return [undefined];
    if (part.op === 'select' && sideOf(signOf(value)) !== 0) return [];
    return [...kernel.factored(value).powers].flatMap(([own, exponent]) => {
      const sine = kernel.sines.get(own)?.factor;
      const factor = kernel.ofFactor(sine ?? own);
      const sign = signOf(factor);
      // Under a root, a factor that changes sign ends the real formula, and one that touches zero bends it.
      const bends =
        part.op === 'select' || sine || exponent % 2 === 0
          ? sideOf(sign) === 0
          : sideOf(kernel.anywhere.of(factor)) !== 0;
      return exponent > 0 && sign & ZERO && bends && varies(factor) ? [factor] : [];
    });
  });
}
