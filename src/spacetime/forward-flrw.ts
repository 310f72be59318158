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
import { shellAge } from './age.js';
import { stop } from './cone.js';
import type { FlrwModel } from './model.js';
import type { Observables } from './observables.js';
import { FlrwProfile } from './profiles/flrw.js';
import { KAPPA } from './units.js';

/** The age falls tenfold over this much x, which bounds what its series loses in relative accuracy. */
const LONGEST_PIECE = 1.5;
const MAX_PIECES = 1000;
const SAFETY = 16;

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

class Friedmann {
  readonly profile: FlrwProfile;

  constructor(private readonly model: FlrwModel) {
    this.profile = new FlrwProfile(model);
  }

  /** (H / H0)^2. */
  rateSquared(z: number): number {
    return 1 + z * (this.model.Om0 * (3 + z * (3 + z)) + this.profile.Ok0 * (2 + z));
  }

  /** The factor by which cancellation magnifies rounding in `rateSquared`. */
  condition(z: number): number {
    const { Om0, Ode0 } = this.model;
    // Ok0 is itself a rounded difference.
    const curvature = Om0 === 0 && Ode0 === 1 ? 0 : Om0 + Math.abs(Ode0) + Math.abs(this.profile.Ok0);
    return (1 + z * (Om0 * (3 + z * (3 + z)) + curvature * (2 + z))) / this.rateSquared(z);
  }

  /** The redshift of a bounce at or below `limit`. */
  bounce(limit: number): number | undefined {
    const { Ok0 } = this.profile;
    const slowest = Ok0 < 0 ? Math.min(limit, Math.max(0, (-2 * Ok0) / (3 * this.model.Om0) - 1)) : 0;
    return this.rateSquared(slowest) > 0 ? undefined : findRoot((z) => this.rateSquared(z), 0, slowest);
  }

  pieces(xEnd: number): Piece[] {
    const pieces: Piece[] = [];
    const [delays, stretches] = [zeros(POINTS), zeros(POINTS)];
    for (let x = 0, r = 0, lookback = 0, error = 0, width = LONGEST_PIECE; pieces.length === 0 || x < xEnd;) {
      const isLast = width >= xEnd - x;
      if (isLast) width = xEnd - x;
      let noise = 0;
      for (let j = 0; j < POINTS; j++) {
        const z = Math.expm1(x + width * NODES[j]);
        delays[j] = 1 / (this.profile.hubble * Math.sqrt(this.rateSquared(z)));
        stretches[j] = (1 + z) * delays[j];
        noise = Math.max(noise, Number.EPSILON * this.condition(z));
      }
      if (pieces.length > MAX_PIECES || !(noise < 1)) throw new InputError('the parameters are out of range');
      if (tail(toSeries(stretches)) > 2 * noise * maxAbs(stretches) && width > 1e-13 * x) {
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
      x = isLast ? xEnd : x + width;
      width = Math.min(LONGEST_PIECE, 2 * width);
    }
    return pieces;
  }

  /** The time at the start of a piece. From the age at its end, to stay accurate towards the bang. */
  timeAtStart({ x, width, lookback, meanDelay }: Piece): number {
    const { hasBang, hubble, mass, lambda, t0 } = this.profile;
    if (!hasBang || lookback < t0 / 2) return t0 - lookback;
    const R = Math.exp(-x - width);
    const V = R * hubble * Math.sqrt(this.rateSquared(Math.expm1(x + width)));
    return shellAge(R, V, mass, lambda) + width * evaluate(meanDelay, 1);
  }
}

function refuseObstacles(friedmann: Friedmann, pieces: readonly Piece[], bounce: number | undefined): void {
  const { antipode } = friedmann.profile;
  for (const piece of pieces) {
    const excess = (u: number): number =>
      piece.r + piece.width * u * evaluate(piece.meanStretch, u) - antipode;
    if (excess(1) < 0) continue;
    throw stop('antipode', { z: Math.expm1(piece.x + piece.width * findRoot(excess, 0, 1)), r: antipode });
  }
  if (bounce !== undefined) throw stop('redshift-turns-back', { z: bounce });
}

/** Fills every column but dL and distmod. */
export function forwardFlrw(model: FlrwModel, zMax: number, out: Observables): void {
  const friedmann = new Friedmann(model);
  const { profile } = friedmann;
  const bounce = friedmann.bounce(zMax);
  const pieces = friedmann.pieces(Math.log1p(bounce === undefined ? zMax : bounce * (1 - 1e-9)));
  refuseObstacles(friedmann, pieces, bounce);
  const x = logStretches(out.z);
  const members = sortIntoPieces(
    pieces.map((piece) => piece.x),
    x,
  );
  const densityToday = (6 * profile.mass) / KAPPA;
  pieces.forEach((piece, p) => {
    const rows = members[p];
    const u = gather(x, rows, piece.x, piece.width);
    const [stretches, delays] = [evaluateAll(piece.meanStretch, u), evaluateAll(piece.meanDelay, u)];
    const startTime = friedmann.timeAtStart(piece);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const z = out.z[row];
      const r = (out.r[row] = piece.r + piece.width * u[i] * stretches[i]);
      const R = profile.radiusToday(r);
      const H = (out.H[row] = profile.hubble * Math.sqrt(friedmann.rateSquared(z)));
      out.dA[row] = R / (1 + z);
      out.mun[row] = (densityToday * R * R) / H;
      out.t[row] = startTime - piece.width * u[i] * delays[i];
      out.M[row] = profile.mass * R * R * R;
      out.f[row] = profile.energy * R * R;
      out.a[row] = profile.hasBang ? 0 : -Infinity;
      out.rho[row] = densityToday * (1 + z) * (1 + z) * (1 + z);
      // sin and sinh magnify an error in r by r W / R.
      out.error[row] =
        SAFETY * piece.error * (r === 0 ? 1 : 1 + (r / R) * Math.sqrt(1 + Math.abs(out.f[row])));
    }
  });
}
