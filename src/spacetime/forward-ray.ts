// What any comoving observer sees along one line of sight, in an LT or a Szekeres model.
import { brief, InputError, naming, type ObstacleError } from '../errors.js';
import { checkColumn } from '../fields.js';
import { zeroColumns } from '../numerics/arrays.js';
import { refuseMisspelt } from '../spelling.js';
import { parseModel, type Model } from './model.js';
import { branchesOf, LOOK_AHEAD, pointsAt, unreached } from './monotone.js';
import { checkInRange, checkRedshifts, RAY_COLUMNS, type SharedRedshift } from './observables.js';
import { redshiftsOf, sourceAt, type RaySource } from './rays/ray-rows.js';
import type { RayPoint } from './rays/ray-piece.js';
import { Space } from './rays/space.js';
import { traceRay, type Ray } from './rays/trace.js';
import { frameAt, times } from './rays/vector.js';
import { distanceModulus } from './units.js';

/** Options of `forwardRay`. Angles are in degrees. */
export interface RayOptions {
  /** Its r, theta and phi. It is comoving, and looks at the model's t0. */
  readonly observer: readonly number[];
  /** Alpha, the angle of the line of sight from the shell's outward normal, and beta, its azimuth from growing theta towards growing phi. */
  readonly direction: readonly number[];
}

/** What is seen along one ray, at each redshift. Lengths and times are in Mpc, and angles in degrees. */
export interface RayObservables {
  /** The redshifts, as they were given. */
  z: number[];
  /** The diameter distance sqrt(A B), for a beam with half-axes A and B per radian at the source. */
  dA: number[];
  /** The luminosity distance. */
  dL: number[];
  /** The distance modulus, in magnitudes; -Infinity at z = 0. */
  distmod: number[];
  /** (A - B)/(A + B). */
  shear: number[];
  /** The expansion rate along the ray at the source, in Mpc^-1. */
  H: number[];
  /** When the light left the source. */
  t: number[];
  /** The source's shell. */
  r: number[];
  /** The source's polar angle on it. */
  theta: number[];
  /** Its azimuth, from 0 up to 360. */
  phi: number[];
  /** The density there, in Mpc^-2. */
  rho: number[];
  /** An estimated bound on the relative error of dA, and on the error of the shear. */
  error: number[];
  /** The redshifts that several points of the ray have. Their rows are for the nearest. */
  shared: SharedRedshift[];
}

function checkAngles(name: string, values: unknown, parts: readonly string[]): asserts values is number[] {
  if (!Array.isArray(values) || values.length !== parts.length || !values.every(Number.isFinite))
    throw new InputError(`the ${name} must be ${parts.length} numbers: ${parts.join(', ')}`);
  const polar = values[parts.length - 2] as number;
  if (polar < 0 || polar > 180)
    throw new InputError(`the ${name}'s ${parts.at(-2)} runs from 0 to 180 degrees, but is ${brief(polar)}`);
}

export function checkObserver(observer: unknown): asserts observer is number[] {
  checkAngles('observer', observer, ['r', 'theta', 'phi']);
  if (observer[0] < 0)
    throw new InputError(`the observer's r must not be negative, but is ${brief(observer[0])}`);
}

export function checkDirection(direction: unknown): asserts direction is number[] {
  checkAngles('direction', direction, ['alpha', 'beta']);
}

export function rayFrom(
  space: Space,
  { observer: [own, theta, phi], direction: [alpha, beta] }: RayOptions,
  isFarEnough: (point: RayPoint) => boolean,
): Ray {
  const axes = frameAt(theta, phi);
  const [direction, screen] = frameAt(alpha, beta, axes);
  const r = space.profile.label?.regular(own) ?? own;
  return traceRay(
    space,
    { t: space.profile.t0, r, position: times(r, axes[0]), direction, screen },
    isFarEnough,
  );
}

/** For each redshift, every source that has it, the nearest first. Throws the ray's obstacle if there is none. */
export function sourcesOn(space: Space, ray: Ray): (z: number) => RaySource[] {
  const redshifts = redshiftsOf(ray);
  const branches = branchesOf(redshifts);
  return (z) => {
    const points = pointsAt(redshifts, branches, Math.log1p(z));
    if (points.length === 0)
      throw unreached(branches, ray.obstacle as ObstacleError, ({ piece, u }) => {
        const { r, t } = sourceAt(space, ray.pieces[piece], u);
        return { r, t };
      });
    return points.map(({ piece, u }) => sourceAt(space, ray.pieces[piece], u));
  };
}

/** Whether the redshift falls anywhere before it reaches z. */
export function turnsBackBefore(model: Model, z: number, options: RayOptions): boolean {
  const goal = Math.log1p(z);
  const [first] = branchesOf(redshiftsOf(rayFrom(new Space(model), options, ({ x }) => x >= goal)));
  return first[first.length - 1].x[1] < goal;
}

/** As `forwardRay`, for checked arguments. Many rays may share a `space`. */
export function observeRay(space: Space, z: readonly number[], options: RayOptions): RayObservables {
  const goal = Math.log1p(checkRedshifts(z)) + LOOK_AHEAD;
  const sourcesAt = sourcesOn(
    space,
    rayFrom(space, options, ({ x }) => x >= goal),
  );
  const out = zeroColumns([...RAY_COLUMNS, 'error'], z.length);
  const shared: SharedRedshift[] = [];
  z.forEach((redshift, row) => {
    const sources = sourcesAt(redshift);
    const dL = sources[0].dA * (1 + redshift) * (1 + redshift);
    const values = { ...sources[0], z: redshift, dL, distmod: distanceModulus(dL) };
    for (const name of [...RAY_COLUMNS, 'error'] as const) out[name][row] = values[name];
    if (sources.length > 1)
      shared.push({ row, r: sources.map(({ r }) => r), dA: sources.map(({ dA }) => dA) });
  });
  checkInRange(out, ['distmod']);
  return { ...out, shared };
}

/**
 * What a comoving observer sees today in one direction, at each redshift. Redshifts may come in any order.
 * Throws an `ObstacleError` if the ray does not reach the largest.
 *
 * @example
 * const { dA, shear } = forwardRay(model, [0.1, 0.5], { observer: [300, 90, 0], direction: [60, 0] });
 */
export function forwardRay(model: Model, z: ArrayLike<number>, options: RayOptions): RayObservables {
  const checked = naming(() => parseModel(model));
  refuseMisspelt(options, ['observer', 'direction']);
  checkColumn('z', z);
  checkObserver(options.observer);
  checkDirection(options.direction);
  return observeRay(new Space(checked), Array.from(z), options);
}
