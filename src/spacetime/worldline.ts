// One shell's history, the solution of `LTev`, by Taylor series of order 24 in its conformal time.
// With dt = R d(eta) the equation is R'' = M + f R + 2 Lambda R^3 / 3: a polynomial, so the bang,
// parabolic shells, turnaround and loitering need no cases of their own. The same series, varied
// from shell to shell, gives B. Errors are a few roundings a step; near a crunch they are absolute.
import { zeros } from '../numerics/arrays.js';
import { findRoot } from '../numerics/roots.js';

/** The LT functions on one shell. `dM`, `df` and `da` are r derivatives over W, finite at an equator. */
export interface Shell {
  readonly M: number;
  readonly f: number;
  readonly a: number;
  readonly W: number;
  readonly dM: number;
  readonly df: number;
  readonly da: number;
  /** Only for a homogeneous model without a bang: R and dR/dt at t = a, where B = 1. */
  readonly anchor?: { readonly R: number; readonly V: number };
}

const ORDER = 24;
const TRUNCATION = 2 ** -57;
/** Under half a period of any shell, so that no step passes over a crunch. */
const LONGEST_STEP = 2;
const MAX_STEPS = 5000;
/** Below this, in the shell's own units, mass has no effect that a double can hold. */
const NEGLIGIBLE_MASS = 1e-22;
const INVERSE = zeros(ORDER + 2).map((_, k) => 1 / Math.max(k, 1));
const squares = zeros(ORDER + 1);

export class Worldline {
  /** The areal radius, dR/dt, B = R'/W and dB/dt, as `moveTo` left them. */
  R = 0.5;
  V = 0.5;
  B = 0.5;
  Bdot = 0.5;

  // Inside, lengths and times are in units that make the shell's numbers of order one.
  private length = 0.5;
  private time = 0.5;
  private mass = 0.5;
  private energy = 0.5;
  private vacuum = 0.5;
  private shell!: Shell;
  private lambda = 0.5;
  /** The age that R, V, B and Bdot are for. */
  private age = NaN;

  /** The current step: R and its variation as series in eta, and the time and its variation at eta = 0. */
  private readonly radius = zeros(ORDER + 1);
  private readonly variation = zeros(ORDER + 1);
  private start = 0.5;
  private startVariation = 0.5;
  private reach = 0.5;
  private end = 0.5;
  private fromBang = true;
  private endsInCrunch = false;
  private eta = 0.5;

  /** d^2B/dt^2, from the r derivative of the equation of motion. */
  get Bddot(): number {
    const { R, B, shell } = this;
    return (this.lambda / 3 + (2 * shell.M) / (R * R * R)) * B - shell.dM / (R * R);
  }

  /** Takes up a shell. `typicalAge` only sets the units. */
  follow(shell: Shell, lambda: number, typicalAge: number): this {
    const { M, f, anchor } = shell;
    const time = (this.time = typicalAge);
    const length = (this.length = anchor
      ? Math.abs(anchor.R)
      : Math.cbrt(M * time * time) + Math.sqrt(Math.abs(f)) * time);
    const speed = length / time;
    this.shell = shell;
    this.lambda = lambda;
    this.age = NaN;
    this.mass = M / (length * speed * speed);
    this.energy = f / (speed * speed);
    this.vacuum = (lambda * time * time) / 3;
    if (!this.isEmpty()) this.restart();
    return this;
  }

  /** Sets R, V, B and Bdot at an age t - a. False if the shell has crunched by then. */
  moveTo(age: number): boolean {
    const delay = age - this.age;
    this.age = age;
    if (Math.abs(delay) * (1 / this.time + Math.abs(this.V / this.R)) < 1e-8) return this.nudge(delay);
    const target = age / this.time;
    if (this.isEmpty()) return this.moveEmpty(target);
    if (target < this.start && !this.shell.anchor && target < this.timeAt(-this.reach)) this.restart();
    for (let steps = 0; ; steps++) {
      if (steps > MAX_STEPS || !(this.reach > 0)) return false;
      if (target > this.end) {
        if (this.endsInCrunch) return false;
        this.step(this.reach);
      } else if (target < this.start && target < this.timeAt(-this.reach)) this.step(-this.reach);
      else break;
    }
    this.solveForEta(target);
    this.report();
    return this.R > 0;
  }

  /** The age of a shell with mass when it has radius R and speed V, or Infinity if it never does. */
  ageAt(R: number, V: number, recollapses: boolean): number {
    const radius = R / this.length;
    const speed = (V * this.time) / this.length;
    const pull = this.mass / radius - this.vacuum * radius * radius;
    // Near turnaround the radius stands still and the speed does not, so the speed is the better clock.
    const bySpeed = recollapses && (speed <= 0 || pull > speed * speed);
    const lead = (eta: number): number => {
      const now = horner(this.radius, eta);
      if (!bySpeed) return now - radius;
      return this.fromBang && eta === 0 ? -1 : speed * now - hornerSlope(this.radius, eta);
    };
    this.restart();
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      let last = this.endsInCrunch ? this.reach * (1 - 1e-6) : this.reach;
      if (!bySpeed && hornerSlope(this.radius, last) < 0) {
        last = findRoot((eta) => (eta === 0 ? 1 : hornerSlope(this.radius, eta)), 0, last);
      }
      if (lead(last) >= 0) return this.time * this.timeAt(lead(0) >= 0 ? 0 : findRoot(lead, 0, last));
      if (this.endsInCrunch || last < this.reach) break;
      this.step(this.reach);
    }
    return Infinity;
  }

  /** After `moveTo` has failed: the age at the crunch, or Infinity if the age was out of reach instead. */
  crunchAge(): number {
    if (this.isEmpty()) return this.vacuum < 0 ? (Math.PI * this.time) / Math.sqrt(-this.vacuum) : Infinity;
    return this.endsInCrunch ? this.end * this.time : Infinity;
  }

  /** A step so short that its square is below rounding. */
  private nudge(delay: number): boolean {
    const { R, V, Bdot, Bddot } = this;
    const pull = this.shell.M / (R * R * R);
    this.R += delay * V;
    this.V += delay * (this.lambda / 3 - pull) * R;
    this.B += delay * Bdot;
    this.Bdot += delay * Bddot;
    return true;
  }

  private isEmpty(): boolean {
    return Math.abs(this.mass) < NEGLIGIBLE_MASS;
  }

  /** Without mass the bang is at eta = -infinity, but there is a closed form. */
  private moveEmpty(age: number): boolean {
    const { f, df, da, anchor } = this.shell;
    const rate = Math.sqrt(Math.abs(this.vacuum));
    const phase = rate * age;
    if (anchor) {
      // De Sitter space, as a growing and a decaying exponential.
      const hubble = rate / this.time;
      const growing = (anchor.R + anchor.V / hubble) / 2;
      const [up, down] = [
        growing * Math.exp(phase),
        (-f / (4 * hubble * hubble * growing)) * Math.exp(-phase),
      ];
      [this.R, this.V] = [up + down, hubble * (up - down)];
      [this.B, this.Bdot] = [this.R / anchor.R, this.V / anchor.R];
      return this.B > 0 && this.B < Infinity;
    }
    const open = this.vacuum >= 0;
    const size = rate === 0 ? age : (open ? Math.sinh(phase) : Math.sin(phase)) / rate;
    this.R = Math.sqrt(f) * size * this.time;
    this.V = Math.sqrt(f) * (open ? Math.cosh(phase) : Math.cos(phase));
    this.B = (this.R * df) / (2 * f) - this.V * da;
    this.Bdot = (this.V * df) / (2 * f) - (this.vacuum / this.time ** 2) * this.R * da;
    return this.R > 0 && (open || phase < Math.PI);
  }

  private restart(): void {
    const { anchor } = this.shell;
    this.start = this.startVariation = 0;
    this.fromBang = !anchor;
    if (!anchor) return this.expand(0, 0, 0, 0);
    const hubble = (anchor.V * this.time) / anchor.R;
    this.expand(1, hubble, 1 / this.length, (2 * hubble) / this.length);
  }

  private step(eta: number): void {
    const { radius, variation } = this;
    const [R, slope] = [horner(radius, eta), hornerSlope(radius, eta)];
    const acceleration = this.mass + R * (this.energy + 2 * this.vacuum * R * R);
    this.start = this.timeAt(eta);
    this.startVariation += hornerIntegral(variation, eta);
    this.fromBang = false;
    // Once Lambda dominates, a shift along the worldline would swamp the variation, so it is taken out.
    const shift = this.vacuum * R * R * R > this.mass ? this.startVariation / R : 0;
    this.startVariation -= shift * R;
    this.expand(
      R,
      slope,
      horner(variation, eta) - shift * slope,
      hornerSlope(variation, eta) - shift * acceleration,
    );
  }

  private expand(R: number, slope: number, varied: number, variedSlope: number): void {
    const { radius, variation, energy, vacuum } = this;
    const speedSquared = (this.length / this.time) ** 2;
    const dMass = this.shell.dM / (this.length * speedSquared);
    const dEnergy = this.shell.df / speedSquared;
    radius[0] = R;
    radius[1] = slope;
    variation[0] = varied;
    variation[1] = variedSlope;
    // From the bang the series are even, which saves three quarters of the work.
    const stride = this.fromBang ? 2 : 1;
    if (this.fromBang) for (let k = 1; k < ORDER; k += 2) radius[k] = variation[k] = 0;
    for (let k = 0; k + 2 <= ORDER; k += stride) {
      let cube = 0;
      let mixed = 0;
      if (vacuum !== 0) {
        let square = 0;
        let j = 0;
        for (; 2 * j < k; j += stride) square += radius[j] * radius[k - j];
        squares[k] = 2 * square + (2 * j === k ? radius[j] * radius[j] : 0);
        for (j = 0; j <= k; j += stride) {
          cube += squares[j] * radius[k - j];
          mixed += squares[j] * variation[k - j];
        }
      }
      const factor = INVERSE[k + 1] * INVERSE[k + 2];
      radius[k + 2] = factor * ((k === 0 ? this.mass : 0) + energy * radius[k] + 2 * vacuum * cube);
      variation[k + 2] =
        factor * ((k === 0 ? dMass : 0) + dEnergy * radius[k] + energy * variation[k] + 6 * vacuum * mixed);
    }
    this.chooseReach(stride);
  }

  private chooseReach(stride: number): void {
    const { radius, variation } = this;
    // Where Lambda dominates, eta has a pole nearby, and steps are short.
    const h = 1 / (1 + Math.sqrt(Math.abs(this.vacuum)) * radius[0]);
    const size = Math.abs(radius[0]) + h * (Math.abs(radius[1]) + h * Math.abs(radius[2]));
    const variedSize =
      Math.abs(variation[0]) +
        h * (Math.abs(variation[1]) + h * (Math.abs(variation[2]) + h * h * Math.abs(variation[4]))) || 1;
    let logReach = Math.log(LONGEST_STEP);
    // A flat shell's first series has only every sixth power, so one last term does not tell.
    for (let k = ORDER; k >= ORDER - stride * stride; k -= stride) {
      const term = Math.abs(radius[k]) / size + Math.abs(variation[k]) / variedSize;
      logReach = Math.min(logReach, Math.log(TRUNCATION / term) / k);
    }
    this.reach = Math.exp(logReach);
    this.endsInCrunch = radius[1] < 0 && !this.shell.anchor && hornerSlope(radius, this.reach) >= 0;
    if (this.endsInCrunch) this.reach = findRoot((eta) => hornerSlope(radius, eta), 0, this.reach);
    this.end = this.timeAt(this.reach);
    this.eta = NaN;
  }

  private timeAt(eta: number): number {
    return this.start + hornerIntegral(this.radius, eta);
  }

  /** Newton's method from the last answer, kept inside its bracket. */
  private solveForEta(target: number): void {
    let low = this.fromBang ? 0 : -this.reach;
    let high = this.reach;
    let eta = this.eta;
    if (eta !== eta) {
      const fraction = (target - this.start) / (this.end - this.start);
      eta = high * (this.fromBang ? Math.cbrt(fraction) : Math.max(fraction, -1));
    }
    for (let steps = 0; steps < 200; steps++) {
      const excess = this.timeAt(eta) - target;
      const R = horner(this.radius, eta);
      if (excess > 0) high = eta;
      else low = eta;
      const change = excess / R;
      const next = eta - change;
      // R is of second order in eta at a bang or a crunch, so this bounds the next correction too.
      const converged = change * change <= 1e-18 * Math.min(R / (this.mass + R), this.reach * this.reach);
      eta = converged || (next > low && next < high) ? next : (low + high) / 2;
      if (converged) break;
    }
    this.eta = eta;
  }

  private report(): void {
    const { radius, variation, eta, length, time } = this;
    const R = horner(radius, eta);
    const V = hornerSlope(radius, eta) / R;
    const varied = horner(variation, eta);
    // The series vary at fixed eta; B is wanted at fixed t.
    const delay = this.startVariation + hornerIntegral(variation, eta) + this.shell.da / time;
    const acceleration = this.vacuum * R - this.mass / (R * R);
    this.R = length * R;
    this.V = (length / time) * V;
    this.B = length * (varied - V * delay);
    this.Bdot = (length / time) * ((hornerSlope(variation, eta) - V * varied) / R - acceleration * delay);
  }
}

function horner(terms: readonly number[], x: number): number {
  const square = x * x;
  let even = terms[ORDER];
  let odd = 0;
  for (let k = ORDER - 2; k >= 0; k -= 2) {
    even = even * square + terms[k];
    odd = odd * square + terms[k + 1];
  }
  return even + odd * x;
}

function hornerSlope(terms: readonly number[], x: number): number {
  const square = x * x;
  let even = 0;
  let odd = 0;
  for (let k = ORDER; k > 0; k -= 2) {
    even = even * square + (k - 1) * terms[k - 1];
    odd = odd * square + k * terms[k];
  }
  return even + odd * x;
}

function hornerIntegral(terms: readonly number[], x: number): number {
  const square = x * x;
  let even = terms[ORDER] * INVERSE[ORDER + 1];
  let odd = 0;
  for (let k = ORDER - 2; k >= 0; k -= 2) {
    even = even * square + terms[k] * INVERSE[k + 1];
    odd = odd * square + terms[k + 1] * INVERSE[k + 2];
  }
  return (even + odd * x) * x;
}
