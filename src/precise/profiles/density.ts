// For shells that still expand today.
import type { Decimal } from 'decimal.js';
import { pi } from '../../expression/decimal.js';
import { lastAtMost } from '../../numerics/arrays.js';
import type { DensityModel } from '../../spacetime/model.js';
import type { DensityProfile } from '../../spacetime/profiles/density.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import { numberOf } from '../numbers.js';
import type { PreciseProfile, Precision } from '../profile.js';
import { integrate } from '../quadrature.js';
import { ageIntegrals } from '../shell.js';
import { presentTime } from './flrw.js';
import { centreOf, kinkFinder, polished, unlessRounding, valuesAt } from './radial.js';

/** `fast` has followed the cone already, so its pieces of the mass say where the density is smooth. */
export function densityProfile(
  model: DensityModel,
  precision: Precision,
  fast: DensityProfile,
): PreciseProfile {
  const { Digits } = precision;
  const [zero, one] = [new Digits(0), new Digits(1)];
  const setting = { ...precision, lambda: numberOf(Digits, model, 'lambda') };
  const [rho] = fast.functions.nodes;
  const kinkNear = kinkFinder(Digits, [rho]);
  const source = (r: Decimal): Decimal =>
    pi(Digits)
      .times(4)
      .times(valuesAt(Digits, [rho], r)[0]);
  const ageAtCentralRate = (): Decimal => {
    const mass = source(centreOf(Digits)).div(3);
    const squared = numberOf(Digits, model, 'H0_centre').div(SPEED_OF_LIGHT).pow(2);
    return ageIntegrals(setting, one, mass, squared.minus(mass.times(2)).minus(setting.lambda.div(3))).age;
  };
  const t0 = model.H0 === undefined ? presentTime(model, precision) : ageAtCentralRate();
  const anchors = [{ r: zero, M: zero }];
  const massFrom = ({ r, M }: (typeof anchors)[number], to: Decimal): Decimal =>
    M.plus(integrate(Digits, (x) => [source(x).times(x.pow(2))], r, to, M)[0]);
  const massAt = (r: Decimal): Decimal => {
    const piece = lastAtMost(fast.edges, r.toNumber());
    for (let k = anchors.length; k <= piece; k++) {
      const edge = kinkNear(fast.edges[k]) ?? new Digits(fast.edges[k]);
      anchors.push({ r: edge, M: massFrom(anchors[k - 1], edge) });
    }
    return massFrom(anchors[anchors[piece].r.gt(r) ? piece - 1 : piece], r);
  };
  return {
    ...setting,
    t0,
    kinkNear,
    shell(r) {
      const [M, local, near] = [massAt(r), source(r), Math.max(r.toNumber(), 1e-30)];
      const mass = M.div(r.pow(3));
      const found = polished(Digits, fast.shell(near).f / (near * near), (energy) => {
        const { age, byF } = ageIntegrals(setting, one, mass, energy);
        return energy.plus(age.minus(t0).div(byF));
      });
      const energy = unlessRounding(Digits, found, t0.pow(-2));
      const { byM, byF } = ageIntegrals(setting, one, mass, energy);
      const energyRate = mass.times(3).minus(local).times(byM).div(byF);
      const f = energy.times(r).times(r);
      const W = f.plus(1).sqrt();
      return {
        M,
        f,
        a: zero,
        W,
        dM: local.times(r).times(r).div(W),
        df: energy.times(2).plus(energyRate).times(r).div(W),
        da: zero,
      };
    },
  };
}
