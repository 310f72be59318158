import { InputError, inputErrorAt } from '../errors.js';
import { build } from '../expression/build.js';
import { Graph, type Node } from '../expression/graph.js';
import { parseFormula } from '../expression/parse.js';
import {
  asNotNegative,
  asNumber,
  asPositive,
  asText,
  Fields,
  listOf,
  numberThatIs,
  oneOf,
} from '../fields.js';
import { POINTS } from '../numerics/chebyshev.js';

/** Dust and Lambda, without radiation. Its r is today's comoving distance. */
export interface FlrwModel {
  readonly kind: 'flrw';
  /** In km/s/Mpc. */
  readonly H0: number;
  readonly Om0: number;
  readonly Ode0: number;
}

/** M, f and the bang time a are formulas in r. `t0` is the observer's time now. */
export interface LtModel {
  readonly kind: 'lt';
  readonly M: string;
  readonly f: string;
  readonly a: string;
  readonly lambda: number;
  readonly t0: number;
}

/** An LT model by today's density parameter and transverse Hubble rate. Its r is today's areal radius. */
export interface VoidModel {
  readonly kind: 'void';
  /** A formula in r. */
  readonly Om0: string;
  /** A formula in r, in km/s/Mpc. With a simultaneous bang it is a number: the value at the centre. */
  readonly H0: string;
  readonly lambda: number;
  readonly bang: 'free' | 'simultaneous';
}

const TABULATED_COLUMNS = ['r', 'M', 'f', 'a', 'W'] as const;

/** Values at 32 Chebyshev points of x = ln(1 + z), from the end of the piece before up to `xEnd`. */
export interface TabulatedPiece extends Readonly<
  Record<(typeof TABULATED_COLUMNS)[number], readonly number[]>
> {
  readonly xEnd: number;
}

/** What `invert` recovers: an LT model as far out as the data went. */
export interface TabulatedModel {
  readonly kind: 'tabulated';
  readonly version: 1;
  readonly lambda: number;
  readonly t0: number;
  readonly pieces: readonly TabulatedPiece[];
}

export type Model = FlrwModel | LtModel | VoidModel | TabulatedModel;

/** A formula in r as a node of `graph`. */
export function radialFormula(graph: Graph, text: string): Node {
  return build(graph, parseFormula(text), ({ kind, name }) =>
    kind === 'name' && name === 'r' ? graph.symbol('r') : undefined,
  );
}

function asTabulatedPiece(value: unknown): TabulatedPiece {
  const fields = new Fields(value);
  const xEnd = fields.required('xEnd', asPositive);
  const [r, M, f, a, W] = TABULATED_COLUMNS.map((name) =>
    fields.required(name, (column) => {
      const numbers = listOf(asNumber)(column);
      if (numbers.length !== POINTS)
        throw new InputError(`expected ${POINTS} numbers but found ${numbers.length}`);
      return numbers;
    }),
  );
  fields.finish();
  return { xEnd, r, M, f, a, W };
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

function readKind(fields: Fields): Model {
  const kind = fields.required('kind', oneOf('flrw', 'lt', 'void', 'tabulated'));
  fields.version(1);
  const graph = new Graph();
  const formula = (name: string): string =>
    fields.required(name, (value) => {
      radialFormula(graph, asText(value));
      return asText(value);
    });
  const number = (name: string): number => fields.required(name, asNumber);
  switch (kind) {
    case 'flrw':
      return {
        kind,
        H0: fields.required('H0', asHubbleConstant),
        Om0: fields.required('Om0', asNotNegative),
        Ode0: number('Ode0'),
      };
    case 'lt':
      return {
        kind,
        M: formula('M'),
        f: formula('f'),
        a: formula('a'),
        lambda: number('lambda'),
        t0: number('t0'),
      };
    case 'void': {
      const bang = fields.optional('bang', oneOf('free', 'simultaneous')) ?? 'free';
      const H0 = bang === 'free' ? formula('H0') : String(fields.required('H0', asPositive));
      return { kind, Om0: formula('Om0'), H0, lambda: fields.optional('lambda', asNumber) ?? 0, bang };
    }
    case 'tabulated':
      return {
        kind,
        version: 1,
        lambda: number('lambda'),
        t0: number('t0'),
        pieces: fields.required('pieces', asTabulatedPieces),
      };
  }
}

const checked = new WeakSet<object>();

/** Checks the contents of a model file, and returns the model, frozen. */
export function parseModel(value: unknown): Model {
  if (checked.has(value as object)) return value as Model;
  const fields = new Fields(value);
  const model = Object.freeze(readKind(fields));
  fields.finish();
  checked.add(model);
  return model;
}
