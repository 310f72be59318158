// One set of declarations in both algebras. Settings that differ only in their assumptions share it, curvature above all.
import { InputError } from '../../src/errors.js';
import { translator, type Node } from '../../src/expression/graph.js';
import { parseRelation, type Syntax } from '../../src/expression/parse.js';
import { GraphAlgebra } from '../algebra/algebra.js';
import { DivisionByZero, ifAffordable } from '../algebra/budget.js';
import { Jets } from '../algebra/jets.js';
import type { Declarations } from '../claims/declarations.js';
import { at, Interpreter } from '../claims/interpreter.js';
import { Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import type { RealityCondition } from '../numeric/reality.js';
import type { Constraint } from '../numeric/region.js';
import { NOT_NEGATIVE, NOT_ZERO, POSITIVE, ZERO, type Fact } from '../signs/sign.js';

/** Operations on terms for one side condition. Leaving one out loses proofs, and never gains one. */
const CONDITION_WORK = 2e6;
const SIGNS = { '>': POSITIVE, '>=': NOT_NEGATIVE, '!=': NOT_ZERO, '=': ZERO };

function domainIn<T>(interpreter: Interpreter<T>): { value: T; is: Constraint['is'] }[] {
  const scalar = (side: Syntax): T =>
    interpreter.values.plain(interpreter.evaluate(side), 'a side of an inequality');
  return interpreter.declarations.domain.flatMap(({ text, path }) =>
    at(path, () => {
      const { sides, comparisons } = parseRelation(text);
      if (comparisons.length === 0) throw new InputError('the domain takes inequalities, such as "r > 0"');
      return comparisons.map((comparison, k) => {
        if (comparison === '=')
          throw new InputError('the domain takes inequalities; an equation belongs under "assume"');
        const [low, high] = comparison.startsWith('<') ? [k, k + 1] : [k + 1, k];
        const is = comparison === '<' ? '>' : comparison === '<=' ? '>=' : comparison;
        return { value: interpreter.algebra.sub(scalar(sides[high]), scalar(sides[low])), is };
      });
    }),
  );
}

export class Algebras {
  readonly graph: GraphAlgebra;
  readonly numeric: Interpreter<Node>;
  readonly kernel: Kernel;
  private known?: { exact: Interpreter<Ratio>; domain: Fact[]; translate: (node: Node) => Ratio };

  constructor(private readonly declarations: Declarations) {
    const jets = new Jets(declarations.coordinates, declarations.functions);
    this.graph = new GraphAlgebra(jets);
    this.kernel = new Kernel(jets);
    this.numeric = new Interpreter(this.graph, declarations);
  }

  get exact(): Interpreter<Ratio> {
    return this.withDomain().exact;
  }

  get domainFacts(): readonly Fact[] {
    return this.withDomain().domain;
  }

  get domainConstraints(): Constraint[] {
    return domainIn(this.numeric).map(({ value, is }) => ({ node: value, is }));
  }

  /** A formula in normal form; undefined if it is too large, or divides by zero. */
  exactly(node: Node): Ratio | undefined {
    try {
      return ifAffordable(CONDITION_WORK, () => this.withDomain().translate(node));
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
    const factsIn = (interpreter: Interpreter<Ratio>): Fact[] =>
      domainIn(interpreter).map(({ value, is }) => ({ value, sign: SIGNS[is] }));
    const domain = ifAffordable(CONDITION_WORK, () => factsIn(new Interpreter(kernel, declarations))) ?? [];
    kernel.assume(domain);
    const translate = translator(kernel, (name) => kernel.symbol(name));
    return (this.known = { exact: new Interpreter(kernel, declarations), domain, translate });
  }
}
