// The paper's check of an evolved metric: `Gww` gives the density from A, B and C alone, and `rhoOC` gives it from M.
import { lastAtMost, maxAbs } from '../numerics/arrays.js';
import { derivative, evaluate, evaluateAll, NODES, toSeries, type Series } from '../numerics/chebyshev.js';
import type { ConePiece } from './cone-piece.js';
import type { Cone } from './cone.js';
import { KAPPA } from './units.js';

/** From the size of the terms that are left out of a series to a bound on its error. */
const SAFETY = 4;

/** The density by `Gww`, at the nodes. */
function densitiesIn({ start, width, scale, B, meanBdot }: ConePiece): number[] {
  const rate = (series: Series): Series => derivative(series).map((term) => term / width);
  const [s, sY, sYY, b, bY, mean, meanY] = [
    scale,
    rate(scale),
    rate(rate(scale)),
    B,
    rate(B),
    meanBdot,
    rate(meanBdot),
  ].map((series) => evaluateAll(series, NODES));
  return NODES.map((u, j) => {
    const y = start.r + width * u;
    const [C, cY, cYY] = [y * s[j], s[j] + y * sY[j], 2 * sY[j] + y * sYY[j]];
    // A goes as 1 / (1 + z).
    const logAY = -(mean[j] + width * u * meanY[j]);
    return (2 * ((logAY + bY[j] / b[j]) * cY - cYY)) / (KAPPA * b[j] * b[j] * C);
  });
}

/** The density by `Gww` on some shells of a cone, and a bound on its absolute error. On a jump it is that of the inner side. */
export function densitiesByGww(
  { pieces }: Cone,
  shells: readonly number[],
): { rho: number; error: number }[] {
  const starts = pieces.map(({ start }) => start.r);
  const known = new Map<ConePiece, Series>();
  return shells.map((r) => {
    const piece = pieces[lastAtMost(starts, r * (1 - 1e-14))];
    const series = known.get(piece) ?? toSeries(densitiesIn(piece));
    known.set(piece, series);
    const u = (r - piece.start.r) / piece.width;
    // Each derivative can magnify the error of n terms by 2 n^2 / width, and the division by C does so again at the centre.
    const magnified =
      ((2 * (Math.max(piece.scale.length, piece.B.length) + 2) ** 2) /
        (piece.width * evaluate(piece.B, u))) **
      2;
    const error =
      (SAFETY * (piece.tail + Number.EPSILON) * magnified * maxAbs(piece.scale)) /
      (KAPPA * evaluate(piece.scale, u));
    return { rho: evaluate(series, u), error };
  });
}
