// One step of a shell's history: `LTev` as a Taylor series of order 24 in conformal time, in the shell's own units.
// With dt = R d(eta) it is R'' = M + f R + 2 Lambda R^3 / 3: a polynomial, so the bang, parabolic shells,
// turnaround and loitering need no cases of their own. The same series, varied from shell to shell, gives B.
import { zeros } from '../../numerics/arrays.js';
import { findRoot } from '../../numerics/roots.js';
import type { ScaledShell, ShellState } from '../shell.js';
import { integralTo, INVERSE, ORDER, slopeAt, valueAt } from './taylor.js';

/** What the last term may add, relative to the sum: a sixteenth of a rounding. */
const TRUNCATION = 2 ** -57;
/** Under half a period of any shell, so that no step passes over a crunch. */
const LONGEST_STEP = 2;
/** Bisection alone would narrow any bracket to rounding well within this. */
const MAX_CORRECTIONS = 200;
/** The series of R^2. It is scratch, and kept only to save allocating it. */
const squares = zeros(ORDER + 1);

/** At eta = 0: the time, R and dR/d(eta), and how each varies from this shell to the next. */
type Start = Readonly<Record<'t' | 'R' | 'slope' | 'dt' | 'dR' | 'dSlope', number>>;

const BANG: Start = { t: 0, R: 0, slope: 0, dt: 0, dR: 0, dSlope: 0 };

/**
 * Fills in the terms past the first two, an even and an odd one at a time, as neither needs the other.
 * From the bang the odd ones are 0, and a stride of 2 leaves them out of the sums.
 */
function expand(own: ScaledShell, R: number[], dR: number[], stride: number): void {
  const { shell, length, time, mass, energy, vacuum } = own;
  const speedSquared = (length / time) * (length / time);
  const dMass = shell.dM / (length * speedSquared);
  const dEnergy = shell.df / speedSquared;
  for (let k = 0; k + 2 <= ORDER; k += 2) {
    // Terms k and k + 1 of R^3, and of R^2 dR.
    let cube = 0;
    let oddCube = 0;
    let mixed = 0;
    let oddMixed = 0;
    if (vacuum !== 0) {
      const half = k >> 1;
      let square = 0;
      let oddSquare = 0;
      for (let j = 0; j < half; j += stride) {
        square += R[j] * R[k - j];
        oddSquare += R[j] * R[k + 1 - j];
      }
      squares[k] = 2 * square + R[half] * R[half];
      squares[k + 1] = 2 * (oddSquare + R[half] * R[half + 1]);
      for (let j = 0; j <= k; j += stride) {
        const factor = squares[j];
        cube += factor * R[k - j];
        mixed += factor * dR[k - j];
        oddCube += factor * R[k + 1 - j];
        oddMixed += factor * dR[k + 1 - j];
      }
      oddCube += squares[k + 1] * R[0];
      oddMixed += squares[k + 1] * dR[0];
    }
    const even = INVERSE[k + 1] * INVERSE[k + 2];
    R[k + 2] = even * ((k === 0 ? mass : 0) + energy * R[k] + 2 * vacuum * cube);
    dR[k + 2] = even * ((k === 0 ? dMass : 0) + dEnergy * R[k] + energy * dR[k] + 6 * vacuum * mixed);
    if (k + 3 > ORDER) break;
    const odd = INVERSE[k + 2] * INVERSE[k + 3];
    R[k + 3] = odd * (energy * R[k + 1] + 2 * vacuum * oddCube);
    dR[k + 3] = odd * (dEnergy * R[k + 1] + energy * dR[k + 1] + 6 * vacuum * oddMixed);
  }
}

/** How far in eta both series hold to rounding. */
function reachOf(vacuum: number, R: readonly number[], dR: readonly number[], stride: number): number {
  // Where Lambda dominates, eta has a pole nearby, and steps are short.
  const h = 1 / (1 + Math.sqrt(Math.abs(vacuum)) * R[0]);
  const size = Math.abs(R[0]) + h * (Math.abs(R[1]) + h * Math.abs(R[2]));
  const dSize =
    Math.abs(dR[0]) + h * (Math.abs(dR[1]) + h * (Math.abs(dR[2]) + h * h * Math.abs(dR[4]))) || 1;
  let logReach = Math.log(LONGEST_STEP);
  // A flat shell's first series has only every sixth power, so one last term does not tell.
  for (let k = ORDER; k >= ORDER - stride * stride; k -= stride) {
    const term = Math.abs(R[k]) / size + Math.abs(dR[k]) / dSize;
    logReach = Math.min(logReach, Math.log(TRUNCATION / term) / k);
  }
  return Math.exp(logReach);
}

export class TaylorStep {
  /** R, and its variation at fixed eta, as series in eta. */
  readonly R = zeros(ORDER + 1);
  private readonly dR = zeros(ORDER + 1);
  /** The series hold for |eta| up to this. */
  readonly reach: number;
  /** The time at `reach`. */
  readonly end: number;
  readonly endsInCrunch: boolean;

  private constructor(
    private readonly own: ScaledShell,
    readonly start: Start,
  ) {
    const { R, dR } = this;
    R[0] = start.R;
    R[1] = start.slope;
    dR[0] = start.dR;
    dR[1] = start.dSlope;
    const stride = this.isFromBang ? 2 : 1;
    expand(own, R, dR, stride);
    const reach = reachOf(own.vacuum, R, dR, stride);
    this.endsInCrunch = start.slope < 0 && !own.shell.anchor && slopeAt(R, reach) >= 0;
    this.reach = this.endsInCrunch ? findRoot((eta) => slopeAt(R, eta), 0, reach) : reach;
    this.end = this.timeAt(this.reach);
  }

  /** From the bang, or from the anchor of a shell that has none. */
  static first(own: ScaledShell): TaylorStep {
    const { shell, length, time } = own;
    if (!shell.anchor) return new TaylorStep(own, BANG);
    const H = (shell.anchor.V * time) / shell.anchor.R;
    return new TaylorStep(own, { t: 0, R: 1, slope: H, dt: 0, dR: 1 / length, dSlope: (2 * H) / length });
  }

  get isFromBang(): boolean {
    return this.start === BANG;
  }

  /** The step that starts at `eta` of this one. */
  from(eta: number): TaylorStep {
    const { mass, energy, vacuum } = this.own;
    const R = valueAt(this.R, eta);
    const slope = slopeAt(this.R, eta);
    const dt = this.start.dt + integralTo(this.dR, eta);
    // Once Lambda dominates, a shift along the worldline would swamp the variation, so it is taken out.
    const shift = vacuum * R * R * R > mass ? dt / R : 0;
    return new TaylorStep(this.own, {
      t: this.timeAt(eta),
      R,
      slope,
      dt: dt - shift * R,
      dR: valueAt(this.dR, eta) - shift * slope,
      dSlope: slopeAt(this.dR, eta) - shift * (mass + R * (energy + 2 * vacuum * R * R)),
    });
  }

  timeAt(eta: number): number {
    return this.start.t + integralTo(this.R, eta);
  }

  /** Whether `t` is before all that the step covers. */
  isAfter(t: number): boolean {
    return t < this.start.t && t < this.timeAt(-this.reach);
  }

  /** Near the bang t goes as eta^3, and elsewhere as eta. */
  guessEta(t: number): number {
    const share = (t - this.start.t) / (this.end - this.start.t);
    return this.reach * (this.isFromBang ? Math.cbrt(share) : Math.max(share, -1));
  }

  /** Newton's method from a guess, kept inside its bracket. */
  etaAt(t: number, guess: number): number {
    let low = this.isFromBang ? 0 : -this.reach;
    let high = this.reach;
    let eta = guess;
    for (let corrections = 0; corrections < MAX_CORRECTIONS; corrections++) {
      const excess = this.timeAt(eta) - t;
      const R = valueAt(this.R, eta);
      if (excess > 0) high = eta;
      else low = eta;
      const change = excess / R;
      const next = eta - change;
      // R is of second order in eta at a bang or a crunch, so this bounds the next correction too.
      if (change * change <= 1e-18 * Math.min(R / (this.own.mass + R), this.reach * this.reach)) return next;
      eta = next > low && next < high ? next : (low + high) / 2;
    }
    return eta;
  }

  /** In the units of the model. */
  stateAt(eta: number): ShellState {
    const { shell, length, time, mass, vacuum } = this.own;
    const R = valueAt(this.R, eta);
    const V = slopeAt(this.R, eta) / R;
    const dR = valueAt(this.dR, eta);
    // The series vary at fixed eta; B is wanted at fixed t.
    const dt = this.start.dt + integralTo(this.dR, eta) + shell.da / time;
    const acceleration = vacuum * R - mass / (R * R);
    return {
      R: length * R,
      V: (length / time) * V,
      B: length * (dR - V * dt),
      Bdot: (length / time) * ((slopeAt(this.dR, eta) - V * dR) / R - acceleration * dt),
    };
  }
}
