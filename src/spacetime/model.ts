import { Fields, oneOf } from '../fields.js';
import { ModelReader } from './models/model-reader.js';
import type { Names } from './models/names.js';
import { readTabulated } from './models/tabulated-fields.js';
import type { TableColumns } from './radial/table.js';

/** Named numbers for a model's formulas. */
export type NamedNumbers = Readonly<Record<string, number>>;

/** A homogeneous model of dust and Lambda, in Astropy's names. */
export interface Background {
  /** In km/s/Mpc. */
  readonly H0: number;
  /** The density parameter of matter today. */
  readonly Om0: number;
  /** That of Lambda, or of other dark energy. */
  readonly Ode0: number;
}

/** Its r is today's comoving distance, and Ok0 = 1 - Om0 - Ode0 - Or0. */
export interface FlrwModel extends Background {
  /** Tells the kinds of model apart. */
  readonly kind: 'flrw';
  /** Named numbers for formulas in a model file. The default is none. */
  readonly parameters?: NamedNumbers;
  /** Radiation today. The default is 0. */
  readonly Or0?: number;
  /** Dark energy has w = w0 + wa z / (1 + z). The default is -1. */
  readonly w0?: number;
  /** The default is 0. */
  readonly wa?: number;
}

/** What the formulas of an inhomogeneous model may name, beside r. */
export interface Radial {
  /** Named numbers. The default is none. */
  readonly parameters?: NamedNumbers;
  /** Named formulas in r, each of which may use those before it. The default is none. */
  readonly define?: Readonly<Record<string, string>>;
  /** With `P` and `Q`, it makes a quasi-spherical Szekeres model. It must be positive. The default is 1. */
  readonly S?: string;
  /** The default is 0. */
  readonly P?: string;
  /** The default is 0. */
  readonly Q?: string;
  /** In a file it gives `lambda` and `t0` their defaults, and the formulas its numbers. */
  readonly background?: Background;
  /** Columns by their names, with the ascending `r` of each row. */
  readonly table?: TableColumns;
}

/** An LT model by its three functions, each a formula in r. */
export interface LtModel extends Radial {
  /** Tells the kinds of model apart. */
  readonly kind: 'lt';
  /** The gravitating mass within the shell, in Mpc. */
  readonly M: string;
  /** Twice its energy per unit mass. */
  readonly f: string;
  /** The time of its bang, in Mpc. */
  readonly a: string;
  /** The cosmological constant, in Mpc^-2. */
  readonly lambda: number;
  /** The observer's time now, in Mpc. */
  readonly t0: number;
  /** The Hubble rate at the centre, in km/s/Mpc. In a file it may stand in place of `t0`. */
  readonly H0?: number;
}

/** An LT model by today's density parameter and transverse Hubble rate. Its r is today's areal radius. */
export interface VoidModel extends Radial {
  /** Tells the kinds of model apart. */
  readonly kind: 'void';
  /** A formula in r. */
  readonly Om0: string;
  /** A formula in r, in km/s/Mpc. With a simultaneous bang it is a number: the value at the centre. */
  readonly H0: string;
  /** The cosmological constant, in Mpc^-2. */
  readonly lambda: number;
  /** The density parameter of Lambda at the centre. In a file it may stand in place of `lambda`. */
  readonly Ode0?: number;
  /** The age, in Mpc. With a simultaneous bang it may stand in place of `H0` in a file, and so may a background. */
  readonly t0?: number;
  /** Whether each shell has its own bang time. In a file the default is `free`. */
  readonly bang: 'free' | 'simultaneous';
}

/** An LT model by its density today, or at the time `ti`. Without `H`, its bang is simultaneous, at t = 0. */
export interface DensityModel extends Radial {
  /** Tells the kinds of model apart. */
  readonly kind: 'density';
  /** A formula in r, in Mpc^-2. */
  readonly rho: string;
  /** The transverse expansion rate at the same time: a formula in r, in km/s/Mpc. */
  readonly H?: string;
  /** That time, in Mpc. The default is `t0`. */
  readonly ti?: number;
  /** The background's redshift then. In a file it may stand in place of `ti`. */
  readonly zi?: number;
  /** The areal radius then, over r. The default is 1. */
  readonly ai?: number;
  /** In Mpc^-2. */
  readonly lambda: number;
  /** The age, in Mpc. */
  readonly t0: number;
  /** The Hubble rate at the centre, in km/s/Mpc. In a file it may stand in place of `t0`. */
  readonly H0?: number;
}

/** A list of numbers under each name. */
type PieceColumns<Name extends string> = Readonly<Record<Name, readonly number[]>>;

/** Values at 32 Chebyshev points of x = ln(1 + z), from the end of the piece before up to `xEnd`. */
export interface TabulatedPiece extends PieceColumns<'r' | 'M' | 'f' | 'a' | 'W'> {
  /** Where the piece ends. */
  readonly xEnd: number;
  /** The r derivatives over W. They sharpen those that the values give, and never overrule them. */
  readonly slopes?: PieceColumns<'dM' | 'df' | 'da'>;
}

/** What `invert` recovers: an LT model as far out as the data went. */
export interface TabulatedModel {
  /** Tells the kinds of model apart. */
  readonly kind: 'tabulated';
  /** Of the format. Version 2 adds `error` and `slopes`. */
  readonly version: 1 | 2;
  /** The cosmological constant, in Mpc^-2. */
  readonly lambda: number;
  /** The observer's time now, in Mpc. */
  readonly t0: number;
  /** The relative error that it has from its data. */
  readonly error?: number;
  /** From the centre outwards. */
  readonly pieces: readonly TabulatedPiece[];
}

/** A spacetime, as a model file holds it. */
export type Model = FlrwModel | LtModel | VoidModel | DensityModel | TabulatedModel;

const readers = new WeakMap<object, ModelReader>();

/**
 * Checks the contents of a model file, and returns the model, frozen. Its formulas for numbers, and
 * what its background fixes, come back as numbers.
 */
export function parseModel(value: unknown): Model {
  if (readers.has(value as object)) return value as Model;
  const fields = new Fields(value);
  const kind = fields.required('kind', oneOf('flrw', 'lt', 'void', 'density', 'tabulated'));
  const reader = new ModelReader(fields);
  const model = Object.freeze(kind === 'tabulated' ? readTabulated(fields) : reader.model(kind));
  fields.finish();
  readers.set(model, reader);
  return model;
}

/** Whether its shells are not concentric. An S, P or Q that is a plain number only relabels the angles. */
export function isSzekeres(model: Model): boolean {
  return (
    model.kind !== 'flrw' &&
    model.kind !== 'tabulated' &&
    [model.S, model.P, model.Q].some((text) => text !== undefined && Number.isNaN(Number(text)))
  );
}

/** The LT model with the same shells, made concentric. */
export function withoutDipole(model: Model): Model {
  if (!isSzekeres(model)) return model;
  return parseModel(
    Object.fromEntries(Object.entries(model).filter(([key]) => !['S', 'P', 'Q'].includes(key))),
  );
}

/** What a model's formulas may name. Its own numbers are among them, as they were written. */
export function namesOf(model: Model): Names {
  return (readers.get(parseModel(model)) as ModelReader).names;
}

/** What its file says that a model does not depend on, in phrases. */
export function unusedIn(model: Model): string[] {
  return (readers.get(parseModel(model)) as ModelReader).unused();
}
