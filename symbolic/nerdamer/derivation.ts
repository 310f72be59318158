// Claims derived with nerdamer, from the line element alone. It shares the curvature formulas with the
// other routes and none of their algebra, and no verdict rests on it alone.
import type { Claim } from '../claims/claims-file.js';
import type { Declarations } from '../claims/declarations.js';
import { equationsIn } from '../claims/formulas.js';
import { withoutOperators } from '../claims/calculus.js';
import { Interpreter } from '../claims/interpreter.js';
import { Jets } from '../algebra/jets.js';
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
  private readonly settings = new Map<
    string,
    { interpreter: Interpreter<Quotient>; algebra: NerdamerAlgebra; rules: Substitutions }
  >();

  /** Whether the difference of the two sides expands to zero. */
  holds({ declarations, equations, also }: Claim): boolean {
    const { interpreter, algebra, rules } = this.under(declarations);
    return equationsIn(interpreter, [...equations, ...also]).every(({ left, right }) =>
      algebra.isZero(rules.reduce(algebra.sub(left(), right()))),
    );
  }

  under(declarations: Declarations): {
    interpreter: Interpreter<Quotient>;
    algebra: NerdamerAlgebra;
    rules: Substitutions;
  } {
    const key = JSON.stringify([declarations.metric, declarations.assume]);
    const known = this.settings.get(key);
    if (known) return known;
    const jets = new Jets(declarations.coordinates, declarations.functions);
    const algebra = new NerdamerAlgebra(jets);
    const rules = new Substitutions(algebra, jets);
    for (const { left, right } of equationsIn(
      new Interpreter(algebra, withoutOperators(), jets, declarations),
      declarations.assume,
    )) {
      rules.assume(algebra.sub(left(), right()));
    }
    // Using the assumptions at each derivative keeps the expressions small.
    const eager = Object.assign(Object.create(algebra) as NerdamerAlgebra, {
      diff: (value: Quotient, axis: number): Quotient => rules.reduce(algebra.diff(value, axis)),
    });
    const setting = {
      interpreter: new Interpreter(eager, withoutOperators(), jets, declarations),
      algebra,
      rules,
    };
    this.settings.set(key, setting);
    return setting;
  }
}
