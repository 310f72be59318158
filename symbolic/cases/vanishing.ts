// The ways in which a product can be zero, and the places where a formula changes its form.
import Fraction from 'fraction.js';
import { rationalRootFactor } from '../kernel/factor.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Polynomial } from '../kernel/polynomial.js';
import type { Factor, Ratio } from '../kernel/ratio.js';
import { unified } from '../kernel/unify.js';
import { crossingOf, levelOf } from '../signs/generator-signs.js';
import { POSITIVE, sideOf, ZERO } from '../signs/sign.js';
import type { Signs } from '../signs/signs.js';

function factorsOf(kernel: Kernel, value: Ratio, isWanted: (exponent: number) => boolean): Factor[] {
  return [...kernel.factored(value).powers].flatMap(([factor, exponent]) =>
    isWanted(exponent) ? [factor] : [],
  );
}

export function numeratorsOf(kernel: Kernel, value: Ratio): Factor[] {
  return factorsOf(kernel, value, (exponent) => exponent > 0);
}

export function denominatorsOf(kernel: Kernel, { powers }: Ratio): Ratio[] {
  return [...powers].flatMap(([factor, exponent]) => (exponent < 0 ? [kernel.ofFactor(factor)] : []));
}

function byRationalRoots(polynomial: Polynomial): Polynomial[] {
  const linear = rationalRootFactor(polynomial);
  return linear ? [linear, ...byRationalRoots(polynomial.divide(linear) as Polynomial)] : [polynomial];
}

/** exp(u) - 2 is zero just where u - log(2) is. */
function solvedForArgument(kernel: Kernel, polynomial: Polynomial, signs: Signs): Ratio[] {
  const { variables, coefficients, size } = polynomial;
  const value = kernel.ofPolynomial(polynomial);
  if (!(signs.of(value) & ZERO)) return [];
  const isLevel = variables.length === 1 && size === 2;
  const inner =
    isLevel &&
    levelOf(
      kernel,
      kernel.generators[variables[0]],
      polynomial.degree(variables[0]),
      new Fraction(-coefficients[1], coefficients[0]),
    );
  return inner && kernel.symbolsOf(inner).length > 0
    ? waysToVanish(kernel, unified(kernel, inner), signs)
    : [value];
}

/** Where `value` is zero, so is one of these. */
export function waysToVanish(kernel: Kernel, value: Ratio, signs: Signs): Ratio[] {
  return numeratorsOf(kernel, value).flatMap((factor) => {
    if (!(signs.ofFactor(factor) & ZERO)) return [];
    const sine = kernel.sines.get(factor)?.factor;
    const part = kernel.ofFactor(sine ?? factor);
    const generator = kernel.loneGenerator(part);
    const inner = generator && crossingOf(kernel, generator);
    if (inner) return waysToVanish(kernel, inner, signs);
    return generator
      ? [part]
      : byRationalRoots(factor.polynomial).flatMap((each) => solvedForArgument(kernel, each, signs));
  });
}

function switchingFactors(kernel: Kernel, name: string, argument: Ratio): Factor[] {
  if (name === 'abs') return numeratorsOf(kernel, argument);
  const asSine = (factor: Factor): Factor => kernel.sines.get(factor)?.factor ?? factor;
  if (name === 'atan') return factorsOf(kernel, argument, (exponent) => exponent < 0).map(asSine);
  if (!['asin', 'acos', 'acosh'].includes(name)) return [];
  const { powers } = kernel.factored(kernel.sub(kernel.one, kernel.mul(argument, argument)));
  return [...powers].flatMap(([factor, exponent]) =>
    exponent % 2 === 0 || kernel.sines.has(factor) ? [asSine(factor)] : [],
  );
}

export interface Switch {
  readonly value: Ratio;
  /** The exponent, if the value is the base of a power. */
  readonly exponent?: Ratio;
}

/**
 * The innermost value of unknown sign at which `value` changes from one analytic function to another:
 * in abs and powers and, with `inverses`, at the poles inside atan and the turning points inside asin and its kin.
 */
export function firstSwitch(
  kernel: Kernel,
  value: Ratio,
  signs: Signs,
  inverses: boolean,
): Switch | undefined {
  for (const variable of kernel.variablesWithin(value)) {
    const generator = kernel.generators[variable];
    if (!('argument' in generator)) continue;
    const { argument } = generator;
    if (generator.kind === 'power') {
      const sign = signs.of(argument);
      if (sign & POSITIVE && sign !== POSITIVE) return { value: argument, exponent: generator.exponent };
    }
    const name = generator.kind === 'function' && inverses ? generator.name : generator.kind;
    const open = switchingFactors(kernel, name, argument).find(
      (factor) => sideOf(signs.ofFactor(factor)) === 0,
    );
    if (open) return { value: kernel.ofFactor(open) };
  }
  return undefined;
}
