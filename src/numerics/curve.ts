// A smooth function through a table, as polynomial pieces, with what is known of its error.
import { derivative, evaluateAll, type Series } from './chebyshev.js';

/** A polynomial that stands for the function up to `to`, from where the piece before it ends. */
export interface CurvePiece {
  readonly to: number;
  /** The series' u is (x - origin) / width. */
  readonly origin: number;
  readonly width: number;
  readonly series: Series;
}

/** The errors of a curve that move some measure of it, such as a slope at one place. */
export interface Freedom {
  /** The standard deviation of the measure. */
  readonly deviation: number;
  /** The least change to the curve that moves the measure by so much. */
  moved(change: number): Curve;
}

export interface Curve {
  readonly pieces: readonly CurvePiece[];
  /** Another that fits the table about as well. Each seed gives its own, always the same. */
  perturbed(seed: number): Curve;
  /** The same, with its errors pushing its value at 0 up (1) or down (-1). Random ones can cancel there. */
  pushedAtStart(direction: number): Curve;
  /** Two more, from a part of the rows each, if the curve's errors assume more than that it is smooth. */
  alternatives?(): Curve[];
  /** For the measure `byValue` times the value at x plus `bySlope` times the slope. */
  freedomAt(x: number, byValue: number, bySlope: number): Freedom;
}

/** The piece that holds x. */
export function pieceAt<Piece extends CurvePiece>(pieces: readonly Piece[], x: number): Piece {
  let [low, high] = [0, pieces.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (pieces[middle].to < x) low = middle + 1;
    else high = middle;
  }
  return pieces[low];
}

type ScaledSeries = Omit<CurvePiece, 'to'>;

function local({ origin, width }: ScaledSeries, x: readonly number[]): number[] {
  const u = x.slice();
  for (let i = 0; i < u.length; i++) u[i] = (u[i] - origin) / width;
  return u;
}

export function valuesAt(piece: ScaledSeries, x: readonly number[]): number[] {
  return evaluateAll(piece.series, local(piece, x));
}

export function slopesAt(piece: ScaledSeries, x: readonly number[]): number[] {
  const slopes = evaluateAll(derivative(piece.series), local(piece, x));
  for (let i = 0; i < slopes.length; i++) slopes[i] /= piece.width;
  return slopes;
}

/** Signs, 1 or -1, that a seed fixes. */
export function randomSigns(seed: number): () => number {
  let state = 48271 * (seed + 1);
  return () => ((state = (state * 48271) % 2147483647) < 2 ** 30 ? 1 : -1);
}
