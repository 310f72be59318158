// Gives the formulas of a claims file their values, in any algebra.
import { InputError, quote } from '../../src/errors.js';
import { build } from '../../src/expression/build.js';
import { parseFormula, type Relation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import type { Algebra } from '../algebra/algebra.js';
import type { Jets } from '../algebra/jets.js';
import { Geometry } from '../geometry/curvature.js';
import { allIndices, type Components } from '../geometry/tensor.js';
import { at, type Declarations, type Source } from './declarations.js';
import { Derivatives } from './derivatives.js';
import { Tensors } from './tensors.js';
import { Values, type Value } from './values.js';

/** One scalar equation of a claim. `component` names it within a tensor equation or a chain. */
export interface Equation<T> {
  readonly component: string;
  readonly left: () => T;
  readonly right: () => T;
}

export class Interpreter<T> {
  readonly values: Values<T>;
  readonly tensors = new Tensors(this);
  private readonly derivatives: Derivatives<T>;
  private readonly known = new Map<string, unknown>();
  private readonly underway = new Set<string>();

  constructor(
    readonly algebra: Algebra<T>,
    readonly jets: Jets,
    readonly declarations: Declarations,
  ) {
    this.values = new Values(algebra, declarations.coordinates.length, declarations.spatial);
    this.derivatives = new Derivatives(this);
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
    for (const name of [...define.keys(), ...composed.keys()]) this.named(name);
    this.geometry.tensor('Metric');
    for (const name of tensors.keys()) this.tensors.named(name);
    for (const chart of charts) this.derivatives.inverseJacobian(chart);
  }

  read({ text, path }: Source): Value<T> {
    return at(path, () => this.evaluate(parseFormula(text)));
  }

  evaluate(syntax: Syntax): Value<T> {
    return build(this.values, syntax, (named) => this.resolve(named));
  }

  /** What a function is applied to. */
  argument(text: string): T {
    return this.once(`the argument ${text}`, () =>
      this.values.plain(this.evaluate(parseFormula(text)), 'an argument'),
    );
  }

  equations({ sides, comparisons }: Relation): Equation<T>[] {
    if (sides.length < 2) throw new InputError('an equation needs "="');
    const other = comparisons.find((comparison) => comparison !== '=');
    if (other) throw new InputError(`expected "=" but found "${other}"; inequalities belong in the domain`);
    const { values } = this;
    const { coordinates } = this.declarations;
    const all = sides.map((side) => this.evaluate(side));
    return all.slice(1).flatMap((right, link) => {
      const shape = values.isScalar(all[link]) ? right : all[link];
      const rank = shape.slots.length;
      // A scalar stands against each component of a tensor.
      const [first, second] = [all[link], right].map((side): Components<T> =>
        values.isScalar(side) && shape.degree === 0 ? () => side.at([]) : values.aligned(side, shape),
      );
      const forms = allIndices(coordinates.length, shape.degree).filter(
        ([a, b]) => shape.degree < 2 || a <= b || all[link].isOrdered || right.isOrdered,
      );
      const wanted = values
        .valuesOf(shape.slots.map(({ name }) => name))
        .flatMap((free) => forms.map((form) => [...free, ...form]));
      return wanted.map((indices) => {
        const names = indices.map(
          (axis, k) => (k >= rank ? 'd' : shape.slots[k].up ? '^' : '_') + coordinates[axis],
        );
        const parts = [
          sides.length > 2 ? `step ${link + 1}` : '',
          rank > 0 ? `[${names.slice(0, rank).join(',')}]` : '',
          names.slice(rank).join('*'),
        ];
        return {
          component: parts.filter(Boolean).join(' '),
          left: () => first(indices),
          right: () => second(indices),
        };
      });
    });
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
    const { coordinates, constants, functions, composed, define } = this.declarations;
    const source = define.get(name);
    if (source) return this.once(name, () => this.read(source));
    for (const text of composed.get(name) ?? []) at(['functions', name], () => this.argument(text));
    const isSymbol =
      coordinates.includes(name) || constants.includes(name) || functions.has(name) || composed.has(name);
    return isSymbol ? this.values.scalar(this.algebra.symbol(name)) : undefined;
  }

  private resolve(syntax: Syntax & { name: string }): Value<T> | undefined {
    const { name } = syntax;
    if (syntax.kind === 'component') return this.tensors.component(syntax);
    if (syntax.kind === 'call') return this.call(syntax);
    const own = this.named(name);
    if (own) return own;
    const tensor = this.tensors.named(name);
    if (tensor) {
      const up = name === 'Christoffel' ? tensor.up : tensor.up.map(() => false);
      return {
        slots: up.map((isUp, k) => ({ up: isUp, name: `#${k + 1}` })),
        degree: 0,
        at: this.geometry.place(tensor, up).at,
      };
    }
    if (name === 'LineElement') return { slots: [], degree: 2, at: this.geometry.tensor('Metric').at };
    if (name === 'MetricDeterminant') return this.values.scalar(this.geometry.determinant());
    const varied =
      name.startsWith('d') && !this.declarations.constants.includes(name.slice(1))
        ? this.named(name.slice(1))
        : undefined;
    return varied && this.derivatives.differential(varied);
  }

  private call({ name, args, at: place }: Syntax & { kind: 'call' }): Value<T> | undefined {
    const { values, derivatives, algebra } = this;
    const declared = this.declarations.functions.get(name) ?? this.declarations.composed.get(name);
    if (declared && args.map(toText).join() === declared.join()) return this.named(name);
    if (declared)
      throw new InputError(
        `${name} takes only its declared arguments, (${declared.join(', ')}); a product needs "*"`,
      );
    if (this.named(name)) throw new InputError(`${quote(name)} is not a function; a product needs "*"`);
    const operands = (least: number, most = least): Value<T>[] => {
      if (args.length < least || args.length > most)
        throw new InputError(
          `${name} takes ${least === most ? least : `${least} or ${most}`} argument${most > 1 ? 's' : ''}`,
        );
      return args.map((argument) => this.evaluate(argument));
    };
    switch (name) {
      case 'diff':
        return derivatives.diff(args);
      case 'd':
        return derivatives.differential(operands(1)[0]);
      case 'otimes':
        return values.tensorProduct(...(operands(2) as [Value<T>, Value<T>]));
      case 'laplacian':
        return derivatives.laplacian(...(operands(1, 2) as [Value<T>, Value<T>?]));
      case 'box': {
        operands(1);
        const indices = [true, false].map((up) => ({ up, name: 'dummy' }));
        return this.tensors.component({
          kind: 'component',
          name: 'nabla',
          indices,
          operand: args[0],
          at: place,
        });
      }
      case 'background':
      case 'perturbation': {
        const [whole] = operands(1);
        const background = algebra.background?.bind(algebra);
        if (!background) throw new InputError(`${name} needs names under "small"`);
        return values.map(whole, (each) =>
          name === 'background' ? background(each) : algebra.sub(each, background(each)),
        );
      }
      case 'at':
      case 'integral':
        throw new InputError(
          `${name} may stand only in the equation of a claim, and not inside a derivative or another integral`,
        );
      default:
        return undefined;
    }
  }
}
