// A smooth function through a table: polynomial pieces, each as wide as the noise of the rows allows.
// Wide least-squares pieces average rounding away, so they differentiate and extrapolate far better
// than an interpolating spline; where the table barely resolves a feature they shrink to one.
import { maxAbs } from './arrays.js';
import { evaluate } from './chebyshev.js';
import {
  pieceAt,
  randomSigns,
  slopesAt,
  valuesAt,
  type Curve,
  type CurvePiece,
  type Freedom,
} from './curve.js';
import { combine, PolynomialFit, type Modes } from './least-squares.js';

const MAX_DEGREE = 40;
/** A piece is fitted on this many rows more on each side, as a fit is worst at its ends. */
const OVERLAP = 8;
const MIN_WINDOW = 24;
/** Where the table barely resolves the origin, the nearest rows say the most about it. */
const MIN_FIRST_WINDOW = 16;
const MIN_PIECE = 8;
const ACCEPTED_MISFIT = 3;

interface FittedPiece extends CurvePiece {
  readonly modes: () => Modes;
}

/** Whether the gap from 0 to the first row is wider than four steps of the table. */
export function startsLate(x: readonly number[]): boolean {
  return x[0] > x[4] - x[0];
}

function fitPieces(x: readonly number[], y: readonly number[], noise: readonly number[]): FittedPiece[] {
  const count = x.length;
  if (maxAbs(y) === 0)
    return [
      {
        to: x[count - 1],
        origin: 0,
        width: x[count - 1],
        series: [0],
        modes: () => ({ shapes: [], size: 0 }),
      },
    ];

  const fitRows = (start: number, end: number): PolynomialFit => {
    const origin = start === 0 ? 0 : x[start];
    const width = x[end - 1] - origin;
    const degree = Math.min(MAX_DEGREE, end - start - 1, Math.floor(4 * Math.sqrt(end - start)));
    return new PolynomialFit({ x, y, noise, start, end, origin, width }, degree);
  };
  const cover = (first: number, last: number): FittedPiece[] => {
    const start = Math.max(0, Math.min(first - OVERLAP, count - MIN_WINDOW));
    const end = Math.min(count, Math.max(last + 1 + OVERLAP, first === 0 ? MIN_FIRST_WINDOW : MIN_WINDOW));
    const fit = fitRows(start, end);
    const { origin, width } = fit.window;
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
    const fit = fitRows(0, Math.min(end, count));
    const { width } = fit.window;
    const { series, modes, error } = fit.extrapolation();
    if (error < gap.error) gap = { to: x[0], origin: 0, width, series, modes: () => modes, error };
    if (!fit.fitsWithin(ACCEPTED_MISFIT)) break;
  }
  return gap.error < Infinity ? [gap, ...pieces] : pieces;
}

class PiecewiseCurve implements Curve {
  constructor(readonly pieces: readonly FittedPiece[]) {}

  perturbed(seed: number): Curve {
    const sign = randomSigns(seed);
    return this.shifted(({ shapes, size }) => shapes.map(() => size * sign()));
  }

  pushedAtStart(direction: number): Curve {
    return this.shifted(({ shapes, size }) =>
      shapes.map((shape) => (size * direction * Math.sign(evaluate(shape, 0))) / Math.sqrt(shapes.length)),
    );
  }

  freedomAt(x: number, byValue: number, bySlope: number): Freedom {
    const piece = pieceAt(this.pieces, x);
    const { shapes, size } = piece.modes();
    const responses = shapes.map((series) => {
      const mode = { ...piece, series };
      return byValue * valuesAt(mode, [x])[0] + bySlope * slopesAt(mode, [x])[0];
    });
    const norm = Math.hypot(...responses);
    const amounts = (change: number): number[] =>
      responses.map((response) => (change * response) / norm ** 2);
    return { deviation: size * norm, moved: (change) => this.shifted(() => amounts(change), piece) };
  }

  /** Adds so much of each shape to every piece, or to `only`. */
  private shifted(amountsOf: (modes: Modes) => number[], only?: FittedPiece): Curve {
    const shift = (piece: FittedPiece): FittedPiece => {
      const modes = piece.modes();
      return { ...piece, series: combine(piece.series, modes.shapes, amountsOf(modes)) };
    };
    return new PiecewiseCurve(this.pieces.map((piece) => (!only || piece === only ? shift(piece) : piece)));
  }
}

/** Over [start, last x]. The x are above `start`, and strictly ascending. */
export function polynomialPieces(
  x: readonly number[],
  y: readonly number[],
  noise: readonly number[],
  start = 0,
): Curve {
  if (start === 0) return new PiecewiseCurve(fitPieces(x, y, noise));
  const pieces = fitPieces(
    x.map((at) => at - start),
    y,
    noise,
  );
  return new PiecewiseCurve(
    pieces.map((piece) => ({ ...piece, to: piece.to + start, origin: piece.origin + start })),
  );
}
