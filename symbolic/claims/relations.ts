// A relation as it is written, taken apart into relations between scalars.
import { InputError } from '../../src/errors.js';
import { type Comparator, type Relation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { allIndices, type Components } from '../geometry/tensor.js';
import type { Interpreter } from './interpreter.js';
import { Remainder } from './remainder.js';
import type { Value } from './values.js';

/** One scalar relation of a claim. `component` names it within a tensor equation or a chain. */
export interface Equation<T> {
  readonly component: string;
  readonly comparison: Comparator;
  readonly left: () => T;
  readonly right: () => T;
}

const named = <T>(prefix: string, equations: Equation<T>[]): Equation<T>[] =>
  equations.map((each) => ({ ...each, component: `${prefix} ${each.component}`.trim() }));

function componentsOf<T>(
  { values, declarations: { coordinates } }: Interpreter<T>,
  [left, right]: readonly Value<T>[],
  comparison: Comparator,
): Equation<T>[] {
  const shape = values.isScalar(left) ? right : left;
  const rank = shape.slots.length;
  if (comparison !== '=') values.plain(shape, 'a side of an inequality');
  // A scalar stands against each component of a tensor.
  const [first, second] = [left, right].map((side): Components<T> =>
    values.isScalar(side) && shape.degree === 0 ? () => side.at([]) : values.aligned(side, shape),
  );
  const forms = allIndices(coordinates.length, shape.degree).filter(
    ([a, b]) => shape.degree < 2 || a <= b || left.isOrdered || right.isOrdered,
  );
  const wanted = values
    .valuesOf(shape.slots.map(({ name }) => name))
    .flatMap((free) => forms.map((form) => [...free, ...form]));
  return wanted.map((indices) => {
    const names = indices.map(
      (axis, k) => (k >= rank ? 'd' : shape.slots[k].up ? '^' : '_') + coordinates[axis],
    );
    const parts = [rank > 0 ? `[${names.slice(0, rank).join(',')}]` : '', names.slice(rank).join('*')];
    return {
      component: parts.filter(Boolean).join(' '),
      comparison,
      left: () => first(indices),
      right: () => second(indices),
    };
  });
}

function withRemainder<T>(
  interpreter: Interpreter<T>,
  sides: readonly Syntax[],
  comparison: Comparator,
): Equation<T>[] {
  const { algebra } = interpreter;
  const components = (written: readonly Syntax[]): Equation<T>[] =>
    componentsOf(
      interpreter,
      written.map((side) => interpreter.evaluate(side)),
      comparison,
    );
  const remainder = new Remainder(interpreter, sides);
  if (!remainder.isPresent) return components(sides);
  if (comparison !== '=') throw new InputError('O(...) may stand only in an equation');
  const { scale } = remainder;
  const wider = scale ? [] : components(remainder.within);
  const gap = ({ left, right }: Equation<T>): T => algebra.sub(left(), right());
  return components(remainder.without).map((each, k) => ({
    ...each,
    left() {
      // A component that no O(...) reaches must hold exactly.
      if (!scale && gap(wider[k]) === gap(each)) return gap(each);
      return remainder.excess(gap(each), scale ?? algebra.sub(gap(wider[k]), gap(each)));
    },
    right: () => algebra.zero,
  }));
}

/** What a differential is taken of, if that is made of constants. */
function parameterIn<T>(interpreter: Interpreter<T>, syntax: Syntax): Syntax | undefined {
  const operand = interpreter.differentiated(syntax);
  const value = operand && interpreter.evaluate(operand);
  return value && interpreter.values.isScalar(value) && interpreter.variation.isParameter(value.at([]))
    ? operand
    : undefined;
}

/** With differentials of constants, as in a first law, the relation holds for a change of each independent one. */
function withDifferentials<T>(
  interpreter: Interpreter<T>,
  written: readonly Syntax[],
  comparison: Comparator,
): Equation<T>[] {
  const asDerivative = (part: Syntax): Syntax | undefined => {
    if (part.kind !== 'product') return undefined;
    const [above, below] = [false, true].map((inverse) =>
      part.parts.filter((each) => each.inverse === inverse && interpreter.differentiated(each.value)),
    );
    const by = above.length === 1 && below.length === 1 && parameterIn(interpreter, below[0].value);
    if (!by) return undefined;
    const rate: Syntax = {
      kind: 'call',
      name: 'diff',
      args: [interpreter.differentiated(above[0].value) as Syntax, by],
      at: part.at,
    };
    return {
      ...part,
      parts: part.parts.flatMap((each) =>
        each === below[0]
          ? []
          : [{ ...each, value: each === above[0] ? rate : rewrite(each.value, asDerivative) }],
      ),
    };
  };
  const sides = written.map((side) => rewrite(side, asDerivative));
  const parameters = sides.flatMap(partsIn).flatMap((part) => parameterIn(interpreter, part) ?? []);
  if (parameters.length === 0) return withRemainder(interpreter, sides, comparison);
  if (comparison !== '=')
    throw new InputError('an inequality between differentials depends on the direction of the change');
  const directions = interpreter.variation.directions(
    parameters.map((each) => interpreter.scalar(each, 'a parameter')),
  );
  if (directions.length === 0)
    throw new InputError(`${toText(parameters[0])} cannot change, so it has no differential`);
  return directions.flatMap(([name, rate]) =>
    named(
      `d${name}`,
      interpreter.derivatives.varying(rate, () => withRemainder(interpreter, sides, comparison)),
    ),
  );
}

/** The variables of indefinite integrals, which stand outside them too. */
export function runningNames({ sides }: Relation): string[] {
  return sides
    .flatMap(partsIn)
    .flatMap((part) =>
      part.kind === 'call' &&
      part.name === 'integral' &&
      part.args.length === 2 &&
      part.args[1].kind === 'name'
        ? [part.args[1].name]
        : [],
    );
}

export function scalarRelations<T>(interpreter: Interpreter<T>, relation: Relation): Equation<T>[] {
  const { sides, comparisons } = relation;
  if (sides.length < 2) throw new InputError('an equation needs "="');
  return interpreter.withBound(runningNames(relation), () =>
    comparisons.flatMap((comparison, link) =>
      named(
        sides.length > 2 ? `step ${link + 1}` : '',
        withDifferentials(interpreter, sides.slice(link, link + 2), comparison),
      ),
    ),
  );
}
