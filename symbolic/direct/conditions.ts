// Adjusts an example until it meets initial values, or lies on a locus.
import { membership, type DomainTerm } from './domain.js';
import { NoValue, type Example } from './example.js';
import {
  boundOf,
  isClear,
  isDefined,
  powerOfTwo,
  UNDEFINED,
  withError,
  ZERO,
  type Num,
} from './numbers/arithmetic.js';
import { solve } from './numbers/newton.js';
import { tendency } from './numbers/tendency.js';
import { State } from './state.js';
import { CONSTANT } from './term-calculus.js';
import { termsIn, type Term } from './term.js';

/** Each is zero. */
export interface Conditions {
  /** These are about whole functions, and leave the point where it is. */
  readonly initial: readonly Term[];
  readonly locus: readonly Term[];
}

function knobsOf(example: Example, terms: readonly Term[]): string[] {
  const { laws } = example.choice;
  const axes = termsIn(terms).flatMap((term) =>
    'variable' in term && 'axis' in term.variable.motion ? [term.variable.motion.axis] : [],
  );
  const direct = laws.sourcesOf(terms);
  const evolving = axes.flatMap((axis) =>
    direct.filter((name) => laws.evolves(name, axis)).flatMap((name) => laws.systemOf(name, axis) ?? []),
  );
  return [...new Set([...direct, ...evolving].flatMap((name) => example.knobsOf(name)))];
}

function solved(
  example: Example,
  equations: readonly Term[],
  unknowns: readonly string[],
  targets: readonly Num[] = [],
): Example | undefined {
  const { laws } = example.choice;
  const { math } = example.precision;
  // A root is an unknown beside its equation, which stays regular where two roots meet.
  const all = [...equations, ...unknowns.flatMap((name) => laws.implicit.get(name) ?? [])];
  const residuals = (
    values: readonly Num[],
    state = new State(example.with(unknowns, values, true)),
  ): Num[] => all.map((each, k) => math.sub(state.of(each), targets.at(k) ?? ZERO));
  const root = solve(
    math,
    residuals,
    unknowns.map((name) => example.knob(name)),
  );
  return root && example.with(unknowns, root);
}

/** With a `distance`, the first equation of the locus is missed by that much. Undefined if no such example is found. */
export function meeting(
  example: Example,
  { initial, locus }: Conditions,
  distance = ZERO,
): Example | undefined {
  if (initial.length + locus.length === 0) return example;
  const { laws } = example.choice;
  const free = knobsOf(example, initial).filter((name) => !laws.terms.jets.coordinates.includes(name));
  const ofFunctions = free.filter((name) => name.startsWith('@'));
  const attempt = (names: readonly string[]): Example | undefined =>
    solved(example, [...locus, ...initial], [...new Set([...knobsOf(example, locus), ...names])], [distance]);
  // The constants stay as they were drawn, if the functions can meet the conditions alone.
  return attempt(ofFunctions) ?? (free.length > ofFunctions.length ? attempt(free) : undefined);
}

/** With constants of integration that make `difference` zero at the point. */
export function withConstants(example: Example, difference: Term): Example | undefined {
  return solved(
    example,
    [difference],
    knobsOf(example, [difference]).filter((name) => name.startsWith(CONSTANT)),
  );
}

/** The place that misses the locus by 2^-n. */
type PathToLocus = (n: number) => State | undefined;

/** From each side that lies in the domain. */
export function pathsToLocus(
  example: Example,
  conditions: Conditions,
  domain: readonly DomainTerm[],
): PathToLocus[] {
  const { math, stride } = example.precision;
  const paths = [1, -1].map((sign): PathToLocus => {
    const places = new Map<number, State | undefined>();
    return (n) => {
      const near = places.has(n)
        ? undefined
        : meeting(example, conditions, math.mul(math.of(sign), powerOfTwo(-n)));
      if (near) places.set(n, new State(near));
      return places.get(n);
    };
  });
  return paths.filter((path) => {
    const place = path(stride);
    return place && membership(place, domain) === 'inside';
  });
}

/** For a term that has no value on the locus itself, as where the metric is singular. */
export function limitOnLocus(
  { precision: { math, stride } }: Example,
  term: Term,
  paths: readonly PathToLocus[],
): Num {
  const limits = paths
    .filter((path) => isDefined(path(stride)?.of(term) ?? UNDEFINED))
    .map((path) => tendency(math, stride, (n) => path(n)?.of(term) ?? UNDEFINED));
  if (limits.includes('unbounded')) throw new NoValue('diverges', 'a side is infinite on the locus');
  if (limits.includes('unknown'))
    throw new NoValue('rough', 'a side was not seen to have a limit on the locus');
  const [first = UNDEFINED, second = first] = limits as Num[];
  const gap = math.sub(first, second);
  if (isClear(gap))
    throw new NoValue(
      'ambiguous',
      'it has different limits on the two sides of the locus; narrow the domain',
    );
  return withError(first, boundOf(gap));
}
