// Claims derived with nerdamer, from the line element alone. It shares the curvature formulas with the
// other routes and none of their algebra, and no verdict rests on it alone.
import type { Claim } from '../claims/claims-file.js';
import type { Declarations } from '../claims/declarations.js';
import { Interpreter } from '../claims/interpreter.js';
import { equationsIn } from '../claims/setting.js';
import { Jets } from '../jets.js';
import { NerdamerAlgebra, Unsupported, type Quotient } from './algebra.js';

/** Assumptions, each solved for its highest derivative. Any consequence of them is sound, so they need no completing. */
class Substitutions {
  private readonly solved = new Map<string, Quotient>();
  private readonly values = new Map<string, Quotient | undefined>();

  constructor(
    private readonly algebra: NerdamerAlgebra,
    private readonly jets: Jets,
  ) {}

  assume(equation: Quotient): void {
    const reduced = this.reduce(equation);
    if (this.algebra.isZero(reduced)) return;
    const leader = this.algebra.symbolsOf(reduced).sort(this.jets.ranking()).at(-1);
    const value = leader && this.algebra.solve(reduced, leader);
    if (!leader || !value) throw new Unsupported('an assumption is not linear in its highest derivative');
    this.solved.set(leader, value);
    this.values.clear();
  }

  reduce(value: Quotient): Quotient {
    return this.algebra.substitute(value, (symbol) => this.valueOf(symbol));
  }

  private valueOf(symbol: string): Quotient | undefined {
    if (this.values.has(symbol)) return this.values.get(symbol);
    let result: Quotient | undefined;
    for (const [leader, value] of this.solved) {
      const along = this.jets
        .stepsFrom(leader, symbol)
        ?.flatMap((count, axis) => Array<number>(count).fill(axis));
      result ??= along?.reduce(
        (lower, axis) => this.reduce(this.algebra.diff(lower, axis)),
        this.reduce(value),
      );
    }
    this.values.set(symbol, result);
    return result;
  }
}

export class NerdamerDerivation {
  readonly algebra: NerdamerAlgebra;
  readonly interpreter: Interpreter<Quotient>;
  private readonly jets: Jets;
  private readonly substitutions = new Map<string, Substitutions>();

  /** Claims may add assumptions to these declarations, and nothing else. */
  constructor(declarations: Declarations) {
    this.jets = new Jets(declarations.coordinates, declarations.functions);
    this.algebra = new NerdamerAlgebra(this.jets);
    this.interpreter = new Interpreter(this.algebra, declarations);
  }

  /** Whether the difference of the two sides expands to zero. */
  holds({ declarations, equations, also }: Claim): boolean {
    const { algebra, interpreter } = this;
    const key = JSON.stringify(declarations.assume);
    let rules = this.substitutions.get(key);
    if (!rules) {
      rules = new Substitutions(algebra, this.jets);
      for (const { left, right } of equationsIn(interpreter, declarations.assume))
        rules.assume(algebra.sub(left(), right()));
      this.substitutions.set(key, rules);
    }
    const reduce = rules.reduce.bind(rules);
    return equationsIn(interpreter, [...equations, ...also]).every(({ left, right }) =>
      algebra.isZero(reduce(algebra.sub(reduce(left()), reduce(right())))),
    );
  }
}
