// Reads a traced cone at given redshifts or shells.
import { gather, lastAtMost, maxAbs, sortIntoPieces, zeroColumns, zeros } from '../numerics/arrays.js';
import { derivative, evaluate, evaluateAll, NODES, type Series } from '../numerics/chebyshev.js';
import { findRoot } from '../numerics/roots.js';
import type { ConePiece } from './cone-piece.js';
import type { Cone } from './cone.js';
import type { PiecePoint, RedshiftPiece } from './monotone.js';

/** Between the tails of the series and their worst error; `properties` checks that it is enough. */
const SAFETY = 8;
/** The relative error that a place has in any case. */
const ROUNDING = 4e-15;
const COLUMNS = ['r', 'x', 'age', 'scale', 'B', 'Bdot', 'error'] as const;
const KNOTS: readonly number[] = [0, ...NODES, 1];

/** `scale` is C / r, and `error` bounds the relative errors of the other columns. */
export type ConeRows = Record<(typeof COLUMNS)[number], number[]>;

/** The u at which x has risen by each of `rises`, in units of the piece's width. */
function solveForRises({ meanBdot, Bdot }: ConePiece, rises: readonly number[]): number[] {
  const [atKnots, slopesAtKnots] = [evaluateAll(meanBdot, KNOTS), evaluateAll(Bdot, KNOTS)];
  for (let j = 0; j < KNOTS.length; j++) atKnots[j] *= KNOTS[j];
  const u = zeros(rises.length);
  for (let i = 0, j = 0; i < u.length; i++) {
    if (!(rises[i] >= atKnots[j] && rises[i] < atKnots[j + 1]))
      j = Math.min(lastAtMost(atKnots, rises[i]), KNOTS.length - 2);
    // The guess is the inverse's cubic Hermite interpolant.
    const [height, width] = [atKnots[j + 1] - atKnots[j], KNOTS[j + 1] - KNOTS[j]];
    const s = (rises[i] - atKnots[j]) / height;
    const bend = (1 - s) * (height / slopesAtKnots[j] - width) - s * (height / slopesAtKnots[j + 1] - width);
    u[i] = KNOTS[j] + s * (width + (1 - s) * bend);
  }
  // From so near, one slope serves for both steps of Newton's method.
  const slopes = evaluateAll(Bdot, u);
  const firstChanges = zeros(u.length);
  for (let iteration = 0; iteration < 2; iteration++) {
    const means = evaluateAll(meanBdot, u);
    for (let i = 0; i < u.length; i++) {
      const change = (u[i] * means[i] - rises[i]) / slopes[i];
      u[i] -= change;
      if (iteration === 0) firstChanges[i] = change;
      // The steps shrink geometrically, but slowly where the redshift is about to turn back.
      else if (!(
        change * change <= 1e-16 * u[i] * Math.max(Math.abs(firstChanges[i]), 1e-14 * u[i]) &&
        u[i] <= 1 + 1e-9
      )) {
        u[i] = solveForRise(meanBdot, rises[i]);
      }
    }
  }
  return u;
}

function solveForRise(meanBdot: Series, rise: number): number {
  const excess = (u: number): number => u * evaluate(meanBdot, u) - rise;
  return excess(1) > 0 ? findRoot(excess, 0, 1) : 1;
}

/** How much a series' relative error grows, at each u, from its being small or steep there. */
function addSensitivity(total: number[], series: Series, values: number[], shift: number[]): void {
  const size = 2 * maxAbs(series);
  const steepness = maxAbs(evaluateAll(derivative(series), KNOTS));
  for (let i = 0; i < total.length; i++) total[i] += (size + steepness * shift[i]) / Math.abs(values[i]);
}

function locate(piece: ConePiece, targets: number[], by: 'x' | 'r'): number[] {
  const offsets = zeros(targets.length);
  for (let i = 0; i < offsets.length; i++) offsets[i] = (targets[i] - piece.start[by]) / piece.width;
  return by === 'x' ? solveForRises(piece, offsets) : offsets;
}

function readPiece(piece: ConePiece, error: number, targets: number[], by: 'x' | 'r', u: number[]): ConeRows {
  const { start, width } = piece;
  const [age, scale, B, Bdot] = [piece.age, piece.scale, piece.B, piece.Bdot].map((series) =>
    evaluateAll(series, u),
  );
  const r = targets.slice();
  if (by === 'x') for (let i = 0; i < r.length; i++) r[i] = start.r + width * u[i];
  const x =
    by === 'x' ? targets : evaluateAll(piece.meanBdot, u).map((mean, i) => start.x + width * u[i] * mean);
  // How far in u an error of one part moves the point that is read.
  const [shift, errors] = [zeros(u.length), zeros(u.length)];
  // A piece in a thin wall has a large tail, which says nothing of r itself, or of the x before it.
  const ofPlace = Math.min(1, (error - piece.tail + ROUNDING) / error);
  for (let i = 0; i < u.length; i++) {
    const ofRedshift = by === 'x' ? (x[i] - (1 - ofPlace) * start.x) / Math.abs(Bdot[i]) : 0;
    shift[i] = (r[i] * Math.min(1, ROUNDING / error) + ofRedshift) / width;
  }
  addSensitivity(errors, piece.scale, scale, shift);
  addSensitivity(errors, piece.B, B, shift);
  if (by === 'x') addSensitivity(errors, piece.Bdot, Bdot, shift);
  for (let i = 0; i < u.length; i++) errors[i] = SAFETY * error * (errors[i] + Math.abs(x[i]));
  return { r, x, age, scale, B, Bdot, error: errors };
}

/** The cone at each of `targets`, in any order: values of x = ln(1 + z), or of r. Where x does not only rise, `points` must say where they lie. */
export function readCone(
  { pieces, errors }: Cone,
  by: 'x' | 'r',
  targets: readonly number[],
  points?: readonly PiecePoint[],
): ConeRows {
  const members = points
    ? sortIntoPieces(
        pieces.map((_, p) => p),
        points.map(({ piece }) => piece),
      )
    : sortIntoPieces(
        pieces.map(({ start }) => start[by]),
        targets,
      );
  const result = zeroColumns(COLUMNS, targets.length);
  members.forEach((rows, p) => {
    if (rows.length === 0) return;
    const own = gather(targets, rows);
    const part = readPiece(
      pieces[p],
      errors[p],
      own,
      by,
      points ? rows.map((row) => points[row].u) : locate(pieces[p], own, by),
    );
    for (const name of COLUMNS) {
      const [from, to] = [part[name], result[name]];
      for (let i = 0; i < rows.length; i++) to[rows[i]] = from[i];
    }
  });
  return result;
}

export const redshiftsOnCone = ({ pieces }: Cone): RedshiftPiece[] =>
  pieces.map(({ start, width, meanBdot, Bdot }) => ({
    xAt: (u) => start.x + width * u * evaluate(meanBdot, u),
    slope: Bdot,
    last: 1,
  }));
