// Splits equations and inequalities into cases, each a set of rules with all its integrability
// conditions (Riquier and Janet; the splits are Thomas's). Every split is exhaustive, and a case is
// dropped only when its signs contradict each other or it divides by zero. Within a case the symbols
// that no rule fixes are truly free, so a point found there belongs to a solution.
import { DivisionByZero, ifAffordable, spend, TooLarge } from '../algebra/budget.js';
import { gcd } from '../kernel/factor.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Polynomial } from '../kernel/polynomial.js';
import type { Factor, Ratio } from '../kernel/ratio.js';
import { isAnalytic, isThin } from '../kernel/thin.js';
import { unified } from '../kernel/unify.js';
import {
  isWithin,
  NEGATIVE,
  NOT_NEGATIVE,
  NOT_POSITIVE,
  NOT_ZERO,
  POSITIVE,
  sideOf,
  ZERO,
} from '../signs/sign.js';
import type { Sign } from '../signs/sign.js';
import type { Signs } from '../signs/signs.js';
import type { Branches, Case, Condition, OpenEquation, Sideline } from './case.js';
import { Rules, type Rule, type Extent } from './rules.js';
import { denominatorsOf, firstSwitch, waysToVanish, type Switch } from './vanishing.js';

const MAX_CASES = 200;
const MAX_STEPS = 500;
/** Operations on terms for one sideline: some tenths of a second. */
const SIDELINE_WORK = 2e6;
const MAX_DIFFERENTIATED = 2;
const WHOLE_EXPONENTS = [1, 2, 3];

export interface Draft extends Case {
  readonly pending: readonly Ratio[];
  /** An equation to take before those that are pending. */
  readonly first?: Ratio;
  /** Further values on whose switches to split, at a point. */
  readonly watched: readonly Ratio[];
  readonly steps: number;
}

const withSign = (draft: Draft, sign: Sign, values: readonly Ratio[]): Draft => ({
  ...draft,
  conditions: [...draft.conditions, ...values.map((value) => ({ value, sign }))],
});

/** One draft for each of `values` being the first that is zero. */
const eachVanishing = (draft: Draft, values: readonly Ratio[]): Draft[] =>
  values.map((first, k) => ({ ...withSign(draft, NOT_ZERO, values.slice(0, k)), first }));

export class Completion {
  private readonly cases: Case[] = [];
  private readonly sidelines: Sideline[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly compare: (a: string, b: string) => number,
    private readonly scope: Extent,
  ) {}

  run(first: Draft): Branches {
    const drafts = [first];
    for (let draft; (draft = drafts.pop());) {
      if (draft.steps > MAX_STEPS || this.cases.length + drafts.length > MAX_CASES)
        throw new TooLarge('there are too many cases');
      spend(100);
      try {
        const settled = this.settled({ ...draft, steps: draft.steps + 1 });
        if (settled) drafts.push(...this.advance(settled).reverse());
      } catch (error) {
        // What can be zero under a root or abs has been split off, so this is a division of the user's.
        if (!(error instanceof DivisionByZero)) throw error;
      }
    }
    return { cases: this.cases, sidelines: this.sidelines };
  }

  /** Makes sidelines of the parts where one of `values` is zero, and returns the rest. */
  setAside(draft: Draft, values: readonly Ratio[], kind: Sideline['kind'], aside = draft): Draft {
    eachVanishing(aside, values).forEach((part, k) =>
      this.sidelines.push({ kind, value: values[k], explore: this.later(part), samples: [] }),
    );
    return withSign(draft, NOT_ZERO, values);
  }

  private later(draft: Draft): () => Branches | undefined {
    let known: { branches?: Branches } | undefined;
    const work = (): Branches => new Completion(this.kernel, this.compare, this.scope).run(draft);
    return () => (known ??= { branches: ifAffordable(SIDELINE_WORK, work) }).branches;
  }

  private leaderOf(value: Ratio): string | undefined {
    const leader = this.kernel.symbolsOf(value).sort(this.compare).at(-1);
    const isCoordinate = leader !== undefined && this.kernel.jets.coordinates.includes(leader);
    return isCoordinate && this.scope === 'throughout' ? undefined : leader;
  }

  /** The draft with its rules put into its conditions, or undefined if they contradict each other. */
  private settled(draft: Draft): Draft | undefined {
    const { kernel } = this;
    const { rules } = draft;
    const conditions = draft.conditions.map((each) => ({ ...each, value: rules.reduce(each.value) }));
    const unsolved = this.nonTrivial(draft.unsolved, rules);
    const zeros = [...rules.nonLinear.map(({ equation }) => kernel.ofPolynomial(equation)), ...unsolved];
    const signs = rules.signs.for([...conditions, ...zeros.map((value) => ({ value, sign: ZERO }))]);
    if (signs.areContradictory) return undefined;
    return {
      ...draft,
      conditions,
      unsolved,
      rules: signs === rules.signs ? rules : new Rules(kernel, rules.list, signs, this.scope),
    };
  }

  private nonTrivial(equations: readonly Ratio[], rules: Rules): Ratio[] {
    return equations
      .map((equation) => rules.reduce(equation))
      .filter((equation) => !this.kernel.isZero(unified(this.kernel, equation)));
  }

  /** Whether a factor is already known to be zero in a way that reduction does not show. */
  private isImplied(equation: Ratio, { rules, unsolved }: Draft): boolean {
    const { kernel } = this;
    if (rules.nonLinear.length + unsolved.length === 0) return false;
    return waysToVanish(kernel, equation, rules.signs).some(
      (way) =>
        kernel.isZero(rules.reduce(way)) || unsolved.some((each) => kernel.constant(kernel.div(way, each))),
    );
  }

  /** Takes one step, and returns the drafts that follow from it. */
  private advance({ first, ...draft }: Draft): Draft[] {
    const { kernel } = this;
    const { rules } = draft;
    // An exponent is fixed, where it can be, before its base is looked at.
    const hasPower = (value: Ratio): number =>
      Number(kernel.variablesWithin(value).some((variable) => kernel.generators[variable].kind === 'power'));
    const rank = (value: Ratio): string => this.leaderOf(value) ?? kernel.jets.coordinates[0];
    const sorted = (equations: readonly Ratio[]): Ratio[] =>
      this.nonTrivial(equations, rules)
        .filter((each) => !this.isImplied(each, draft))
        .sort(
          (a, b) => hasPower(a) - hasPower(b) || this.compare(rank(a), rank(b)) || a.top.size - b.top.size,
        );
    let pending = [...sorted(first ? [first] : []), ...sorted(draft.pending)];
    if (pending.length === 0 && this.scope === 'throughout')
      pending = sorted([...this.integrability(rules.list), ...this.ratesOfUnsolved(draft)]);
    if (pending.length === 0) return this.finish({ ...draft, pending });

    const [next, ...later] = pending;
    const change = firstSwitch(kernel, next, rules.signs, false);
    if (change) return this.bySign({ ...draft, pending }, change);
    const ways = this.waysToVanish(next, rules.signs);
    const rest = { ...draft, pending: later };
    return ways.length === 1 ? this.adopt(rest, ways[0]) : eachVanishing(rest, ways);
  }

  /** Throughout a region, a formula in the coordinates can be zero only if its zeros are not thin. */
  private waysToVanish(value: Ratio, signs: Signs): Ratio[] {
    return waysToVanish(this.kernel, value, signs).filter(
      (way) => this.leaderOf(way) || !isThin(this.kernel, way),
    );
  }

  private bySign(draft: Draft, { value, exponent }: Switch): Draft[] {
    const { kernel } = this;
    const positive = withSign(draft, POSITIVE, [value]);
    const negative = withSign(draft, NEGATIVE, [value]);
    if (!exponent && this.scope === 'at a point') return [withSign(draft, NOT_NEGATIVE, [value]), negative];
    if (!exponent || kernel.constant(exponent)) return [positive, negative, { ...draft, first: value }];
    const rest = withSign(draft, NOT_POSITIVE, [value]);
    const names = kernel.symbolsOf(exponent);
    // An exponent that an equation ties down may be whole, so nothing may be taken for granted.
    const isTied = draft.rules.nonLinear.some(({ leader }) => names.includes(leader));
    const whole = (number: number): Ratio[] =>
      this.exponentSymbols(draft).map((name) => kernel.sub(kernel.symbol(name), kernel.number(number)));
    const samples = WHOLE_EXPONENTS.map((k) =>
      this.later({ ...rest, pending: [...whole(k), ...rest.pending] }),
    );
    this.sidelines.push({ kind: 'base', value, explore: this.later(rest), samples });
    return isTied ? [positive, rest] : [positive];
  }

  private exponentSymbols({ pending, open, watched }: Draft): string[] {
    const { kernel } = this;
    const names = [...pending, ...open.flatMap(({ residual }) => residual ?? []), ...watched]
      .flatMap((value) => kernel.variablesWithin(value).map((variable) => kernel.generators[variable]))
      .flatMap((generator) => (generator.kind === 'power' ? kernel.symbolsOf(generator.exponent) : []));
    return [...new Set(names)];
  }

  private adopt(draft: Draft, value: Ratio): Draft[] {
    const { kernel, scope } = this;
    const { list, signs } = draft.rules;
    const leader = this.leaderOf(value);
    const unsolved = { ...draft, unsolved: [...draft.unsolved, value] };
    if (!leader) return [unsolved];
    // The derivative of V(phi) brings in that of phi, so the equation cannot give phi, or anything below it.
    const isDifferentiated =
      scope === 'throughout' && kernel.jets.functions.has(kernel.jets.parse(leader).base);
    if (isDifferentiated && kernel.fieldsOf(value).some((field) => this.compare(field, leader) >= 0))
      return [unsolved];
    const [equation] = kernel.expanded(value);
    const carriers = equation.variables.filter((variable) =>
      kernel.generators[variable].symbols.includes(leader),
    );
    const variable = carriers[carriers.length - 1];
    const isPlain = carriers.length === 1 && kernel.generators[variable].kind === 'symbol';
    if (!isPlain && list.some((rule) => rule.leader === leader && rule.variable !== variable))
      return [unsolved];

    const parts = equation.split(variable).map((part) => kernel.ofPolynomial(part));
    const again = { ...draft, pending: [value, ...draft.pending] };
    const pivots = this.waysToVanish(parts[parts.length - 1], signs);
    if (pivots.length > 0) return [withSign(again, NOT_ZERO, pivots), ...eachVanishing(again, pivots)];

    const isLinear = isPlain && parts.length === 2;
    const rule = {
      leader,
      equation,
      variable,
      value: isLinear ? kernel.sub(kernel.zero, kernel.div(parts[0], parts[1])) : undefined,
    };
    const isAffected = (other: Ratio): boolean =>
      kernel.symbolsOf(other).some((name) => draft.rules.stepsTo(name, leader));
    const kept = list.filter((other) => !isAffected(kernel.ofPolynomial(other.equation)));
    const reopened = isLinear ? draft.unsolved.filter(isAffected) : [];
    const solved: Draft = {
      ...draft,
      rules: new Rules(
        kernel,
        [...kept, rule].sort((a, b) => this.compare(a.leader, b.leader)),
        signs,
        scope,
      ),
      pending: [
        ...draft.pending,
        ...list.filter((other) => !kept.includes(other)).map((other) => kernel.ofPolynomial(other.equation)),
        ...reopened,
      ],
      unsolved: draft.unsolved.filter((each) => !reopened.includes(each)),
    };
    return this.withSingularParts(solved, rule, value, { again, reduced: isPlain ? again : unsolved });
  }

  /**
   * A rule is regular where its slope in the leader is finite and not zero, and no root in it is at
   * its branch point. The other parts go on from `again`, or from `reduced` where the slope is zero.
   */
  private withSingularParts(
    solved: Draft,
    { leader, value: explicit }: Rule,
    value: Ratio,
    { again, reduced }: { again: Draft; reduced: Draft },
  ): Draft[] {
    const { kernel } = this;
    const { signs } = solved.rules;
    const isDifferentiated = this.scope === 'throughout';
    const slope = explicit ? kernel.one : kernel.diff(value, leader);
    const rates = isDifferentiated
      ? kernel.jets.coordinates.map((_, axis) => kernel.diff(value, axis))
      : [slope];
    const poles = new Map(
      rates.flatMap((rate) => denominatorsOf(kernel, rate)).map((each) => [kernel.keyOf(each), each]),
    );
    const branchPoints = [...poles.values()].flatMap((pole) => this.waysToVanish(pole, signs));
    const flat = kernel.isZero(slope) ? [slope] : this.waysToVanish(slope, signs);
    const smooth = withSign(reduced, NOT_ZERO, branchPoints);
    // A formula that never changes sign is level wherever it is zero.
    const touches = !explicit && isAnalytic(kernel, value) && sideOf(kernel.anywhere.of(value)) !== 0;
    if (touches) return eachVanishing(reduced, flat);
    if (!isDifferentiated) {
      const regular = withSign(solved, NOT_ZERO, [...branchPoints, ...flat]);
      return [regular, ...eachVanishing(again, branchPoints), ...eachVanishing(smooth, flat)];
    }
    const kind = leader.startsWith('diff(') ? 'envelope' : 'branch';
    const rest = this.setAside(solved, branchPoints, kind, again);
    // An equation for a constant is never divided by its slope.
    return [
      kernel.jets.functions.has(kernel.jets.parse(leader).base)
        ? this.setAside(rest, flat, kind, smooth)
        : rest,
    ];
  }

  /** Derivatives along which a leader is constant, and the common derivatives of two leaders. */
  private integrability(list: readonly Rule[]): Ratio[] {
    const { kernel } = this;
    const { jets } = kernel;
    const derived = ({ equation }: Rule, steps: readonly number[]): Ratio =>
      steps.reduce((value, count, axis) => {
        for (let k = 0; k < count; k++) value = kernel.diff(value, axis);
        return value;
      }, kernel.ofPolynomial(equation));
    return list.flatMap((rule) => {
      const { base, orders } = jets.parse(rule.leader);
      const constant = orders.flatMap((_, axis) =>
        jets.variesAlong(base, axis) ? [] : [orders.map((_, k) => Number(k === axis))],
      );
      const common = list.flatMap((other) => {
        const theirs = jets.parse(other.leader);
        return other !== rule && theirs.base === base
          ? [theirs.orders.map((order, axis) => Math.max(0, order - orders[axis]))]
          : [];
      });
      return [...constant, ...common].map((steps) => derived(rule, steps));
    });
  }

  /** Derivatives often show that an unsolved equation cannot hold throughout a region. They may never end, so few are taken. */
  private ratesOfUnsolved({ unsolved, rules }: Draft): Ratio[] {
    const { kernel } = this;
    return unsolved
      .slice(0, MAX_DIFFERENTIATED)
      .flatMap((equation) => kernel.jets.coordinates.map((_, axis) => kernel.diff(equation, axis)))
      .filter((rate) =>
        denominatorsOf(kernel, rate).every((pole) => this.waysToVanish(pole, rules.signs).length === 0),
      );
  }

  /** With every equation solved. At a point, a case is split until each open equation is one analytic formula. */
  private finish(draft: Draft): Draft[] {
    if (this.scope === 'at a point') {
      const { rules } = draft;
      const open = draft.open.flatMap((equation) => this.stillOpen(equation, rules));
      if (open.length === 0) return [];
      const residuals = open.flatMap(({ residual }) => residual ?? []);
      draft = { ...draft, open };
      for (const value of [
        ...residuals,
        ...draft.watched.flatMap((each) => this.whereDefined(each, rules)),
      ]) {
        const change = firstSwitch(this.kernel, value, rules.signs, true);
        if (change) return this.bySign(draft, change);
      }
      const further = this.byComponent(draft, residuals) ?? this.byEdge(draft);
      if (further) return further;
    }
    this.cases.push(draft);
    return [];
  }

  private whereDefined(value: Ratio, rules: Rules): Ratio[] {
    try {
      return [rules.reduce(value)];
    } catch (error) {
      if (error instanceof DivisionByZero) return [];
      throw error;
    }
  }

  private stillOpen({ index, residual }: OpenEquation, rules: Rules): OpenEquation[] {
    if (!residual) return [{ index }];
    const { kernel } = this;
    const isZero = (value: Ratio): boolean =>
      this.whereDefined(unified(kernel, value), rules).some((each) => kernel.isZero(each)) ||
      rules.signs.of(value) === ZERO;
    return this.whereDefined(residual, rules).flatMap((value) =>
      isZero(value) ? [] : [{ index, residual: value }],
    );
  }

  /** A residual may vanish on one component of a rule that was not seen to be a product. */
  private byComponent(draft: Draft, residuals: readonly Ratio[]): Draft[] | undefined {
    const { kernel } = this;
    const { list, nonLinear, signs } = draft.rules;
    for (const { equation } of nonLinear) {
      for (const residual of residuals) {
        const shared = gcd(equation, kernel.expanded(residual)[0]);
        if (shared.isConstant || equation.divide(shared)?.isConstant !== false) continue;
        const others = list.filter((rule) => rule.equation !== equation);
        const pending = others.map((rule) => kernel.ofPolynomial(rule.equation));
        const parts = [shared, equation.divide(shared) as Polynomial].map((each) =>
          kernel.ofPolynomial(each),
        );
        return eachVanishing({ ...draft, rules: new Rules(kernel, [], signs, this.scope), pending }, parts);
      }
    }
    return undefined;
  }

  /** Parts the inside of an inequality from its edge. The edge is a case of its own unless it only borders an open inside. */
  private byEdge(draft: Draft): Draft[] | undefined {
    const { signs } = draft.rules;
    const closed = draft.conditions.find(
      ({ value, sign }) => sign & signs.of(value) & ZERO && !isWithin(this.kernel.anywhere.of(value), sign),
    );
    if (!closed) return undefined;
    const conditions = draft.conditions.filter((each) => each !== closed);
    const inside: Condition = { ...closed, sign: closed.sign & NOT_ZERO };
    const edge = { ...draft, conditions, first: closed.value };
    const before = this.cases.length;
    this.run({ ...draft, conditions: [...conditions, inside] });
    // The zeros of a product, or of a factor that does not change sign, can lie far from the inside.
    const factors = [...this.kernel.factored(closed.value).powers].filter(
      ([factor]) => signs.ofFactor(factor) & ZERO,
    );
    const crosses = ([factor, exponent]: [Factor, number]): boolean =>
      exponent === 1 && sideOf(this.kernel.anywhere.ofFactor(factor)) === 0;
    if (this.cases.length === before || factors.length > 1 || !factors.every(crosses)) return [edge];
    this.sidelines.push({ kind: 'edge', value: closed.value, explore: this.later(edge), samples: [] });
    return [];
  }
}
