// Gives the formulas of a claims file their values, in any algebra.
import { InputError, quote, type DocumentPath } from '../../src/errors.js';
import { build } from '../../src/expression/build.js';
import {
  parseFormula,
  parseRelation,
  type Index,
  type Relation,
  type Syntax,
} from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { asMapping, asText } from '../../src/fields.js';
import type { Algebra } from '../algebra/algebra.js';
import { Geometry, isTensorName } from '../geometry/curvature.js';
import {
  allIndices,
  axes,
  contract,
  invertMatrix,
  memoized,
  type Components,
  type Tensor,
} from '../geometry/tensor.js';
import type { Declarations, Source, TensorDeclaration } from './declarations.js';
import { MAX_RANK, Values, type Value } from './values.js';

const MAX_DERIVATIVES = 12;

/** One scalar equation of a claim. `component` names it within a tensor equation or a chain. */
export interface Equation<T> {
  readonly component: string;
  readonly left: () => T;
  readonly right: () => T;
}

/** Runs `action`, and places an input error from it at `path`, unless it has a place already. */
export function at<T>(path: DocumentPath, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError && error.path.length === 0) error.path = path;
    throw error;
  }
}

export function equationsIn<T>(interpreter: Interpreter<T>, sources: readonly Source[]): Equation<T>[] {
  return sources.flatMap(({ text, path }) => at(path, () => interpreter.equations(parseRelation(text))));
}

export class Interpreter<T> {
  readonly values: Values<T>;
  private readonly known = new Map<string, unknown>();
  private readonly underway = new Set<string>();
  private readonly dimension: number;

  constructor(
    readonly algebra: Algebra<T>,
    readonly declarations: Declarations,
  ) {
    this.dimension = declarations.coordinates.length;
    this.values = new Values(algebra, this.dimension);
  }

  get geometry(): Geometry<T> {
    return this.once('the metric', () => {
      const { metric } = this.declarations;
      const value = this.read({
        ...metric,
        text: metric.text.replace(/^\s*ds(?:\^2|2)\s*=/, (head) => ' '.repeat(head.length)),
      });
      if (value.degree !== 2) {
        at(metric.path, () => {
          throw new InputError(
            `the metric must be of second degree in differentials, such as d${this.declarations.coordinates[0]}^2`,
          );
        });
      }
      return new Geometry(this.algebra, this.dimension, (a, b) => value.at(a <= b ? [a, b] : [b, a]));
    });
  }

  /** Finds the faults of every declaration, whether a claim uses it or not. */
  validate(): void {
    const { define, tensors, charts } = this.declarations;
    for (const name of define.keys()) this.named(name);
    this.geometry.tensor('Metric');
    for (const name of tensors.keys()) this.tensorNamed(name);
    for (const chart of charts) this.inverseJacobian(chart);
  }

  read({ text, path }: Source): Value<T> {
    return at(path, () => this.evaluate(parseFormula(text)));
  }

  evaluate(syntax: Syntax): Value<T> {
    return build(this.values, syntax, (named) => this.resolve(named));
  }

  /** The scalar equations that a relation stands for. */
  equations({ sides, comparisons }: Relation): Equation<T>[] {
    if (sides.length < 2) throw new InputError('an equation needs "="');
    const other = comparisons.find((comparison) => comparison !== '=');
    if (other) throw new InputError(`expected "=" but found "${other}"; inequalities belong in the domain`);
    const { values } = this;
    const { coordinates } = this.declarations;
    const all = sides.map((side) => this.evaluate(side));
    return all.slice(1).flatMap((right, link) => {
      const shape = values.isScalar(all[link]) ? right : all[link];
      // A scalar stands against each component of a tensor.
      const [first, second] = [all[link], right].map((side): Components<T> =>
        values.isScalar(side) && shape.degree === 0 ? () => side.at([]) : values.aligned(side, shape),
      );
      const wanted = allIndices(this.dimension, shape.slots.length + shape.degree).filter(
        ([a, b]) => shape.degree < 2 || a <= b,
      );
      return wanted.map((indices) => {
        const names = indices.map(
          (axis, k) => (shape.degree > 0 ? 'd' : shape.slots[k].up ? '^' : '_') + coordinates[axis],
        );
        const parts = [
          sides.length > 2 ? `step ${link + 1}` : '',
          shape.degree > 0 ? names.join('*') : names.length > 0 ? `[${names.join(',')}]` : '',
        ];
        return {
          component: parts.join(' ').trim(),
          left: () => first(indices),
          right: () => second(indices),
        };
      });
    });
  }

  private once<R>(name: string, compute: () => R): R {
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
  private named(name: string): Value<T> | undefined {
    const { coordinates, constants, functions, define } = this.declarations;
    const source = define.get(name);
    if (source) return this.once(name, () => this.read(source));
    const isSymbol = coordinates.includes(name) || constants.includes(name) || functions.has(name);
    return isSymbol ? this.values.scalar(this.algebra.symbol(name)) : undefined;
  }

  private resolve(syntax: Syntax & { name: string }): Value<T> | undefined {
    const { name } = syntax;
    if (syntax.kind === 'component') return this.component(syntax);
    if (syntax.kind === 'call') return this.call(syntax);
    const own = this.named(name);
    if (own) return own;
    const tensor = this.tensorNamed(name);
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
    return varied && this.differential(varied);
  }

  private differential(value: Value<T>): Value<T> {
    const scalar = this.values.plain(value, 'what a differential is taken of');
    return { slots: [], degree: 1, at: memoized(([axis]) => this.algebra.diff(scalar, axis)) };
  }

  private call({ name, args }: Syntax & { kind: 'call' }): Value<T> | undefined {
    const declared = this.declarations.functions.get(name);
    if (declared && args.map(toText).join() === declared.join()) return this.named(name);
    if (declared)
      throw new InputError(
        `${name} takes only its declared arguments, (${declared.join(', ')}); a product needs "*"`,
      );
    if (this.named(name)) throw new InputError(`${quote(name)} is not a function; a product needs "*"`);
    if (name === 'd' && args.length === 1) return this.differential(this.evaluate(args[0]));
    if (name !== 'diff') return undefined;
    const along: string[] = [];
    for (const argument of args.slice(1)) {
      const times = argument.kind === 'number' && along.length > 0 ? Number(argument.digits) : NaN;
      if (argument.kind === 'name') along.push(argument.name);
      else if (Number.isInteger(times) && times >= 1)
        along.push(...Array<string>(Math.min(times, 99) - 1).fill(along[along.length - 1]));
      else
        throw new InputError('diff takes a formula and then coordinates, as in diff(R,t,r) or diff(R,t,2)');
    }
    if (along.length < 1 || along.length > MAX_DERIVATIVES)
      throw new InputError(`diff takes from 1 to ${MAX_DERIVATIVES} coordinates`);
    return along.reduce(
      (value, variable) => this.values.map(value, this.derivativeAlong(variable)),
      this.evaluate(args[0]),
    );
  }

  private derivativeAlong(name: string): (value: T) => T {
    const { algebra } = this;
    const { coordinates, charts } = this.declarations;
    if (coordinates.includes(name)) return (value) => algebra.diff(value, coordinates.indexOf(name));
    const chart = charts.findLast(({ replaces }) => Object.values(replaces).includes(name));
    if (!chart) throw new InputError(`diff is along ${quote(name)}, which is not a coordinate`);
    const position = coordinates.findIndex((coordinate) => chart.replaces[coordinate] === name);
    const inverse = this.inverseJacobian(chart);
    return (value) =>
      contract(
        algebra,
        axes(this.dimension),
        (axis) => inverse([axis, position]),
        (axis) => algebra.diff(value, axis),
      );
  }

  private inverseJacobian({ replaces, path }: Declarations['charts'][number]): Components<T> {
    return this.once(`the chart ${JSON.stringify(replaces)}`, () => {
      const rows = this.declarations.coordinates.map((old) =>
        at(path, () =>
          this.differential(this.read({ text: Object.hasOwn(replaces, old) ? replaces[old] : old, path })),
        ),
      );
      return invertMatrix(this.algebra, this.dimension, ([row, axis]) => rows[row].at([axis])).inverse;
    });
  }

  private tensorNamed(name: string): Tensor<T> | undefined {
    const own = this.declarations.tensors.get(name);
    if (own) return this.once(name, () => at(own.head.path, () => this.declaredTensor(own)));
    return isTensorName(name) && !this.named(name) ? this.geometry.tensor(name) : undefined;
  }

  private declaredTensor({ head, body }: TensorDeclaration): Tensor<T> {
    const { coordinates } = this.declarations;
    const syntax = parseFormula(head.text);
    if (syntax.kind !== 'component' || syntax.operand || syntax.indices.length > MAX_RANK) {
      throw new InputError(`a tensor is declared with from 1 to ${MAX_RANK} indices, as in u[^a]`);
    }
    const up = syntax.indices.map((index) => index.up);
    if (typeof body === 'string') {
      return {
        up,
        at: this.values.aligned(this.read({ text: body, path: head.path }), {
          slots: syntax.indices,
          degree: 0,
        }),
      };
    }
    const components = new Map<string, T>();
    const store = (indices: readonly number[], item: unknown, path: DocumentPath): void =>
      at(path, () => {
        if (indices.length === up.length) {
          components.set(
            indices.join(),
            this.values.plain(this.read({ text: asText(item), path }), 'a component'),
          );
        } else if (Array.isArray(item)) {
          if (item.length !== this.dimension)
            throw new InputError(`expected ${this.dimension} entries but found ${item.length}`);
          item.forEach((inner, axis) => store([...indices, axis], inner, [...path, axis]));
        } else {
          for (const [key, inner] of Object.entries(asMapping(item))) {
            const more = key
              .trim()
              .split(/[\s,]+/)
              .map((name) => coordinates.indexOf(name));
            if (more.includes(-1) || indices.length + more.length > up.length)
              throw new InputError(`${quote(key)} does not name a component`);
            store([...indices, ...more], inner, [...path, key]);
          }
        }
      });
    store([], body, head.path);
    return { up, at: (indices) => components.get(indices.join()) ?? this.algebra.zero };
  }

  /** A tensor with the indices written on it, before any is fixed or summed. */
  private indexed(syntax: Syntax): { tensor: Tensor<T>; indices: readonly Index[] } | undefined {
    if (syntax.kind !== 'component') {
      if (this.hasFixedIndex(syntax))
        throw new InputError('nabla of a product or sum needs index letters, not coordinates');
      const value = this.evaluate(syntax);
      if (value.degree > 0 || value.slots.some(({ name }) => name.startsWith('#')))
        throw new InputError('write the indices of what is differentiated');
      return { tensor: { up: value.slots.map(({ up }) => up), at: value.at }, indices: value.slots };
    }
    const { name, operand } = syntax;
    let { indices } = syntax;
    let tensor = operand ? undefined : this.tensorNamed(name);
    if (operand) {
      if (!['nabla', 'partial'].includes(name))
        throw new InputError('only nabla and partial take an operand; a product needs "*"');
      const inner = this.indexed(operand);
      if (!inner) return void this.evaluate(operand);
      const derivative = name === 'nabla' ? 'covariantDerivative' : 'partialDerivative';
      tensor = indices.reduce((each) => this.geometry[derivative](each), inner.tensor);
      indices = [...indices, ...inner.indices];
    }
    if (!tensor) return undefined;
    if (tensor.up.length !== indices.length)
      throw new InputError(`${name} takes ${tensor.up.length} indices, not ${indices.length}`);
    if (indices.length > MAX_RANK + 2)
      throw new InputError(`a term has more than the limit of ${MAX_RANK} indices`);
    return {
      tensor: this.geometry.place(
        tensor,
        indices.map(({ up }) => up),
      ),
      indices,
    };
  }

  private hasFixedIndex(syntax: Syntax): boolean {
    const written = toText(syntax).match(/(?<=[[,][_^])[^,\]]+/g) ?? [];
    return written.some((name) => this.declarations.coordinates.includes(name));
  }

  private component(syntax: Syntax): Value<T> | undefined {
    const { coordinates, indices: letters } = this.declarations;
    const { tensor, indices } = this.indexed(syntax) ?? {};
    if (!tensor || !indices) return undefined;
    const stray = indices.find(({ name }) => !coordinates.includes(name) && !letters.includes(name));
    if (stray)
      throw new InputError(
        `the index ${quote(stray.name)} is undeclared: it is no coordinate, and not listed under "indices"`,
      );
    const fixed = indices.map(({ name }) => coordinates.indexOf(name));
    const slots = indices.filter((_, k) => fixed[k] < 0);
    return this.values.contracted(slots, (open) => {
      let next = 0;
      return tensor.at(fixed.map((axis) => (axis < 0 ? open[next++] : axis)));
    });
  }
}
