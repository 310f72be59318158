// The values of formulas in claims: scalars, tensors with free indices, and forms in differentials.
import type Fraction from 'fraction.js';
import { InputError } from '../../src/errors.js';
import type { ElementaryName } from '../../src/expression/functions.js';
import type { Operations } from '../../src/expression/operations.js';
import type { Index } from '../../src/expression/parse.js';
import type { Algebra } from '../algebra/algebra.js';
import { allIndices, axes, contract, memoized, type Components, type Tensor } from '../geometry/tensor.js';

export const MAX_RANK = 6;

export interface Value<T> {
  /** The free indices. */
  readonly slots: readonly Index[];
  /** The degree in differentials. Their indices follow the free ones, and are symmetric. */
  readonly degree: number;
  /** True if those indices need not be symmetric after all, as in a tensor product. */
  readonly isOrdered?: boolean;
  readonly at: Components<T>;
}

/** A tensor that is written without its indices. */
export function unindexed<T>({ up, at }: Tensor<T>): Value<T> {
  return { slots: up.map((isUp, k) => ({ up: isUp, name: `#${k + 1}` })), degree: 0, at };
}

function describe({ slots, degree }: Value<unknown>): string {
  if (degree > 0) return `a term of degree ${degree} in differentials`;
  if (slots.length === 0) return 'a scalar';
  const written = slots.map(({ up, name }) => (up ? '^' : '_') + name).join(',');
  return slots[0].name.startsWith('#')
    ? `a tensor of rank ${slots.length}`
    : `a term with the indices [${written}]`;
}

export class Values<T> implements Operations<Value<T>> {
  readonly zero: Value<T>;
  readonly one: Value<T>;

  constructor(
    readonly algebra: Algebra<T>,
    private readonly dimension: number,
    private readonly spatial: readonly string[],
    /** The ratio of two differentials, from their components. */
    private readonly quotient: (above: readonly T[], below: readonly T[]) => T,
  ) {
    this.zero = this.scalar(algebra.zero);
    this.one = this.scalar(algebra.one);
  }

  scalar(value: T): Value<T> {
    return { slots: [], degree: 0, at: () => value };
  }

  isScalar({ slots, degree }: Value<T>): boolean {
    return slots.length === 0 && degree === 0;
  }

  plain(value: Value<T>, where: string): T {
    if (!this.isScalar(value)) throw new InputError(`${where} must be a scalar, but is ${describe(value)}`);
    return value.at([]);
  }

  number(value: Fraction | number): Value<T> {
    return this.scalar(this.algebra.number(value));
  }

  pi(): Value<T> {
    return this.scalar(this.algebra.pi());
  }

  /** Applies a function to each component. */
  map(value: Value<T>, change: (component: T) => T): Value<T> {
    if (this.isScalar(value)) return this.scalar(change(value.at([])));
    return { ...value, at: memoized((indices) => change(value.at(indices))) };
  }

  /** Every choice of axes for these index letters. */
  valuesOf(letters: readonly string[]): number[][] {
    const all = allIndices(this.dimension, letters.length);
    const spatial = letters.flatMap((name, k) => (this.spatial.includes(name) ? [k] : []));
    return all.filter((indices) => spatial.every((k) => indices[k] > 0));
  }

  /** The components of `value` by the indices of `shape`. A spatial letter matches at either height. */
  aligned(value: Value<T>, shape: Pick<Value<T>, 'slots' | 'degree'>): Components<T> {
    if (this.isPlainZero(value)) return () => this.algebra.zero;
    const order = value.slots.map(({ name, up }) =>
      shape.slots.findIndex((slot) => slot.name === name && (slot.up === up || this.spatial.includes(name))),
    );
    if (order.includes(-1) || order.length !== shape.slots.length || value.degree !== shape.degree) {
      throw new InputError(`${describe({ ...shape, at: value.at })} does not match ${describe(value)}`);
    }
    return (indices) => value.at([...order.map((slot) => indices[slot]), ...indices.slice(order.length)]);
  }

  add(a: Value<T>, b: Value<T>): Value<T> {
    return this.combine('add', a, b);
  }

  sub(a: Value<T>, b: Value<T>): Value<T> {
    return this.combine('sub', a, b);
  }

  mul(a: Value<T>, b: Value<T>): Value<T> {
    const { algebra } = this;
    if (this.isScalar(a)) return this.map(b, (component) => algebra.mul(a.at([]), component));
    if (this.isScalar(b)) return this.mul(b, a);
    const product = this.tensorProduct(a, b);
    const isOrdered = a.isOrdered ?? b.isOrdered;
    if (a.degree !== 1 || b.degree !== 1) return { ...product, isOrdered };
    const mean = (indices: readonly number[]): T => {
      const swapped = [...indices.slice(0, -2), ...indices.slice(-2).reverse()];
      return algebra.div(algebra.add(product.at(indices), product.at(swapped)), algebra.number(2));
    };
    return { slots: product.slots, degree: 2, at: memoized(mean) };
  }

  /** A product in which the differentials keep their order. */
  tensorProduct(a: Value<T>, b: Value<T>): Value<T> {
    const degree = a.degree + b.degree;
    if (degree > 2) throw new InputError(`${describe(a)} cannot multiply ${describe(b)}`);
    const split = a.slots.length;
    const along = (form: readonly number[]): Value<T> =>
      this.contracted(
        [...a.slots, ...b.slots],
        (indices) => a.at([...indices.slice(0, split), ...form.slice(0, a.degree)]),
        (indices) => b.at([...indices.slice(split), ...form.slice(a.degree)]),
      );
    const plain = along([]);
    if (degree === 0) return plain;
    const { slots } = plain;
    const at = memoized((indices) => along(indices.slice(slots.length)).at(indices.slice(0, slots.length)));
    return { slots, degree, isOrdered: degree === 2 || undefined, at };
  }

  div(a: Value<T>, b: Value<T>): Value<T> {
    if (a.degree === 1 && b.degree === 1 && b.slots.length === 0) return this.rate(a, b);
    const divisor = this.plain(b, 'a divisor');
    return this.map(a, (component) => this.algebra.div(component, divisor));
  }

  pow(base: Value<T>, exponent: Value<T>): Value<T> {
    const power = this.plain(exponent, 'an exponent');
    if (base.degree > 0 && this.algebra.constant(power)?.equals(2)) return this.mul(base, base);
    return this.scalar(this.algebra.pow(this.plain(base, 'the base of this power'), power));
  }

  apply(name: ElementaryName, argument: Value<T>): Value<T> {
    return this.scalar(this.algebra.apply(name, this.plain(argument, `the argument of ${name}`)));
  }

  select(condition: Value<T>, ifNotNegative: Value<T>, ifNegative: Value<T>): Value<T> {
    const [test, a, b] = [condition, ifNotNegative, ifNegative].map((value) =>
      this.plain(value, 'the argument'),
    );
    return this.scalar(this.algebra.select(test, a, b));
  }

  /** The product of two functions of `slots`, summed over each index that is both upper and lower. */
  contracted(
    slots: readonly Index[],
    first: Components<T>,
    second: Components<T> = () => this.algebra.one,
  ): Value<T> {
    const uses = (name: string): Index[] => slots.filter((slot) => slot.name === name);
    const free = slots.filter(({ name }) => uses(name).length === 1);
    const summed = [...new Set(slots.map(({ name }) => name))].filter((name) => uses(name).length > 1);
    for (const name of summed) {
      if (name.startsWith('#')) throw new InputError('tensors need their indices to be multiplied');
      const [one, other, ...more] = uses(name);
      if (more.length > 0 || (one.up === other.up && !this.spatial.includes(name)))
        throw new InputError(`the index ${name} must appear once, or once upper and once lower`);
    }
    if (free.length + summed.length > MAX_RANK)
      throw new InputError(`a term has more than the limit of ${MAX_RANK} indices`);
    const names = [...free.map(({ name }) => name), ...summed];
    const positions = slots.map(({ name }) => names.indexOf(name));
    const at = (indices: readonly number[]): T => {
      const all = this.valuesOf(summed).map((rest) =>
        positions.map((k) => indices.at(k) ?? rest[k - indices.length]),
      );
      return contract(this.algebra, all, first, second);
    };
    return { slots: free, degree: 0, at: memoized(at) };
  }

  private rate(a: Value<T>, b: Value<T>): Value<T> {
    const along = (form: Value<T>, indices: readonly number[]): T[] =>
      axes(this.dimension).map((axis) => form.at([...indices, axis]));
    return {
      slots: a.slots,
      degree: 0,
      at: memoized((indices) => this.quotient(along(a, indices), along(b, []))),
    };
  }

  private isPlainZero(value: Value<T>): boolean {
    return this.isScalar(value) && this.algebra.isZero(value.at([]));
  }

  private combine(operation: 'add' | 'sub', a: Value<T>, b: Value<T>): Value<T> {
    if (this.isScalar(a) && this.isScalar(b)) return this.scalar(this.algebra[operation](a.at([]), b.at([])));
    const shape = this.isScalar(a) ? b : a;
    const [left, right] = [this.aligned(a, shape), this.aligned(b, shape)];
    return {
      ...shape,
      isOrdered: a.isOrdered ?? b.isOrdered,
      at: memoized((indices) => this.algebra[operation](left(indices), right(indices))),
    };
  }
}
