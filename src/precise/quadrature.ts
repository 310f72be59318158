// Adaptive Gauss-Legendre quadrature in decimal.js. A panel stands when the last Legendre
// coefficients of the integrand are down to half the digits, since the rule's error is their square.
import type { Decimal } from 'decimal.js';
import { InputError } from '../errors.js';
import type { DecimalClass } from '../expression/decimal.js';
import { gaussRule } from '../numerics/gauss.js';

const MAX_HALVINGS = 150;

interface RulePoint {
  /** In [0, 1]. */
  readonly u: Decimal;
  readonly weight: Decimal;
  /** The weight times the last two Legendre polynomials that the points resolve. */
  readonly probes: readonly Decimal[];
}

const rules = new Map<DecimalClass, RulePoint[]>();

function rule(Digits: DecimalClass): RulePoint[] {
  const n = Math.ceil(1.25 * Digits.precision);
  let points = rules.get(Digits);
  points ??= gaussRule(n).nodes.map((guess) => {
    for (let x = new Digits(guess), digits = 14; ; digits *= 2) {
      let [second, previous, value] = [x, new Digits(1), x];
      for (let k = 2; k <= n; k++) {
        const next = value
          .times(x)
          .times(2 * k - 1)
          .minus(previous.times(k - 1))
          .div(k);
        [second, previous, value] = [previous, value, next];
      }
      const gap = x.times(x).neg().plus(1);
      const slope = previous.minus(x.times(value)).times(n).div(gap);
      if (digits > Digits.precision) {
        const weight = gap.times(slope).times(slope).pow(-1);
        return { u: x.plus(1).div(2), weight, probes: [previous.times(weight), second.times(weight)] };
      }
      x = x.minus(value.div(slope));
    }
  });
  rules.set(Digits, points);
  return points;
}

/** Integrates several functions at once. The first is positive, and decides the panels for all. Its error may also count against `whole`. */
export function integrate(
  Digits: DecimalClass,
  integrands: (x: Decimal) => Decimal[],
  from: Decimal,
  to: Decimal,
  whole: Decimal.Value = 0,
  halvings = 0,
): Decimal[] {
  const width = to.minus(from);
  const zero = new Digits(0);
  const probes = [zero, zero];
  const sums: Decimal[] = [];
  for (const point of rule(Digits)) {
    const values = integrands(from.plus(width.times(point.u)));
    values.forEach((value, k) => (sums[k] = value.times(point.weight).plus(sums[k] ?? zero)));
    point.probes.forEach((probe, k) => (probes[k] = probes[k].plus(probe.times(values[0]))));
  }
  const allowed = sums[0]
    .plus(width.isZero() ? 0 : new Digits(whole).div(width))
    .times(`1e-${Math.ceil(Digits.precision / 2) + 2}`);
  if (probes.every((probe) => probe.abs().lte(allowed))) return sums.map((sum) => sum.times(width));
  if (halvings === MAX_HALVINGS || !allowed.isFinite()) throw new InputError('an integral does not converge');
  const middle = from.plus(to).div(2);
  const right = integrate(Digits, integrands, middle, to, whole, halvings + 1);
  return integrate(Digits, integrands, from, middle, whole, halvings + 1).map((left, k) =>
    left.plus(right[k]),
  );
}

/** Newton's method from the double's answer: several times as fast as `Decimal.sqrt` and a division. */
export function inverseRoot(Digits: DecimalClass, x: Decimal): Decimal {
  let y = new Digits(1 / Math.sqrt(x.toNumber()));
  for (let digits = 15.5; digits < Digits.precision; digits *= 3) {
    const gap = x.times(y).times(y).neg().plus(1);
    y = y.plus(y.times(gap).times(gap.times(0.375).plus(0.5)));
  }
  return y;
}
