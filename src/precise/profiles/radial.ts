// A model's formulas in decimal.js.
import type { Decimal } from 'decimal.js';
import { decimalEvaluator, decimals, type DecimalClass } from '../../expression/decimal.js';
import { reachable, type Node } from '../../expression/graph.js';
import { digitsLostAt } from '../../spacetime/radial/functions.js';
import type { Label } from '../../spacetime/radial/label.js';
import type { PreciseProfile } from '../profile.js';

/** Stands for r = 0. */
export function centreOf(Digits: DecimalClass): Decimal {
  return new Digits(`1e-${Digits.precision + 2}`);
}

export function labelPower(Digits: DecimalClass, { power }: Label): Decimal {
  return new Digits(String(power.n)).div(String(power.d));
}

/** Applies a step of Newton's method until a double's digits have doubled to all that there are. */
export function polished(Digits: DecimalClass, guess: number, improve: (value: Decimal) => Decimal): Decimal {
  let value = new Digits(guess);
  for (let digits = 13; digits < Digits.precision; digits *= 2) value = improve(value);
  return value;
}

/** 0 if `value` is only what rounding leaves of terms as large as `size`. */
export function unlessRounding(Digits: DecimalClass, value: Decimal, size: Decimal): Decimal {
  return value.abs().lt(size.times(`1e-${Digits.precision - 3}`)) ? new Digits(0) : value;
}

export function valuesAt(Digits: DecimalClass, nodes: readonly Node[], r: Decimal): Decimal[] {
  const Guarded = decimals(Digits.precision + digitsLostAt(r.toNumber()));
  return nodes.map(decimalEvaluator(Guarded, () => new Guarded(r)));
}

export function kinkFinder(Digits: DecimalClass, nodes: readonly Node[]): PreciseProfile['kinkNear'] {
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
