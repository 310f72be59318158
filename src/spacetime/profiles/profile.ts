import type { Label } from '../radial/label.js';
import type { Shell } from '../shell.js';

/** Stands for r = 0, where the LT functions vanish and only their ratios count. */
export const CENTRE = 2 ** -100;
/** Breaks closer together than this, relative to r, are one. */
export const SAME_PLACE = 1e-12;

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
