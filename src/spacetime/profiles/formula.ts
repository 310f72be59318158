import type { Decimal } from 'decimal.js';
import { brief, ObstacleError } from '../../errors.js';
import { decimalEvaluator, decimals } from '../../expression/decimal.js';
import { differentiator } from '../../expression/differentiate.js';
import { Graph, type Node } from '../../expression/graph.js';
import { Tape } from '../../expression/tape.js';
import { namesOf, type LtModel, type Model } from '../model.js';
import type { Shell } from '../worldline.js';
import { landmarksOf, signChangeFinder } from './landmarks.js';
import { CENTRE, type Profile } from './profile.js';

/** Where the bound on rounding passes this, the formulas are evaluated again in decimal.js. */
const CANCELLATION = 3e-14;
/** How near to -1 a minimum of f must be to count as an equator. */
const TOUCHING = 1e-14;

export interface RadialFormulas {
  readonly r: Node;
  /** The formulas, then their r derivatives. */
  readonly nodes: readonly Node[];
  readonly landmarks: readonly Node[];
}

export function compileRadial(model: Model, texts: readonly string[]): RadialFormulas {
  const graph = new Graph();
  const rate = differentiator(graph, () => graph.one);
  const formulas = texts.map((text) => namesOf(model).formula(graph, text, true));
  return {
    r: graph.symbol('r'),
    nodes: [...formulas, ...formulas.map(rate)],
    landmarks: landmarksOf(formulas, rate),
  };
}

/** Digits that a formula regular at the centre can lose at r, by cancelling down to r^3. */
export function digitsLostAt(r: number): number {
  return 6 * Math.ceil(Math.max(0, 6 - Math.log10(r)) / 2);
}

function checkCentre(profile: Profile): void {
  const outerRadius = 1024 * CENTRE;
  const [inner, outer] = [profile.shell(CENTRE), profile.shell(outerRadius)];
  const refuse = (detail: string): never => {
    throw new ObstacleError('irregular-centre', { r: 0 }, 'the model is not regular at the centre,', detail);
  };
  const powerOf = (name: 'M' | 'f', least: number): number => {
    const power = inner[name] === 0 ? Infinity : Math.log2(outer[name] / inner[name]) / 10;
    if (!(power > least - 1e-6)) {
      const found =
        Math.abs(power) < 1e-6 ? `is ${brief(inner[name])} there` : `goes as r^${brief(power, 3)}`;
      refuse(`${name} must vanish as r^${least}, but ${Number.isFinite(power) ? found : 'does not'}`);
    }
    return power;
  };
  for (const name of ['M', 'f', 'a'] as const) {
    if (!Number.isFinite(inner[name])) refuse(`${name} is not a finite real number there`);
  }
  const [massPower, energyPower] = [powerOf('M', 3), powerOf('f', 2)];
  if (!(Math.abs(outer.a - inner.a) <= 1e-9 * Math.abs(profile.t0 - inner.a)))
    refuse('a has no finite limit there');
  if (inner.M < 0)
    throw new ObstacleError('negative-density', { r: 0 }, 'the density is negative', 'M is below zero');
  if (massPower > 3 + 1e-6 && (energyPower > 2 + 1e-6 || inner.f < 0)) {
    refuse('M must go as r^3, or else f as r^2 with a positive factor');
  }
}

export class FormulaProfile implements Profile {
  readonly lambda: number;
  readonly t0: number;
  readonly end = Infinity;
  readonly formulas: RadialFormulas;
  /** Where f touches -1 and W changes sign, with what rounding in the model leaves of 1 + f there. */
  private readonly equators: { r: number; gap: number }[] = [];
  private readonly tape: Tape;
  private readonly nextLandmark: (from: number, to: number) => number;
  private nextExtremum?: (from: number, to: number) => number;
  private nextMassless?: (from: number, to: number) => number;
  private age = Infinity;

  constructor(model: LtModel) {
    this.lambda = model.lambda;
    this.t0 = model.t0;
    this.formulas = compileRadial(model, [model.M, model.f, model.a]);
    this.tape = new Tape(this.formulas.nodes, [this.formulas.r]);
    this.nextLandmark = signChangeFinder(this.formulas.landmarks, this.formulas.r);
    this.age = Math.abs(model.t0 - this.shell(CENTRE).a) || 1;
    checkCentre(this);
  }

  /** The sign of W. */
  side(r: number): number {
    let sign = 1;
    for (const equator of this.equators) if (r > equator.r) sign = -sign;
    return sign;
  }

  shell(r: number): Shell {
    const tape = this.run(r);
    const M = tape.value(0);
    const f = tape.value(1);
    const massRate = tape.value(3);
    const energyRate = tape.value(4);
    const massError = tape.error(0) + r * tape.error(3);
    const energyError = tape.error(1) + r * tape.error(4);
    // An error in f counts against the shell's speed squared, whose cube is about (M / age)^2.
    const excess = energyError / CANCELLATION - Math.abs(f) - Math.abs(r * energyRate);
    const cancelled =
      massError > CANCELLATION * (Math.abs(M) + Math.abs(r * massRate)) ||
      !(excess * excess * excess <= (M / this.age) ** 2) ||
      !(tape.error(2) + r * tape.error(5) <= CANCELLATION * (this.age + Math.abs(tape.value(2))));
    if (cancelled || M !== M || tape.error(1) > CANCELLATION * Math.abs(1 + f)) {
      const lostInW = Math.abs(1 + f) > TOUCHING ? -Math.log10(Math.min(1, Math.abs(1 + f))) : 32;
      return this.carefulShell(r, lostInW + (cancelled || M !== M ? digitsLostAt(r) : 0));
    }
    const W = this.side(r) * Math.sqrt(1 + f);
    return { M, f, a: tape.value(2), W, dM: massRate / W, df: energyRate / W, da: tape.value(5) / W };
  }

  nextBreak(from: number, to: number): number {
    const { nodes, r } = this.formulas;
    to = this.nextLandmark(from, to);
    if (this.equators.length > 0) to = (this.nextMassless ??= signChangeFinder([nodes[0]], r))(from, to);
    if (![0.25, 0.5, 0.75, 1].some((part) => this.run(from + part * (to - from)).value(1) < -0.25)) return to;
    to = (this.nextExtremum ??= signChangeFinder([nodes[4]], r))(from, to);
    const known = this.equators.some((equator) => Math.abs(equator.r - to) < 1e-6 * to);
    if (
      !known &&
      Math.abs(1 + this.run(to).value(1)) < TOUCHING &&
      Math.abs(to * this.tape.value(4)) < 1e-9
    ) {
      const gap = this.inDecimal(to, 32)[1].plus(1).toNumber();
      // So small a gap only says that the double nearest to the equator is not exactly on it.
      this.equators.push({ r: to, gap: Math.abs(gap) < 1e-26 ? 0 : gap });
    }
    return to;
  }

  private run(r: number): Tape {
    this.tape.set(0, r);
    this.tape.run();
    return this.tape;
  }

  private inDecimal(r: number, digitsLost: number): Decimal[] {
    const Digits = decimals(21 + 7 * Math.ceil(digitsLost / 7));
    return this.formulas.nodes.map(decimalEvaluator(Digits, () => new Digits(r)));
  }

  private carefulShell(r: number, digitsLost: number): Shell {
    const equator = this.equators.find((each) => Math.abs(each.r - r) < 0.1 * r);
    if (equator && Math.abs(r - equator.r) < 4e-15 * r) r = equator.r * (1 + 4e-15);
    const values = this.inDecimal(r, digitsLost);
    const [M, f, a, massRate, energyRate, bangRate] = values.map((value) => value.toNumber());
    const squared = values[1].plus(1).minus(equator?.gap ?? 0);
    const W = this.side(r) * Math.sqrt(squared.toNumber());
    return { M, f, a, W, dM: massRate / W, df: energyRate / W, da: bangRate / W };
  }
}
