// One shell's state from the age integral `tau` and its r derivative. The fast path only suggests a
// radius to integrate to: the equation of motion then carries the shell from there to the wanted age.
import type { Decimal } from 'decimal.js';
import type { DecimalClass } from '../expression/decimal.js';
import { Worldline } from '../spacetime/history/worldline.js';
import { advance } from './extrapolation.js';
import { integrate, inverseRoot } from './quadrature.js';

/** As the fast path's `Shell`. */
export type PreciseShell = Readonly<Record<'M' | 'f' | 'a' | 'W' | 'dM' | 'df' | 'da', Decimal>>;

export interface DecimalSetting {
  readonly Digits: DecimalClass;
  /** The digits that steps must keep; the rest of `Digits` guards against rounding. */
  readonly digits: number;
  readonly lambda: Decimal;
}

/** For an expanding shell at radius R: its age, and how that falls per unit of M and per unit of f. */
export function ageIntegrals(
  { Digits, lambda }: DecimalSetting,
  R: Decimal,
  M: Decimal,
  f: Decimal,
): Record<'age' | 'byM' | 'byF', Decimal> {
  const matter = M.times(2).div(R);
  const vacuum = lambda.times(R).times(R).div(3);
  const integrands = (u: Decimal): Decimal[] => {
    const q = u.times(u);
    const slowness = inverseRoot(Digits, vacuum.times(q).times(q).plus(f).times(q).plus(matter));
    const age = q.times(slowness);
    const byM = age.times(slowness).times(slowness);
    const byF = byM.times(q);
    return [M.isZero() ? byF : byM, age, byF];
  };
  const [byM, age, byF] = integrate(Digits, integrands, new Digits(0), new Digits(1));
  return { age: age.times(R).times(2), byM: byM.times(2), byF: byF.times(R) };
}

/** A radius that the shell passes while still expanding briskly, at or before `age`. */
function briskRadius({ M, f }: PreciseShell, lambda: number, age: number): number {
  const shell = { M: M.toNumber(), f: f.toNumber(), a: 0, W: 1, dM: 0, df: 0, da: 0 };
  for (const guide = new Worldline(shell, lambda, age); age > 0; age *= 0.85) {
    const state = guide.at(age);
    if (state && state.V * age > 0.05 * state.R) return state.R;
  }
  return NaN;
}

export type PreciseState = Record<'R' | 'V' | 'B' | 'Bdot', Decimal>;

export function shellState(setting: DecimalSetting, shell: PreciseShell, age: Decimal): PreciseState {
  const { Digits, digits, lambda } = setting;
  const { M, f, dM, df, da } = shell;
  const third = lambda.div(3);
  const start = new Digits(briskRadius(shell, lambda.toNumber(), age.toNumber()));
  if (!start.isFinite()) return { R: start, V: start, B: start, Bdot: start };
  const integrals = ageIntegrals(setting, start, M, f);
  const speed = M.times(2).div(start).plus(f).plus(third.times(start).times(start)).sqrt();
  const stretch = speed.times(integrals.byM.times(dM).plus(integrals.byF.times(df)).minus(da));
  const acceleration = third.times(start).minus(M.div(start.times(start)));
  const stretchRate = dM.div(start).plus(df.div(2)).plus(acceleration.times(stretch)).div(speed);
  const motion = (_: Decimal, [R, V, B, Bdot]: readonly Decimal[]): Decimal[] => {
    const inverseSquare = R.times(R).pow(-1);
    const pull = M.times(inverseSquare).div(R);
    return [
      V,
      third.minus(pull).times(R),
      Bdot,
      third.plus(pull).plus(pull).times(B).minus(dM.times(inverseSquare)),
    ];
  };
  const size = stretch.abs().plus(stretchRate.times(age).abs());
  const [R, V, B, Bdot] = advance(motion, integrals.age, age, [start, speed, stretch, stretchRate], {
    digits: digits + Math.ceil(digits / 5),
    scales: () => [start, speed, size, size.div(age)],
  });
  return { R, V, B, Bdot };
}
