import type { Ratio } from '../kernel/ratio.js';
import type { Fact } from '../signs/sign.js';
import type { Rules } from './rules.js';

export interface Condition extends Fact {
  /** It comes from the domain or the formulas, and not from a split into cases. */
  readonly isGiven?: boolean;
}

/** An equation of a claim that has not been shown to hold. */
export interface OpenEquation {
  readonly index: number;
  /** The difference of its sides, unless that is too large for exact algebra. */
  readonly residual?: Ratio;
}

/** The symbols that no rule fixes are free, within the conditions. */
export interface Case {
  readonly rules: Rules;
  readonly conditions: readonly Condition[];
  /** Zero too, but solved for nothing: they help to show that the case is empty, and its points must meet them. */
  readonly unsolved: readonly Ratio[];
  readonly open: readonly OpenEquation[];
}

/** A special part of the solutions, which is worked out only on demand. */
export interface Sideline {
  /**
   * `envelope`: the singular solutions of a differential equation, such as the static ones of diff(R,t)^2 = V.
   * `branch`: where the roots of an equation for a function meet, so that it cannot be differentiated.
   * `base`: where the base of a power with a free exponent is not positive.
   * `edge`: where an inequality that allows equality is an equality.
   */
  readonly kind: 'envelope' | 'branch' | 'base' | 'edge';
  /** It is zero there, or for a `base` not positive. */
  readonly value: Ratio;
  /** Undefined if that is too much work. */
  readonly explore: () => Branches | undefined;
  /** Parts of a `base` with whole exponents, where the power is real. */
  readonly samples: readonly (() => Branches | undefined)[];
}

/** Between them they hold every solution. */
export interface Branches {
  readonly cases: readonly Case[];
  readonly sidelines: readonly Sideline[];
}
