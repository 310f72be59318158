import type { Decimal } from 'decimal.js';
import { naming } from '../errors.js';
import { pi } from '../expression/decimal.js';
import { maxAbs } from '../numerics/arrays.js';
import { traceCone } from '../spacetime/cone.js';
import { forward, type ForwardOptions } from '../spacetime/forward.js';
import { isDust } from '../spacetime/friedmann.js';
import { parseModel, type FlrwModel, type Model } from '../spacetime/model.js';
import { askedColumns, columnsOf, FORWARD_COLUMNS, type ForwardColumn } from '../spacetime/observables.js';
import { profileOf } from '../spacetime/profiles/index.js';
import { Label } from '../spacetime/radial/label.js';
import { PreciseCone } from './cone.js';
import { PreciseFriedmann } from './flrw.js';
import { preciseProfile, precisionFor, type Precision } from './profile.js';
import { labelPower } from './profiles/radial.js';
import { ageIntegrals } from './shell.js';
import { inAscendingOrder, toColumns, type Numeral } from './table.js';

/** `dust` is 2 M' / W, per unit of the model's r. */
type PreciseRow = Record<
  'r' | 't' | 'M' | 'f' | 'a' | 'dA' | 'H' | 'dust' | 'Bdot' | 'kappaRho' | 'drift' | 'Hperp',
  Decimal
> & {
  volume?: Decimal;
};

function flrwSighting(model: FlrwModel, precision: Precision, hasBang: boolean): (z: Decimal) => PreciseRow {
  const { Digits } = precision;
  const friedmann = new PreciseFriedmann(Digits, model);
  const { matter, curvature, dark } = friedmann;
  const ageAt = (z: Decimal): Decimal =>
    isDust(model)
      ? ageIntegrals({ ...precision, lambda: dark.times(3) }, z.plus(1).pow(-1), matter.div(2), curvature).age
      : friedmann.age(z);
  return (z) => {
    const e = z.plus(1);
    const { lookback, r } = friedmann.between(new Digits(0), z);
    const { R } = friedmann.shellAt(r);
    const H = friedmann.slowness(e).pow(-1);
    return {
      r,
      t: hasBang ? ageAt(z) : lookback.neg(),
      M: matter.times(R.pow(3)).div(2),
      f: curvature.times(R.pow(2)),
      a: new Digits(hasBang ? 0 : -Infinity),
      dA: R.div(e),
      H,
      Hperp: H,
      drift: e.div(friedmann.slowness(new Digits(1))).minus(H),
      dust: matter.times(R.pow(2)).times(3),
      Bdot: H.div(e),
      kappaRho: matter.times(3).times(e.pow(3)),
      volume: friedmann.volume(r),
    };
  };
}

function distancesBetween(model: FlrwModel, { Digits }: Precision, z: readonly Decimal[]): Decimal[] {
  const friedmann = new PreciseFriedmann(Digits, model);
  return z.map((to, row) =>
    friedmann.shellAt(friedmann.between(z[row - 1] ?? new Digits(0), to).r).R.div(to.plus(1)),
  );
}

/** `forward` to a number of significant digits, by other methods and far more slowly. Returns decimal text. */
export function forwardPrecise<Name extends ForwardColumn = never>(
  model: Model,
  z: readonly Numeral[],
  digits: number,
  options: ForwardOptions<Name> = {},
): Record<(typeof FORWARD_COLUMNS)[number] | Name, string[]> {
  const checked = naming(() => parseModel(model));
  const columns = askedColumns(checked, options);
  const precision = precisionFor(digits);
  const { Digits } = precision;
  // The fast path goes first, to report any obstacle.
  const guide = forward(checked, z.map(Number), { columns });
  let sight: (z: Decimal, row: number) => PreciseRow;
  if (checked.kind === 'flrw') {
    // Without a bang, time counts from today.
    sight = flrwSighting(checked, precision, forward(checked, [0]).t[0] > 0);
  } else {
    const fast = profileOf(checked);
    const { label = Label.PLAIN } = fast;
    const traced = traceCone(fast, fast.t0, { x: Math.log1p(maxAbs(guide.z)), mayFall: true });
    const profile = preciseProfile(checked, precision, fast);
    const cone = new PreciseCone(profile, profile.t0, traced);
    sight = (redshift, row) => {
      // 2 atanh keeps the digits of a small z, which ln(1 + z) would lose.
      const x = redshift.lt(0.01) ? redshift.div(redshift.plus(2)).atanh().times(2) : redshift.plus(1).ln();
      const { r, age, M, f, a, R, V, B, Bdot, dM, drift } = cone.atRedshift(x, label.regular(guide.r[row]));
      const dust = dM.times(2);
      const sighting = {
        r: r.pow(labelPower(Digits, label)),
        drift,
        Hperp: V.div(R),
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
  const redshifts = z.map((value) => new Digits(value));
  const between =
    checked.kind === 'flrw' && (columns as readonly string[]).includes('dA12')
      ? distancesBetween(checked, precision, redshifts)
      : [];
  const rows = inAscendingOrder(redshifts, (redshift, row) => {
    const seen = sight(redshift, row);
    const e = redshift.plus(1);
    const dL = seen.dA.times(e).times(e);
    const mun = seen.dust.div(kappa.times(e).times(seen.Bdot));
    return {
      ...seen,
      z: redshift,
      dA12: between[row],
      dL,
      distmod: dL.log(10).times(5).plus(25),
      mun,
      rho: seen.kappaRho.div(kappa),
    };
  });
  return toColumns(
    [...columnsOf(checked, FORWARD_COLUMNS), ...columns],
    rows as Record<ForwardColumn, Decimal>[],
    digits,
  );
}
