import type { Decimal } from 'decimal.js';
import type { VoidModel } from '../../spacetime/model.js';
import type { VoidProfile } from '../../spacetime/profiles/void.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import { numberOf } from '../numbers.js';
import type { PreciseProfile, Precision } from '../profile.js';
import { ageIntegrals } from '../shell.js';
import { presentTime } from './flrw.js';
import { centreOf, kinkFinder, polished, unlessRounding, valuesAt } from './radial.js';

export function voidProfile(model: VoidModel, precision: Precision, fast: VoidProfile): PreciseProfile {
  const { Digits } = precision;
  const { nodes } = fast.functions;
  const parameters = (r: Decimal): Decimal[] =>
    valuesAt(Digits, nodes, r).map((value, k) => new Digits(value).div(k % 2 ? SPEED_OF_LIGHT : 1));
  const [centralOm, centralH] = parameters(centreOf(Digits));
  const lambda =
    model.Ode0 === undefined
      ? numberOf(Digits, model, 'lambda')
      : numberOf(Digits, model, 'Ode0_centre').times(centralH.pow(2)).times(3);
  const setting = { ...precision, lambda };
  const unitShell = (
    Om: Decimal,
    H: Decimal,
  ): Record<'mass' | 'energy' | 'age' | 'byOm' | 'byH', Decimal> => {
    const [squared, rest] = [H.times(H), Om.neg().plus(1)];
    const [mass, energy] = [
      squared.times(Om).div(2),
      unlessRounding(Digits, squared.times(rest).minus(lambda.div(3)), squared),
    ];
    const { age, byM, byF } = ageIntegrals(setting, new Digits(1), mass, energy);
    const byH = byM.times(Om).plus(byF.times(rest).times(2)).times(H);
    return { mass, energy, age, byOm: byM.div(2).minus(byF).times(squared), byH };
  };
  const t0 = model.t0 === undefined ? unitShell(centralOm, centralH).age : presentTime(model, precision);
  const simultaneous = model.bang === 'simultaneous';
  const rateForAge = (r: number, Om: Decimal): Decimal => {
    const { M, f } = fast.shell(r);
    return polished(Digits, Math.sqrt(((2 * M) / r + f) / (r * r) + model.lambda / 3), (H) => {
      const { age, byH } = unitShell(Om, H);
      return H.plus(age.minus(t0).div(byH));
    });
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
