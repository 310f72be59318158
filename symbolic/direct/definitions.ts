// Each operator by its definition: a limit is approached, an integral is summed, a derivative is a ratio of changes.
import { isFiniteBound, type Approach, type EndPoint, type Variable } from '../claims/calculus.js';
import { breaksAmong, mayBeSharp } from './breaks.js';
import { membership, type DomainTerm } from './domain.js';
import { NoValue } from './example.js';
import {
  boundOf,
  centreOf,
  isClear,
  isDefined,
  negated,
  ONE,
  powerOfTwo,
  timesPowerOfTwo,
  toNumber,
  UNDEFINED,
  withError,
  ZERO,
  type Num,
} from './numbers/arithmetic.js';
import { gauss } from './numbers/gauss.js';
import { between, beyond, type Quadrature } from './numbers/quadrature.js';
import { APPROACHES, tendency } from './numbers/tendency.js';
import type { State } from './state.js';
import { namesIn, termsIn, type Operation, type Term } from './term.js';

type Of<Op> = Operation & { op: Op };

/** So many points of a range are searched for kinks, and for functions that leave the domain. */
const SCAN = 48;

const strideOf = ({ example }: State): number => example.precision.stride;
const unitOf = (x: Num): number => (isClear(x) ? Math.round(x.size) : 0);

/** The inequalities that a motion can break. A field that moves alone answers only to those of its own. */
function domainAlong(state: State, { motion }: Variable<Term>): DomainTerm[] {
  const { terms, site } = state.example.choice.laws;
  const { jets } = terms;
  return site.setting.algebras.domainTerms.filter(({ value }) => {
    if ('axis' in motion) return (value.mask & terms.maskOf(motion.axis)) !== 0;
    const names = namesIn([value]);
    const isField = !motion.names.every((name) => jets.isConstant(name));
    return (
      names.some((name) => motion.names.includes(name)) &&
      (!isField || names.every((name) => motion.names.includes(name) || jets.isConstant(name)))
    );
  });
}

/** The functions that the example has made up, and that the value of an operand follows. */
function madeUp(state: State, { operand, variable: { motion } }: Operation): string[] {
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
  operation: Of<'limit' | 'excess'>,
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

function limit(state: State, operation: Of<'limit'>): Num {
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

function valueAt(state: State, operation: Of<'valueAt'>): Num {
  const value = valueThere(state, operation.operand, operation.variable, operation.place);
  return isDefined(value)
    ? value
    : limitAlong(state, operation, openPaths(state, { ...operation, op: 'limit' }, []));
}

function excess(state: State, operation: Of<'excess'>): Num {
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

function rate(state: State, { operand, variable }: Of<'rate'>): Num {
  const { math } = state;
  const here = state.of(variable.value);
  const [fine, coarse] = [0, 1].map((k) => {
    const exponent = unitOf(here) - Math.ceil(state.example.precision.goal / 3) + k;
    const [above, below] = [1, -1].map((sign) =>
      state.where(variable, math.add(here, math.mul(math.of(sign), powerOfTwo(exponent)))).of(operand),
    );
    return timesPowerOfTwo(math.sub(above, below), -exponent - 1);
  });
  return withError(fine, boundOf(math.sub(fine, coarse)));
}

/** The example is of no use if its functions leave the domain on the way, while the coordinates do not. */
function checkPath(state: State, variable: Variable<Term>, places: () => State[]): void {
  const { jets } = state.example.choice.laws.terms;
  const all = 'axis' in variable.motion ? domainAlong(state, variable) : [];
  const ofFunctions = all.filter(
    ({ value }) => !namesIn([value]).some((name) => jets.coordinates.includes(name)),
  );
  const others = all.filter((each) => !ofFunctions.includes(each));
  const leaves = (place: State): boolean =>
    membership(place, ofFunctions) !== 'inside' && membership(place, others) === 'inside';
  if (!state.example.isTrial && ofFunctions.length > 0 && places().some(leaves))
    throw new NoValue('outside', `the functions leave the domain between the limits of ${variable.text}`);
}

function integral(state: State, operation: Of<'integral'>): Num {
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

export const DEFINITIONS: { readonly [Op in Operation['op']]: (state: State, operation: Of<Op>) => Num } = {
  limit,
  valueAt,
  excess,
  rate,
  integral,
};
