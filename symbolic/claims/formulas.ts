// The formulas of a claims file as the judge sees them. With small names, each has a part for every order.
import { parseFormula, parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import type { Algebra } from '../algebra/algebra.js';
import { Jets } from '../algebra/jets.js';
import { SeriesAlgebra, type Expansion, type TruncatedSeries } from '../algebra/series.js';
import type { TensorName } from '../geometry/curvature.js';
import { allIndices, type Components } from '../geometry/tensor.js';
import { at, type Declarations, type Source } from './declarations.js';
import { Interpreter, type Equation } from './interpreter.js';
import type { Value } from './values.js';

export interface Formulas<T> {
  /** Finds the faults of every declaration, whether a claim uses it or not. */
  validate(): void;
  /** The scalar equations that a relation stands for. */
  equations(relation: Relation): Equation<T>[];
  /** With its orders added up. */
  value(syntax: Syntax): Value<T>;
  tensor(name: TensorName): Components<T>;
  /** A scalar's parts, the background first. */
  orders(syntax: Syntax, role: string): T[];
  /** Every part of every component. */
  metric(): T[];
  /** In the background. */
  determinant(): T;
}

/**
 * Under assumptions a small name has a part of each order. Otherwise h'' + h^2 = 0 would split into
 * h'' = 0 and h^2 = 0.
 */
export function expansionOf({ small, order, assume }: Declarations): Expansion {
  const length = assume.length > 0 ? order : 1;
  const partsOf = (name: string): string[] =>
    Array.from({ length }, (_, k) => (k === 0 ? name : `${name}_order${k + 1}`));
  return { order, parts: new Map(small.map((name) => [name, partsOf(name)])) };
}

export function jetsOf(declarations: Declarations): Jets {
  const { parts } = expansionOf(declarations);
  const functions = [...declarations.functions].flatMap(([name, along]) =>
    (parts.get(name) ?? [name]).map((part) => [part, along] as const),
  );
  return new Jets(declarations.coordinates, new Map(functions), declarations.composed);
}

function formulasBy<T, Whole>(
  algebra: Algebra<T>,
  interpreter: Interpreter<Whole>,
  partsOf: (value: Whole) => T[],
): Formulas<T> {
  const { small, order, coordinates } = interpreter.declarations;
  const total = (value: Whole): T => partsOf(value).reduce((a, b) => algebra.add(a, b));
  const byOrder = ({ component, left, right }: Equation<Whole>): Equation<T>[] =>
    Array.from({ length: small.length > 0 ? order + 1 : 1 }, (_, k) => ({
      component: small.length > 0 ? `${component} order ${k}`.trim() : component,
      left: () => partsOf(left())[k],
      right: () => partsOf(right())[k],
    }));
  return {
    validate: () => interpreter.validate(),
    equations: (relation) => interpreter.equations(relation).flatMap(byOrder),
    value(syntax) {
      const value = interpreter.evaluate(syntax);
      return { ...value, at: (indices) => total(value.at(indices)) };
    },
    tensor: (name) => (indices) => total(interpreter.tensors.curvature(name).at(indices)),
    orders: (syntax, role) => partsOf(interpreter.values.plain(interpreter.evaluate(syntax), role)),
    metric: () =>
      allIndices(coordinates.length, 2).map(interpreter.geometry.tensor('Metric').at).flatMap(partsOf),
    determinant: () => partsOf(interpreter.geometry.determinant())[0],
  };
}

export function formulasIn<T>(algebra: Algebra<T>, jets: Jets, declarations: Declarations): Formulas<T> {
  if (declarations.small.length === 0)
    return formulasBy(algebra, new Interpreter(algebra, jets, declarations), (value) => [value]);
  const series = new SeriesAlgebra(algebra, jets, expansionOf(declarations), (text): TruncatedSeries<T> =>
    interpreter.argument(text),
  );
  const interpreter: Interpreter<TruncatedSeries<T>> = new Interpreter(series, jets, declarations);
  return formulasBy(algebra, interpreter, (value) => series.coefficients(value));
}

export function equationsIn<T>(
  formulas: Pick<Formulas<T>, 'equations'>,
  sources: readonly Source[],
): Equation<T>[] {
  return sources.flatMap(({ text, path }) => at(path, () => formulas.equations(parseRelation(text))));
}

/** The background value of what a function is applied to. */
export function argumentIn<T>(formulas: Formulas<T>, text: string): T {
  return formulas.orders(parseFormula(text), 'an argument')[0];
}
