// The derivatives of the claims language: along coordinates, charts and vectors, by other quantities, and the Laplacian.
import { InputError } from '../../src/errors.js';
import { parseFormula, type Syntax } from '../../src/expression/parse.js';
import { axes, contract, invertMatrix, memoized, type Components } from '../geometry/tensor.js';
import { at, type Declarations } from './declarations.js';
import { formalDerivative, variablesOf } from './formal.js';
import type { Interpreter } from './interpreter.js';
import { variedBy, withoutHold } from './operators.js';
import type { Value } from './values.js';

const TIME_NAMES = /^(?:[tTuvw]|tau|eta|time|ct|x_?0)$/;
const SPACE_NAMES = /^(?:[rRlxyz]|rho|chi|psi|theta|x_?1)$/;

export class Derivatives<T> {
  private readonly axes: number[];
  /** The derivative along one constant, while a relation between differentials of constants is read. */
  private change?: (value: T) => T;

  constructor(private readonly interpreter: Interpreter<T>) {
    this.axes = axes(interpreter.declarations.coordinates.length);
  }

  /** `diff(F, x, ...)`, from left to right. */
  diff(args: readonly Syntax[]): Value<T> {
    const { interpreter } = this;
    const [[operand, ...by], held] = withoutHold(args);
    const variables = variablesOf(by);
    const count = held.length > 0 ? 0 : variables.findLastIndex((name) => !this.isDirection(name)) + 1;
    const formal = count > 0 ? formalDerivative(interpreter, operand, variables.slice(0, count)) : undefined;
    const rateBy = (text: string): ((value: T) => T) => {
      if (this.isDirection(text) && held.length === 0) return this.along(text);
      const varied = variedBy(interpreter, parseFormula(text), held);
      return (value) => interpreter.variation.derivative(value, varied);
    };
    return variables
      .slice(formal ? count : 0)
      .reduce(
        (value, text) => interpreter.values.map(value, rateBy(text)),
        formal ?? interpreter.evaluate(operand),
      );
  }

  varying<R>(change: (value: T) => T, action: () => R): R {
    this.change = change;
    try {
      return action();
    } finally {
      this.change = undefined;
    }
  }

  differential(value: Value<T>): Value<T> {
    const { algebra, values, variation } = this.interpreter;
    if (value.degree > 0)
      throw new InputError('what a differential is taken of cannot have differentials itself');
    if (values.isScalar(value) && variation.isParameter(value.at([]))) {
      if (this.change) return values.map(value, this.change);
      // In a line element it is plainly zero. In an abbreviation it would make any first law hold.
      if (!this.interpreter.isReadingMetric)
        throw new InputError('the differential of a constant may stand only in the equation of a claim');
    }
    const rate: Components<T> = (indices) =>
      algebra.diff(value.at(indices.slice(0, -1)), indices[indices.length - 1]);
    return { slots: value.slots, degree: 1, at: memoized(rate) };
  }

  /** Of a scalar, a tensor or a form. */
  lie(vector: Value<T>, value: Value<T>): Value<T> {
    const { algebra, geometry } = this.interpreter;
    if (vector.slots.length !== 1 || vector.degree > 0)
      throw new InputError('the derivative must be along a vector');
    const flow = geometry.place({ up: [vector.slots[0].up], at: vector.at }, [true]).at;
    const sum = (first: (k: number) => T, second: (k: number) => T): T =>
      contract(algebra, this.axes, first, second);
    const rate: Components<T> = (indices) =>
      indices.reduce(
        (total, axis, slot) => {
          const moved = (k: number): T => value.at(indices.with(slot, k));
          return value.slots.at(slot)?.up
            ? algebra.sub(
                total,
                sum((k) => algebra.diff(flow([axis]), k), moved),
              )
            : algebra.add(
                total,
                sum((k) => algebra.diff(flow([k]), axis), moved),
              );
        },
        sum(
          (k) => flow([k]),
          (k) => algebra.diff(value.at(indices), k),
        ),
      );
    return { ...value, at: memoized(rate) };
  }

  /** For the space of the declared metric, or for another line element. */
  laplacian(value: Value<T>, lineElement?: Value<T>): Value<T> {
    const { algebra, values, geometry, surfaces, calculus, declarations } = this.interpreter;
    if (lineElement) return this.laplacianIn(value, lineElement.at, surfaces.subspace(lineElement).axes);
    const metric = geometry.tensor('Metric').at;
    const [first, last] = [0, this.axes.length - 1].map((axis) => metric([axis, axis]));
    const [name, sense] = [declarations.coordinates[0], algebra.constant(first)?.s];
    const isTime = TIME_NAMES.test(name) || (sense ? sense < 0n : !SPACE_NAMES.test(name));
    // The name decides, and the signature must bear it out.
    const rest = invertMatrix(algebra, this.axes.length - 1, ([i, j]) =>
      metric([i + 1, j + 1]),
    ).determinant();
    const sign = algebra.mul(
      algebra.number(isTime ? 1 : -1),
      algebra.mul(algebra.mul(geometry.determinant(), rest), last),
    );
    const unique = {
      zeros: [algebra.select(sign, algebra.one, algebra.zero)],
      otherwise: `it is open whether laplacian leaves out ${name}; give it the line element of space`,
    };
    return values.map(this.laplacianIn(value, metric, this.axes.slice(isTime ? 1 : 0)), (each) =>
      calculus.qualified(each, { unique }),
    );
  }

  isDirection(name: string): boolean {
    return this.interpreter.declarations.coordinates.includes(name) || this.chartOf(name) !== undefined;
  }

  private laplacianIn(value: Value<T>, metric: Components<T>, space: readonly number[]): Value<T> {
    const { algebra, values } = this.interpreter;
    const { inverse, determinant } = invertMatrix(algebra, space.length, ([i, j]) =>
      metric([space[i], space[j]]),
    );
    const isCartesian = space.every((i) =>
      space.every((j) => space.every((k) => algebra.isZero(algebra.diff(metric([i, j]), k)))),
    );
    if (!isCartesian) values.plain(value, 'outside Cartesian coordinates, what laplacian acts on');
    const slots = axes(space.length);
    return values.map(value, (field) =>
      algebra.sum(
        slots.map((i) => {
          const flux = contract(
            algebra,
            slots,
            (j) => inverse([i, j]),
            (j) => algebra.diff(field, space[j]),
          );
          const spread = algebra.div(
            algebra.diff(determinant(), space[i]),
            algebra.mul(algebra.number(2), determinant()),
          );
          return algebra.add(algebra.diff(flux, space[i]), algebra.mul(spread, flux));
        }),
      ),
    );
  }

  inverseJacobian({ replaces, path }: Declarations['charts'][number]): Components<T> {
    const { interpreter } = this;
    return interpreter.once(`the chart ${JSON.stringify(replaces)}`, () => {
      const rows = interpreter.declarations.coordinates.map((old) => {
        const variable = interpreter.read({ text: Object.hasOwn(replaces, old) ? replaces[old] : old, path });
        return at(path, () => interpreter.values.plain(variable, 'a variable of a chart'));
      });
      return invertMatrix(interpreter.algebra, rows.length, ([row, axis]) =>
        interpreter.algebra.diff(rows[row], axis),
      ).inverse;
    });
  }

  private chartOf(name: string): Declarations['charts'][number] | undefined {
    return this.interpreter.declarations.charts.findLast(({ replaces }) =>
      Object.values(replaces).includes(name),
    );
  }

  private along(name: string): (value: T) => T {
    const { algebra, declarations } = this.interpreter;
    const { coordinates } = declarations;
    const chart = coordinates.includes(name) ? undefined : this.chartOf(name);
    if (!chart) return (value) => algebra.diff(value, coordinates.indexOf(name));
    const position = coordinates.findIndex((coordinate) => chart.replaces[coordinate] === name);
    const inverse = this.inverseJacobian(chart);
    return (value) =>
      contract(
        algebra,
        this.axes,
        (axis) => inverse([axis, position]),
        (axis) => algebra.diff(value, axis),
      );
  }
}
