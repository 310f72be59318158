// FLRW observables in decimal.js, by Gauss quadrature of the Friedmann equation.
import type { Decimal } from 'decimal.js';
import { pi, type DecimalClass } from '../expression/decimal.js';
import type { FlrwModel } from '../spacetime/model.js';
import { SPEED_OF_LIGHT } from '../spacetime/units.js';
import { numberOf } from './numbers.js';
import { integrate, inverseRoot } from './quadrature.js';

export class PreciseFriedmann {
  /** The terms of H^2 today, in 1/Mpc^2. */
  readonly radiation: Decimal;
  readonly matter: Decimal;
  readonly curvature: Decimal;
  readonly dark: Decimal;
  /** Dark energy grows as (1 + z)^power exp(-3 wa z / (1 + z)). */
  private readonly power: Decimal;
  private readonly wa: Decimal;

  constructor(
    private readonly Digits: DecimalClass,
    model: FlrwModel,
  ) {
    const [H0, Or0, Om0, Ode0, w0, wa] = ['H0', 'Or0', 'Om0', 'Ode0', 'w0', 'wa'].map((name) =>
      numberOf(Digits, model, name),
    );
    const squared = H0.div(SPEED_OF_LIGHT).pow(2);
    const Ok0 = new Digits(1).minus(Om0).minus(Ode0).minus(Or0);
    [this.radiation, this.matter, this.curvature, this.dark] = [Or0, Om0, Ok0, Ode0].map((each) =>
      each.times(squared),
    );
    this.power = w0.plus(wa).plus(1).times(3);
    this.wa = wa;
  }

  /** 1 / H at 1 + z = e. */
  slowness(e: Decimal): Decimal {
    const isConstant = this.power.isZero() && this.wa.isZero();
    const growth = isConstant
      ? 1
      : this.power
          .times(e.ln())
          .minus(this.wa.times(3).times(e.minus(1)).div(e))
          .exp();
    const rest = this.radiation.times(e).plus(this.matter).times(e).plus(this.curvature).times(e).times(e);
    return inverseRoot(this.Digits, rest.plus(this.dark.times(growth)));
  }

  /** The time and the comoving distance from one redshift back to another. */
  between(from: Decimal, to: Decimal): { lookback: Decimal; r: Decimal } {
    const integrands = (z: Decimal): Decimal[] => {
      const value = this.slowness(z.plus(1));
      return [value.div(z.plus(1)), value];
    };
    const [lookback, r] = integrate(this.Digits, integrands, from, to);
    return { lookback, r };
  }

  /** The integral of dx / H from x = ln(1 + z) on, in lengths that double until one adds nothing. */
  age(z: Decimal): Decimal {
    const { Digits } = this;
    let [x, sum] = [z.plus(1).ln(), new Digits(0)];
    for (let width = 2; ; width *= 2) {
      const [part] = integrate(Digits, (at) => [this.slowness(at.exp())], x, x.plus(width), sum);
      [x, sum] = [x.plus(width), sum.plus(part)];
      if (!part.gt(sum.times(`1e-${Math.ceil(Digits.precision / 2)}`))) return sum;
    }
  }

  /** Today's areal radius at comoving distance r, and W there. */
  shellAt(r: Decimal): { R: Decimal; W: Decimal } {
    const k = this.curvature.abs().sqrt();
    const angle = k.times(r);
    if (this.curvature.isNeg()) return { R: angle.sin().div(k), W: angle.cos() };
    return { R: k.isZero() ? r : angle.sinh().div(k), W: angle.cosh() };
  }

  /** By its series in the curvature, whose terms do not cancel in a nearly flat model. */
  volume(r: Decimal): Decimal {
    const step = this.curvature.times(r).times(r).times(4);
    let term = pi(this.Digits).times(r.pow(3)).times(4).div(3);
    let sum = term;
    for (let n = 1; !term.isZero() && term.e > sum.e - this.Digits.precision; n++)
      sum = sum.plus((term = term.times(step).div((2 * n + 2) * (2 * n + 3))));
    return sum;
  }
}
