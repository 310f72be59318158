// The curvature of any metric, in any algebra, with the signs of Misner, Thorne and Wheeler.
import Fraction from 'fraction.js';
import type { Algebra } from '../algebra/algebra.js';
import { axes, contract, invertMatrix, memoized, type Components, type Tensor } from './tensor.js';

export const TENSOR_RANKS = {
  Metric: 2,
  Christoffel: 3,
  Riemann: 4,
  Ricci: 2,
  Einstein: 2,
  Weyl: 4,
  RicciScalar: 0,
  Kretschmann: 0,
};
export type TensorName = keyof typeof TENSOR_RANKS;

export function isTensorName(name: string): name is TensorName {
  return Object.hasOwn(TENSOR_RANKS, name);
}

function symmetric<T>(compute: (a: number, b: number) => T): (a: number, b: number) => T {
  const stored = memoized(([a, b]) => compute(a, b));
  return (a, b) => stored(a <= b ? [a, b] : [b, a]);
}

export class Geometry<T> {
  readonly determinant: () => T;
  private readonly axes: number[];
  private readonly inverse: (a: number, b: number) => T;
  private readonly tensors: Record<TensorName, Tensor<T>>;
  private readonly placed = new Map<Tensor<T>, Map<string, Tensor<T>>>();

  constructor(
    private readonly algebra: Algebra<T>,
    dimension: number,
    private readonly metric: (a: number, b: number) => T,
    /** The coordinate that each of its axes is, where it has not all of them. */
    private readonly along: readonly number[] = axes(dimension),
  ) {
    const { determinant, inverse } = invertMatrix(algebra, dimension, ([a, b]) => metric(a, b));
    this.axes = axes(dimension);
    this.determinant = determinant;
    this.inverse = symmetric((a, b) => inverse([a, b]));
    this.tensors = this.derive();
  }

  /** With every index lower, but the first of `Christoffel`. */
  tensor(name: TensorName): Tensor<T> {
    return this.tensors[name];
  }

  /** The same tensor with its indices raised or lowered. */
  place(tensor: Tensor<T>, up: readonly boolean[]): Tensor<T> {
    const slot = up.findIndex((wanted, k) => wanted !== tensor.up[k]);
    if (slot < 0) return tensor;
    const known = this.placed.get(tensor) ?? new Map<string, Tensor<T>>();
    this.placed.set(tensor, known);
    let result = known.get(up.join());
    if (result) return result;
    const source = this.place(tensor, up.with(slot, tensor.up[slot]));
    const mover = up[slot] ? this.inverse : this.metric;
    const at = memoized((indices) =>
      this.contract(
        (k) => mover(indices[slot], k),
        (k) => source.at(indices.with(slot, k)),
      ),
    );
    known.set(up.join(), (result = { up, at }));
    return result;
  }

  /** The new index is lower, and comes first. */
  covariantDerivative({ up, at }: Tensor<T>): Tensor<T> {
    const { algebra } = this;
    const connection = this.tensors.Christoffel.at;
    const derivative = ([axis, ...indices]: readonly number[]): T =>
      up.reduce(
        (total, isUp, slot) => {
          const turn = this.contract(
            (k) => at(indices.with(slot, k)),
            (k) => connection(isUp ? [indices[slot], axis, k] : [k, axis, indices[slot]]),
          );
          return isUp ? algebra.add(total, turn) : algebra.sub(total, turn);
        },
        algebra.diff(at(indices), this.along[axis]),
      );
    return { up: [false, ...up], at: memoized(derivative) };
  }

  private contract(first: (k: number) => T, second: (k: number) => T): T {
    return contract(this.algebra, this.axes, first, second);
  }

  /** Antisymmetric in each pair of indices, and symmetric between the pairs. */
  private likeRiemann(compute: Components<T>): Components<T> {
    const stored = memoized(compute);
    const { algebra } = this;
    const at: Components<T> = ([a, b, c, d]) => {
      if (a === b || c === d) return algebra.zero;
      if (a > b) return algebra.sub(algebra.zero, at([b, a, c, d]));
      if (c > d) return algebra.sub(algebra.zero, at([a, b, d, c]));
      return a > c || (a === c && b > d) ? stored([c, d, a, b]) : stored([a, b, c, d]);
    };
    return memoized(at);
  }

  private derive(): Record<TensorName, Tensor<T>> {
    const { algebra, metric, inverse } = this;
    const n = this.axes.length;
    const times = (value: T, above: number, below = 1): T =>
      algebra.mul(algebra.number(new Fraction(above, below)), value);
    const trace = (tensor: (a: number, b: number) => T): T =>
      algebra.sum(
        this.axes.map((a) =>
          this.contract(
            (b) => inverse(a, b),
            (b) => tensor(a, b),
          ),
        ),
      );
    const wedge = (g: typeof metric, h: typeof metric, [a, b, c, d]: readonly number[]): T =>
      algebra.sub(algebra.mul(g(a, c), h(b, d)), algebra.mul(g(a, d), h(b, c)));

    const slope = this.axes.map((axis) => symmetric((a, b) => algebra.diff(metric(a, b), this.along[axis])));
    const lowered = this.axes.map((a) =>
      symmetric((b, c) =>
        times(algebra.sum([slope[c](a, b), slope[b](a, c), times(slope[a](b, c), -1)]), 1, 2),
      ),
    );
    const raised = this.axes.map((a) =>
      symmetric((b, c) =>
        this.contract(
          (k) => inverse(a, k),
          (k) => lowered[k](b, c),
        ),
      ),
    );
    // In this form only the metric is differentiated, never its inverse.
    const half = (a: number, b: number, c: number, d: number): T =>
      algebra.add(
        algebra.diff(lowered[a](b, d), this.along[c]),
        this.contract(
          (k) => lowered[k](a, d),
          (k) => raised[k](b, c),
        ),
      );
    const riemann = this.likeRiemann(([a, b, c, d]) => algebra.sub(half(a, b, c, d), half(a, b, d, c)));
    const ricci = symmetric((b, d) => trace((a, c) => riemann([a, b, c, d])));
    const scalar = memoized(() => trace(ricci));
    const einstein = symmetric((a, b) =>
      algebra.sub(ricci(a, b), times(algebra.mul(scalar([]), metric(a, b)), 1, 2)),
    );
    const weyl = this.likeRiemann((indices) => {
      if (n < 3) return algebra.zero;
      const fromRicci = algebra.add(wedge(metric, ricci, indices), wedge(ricci, metric, indices));
      const fromScalar = algebra.mul(scalar([]), wedge(metric, metric, indices));
      return algebra.sum([
        riemann(indices),
        times(fromRicci, -1, n - 2),
        times(fromScalar, 1, (n - 1) * (n - 2)),
      ]);
    });
    const pairs = this.axes.flatMap((a) => this.axes.slice(a + 1).map((b) => [a, b]));
    const pairInverse = memoized((indices) => wedge(inverse, inverse, indices));
    const mixed = memoized(([a, b, c, d]) =>
      contract(
        algebra,
        pairs,
        (pair) => pairInverse([a, b, ...pair]),
        (pair) => riemann([...pair, c, d]),
      ),
    );
    const kretschmann = memoized(() => {
      const rows = pairs.map((p) =>
        contract(
          algebra,
          pairs,
          (q) => mixed([...p, ...q]),
          (q) => mixed([...q, ...p]),
        ),
      );
      return times(algebra.sum(rows), 4);
    });

    const lower = (rank: number, at: Components<T>): Tensor<T> => ({
      up: Array<boolean>(rank).fill(false),
      at,
    });
    return {
      Metric: lower(2, ([a, b]) => metric(a, b)),
      Christoffel: { up: [true, false, false], at: ([a, b, c]) => raised[a](b, c) },
      Riemann: lower(4, riemann),
      Ricci: lower(2, ([a, b]) => ricci(a, b)),
      Einstein: lower(2, ([a, b]) => einstein(a, b)),
      Weyl: lower(4, weyl),
      RicciScalar: lower(0, scalar),
      Kretschmann: lower(0, kretschmann),
    };
  }
}
