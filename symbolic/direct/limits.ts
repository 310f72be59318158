// Limits, values at other arguments and orders of magnitude, by approaching the place.
import { isFiniteBound, type Approach, type Variable } from '../claims/calculus.js';
import { checkPath, domainAlong, membership, type DomainTerm } from './domain.js';
import { NoValue } from './example.js';
import {
  boundOf,
  isClear,
  isDefined,
  ONE,
  powerOfTwo,
  UNDEFINED,
  unitOf,
  withError,
  ZERO,
  type Num,
} from './numbers/arithmetic.js';
import { APPROACHES, tendency } from './numbers/tendency.js';
import type { State } from './state.js';
import { termsIn, type Operation, type OperationOf, type Term } from './term.js';

const strideOf = ({ example }: State): number => example.precision.stride;

/** The functions that the example has made up, and that the value of an operand follows. */
export function madeUp(state: State, { operand, variable: { motion } }: Operation): string[] {
  const { laws } = state.example.choice;
  const { terms } = laws;
  const direction = 'axis' in motion ? motion.axis : motion.names[0];
  const direct = laws.sourcesOf([operand]);
  const driving =
    typeof direction === 'number'
      ? direct
          .filter((name) => laws.evolves(name, direction))
          .flatMap((name) => laws.systemOf(name, direction) ?? [])
          .map((name) => terms.diff(terms.bare(name), direction))
      : [];
  return laws.sourcesOf([operand, ...driving]).filter((name) => {
    if (terms.jets.isComposed(name)) return !terms.isZero(terms.diff(terms.bare(name), direction));
    return (
      typeof direction === 'number' &&
      terms.jets.variesAlong(terms.jets.parse(name).base, direction) &&
      !laws.implicit.has(name) &&
      !laws.evolves(name, direction)
    );
  });
}

/** For each side, the place at a distance of 2^-n. */
function pathsTo(state: State, { variable, place, side }: Approach<Term>): ((n: number) => State)[] {
  const { math } = state;
  const end = isFiniteBound(place) ? state.of(place) : undefined;
  if (end && !isDefined(end)) return [];
  return (side && end ? [side] : end ? [1, -1] : [place === 'infinity' ? 1 : -1]).map((sign) => {
    const places = new Map<number, State>();
    let near = state;
    return (n) => {
      const distance = math.mul(math.of(sign), powerOfTwo(end ? Math.min(0, unitOf(end)) - n : n));
      near = places.get(n) ?? state.where(variable, end ? math.add(end, distance) : distance, near);
      places.set(n, near);
      return near;
    };
  });
}

/** The paths that lie in the domain, and on which the operand is real. */
function openPaths(
  state: State,
  operation: OperationOf<'limit' | 'excess'>,
  domain: readonly DomainTerm[],
): ((n: number) => State)[] {
  const stride = strideOf(state);
  const within =
    (inequalities: readonly DomainTerm[]) =>
    (path: (n: number) => State): boolean => {
      try {
        // What overflows near the place still has a value farther off.
        return (
          membership(path(stride), inequalities) === 'inside' &&
          [stride, 3].some((n) => isDefined(path(n).of(operation.operand)))
        );
      } catch (error) {
        if (error instanceof NoValue && error.kind === 'outside') return false;
        throw error;
      }
    };
  const all = pathsTo(state, operation);
  const inside = all.filter(within(domain));
  const paths = inside.length === 0 && state.example.isTrial ? all.filter(within([])) : inside;
  if (paths.length === 0)
    throw new NoValue('outside', `${operation.variable.text} cannot come near that value within the domain`);
  const [free] = madeUp(state, operation) as [string?];
  if (free && !isFiniteBound(operation.place))
    throw new NoValue('ambiguous', `nothing says how ${free} behaves at infinity`);
  if (
    free &&
    isFiniteBound(operation.place) &&
    membership(state.where(operation.variable, state.of(operation.place), paths[0](stride)), domain) !==
      'inside'
  )
    state.example.provisos.add(
      `${state.example.choice.laws.terms.jets.parse(free).base} is smooth up to the edge of the domain: a limit is taken there`,
    );
  return paths;
}

function limitAlong(
  state: State,
  { operand, variable }: Operation,
  paths: readonly ((n: number) => State)[],
): Num {
  const { math } = state;
  const [first, ...others] = paths.map((path) => {
    const found = tendency(math, strideOf(state), (n) => path(n).of(operand));
    if (found === 'unbounded') throw new NoValue('diverges', `the limit in ${variable.text} is infinite`);
    if (found === 'unknown')
      throw new NoValue('rough', `the limit in ${variable.text} was not seen to converge`);
    return found;
  });
  return others.reduce((value, other) => {
    const gap = math.sub(value, other);
    if (isClear(gap))
      throw new NoValue(
        'ambiguous',
        `the limit in ${variable.text} differs from above and from below; name the side, as in limit(F, x, 0, above)`,
      );
    return withError(value, boundOf(gap));
  }, first);
}

/** Undefined if the variable does not reach the place. */
function valueThere(state: State, operand: Term, variable: Variable<Term>, place: Term): Num {
  try {
    return state.where(variable, state.of(place)).of(operand);
  } catch (error) {
    if (error instanceof NoValue && error.kind === 'outside') return UNDEFINED;
    throw error;
  }
}

export function limit(state: State, operation: OperationOf<'limit'>): Num {
  const { operand, variable, place } = operation;
  const paths = openPaths(state, operation, domainAlong(state, variable));
  if (
    isFiniteBound(place) &&
    variable.value.op === 'symbol' &&
    state.example.choice.laws.terms.jets.coordinates.includes(variable.value.name)
  )
    checkPath(state, variable, () => [state.where(variable, state.of(place))]);
  const isContinuous =
    isFiniteBound(place) &&
    operand.isLocal &&
    !termsIn([operand]).some(({ op }) => op === 'select') &&
    !state.math.isComplex;
  const value = isContinuous ? valueThere(state, operand, variable, place) : UNDEFINED;
  return isDefined(value) ? value : limitAlong(state, operation, paths);
}

export function valueAt(state: State, operation: OperationOf<'valueAt'>): Num {
  const value = valueThere(state, operation.operand, operation.variable, operation.place);
  return isDefined(value)
    ? value
    : limitAlong(state, operation, openPaths(state, { ...operation, op: 'limit' }, []));
}

export function excess(state: State, operation: OperationOf<'excess'>): Num {
  const { math } = state;
  const { operand, scale, variable } = operation;
  const stride = state.example.precision.orderStride;
  const misses = openPaths(state, operation, domainAlong(state, variable)).map((path) => {
    const ratio = (n: number): Num => math.div(path(n).of(operand), path(n).of(scale));
    const found = tendency(math, stride, ratio);
    if (found === 'unknown')
      throw new NoValue('rough', `the order of the remainder in ${variable.text} could not be read`);
    if (found === 'unbounded') return isClear(state.of(operand)) ? state.of(operand) : ONE;
    // Growth could hide in the rounding.
    return ratio(APPROACHES * stride).error < Math.max(0, found.size) - stride
      ? ZERO
      : withError(ZERO, found.error + 2 * stride);
  });
  return misses.find(isClear) ?? misses.reduce((a, b) => math.add(a, b));
}
