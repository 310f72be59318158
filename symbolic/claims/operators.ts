// The operators of the claims language, by name.
import { InputError, quote } from '../../src/errors.js';
import type { Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import type { Algebra } from '../algebra/algebra.js';
import type { Approach, EndPoint, Variable } from './calculus.js';
import type { OperatorName } from './declarations.js';
import type { Interpreter } from './interpreter.js';
import type { Value } from './values.js';
import type { Varied } from './variation.js';

interface Operator {
  /** The least and the most. */
  readonly takes: readonly [number, number];
  readonly example: string;
  apply<T>(interpreter: Interpreter<T>, args: readonly Syntax[]): Value<T>;
}

const SIDES = new Map<string, 1 | -1>([
  ['above', 1],
  ['below', -1],
]);

/** Parts a last argument hold(...) from the others. */
export function withoutHold(args: readonly Syntax[]): [readonly Syntax[], held: readonly Syntax[]] {
  const last = args.at(-1);
  return last?.kind === 'call' && last.name === 'hold' ? [args.slice(0, -1), last.args] : [args, []];
}

export function variedBy<T>(
  interpreter: Interpreter<T>,
  quantity: Syntax,
  held: readonly Syntax[],
): Varied<T> {
  const [value, ...others] = [quantity, ...held].map((each) =>
    interpreter.scalar(each, 'what is varied or held fixed'),
  );
  if (interpreter.calculus.symbolsOf(value).length === 0)
    throw new InputError(`${toText(quantity)} is a number, and cannot vary`);
  return { value, text: toText(quantity), held: others };
}

export function boundOf<T>(interpreter: Interpreter<T>, syntax: Syntax): EndPoint<T> {
  const text = toText(syntax);
  const isInfinite = (text === 'infinity' || text === '-infinity') && !interpreter.named('infinity');
  return isInfinite ? text : interpreter.scalar(syntax, 'a limit');
}

/** An operator that binds its variable, applied to each component. */
function binding<T>(
  interpreter: Interpreter<T>,
  operand: Syntax,
  quantity: Syntax,
  held: readonly Syntax[],
  operator: (operand: T, variable: Variable<T>) => T,
): Value<T> {
  const [value, by] = interpreter.withBound(
    quantity.kind === 'name' ? [quantity.name] : [],
    () => [interpreter.evaluate(operand), variedBy(interpreter, quantity, held)] as const,
  );
  return interpreter.values.map(value, (each) =>
    interpreter.variation.along(each, by, (variable) => operator(each, variable)),
  );
}

const LIMIT: Operator = {
  takes: [3, 5],
  example: 'limit(F, r, 2*M, above)',
  apply<T>(interpreter: Interpreter<T>, args: readonly Syntax[]) {
    const [[operand, quantity, where, ...rest], held] = withoutHold(args);
    const side = rest.length > 0 ? SIDES.get(rest.map(toText).join()) : undefined;
    if (rest.length > 0 && !side)
      throw new InputError(`a limit is taken from "above" or "below", not ${quote(toText(rest[0]))}`);
    if (args.length - Math.min(1, held.length) < 3) throw new InputError('a limit needs its place');
    const approach: Omit<Approach<T>, 'variable'> = { place: boundOf(interpreter, where), side };
    return binding(interpreter, operand, quantity, held, (each, variable) =>
      interpreter.calculus.limit(each, { ...approach, variable }),
    );
  },
};

/** An operator on the values of its arguments. */
function on(
  takes: Operator['takes'],
  example: string,
  apply: <T>(interpreter: Interpreter<T>, ...values: Value<T>[]) => Value<T>,
): Operator {
  return {
    takes,
    example,
    apply: (interpreter, args) => apply(interpreter, ...args.map((each) => interpreter.evaluate(each))),
  };
}

function ofParts(
  name: string,
  part: 'background' | 'conjugate',
  combine: <T>(algebra: Algebra<T>, whole: T, part: T) => T,
): Operator {
  return on([1, 1], `${name}(F)`, (interpreter, value) => {
    const { algebra, declarations, values } = interpreter;
    if (part === 'background' && declarations.small.length === 0)
      throw new InputError(`${name} needs names under "small"`);
    return values.map(value, (whole) => combine(algebra, whole, algebra[part]?.(whole) ?? whole));
  });
}

const OPERATORS: Record<OperatorName, Operator> = {
  diff: {
    takes: [2, Infinity],
    example: 'diff(R, t, r)',
    apply: ({ derivatives }, args) => derivatives.diff(args),
  },
  d: on([1, 1], 'd(R)', ({ derivatives }, value) => derivatives.differential(value)),
  otimes: on([2, 2], 'otimes(dt, dr)', ({ values }, a, b) => values.tensorProduct(a, b)),
  laplacian: on([1, 2], 'laplacian(F)', ({ derivatives }, ...[value, lineElement]) =>
    derivatives.laplacian(value, lineElement),
  ),
  box: { takes: [1, 1], example: 'box(F)', apply: ({ tensors }, [operand]) => tensors.box(operand) },
  background: ofParts('background', 'background', (_, __, part) => part),
  perturbation: ofParts('perturbation', 'background', (algebra, whole, part) => algebra.sub(whole, part)),
  conj: ofParts('conj', 'conjugate', (_, __, part) => part),
  re: ofParts('re', 'conjugate', (algebra, whole, part) =>
    algebra.div(algebra.add(whole, part), algebra.number(2)),
  ),
  im: ofParts('im', 'conjugate', (algebra, whole, part) =>
    algebra.div(
      algebra.sub(whole, part),
      algebra.mul(algebra.number(2), algebra.imaginaryUnit ?? algebra.one),
    ),
  ),
  at: { ...LIMIT, example: 'at(F, r, 2*M)' },
  limit: LIMIT,
  integral: {
    takes: [2, 5],
    example: 'integral(s^2, s, 0, r)',
    apply(interpreter, args) {
      const [[operand, quantity, ...ends], held] = withoutHold(args);
      if (![2, 4].includes(args.length - Math.min(1, held.length)))
        throw new InputError(
          `integral takes a formula, its variable and perhaps two limits, as in ${this.example}`,
        );
      const [lower, upper] = ends.map((end) => boundOf(interpreter, end));
      return binding(interpreter, operand, quantity, held, (each, variable) =>
        interpreter.calculus.integral(each, variable, ends.length > 0 ? [lower, upper] : undefined),
      );
    },
  },
  O: {
    takes: [1, 4],
    example: 'O(1/r^3)',
    apply() {
      throw new InputError('O(...) may stand only in the equation of a claim');
    },
  },
  lie: on([2, 2], 'lie(xi, Metric)', ({ derivatives }, vector, value) => derivatives.lie(vector, value)),
  along: on([2, 2], 'along(r, u)', ({ derivatives, values }, value, vector) =>
    values.map(value, (each) => derivatives.lie(vector, values.scalar(each)).at([])),
  ),
  normal: on(
    [1, 2],
    'normal(r - R)',
    ({ surfaces }, ...[level, metric]) => surfaces.of(level, metric).normal,
  ),
  induced: on(
    [1, 2],
    'induced(r - R)',
    ({ surfaces }, ...[level, metric]) => surfaces.of(level, metric).induced,
  ),
  extrinsic: on(
    [1, 2],
    'extrinsic(r - R)',
    ({ surfaces }, ...[level, metric]) => surfaces.of(level, metric).extrinsic,
  ),
  pullback: {
    takes: [2, 3],
    example: 'pullback(LineElement, r, R)',
    apply: ({ surfaces }, args) => surfaces.pullback(args),
  },
};

export function applyOperator<T>(
  interpreter: Interpreter<T>,
  name: OperatorName,
  args: readonly Syntax[],
): Value<T> {
  const operator = OPERATORS[name];
  const [least, most] = operator.takes;
  if (args.length < least || args.length > most)
    throw new InputError(
      `${name} takes ${least === most ? least : `at least ${least}`} argument${least > 1 ? 's' : ''}, as in ${operator.example}`,
    );
  return operator.apply(interpreter, args);
}
