// Solved stretches as the pieces of a tabulated model.
import { NODES } from '../../numerics/chebyshev.js';
import type { TabulatedPiece } from '../model.js';
import { stateAt } from '../history/worldline.js';
import { labelsIn, type Dated, type Gauge } from './regular-form.js';

/**
 * In x. Differentiating a piece magnifies its rounding by 2000 / width, which spoils H where the
 * redshift nearly turns back. A piece narrower than this states its slopes.
 */
const NARROW = 0.01;

/** M', f' and a' over W, from the equations and not from differences. */
function slopesOf(solved: Dated, piece: TabulatedPiece, gauge: Gauge, lambda: number): TabulatedPiece {
  const { x, z } = solved.stretch;
  const rows = NODES.map((_, j) => {
    const [M, f, W] = [piece.M[j], piece.f[j], piece.W[j]];
    const [C, V] = [x[j] * solved.C[j], x[j] * solved.V[j]];
    const B = gauge === 'lt' ? 1 : 1 / (1 + z[j]);
    const Bdot = B / ((1 + z[j]) * solved.b[j]);
    const acceleration = (lambda * C) / 3 - M / (C * C);
    const dM = (x[j] * x[j] * solved.s[j] * (1 + z[j]) * Bdot) / 2;
    // The r derivative of `LTev`.
    const df = 2 * (V * Bdot - acceleration * B - dM / C);
    const age = solved.sinceBang[j] - x[j] * solved.y[j];
    const line = stateAt({ M, f, a: 0, W, dM, df, da: 0 }, lambda, age) ?? { B: NaN, Bdot: NaN };
    // A later bang lowers B by V a' and its rate by the acceleration times a'. At turnaround only the second tells.
    const pull = acceleration * age;
    const da = (V * (line.B - B) + pull * age * (line.Bdot - Bdot)) / (V * V + pull * pull);
    return [dM, df, da];
  });
  const [dM, df, da] = [0, 1, 2].map((k) => rows.map((row) => row[k]));
  return rows.flat().every(Number.isFinite) ? { ...piece, slopes: { dM, df, da } } : piece;
}

export function tabulate(
  stretches: readonly Dated[],
  gauge: Gauge,
  lambda: number,
  t0: number,
): TabulatedPiece[] {
  const labels = labelsIn(gauge, stretches);
  return stretches.map((solved, p) => {
    const { x, from, to } = solved.stretch;
    const piece = {
      xEnd: to,
      r: NODES.map((_, j) => x[j] * labels[p][j]),
      M: NODES.map((_, j) => x[j] * x[j] * x[j] * solved.M[j]),
      f: NODES.map((_, j) => x[j] * x[j] * solved.f[j]),
      a: NODES.map((_, j) => t0 - solved.sinceBang[j]),
      W: solved.W,
    };
    return from > 0 && to - from < NARROW ? slopesOf(solved, piece, gauge, lambda) : piece;
  });
}
