// FLRW observables: two integrals of the Friedmann equation, as Chebyshev pieces in x = ln(1 + z).
import { InputError } from '../errors.js';
import { gather, logStretches, maxAbs, sortIntoPieces, zeros } from '../numerics/arrays.js';
import {
  evaluate,
  evaluateAll,
  NODES,
  POINTS,
  runningMean,
  tail,
  toSeries,
  trim,
  type Series,
} from '../numerics/chebyshev.js';
import { findRoot } from '../numerics/roots.js';
import { shellAge } from './history/age.js';
import { stop } from './cone.js';
import { Friedmann, isDust } from './friedmann.js';
import type { FlrwModel } from './model.js';
import type { Observables } from './observables.js';
import { FlrwProfile } from './profiles/flrw.js';
import { KAPPA } from './units.js';

/** The age falls tenfold over this much x, which bounds what its series loses in relative accuracy. */
const LONGEST_PIECE = 1.5;
const MAX_PIECES = 1000;
const SAFETY = 16;
/** The age is integrated in such lengths of x, up to where the fourth power of 1 + z is still far from overflow. */
const EARLY_STEP = 10;
const EARLIEST = 60;

interface Piece {
  readonly x: number;
  readonly width: number;
  /** The comoving distance and the look-back time at the start. */
  readonly r: number;
  readonly lookback: number;
  /** Their running means over the piece. */
  readonly meanStretch: Series;
  readonly meanDelay: Series;
  readonly error: number;
}

/** Pieces from `start` to `end`, whose distances and times count from `start`. */
function piecesOf(friedmann: Friedmann, start: number, end: number): Piece[] {
  const pieces: Piece[] = [];
  const [delays, stretches] = [zeros(POINTS), zeros(POINTS)];
  for (
    let x = start, r = 0, lookback = 0, error = 0, width = LONGEST_PIECE;
    pieces.length === 0 || x < end;
  ) {
    const isLast = width >= end - x;
    if (isLast) width = end - x;
    let noise = 0;
    for (let j = 0; j < POINTS; j++) {
      const z = Math.expm1(x + width * NODES[j]);
      delays[j] = 1 / (friedmann.hubble * Math.sqrt(friedmann.rateSquared(z)));
      stretches[j] = (1 + z) * delays[j];
      noise = Math.max(noise, Number.EPSILON * friedmann.condition(z));
    }
    if (pieces.length > MAX_PIECES || !(noise < 1)) throw new InputError('the parameters are out of range');
    // Rounding in x itself shows in the values once x is large.
    if (tail(toSeries(stretches)) > 2 * noise * Math.max(1, x / 8) * maxAbs(stretches) && width > 1e-13 * x) {
      width /= 2;
      continue;
    }
    const [meanStretch, meanDelay] = [runningMean(stretches), runningMean(delays)];
    error += noise;
    pieces.push({
      x,
      width,
      r,
      lookback,
      meanStretch: trim(toSeries(meanStretch)),
      meanDelay: trim(toSeries(meanDelay)),
      error,
    });
    r += width * meanStretch[POINTS];
    lookback += width * meanDelay[POINTS];
    x = isLast ? end : x + width;
    width = Math.min(LONGEST_PIECE, 2 * width);
  }
  return pieces;
}

const durationOf = ({ width, meanDelay }: Piece): number => width * evaluate(meanDelay, 1);

/** The time from the bang to x, for a model that is not dust; Infinity if it had no bang. */
function ageAt(friedmann: Friedmann, start: number): number {
  if (!friedmann.mayHaveBang) return Infinity;
  const delay = (x: number): number =>
    1 / (friedmann.hubble * Math.sqrt(friedmann.rateSquared(Math.expm1(x))));
  let [x, age] = [start, 0];
  for (; x < EARLIEST && delay(x) > 1e-17 * age; x += EARLY_STEP) {
    if (friedmann.bounce(Math.expm1(x + EARLY_STEP)) !== undefined) return Infinity;
    for (const piece of piecesOf(friedmann, x, x + EARLY_STEP)) age += durationOf(piece);
  }
  // By now one term rules, and H is a power of 1 + z.
  const power = Math.log(delay(x - 1) / delay(x));
  return power > 1e-3 ? age + delay(x) / power : Infinity;
}

/** The time at the start of each piece: from the age at its end, to stay accurate towards the bang. Without a bang it counts from today. */
function startTimes(friedmann: Friedmann, pieces: readonly Piece[]): number[] {
  if (!(friedmann instanceof FlrwProfile)) {
    const last = pieces[pieces.length - 1];
    let age = ageAt(friedmann, last.x + last.width);
    if (age === Infinity) return pieces.map(({ lookback }) => 0 - lookback);
    return pieces
      .toReversed()
      .map((piece) => (age += durationOf(piece)))
      .reverse();
  }
  const { hasBang, hubble, mass, lambda, t0 } = friedmann;
  return pieces.map((piece) => {
    const { x, width, lookback } = piece;
    if (!hasBang || lookback < t0 / 2) return t0 - lookback;
    const R = Math.exp(-x - width);
    const V = R * hubble * Math.sqrt(friedmann.rateSquared(Math.expm1(x + width)));
    return shellAge(R, V, mass, lambda) + durationOf(piece);
  });
}

function refuseObstacles(friedmann: Friedmann, pieces: readonly Piece[], bounce: number | undefined): void {
  const { antipode } = friedmann;
  for (const piece of pieces) {
    const excess = (u: number): number =>
      piece.r + piece.width * u * evaluate(piece.meanStretch, u) - antipode;
    if (excess(1) < 0) continue;
    throw stop('antipode', { z: Math.expm1(piece.x + piece.width * findRoot(excess, 0, 1)), r: antipode });
  }
  if (bounce !== undefined) throw stop('redshift-turns-back', { z: bounce });
}

function fillDust({ mass, energy, hasBang }: FlrwProfile, out: Observables, row: number, R: number): void {
  const [density, e] = [(6 * mass) / KAPPA, 1 + out.z[row]];
  out.mun[row] = (density * R * R) / out.H[row];
  out.M[row] = mass * R * R * R;
  out.f[row] = energy * R * R;
  out.a[row] = hasBang ? 0 : -Infinity;
  out.rho[row] = density * e * e * e;
}

/** Fills every column but dL and distmod, or for a model that is not dust those that it has. */
export function forwardFlrw(model: FlrwModel, zMax: number, out: Observables): void {
  const friedmann = isDust(model) ? new FlrwProfile(model) : new Friedmann(model);
  const bounce = friedmann.bounce(zMax);
  const pieces = piecesOf(friedmann, 0, Math.log1p(bounce === undefined ? zMax : bounce * (1 - 1e-9)));
  refuseObstacles(friedmann, pieces, bounce);
  const x = logStretches(out.z);
  const members = sortIntoPieces(
    pieces.map((piece) => piece.x),
    x,
  );
  const times = startTimes(friedmann, pieces);
  const { hubble, Ok0 } = friedmann;
  pieces.forEach((piece, p) => {
    const rows = members[p];
    const u = gather(x, rows, piece.x, piece.width);
    const [stretches, delays] = [evaluateAll(piece.meanStretch, u), evaluateAll(piece.meanDelay, u)];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const z = out.z[row];
      const r = (out.r[row] = piece.r + piece.width * u[i] * stretches[i]);
      const R = friedmann.radiusToday(r);
      out.H[row] = hubble * Math.sqrt(friedmann.rateSquared(z));
      out.dA[row] = R / (1 + z);
      out.t[row] = times[p] - piece.width * u[i] * delays[i];
      if (friedmann instanceof FlrwProfile) fillDust(friedmann, out, row, R);
      // sin and sinh magnify an error in r by r W / R.
      const f = Ok0 * hubble * hubble * R * R;
      out.error[row] = SAFETY * piece.error * (r === 0 ? 1 : 1 + (r / R) * Math.sqrt(1 + Math.abs(f)));
    }
  });
}
