// The fields of the model that `invert` writes.
import { InputError, inputErrorAt } from '../../errors.js';
import { asNotNegative, asNumber, asPositive, Fields, listOf } from '../../fields.js';
import { POINTS } from '../../numerics/chebyshev.js';
import type { TabulatedModel, TabulatedPiece } from '../model.js';

function asNodeValues(value: unknown): number[] {
  const numbers = listOf(asNumber)(value);
  if (numbers.length !== POINTS)
    throw new InputError(`expected ${POINTS} numbers but found ${numbers.length}`);
  return numbers;
}

function asSlopes(value: unknown): TabulatedPiece['slopes'] {
  const fields = new Fields(value);
  const [dM, df, da] = ['dM', 'df', 'da'].map((name) => fields.required(name, asNodeValues));
  fields.finish();
  return { dM, df, da };
}

function asTabulatedPiece(value: unknown): TabulatedPiece {
  const fields = new Fields(value);
  const xEnd = fields.required('xEnd', asPositive);
  const [r, M, f, a, W] = ['r', 'M', 'f', 'a', 'W'].map((name) => fields.required(name, asNodeValues));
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

export function readTabulated(fields: Fields): TabulatedModel {
  const version = fields.version(2) === 2 ? 2 : 1;
  const [lambda, t0] = ['lambda', 't0'].map((key) => fields.required(key, asNumber));
  const error = fields.optional('error', asNotNegative);
  const pieces = fields.required('pieces', asTabulatedPieces);
  return { kind: 'tabulated', version, lambda, t0, ...(error !== undefined && { error }), pieces };
}
