// Numerical evidence for equations that the exact route did not settle, within one case.
import { reachable } from '../../src/expression/graph.js';
import { randomStream } from '../../src/numerics/random.js';
import type { Point } from '../numeric/region.js';
import { scout } from '../numeric/scout.js';
import { undecided, type Decision, type Refuted } from './decision.js';
import { isRefuted, QUICK_DIGITS, type Sighting, type NumericTrial } from './trial.js';

const CONFIRMING_DIGITS = 60;
/** For rounding, on top of the digits that are wanted. */
const GUARD_DIGITS = 30;
/** decimal.js knows pi to about a thousand digits, and its sine needs twice the working digits of it. */
const MAX_DIGITS = 490;
const RANDOM_POINTS = 10;
/** So many points must agree to well below the smallest effect that the formulas have there. */
const TELLING_POINTS = 3;

/** A series cut off after an effect of depth d leaves a gap 2 d digits down, but sin(tan(x)) meets tan(sin(x)) to 6 d. */
const digitsToTell = (depth: number): number => CONFIRMING_DIGITS + 6 * depth;

/** Enough to see the last digit of the longest literal. */
function workingDigits({ differences }: NumericTrial): number {
  const lengths = reachable(differences).map((node) =>
    node.op === 'number' ? String(node.value.n > node.value.d ? node.value.n : node.value.d).length : 0,
  );
  return CONFIRMING_DIGITS + GUARD_DIGITS + lengths.reduce((a, b) => Math.max(a, b));
}

/** Points on every root of the assumptions, in every cell that a walk meets, and on each side of every switch. */
function* searched(trial: NumericTrial, starts: readonly Point[]): Generator<Point | undefined> {
  const { region, switches, differences, seed } = trial;
  const { graph } = trial.site.setting.algebras;
  for (const point of starts.slice(0, 4)) yield* region.otherRoots(point);
  const seen = [...starts];
  for (const point of scout(graph, region, starts, differences, randomStream(seed))) {
    seen.push(point);
    yield point;
  }
  const cells = seen.map((point) => region.cellOf(point).split(','));
  for (const [k, node] of switches.entries()) {
    if (trial.isBounded(node)) continue;
    for (const [sign, signed] of [
      ['1', node],
      ['-1', graph.sub(graph.zero, node)],
    ] as const)
      if (!cells.some((cell) => cell[k] === sign)) yield trial.pointWhere([{ node: signed, is: '>' }]);
  }
}

/** Moves a point, one symbol at a time, to where its smallest effect is largest: often to an edge. */
function shallowest(trial: NumericTrial, start: Sighting): Refuted | Sighting {
  let best = start;
  for (const name of trial.region.movable) {
    for (const point of digitsToTell(best.depth()) > MAX_DIGITS / 2
      ? trial.region.along(best.point, name)
      : []) {
      const outcome = trial.at(point, QUICK_DIGITS);
      if (isRefuted(outcome)) return outcome;
      if (outcome && outcome.digits > 0 && outcome.depth() < best.depth()) best = outcome;
    }
  }
  return best;
}

/** Looks again at the best points, with as many digits as their depth calls for. Returns how many then tell. */
function lookDeeper(trial: NumericTrial, sightings: readonly Sighting[], least: number): Refuted | number {
  let telling = 0;
  for (const start of sightings.toSorted((a, b) => a.depth() - b.depth()).slice(0, TELLING_POINTS)) {
    const moved = shallowest(trial, start);
    if (isRefuted(moved)) return moved;
    const depth = moved.depth();
    const outcome = trial.at(moved.point, Math.ceil(Math.min(MAX_DIGITS, least + 8 * depth)));
    if (isRefuted(outcome)) return outcome;
    if (outcome && outcome.digits >= digitsToTell(depth)) telling++;
  }
  return telling;
}

/** `isFalse` says that the exact route knows a difference not to be zero, so only a witness is wanted. */
export function confirm(trial: NumericTrial, isFalse: boolean): Decision {
  const needed = workingDigits(trial);
  const digits = Math.min(MAX_DIGITS, needed);
  const drawn = Array.from({ length: RANDOM_POINTS }, (_, k) => trial.region.draw(k + 1, 3)).filter(
    (point) => point !== undefined,
  );
  const sightings: Sighting[] = [];
  let missed = 0;
  for (const points of drawn.length > 0 ? [drawn, searched(trial, drawn)] : []) {
    for (const point of points) {
      let outcome = trial.at(point, digits);
      const isRough = (): boolean => !isRefuted(outcome) && !(outcome && outcome.digits >= CONFIRMING_DIGITS);
      if (isRough()) outcome = trial.at(point, Math.min(MAX_DIGITS, 3 * digits));
      if (isRefuted(outcome)) return outcome;
      if (outcome && !isRough()) sightings.push(outcome);
      else if (points === drawn) missed++;
    }
  }
  if (sightings.length === 0) return undecided(trial.site.whyNoPoint());
  const plain = sightings.filter((each) => each.digits >= digitsToTell(each.depth())).length;
  const telling =
    plain >= TELLING_POINTS && !isFalse ? plain : lookDeeper(trial, sightings, isFalse ? MAX_DIGITS : digits);
  if (typeof telling !== 'number') return telling;
  if (isFalse)
    return undecided('the difference is not identically zero, but no point was found that shows it');
  if (sightings.length < RANDOM_POINTS / 2 || missed > sightings.length)
    return undecided('too few points of the domain could be evaluated');
  if (needed > digits) return undecided('a number in it has more digits than can be followed');
  if (telling < TELLING_POINTS)
    return undecided(`throughout the domain it has effects too small to follow with ${MAX_DIGITS} digits`);
  return {
    verdict: 'confirmed',
    method: `zero to ${CONFIRMING_DIGITS} digits at ${sightings.length} seeded points, with error bounds`,
    provisos: [],
    visits: [],
  };
}
