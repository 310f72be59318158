// A set of data, as residuals in standard deviations from a trial model.
import type { Curves } from '../curves.js';

/** What the data depend on besides the model. */
export interface Nuisance {
  /** In Mpc. */
  readonly soundHorizon: number;
  /** Multiplies all counts. */
  readonly countFactor: number;
  /** The set's own parameters, which start from 0. */
  readonly own: readonly number[];
}

/** Points to draw, with one-sigma errors. */
export interface Plotted {
  readonly quantity: 'dA' | 'mun' | 'H';
  readonly z: number;
  readonly value: number;
  readonly error: number;
}

export interface DataSet {
  readonly name: string;
  readonly measures: readonly ('distance' | 'rate' | 'counts')[];
  /** What its unit of length hangs on, if it is not absolute. */
  readonly scaledBy?: 'offset' | 'soundHorizon';
  /** How many parameters it has of its own. The default is none. */
  readonly ownParameters?: number;
  readonly zMax: number;
  residuals(curves: Curves, nuisance: Nuisance): number[];
  points(curves: Curves, nuisance: Nuisance): Plotted[];
}
