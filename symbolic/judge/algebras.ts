// One set of declarations in every algebra.
import { InputError } from '../../src/errors.js';
import { translator, type Node } from '../../src/expression/graph.js';
import { parseRelation } from '../../src/expression/parse.js';
import { GraphAlgebra, type Algebra } from '../algebra/algebra.js';
import { DivisionByZero, ifAffordable } from '../algebra/budget.js';
import { ExactCalculus } from '../calculus/exact-calculus.js';
import { at, type Declarations } from '../claims/declarations.js';
import {
  argumentIn,
  expansionOf,
  formulasIn,
  jetsOf,
  wholeFormulas,
  type Formulas,
} from '../claims/formulas.js';
import type { DomainTerm } from '../direct/domain.js';
import { TermAlgebra } from '../direct/term-algebra.js';
import { TermCalculus } from '../direct/term-calculus.js';
import type { Term } from '../direct/term.js';
import { Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import type { RealityCondition } from '../numeric/reality.js';
import type { Constraint } from '../numeric/region.js';
import { NOT_NEGATIVE, NOT_ZERO, POSITIVE, ZERO, type Fact } from '../signs/sign.js';

/** Operations on terms for one side condition. Leaving one out loses proofs, and never gains one. */
const CONDITION_WORK = 2e6;
const SIGNS = { '>': POSITIVE, '>=': NOT_NEGATIVE, '!=': NOT_ZERO, '=': ZERO };

/** With small names, an inequality is taken at its lowest order. */
function domainIn<T>(
  algebra: Algebra<T>,
  formulas: Formulas<T>,
  { domain }: Declarations,
): { value: T; is: Constraint['is'] }[] {
  return domain.flatMap(({ text, path }) =>
    at(path, () => {
      const { sides, comparisons } = parseRelation(text);
      if (comparisons.length === 0) throw new InputError('the domain takes inequalities, such as "r > 0"');
      return comparisons.map((comparison, k) => {
        if (comparison === '=')
          throw new InputError('the domain takes inequalities; an equation belongs under "assume"');
        const [low, high] = comparison.startsWith('<') ? [k, k + 1] : [k + 1, k];
        const is = comparison === '<' ? '>' : comparison === '<=' ? '>=' : comparison;
        const [above, below] = [high, low].map((side) =>
          formulas.orders(sides[side], 'a side of an inequality'),
        );
        const gaps = above.map((part, order) => algebra.sub(part, below[order]));
        return { value: gaps.find((gap) => !algebra.isZero(gap)) ?? algebra.zero, is };
      });
    }),
  );
}

export class Algebras {
  readonly graph: GraphAlgebra;
  readonly numeric: Formulas<Node>;
  readonly kernel: Kernel;
  readonly calculus = new ExactCalculus(this);
  /** For the direct route. */
  readonly terms: TermAlgebra;
  readonly termCalculus: TermCalculus;
  readonly written: Formulas<Term>;
  private knownDomain?: DomainTerm[];
  private known?: { exact: Formulas<Ratio>; domain: Fact[]; translate: (node: Node) => Ratio };

  constructor(private readonly declarations: Declarations) {
    const jets = jetsOf(declarations);
    let forArguments: Formulas<Ratio> | undefined;
    this.graph = new GraphAlgebra(jets, (text) => this.argument(text));
    this.kernel = new Kernel(jets, (text) =>
      argumentIn(
        (forArguments ??= formulasIn(this.kernel, this.calculus.forRatios, jets, declarations)),
        text,
      ),
    );
    this.numeric = formulasIn(this.graph, this.calculus, jets, declarations);
    this.terms = new TermAlgebra(jets, expansionOf(declarations), (text) => argumentIn(this.written, text));
    this.termCalculus = new TermCalculus(this.terms);
    this.written = wholeFormulas(this.terms, this.termCalculus, jets, declarations);
  }

  get domainTerms(): readonly DomainTerm[] {
    return (this.knownDomain ??= domainIn(this.terms, this.written, this.declarations));
  }

  argument(text: string): Node {
    return argumentIn(this.numeric, text);
  }

  normalForm(node: Node): Ratio {
    return this.withDomain().translate(node);
  }

  get exact(): Formulas<Ratio> {
    return this.withDomain().exact;
  }

  get domainFacts(): readonly Fact[] {
    return this.withDomain().domain;
  }

  get domainConstraints(): Constraint[] {
    return domainIn(this.graph, this.numeric, this.declarations).map(({ value, is }) => ({
      node: value,
      is,
    }));
  }

  /** A formula in normal form; undefined if it is too large, or divides by zero. */
  exactly(node: Node): Ratio | undefined {
    try {
      return ifAffordable(CONDITION_WORK, () => this.normalForm(node));
    } catch (error) {
      if (error instanceof DivisionByZero) return undefined;
      throw error;
    }
  }

  /** Those of the conditions that hold for certain wherever their formulas are real. */
  factsOf(conditions: readonly RealityCondition[]): Fact[] {
    return conditions.flatMap(({ node, is, isUsual }) => {
      const value = isUsual ? undefined : this.exactly(node);
      return value ? [{ value, sign: SIGNS[is] }] : [];
    });
  }

  /** The domain's signs come first, so that the roots and powers in the metric are taken with them known. */
  private withDomain(): NonNullable<typeof this.known> {
    if (this.known) return this.known;
    const { kernel, declarations } = this;
    const fresh = (): Formulas<Ratio> =>
      formulasIn(kernel, this.calculus.forRatios, kernel.jets, declarations);
    const facts = (): Fact[] =>
      domainIn(kernel, fresh(), declarations).map(({ value, is }) => ({ value, sign: SIGNS[is] }));
    const domain = ifAffordable(CONDITION_WORK, facts) ?? [];
    kernel.assume(domain);
    const translate = translator(kernel, (name) => kernel.symbol(name));
    return (this.known = { exact: fresh(), domain, translate });
  }
}
