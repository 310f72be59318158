import { FlrwProfile } from '../../spacetime/profiles/flrw.js';
import type { Decimal } from 'decimal.js';
import type { DensityModel, FlrwModel, LtModel, VoidModel } from '../../spacetime/model.js';
import { PreciseFriedmann } from '../flrw.js';
import { numberOf } from '../numbers.js';
import type { PreciseProfile, Precision } from '../profile.js';
import { ageIntegrals } from '../shell.js';

/** For dust with a bang. */
export function flrwProfile(model: FlrwModel, precision: Precision): PreciseProfile {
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

/** A t0 that is just the age of the background is that age to all its digits. */
export function presentTime(model: LtModel | DensityModel | VoidModel, precision: Precision): Decimal {
  const background = model.background && ({ kind: 'flrw', ...model.background } as const);
  const isAge = background && new FlrwProfile(background).t0 === model.t0;
  return isAge ? flrwProfile(background, precision).t0 : numberOf(precision.Digits, model, 't0');
}
