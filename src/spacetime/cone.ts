// Follows a past null cone out from the centre, piece by piece, and says what stops it.
import { brief, ObstacleError, type ObstacleKind, type Place } from '../errors.js';
import { evaluate, firstNegative } from '../numerics/chebyshev.js';
import {
  isUsable,
  solvePiece,
  timeScale,
  type ConePiece,
  type ConePoint,
  type PieceFailure,
} from './cone-piece.js';
import { Worldline } from './history/worldline.js';
import { CENTRE, type Profile } from './profiles/profile.js';
import type { ShellState } from './shell.js';

/** A tail at the level that rounding leaves in the series. */
const RESOLVED = 4e-15;
/** A tail below this that halving does not shrink is rounding noise, and is carried as error. */
const NOISY = 1e-10;
/** Half the way to a simultaneous bang, in units of age / descent. The age then falls eightfold at most. */
const LONGEST_PIECE = 1.5;
const NARROWEST = 1e-11;
/** A table ends a piece at each of its rows. */
const MAX_ATTEMPTS = { formulas: 5000, table: 100_000 };

/** Where formulas take this many attempts to advance by this share of r, the pieces are piling up at a singularity. */
const STALL = { attempts: 400, share: 1e-5 };

/** How far to go: to a redshift (as x = ln(1 + z)), which must keep rising unless it `mayFall`, or to a shell. */
export type Goal = { readonly x: number; readonly mayFall?: boolean } | { readonly r: number };

const mustRise = (goal: Goal): boolean => 'x' in goal && !goal.mayFall;

export interface Cone {
  readonly pieces: readonly ConePiece[];
  /** For each piece, the relative error of its series together with what it inherits. */
  readonly errors: readonly number[];
}

interface GrowingCone extends Cone {
  readonly pieces: ConePiece[];
  readonly errors: number[];
}

const STOPS = {
  'shell-crossing': ['the cone meets a shell crossing', "R' = 0 there, and the density diverges"],
  'redshift-turns-back': ['the redshift turns back', 'farther shells are less redshifted'],
  'negative-density': ['the density turns negative', 'M decreases outwards'],
  antipode: ['the cone reaches the antipode of a closed model', 'the distance returns to zero'],
  bang: ['the cone reaches the bang', 'no light comes from farther out'],
  crunch: ['the cone meets the crunch', 'the shell has recollapsed by then'],
  'end-of-data': ['the tabulated model ends', 'it is not extrapolated past its data'],
} satisfies Partial<Record<ObstacleKind, [string, string]>>;

export function stop(kind: keyof typeof STOPS, place: Place): ObstacleError {
  const [what, detail] = STOPS[kind];
  return new ObstacleError(kind, place, what, detail);
}

export function falseEquator(place: Place): ObstacleError {
  const detail = 'to pass the equator of a closed model, f must touch -1 and turn back, as -sin(r/L)^2 does';
  return new ObstacleError('undefined-model', place, 'f reaches -1', detail);
}

function placeOf(profile: Profile, { r, x, age }: ConePoint): Place {
  const t = profile.shell(Math.max(CENTRE, r * (1 - 1e-9))).a + age;
  return { z: Math.expm1(x), r: profile.label?.own(r) ?? r, t };
}

/** The first thing within a piece that ends the cone. */
function firstObstacle(piece: ConePiece, goal: Goal): { kind: keyof typeof STOPS; u: number } | undefined {
  const crossing = firstNegative(piece.B) ?? Infinity;
  const negative = firstNegative(piece.dust) ?? Infinity;
  const turning = mustRise(goal) ? (firstNegative(piece.Bdot) ?? Infinity) : Infinity;
  const u = Math.min(crossing, negative, turning);
  if (u === Infinity) return undefined;
  // All three can vanish together, and the crossing is then the cause.
  if (crossing < u + 1e-6) return { kind: 'shell-crossing', u };
  return { kind: turning < negative ? 'redshift-turns-back' : 'negative-density', u };
}

/** Names what the pieces have shrunk against. */
function diagnose(
  profile: Profile,
  point: ConePoint,
  vertexAge: number,
  cause: PieceFailure['cause'],
): ObstacleError {
  const place = placeOf(profile, point);
  const { anchor, f } = profile.shell(Math.max(CENTRE, point.r * (1 - 1e-9)));
  if (!anchor && point.age < 1e-7 * vertexAge)
    return stop('bang', { r: place.r, t: profile.shell(point.r).a });
  if (cause === 'crunch' || point.x < -8) return stop('crunch', { r: place.r, t: place.t });
  if (1 + f < 1e-6) return falseEquator(place);
  const defined = cause !== 'undefined' && isUsable(profile.shell(Math.max(CENTRE, point.r * (1 + 1e-7))));
  const what = defined
    ? 'the model is singular or varies too fast to follow'
    : 'the model stops being real and finite';
  return new ObstacleError('undefined-model', place, what);
}

function vertexOf(profile: Profile, t: number): [ConePoint, ShellState] {
  const shell = profile.shell(CENTRE);
  const age = t - shell.a;
  if (!(timeScale(shell, age) > 0)) {
    const detail = `the bang there is at t = ${brief(shell.a)}`;
    throw new ObstacleError('bang', { r: 0, t }, 'the observer is not after the bang', detail);
  }
  const line = new Worldline(shell, profile.lambda, timeScale(shell, age));
  const state = line.at(age);
  if (!state) {
    const crunch = shell.a + line.crunchBefore(age);
    if (!(crunch < Infinity))
      throw new ObstacleError('undefined-model', { r: 0, t }, 'the expansion is out of range');
    const detail = `the crunch there is at t = ${brief(crunch)}`;
    throw new ObstacleError('crunch', { r: 0, t }, 'the observer is not before the crunch', detail);
  }
  return [{ r: 0, x: 0, age, descent: state.B }, state];
}

function follow(profile: Profile, t: number, goal: Goal, { pieces, errors }: GrowingCone): void {
  const [vertex, observer] = vertexOf(profile, t);
  const centre = profile.shell(CENTRE);
  const reached = ({ r, x }: ConePoint): boolean =>
    pieces.length > 0 && ('x' in goal ? x >= goal.x : r >= goal.r);
  let point = vertex;
  let { B, Bdot } = observer;
  if (mustRise(goal) && !(Bdot > 0)) throw stop('redshift-turns-back', placeOf(profile, vertex));
  const firstWidth = timeScale(centre, vertex.age) / B;
  const maxAttempts = MAX_ATTEMPTS[profile.end < Infinity ? 'table' : 'formulas'];
  let width = Infinity;
  let inherited = 0;
  let lastTail = Infinity;
  let widest = 0;
  let lastAdvance = { r: 0, attempt: 0 };
  let cause: PieceFailure['cause'] = 'unresolved';
  for (let attempt = 0; !reached(point); attempt++) {
    if (point.r >= profile.end * (1 - 1e-14)) throw stop('end-of-data', placeOf(profile, point));
    const natural = Math.min(
      timeScale(centre, point.age) / Math.max(B, Math.abs(point.descent)),
      1 / Math.abs(Bdot),
    );
    const needed = 'x' in goal ? (1.2 * (goal.x - point.x)) / Math.abs(Bdot) : goal.r - point.r;
    width = Math.min(width, LONGEST_PIECE * natural);
    if (point.r > lastAdvance.r * (1 + STALL.share) || profile.end < Infinity)
      lastAdvance = { r: point.r, attempt };
    const isStuck = attempt > Math.min(maxAttempts, lastAdvance.attempt + STALL.attempts);
    if (!(width > NARROWEST * Math.max(point.r, 1e-6 * firstWidth)) || isStuck) {
      throw diagnose(profile, point, vertex.age, cause);
    }
    const wanted = Math.min(width, Math.max(needed * (1 + 1e-15), 1e-3 * width));
    const span = profile.nextBreak(point.r, point.r + wanted) - point.r;
    let piece = solvePiece(profile, point, span);
    if ('cause' in piece) {
      cause = piece.cause;
      width = (span * Math.max(piece.u, 0.01)) / 2;
      continue;
    }
    // In a narrow piece, rounding the nodes to doubles moves them by a visible part of its width.
    const jitter = (Number.EPSILON * point.r) / span;
    const noisy = piece.tail < jitter || (piece.tail < NOISY && piece.tail > lastTail / 8);
    // Against a fractional power or a logarithm, a rough piece is harmless once the cone hardly moves in it.
    const progress =
      Math.abs(piece.end.age - point.age) / timeScale(centre, point.age) + Math.abs(piece.end.x - point.x);
    const negligible =
      piece.tail < 1e-6
        ? piece.tail * span < 0.01 * RESOLVED * natural
        : progress < 1e-10 && piece.tail * progress < 10 * RESOLVED;
    if (!(piece.tail <= RESOLVED || noisy || negligible)) {
      lastTail = piece.tail;
      width = span / 2;
      continue;
    }
    const obstacle = firstObstacle(piece, goal);
    if (obstacle) {
      const shortened = obstacle.u > 1e-9 ? solvePiece(profile, point, span * obstacle.u) : undefined;
      if (!shortened || 'cause' in shortened) throw stop(obstacle.kind, placeOf(profile, point));
      piece = shortened;
    }
    pieces.push(piece);
    errors.push(inherited + piece.tail + Number.EPSILON);
    // A thin wall can hold much of the cone's descent, however narrow it is in r.
    const share = Math.max(
      span / natural,
      Math.abs(piece.end.age - point.age) / timeScale(centre, point.age),
    );
    inherited += (piece.tail + Number.EPSILON) * Math.min(1, share);
    point = piece.end;
    if (obstacle && !reached(point)) throw stop(obstacle.kind, placeOf(profile, point));
    ({ B, Bdot } = piece.outermost);
    widest = Math.max(widest, piece.outermost.R * Math.exp(point.x));
    const closing = point.r * evaluate(piece.scale, 1) * Math.exp(point.x) < 1e-9 * widest;
    if (closing && !reached(point)) throw stop('antipode', placeOf(profile, point));
    // A piece that a break cut short says nothing about how long the next may be.
    width = span < 0.99 * wanted ? width : span * (piece.tail > RESOLVED || piece.B.length < 28 ? 2 : 1.4);
    lastTail = Infinity;
  }
}

/** The cone whose vertex is at the centre at time t. It covers the goal, or an `ObstacleError` says why not. */
export function traceCone(profile: Profile, t: number, goal: Goal): Cone {
  const cone: GrowingCone = { pieces: [], errors: [] };
  follow(profile, t, goal, cone);
  return cone;
}

/** The same, or else as much of it as comes before an obstacle. */
export function traceConeAsFarAsItGoes(
  profile: Profile,
  t: number,
  goal: Goal,
): Cone & { obstacle?: ObstacleError } {
  const cone: GrowingCone = { pieces: [], errors: [] };
  try {
    follow(profile, t, goal, cone);
    return cone;
  } catch (error) {
    if (!(error instanceof ObstacleError) || cone.pieces.length === 0) throw error;
    return { ...cone, obstacle: error };
  }
}
