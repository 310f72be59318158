// One shell's history, the solution of `LTev`, by steps of a Taylor series. Errors are a few roundings a step;
// near a crunch they are absolute.
import { findRoot } from '../../numerics/roots.js';
import { Bddot, scaled, type ScaledShell, type Shell, type ShellState } from '../shell.js';
import { emptyCrunchAge, emptyState, isEmpty } from './empty.js';
import { TaylorStep } from './step.js';
import { slopeAt, valueAt } from './taylor.js';

/** Some 500 e-folds of expansion, which is near the end of the range of a double. */
const MAX_STEPS = 5000;
/** The square of so small a relative change is below rounding. */
const FIRST_ORDER = 1e-8;

/** An age that has been worked out, and where it lies. */
interface Visit {
  readonly age: number;
  readonly step: TaylorStep;
  readonly eta: number;
  readonly state: ShellState;
}

export class Worldline {
  private readonly own: ScaledShell;
  /** All that changes. Callers ask for one age after another nearby, so the next search starts here. */
  private last?: Visit;

  /** `typicalAge` only sets the units. */
  constructor(
    private readonly shell: Shell,
    private readonly lambda: number,
    typicalAge: number,
  ) {
    this.own = scaled(shell, lambda, typicalAge);
  }

  /** The state at an age t - a. Undefined if the shell has crunched by then, or the age is out of reach. */
  at(age: number): ShellState | undefined {
    const { own, last } = this;
    if (isEmpty(own)) return emptyState(own, age);
    if (
      last &&
      Math.abs(age - last.age) * (1 / own.time + Math.abs(last.state.V / last.state.R)) < FIRST_ORDER
    )
      return this.nudged(last.state, age - last.age);
    const t = age / own.time;
    const step = this.stepTowards(t);
    if (!(t <= step.end) || step.isAfter(t)) return undefined;
    const eta = step.etaAt(t, step === last?.step ? last.eta : step.guessEta(t));
    const state = step.stateAt(eta);
    if (!(state.R > 0)) return undefined;
    this.last = { age, step, eta, state };
    return state;
  }

  /** The age at the crunch, if that comes before `age`, and otherwise Infinity. */
  crunchBefore(age: number): number {
    const { own } = this;
    const step = isEmpty(own) ? undefined : this.stepTowards(age / own.time);
    const crunch = step ? (step.endsInCrunch ? step.end * own.time : Infinity) : emptyCrunchAge(own);
    return crunch <= age ? crunch : Infinity;
  }

  /** The age of a shell with mass when it has radius R and speed V, or Infinity if it never does. */
  ageAt(R: number, V: number, recollapses: boolean): number {
    const { length, time, mass, vacuum } = this.own;
    const radius = R / length;
    const speed = (V * time) / length;
    const pull = mass / radius - vacuum * radius * radius;
    // Near turnaround the radius stands still and the speed does not, so the speed is the better clock.
    const bySpeed = recollapses && (speed <= 0 || pull > speed * speed);
    let step = TaylorStep.first(this.own);
    const slope = (eta: number): number => (eta === 0 ? 1 : slopeAt(step.R, eta));
    const lead = (eta: number): number => {
      const now = valueAt(step.R, eta);
      if (!bySpeed) return now - radius;
      return step.isFromBang && eta === 0 ? -1 : speed * now - slopeAt(step.R, eta);
    };
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      // At the crunch itself both clocks read 0.
      let last = step.endsInCrunch ? step.reach * (1 - 1e-6) : step.reach;
      if (!bySpeed && slope(last) < 0) last = findRoot(slope, 0, last);
      if (lead(last) >= 0) return time * step.timeAt(lead(0) >= 0 ? 0 : findRoot(lead, 0, last));
      if (last < step.reach) break;
      step = step.from(step.reach);
    }
    return Infinity;
  }

  /** The step that holds the time `t`, or else the last on the way there. */
  private stepTowards(t: number): TaylorStep {
    let step = this.last?.step;
    // Stepping back towards a bang would lose the relative accuracy of R.
    if (!step || (!this.shell.anchor && step.isAfter(t))) step = TaylorStep.first(this.own);
    for (let steps = 0; steps < MAX_STEPS && step.reach > 0; steps++) {
      if (t > step.end && !step.endsInCrunch) step = step.from(step.reach);
      else if (step.isAfter(t)) step = step.from(-step.reach);
      else break;
    }
    return step;
  }

  private nudged(state: ShellState, delay: number): ShellState {
    const { shell, lambda } = this;
    const { R, V, B, Bdot } = state;
    return {
      R: R + delay * V,
      V: V + delay * (lambda / 3 - shell.M / (R * R * R)) * R,
      B: B + delay * Bdot,
      Bdot: Bdot + delay * Bddot(shell, lambda, state),
    };
  }
}

/** For a caller that wants one age only. */
export function stateAt(shell: Shell, lambda: number, age: number): ShellState | undefined {
  return new Worldline(shell, lambda, age).at(age);
}
