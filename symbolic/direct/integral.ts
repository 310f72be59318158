// An integral, by quadrature between its limits.
import { isFiniteBound, type EndPoint } from '../claims/calculus.js';
import { breaksAmong, mayBeSharp } from './breaks.js';
import { checkPath } from './domain.js';
import { NoValue } from './example.js';
import { madeUp } from './limits.js';
import {
  boundOf,
  centreOf,
  isClear,
  isDefined,
  negated,
  powerOfTwo,
  toNumber,
  UNDEFINED,
  unitOf,
  withError,
  ZERO,
  type Num,
} from './numbers/arithmetic.js';
import { gauss } from './numbers/gauss.js';
import { between, beyond, type Quadrature } from './numbers/quadrature.js';
import type { State } from './state.js';
import type { OperationOf, Term } from './term.js';

/** So many points of a range are searched for kinks, and for functions that leave the domain. */
const SCAN = 48;

export function integral(state: State, operation: OperationOf<'integral'>): Num {
  const { math, example } = state;
  const { terms } = example.choice.laws;
  const { variable, range } = operation;
  const { motion, text } = variable;
  // Over a function of a coordinate, it is taken along that coordinate.
  const coordinate =
    'axis' in motion && variable.value !== terms.bare(terms.jets.coordinates[motion.axis])
      ? terms.bare(terms.jets.coordinates[motion.axis])
      : undefined;
  const operand =
    coordinate && 'axis' in motion
      ? terms.mul(operation.operand, terms.diff(variable.value, motion.axis))
      : operation.operand;
  const at = (x: Num): State => state.where(coordinate ? { ...variable, value: coordinate } : variable, x);
  const endOf = (bound: EndPoint<Term>): Num | number => {
    if (isFiniteBound(bound))
      return coordinate ? state.where(variable, state.of(bound)).of(coordinate) : state.of(bound);
    const [free] = coordinate ? [text] : (madeUp(state, operation) as [string?]);
    if (free) throw new NoValue('ambiguous', `nothing says how ${free} behaves at infinity`);
    return bound === 'infinity' ? Infinity : -Infinity;
  };
  const [from, to] = range
    ? range.map(endOf)
    : [state.root, state].map((each) => each.of(coordinate ?? variable.value));
  const finite = [from, to].filter((end) => typeof end !== 'number');
  if (!finite.every(isDefined) || finite.some(({ im }) => im !== 0n) || (finite.length === 0 && from === to))
    return UNDEFINED;
  const position = (end: Num | number): number => (typeof end === 'number' ? end : toNumber(end));
  const [low, high] = [from, to].map((end) => Math.atan(position(end)));
  const points = Array.from({ length: SCAN }, (_, k) => {
    const share = (1 - Math.cos((Math.PI * (k + 0.47)) / SCAN)) / 2;
    return finite.length === 2
      ? centreOf(math.add(finite[0], math.mul(math.of(share), math.sub(finite[1], finite[0]))))
      : math.of(Math.tan(low + share * (high - low)));
  });
  checkPath(state, variable, () => points.filter((_, k) => k % 6 === 0 || k === SCAN - 1).map(at));
  const kinks = breaksAmong(
    state,
    operand,
    'axis' in motion ? motion.axis : motion.names[0],
    at,
    points,
  ).sort((a, b) => (toNumber(a) - toNumber(b)) * (high - low));
  const cuts = [from, ...(finite.length + kinks.length === 0 ? [ZERO] : kinks), to];
  const [f, { goal }] = [(x: Num): Num => at(x).of(operand), example.precision];
  const piece = (a: Num | number, b: Num | number): Quadrature => {
    if (typeof a === 'number') {
      const reversed = piece(b, a);
      return typeof reversed === 'string' ? reversed : negated(reversed);
    }
    if (typeof b === 'number')
      return beyond(math, goal, f, a, math.mul(math.of(Math.sign(b)), powerOfTwo(Math.max(0, unitOf(a)))));
    const width = math.sub(b, a);
    if (!isClear(width)) return withError(ZERO, boundOf(width) / 2);
    return (mayBeSharp(operand) ? undefined : gauss(math, goal, f, a, b)) ?? between(math, goal, f, a, b);
  };
  return cuts.slice(1).reduce<Num>((sum, end, k) => {
    const value = piece(cuts[k], end);
    if (value === 'diverges') throw new NoValue('diverges', `the integral over ${text} diverges`);
    if (value === 'no convergence')
      throw new NoValue('unknown', `the integral over ${text} was not seen to converge`);
    return math.add(sum, value);
  }, ZERO);
}
