// The formulas of a claims file as the judge sees them. Each has a part for every order in the small names,
// and a real and an imaginary one.
import { parseFormula, parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import type { Algebra } from '../algebra/algebra.js';
import { Jets } from '../algebra/jets.js';
import { ComplexAlgebra, type Complex } from '../algebra/complex.js';
import { lazy, SeriesAlgebra, type Expansion, type TruncatedSeries } from '../algebra/series.js';
import type { TensorName } from '../geometry/curvature.js';
import { allIndices, type Components } from '../geometry/tensor.js';
import { partByPart, type Calculus } from './calculus.js';
import { at, type Declarations, type Source } from './declarations.js';
import { Interpreter } from './interpreter.js';
import type { Equation } from './relations.js';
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

/** An algebra whose values are made of several of T. */
interface Layer<Whole, T> {
  readonly algebra: Algebra<Whole>;
  readonly calculus: Calculus<Whole>;
  /** The names of the parts. */
  readonly labels: readonly string[];
  part(value: Whole, k: number): T;
  /** The parts of a real value, the background first. */
  orders(value: Whole): T[];
}

function formulasBy<T, Whole>(
  algebra: Algebra<T>,
  interpreter: Interpreter<Whole>,
  layer: Layer<Whole, T>,
): Formulas<T> {
  const total = (value: Whole): T =>
    layer.labels.map((_, k) => layer.part(value, k)).reduce((a, b) => algebra.add(a, b));
  const byPart = ({ component, comparison, left, right }: Equation<Whole>): Equation<T>[] => {
    if (comparison === '=')
      return layer.labels.map((label, k) => ({
        component: `${component} ${label}`.trim(),
        comparison,
        left: () => layer.part(left(), k),
        right: () => layer.part(right(), k),
      }));
    // An inequality is taken at its lowest order.
    const [above, below] = [layer.orders(left()), layer.orders(right())];
    const order = Math.max(
      0,
      above.findIndex((part, k) => !algebra.isZero(algebra.sub(part, below[k]))),
    );
    return [{ component, comparison, left: () => above[order], right: () => below[order] }];
  };
  return {
    validate: () => interpreter.validate(),
    equations: (relation) => interpreter.equations(relation).flatMap(byPart),
    value(syntax) {
      const value = interpreter.evaluate(syntax);
      return { ...value, at: (indices) => total(value.at(indices)) };
    },
    tensor: (name) => (indices) => total(interpreter.tensors.curvature(name).at(indices)),
    orders: (syntax, role) => layer.orders(interpreter.scalar(syntax, role)),
    metric: () =>
      allIndices(interpreter.declarations.coordinates.length, 2)
        .map(interpreter.geometry.tensor('Metric').at)
        .flatMap((value) => layer.orders(value)),
    determinant: () => layer.orders(interpreter.geometry.determinant())[0],
  };
}

const wholeLayer = <T>(algebra: Algebra<T>, calculus: Calculus<T>): Layer<T, T> => ({
  algebra,
  calculus,
  labels: [''],
  part: (value) => value,
  orders: (value) => [value],
});

function complexLayer<Real, T>(real: Layer<Real, T>): Layer<Complex<Real>, T> {
  const algebra = new ComplexAlgebra(real.algebra);
  const map = ([re, im]: Complex<Real>, change: (part: Real) => Real): Complex<Real> => [
    change(re),
    real.algebra.isZero(im) ? im : change(im),
  ];
  const count = real.labels.length;
  return {
    algebra,
    calculus: partByPart<Complex<Real>, Real>(
      real.calculus,
      { of: (value) => [...value], map, plain: (value) => algebra.plain(value) },
      (operand, scale) => map(operand, (part) => real.calculus.excess(part, algebra.plain(scale), 'small')),
    ),
    labels: ['real part', 'imaginary part'].flatMap((part) =>
      real.labels.map((label) => `${part} ${label}`.trim()),
    ),
    part: (value, k) => real.part(value[Math.floor(k / count)], k % count),
    orders: (value) => real.orders(algebra.plain(value)),
  };
}

/** In an algebra that has small and complex numbers of its own. */
export function wholeFormulas<T>(
  algebra: Algebra<T>,
  calculus: Calculus<T>,
  jets: Jets,
  declarations: Declarations,
): Formulas<T> {
  return formulasBy(
    algebra,
    new Interpreter(algebra, calculus, jets, declarations),
    wholeLayer(algebra, calculus),
  );
}

export function formulasIn<T>(
  algebra: Algebra<T>,
  calculus: Calculus<T>,
  jets: Jets,
  declarations: Declarations,
): Formulas<T> {
  const over = <Real>(real: Layer<Real, T>): [Formulas<T>, (text: string) => Real] => {
    if (declarations.imaginary === undefined) {
      const interpreter = new Interpreter(real.algebra, real.calculus, jets, declarations);
      return [formulasBy(algebra, interpreter, real), (text) => interpreter.argument(text)];
    }
    const layer = complexLayer(real);
    const interpreter = new Interpreter(layer.algebra, layer.calculus, jets, declarations);
    return [formulasBy(algebra, interpreter, layer), (text) => interpreter.argument(text)[0]];
  };
  if (declarations.small.length === 0) return over(wholeLayer(algebra, calculus))[0];
  const series = new SeriesAlgebra(algebra, jets, expansionOf(declarations), (text): TruncatedSeries<T> =>
    argument(text),
  );
  const orders = (value: TruncatedSeries<T>): T[] => series.coefficients(value);
  const map = (value: TruncatedSeries<T>, change: (part: T) => T): TruncatedSeries<T> =>
    lazy((k) => (algebra.isZero(value(k)) ? value(k) : change(value(k))));
  const [formulas, argument] = over<TruncatedSeries<T>>({
    algebra: series,
    calculus: partByPart<TruncatedSeries<T>, T>(
      calculus,
      { of: orders, map, plain: (value) => series.plain(value) },
      (operand, scale) => series.below(operand, scale),
    ),
    labels: Array.from({ length: declarations.order + 1 }, (_, k) => `order ${k}`),
    part: (value, k) => value(k),
    orders,
  });
  return formulas;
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
