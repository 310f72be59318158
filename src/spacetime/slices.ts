// An LT model on slices of constant time: the last step of the paper's algorithm.
import { brief, InputError, naming, ObstacleError } from '../errors.js';
import { checkColumn } from '../fields.js';
import { maxAbs, zeroColumns } from '../numerics/arrays.js';
import { refuseMisspelt } from '../spelling.js';
import { isUsable, timeScale } from './cone-piece.js';
import { stop } from './cone.js';
import { Worldline } from './history/worldline.js';
import { parseModel, type Model } from './model.js';
import { checkInRange } from './observables.js';
import { profileOf } from './profiles/index.js';
import { CENTRE, checkShells, exploreTo, shellWithin, type Profile } from './profiles/profile.js';
import { Label } from './radial/label.js';
import { KAPPA } from './units.js';

/** t and R are in Mpc, rho in Mpc^-2, and the rates in Mpc^-1. B is in Mpc for each unit of y. */
export const SLICE_COLUMNS = ['t', 'y', 'R', 'rho', 'Hperp', 'Hpar', 'B'] as const;

/** What rounding leaves in a shell's history, relative to its terms. */
const ROUNDING = 1e-13;

/**
 * The metric ds^2 = -dt^2 + B^2 dy^2 + R^2 dOmega^2, the density, and the expansion rates across and along the radius.
 * There is one row for each pair of t and y, with y running fastest.
 */
export interface Slices extends Record<(typeof SLICE_COLUMNS)[number], number[]> {
  /** An estimated bound on the relative error of R, B and rho. */
  error: number[];
}

/** Options of `slices`. */
export interface SliceOptions {
  /** Times, in Mpc. */
  readonly t: ArrayLike<number>;
  /** Values of the model's own r. */
  readonly y: ArrayLike<number>;
  /** Called for each row that has no value, which is then left out. By default the obstacle is thrown. */
  readonly onObstacle?: (error: ObstacleError) => void;
}

type SliceRow = Record<keyof Slices, number>;

/** One shell at each time. */
function rowsOf(profile: Profile, y: number): (t: number) => SliceRow | ObstacleError {
  const { label = Label.PLAIN, lambda } = profile;
  const own = label.regular(y);
  const r = Math.max(CENTRE, own);
  const shell = own <= profile.end ? shellWithin(profile, r) : undefined;
  let line: Worldline | undefined;
  return (t) => {
    const place = { r: y, t };
    if (!shell) return stop('end-of-data', place);
    if (!isUsable(shell))
      return new ObstacleError('undefined-model', place, 'the model is not real and finite');
    const age = timeScale(shell, t - shell.a);
    if (!(age > 0))
      return new ObstacleError(
        'bang',
        place,
        'the shell is not yet there',
        `its bang is at t = ${brief(shell.a)}`,
      );
    const state = (line ??= new Worldline(shell, lambda, age)).at(t - shell.a);
    if (!state)
      return new ObstacleError(
        'crunch',
        place,
        'the shell is no longer there',
        'it has recollapsed, or grown out of range',
      );
    const { R, V, B, Bdot } = state;
    if (!(B > 0))
      return new ObstacleError(
        'shell-crossing',
        place,
        'shells have crossed',
        'the model means nothing there',
      );
    if (shell.dM < -1e-10 * (shell.M / r)) return stop('negative-density', place);
    return {
      t,
      y,
      R: (R * own) / r,
      rho: (2 * Math.max(shell.dM, 0)) / (KAPPA * R * R * B),
      Hperp: V / R,
      Hpar: Bdot / B,
      B: B / label.slope(r),
      error:
        ROUNDING * (1 + (Math.abs(t) * Math.abs(V)) / R) * (1 + (R / r + Math.abs(V * shell.da)) / B) +
        (profile.uncertainty?.(r) ?? 0),
    };
  };
}

/**
 * The model at some times, on some shells. Throws an `ObstacleError` for a shell that is not there at a time, or has
 * crossed its neighbour, unless `onObstacle` is given.
 *
 * @example
 * const { rho, Hperp, Hpar } = slices(model, { t: [3300], y: [0, 500, 1000] });
 */
export function slices(model: Model, options: SliceOptions): Slices {
  const profile = profileOf(naming(() => parseModel(model)));
  refuseMisspelt(options, ['t', 'y', 'onObstacle']);
  checkColumn('t', options.t);
  checkColumn('y', options.y);
  const [times, shells] = [Array.from(options.t), Array.from(options.y)];
  if (!times.every(Number.isFinite)) throw new InputError('every t must be a finite number');
  checkShells(profile, shells);
  exploreTo(profile, profile.label?.regular(maxAbs(shells)) ?? maxAbs(shells));
  const histories = shells.map((y) => rowsOf(profile, y));
  const out = zeroColumns([...SLICE_COLUMNS, 'error'], 0);
  for (const t of times)
    for (const rowAt of histories) {
      const row = rowAt(t);
      if (!(row instanceof ObstacleError))
        for (const name of [...SLICE_COLUMNS, 'error'] as const) out[name].push(row[name]);
      else if (options.onObstacle) options.onObstacle(row);
      else throw row;
    }
  checkInRange(out);
  return out;
}
