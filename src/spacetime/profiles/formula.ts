// An LT model by formulas for M, f and a.
import { brief, ObstacleError } from '../../errors.js';
import { findRoot } from '../../numerics/roots.js';
import { shellAge } from '../history/age.js';
import type { LtModel } from '../model.js';
import type { Names } from '../models/names.js';
import { CANCELLATION, digitsLostAt, RadialFunctions } from '../radial/functions.js';
import { Label } from '../radial/label.js';
import type { SignChangeFinder } from '../radial/sign-changes.js';
import type { Shell } from '../shell.js';
import { CENTRE, type Profile } from './profile.js';

/** How near to -1 a minimum of f must be to count as an equator. */
const TOUCHING = 1e-14;
/** Near underflow a double has too few digits to show a power, as in the far tail of a wall. */
const AS_GOOD_AS_ZERO = 1e-290;

type LtFormulas = Omit<LtModel, 'kind'>;

/** The power of r with which M and f vanish at the centre. */
function centralPowers(profile: Profile): Record<'M' | 'f', number> {
  const [inner, outer] = [profile.shell(CENTRE), profile.shell(1024 * CENTRE)];
  const [M, f] = (['M', 'f'] as const).map((name) =>
    Math.abs(inner[name]) < AS_GOOD_AS_ZERO ? Infinity : Math.log2(outer[name] / inner[name]) / 10,
  );
  return { M, f };
}

/** Another power of r is taken for a choice of label if it is the mass, or if f bears it out or is 0. Otherwise it is a slip. */
function labelFor({ M, f }: Record<'M' | 'f', number>): Label | undefined {
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) < 1e-6;
  const isMeant = isNear(f, (2 * M) / 3) || f === Infinity || (isNear(M, 1) && f > 2 / 3);
  return isMeant && M > 0.1 && M < Infinity && !isNear(M, 3) ? new Label(3 / M) : undefined;
}

function checkCentre(profile: Profile): void {
  const [inner, outer] = [profile.shell(CENTRE), profile.shell(1024 * CENTRE)];
  const powers = centralPowers(profile);
  const refuse = (detail: string): never => {
    throw new ObstacleError('irregular-centre', { r: 0 }, 'the model is not regular at the centre,', detail);
  };
  const powerOf = (name: 'M' | 'f', least: number): number => {
    const power = powers[name];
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
  readonly end: number;
  readonly label?: Label;
  readonly functions: RadialFunctions;
  /** Where f touches -1 and W changes sign, with what rounding in the model leaves of 1 + f there. */
  private readonly equators: { r: number; gap: number }[] = [];
  private nextExtremum?: SignChangeFinder;
  private nextMassless?: SignChangeFinder;
  private age = Infinity;

  constructor({ M, f, a, lambda, t0, table }: LtFormulas, names: Names) {
    this.lambda = lambda;
    this.t0 = t0;
    // In a shell of a given age, M goes as f^(3/2).
    const sizesOf = ([mass, energy, bang]: readonly number[]): number[] => [
      Math.abs(mass) + Math.abs(energy) ** 1.5 * this.age,
      Math.abs(energy) + Math.cbrt(mass / this.age) ** 2,
      Math.abs(bang) + this.age,
    ];
    this.functions = new RadialFunctions(names, { M, f, a }, { sizesOf, table });
    this.label = table ? undefined : labelFor(centralPowers(this));
    if (this.label) this.functions = new RadialFunctions(names, { M, f, a }, { sizesOf, label: this.label });
    this.end = this.functions.end;
    this.age = Math.abs(t0 - this.shell(CENTRE).a) || 1;
    checkCentre(this);
  }

  uncertainty(r: number): number {
    return this.functions.uncertainty(r);
  }

  /** The sign of W. */
  side(r: number): number {
    let sign = 1;
    for (const equator of this.equators) if (r > equator.r) sign = -sign;
    return sign;
  }

  shell(r: number): Shell {
    const tape = this.functions.at(r);
    const M = tape.value(0);
    const f = tape.value(1);
    const massRate = tape.value(3);
    const energyRate = tape.value(4);
    const massError = tape.error(0) + r * tape.error(3);
    const energyError = tape.error(1) + r * tape.error(4);
    // An error in f counts against the shell's speed squared, whose cube is about (M / age)^2.
    const excess = energyError / CANCELLATION - Math.abs(f) - Math.abs(r * energyRate);
    const cancelled =
      !(massError <= CANCELLATION * (Math.abs(M) + Math.abs(r * massRate)) && massError < Infinity) ||
      !(excess * excess * excess <= (M / this.age) ** 2) ||
      !(tape.error(2) + r * tape.error(5) <= CANCELLATION * (this.age + Math.abs(tape.value(2))));
    if (cancelled || tape.error(1) > CANCELLATION * Math.abs(1 + f)) {
      const lostInW = Math.abs(1 + f) > TOUCHING ? -Math.log10(Math.min(1, Math.abs(1 + f))) : 32;
      return this.carefulShell(r, lostInW + (cancelled ? digitsLostAt(r) : 0));
    }
    const W = this.side(r) * Math.sqrt(1 + f);
    return { M, f, a: tape.value(2), W, dM: massRate / W, df: energyRate / W, da: tape.value(5) / W };
  }

  nextBreak(from: number, to: number): number {
    const { functions } = this;
    const [M, , , , slopeOfF] = functions.nodes;
    to = functions.nextBreak(from, to);
    if (this.equators.length > 0) to = (this.nextMassless ??= functions.signChangesOf([M]))(from, to);
    if (![0.25, 0.5, 0.75, 1].some((part) => functions.at(from + part * (to - from)).value(1) < -0.25))
      return to;
    to = (this.nextExtremum ??= functions.signChangesOf([slopeOfF]))(from, to);
    const known = this.equators.some((equator) => Math.abs(equator.r - to) < 1e-6 * to);
    const tape = functions.at(to);
    if (!known && Math.abs(1 + tape.value(1)) < TOUCHING && Math.abs(to * tape.value(4)) < 1e-9) {
      const gap = functions.inDecimal(to, 32)[1].plus(1).toNumber();
      // So small a gap only says that the double nearest to the equator is not exactly on it.
      this.equators.push({ r: to, gap: Math.abs(gap) < 1e-26 ? 0 : gap });
    }
    return to;
  }

  private carefulShell(r: number, digitsLost: number): Shell {
    const equator = this.equators.find((each) => Math.abs(each.r - r) < 0.1 * r);
    if (equator && Math.abs(r - equator.r) < 4e-15 * r) r = equator.r * (1 + 4e-15);
    const values = this.functions.inDecimal(r, digitsLost);
    const [M, f, a, massRate, energyRate, bangRate] = values.map((value) => value.toNumber());
    const squared = values[1].plus(1).minus(equator?.gap ?? 0);
    const W = this.side(r) * Math.sqrt(squared.toNumber());
    return { M, f, a, W, dM: massRate / W, df: energyRate / W, da: bangRate / W };
  }
}

/** The radii at which an expanding shell has the Hubble rate H. In a closed model with Lambda the rate falls, and rises again. */
export function radiiAtHubbleRate({ M, f }: Pick<Shell, 'M' | 'f'>, lambda: number, H: number): number[] {
  const excess = (R: number): number => ((2 * M) / R + f) / (R * R) + lambda / 3 - H * H;
  const size = Math.cbrt(M / (H * H)) + Math.sqrt(Math.abs(f)) / H;
  const slowest = f < 0 ? (-3 * M) / f : Infinity;
  const rootFrom = (start: number, end: number): number[] => {
    for (let R = start, next; R < end; R = next)
      if (excess((next = Math.min(1.1 * R, end))) <= 0 !== excess(start) <= 0)
        return [findRoot(excess, R, next)];
    return [];
  };
  const speedsUpAgain = slowest < Infinity && excess(slowest) + H * H > 0;
  return [
    ...rootFrom(1e-6 * size, Math.min(slowest, 1e9 * size)),
    ...(speedsUpAgain ? rootFrom(slowest, 1e9 * size) : []),
  ];
}

/** The times at which the centre has the Hubble rate H, in order. */
export function timesAtHubbleRate(model: LtFormulas, names: Names, H: number): number[] {
  const shell = new FormulaProfile({ ...model, t0: 1 / H }, names).shell(CENTRE);
  return radiiAtHubbleRate(shell, model.lambda, H).map(
    (R) => shell.a + shellAge(R, H * R, shell.M, model.lambda),
  );
}
