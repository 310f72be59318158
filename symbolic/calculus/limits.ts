// Exact limits, from the expansion on each side that the domain allows.
import { translator, type Node } from '../../src/expression/graph.js';
import { isFiniteBound, NoExactValue, type EndPoint } from '../claims/calculus.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import { NEGATIVE, ZERO } from '../signs/sign.js';
import type { Signs } from '../signs/signs.js';
import { LaurentAlgebra, type Laurent } from './laurent.js';

/** A symbol on its way to a place. Nothing else in the formulas depends on it. */
export interface Passage {
  readonly name: string;
  readonly place: EndPoint<Ratio>;
  readonly side?: 1 | -1;
  /** Each is not negative. */
  readonly domain: readonly Node[];
  /** Those of the other symbols. */
  readonly signs: Signs;
}

/** For each side: the coefficients of the negative powers, and the constant term. */
export function expansions(
  kernel: Kernel,
  operand: Node,
  { name, place, side, domain, signs }: Passage,
): { poles: Ratio[]; value: Ratio }[] {
  const onSide = (sign: number, power: number): ReturnType<typeof expansions> => {
    const algebra = new LaurentAlgebra(kernel);
    const step = (exponent: number): Laurent => algebra.mul(algebra.number(sign), algebra.distance(exponent));
    const variable = isFiniteBound(place) ? algebra.add(algebra.fixed(place), step(power)) : step(-power);
    const expand = translator<Laurent>(algebra, (symbol) =>
      symbol === name ? variable : algebra.fixed(kernel.symbol(symbol)),
    );
    if (domain.some((node) => signs.of(algebra.normal(expand(node)).series(0)) === NEGATIVE)) return [];
    algebra.divisors.length = 0;
    const series = expand(operand);
    const result = { poles: algebra.poles(series), value: algebra.coefficient(series, 0) };
    // Where a leading coefficient vanishes, the limit may be another.
    const isHidden = (divisor: Ratio): boolean =>
      [...kernel.factored(divisor).powers].some(
        ([factor, exponent]) =>
          exponent > 0 && signs.ofFactor(factor) & ZERO && !((result.value.powers.get(factor) ?? 0) < 0),
      );
    if (algebra.divisors.some(isHidden)) throw new NoExactValue('its expansion has exceptions');
    return [result];
  };
  const sides = isFiniteBound(place) ? (side ? [side] : [1, -1]) : [place === 'infinity' ? 1 : -1];
  const found = sides.flatMap((sign) => {
    try {
      return onSide(sign, 1);
    } catch (error) {
      // Square roots have an expansion in the root of the distance.
      if (error instanceof NoExactValue) return onSide(sign, 2);
      throw error;
    }
  });
  if (found.length === 0) throw new NoExactValue('the place lies outside the domain');
  return found;
}

export function limitOf(kernel: Kernel, operand: Node, passage: Passage): Ratio {
  const [first, ...others] = expansions(kernel, operand, passage);
  if (
    [first, ...others].some(
      ({ poles, value }) => poles.length > 0 || !kernel.isZero(kernel.sub(value, first.value)),
    )
  )
    throw new NoExactValue('it has no limit');
  return first.value;
}
