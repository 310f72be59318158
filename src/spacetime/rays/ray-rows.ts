// Reads a traced ray at one of its points.
import { derivative, evaluate, type Series } from '../../numerics/chebyshev.js';
import type { RedshiftPiece } from '../monotone.js';
import { KAPPA } from '../units.js';
import { RayNode } from './ray-piece.js';
import type { Space } from './space.js';
import { normalAt, type Ray, type TracedPiece } from './trace.js';
import { anglesOf, norm, unit, type Vector } from './vector.js';

/** Between the tails of the series and their worst error. The law `szekeres-flrw` checks that it is enough. */
const SAFETY = 16;

/** The source at one point of a ray. */
export interface RaySource {
  readonly dA: number;
  readonly shear: number;
  readonly H: number;
  readonly t: number;
  readonly r: number;
  readonly theta: number;
  readonly phi: number;
  readonly rho: number;
  readonly error: number;
  /** Away from the observer. */
  readonly direction: Vector;
}

const valuesAt = (start: readonly number[], means: readonly Series[], u: number): number[] =>
  means.map((series, k) => start[k] + u * evaluate(series, u));

/** The half-axes of the beam for each radian at the observer, the larger first. */
export function axesAt({ start, jacobi }: TracedPiece, u: number): [number, number] {
  const [a, b, c, d] = valuesAt(start.jacobi, jacobi, u);
  const [round, oval] = [Math.hypot(a + d, c - b) / 2, Math.hypot(a - d, b + c) / 2];
  return [round + oval, Math.max(0, round - oval)];
}

export const redshiftsOf = ({ pieces }: Ray): RedshiftPiece[] =>
  pieces.map(({ start, x, redshiftRate, last }) => ({
    xAt: (u) => start.x + u * evaluate(x, u),
    slope: redshiftRate,
    last,
  }));

/** The relative error of dA where the ray has a given redshift. It grows near a caustic, and where the redshift is about to turn. */
function errorAt(piece: TracedPiece, u: number, [wide, narrow]: readonly number[]): number {
  const { start, jacobi, x, redshiftRate, error } = piece;
  if (wide === 0) return SAFETY * error;
  const slope = Math.max(
    ...jacobi.map((series) => Math.abs(evaluate(series, u) + u * evaluate(derivative(series), u))),
  );
  const shift = (Math.abs(start.x) + u * Math.max(...x.map(Math.abs))) / Math.abs(evaluate(redshiftRate, u));
  return Math.min(
    1,
    (SAFETY * error * (wide + Math.max(...start.jacobi.map(Math.abs)) + slope * shift)) / narrow,
  );
}

export function sourceAt(space: Space, piece: TracedPiece, u: number): RaySource {
  const { start, span } = piece;
  const position = valuesAt(start.position, piece.position, u) as unknown as Vector;
  const direction = unit(valuesAt(start.direction, piece.direction, u) as unknown as Vector);
  const t = start.t + u * evaluate(piece.t, u);
  const r = span.by === 'r' ? start.r + u * span.length : norm(position);
  const n = normalAt({ r, position, direction });
  const node = new RayNode(space);
  node.moveTo(t, r, n, direction);
  const axes = axesAt(piece, u);
  const [[wide, narrow], [theta, phi]] = [axes, anglesOf(n)];
  return {
    dA: Math.sqrt(wide * narrow),
    shear: wide === 0 ? 0 : (wide - narrow) / (wide + narrow),
    H: node.rates.x,
    t,
    r: space.profile.label?.own(r) ?? r,
    theta,
    phi,
    rho: (2 * Math.max(node.medium.matter, 0)) / KAPPA,
    error: errorAt(piece, u, axes) + space.uncertainty(piece.farthest),
    direction,
  };
}
