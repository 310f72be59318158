import { InputError, inputErrorAt, within } from '../errors.js';
import { isBuiltInFunction } from '../expression/functions.js';
import { Graph } from '../expression/graph.js';
import {
  asMapping,
  asNotNegative,
  asNumber,
  asPositive,
  asText,
  Fields,
  listOf,
  numberThatIs,
  oneOf,
  type Check,
} from '../fields.js';
import { POINTS } from '../numerics/chebyshev.js';
import { Names } from './names.js';
import { FlrwProfile } from './profiles/flrw.js';
import { SPEED_OF_LIGHT } from './units.js';

/** Named numbers for a model's formulas. */
type NamedNumbers = Readonly<Record<string, number>>;

/** A homogeneous model of dust and Lambda, in Astropy's names. */
export interface Background {
  /** In km/s/Mpc. */
  readonly H0: number;
  readonly Om0: number;
  readonly Ode0: number;
}

/** Its r is today's comoving distance, and Ok0 = 1 - Om0 - Ode0 - Or0. */
export interface FlrwModel extends Background {
  readonly kind: 'flrw';
  readonly parameters?: NamedNumbers;
  /** Radiation today. The default is 0. */
  readonly Or0?: number;
  /** Dark energy has w = w0 + wa z / (1 + z). The defaults are -1 and 0. */
  readonly w0?: number;
  readonly wa?: number;
}

/** M, f and the bang time a are formulas in r. `t0` is the observer's time now. */
export interface LtModel {
  readonly kind: 'lt';
  readonly parameters?: NamedNumbers;
  /** In a file it gives `lambda` and `t0` their defaults, and the formulas its numbers. */
  readonly background?: Background;
  readonly M: string;
  readonly f: string;
  readonly a: string;
  readonly lambda: number;
  readonly t0: number;
}

/** An LT model by today's density parameter and transverse Hubble rate. Its r is today's areal radius. */
export interface VoidModel {
  readonly kind: 'void';
  readonly parameters?: NamedNumbers;
  /** In a file it gives `lambda` its default, and the formulas its numbers. */
  readonly background?: Background;
  /** A formula in r. */
  readonly Om0: string;
  /** A formula in r, in km/s/Mpc. With a simultaneous bang it is a number: the value at the centre. */
  readonly H0: string;
  readonly lambda: number;
  readonly bang: 'free' | 'simultaneous';
}

const TABULATED_COLUMNS = ['r', 'M', 'f', 'a', 'W'] as const;
const SLOPE_COLUMNS = ['dM', 'df', 'da'] as const;

/** Values at 32 Chebyshev points of x = ln(1 + z), from the end of the piece before up to `xEnd`. */
export interface TabulatedPiece extends Readonly<
  Record<(typeof TABULATED_COLUMNS)[number], readonly number[]>
> {
  readonly xEnd: number;
  /** The r derivatives over W. They sharpen those that the values give, and never overrule them. */
  readonly slopes?: Readonly<Record<(typeof SLOPE_COLUMNS)[number], readonly number[]>>;
}

/** What `invert` recovers: an LT model as far out as the data went. */
export interface TabulatedModel {
  readonly kind: 'tabulated';
  readonly version: 1 | 2;
  readonly lambda: number;
  readonly t0: number;
  readonly pieces: readonly TabulatedPiece[];
}

export type Model = FlrwModel | LtModel | VoidModel | TabulatedModel;

function asNodeValues(value: unknown): number[] {
  const numbers = listOf(asNumber)(value);
  if (numbers.length !== POINTS)
    throw new InputError(`expected ${POINTS} numbers but found ${numbers.length}`);
  return numbers;
}

function asSlopes(value: unknown): TabulatedPiece['slopes'] {
  const fields = new Fields(value);
  const [dM, df, da] = SLOPE_COLUMNS.map((name) => fields.required(name, asNodeValues));
  fields.finish();
  return { dM, df, da };
}

function asTabulatedPiece(value: unknown): TabulatedPiece {
  const fields = new Fields(value);
  const xEnd = fields.required('xEnd', asPositive);
  const [r, M, f, a, W] = TABULATED_COLUMNS.map((name) => fields.required(name, asNodeValues));
  const slopes = fields.optional('slopes', asSlopes);
  fields.finish();
  return { xEnd, r, M, f, a, W, ...(slopes && { slopes }) };
}

function asTabulatedPieces(value: unknown): TabulatedPiece[] {
  const pieces = listOf(asTabulatedPiece)(value);
  if (pieces.length === 0) throw new InputError('the list is empty');
  let [x, r] = [0, 0];
  pieces.forEach((piece, position) => {
    if (piece.xEnd <= x) throw inputErrorAt([position, 'xEnd'], 'xEnd must increase from piece to piece');
    x = piece.xEnd;
    for (const radius of piece.r) {
      if (radius < r || radius === 0) throw inputErrorAt([position, 'r'], 'r must be positive and increase');
      r = radius;
    }
  });
  return pieces;
}

/** Wide enough for any unit of length, and narrow enough that its cube is a double. */
const asHubbleConstant = numberThatIs(
  'a positive number from 1e-40 to 1e40',
  (H0) => H0 >= 1e-40 && H0 <= 1e40,
);

const MAX_PARAMETERS = 200;

/** Reads a model's fields in order. Each number may be a formula in those before it. */
class Reader {
  names = Names.BUILT_IN;
  private parameters: NamedNumbers = {};

  constructor(private readonly fields: Fields) {}

  model(): Model {
    const { fields } = this;
    const kind = fields.required('kind', oneOf('flrw', 'lt', 'void', 'tabulated'));
    const version = fields.version(kind === 'tabulated' ? 2 : 1) === 2 ? 2 : 1;
    if (kind === 'tabulated') {
      const [lambda, t0] = ['lambda', 't0'].map((key) => fields.required(key, asNumber));
      return { kind, version, lambda, t0, pieces: fields.required('pieces', asTabulatedPieces) };
    }
    const parameters = fields.optional('parameters', (value) => this.readParameters(value));
    const model = kind === 'flrw' ? this.flrw() : kind === 'lt' ? this.lt() : this.void();
    return Object.fromEntries(
      Object.entries({ kind, parameters, ...model }).filter(([, value]) => value !== undefined),
    ) as object as Model;
  }

  private readParameters(value: unknown): NamedNumbers {
    const entries = Object.entries(asMapping(value));
    if (entries.length > MAX_PARAMETERS)
      throw new InputError(`there are more than the limit of ${MAX_PARAMETERS}`);
    const read = ([name, given]: [string, unknown]): [string, number] =>
      within([name], () => {
        if (!/^\p{L}[\p{L}\d_]*$/u.test(name))
          throw new InputError('a name is a letter, then letters, digits or _');
        if (name === 'r' || name === 'pi' || isBuiltInFunction(name))
          throw new InputError('this name is taken');
        return [name, this.named(name, asNumber)(given)];
      });
    return (this.parameters = Object.freeze(Object.fromEntries(entries.map(read))));
  }

  /** A check that takes a formula too, and gives the number its name. */
  private named(name: string, check: Check<number>): Check<number> {
    return (value) => {
      const number = check(this.names.number(value));
      // A parameter of the same name as a key must not mean one thing here and another there.
      if (Object.hasOwn(this.parameters, name) && this.parameters[name] !== number)
        throw new InputError(`the parameter ${name} has another value; give it another name`);
      this.names = this.names.with(name, value as string | number);
      return number;
    };
  }

  private optional(key: string, fallback: string, check: Check<number> = asNumber): number | undefined {
    const number = this.fields.optional(key, this.named(key, check));
    if (number === undefined) within([key], () => this.named(key, check)(fallback));
    return number;
  }

  private formula(key: string): string {
    return this.fields.required(key, (value) => {
      this.names.formula(new Graph(), asText(value), true);
      return asText(value);
    });
  }

  private flrw(): Omit<FlrwModel, 'kind'> {
    const required = (key: string, check: Check<number>): number =>
      this.fields.required(key, this.named(key, check));
    const [H0, Om0] = [required('H0', asHubbleConstant), required('Om0', asNotNegative)];
    const Or0 = this.optional('Or0', '0', asNotNegative);
    return {
      H0,
      Om0,
      Ode0: required('Ode0', asNumber),
      Or0,
      w0: this.optional('w0', '-1'),
      wa: this.optional('wa', '0'),
    };
  }

  private background(): Background | undefined {
    return this.fields.optional('background', (value) => {
      const fields = new Fields(value);
      fields.optional('kind', oneOf('flrw'));
      const required = (key: string, check: Check<number>): number =>
        fields.required(key, this.named(key, check));
      const [H0, Om0] = [required('H0', asHubbleConstant), required('Om0', asNotNegative)];
      const Ode0 = required('Ode0', asNumber);
      fields.finish();
      this.named('Ok0', asNumber)('1 - Om0 - Ode0');
      return Object.freeze({ H0, Om0, Ode0 });
    });
  }

  private lambda(background: Background | undefined, otherwise?: string): number {
    const fallback = background ? `3*Ode0*(H0/${SPEED_OF_LIGHT})^2` : otherwise;
    if (fallback === undefined) return this.fields.required('lambda', this.named('lambda', asNumber));
    return this.optional('lambda', fallback) ?? this.names.number('lambda');
  }

  private lt(): Omit<LtModel, 'kind'> {
    const background = this.background();
    const lambda = this.lambda(background);
    const t0 =
      this.fields[background ? 'optional' : 'required']('t0', this.named('t0', asNumber)) ??
      this.ageOf(background as Background);
    return { background, M: this.formula('M'), f: this.formula('f'), a: this.formula('a'), lambda, t0 };
  }

  private ageOf(background: Background): number {
    const { hasBang, t0 } = new FlrwProfile({ kind: 'flrw', ...background });
    if (!hasBang) throw inputErrorAt(['background'], 'it has no bang, and so no age to take for t0');
    return this.named('t0', asNumber)(t0);
  }

  private void(): Omit<VoidModel, 'kind'> {
    const background = this.background();
    const lambda = this.lambda(background, '0');
    const bang = this.fields.optional('bang', oneOf('free', 'simultaneous')) ?? 'free';
    const H0 = this.formula('H0');
    if (bang === 'simultaneous') within(['H0'], () => asPositive(this.names.number(H0)));
    return { background, Om0: this.formula('Om0'), H0, lambda, bang };
  }
}

const knownNames = new WeakMap<object, Names>();

/**
 * Checks the contents of a model file, and returns the model, frozen. Its formulas for numbers, and
 * what its background fixes, come back as numbers.
 */
export function parseModel(value: unknown): Model {
  if (knownNames.has(value as object)) return value as Model;
  const fields = new Fields(value);
  const reader = new Reader(fields);
  const model = Object.freeze(reader.model());
  fields.finish();
  knownNames.set(model, reader.names);
  return model;
}

/** What a model's formulas may name. Its own numbers are among them, as they were written. */
export function namesOf(model: Model): Names {
  return knownNames.get(parseModel(model)) as Names;
}
