import { InputError, ObstacleError } from '../../errors.js';
import type { Label } from '../radial/label.js';
import type { Shell } from '../shell.js';

/** Stands for r = 0, where the LT functions vanish and only their ratios count. */
export const CENTRE = 2 ** -100;
/** Breaks closer together than this, relative to r, are one. */
export const SAME_PLACE = 1e-12;

/** A table ends a piece at each of its rows. */
export const MAX_PIECES = 200_000;

/** A model as the solver sees it: shell by shell, from the centre outwards. */
export interface Profile {
  readonly lambda: number;
  readonly t0: number;
  /** The last r that the model knows. */
  readonly end: number;
  /** How the model's own r follows from the one used here, if they differ. */
  readonly label?: Label;
  /** Valid out to where `nextBreak` has looked, since W changes sign at an equator. */
  shell(r: number): Shell;
  /**
   * How far towards `to` a Chebyshev piece from `from` may run: it has no kink, and nothing that its
   * nodes could miss. Throws an `ObstacleError` if the model is torn at `from`.
   */
  nextBreak(from: number, to: number): number;
  /** The relative error out to r that the model has from its data, if it has any. */
  uncertainty?(r: number): number;
}

/** On a jump in the density, where a formula may be 0/0, a shell counts as the last of the inner side. */
export function shellWithin(profile: Profile, r: number): Shell {
  const shell = profile.shell(r);
  return Number.isFinite(shell.dM + shell.df) ? shell : profile.shell(r * (1 - 4 * Number.EPSILON));
}

/** Lets `shell` be asked out to r, as following a cone there would. Gives the edges of the pieces in which the model is smooth. */
export function exploreTo(profile: Profile, r: number): number[] {
  const [edges, last] = [[0], Math.min(r, profile.end)];
  for (let from = 0; from < last; edges.push((from = profile.nextBreak(from, last))))
    if (edges.length > MAX_PIECES)
      throw new ObstacleError(
        'undefined-model',
        { r: profile.label?.own(from) ?? from },
        'the model is singular or varies too fast to follow',
      );
  return edges;
}

/** `y` are values of the model's own r. */
export function checkShells(profile: Profile, y: readonly number[]): void {
  if (!y.every((each) => each >= 0 && each < Infinity))
    throw new InputError('every y must be finite and not negative');
  if (y.includes(0) && profile.label?.slope(0) === 0)
    throw new InputError(
      "B is infinite at y = 0, since this model's r goes as a power of the radius; start above 0",
    );
}

/**
 * How far a function at `CENTRE` still is from its limit at 0, or Infinity if it has none. Towards a cusp such as r^0.2
 * its steps shrink geometrically, and that is their sum. Steps below `rounding` count as they are.
 */
export function distanceToCentralLimit(valueAt: (r: number) => number, rounding: number): number {
  const [deeper, inner, outer] = [CENTRE / 1024, CENTRE, 1024 * CENTRE].map(valueAt);
  const [step, before] = [Math.abs(inner - deeper), Math.abs(outer - inner)];
  if (step < 0.9 * before) return step / (1 - step / before);
  return before <= rounding ? before : Infinity;
}
