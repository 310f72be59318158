// How the symbols of one case depend on each other. The exact route proposes this, and every example is then checked
// against the assumptions as they were written.
import { translator } from '../../src/expression/graph.js';
import type { Jet } from '../algebra/jets.js';
import { alone } from '../claims/calculus.js';
import type { Site } from '../judge/site.js';
import type { TermAlgebra } from './term-algebra.js';
import { namesIn, type Operation, type Term } from './term.js';

export class Laws {
  /** For each symbol that is a root, its equation. */
  readonly implicit: ReadonlyMap<string, Term>;
  readonly terms: TermAlgebra;
  private readonly leaders: readonly Jet[];
  private readonly values = new Map<string, Term | undefined>();
  private readonly translate: ReturnType<typeof translator<Term>>;

  constructor(readonly site: Site) {
    const { terms } = site.setting.algebras;
    this.terms = terms;
    this.translate = translator<Term>(terms, (name) => terms.bare(name));
    this.implicit = new Map(site.implicit.map(({ name, node }) => [name, this.translate(node)]));
    this.leaders = site.own.rules.list.map(({ leader }) => terms.jets.parse(leader));
  }

  get hasRules(): boolean {
    return this.leaders.length > 0;
  }

  valueOf(name: string): Term | undefined {
    if (!this.values.has(name)) {
      const symbol = name.startsWith('@') ? undefined : this.site.setting.algebras.graph.symbol(name);
      const node = symbol && this.site.resolve(symbol);
      this.values.set(name, node && node !== symbol ? this.translate(node) : undefined);
    }
    return this.values.get(name);
  }

  /** Whether a rule speaks of this function or its derivatives. */
  isRuled(base: string): boolean {
    return this.leaders.some((leader) => leader.base === base || leader.base.startsWith(`diff(${base},`));
  }

  /** Whether a free derivative obeys a differential equation along an axis. */
  evolves(name: string, axis: number): boolean {
    const { base, orders } = this.terms.jets.parse(name);
    return this.leaders.some(
      (leader) =>
        leader.base === base &&
        leader.orders[axis] > orders[axis] &&
        leader.orders.every((order, k) => k === axis || order <= orders[k]),
    );
  }

  /** The symbols that the values of `terms` come from: free ones, and roots. */
  sourcesOf(terms: readonly Term[]): string[] {
    const { jets } = this.terms;
    const names = new Set(namesIn(terms));
    for (const name of names) {
      const inner = this.valueOf(name) ?? this.implicit.get(name);
      for (const other of namesIn(
        inner ? [inner] : jets.partials(name).map(({ argument }) => this.terms.argumentOf(argument)),
      ))
        names.add(other);
    }
    return [...names].filter((name) => !this.valueOf(name));
  }

  /**
   * Where the assumptions give the operand and the variable by one field, as Friedmann's equation gives H by a, that
   * field is varied in place of the coordinate. It then reaches values that take an infinite time, or a singularity.
   */
  shortened(operation: Operation): Operation {
    const { operand, variable } = operation;
    const { jets } = this.terms;
    if (!('axis' in variable.motion) || !operand.isLocal || operation.op === 'rate' || !this.hasRules)
      return operation;
    const own = namesIn([variable.value]);
    const free = this.sourcesOf([operand, variable.value]).filter(
      (name) => !jets.isConstant(name) && !this.implicit.has(name),
    );
    const isField =
      free.length === 1 &&
      jets.functions.has(jets.parse(free[0]).base) &&
      !own.some((name) => jets.coordinates.includes(name));
    return isField ? { ...operation, variable: { ...variable, motion: alone(free[0]) } } : operation;
  }

  /** The unknowns of the differential equations along an axis that `name` is one of. */
  systemOf(name: string, axis: number): string[] | undefined {
    const system = new Set([name]);
    for (const member of system) {
      for (const source of this.sourcesOf([this.terms.diff(this.terms.bare(member), axis)]))
        if (!this.implicit.has(source) && this.evolves(source, axis)) system.add(source);
      if (system.size > 12) return undefined;
    }
    return [...system];
  }
}

const knownLaws = new WeakMap<Site, Laws>();

export function lawsOf(site: Site): Laws {
  const laws = knownLaws.get(site) ?? new Laws(site);
  knownLaws.set(site, laws);
  return laws;
}
