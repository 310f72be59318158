// Laurent series in a small positive distance, with exact coefficients.
import type Fraction from 'fraction.js';
import type { ElementaryName } from '../../src/expression/functions.js';
import type { Operations } from '../../src/expression/operations.js';
import { lazy, SeriesAlgebra, type TruncatedSeries } from '../algebra/series.js';
import { NoExactValue } from '../claims/calculus.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import { unified } from '../kernel/unify.js';

/** So many coefficients are tried, before a series is taken to have no leading term. */
const MAX_DEPTH = 24;

/** The distance to the power `shift`, times a Taylor series. */
export interface Laurent {
  readonly shift: number;
  readonly series: TruncatedSeries<Ratio>;
  /** True for what does not depend on the distance. */
  readonly isFixed?: boolean;
}

const noSeries = (): NoExactValue => new NoExactValue('it has no expansion in powers there');

export class LaurentAlgebra implements Operations<Laurent> {
  readonly zero: Laurent;
  readonly one: Laurent;
  /** Leading coefficients that were taken not to be zero. */
  readonly divisors: Ratio[] = [];
  private readonly taylor: SeriesAlgebra<Ratio>;

  constructor(private readonly kernel: Kernel) {
    this.taylor = new SeriesAlgebra(
      kernel,
      kernel.jets,
      { order: 2, parts: new Map() },
      () => this.taylor.zero,
    );
    this.zero = this.fixed(kernel.zero);
    this.one = this.fixed(kernel.one);
  }

  fixed(value: Ratio): Laurent {
    return { shift: 0, series: (k) => (k === 0 ? value : this.kernel.zero), isFixed: true };
  }

  distance(power: number): Laurent {
    return { shift: power, series: this.one.series };
  }

  coefficient({ shift, series }: Laurent, power: number): Ratio {
    return power < shift ? this.kernel.zero : series(power - shift);
  }

  /** The coefficients of the negative powers that are not zero. */
  poles(value: Laurent): Ratio[] {
    return Array.from({ length: Math.max(0, -value.shift) }, (_, k) => value.series(k)).filter(
      (each) => !this.vanishes(each),
    );
  }

  /** The same series, starting with a coefficient that is not zero. */
  normal(value: Laurent): Laurent {
    if (value.isFixed) return value;
    for (let skipped = 0; skipped < MAX_DEPTH; skipped++) {
      if (this.vanishes(value.series(skipped))) continue;
      this.divisors.push(value.series(skipped));
      return { shift: value.shift + skipped, series: (k) => value.series(k + skipped) };
    }
    throw noSeries();
  }

  number(value: Fraction | number): Laurent {
    return this.fixed(this.kernel.number(value));
  }

  pi(): Laurent {
    return this.fixed(this.kernel.pi());
  }

  add(a: Laurent, b: Laurent): Laurent {
    return this.combine([a, b], (x, y) => this.kernel.add(x, y));
  }

  sub(a: Laurent, b: Laurent): Laurent {
    return this.combine([a, b], (x, y) => this.kernel.sub(x, y));
  }

  mul(a: Laurent, b: Laurent): Laurent {
    return {
      shift: a.shift + b.shift,
      series: this.taylor.mul(a.series, b.series),
      isFixed: a.isFixed && b.isFixed,
    };
  }

  div(a: Laurent, b: Laurent): Laurent {
    const below = this.normal(b);
    return {
      shift: a.shift - below.shift,
      series: this.taylor.div(a.series, below.series),
      isFixed: a.isFixed && b.isFixed,
    };
  }

  pow(base: Laurent, exponent: Laurent): Laurent {
    if (base.isFixed && exponent.isFixed)
      return this.fixed(this.kernel.pow(base.series(0), exponent.series(0)));
    if (!exponent.isFixed) return this.apply('exp', this.mul(exponent, this.apply('log', base)));
    const power = this.kernel.constant(exponent.series(0));
    if (power?.d === 1n && power.s > 0n && power.n <= MAX_DEPTH)
      return Array<Laurent>(Number(power.n))
        .fill(base)
        .reduce((a, b) => this.mul(a, b), this.one);
    const { shift, series } = this.normal(base);
    const raised = power?.mul(shift);
    if (shift !== 0 && raised?.d !== 1n) throw noSeries();
    return { shift: raised?.valueOf() ?? 0, series: this.taylor.pow(series, exponent.series) };
  }

  apply(name: ElementaryName, argument: Laurent): Laurent {
    if (argument.isFixed) return this.fixed(this.kernel.apply(name, argument.series(0)));
    if (this.poles(argument).length === 0)
      return { shift: 0, series: this.taylor.apply(name, (k) => this.coefficient(argument, k)) };
    if (name !== 'atan') throw noSeries();
    const quarter = this.div(this.pi(), this.number(2));
    return this.sub(
      this.select(argument, quarter, this.sub(this.zero, quarter)),
      this.apply('atan', this.div(this.one, argument)),
    );
  }

  select(condition: Laurent, ifNotNegative: Laurent, ifNegative: Laurent): Laurent {
    const lead = this.normal(condition).series(0);
    return {
      ...this.combine([ifNotNegative, ifNegative], (x, y) => this.kernel.select(lead, x, y)),
      isFixed: condition.isFixed && ifNotNegative.isFixed && ifNegative.isFixed,
    };
  }

  private vanishes(value: Ratio): boolean {
    return this.kernel.isZero(value) || this.kernel.isZero(unified(this.kernel, value));
  }

  private combine([a, b]: readonly Laurent[], operation: (a: Ratio, b: Ratio) => Ratio): Laurent {
    const shift = Math.min(a.shift, b.shift);
    return {
      shift,
      series: lazy((k) => operation(this.coefficient(a, shift + k), this.coefficient(b, shift + k))),
      isFixed: a.isFixed && b.isFixed,
    };
  }
}
