// A smooth function through a table: polynomial pieces, each as wide as the noise of the rows allows.
// Wide least-squares pieces average rounding away, so they differentiate and extrapolate far better
// than an interpolating spline; where the table barely resolves a feature they shrink to one.
import { maxAbs } from './arrays.js';
import { derivative, evaluate, evaluateAll, type Series } from './chebyshev.js';
import { combine, PolynomialFit } from './least-squares.js';

const MAX_DEGREE = 40;
/** A piece is fitted on this many rows more on each side, as a fit is worst at its ends. */
const OVERLAP = 8;
const MIN_WINDOW = 24;
/** Where the table barely resolves the origin, the nearest rows say the most about it. */
const MIN_FIRST_WINDOW = 16;
const MIN_PIECE = 8;
const ACCEPTED_MISFIT = 3;

/** A polynomial that stands for the function up to `to`, from where the piece before it ends. */
export interface SmoothPiece {
  readonly to: number;
  /** The series' u is (x - origin) / width. */
  readonly origin: number;
  readonly width: number;
  readonly series: Series;
  /** The directions and sizes of its errors. */
  readonly modes: () => readonly Series[];
}

export type Smooth = readonly SmoothPiece[];

/** Whether the gap from 0 to the first row is wider than four steps of the table. */
export function startsLate(x: readonly number[]): boolean {
  return x[0] > x[4] - x[0];
}

/** Smooths y over [0, last x]. The x are positive and strictly ascending. */
export function smoothTable(x: readonly number[], y: readonly number[], noise: readonly number[]): Smooth {
  const count = x.length;
  if (maxAbs(y) === 0)
    return [{ to: x[count - 1], origin: 0, width: x[count - 1], series: [0], modes: () => [] }];

  const fitRows = (start: number, end: number): { fit: PolynomialFit; origin: number; width: number } => {
    const origin = start === 0 ? 0 : x[start];
    const width = x[end - 1] - origin;
    const u = x.slice(start, end);
    for (let i = 0; i < u.length; i++) u[i] = (u[i] - origin) / width;
    const degree = Math.min(MAX_DEGREE, u.length - 1, Math.floor(4 * Math.sqrt(u.length)));
    return {
      fit: new PolynomialFit({ u, y: y.slice(start, end), noise: noise.slice(start, end) }, degree),
      origin,
      width,
    };
  };
  const cover = (first: number, last: number): SmoothPiece[] => {
    const start = Math.max(0, Math.min(first - OVERLAP, count - MIN_WINDOW));
    const end = Math.min(count, Math.max(last + 1 + OVERLAP, first === 0 ? MIN_FIRST_WINDOW : MIN_WINDOW));
    const { fit, origin, width } = fitRows(start, end);
    // The outer pieces are used to the very end of their rows, which magnifies whatever they leave out.
    const isGood = (fit.settled || (start > 0 && last < count - 1)) && fit.fitsWithin(ACCEPTED_MISFIT);
    if (isGood || last - first <= (first === 0 ? MIN_PIECE - 1 : MIN_PIECE) || count <= MIN_WINDOW)
      return [{ to: x[last], origin, width, series: fit.series, modes: () => fit.modes }];
    const middle = (first + last) >> 1;
    return [...cover(first, middle), ...cover(middle, last)];
  };
  const pieces = cover(0, count - 1);
  if (!startsLate(x)) return pieces;
  // Over a wide gap the fit diverges, and is best cut at its smallest term, like an asymptotic series.
  let gap = { ...pieces[0], error: Infinity };
  for (let end = Math.min(count, MIN_WINDOW); end < 1.5 * count; end = Math.ceil(1.5 * end)) {
    const { fit, width } = fitRows(0, Math.min(end, count));
    const { series, modes, error } = fit.extrapolation();
    if (error < gap.error) gap = { to: x[0], origin: 0, width, series, modes: () => modes, error };
    if (!fit.fitsWithin(ACCEPTED_MISFIT)) break;
  }
  return gap.error < Infinity ? [gap, ...pieces] : pieces;
}

/** Another function that fits the table about as well. Each seed gives its own, always the same. */
export function perturb(smooth: Smooth, seed: number): Smooth {
  let state = 48271 * (seed + 1);
  const sign = (): number => ((state = (state * 48271) % 2147483647) < 2 ** 30 ? 1 : -1);
  return smooth.map((piece) => {
    const modes = piece.modes();
    return { ...piece, series: combine(piece.series, modes, modes.map(sign)) };
  });
}

/** The same, with every error of each piece pushing its start up (1) or down (-1). Random signs can cancel there. */
export function perturbAtStart(smooth: Smooth, direction: number): Smooth {
  return smooth.map((piece) => {
    const modes = piece.modes();
    const amounts = modes.map((mode) => (direction * Math.sign(evaluate(mode, 0))) / Math.sqrt(modes.length));
    return { ...piece, series: combine(piece.series, modes, amounts) };
  });
}

/**
 * The least change to a fit, by the weight of its rows, that moves a linear `measure` of the piece
 * at x by `change`. Undefined if that takes more than the noise allows.
 */
export function constrain(
  smooth: Smooth,
  x: number,
  measure: (piece: SmoothPiece) => number,
  change: number,
): Smooth | undefined {
  const piece = pieceAt(smooth, x);
  const modes = piece.modes();
  const responses = modes.map((series) => measure({ ...piece, series }));
  const deviation = Math.hypot(...responses);
  if (!(Math.abs(change) <= 4 * deviation)) return undefined;
  const amounts = responses.map((response) => (change * response) / deviation ** 2);
  return smooth.map((each) =>
    each === piece ? { ...piece, series: combine(piece.series, modes, amounts) } : each,
  );
}

/** The piece that holds x. */
export function pieceAt(smooth: Smooth, x: number): SmoothPiece {
  let [low, high] = [0, smooth.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (smooth[middle].to < x) low = middle + 1;
    else high = middle;
  }
  return smooth[low];
}

function local({ origin, width }: SmoothPiece, x: readonly number[]): number[] {
  const u = x.slice();
  for (let i = 0; i < u.length; i++) u[i] = (u[i] - origin) / width;
  return u;
}

export function valuesAt(piece: SmoothPiece, x: readonly number[]): number[] {
  return evaluateAll(piece.series, local(piece, x));
}

export function slopesAt(piece: SmoothPiece, x: readonly number[]): number[] {
  const slopes = evaluateAll(derivative(piece.series), local(piece, x));
  for (let i = 0; i < slopes.length; i++) slopes[i] /= piece.width;
  return slopes;
}
