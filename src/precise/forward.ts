import type { Decimal } from 'decimal.js';
import { pi } from '../expression/decimal.js';
import { maxAbs } from '../numerics/arrays.js';
import { traceCone } from '../spacetime/cone.js';
import { forward } from '../spacetime/forward.js';
import { parseModel, type Model } from '../spacetime/model.js';
import { FORWARD_COLUMNS } from '../spacetime/observables.js';
import { FlrwProfile } from '../spacetime/profiles/flrw.js';
import { profileOf } from '../spacetime/profiles/index.js';
import { PreciseCone } from './cone.js';
import { flrwProfile, preciseProfile, precisionFor, type PreciseFlrw } from './profile.js';
import { integrate, inverseRoot } from './quadrature.js';
import { ageIntegrals } from './shell.js';
import { inAscendingOrder, toColumns, type Numeral } from './table.js';

/** `dust` is 2 M' / W, per unit of the model's r. */
type Sighting = Record<'r' | 't' | 'M' | 'f' | 'a' | 'dA' | 'H' | 'dust' | 'Bdot' | 'kappaRho', Decimal>;

function flrwSighting(profile: PreciseFlrw, z: Decimal): Sighting {
  const { Digits, mass, energy, lambda, t0 } = profile;
  const slowness = (e: Decimal): Decimal =>
    inverseRoot(Digits, mass.times(2).times(e).plus(energy).times(e).times(e).plus(lambda.div(3)));
  const e = z.plus(1);
  const integrands = (at: Decimal): Decimal[] => {
    const value = slowness(at.plus(1));
    return [value.div(at.plus(1)), value];
  };
  const [lookback, r] = integrate(Digits, integrands, new Digits(0), z);
  const { M, f, dM } = profile.shell(r);
  const R = energy.isZero() ? r : f.div(energy).sqrt();
  const H = slowness(e).pow(-1);
  const hasBang = !t0.isZero();
  const t = hasBang ? ageIntegrals(profile, e.pow(-1), mass, energy).age : lookback.neg();
  const a = new Digits(hasBang ? 0 : -Infinity);
  return {
    r,
    t,
    M,
    f,
    a,
    dA: R.div(e),
    H,
    dust: dM.times(2),
    Bdot: H.div(e),
    kappaRho: mass.times(6).times(e.pow(3)),
  };
}

/** `forward` to a number of significant digits, by other methods and far more slowly. Returns decimal text. */
export function forwardPrecise(
  model: Model,
  z: readonly Numeral[],
  digits: number,
): Record<(typeof FORWARD_COLUMNS)[number], string[]> {
  const checked = parseModel(model);
  const precision = precisionFor(digits);
  const { Digits } = precision;
  // The fast path goes first, to report any obstacle.
  const guide = forward(checked, z.map(Number));
  let sight: (z: Decimal, row: number) => Sighting;
  if (checked.kind === 'flrw') {
    const profile = flrwProfile(checked, precision, new FlrwProfile(checked).hasBang);
    sight = (redshift) => flrwSighting(profile, redshift);
  } else {
    const fast = profileOf(checked);
    const traced = traceCone(fast, fast.t0, { x: Math.log1p(maxAbs(guide.z)) });
    const profile = preciseProfile(checked, precision, fast);
    const cone = new PreciseCone(profile, profile.t0, traced);
    sight = (redshift, row) => {
      // 2 atanh keeps the digits of a small z, which ln(1 + z) would lose.
      const x = redshift.lt(0.01) ? redshift.div(redshift.plus(2)).atanh().times(2) : redshift.plus(1).ln();
      const { r, age, M, f, a, R, B, Bdot, dM } = cone.atRedshift(x, guide.r[row]);
      const dust = dM.times(2);
      const sighting = {
        r,
        t: a.plus(age),
        M,
        f,
        a,
        dA: R,
        H: Bdot.div(B),
        dust,
        Bdot,
        kappaRho: dust.div(R.times(R).times(B)),
      };
      const zero = new Digits(0);
      const centre = { r: zero, M: zero, f: zero, dA: zero, dust: zero, a: profile.t0.minus(age) };
      return redshift.isZero() ? { ...sighting, ...centre } : sighting;
    };
  }
  const kappa = pi(Digits).times(8);
  const rows = inAscendingOrder(
    z.map((value) => new Digits(value)),
    (redshift, row) => {
      const seen = sight(redshift, row);
      const e = redshift.plus(1);
      const dL = seen.dA.times(e).times(e);
      const mun = seen.dust.div(kappa.times(e).times(seen.Bdot));
      return {
        ...seen,
        z: redshift,
        dL,
        distmod: dL.log(10).times(5).plus(25),
        mun,
        rho: seen.kappaRho.div(kappa),
      };
    },
  );
  return toColumns(FORWARD_COLUMNS, rows, digits);
}
