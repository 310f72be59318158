// Follows a ray back from its observer, piece by piece, and says what stops it.
import { ObstacleError, type Place } from '../../errors.js';
import { maxAbs } from '../../numerics/arrays.js';
import { evaluate, firstNegative, NODES, POINTS, toSeries } from '../../numerics/chebyshev.js';
import { falseEquator, stop } from '../cone.js';
import {
  RayNode,
  solveRayPiece,
  type RayFailure,
  type RayPiece,
  type RayPoint,
  type RaySpan,
} from './ray-piece.js';
import type { Space } from './space.js';
import { combine, dot, norm, unit, type Vector } from './vector.js';

/** A tail at the level that rounding leaves in the series. */
const RESOLVED = 4e-15;
/** A tail below this that halving does not shrink is rounding noise, and is carried as error. */
const NOISY = 1e-10;
/** In units of the local age. Picard's iteration then takes about fifteen rounds. */
const LONGEST_PIECE = 0.5;
const NARROWEST = 1e-11;
const MAX_ATTEMPTS = { formulas: 20_000, table: 400_000 };
/** A ray that misses the centre by less than this, relative to r, goes through it. */
const THROUGH_CENTRE = 1e-13;
/** A ray that crosses a shell at a smaller angle than this only touches it. */
const GRAZING = 1e-7;

export interface TracedPiece extends RayPiece {
  /** The u up to which it counts: 1, or less at a caustic. */
  readonly last: number;
  /** The relative error of its series together with what it inherits. */
  readonly error: number;
  /** The largest r that the ray has had by its end. */
  readonly farthest: number;
}

export interface Ray {
  readonly pieces: readonly TracedPiece[];
  /** What has ended it before its goal. */
  readonly obstacle?: ObstacleError;
}

/** The point of the shell. At the centre, that at which the ray leaves. */
export const normalAt = ({
  r,
  position,
  direction,
}: Pick<RayPoint, 'r' | 'position' | 'direction'>): Vector => (r === 0 ? direction : unit(position));

const placeOf = ({ profile }: Space, { x, r, t }: Pick<RayPoint, 'x' | 'r' | 't'>): Place => ({
  z: Math.expm1(x),
  r: profile.label?.own(r) ?? r,
  t,
});

function obstacleAt(space: Space, point: RayPoint, cause: RayFailure['cause']): ObstacleError {
  const place = placeOf(space, point);
  if (cause === 'shell-crossing')
    return new ObstacleError(
      cause,
      place,
      'the ray meets a shell crossing',
      'neighbouring shells touch there, and the density diverges',
    );
  if (cause === 'negative-density') return stop(cause, place);
  if (cause === 'bang' || cause === 'crunch')
    return new ObstacleError(cause, place, `the ray meets the ${cause}`);
  if (point.r > 0 && 1 + space.profile.shell(point.r).f < 1e-6) return falseEquator(place);
  const what =
    cause === 'undefined'
      ? 'the model stops being real and finite'
      : 'the model is singular or varies too fast to follow';
  return new ObstacleError('undefined-model', place, what);
}

/**
 * As a function of r, a ray has a square root at its closest approach b. A series in r may come within 0.4 of its own
 * length of that, or it would need more than 32 terms.
 */
function spanFrom(
  space: Space,
  point: RayPoint,
  node: RayNode,
  lookback: number,
  avoidsRadius: boolean,
): RaySpan {
  const { r, direction } = point;
  const { mu, r: speed } = node.rates;
  const isOutward = Math.abs(mu) < GRAZING ? space.profile.shell(r).W > 0 : mu > 0;
  const cell = space.cellAt(r, isOutward);
  const sine = norm(combine(1, direction, -mu, node.n));
  const gap = Math.abs(cell[Number(isOutward)] - r);
  // A piece that ends just short of an edge would leave a sliver.
  const wanted = gap < 1.2 * lookback * Math.abs(speed) ? gap : lookback * Math.abs(speed);
  const allowed =
    r === 0 || sine < THROUGH_CENTRE ? Infinity : ((isOutward ? 2.5 : 0.7) * r * mu * mu) / (1 + sine);
  if (!avoidsRadius && Math.abs(mu) >= GRAZING && (wanted <= allowed || sine < 0.5))
    return { by: 'r', length: Math.sign(mu) * Math.min(wanted, allowed), cell };
  return { by: 't', length: Math.min(lookback, 1.2 * r * node.medium.B), cell };
}

/** The u at which the beam first has no width in some direction. */
function causticIn({ start, jacobi }: RayPiece): number | undefined {
  const isFirst = start.jacobi.every((entry) => entry === 0);
  const matrices = NODES.map((u) =>
    jacobi.map((series, k) => (isFirst ? evaluate(series, u) : start.jacobi[k] + u * evaluate(series, u))),
  );
  // With no shear the determinant only touches zero, and the trace changes sign.
  const signs = [matrices.map(([a, b, c, d]) => a * d - b * c), matrices.map(([a, , , d]) => a + d)];
  // Just past the observer the beam is narrower than the rounding of these series.
  const lifted = (values: number[]): number[] =>
    values.map((value) => value + RESOLVED * POINTS * maxAbs(values));
  const u = Math.min(...signs.map((values) => firstNegative(toSeries(lifted(values))) ?? Infinity));
  return u < Infinity ? u : undefined;
}

function follow(
  space: Space,
  origin: RayPoint,
  isFarEnough: (point: RayPoint) => boolean,
  pieces: TracedPiece[],
): void {
  const maxAttempts = MAX_ATTEMPTS[space.profile.end < Infinity ? 'table' : 'formulas'];
  let point = origin;
  let [lookback, inherited, lastTail, firstAge] = [Infinity, 0, Infinity, 0];
  let cause: RayFailure['cause'] = 'unresolved';
  for (let attempt = 0; pieces.length === 0 || !isFarEnough(point); attempt++) {
    const node = new RayNode(space);
    // On an edge, the shell that counts is the one ahead.
    const n = normalAt(point);
    const isOutward = dot(n, point.direction) > -GRAZING;
    const [inner, outer] = space.cellAt(point.r, isOutward);
    const ahead = Math.min(Math.max(point.r, inner + 1e-6 * (outer - inner)), outer - 1e-6 * (outer - inner));
    const fault = node.moveTo(point.t, point.r === 0 ? 0 : ahead, n, point.direction);
    if (fault && pieces.length === 0 && (fault === 'bang' || fault === 'crunch'))
      throw new ObstacleError(
        fault,
        { r: placeOf(space, point).r, t: point.t },
        `the observer is not ${fault === 'bang' ? 'after the bang' : 'before the crunch'}`,
      );
    if (fault) throw obstacleAt(space, point, fault);
    const edge = isOutward ? outer : inner;
    if (Math.abs(edge - point.r) < 1e-4 * edge && space.isShiftedEquator(edge))
      throw new ObstacleError(
        'shell-crossing',
        placeOf(space, point),
        'the ray nears an equator where shells cross',
        'S, P and Q must have no slope where f = -1',
      );
    firstAge ||= node.age;
    lookback = Math.min(lookback, LONGEST_PIECE * Math.min(node.age, 2 / (3 * Math.abs(node.medium.Hperp))));
    const span = spanFrom(space, point, node, lookback, cause === 'turns');
    const duration = span.by === 'r' ? span.length / node.rates.r : span.length;
    const scale = Math.min(node.age, Math.max(point.r, 1e-6 * (outer - inner)) * node.medium.B);
    if (!(lookback > NARROWEST * scale) || attempt > maxAttempts) {
      const isSqueezed = node.medium.B * point.r < 1e-4 * node.R;
      throw obstacleAt(
        space,
        point,
        node.age < 1e-7 * firstAge ? 'bang' : isSqueezed ? 'shell-crossing' : cause,
      );
    }
    const piece = solveRayPiece(space, point, node, span);
    if ('cause' in piece) {
      cause = piece.cause;
      lookback = duration * Math.max(piece.u, 0.01) * (cause === 'leaves' ? 0.85 : 0.5);
      continue;
    }
    const isNoisy = piece.tail < NOISY && piece.tail > lastTail / 8;
    if (!(piece.tail <= RESOLVED || isNoisy)) {
      [lastTail, lookback, cause] = [piece.tail, duration / 2, 'unresolved'];
      continue;
    }
    const caustic = causticIn(piece);
    inherited += piece.tail + Number.EPSILON;
    pieces.push({
      ...piece,
      last: caustic ?? 1,
      error: inherited,
      farthest: Math.max(pieces.at(-1)?.farthest ?? point.r, piece.end.r),
    });
    if (caustic !== undefined) {
      const [t, x] = [piece.t, piece.x].map((series) => caustic * evaluate(series, caustic));
      const r = norm(
        piece.position.map(
          (series, k) => point.position[k] + caustic * evaluate(series, caustic),
        ) as unknown as Vector,
      );
      throw new ObstacleError(
        'caustic',
        placeOf(space, { r, t: point.t + t, x: point.x + x }),
        'the ray meets a caustic',
        'its beam has no width there, and sources beyond it have several images',
      );
    }
    point = piece.end;
    // A piece that an edge cut short says nothing about how long the next may be.
    if (duration > 0.99 * lookback) lookback = 2 * duration;
    [lastTail, cause] = [Infinity, 'unresolved'];
  }
}

/** The ray from a comoving observer, until `isFarEnough` or an obstacle. */
export function traceRay(
  space: Space,
  observer: Pick<RayPoint, 't' | 'r' | 'position' | 'direction' | 'screen'>,
  isFarEnough: (point: RayPoint) => boolean,
): Ray {
  const pieces: TracedPiece[] = [];
  try {
    follow(space, { ...observer, x: 0, jacobi: [0, 0, 0, 0], jacobiRate: [1, 0, 0, 1] }, isFarEnough, pieces);
    return { pieces };
  } catch (error) {
    if (!(error instanceof ObstacleError) || pieces.length === 0) throw error;
    return { pieces, obstacle: error };
  }
}
