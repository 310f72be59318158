// Assumptions as a few cases, each a set of rules with all its integrability conditions (Riquier
// and Janet; the case splits are Thomas's). Within a case the symbols that no rule fixes are truly
// free, so a point found there belongs to a solution, and a counterexample is a real one.
import { Graph, symbolsIn } from '../../src/expression/graph.js';
import { Tape } from '../../src/expression/tape.js';
import { DivisionByZero, spend, TooLarge } from '../algebra/budget.js';
import type { Kernel } from '../kernel/kernel.js';
import { Polynomial } from '../kernel/polynomial.js';
import type { Factor, Ratio } from '../kernel/ratio.js';
import { prolong, Rules, type Rule } from './rules.js';

const MAX_CASES = 200;
const MAX_STEPS = 500;

export interface Case {
  readonly rules: Rules;
  /** What is not zero in this case. */
  readonly nonZero: readonly Ratio[];
  /** Those of them that were taken for granted: where one vanishes, a solution is singular. */
  readonly generic: readonly Ratio[];
}

interface Draft extends Case {
  readonly pending: readonly Ratio[];
  readonly steps: number;
}

class Completion {
  private readonly drafts: Draft[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly compare: (a: string, b: string) => number,
  ) {}

  run(first: Draft): Case[] {
    const cases: Case[] = [];
    this.drafts.push(first);
    for (let draft; (draft = this.drafts.pop());) {
      if (draft.steps > MAX_STEPS || cases.length + this.drafts.length > MAX_CASES) {
        throw new TooLarge('the assumptions split into too many cases');
      }
      spend(100);
      try {
        const finished = this.advance(draft);
        if (finished) cases.push(finished);
      } catch (error) {
        // Something that the case divides by has become zero, so it is empty.
        if (!(error instanceof DivisionByZero)) throw error;
      }
    }
    return cases;
  }

  leaderOf(value: Ratio, compare = this.compare): string | undefined {
    const leader = this.kernel.symbolsOf(value).sort(compare).at(-1);
    return leader !== undefined && !this.kernel.jets.coordinates.includes(leader) ? leader : undefined;
  }

  /** The factors of a numerator. */
  factorsOf(value: Ratio): Factor[] {
    return [...this.kernel.factored(value).powers].flatMap(([factor, exponent]) =>
      exponent > 0 ? [factor] : [],
    );
  }

  /** An identity that the kernel does not know must not be taken for a constraint. */
  private isHiddenIdentity({ polynomial }: Factor): boolean {
    if (polynomial.variables.every((variable) => this.kernel.generators[variable].kind === 'symbol'))
      return false;
    const graph = new Graph();
    const node = this.kernel.toNode(graph, this.kernel.ofPolynomial(polynomial));
    const inputs = symbolsIn([node]).map((name) => graph.symbol(name));
    const tape = new Tape([node], inputs);
    const trials = Array.from({ length: 40 }, (_, trial) => {
      inputs.forEach((_, k) =>
        tape.set(k, 3 * Math.sin(1 + 12.9898 * trial * trial + 78.233 * (k + 1) * (trial + 1))),
      );
      tape.run();
      return Math.abs(tape.value(0)) - 10 * tape.error(0);
    }).filter(Number.isFinite);
    return trials.length > 0 && trials.every((excess) => excess <= 0);
  }

  /** Takes one step, and pushes what follows from it. Returns the case once nothing is left to do. */
  private advance(draft: Draft): Case | undefined {
    const { kernel } = this;
    const { rules } = draft;
    const nonZero = draft.nonZero.map((value) => rules.reduce(value));
    if (nonZero.some((value) => kernel.isZero(value))) return undefined;
    const open = (equations: readonly Ratio[]): Ratio[] =>
      equations
        .map((equation) => rules.reduce(equation))
        .filter(
          (equation) =>
            !kernel.isZero(equation) &&
            !this.factorsOf(equation).some((factor) => this.isHiddenIdentity(factor)),
        );
    let pending = open(draft.pending);
    if (pending.length === 0) pending = open(this.conditions(rules.list));
    if (pending.length === 0) return { rules, nonZero, generic: draft.generic };

    const rank = (value: Ratio): string => this.leaderOf(value) ?? kernel.jets.coordinates[0];
    const [next, ...later] = pending.sort(
      (a, b) => this.compare(rank(a), rank(b)) || a.top.size - b.top.size,
    );
    const known = new Set(nonZero.flatMap((value) => [...kernel.factored(value).powers.keys()]));
    const mayVanish = (value: Ratio): Ratio[] =>
      this.factorsOf(value).flatMap((factor) => {
        const part = kernel.ofFactor(factor);
        const generator = kernel.loneGenerator(part);
        if (known.has(factor) || !this.leaderOf(part)) return [];
        if (generator?.kind === 'root' || generator?.kind === 'abs') return mayVanish(generator.argument);
        return generator?.kind === 'function' && ['exp', 'cosh'].includes(generator.name) ? [] : [part];
      });
    const base = { ...draft, nonZero, pending: later, steps: draft.steps + 1 };
    const factors = mayVanish(next);
    if (factors.length !== 1) this.split(base, factors);
    else this.adopt(base, factors[0], mayVanish);
    return undefined;
  }

  /** One case for each of `factors` being the first that vanishes. */
  private split(draft: Draft, factors: readonly Ratio[]): void {
    const each = factors.map((factor, k) => ({
      ...draft,
      pending: [factor, ...draft.pending],
      nonZero: [...draft.nonZero, ...factors.slice(0, k)],
    }));
    this.drafts.push(...each.reverse());
  }

  private adopt(draft: Draft, value: Ratio, mayVanish: (value: Ratio) => Ratio[]): void {
    const { kernel } = this;
    const leader = this.leaderOf(value) as string;
    const [equation] = kernel.expanded(value);
    const carriers = equation.variables.filter((variable) =>
      kernel.generators[variable].symbols.includes(leader),
    );
    const variable = carriers[carriers.length - 1];
    const parts = equation.split(variable).map((part) => kernel.ofPolynomial(part));
    const isPlain = carriers.length === 1 && kernel.generators[variable].kind === 'symbol';
    const pivots = mayVanish(parts[parts.length - 1]);
    const isLinear = isPlain && parts.length === 2;
    const rule = {
      leader,
      equation,
      variable,
      value: isLinear ? kernel.sub(kernel.zero, kernel.div(parts[0], parts[1])) : undefined,
    };

    if (isPlain) this.split({ ...draft, pending: [value, ...draft.pending] }, pivots);
    const axis = kernel.jets.coordinates.findIndex((_, each) => kernel.jets.derivative(leader, each) !== 0);
    const separants = isLinear || axis < 0 ? [] : mayVanish(prolong(kernel, rule, axis)[1]);
    const granted = isPlain ? separants : [...separants, ...pivots];
    const isAffected = (other: Rule): boolean =>
      kernel
        .symbolsOf(kernel.ofPolynomial(other.equation))
        .some((name) => kernel.jets.stepsFrom(leader, name));
    const kept = draft.rules.list.filter((other) => !isAffected(other));
    this.drafts.push({
      ...draft,
      rules: new Rules(
        kernel,
        [...kept, rule].sort((a, b) => this.compare(a.leader, b.leader)),
      ),
      pending: [
        ...draft.pending,
        ...draft.rules.list.filter(isAffected).map((other) => kernel.ofPolynomial(other.equation)),
      ],
      nonZero: [...draft.nonZero, ...pivots, ...separants],
      generic: [...draft.generic, ...granted],
    });
  }

  /** Derivatives along which a leader is constant, and the common derivatives of two leaders. */
  private conditions(list: readonly Rule[]): Ratio[] {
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
}

/**
 * The cases in which all `equations` vanish and no `nonZero` does; none if that is contradictory.
 * `solvedFor` names what the equations were written to give.
 */
export function solveAssumptions(
  kernel: Kernel,
  equations: readonly Ratio[],
  nonZero: readonly Ratio[],
  solvedFor: readonly string[],
): Case[] {
  const completion = new Completion(kernel, kernel.jets.ranking(solvedFor));
  const denominators = equations.flatMap(({ powers }) =>
    [...powers].flatMap(([factor, exponent]) => (exponent < 0 ? [kernel.ofFactor(factor)] : [])),
  );
  // diff(R,t)^2 = V has static singular solutions that nobody means, whatever it is solved for.
  const generic = equations.flatMap((equation) => {
    const leader = completion.leaderOf(equation, kernel.jets.ranking());
    const factors = completion
      .factorsOf(equation)
      .filter((factor) => completion.leaderOf(kernel.ofFactor(factor), kernel.jets.ranking()) === leader);
    if (!leader?.startsWith('diff(') || factors.length !== 1) return [];
    const parts = factors[0].polynomial.split(kernel.variableOf(leader));
    const isEven = parts.length === 3 && parts[1].size === 0;
    return isEven ? [kernel.ofPolynomial(Polynomial.variable(kernel.variableOf(leader)))] : [];
  });
  const start = { rules: new Rules(kernel, []), pending: equations, steps: 0 };
  const given = [...nonZero, ...denominators];
  const regular = completion.run({ ...start, nonZero: [...given, ...generic], generic });
  // The assumptions may ask for just those solutions.
  return regular.length > 0 || generic.length === 0
    ? regular
    : completion.run({ ...start, nonZero: given, generic: [] });
}
