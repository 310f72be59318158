import type { Decimal } from 'decimal.js';
import { shellAge } from '../../spacetime/history/age.js';
import type { LtModel } from '../../spacetime/model.js';
import { radiiAtHubbleRate, type FormulaProfile } from '../../spacetime/profiles/formula.js';
import { CENTRE } from '../../spacetime/profiles/profile.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import { numberOf } from '../numbers.js';
import type { PreciseProfile, Precision } from '../profile.js';
import { ageIntegrals, type PreciseShell, type DecimalSetting } from '../shell.js';
import { presentTime } from './flrw.js';
import { centreOf, kinkFinder, polished, valuesAt } from './radial.js';

/** When a shell has the Hubble rate H, by `LTev` as a cubic in its radius. */
function timeAtHubbleRate(
  setting: DecimalSetting,
  { M, f, a }: PreciseShell,
  H: Decimal,
  guess: number,
): Decimal {
  const leading = H.pow(2).minus(setting.lambda.div(3));
  const R = polished(setting.Digits, guess, (x) =>
    x.minus(
      leading
        .times(x.pow(3))
        .minus(f.times(x))
        .minus(M.times(2))
        .div(leading.times(x.pow(2)).times(3).minus(f)),
    ),
  );
  return a.plus(ageIntegrals(setting, R, M, f).age);
}

export function formulaProfile(model: LtModel, precision: Precision, fast: FormulaProfile): PreciseProfile {
  const { Digits } = precision;
  const { nodes } = fast.functions;
  const setting = { ...precision, lambda: numberOf(Digits, model, 'lambda') };
  const shell = (r: Decimal): PreciseShell => {
    const values = valuesAt(Digits, nodes, r);
    const W = new Digits(values[1].plus(1)).sqrt().times(fast.side(r.toNumber()));
    const [M, f, a, dM, df, da] = values.map((value, k) => new Digits(value).div(k < 3 ? 1 : W));
    return { M, f, a, W, dM, df, da };
  };
  const timeOf = (H0: number): Decimal => {
    const centre = centreOf(Digits);
    const [central, H] = [fast.shell(CENTRE), H0 / SPEED_OF_LIGHT];
    const miss = (R: number): number =>
      Math.abs(central.a + shellAge(R, H * R, central.M, model.lambda) - model.t0);
    const [now] = radiiAtHubbleRate(central, model.lambda, H).sort((a, b) => miss(a) - miss(b));
    const radius = (now / CENTRE) * centre.toNumber();
    return timeAtHubbleRate(
      setting,
      shell(centre),
      numberOf(Digits, model, 'H0_centre').div(SPEED_OF_LIGHT),
      radius,
    );
  };
  const t0 = model.H0 === undefined ? presentTime(model, precision) : timeOf(model.H0);
  return { ...setting, t0, kinkNear: kinkFinder(Digits, nodes), shell };
}
