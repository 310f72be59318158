import { DivisionByZero } from '../algebra/budget.js';
import type { Kernel } from './kernel.js';
import type { Polynomial } from './polynomial.js';
import type { Ratio } from './ratio.js';

/** A division by zero that knows what has become zero. */
export class VanishingDivisor extends DivisionByZero {
  constructor(readonly divisor: Ratio) {
    super();
  }
}

/** Puts values in the place of variables, all at once. */
export class Substitution {
  private readonly values = new Map<number, Ratio | undefined>();
  private readonly factors = new Map<Polynomial, Ratio>();

  /** `find` is asked once for each variable. `simplify` is applied to each polynomial's result. */
  constructor(
    private readonly kernel: Kernel,
    private readonly find: (variable: number) => Ratio | undefined,
    private readonly simplify = (value: Ratio): Ratio => value,
  ) {}

  valueOf(variable: number): Ratio | undefined {
    if (!this.values.has(variable)) this.values.set(variable, this.find(variable));
    return this.values.get(variable);
  }

  changes(value: Ratio): boolean {
    return this.kernel.variablesOf(value).some((variable) => this.valueOf(variable));
  }

  into(value: Ratio): Ratio {
    const { kernel } = this;
    let result = kernel.mul(kernel.number(value.scale), this.simplify(this.intoPolynomial(value.top)));
    for (const [factor, exponent] of value.powers) {
      const image =
        this.factors.get(factor.polynomial) ?? this.simplify(this.intoPolynomial(factor.polynomial));
      this.factors.set(factor.polynomial, image);
      if (exponent < 0 && kernel.isZero(image)) throw new VanishingDivisor(kernel.ofFactor(factor));
      result = kernel.mul(result, kernel.integerPower(image, exponent));
    }
    return result;
  }

  private intoPolynomial(polynomial: Polynomial): Ratio {
    const { kernel } = this;
    const variable = polynomial.variables.findLast((each) => this.valueOf(each));
    if (variable === undefined) return kernel.ofPolynomial(polynomial);
    const value = this.valueOf(variable) as Ratio;
    return polynomial
      .split(variable)
      .reduceRight((sum, part) => kernel.add(kernel.mul(sum, value), this.intoPolynomial(part)), kernel.zero);
  }
}
