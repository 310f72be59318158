// Reads a traced cone at given redshifts or shells.
import { lastAtMost, maxAbs, zeroColumns, zeros } from '../numerics/arrays.js';
import { derivative, evaluate, evaluateAll, NODES, type Series } from '../numerics/chebyshev.js';
import { findRoot } from '../numerics/roots.js';
import type { ConePiece } from './cone-piece.js';
import type { Cone } from './cone.js';

/** Between the tails of the series and their worst error; `properties` checks that it is enough. */
const SAFETY = 8;
const COLUMNS = ['r', 'x', 'age', 'scale', 'B', 'Bdot', 'error'] as const;
const KNOTS: readonly number[] = [0, ...NODES, 1];

/** `scale` is C / r, and `error` bounds the relative errors of the other columns. */
export type ConeRows = Record<(typeof COLUMNS)[number], number[]>;

/** The u at which x has risen by each of `rises`, in units of the piece's width. */
function solveForRises({ meanBdot, Bdot }: ConePiece, rises: readonly number[]): number[] {
  const atKnots = evaluateAll(meanBdot, KNOTS).map((mean, j) => mean * KNOTS[j]);
  const u = zeros(rises.length);
  for (let i = 0; i < u.length; i++) {
    const j = Math.min(lastAtMost(atKnots, rises[i]), KNOTS.length - 2);
    u[i] = KNOTS[j] + ((KNOTS[j + 1] - KNOTS[j]) * (rises[i] - atKnots[j])) / (atKnots[j + 1] - atKnots[j]);
  }
  for (let iteration = 0; iteration < 3; iteration++) {
    const [means, slopes] = [evaluateAll(meanBdot, u), evaluateAll(Bdot, u)];
    for (let i = 0; i < u.length; i++) {
      const change = (u[i] * means[i] - rises[i]) / slopes[i];
      u[i] -= change;
      // Newton's method slows down where the redshift is about to turn back.
      if (iteration === 2 && !(Math.abs(change) <= 1e-10 * u[i] && u[i] <= 1 + 1e-9)) {
        u[i] = findRoot((v) => v * evaluate(meanBdot, v) - rises[i], 0, 1);
      }
    }
  }
  return u;
}

/** How much a series' relative error grows, at each u, from its being small or steep there. */
function addSensitivity(total: number[], series: Series, values: number[], shift: number[]): void {
  const size = 2 * maxAbs(series);
  const steepness = maxAbs(evaluateAll(derivative(series), KNOTS));
  for (let i = 0; i < total.length; i++) total[i] += (size + steepness * shift[i]) / Math.abs(values[i]);
}

function readPiece(piece: ConePiece, error: number, targets: number[], by: 'x' | 'r'): ConeRows {
  const { start, width } = piece;
  const offsets = targets.map((target) => (target - start[by]) / width);
  const u = by === 'x' ? solveForRises(piece, offsets) : offsets;
  const [age, scale, B, Bdot] = [piece.age, piece.scale, piece.B, piece.Bdot].map((series) =>
    evaluateAll(series, u),
  );
  const r = by === 'r' ? targets : u.map((each) => start.r + width * each);
  const x =
    by === 'x' ? targets : evaluateAll(piece.meanBdot, u).map((mean, i) => start.x + width * u[i] * mean);
  // How far in u an error of one part moves the point that is read.
  const [shift, errors] = [zeros(u.length), zeros(u.length)];
  for (let i = 0; i < u.length; i++) shift[i] = (r[i] + (by === 'x' ? x[i] / Math.abs(Bdot[i]) : 0)) / width;
  addSensitivity(errors, piece.scale, scale, shift);
  addSensitivity(errors, piece.B, B, shift);
  if (by === 'x') addSensitivity(errors, piece.Bdot, Bdot, shift);
  for (let i = 0; i < u.length; i++) errors[i] = SAFETY * error * (errors[i] + Math.abs(x[i]));
  return { r, x, age, scale, B, Bdot, error: errors };
}

/** The cone at each of `targets`, in any order: values of x = ln(1 + z), or of r. */
export function readCone({ pieces, errors }: Cone, by: 'x' | 'r', targets: readonly number[]): ConeRows {
  const starts = pieces.map(({ start }) => start[by]);
  const members = pieces.map((): number[] => []);
  for (let row = 0; row < targets.length; row++) members[lastAtMost(starts, targets[row])].push(row);
  const result = zeroColumns(COLUMNS, targets.length);
  members.forEach((rows, p) => {
    if (rows.length === 0) return;
    const part = readPiece(
      pieces[p],
      errors[p],
      rows.map((row) => targets[row]),
      by,
    );
    for (const name of COLUMNS) {
      const [from, to] = [part[name], result[name]];
      for (let i = 0; i < rows.length; i++) to[rows[i]] = from[i];
    }
  });
  return result;
}
