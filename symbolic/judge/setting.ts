// A set of declarations, made ready for deciding claims: its formulas in both algebras, and the cases
// into which its assumptions split.
import { InputError, inputErrorAt } from '../../src/errors.js';
import { translator, type Node } from '../../src/expression/graph.js';
import { parseRelation, type Syntax } from '../../src/expression/parse.js';
import { GraphAlgebra } from '../algebra/algebra.js';
import { DivisionByZero, TooLarge, withinWork } from '../algebra/budget.js';
import { allIndices } from '../geometry/tensor.js';
import { Jets } from '../algebra/jets.js';
import { solveAssumptions, type Case } from '../cases/completion.js';
import { Kernel } from '../kernel/kernel.js';
import { formatRatio } from '../kernel/format.js';
import type { Ratio } from '../kernel/ratio.js';
import { Rules } from '../cases/rules.js';
import { realityConditions, type Constraint, type Implicit } from '../numeric/region.js';
import type { Declarations, Source } from '../claims/declarations.js';
import { at, Interpreter, type Equation } from '../claims/interpreter.js';
import { Site } from './site.js';

/** Operations on terms that solving the assumptions may take. */
const ASSUMPTIONS_WORK = 40e6;

export function equationsIn<T>(interpreter: Interpreter<T>, sources: readonly Source[]): Equation<T>[] {
  return sources.flatMap(({ text, path }) => at(path, () => interpreter.equations(parseRelation(text))));
}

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

/** What settings that differ only in their assumptions share, curvature above all. */
class Algebras {
  readonly graph: GraphAlgebra;
  readonly numeric: Interpreter<Node>;
  private knownExact?: Interpreter<Ratio>;
  readonly kernel: Kernel;

  constructor(private readonly declarations: Declarations) {
    const jets = new Jets(declarations.coordinates, declarations.functions);
    this.graph = new GraphAlgebra(jets);
    this.kernel = new Kernel(jets);
    this.numeric = new Interpreter(this.graph, declarations);
  }

  get exact(): Interpreter<Ratio> {
    if (this.knownExact) return this.knownExact;
    // Signs come first, so that the roots in the metric are taken with them known.
    const signed = domainIn(new Interpreter(this.kernel, this.declarations)).filter(({ is }) => is !== '!=');
    for (const { value } of [...signed, ...signed])
      if (!this.kernel.isZero(value)) this.kernel.assumeNotNegative(value);
    return (this.knownExact = new Interpreter(this.kernel, this.declarations));
  }
}

export class Setting {
  /** The domain, and that the metric is real and not degenerate. */
  private readonly constraints: Constraint[];
  private readonly assumptions: Node[];
  private knownSites?: Site[];

  constructor(
    readonly declarations: Declarations,
    readonly algebras: Algebras,
  ) {
    const { graph, numeric } = algebras;
    numeric.validate();
    const metric = allIndices(declarations.coordinates.length, 2).map(numeric.geometry.tensor('Metric').at);
    const domain = domainIn(numeric).map(({ value, is }) => ({ node: value, is }));
    this.assumptions = equationsIn(numeric, declarations.assume).map(({ left, right }) =>
      graph.sub(left(), right()),
    );
    const real = realityConditions(graph, [...metric, ...this.assumptions]);
    this.constraints = [...domain, ...real, { node: numeric.geometry.determinant(), is: '!=' }];
  }

  /** Each case of the assumptions that has a point. An error if there is none, since all would then be true. */
  get sites(): Site[] {
    if (this.knownSites) return this.knownSites;
    const { metric, domain, assume } = this.declarations;
    const sites = this.cases().map((each) => this.siteFor(each));
    if (sites.length === 0) {
      throw inputErrorAt(
        assume[0].path.slice(0, -1),
        'the assumptions, with their derivatives, contradict each other, the domain or a non-degenerate metric',
      );
    }
    this.knownSites = sites.filter((site) => site.isInhabited());
    if (this.knownSites.length > 0) return this.knownSites;
    this.knownSites = undefined;
    if (sites.some((site) => site.isInhabited(true)))
      throw inputErrorAt(metric.path, 'the metric is degenerate: its determinant is zero or undefined');
    const blamed = (assume.at(0) ?? domain.at(0))?.path.slice(0, -1) ?? metric.path;
    const what =
      assume.length > 0
        ? 'satisfies the assumptions and the domain'
        : 'lies in the domain and makes the metric real';
    throw inputErrorAt(blamed, `no real point was found that ${what}; they appear contradictory`);
  }

  private cases(): Case[] {
    const { kernel } = this.algebras;
    const { assume, metric, functions, constants } = this.declarations;
    if (assume.length === 0) return [{ rules: new Rules(kernel, []), nonZero: [], generic: [] }];
    // "rho = ..." is taken to give rho.
    const bare = assume.map(({ text }) =>
      parseRelation(text)
        .sides.flatMap((side) => (side.kind === 'name' ? [side.name] : []))
        .at(0),
    );
    const solvedFor = bare.filter(
      (name): name is string => name !== undefined && (functions.has(name) || constants.includes(name)),
    );
    try {
      return withinWork(ASSUMPTIONS_WORK, () => {
        const { exact } = this.algebras;
        const determinant = exact.geometry.determinant();
        if (kernel.isZero(determinant))
          throw inputErrorAt(metric.path, 'the metric is degenerate: its determinant is zero');
        const strict = domainIn(exact).flatMap(({ value, is }) => (is === '>=' ? [] : [value]));
        const equations = equationsIn(exact, assume).map(({ left, right }) => kernel.sub(left(), right()));
        return solveAssumptions(kernel, equations, [determinant, ...strict], solvedFor);
      });
    } catch (error) {
      if (error instanceof DivisionByZero)
        throw inputErrorAt(assume[0].path.slice(0, -1), 'the assumptions or the metric divide by zero');
      if (error instanceof TooLarge)
        throw new TooLarge(`the assumptions could not be solved: ${error.message}`);
      throw error;
    }
  }

  private siteFor({ rules, nonZero, generic }: Case): Site {
    const { graph, kernel } = this.algebras;
    const resolve = translator<Node>(graph, (name) => {
      const value = rules.list.length > 0 ? rules.valueOf(name) : undefined;
      return value ? kernel.toNode(graph, value) : graph.symbol(name);
    });
    const implicit = rules.list.flatMap(({ leader, equation, value }): Implicit[] =>
      value ? [] : [{ name: leader, node: kernel.toNode(graph, kernel.ofPolynomial(equation)) }],
    );
    const constraints = [
      ...nonZero.map((value): Constraint => ({ node: kernel.toNode(graph, value), is: '!=' })),
      ...this.constraints.map(({ node, is }) => ({ node: resolve(node), is })),
    ];
    const granted = [...new Set(generic.map((value) => formatRatio(kernel, value)))];
    return new Site(graph, {
      rules,
      resolve,
      implicit,
      constraints,
      assumptions: this.assumptions.map(resolve),
      granted,
    });
  }
}

/** Makes each setting once. */
export class Settings {
  private readonly algebras = new Map<string, Algebras>();
  private readonly settings = new Map<string, Setting>();

  for(declarations: Declarations): Setting {
    const keyOf = (value: object): string =>
      JSON.stringify(value, (_, item: unknown) => (item instanceof Map ? [...item] : item));
    const shared = keyOf({ ...declarations, assume: [], notation: {} });
    const key = shared + keyOf(declarations.assume);
    const algebras = this.algebras.get(shared) ?? new Algebras(declarations);
    const setting = this.settings.get(key) ?? new Setting(declarations, algebras);
    this.algebras.set(shared, algebras);
    this.settings.set(key, setting);
    return setting;
  }
}
