// O(...) in a claim: how large the difference of the sides may be, and in which limit.
import { InputError } from '../../src/errors.js';
import { parseFormula, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { Unsettled } from './calculus.js';
import type { Interpreter } from './interpreter.js';
import { boundOf, variedBy } from './operators.js';

type Call = Syntax & { kind: 'call' };

const ZERO = parseFormula('0');

export class Remainder<T> {
  private readonly calls: Call[];

  constructor(
    private readonly interpreter: Interpreter<T>,
    private readonly sides: readonly Syntax[],
  ) {
    this.calls = sides
      .flatMap(partsIn)
      .filter((part): part is Call => part.kind === 'call' && part.name === 'O' && !interpreter.named('O'));
  }

  get isPresent(): boolean {
    return this.calls.length > 0;
  }

  get without(): Syntax[] {
    return this.sides.map((side) => this.replaced(side, () => ZERO));
  }

  /** The sides with X for each O(X). The weights keep two of them from cancelling. */
  get within(): Syntax[] {
    return this.sides.map((side) =>
      this.replaced(side, (call, k) => parseFormula(`${101 ** k}*(${toText(call.args[0])})`)),
    );
  }

  /** The size of the remainder, if each O(...) is a term of its own. It then bounds every component of a tensor. */
  get scale(): T | undefined {
    const { interpreter } = this;
    const terms = this.sides.flatMap((side) =>
      side.kind === 'sum' ? side.parts.map(({ value }) => value) : [side],
    );
    if (!this.calls.every((call) => terms.includes(call))) return undefined;
    return interpreter.algebra.sum(
      this.calls.map(({ args }, k) =>
        interpreter.algebra.mul(
          interpreter.algebra.number(101 ** k),
          interpreter.scalar(args[0], 'what is in O(...)'),
        ),
      ),
    );
  }

  /** Zero just if the difference is within the scale. */
  excess(difference: T, scale: T): T {
    const { interpreter } = this;
    const { algebra, calculus, variation } = interpreter;
    const [first, ...others] = this.calls.map((call) => this.limitOf(call));
    if (others.some((other) => other?.map(toText).join() !== first?.map(toText).join()))
      throw new Unsettled('its terms O(...) are meant in different limits');
    if (!first) return calculus.excess(difference, scale, 'small');
    if (algebra.isZero(scale)) return difference;
    const [quantity, place] = first;
    return variation.along(algebra.add(difference, scale), variedBy(interpreter, quantity, []), (variable) =>
      calculus.excess(difference, scale, { variable, place: boundOf(interpreter, place) }),
    );
  }

  private replaced(side: Syntax, by: (call: Call, k: number) => Syntax): Syntax {
    return rewrite(side, (part) =>
      this.calls.includes(part as Call) ? by(part as Call, this.calls.indexOf(part as Call)) : undefined,
    );
  }

  /** The variable and its place; nothing for the small names. Unless it is stated, it is the limit in which the size vanishes. */
  private limitOf({ args: [size, ...stated] }: Call): readonly Syntax[] | undefined {
    const { interpreter } = this;
    const { calculus, jets, declarations } = interpreter;
    if (stated.length === 2) return stated;
    if (stated.length > 0)
      throw new InputError('O takes a size, and perhaps a variable and its place, as in O(x^3, x, 0)');
    const namesIn = (syntax: Syntax): string[] =>
      calculus.symbolsOf(interpreter.scalar(syntax, 'what is in O(...)'));
    const names = namesIn(size);
    // A series has no name left of what lies beyond its order.
    if (
      declarations.small.length > 0 &&
      (names.length === 0 || names.some((name) => declarations.small.includes(jets.parse(name).base)))
    )
      return undefined;
    const varying = names.filter((name) => !jets.isConstant(name));
    const candidates = varying.length > 0 ? varying : names;
    if (candidates.length !== 1)
      throw new Unsettled(
        `it is open in which limit O(${toText(size)}) is meant; list a name under "small", or write it as in O(M^2/b^2, b, infinity)`,
      );
    const [name] = candidates;
    const growth = (syntax: Syntax): number => {
      if (syntax.kind === 'number' || !namesIn(syntax).includes(name)) return 0;
      if (syntax.kind === 'sum') return Math.max(...syntax.parts.map(({ value }) => growth(value)));
      if (syntax.kind === 'product')
        return syntax.parts.reduce((sum, { inverse, value }) => sum + (inverse ? -1 : 1) * growth(value), 0);
      if (syntax.kind === 'power') {
        const isNegative = toText(syntax.exponent).startsWith('-');
        return (
          growth(syntax.base) *
          (interpreter.algebra.constant(interpreter.scalar(syntax.exponent, 'an exponent'))?.valueOf() ??
            (isNegative ? -1 : 1))
        );
      }
      if (syntax.kind === 'call')
        return (
          growth(syntax.args[0]) *
          (new Map([
            ['sqrt', 0.5],
            ['abs', 1],
          ]).get(syntax.name) ?? 0)
        );
      const meaning = syntax.kind === 'name' && declarations.define.get(syntax.name);
      return meaning ? growth(parseFormula(meaning.text)) : 1;
    };
    if (growth(size) <= 0) return [name, 'infinity'].map(parseFormula);
    const base = size.kind === 'power' ? size.base : size;
    return [base.kind === 'sum' || base.kind === 'name' ? base : parseFormula(name), ZERO];
  }
}
