// Hypersurfaces, and the curvature of a line element other than the declared one.
import Fraction from 'fraction.js';
import { InputError, quote } from '../../src/errors.js';
import type { Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { Geometry } from '../geometry/curvature.js';
import { allIndices, axes, contract, memoized, type Components, type Tensor } from '../geometry/tensor.js';
import type { Interpreter } from './interpreter.js';
import { unindexed, type Value } from './values.js';

/** The geometry of a line element in those coordinates that it has differentials of. */
export interface Subspace<T> {
  readonly axes: readonly number[];
  readonly geometry: Geometry<T>;
  /** A tensor of it by the declared coordinates, with zeros along the others. */
  embedded(tensor: Tensor<T>): Tensor<T>;
}

export class Surfaces<T> {
  constructor(private readonly interpreter: Interpreter<T>) {}

  subspace(lineElement?: Value<T>): Subspace<T> {
    const { algebra, declarations } = this.interpreter;
    const all = axes(declarations.coordinates.length);
    if (!lineElement) return { axes: all, geometry: this.interpreter.geometry, embedded: (tensor) => tensor };
    if (lineElement.degree !== 2 || lineElement.slots.length > 0)
      throw new InputError('a second metric is given as a line element, such as pullback(LineElement, t)');
    const own = all.filter((a) => all.some((b) => !algebra.isZero(lineElement.at([a, b]))));
    return {
      axes: own,
      geometry: new Geometry(algebra, own.length, (a, b) => lineElement.at([own[a], own[b]]), own),
      embedded: ({ up, at }) => ({
        up,
        at: (indices) =>
          indices.every((axis) => own.includes(axis))
            ? at(indices.map((axis) => own.indexOf(axis)))
            : algebra.zero,
      }),
    };
  }

  /** The surfaces on which `level` is constant. The normal is the unit gradient, and K is the projected gradient of that. */
  of(level: Value<T>, lineElement?: Value<T>): Record<'normal' | 'induced' | 'extrinsic', Value<T>> {
    const { algebra, values } = this.interpreter;
    const space = this.subspace(lineElement);
    const { geometry } = space;
    const slots = axes(space.axes.length);
    const height = values.plain(level, 'what is constant on a hypersurface');
    const raised = (at: Components<T>): Components<T> => geometry.place({ up: [false], at }, [true]).at;
    const dot = (first: (k: number) => T, second: (k: number) => T): T =>
      contract(algebra, slots, first, second);
    const gradient = memoized(([a]) => algebra.diff(height, space.axes[a]));
    const upward = raised(gradient);
    const square = dot(
      (a) => gradient([a]),
      (a) => upward([a]),
    );
    const length = algebra.pow(
      algebra.select(square, square, algebra.sub(algebra.zero, square)),
      algebra.number(new Fraction(1, 2)),
    );
    const across = (a: number, other: T): T => algebra.div(algebra.mul(gradient([a]), other), square);
    const projector = memoized(([a, b]) =>
      algebra.sub(a === b ? algebra.one : algebra.zero, across(a, upward([b]))),
    );
    // The projection removes the derivative of the length, so the root is never differentiated.
    const hessian = geometry.covariantDerivative({ up: [false], at: gradient }).at;
    const lower = (rank: number, at: Components<T>): Value<T> =>
      unindexed(space.embedded({ up: Array<boolean>(rank).fill(false), at: memoized(at) }));
    return {
      normal: lower(1, (a) => algebra.div(gradient(a), length)),
      induced: lower(2, ([a, b]) =>
        algebra.sub(geometry.tensor('Metric').at([a, b]), across(a, gradient([b]))),
      ),
      extrinsic: lower(2, ([a, b]) =>
        algebra.div(
          dot(
            (c) => projector([a, c]),
            (c) =>
              dot(
                (d) => projector([b, d]),
                (d) => hessian([c, d]),
              ),
          ),
          length,
        ),
      ),
    };
  }

  /** A form on the surface where a coordinate is constant, or has a value that may depend on the others. */
  pullback([operand, coordinate, ...place]: readonly Syntax[]): Value<T> {
    const { interpreter } = this;
    const {
      algebra,
      calculus,
      declarations: { coordinates },
    } = interpreter;
    const [written, text] = [interpreter.evaluate(operand), toText(coordinate)];
    const isTensor =
      written.slots.length === 2 && written.slots.every(({ name, up }) => name.startsWith('#') && !up);
    const form = isTensor ? { slots: [], degree: 2, at: written.at } : written;
    const axis = coordinates.indexOf(text);
    if (axis < 0) throw new InputError(`a pullback fixes a coordinate, and ${quote(text)} is none`);
    if (form.slots.length > 0)
      throw new InputError('a pullback is taken of a line element, a form or a scalar');
    const [value] = place.map((each) => interpreter.scalar(each, 'the place of a hypersurface')) as [T?];
    if (value && !algebra.isZero(algebra.diff(value, axis)))
      throw new InputError(`the place of the hypersurface depends on ${text} itself`);
    const there = memoized((indices) =>
      value && !algebra.isZero(form.at(indices))
        ? calculus.valueAt(form.at(indices), { value: algebra.symbol(text), motion: { axis }, text }, value)
        : form.at(indices),
    );
    const tangent = (from: number, to: number): T => {
      if (to === axis) return algebra.zero;
      return from === axis && value ? algebra.diff(value, to) : algebra.number(Number(from === to));
    };
    const at = memoized((indices) =>
      contract(
        algebra,
        allIndices(coordinates.length, form.degree),
        (from) =>
          from.reduce((product, each, k) => algebra.mul(product, tangent(each, indices[k])), algebra.one),
        there,
      ),
    );
    return { ...form, at };
  }
}
