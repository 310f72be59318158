// Gives the formulas of a claims file their values, in any algebra.
import { InputError, quote } from '../../src/errors.js';
import { build } from '../../src/expression/build.js';
import { parseFormula, parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import type { Algebra } from '../algebra/algebra.js';
import type { Jets } from '../algebra/jets.js';
import { Geometry, isTensorName } from '../geometry/curvature.js';
import { NoExactValue, type Calculus } from './calculus.js';
import { at, isOperator, type Declarations, type Source } from './declarations.js';
import { Derivatives } from './derivatives.js';
import { applyOperator, variedBy } from './operators.js';
import { scalarRelations, type Equation } from './relations.js';
import { Surfaces } from './surfaces.js';
import { Tensors } from './tensors.js';
import { unindexed, Values, type Value } from './values.js';
import { Variation } from './variation.js';

const ASSUMPTIONS = 'the assumptions';

export class Interpreter<T> {
  readonly values: Values<T>;
  readonly tensors = new Tensors(this);
  readonly surfaces = new Surfaces(this);
  readonly variation = new Variation(this);
  readonly derivatives: Derivatives<T>;
  private readonly known = new Map<string, unknown>();
  private readonly underway = new Set<string>();
  /** The variables of the integrals and limits that are being read. They need no declaration. */
  private bound: readonly string[] = [];

  constructor(
    readonly algebra: Algebra<T>,
    readonly calculus: Calculus<T>,
    readonly jets: Jets,
    readonly declarations: Declarations,
  ) {
    this.values = new Values(algebra, declarations.coordinates.length, declarations.spatial, (above, below) =>
      this.variation.quotient(
        above,
        below,
        'a ratio of differentials that vary along several coordinates depends on a curve',
      ),
    );
    this.derivatives = new Derivatives(this);
  }

  /** Each is zero. While the declarations themselves are read, there are none yet. */
  get assumptions(): readonly T[] {
    if (this.underway.has(ASSUMPTIONS)) return [];
    // An assumption may use the abbreviation that is being read, so it has an interpreter of its own.
    return this.once(ASSUMPTIONS, () => {
      const inner = new Interpreter(this.algebra, this.calculus, this.jets, this.declarations);
      inner.underway.add(ASSUMPTIONS);
      const equations = this.declarations.assume.flatMap(({ text, path }) =>
        at(path, () => inner.equations(parseRelation(text))),
      );
      return equations.map(({ left, right }) => this.algebra.sub(left(), right()));
    });
  }

  get isReadingMetric(): boolean {
    return this.underway.has('the metric');
  }

  get geometry(): Geometry<T> {
    return this.once('the metric', () => {
      const { metric, coordinates } = this.declarations;
      const value = this.read(metric);
      at(metric.path, () => {
        if (value.degree !== 2 || value.slots.length > 0)
          throw new InputError(
            `the metric must be of second degree in differentials, such as d${coordinates[0]}^2`,
          );
        if (value.isOrdered)
          throw new InputError('write the metric with plain products of differentials, not with otimes');
      });
      return new Geometry(this.algebra, coordinates.length, (a, b) => value.at(a <= b ? [a, b] : [b, a]));
    });
  }

  validate(): void {
    const { define, tensors, charts, composed } = this.declarations;
    const unlessInexact = (read: () => unknown): void => {
      try {
        read();
      } catch (error) {
        if (!(error instanceof NoExactValue)) throw error;
      }
    };
    for (const name of [...define.keys(), ...composed.keys()]) unlessInexact(() => this.named(name));
    this.geometry.tensor('Metric');
    for (const name of tensors.keys()) unlessInexact(() => this.tensors.named(name));
    for (const chart of charts) this.derivatives.inverseJacobian(chart);
  }

  read({ text, path }: Source): Value<T> {
    return at(path, () => this.evaluate(parseFormula(text)));
  }

  evaluate(syntax: Syntax): Value<T> {
    return build(this.values, syntax, (named) => this.resolve(named));
  }

  scalar(syntax: Syntax, role: string): T {
    return this.values.plain(this.evaluate(syntax), role);
  }

  /** What a function is applied to. */
  argument(text: string): T {
    return this.once(`the argument ${text}`, () => this.scalar(parseFormula(text), 'an argument'));
  }

  equations(relation: Relation): Equation<T>[] {
    return scalarRelations(this, relation);
  }

  withBound<R>(names: readonly string[], action: () => R): R {
    const outer = this.bound;
    this.bound = [...outer, ...names];
    try {
      return action();
    } finally {
      this.bound = outer;
    }
  }

  /** F, for d(F) or dF. */
  differentiated(syntax: Syntax): Syntax | undefined {
    if (syntax.kind === 'call') return syntax.name === 'd' && !this.named('d') ? syntax.args[0] : undefined;
    if (syntax.kind !== 'name' || !syntax.name.startsWith('d')) return undefined;
    const isOwn = this.named(syntax.name) !== undefined || this.declarations.tensors.has(syntax.name);
    return !isOwn && this.named(syntax.name.slice(1)) ? { ...syntax, name: syntax.name.slice(1) } : undefined;
  }

  once<R>(name: string, compute: () => R): R {
    if (this.known.has(name)) return this.known.get(name) as R;
    if (this.underway.has(name)) throw new InputError(`${name} is defined in terms of itself`);
    this.underway.add(name);
    try {
      const result = compute();
      this.known.set(name, result);
      return result;
    } finally {
      this.underway.delete(name);
    }
  }

  /** The user's own scalar names and abbreviations. */
  named(name: string): Value<T> | undefined {
    const { coordinates, constants, functions, composed, define, imaginary } = this.declarations;
    if (name === imaginary)
      return this.algebra.imaginaryUnit && this.values.scalar(this.algebra.imaginaryUnit);
    const source = define.get(name);
    if (source) return this.once(name, () => this.read(source));
    for (const text of composed.get(name) ?? []) at(['functions', name], () => this.argument(text));
    const isSymbol =
      coordinates.includes(name) ||
      constants.includes(name) ||
      functions.has(name) ||
      composed.has(name) ||
      this.bound.includes(name);
    return isSymbol ? this.values.scalar(this.algebra.symbol(name)) : undefined;
  }

  private resolve(syntax: Syntax & { name: string }): Value<T> | undefined {
    const { name } = syntax;
    if (syntax.kind === 'component') return this.tensors.component(syntax);
    if (syntax.kind === 'call') return this.call(syntax);
    const own = this.named(name);
    if (own) return own;
    const tensor = this.tensors.named(name);
    if (tensor)
      return unindexed(
        this.geometry.place(tensor, name === 'Christoffel' ? tensor.up : tensor.up.map(() => false)),
      );
    if (name === 'LineElement') return { slots: [], degree: 2, at: this.geometry.tensor('Metric').at };
    if (name === 'MetricDeterminant') return this.values.scalar(this.geometry.determinant());
    if (name === 'i')
      throw new InputError('undeclared name "i"; for the imaginary unit, declare "imaginary: i"');
    const varied = this.differentiated(syntax);
    return varied && this.derivatives.differential(this.evaluate(varied));
  }

  private call({ name, args }: Syntax & { kind: 'call' }): Value<T> | undefined {
    const { algebra, values, declarations } = this;
    const declared = declarations.functions.get(name) ?? declarations.composed.get(name);
    if (declared) return this.applied(name, declared, args);
    if (this.named(name)) throw new InputError(`${quote(name)} is not a function; a product needs "*"`);
    if (isOperator(name)) return applyOperator(this, name, args);
    if (args.length !== 1) return undefined;
    if (name === 'abs' && declarations.imaginary && algebra.modulus)
      return values.scalar(algebra.modulus(this.scalar(args[0], 'the argument')));
    if (name === 'MetricDeterminant')
      return values.scalar(this.surfaces.subspace(this.evaluate(args[0])).geometry.determinant());
    return isTensorName(name) ? unindexed(this.tensors.ofLineElement(name, args[0])) : undefined;
  }

  /** A function at its declared arguments, or with one of them changed, as in m(0). */
  private applied(name: string, declared: readonly string[], args: readonly Syntax[]): Value<T> {
    const changed = args.flatMap((argument, k) => (toText(argument) === declared[k] ? [] : [k]));
    if (args.length !== declared.length || changed.length > 1)
      throw new InputError(
        `${name} takes its declared arguments, (${declared.join(', ')}), of which one may be replaced; a product needs "*"`,
      );
    const value = this.named(name) as Value<T>;
    if (changed.length === 0) return value;
    const [by, place] = [
      variedBy(this, parseFormula(declared[changed[0]]), []),
      this.scalar(args[changed[0]], 'an argument'),
    ];
    return this.values.map(value, (each) =>
      this.variation.along(each, by, (variable) => this.calculus.valueAt(each, variable, place)),
    );
  }
}
