// Where the range of an integral must be cut, since quadrature copes with a kink, a pole or a peak only at an end.
import { NoValue } from './example.js';
import { isClear, signOf, timesPowerOfTwo, type Num } from './numbers/arithmetic.js';
import { solve } from './numbers/newton.js';
import type { State } from './state.js';
import { isOperation, termsIn, type Term } from './term.js';

/** A number beyond this, or below its inverse, can make a peak that falls between the nodes. */
const SHARP = 100;

/** The factors whose zeros are the poles of a quotient or a power. */
export function divisorsOf({ op, args }: Term): Term[] {
  const factors = (term: Term): Term[] =>
    term.op === 'mul'
      ? term.args.flatMap(factors)
      : term.op === 'pow' || term.op === 'div'
        ? factors(term.args[0])
        : term.constant
          ? []
          : [term];
  if (op === 'div') return factors(args[1]);
  return op === 'pow' && args[1].constant?.s !== 1n ? factors(args[0]) : [];
}

export function mayBeSharp(operand: Term): boolean {
  const parts = termsIn([operand], isOperation);
  const inner = termsIn(
    parts.flatMap((part) => (part.op === 'function' ? part.args : divisorsOf(part))),
    isOperation,
  );
  return inner.some(
    ({ constant }) =>
      constant && constant.n > 0n && Math.abs(Math.log(Math.abs(constant.valueOf()))) > Math.log(SHARP),
  );
}

/** Those that lie between the given points. `at` gives the place for a value of the variable. */
export function breaksAmong(
  state: State,
  operand: Term,
  direction: number | string,
  at: (x: Num) => State,
  points: readonly Num[],
): Num[] {
  const { math } = state;
  const { terms } = state.example.choice.laws;
  const places = new Map<Num, State>();
  const valueOf = (term: Term, x: Num): Num => {
    const place = places.get(x) ?? at(x);
    places.set(x, place);
    return place.of(term);
  };
  const varies = (term: Term): boolean => (term.mask & terms.maskOf(direction)) !== 0;
  const crossings = (term: Term, among: readonly Num[]): Num[] =>
    among.slice(1).flatMap((next, k) => {
      if (!varies(term) || signOf(valueOf(term, next)) === signOf(valueOf(term, among[k]))) return [];
      const root = solve(math, ([x]) => [at(x).of(term)], [timesPowerOfTwo(math.add(among[k], next), -1)]);
      return root?.filter((x) => signOf(math.sub(x, among[k])) * signOf(math.sub(x, next)) <= 0) ?? [];
    });
  const isSharp = mayBeSharp(operand);
  const parts = termsIn([operand], isOperation);
  const tests = parts.flatMap((part) => {
    const isRoot = part.op === 'pow' && part.args[1].constant?.d !== 1n;
    return [
      ...divisorsOf(part),
      ...(isRoot || part.op === 'select' || (isSharp && part.op === 'function') ? [part.args[0]] : []),
    ];
  });
  const divisors = parts.flatMap(divisorsOf);
  // A step, such as abs(x)/x, has a delta function in its first derivative.
  const deltas = parts.filter(
    (part) =>
      (terms.jumps.get(part) ?? 0) +
        Number(part.op === 'select' && terms.jumps.has(part) && divisors.includes(part.args[0])) >
      1,
  );
  if (deltas.some(({ args }) => crossings(args[0], points).length > 0))
    throw new NoValue(
      'ambiguous',
      'a delta function may sit between the limits, where abs, min or max turns',
    );
  const breaks = [...new Set(tests)].filter(varies).flatMap((test) => {
    // Two zeros between neighbouring points have an extremum between them, and a double zero is one.
    const slope = test.isLocal ? terms.diff(test, direction) : terms.zero;
    const mayVanish = (x: Num, next: Num): boolean =>
      isSharp ||
      [x, next].some(
        (end) => valueOf(test, end).size < valueOf(slope, end).size + math.sub(next, x).size + 2,
      );
    const extrema = points
      .slice(1)
      .flatMap((next, k) => (mayVanish(points[k], next) ? crossings(slope, [points[k], next]) : []));
    const among = [...points, ...extrema.filter((x) => isClear(valueOf(test, x)))].sort((a, b) =>
      signOf(math.sub(a, b)),
    );
    return [...extrema.filter((x) => isSharp || !isClear(valueOf(test, x))), ...crossings(test, among)];
  });
  return breaks.filter((x, k) => breaks.slice(0, k).every((other) => isClear(math.sub(x, other))));
}
