// A model's shells in decimal.js. Its numbers are taken as the decimals that they spell.
import type { Decimal } from 'decimal.js';
import { InputError } from '../errors.js';
import { decimalEvaluator, decimals, type DecimalClass } from '../expression/decimal.js';
import { reachable, type Node } from '../expression/graph.js';
import type { FlrwModel, LtModel, Model, VoidModel } from '../spacetime/model.js';
import { FlrwProfile } from '../spacetime/profiles/flrw.js';
import { compileRadial, digitsLostAt, FormulaProfile } from '../spacetime/profiles/formula.js';
import type { Profile } from '../spacetime/profiles/profile.js';
import { SPEED_OF_LIGHT } from '../spacetime/units.js';
import { PreciseFriedmann } from './flrw.js';
import { numberOf } from './numbers.js';
import { ageIntegrals, type PreciseShell, type Setting } from './shell.js';

export const MAX_DIGITS = 60;

export interface PreciseProfile extends Setting {
  readonly t0: Decimal;
  shell(r: Decimal): PreciseShell;
  /** The kink that a break of the fast path stands for, if it is one. */
  kinkNear(r: number): Decimal | undefined;
}

export type Precision = Omit<Setting, 'lambda'>;

export function precisionFor(digits: number): Precision {
  if (!(Number.isInteger(digits) && digits >= 1 && digits <= MAX_DIGITS)) {
    throw new InputError(`digits must be a whole number from 1 to ${MAX_DIGITS}`);
  }
  // Extrapolation magnifies rounding about twofold a column.
  return { digits: digits + 2, Digits: decimals(digits + 6 + Math.ceil(digits / 6)) };
}

function valuesAt(Digits: DecimalClass, nodes: readonly Node[], r: Decimal): Decimal[] {
  const Guarded = decimals(Digits.precision + digitsLostAt(r.toNumber()));
  return nodes.map(decimalEvaluator(Guarded, () => new Guarded(r)));
}

function kinkFinder(Digits: DecimalClass, nodes: readonly Node[]): PreciseProfile['kinkNear'] {
  const conditions = reachable(nodes).flatMap((node) => (node.op === 'select' ? [node.args[0]] : []));
  return (guess) => {
    for (const condition of conditions) {
      const isNegative = (r: Decimal): boolean => valuesAt(Digits, [condition], r)[0].lt(0);
      let [low, high] = [new Digits(guess * (1 - 1e-12)), new Digits(guess * (1 + 1e-12))];
      const outside = isNegative(high);
      if (isNegative(low) === outside) continue;
      for (let step = 0; step < 3.4 * (Digits.precision - 12); step++) {
        const middle = low.plus(high).div(2);
        if (isNegative(middle) === outside) high = middle;
        else low = middle;
      }
      // The far side, since the next step starts by evaluating here.
      return high.times(new Digits(1).plus(`1e-${Digits.precision - 2}`));
    }
    return undefined;
  };
}

/** A t0 that is just the age of the background is that age to all its digits. */
function presentTime(model: LtModel, precision: Precision): Decimal {
  const background = model.background && ({ kind: 'flrw', ...model.background } as const);
  const isAge = background && new FlrwProfile(background).t0 === model.t0;
  return isAge ? flrwProfile(background, precision).t0 : numberOf(precision.Digits, model, 't0');
}

function formulaProfile(model: LtModel, precision: Precision, fast: FormulaProfile): PreciseProfile {
  const { Digits } = precision;
  return {
    ...precision,
    lambda: numberOf(Digits, model, 'lambda'),
    t0: presentTime(model, precision),
    kinkNear: kinkFinder(Digits, fast.formulas.nodes),
    shell(r) {
      const values = valuesAt(Digits, fast.formulas.nodes, r);
      const W = new Digits(values[1].plus(1)).sqrt().times(fast.side(r.toNumber()));
      const [M, f, a, dM, df, da] = values.map((value, k) => new Digits(value).div(k < 3 ? 1 : W));
      return { M, f, a, W, dM, df, da };
    },
  };
}

/** For dust with a bang. */
function flrwProfile(model: FlrwModel, precision: Precision): PreciseProfile {
  const { Digits } = precision;
  const friedmann = new PreciseFriedmann(Digits, model);
  const setting = { ...precision, lambda: friedmann.dark.times(3) };
  const [mass, energy] = [friedmann.matter.div(2), friedmann.curvature];
  const zero = new Digits(0);
  return {
    ...setting,
    t0: ageIntegrals(setting, new Digits(1), mass, energy).age,
    kinkNear: () => undefined,
    shell(r) {
      const { R, W } = friedmann.shellAt(r);
      const [dM, df] = [mass.times(R.pow(2)).times(3), energy.times(R).times(2)];
      return { M: dM.times(R).div(3), f: df.times(R).div(2), a: zero, W, dM, df, da: zero };
    },
  };
}

function voidProfile(model: VoidModel, precision: Precision, fast: Profile): PreciseProfile {
  const { Digits } = precision;
  const setting = { ...precision, lambda: numberOf(Digits, model, 'lambda') };
  const { nodes } = compileRadial(model, [model.Om0, model.H0]);
  const parameters = (r: Decimal): Decimal[] =>
    valuesAt(Digits, nodes, r).map((value, k) => new Digits(value).div(k % 2 ? SPEED_OF_LIGHT : 1));
  const unitShell = (
    Om: Decimal,
    H: Decimal,
  ): Record<'mass' | 'energy' | 'age' | 'byOm' | 'byH', Decimal> => {
    const [squared, rest] = [H.times(H), Om.neg().plus(1)];
    const [mass, energy] = [squared.times(Om).div(2), squared.times(rest).minus(setting.lambda.div(3))];
    const { age, byM, byF } = ageIntegrals(setting, new Digits(1), mass, energy);
    const byH = byM.times(Om).plus(byF.times(rest).times(2)).times(H);
    return { mass, energy, age, byOm: byM.div(2).minus(byF).times(squared), byH };
  };
  const [centralOm, centralH] = parameters(centreOf(Digits));
  const t0 = unitShell(centralOm, centralH).age;
  const simultaneous = model.bang === 'simultaneous';
  const rateForAge = (r: number, Om: Decimal): Decimal => {
    const { M, f } = fast.shell(r);
    let H = new Digits(Math.sqrt(((2 * M) / r + f) / (r * r) + model.lambda / 3));
    for (let digits = 14; digits < Digits.precision; digits *= 2) {
      const { age, byH } = unitShell(Om, H);
      H = H.plus(age.minus(t0).div(byH));
    }
    return H;
  };
  return {
    ...setting,
    t0,
    kinkNear: kinkFinder(Digits, nodes),
    shell(r) {
      const [Om, givenH, dOm, givenRate] = parameters(r);
      const H = simultaneous ? rateForAge(Math.max(r.toNumber(), 1e-30), Om) : givenH;
      const { mass, energy, age, byOm, byH } = unitShell(Om, H);
      const dH = simultaneous ? byOm.times(dOm).div(byH).neg() : givenRate;
      const massRate = dOm.times(H).div(2).plus(Om.times(dH)).times(H);
      const energyRate = H.times(dH).minus(massRate).times(2);
      const f = energy.times(r).times(r);
      const W = f.plus(1).sqrt();
      return {
        M: mass.times(r.pow(3)),
        f,
        a: simultaneous ? new Digits(0) : t0.minus(age),
        W,
        dM: mass.times(3).plus(massRate.times(r)).times(r).times(r).div(W),
        df: energy.times(2).plus(energyRate.times(r)).times(r).div(W),
        da: simultaneous ? new Digits(0) : byOm.times(dOm).plus(byH.times(dH)).div(W),
      };
    },
  };
}

/** Stands for r = 0. */
export function centreOf(Digits: DecimalClass): Decimal {
  return new Digits(`1e-${Digits.precision + 2}`);
}

/** `fast` is the model's fast profile, which has already found its equators. */
export function preciseProfile(model: Model, precision: Precision, fast: Profile): PreciseProfile {
  if (model.kind === 'void') return voidProfile(model, precision, fast);
  if (model.kind === 'lt' && fast instanceof FormulaProfile) return formulaProfile(model, precision, fast);
  if (model.kind === 'flrw' && !fast.shell(1).anchor) return flrwProfile(model, precision);
  const reason =
    model.kind === 'flrw'
      ? 'this model has no bang to integrate from'
      : 'a tabulated model holds only doubles';
  throw new InputError(`more digits cannot be had: ${reason}`);
}
