import type { Shell } from '../worldline.js';

/** Stands for r = 0, where the LT functions vanish and only their ratios count. */
export const CENTRE = 2 ** -100;

/** A model as the solver sees it: shell by shell, from the centre outwards. */
export interface Profile {
  readonly lambda: number;
  readonly t0: number;
  /** The last r that the model knows. */
  readonly end: number;
  /** Valid out to where `nextBreak` has looked, since W changes sign at an equator. */
  shell(r: number): Shell;
  /** The first r past `from` where a series must not run on, such as a kink; `to` if there is none. */
  nextBreak(from: number, to: number): number;
}
