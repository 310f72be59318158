// Brings the user's abbreviations, such as Sigma and Delta, back into a normal form where they shorten it.
import { formatRatio } from './format.js';
import type { Kernel } from './kernel.js';
import { pseudoRemainder } from './polynomial.js';
import type { Ratio } from './ratio.js';

/** Each is the value with one factor rewritten by `name = meaning`, solved for one of its variables. */
function* rewritings(kernel: Kernel, value: Ratio, name: string, meaning: Ratio): Generator<Ratio> {
  const [equation] = kernel.expanded(kernel.sub(meaning, kernel.symbol(name)));
  for (const [factor, exponent] of kernel.factored(value).powers) {
    for (const variable of kernel.variablesOf(meaning).filter((each) => equation.degree(each) > 0)) {
      const { remainder, lead, steps } = pseudoRemainder(factor.polynomial, equation, variable);
      if (steps === 0 || remainder.size === 0) continue;
      const same = kernel.mul(
        kernel.ofPolynomial(remainder),
        kernel.integerPower(kernel.ofPolynomial(lead), -steps),
      );
      yield kernel.mul(
        kernel.mul(value, kernel.ofFactor(factor, -exponent)),
        kernel.integerPower(same, exponent),
      );
    }
  }
}

/** The same value, with the names as symbols. It takes the best single rewriting until none helps. */
export function abbreviated(kernel: Kernel, value: Ratio, meanings: ReadonlyMap<string, Ratio>): Ratio {
  let best = { value, length: formatRatio(kernel, value).length };
  for (const [name, meaning] of meanings) {
    for (const other of rewritings(kernel, value, name, meaning)) {
      const { length } = formatRatio(kernel, other);
      if (length < best.length) best = { value: other, length };
    }
  }
  return best.value === value ? value : abbreviated(kernel, best.value, meanings);
}
