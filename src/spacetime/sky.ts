// The whole sky of one observer: a grid of directions, and the dipole and quadrupole of what is seen on it.
import { InputError, naming, ObstacleError, brief } from '../errors.js';
import { checkColumn } from '../fields.js';
import { maxAbs, zeroColumns } from '../numerics/arrays.js';
import { evaluate } from '../numerics/chebyshev.js';
import { gaussRule } from '../numerics/gauss.js';
import { findRoot } from '../numerics/roots.js';
import { refuseMisspelt } from '../spelling.js';
import { checkObserver, observeRay, rayFrom, sourcesOn, type RayObservables } from './forward-ray.js';
import { parseModel, type Model } from './model.js';
import { LOOK_AHEAD } from './monotone.js';
import { redshiftsOf } from './rays/ray-rows.js';
import { Space } from './rays/space.js';
import type { Ray } from './rays/trace.js';
import { anglesOf, frameAt, norm, type Vector } from './rays/vector.js';
import { DEGREES } from './units.js';

export const MAX_DIRECTIONS = 1_000_000;
const DEFAULT_DIRECTIONS = 512;
const AXES = [
  [0, 0],
  [180, 0],
  [90, 0],
  [90, 90],
  [90, 180],
  [90, 270],
];

/** A cell of the sky: the line of sight through it, its share of the whole, and its edges. Angles are in degrees. */
export interface SkyCell {
  readonly direction: readonly [alpha: number, beta: number];
  readonly weight: number;
  readonly alpha: readonly [number, number];
  readonly beta: readonly [number, number];
}

/** At least `count` cells, in rings at the Gauss-Legendre nodes. With n rings, sums over it are exact up to degree 2n - 1. */
export function skyGrid(count: number): SkyCell[] {
  const rings = Math.max(3, Math.ceil(Math.sqrt(count / 2)));
  const { nodes, weights } = gaussRule(rings);
  const step = 180 / rings;
  let height = 1;
  return nodes.flatMap((cosine, ring) => {
    const alpha = [
      DEGREES * Math.acos(height),
      DEGREES * Math.acos((height = Math.max(-1, height - weights[ring]))),
    ] as const;
    return Array.from({ length: 2 * rings }, (_, k) => ({
      direction: [DEGREES * Math.acos(cosine), k * step] as const,
      weight: weights[ring] / (4 * rings),
      alpha,
      beta: [(k - 0.5) * step, (k + 0.5) * step] as const,
    }));
  });
}

/** An obstacle says in which direction it lies. */
function towards<Result>([alpha, beta]: readonly number[], look: () => Result): Result {
  try {
    return look();
  } catch (error) {
    if (error instanceof ObstacleError)
      error.message = `in the direction ${brief(alpha)},${brief(beta)}, ${error.message}`;
    throw error;
  }
}

export const observeRays = (
  space: Space,
  z: readonly number[],
  observer: readonly number[],
  directions: readonly (readonly number[])[],
): RayObservables[] =>
  directions.map((direction) => towards(direction, () => observeRay(space, z, { observer, direction })));

/** 1 + z of the light that left at each of `times`. */
function stretchesAt(ray: Ray, times: readonly number[]): number[] {
  const redshifts = redshiftsOf(ray);
  return times.map((time) => {
    const lead = (k: number, u: number): number =>
      ray.pieces[k].start.t + u * evaluate(ray.pieces[k].t, u) - time;
    const k = ray.pieces.findLastIndex(({ start }) => start.t >= time);
    const { last } = ray.pieces[k];
    if (lead(k, last) > 0 && ray.obstacle && k === ray.pieces.length - 1) throw ray.obstacle;
    return Math.exp(redshifts[k].xAt(lead(k, last) >= 0 ? last : findRoot((u) => lead(k, u), 0, last)));
  });
}

interface Moments {
  readonly mean: number;
  readonly dipole: Vector;
  readonly quadrupole: number[];
}

/** values / mean = 1 + d.n + Q_ij n_i n_j + ..., where Q has no trace. */
function momentsOf(cells: readonly SkyCell[], values: readonly number[]): Moments {
  const normals = cells.map(({ direction }) => frameAt(...direction)[0]);
  const mean = cells.reduce((sum, { weight }, k) => sum + weight * values[k], 0);
  const average = (of: (n: Vector) => number): number =>
    cells.reduce((sum, { weight }, k) => sum + weight * (values[k] / mean - 1) * of(normals[k]), 0);
  const axes = [0, 1, 2];
  return {
    mean,
    dipole: axes.map((i) => 3 * average((n) => n[i])) as unknown as Vector,
    quadrupole: axes.flatMap((i) => axes.map((j) => 7.5 * average((n) => n[i] * n[j] - Number(i === j) / 3))),
  };
}

const sizeOfQuadrupole = (entries: readonly number[]): number => Math.hypot(...entries) * Math.sqrt(2 / 3);

const PARTS = ['mean', 'dipole', 'alpha', 'beta', 'quadrupole'] as const;
/** Those of `multipoles`, in order. */
export const MULTIPOLE_COLUMNS = [
  'z',
  ...PARTS.map((part) => `dA_${part}` as const),
  't',
  ...PARTS.map((part) => `z_${part}` as const),
] as const;

/**
 * For each z: the multipoles of dA over the sources at that redshift, and those of 1 + z over the sources at the one time
 * `t`. Dipole and quadrupole are relative to the mean; about an axis they are the factors of P1 and P2, without their signs.
 * `alpha` and `beta` point to where the dipole is largest, in degrees.
 */
export interface Multipoles extends Record<(typeof MULTIPOLE_COLUMNS)[number], number[]> {
  /** How much a dipole or quadrupole changes on a grid with a quarter of the directions. It is an absolute error. */
  error: number[];
}

/** Options of `multipoles`. */
export interface MultipoleOptions {
  /** Its r, theta and phi, the angles in degrees. */
  readonly observer: readonly number[];
  /** The least number of rays. The default is 512. */
  readonly directions?: number;
}

/**
 * The mean, dipole and quadrupole of distance and of redshift on an observer's sky. Throws an `ObstacleError` if a ray
 * does not reach the largest redshift, or has it at several points.
 *
 * @example
 * const { z_dipole } = multipoles(model, [1090], { observer: [15, 90, 0] });
 */
export function multipoles(model: Model, z: ArrayLike<number>, options: MultipoleOptions): Multipoles {
  const space = new Space(naming(() => parseModel(model)));
  refuseMisspelt(options, ['observer', 'directions']);
  checkColumn('z', z);
  const [redshifts, { observer, directions = DEFAULT_DIRECTIONS }] = [Array.from(z), options];
  checkObserver(observer);
  if (!(directions >= 1 && directions <= MAX_DIRECTIONS))
    throw new InputError(`the number of directions runs from 1 to ${MAX_DIRECTIONS}`);
  if (redshifts.includes(0)) throw new InputError('there is no sky at z = 0');
  const alongAxes = observeRays(space, redshifts, observer, AXES);
  const times = redshifts.map((_, row) => alongAxes.reduce((sum, { t }) => sum + t[row], 0) / AXES.length);
  const [farthest, earliest] = [
    Math.log1p(maxAbs(redshifts)) + LOOK_AHEAD,
    times.reduce((a, b) => Math.min(a, b)),
  ];
  const look = (direction: readonly number[]): Record<'dA' | 'z', number[]> => {
    const ray = rayFrom(space, { observer, direction }, ({ x, t }) => x >= farthest && t <= earliest);
    const sourcesAt = sourcesOn(space, ray);
    const distanceAt = (redshift: number): number => {
      const sources = sourcesAt(redshift);
      if (sources.length === 1) return sources[0].dA;
      throw new ObstacleError(
        'redshift-turns-back',
        { z: redshift },
        'the ray has several points',
        'so the sky has no one distance there',
      );
    };
    return { dA: redshifts.map(distanceAt), z: stretchesAt(ray, times) };
  };
  const momentsOn = (cells: readonly SkyCell[]): Record<'dA' | 'z', Moments>[] => {
    const seen = cells.map(({ direction }) => towards(direction, () => look(direction)));
    const momentsAt = (name: 'dA' | 'z', row: number): Moments =>
      momentsOf(
        cells,
        seen.map((each) => each[name][row]),
      );
    return redshifts.map((_, row) => ({ dA: momentsAt('dA', row), z: momentsAt('z', row) }));
  };
  const [fine, coarse] = [Math.max(directions, 32), directions / 4].map((count) => momentsOn(skyGrid(count)));
  const out = { ...zeroColumns([...MULTIPOLE_COLUMNS, 'error'], redshifts.length), z: redshifts, t: times };
  for (const name of ['dA', 'z'] as const)
    fine.forEach(({ [name]: { mean, dipole, quadrupole } }, row) => {
      // What rounding leaves of a component would otherwise choose the azimuth.
      const [alpha, beta] = anglesOf(
        dipole.map((part) => (Math.abs(part) < 1e-14 ? 0 : part)) as unknown as Vector,
      );
      const values = {
        mean: name === 'z' ? mean - 1 : mean,
        dipole: norm(dipole),
        alpha,
        beta,
        quadrupole: sizeOfQuadrupole(quadrupole),
      };
      for (const part of PARTS) out[`${name}_${part}`][row] = values[part];
      const other = coarse[row][name];
      out.error[row] = Math.max(
        out.error[row],
        Math.hypot(...dipole.map((part, i) => part - other.dipole[i])),
        sizeOfQuadrupole(quadrupole.map((part, i) => part - other.quadrupole[i])),
      );
    });
  return out;
}
