// Builds terms, and differentiates them. Nothing that the user wrote is folded away: 0/sin(0) stays a quotient.
import Fraction from 'fraction.js';
import { substituteInto } from '../../src/expression/build.js';
import { ELEMENTARY, type ElementaryName } from '../../src/expression/functions.js';
import type { Algebra } from '../algebra/algebra.js';
import { TooLarge } from '../algebra/budget.js';
import type { Jets } from '../algebra/jets.js';
import type { Expansion } from '../algebra/series.js';
import { alone, isFiniteBound, type EndPoint, type Variable } from '../claims/calculus.js';
import {
  foldTerm,
  isOperation,
  SMALL_BIT,
  SMALLNESS,
  type Arithmetical,
  type Operation,
  type Term,
} from './term.js';

const MAX_TERMS = 2_000_000;
const LARGEST = 1n << 256n;
const SHARED_BITS = 19;

/** A coordinate, by its number; or a symbol, by its name, which varies with nothing but the functions of it. */
type Along = number | string;
type Binary = 'add' | 'sub' | 'mul' | 'div' | 'pow';

function constantOf(op: Binary, a?: Fraction, b?: Fraction): Fraction | undefined {
  if ((op === 'mul' || (op === 'div' && b?.n !== 0n)) && a?.n === 0n) return a;
  if (op === 'mul' && b?.n === 0n) return b;
  if (!a || !b || a.n * a.d > LARGEST || b.n * b.d > LARGEST) return undefined;
  if (op === 'pow') return b.d === 1n && b.n <= 100n && a.n > 0n ? a.pow(b) : undefined;
  return op === 'div' && b.n === 0n ? undefined : a[op](b);
}

export class TermAlgebra implements Algebra<Term> {
  /** The derivatives of abs, min and max, each with its order. From the second on, a delta function is missing. */
  readonly jumps = new Map<Term, number>();
  private readonly terms = new Map<string, Term>();
  private readonly bits = new Map<string, number>();
  private readonly rates = new Map<Along, Map<Term, Term>>();
  private readonly backgrounds = new Map<Term, Term>();
  /** These two are no part of the user's text, as the zeros of an empty sum or of a derivative are not. */
  readonly zero = this.make('zero', { op: 'number', value: new Fraction(0) }, [], new Fraction(0));
  readonly one = this.number(1);
  readonly imaginaryUnit = this.make('i', { op: 'i' }, []);

  constructor(
    readonly jets: Jets,
    private readonly expansion: Expansion,
    readonly argumentOf: (text: string) => Term,
  ) {}

  get smallness(): Variable<Term> {
    return { value: this.bare(SMALLNESS), motion: alone(SMALLNESS), text: 'the size of the small names' };
  }

  number(value: Fraction | number): Term {
    const exact = new Fraction(value);
    return this.make(`${exact.s * exact.n}/${exact.d}`, { op: 'number', value: exact }, [], exact);
  }

  pi(): Term {
    return this.make('pi', { op: 'pi' }, []);
  }

  /** A small name is scaled by the smallness, and a function of fields follows its arguments by Taylor's formula. */
  symbol(name: string): Term {
    const { parts, order } = this.expansion;
    const own = parts.get(name);
    if (own)
      return own.reduceRight(
        (inner, part) => this.mul(this.bare(SMALLNESS), this.add(this.bare(part), inner)),
        this.zero,
      );
    const taylor = (jet: string, n: number): Term =>
      this.jets.partials(jet).reduce((sum, partial) => {
        const argument = this.argumentOf(partial.argument);
        if (n > order || !(argument.mask & SMALL_BIT)) return sum;
        return this.add(
          sum,
          this.mul(
            this.div(this.sub(argument, this.background(argument)), this.number(n)),
            taylor(partial.name, n + 1),
          ),
        );
      }, this.bare(jet));
    return parts.size > 0 ? taylor(name, 1) : this.bare(name);
  }

  /** A symbol as the rules and the points have it. */
  bare(name: string): Term {
    return this.make(`$${name}`, { op: 'symbol', name }, []);
  }

  add(a: Term, b: Term): Term {
    return a === this.zero ? b : b === this.zero ? a : this.binary('add', a, b);
  }

  sub(a: Term, b: Term): Term {
    return b === this.zero ? a : this.binary('sub', a, b);
  }

  mul(a: Term, b: Term): Term {
    if (a === this.zero || b === this.one) return a;
    return b === this.zero || a === this.one ? b : this.binary('mul', a, b);
  }

  div(a: Term, b: Term): Term {
    return this.binary('div', a, b);
  }

  pow(base: Term, exponent: Term): Term {
    return this.binary('pow', base, exponent);
  }

  sum(terms: readonly Term[]): Term {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  apply(name: ElementaryName, argument: Term): Term {
    return this.make(`${name} ${argument.id}`, { op: 'function', name }, [argument]);
  }

  select(...args: [Term, Term, Term]): Term {
    return this.make(`select ${args.map(({ id }) => id).join()}`, { op: 'select' }, args);
  }

  conjugate(value: Term): Term {
    return this.make(`conjugate ${value.id}`, { op: 'conjugate' }, [value], value.constant);
  }

  modulus(value: Term): Term {
    return this.pow(this.mul(value, this.conjugate(value)), this.number(0.5));
  }

  background(value: Term): Term {
    return this.replaced(value, this.smallness, this.zero, this.backgrounds);
  }

  isZero(value: Term): boolean {
    return value.constant?.n === 0n;
  }

  constant(value: Term): Fraction | undefined {
    return value.constant;
  }

  diff(value: Term, direction: Along): Term {
    const known = this.rates.get(direction) ?? new Map<Term, Term>();
    this.rates.set(direction, known);
    const mask = this.maskOf(direction);
    return foldTerm(
      value,
      known,
      (term, rates) => (term.mask & mask ? this.rateOf(term, rates, direction) : this.zero),
      (term) => isOperation(term) || !(term.mask & mask),
    );
  }

  /** The bits of what changes in a direction. */
  maskOf(direction: Along): number {
    const axis = typeof direction === 'number' ? direction : this.jets.coordinates.indexOf(direction);
    if (axis >= 0) return 1 << axis;
    if (direction === SMALLNESS) return SMALL_BIT;
    const name = String(direction);
    if (!this.bits.has(name)) this.bits.set(name, (2 * SMALL_BIT) << (this.bits.size % SHARED_BITS));
    return this.bits.get(name) as number;
  }

  operation(shape: Operation): Term {
    const { operand, variable } = shape;
    const bounds: readonly EndPoint<Term>[] =
      shape.op === 'integral' ? (shape.range ?? []) : shape.op === 'rate' ? [] : [shape.place];
    const args = [
      operand,
      variable.value,
      ...('held' in variable.motion ? variable.motion.held : []),
      ...bounds.filter((bound) => isFiniteBound(bound)),
      ...('scale' in shape ? [shape.scale] : []),
    ];
    return this.make(
      JSON.stringify(shape, (_, part: unknown) => (part as Partial<Term> | undefined)?.id ?? part),
      shape,
      args,
    );
  }

  qualified(value: Term, { unique, proviso }: Pick<Term & { op: 'qualified' }, 'unique' | 'proviso'>): Term {
    const args = [value, ...(unique?.zeros ?? [])];
    return this.make(
      `qualified ${args.map(({ id }) => id).join()} ${proviso}`,
      { op: 'qualified', unique, proviso },
      args,
    );
  }

  /** A term with `place` for the symbol that is the variable. */
  replaced(value: Term, variable: Variable<Term>, place: Term, known = new Map<Term, Term>()): Term {
    const isUntouched = (term: Term): boolean => !(term.mask & variable.value.mask);
    const combine = (term: Term, args: Term[]): Term => {
      if (term === variable.value) return place;
      if (isUntouched(term)) return term;
      return isOperation(term)
        ? this.operation({ op: 'valueAt', operand: term, variable, place })
        : this.withArguments(term, args);
    };
    return foldTerm(value, known, combine, (term) => isOperation(term) || isUntouched(term));
  }

  private withArguments(term: Term & Arithmetical, args: readonly Term[]): Term {
    const [a, b, c] = args;
    switch (term.op) {
      case 'number':
      case 'symbol':
      case 'pi':
      case 'i':
        return term;
      case 'function':
        return this.apply(term.name, a);
      case 'select':
        return this.select(a, b, c);
      case 'conjugate':
        return this.conjugate(a);
      case 'qualified':
        return this.qualified(a, {
          ...term,
          unique: term.unique && { ...term.unique, zeros: args.slice(1) },
        });
      default:
        return this[term.op](a, b);
    }
  }

  private rateOf(term: Term, rates: readonly Term[], direction: Along): Term {
    if (isOperation(term)) return this.rateOfOperation(term, direction);
    if (term.op === 'symbol') return this.rateOfSymbol(term.name, direction);
    if (term.op === 'qualified') return this.withArguments(term, term.args.with(0, rates[0]));
    if (rates.every((rate) => rate === this.zero)) return this.zero;
    const [[a, b], [da, db, dc]] = [term.args, rates];
    switch (term.op) {
      case 'mul':
        return this.add(this.mul(da, b), this.mul(a, db));
      case 'div':
        return this.div(this.sub(da, this.mul(term, db)), b);
      case 'pow': {
        const lower = b.constant ? this.number(b.constant.sub(1)) : this.sub(b, this.one);
        const alongBase = this.isZero(b)
          ? this.zero
          : this.mul(this.mul(b, lower === this.one ? a : this.pow(a, lower)), da);
        return this.add(alongBase, this.mul(this.mul(term, this.apply('log', a)), db));
      }
      case 'function':
        return this.mul(substituteInto<Term>(this, ELEMENTARY[term.name].derivative, a), da);
      case 'select':
        return this.jumped(term, this.select(a, db, dc), da);
      default:
        return this.withArguments(term, rates);
    }
  }

  private jumped(before: Term, rate: Term, turn: Term): Term {
    if (turn !== this.zero)
      this.jumps.set(rate, Math.max(this.jumps.get(rate) ?? 0, 1 + (this.jumps.get(before) ?? 0)));
    return rate;
  }

  private rateOfSymbol(name: string, direction: Along): Term {
    if (name === direction) return this.one;
    const partials = this.jets.partials(name);
    if (partials.length > 0 || typeof direction === 'string')
      return this.sum(
        partials.map((each) =>
          this.mul(
            this.bare(each.name),
            this.diff(this.background(this.argumentOf(each.argument)), direction),
          ),
        ),
      );
    const rate = this.jets.derivative(name, direction);
    return typeof rate === 'string' ? this.bare(rate) : rate === 0 ? this.zero : this.one;
  }

  /** By differences, unless it plainly does not change. */
  private rateOfOperation(term: Term & Operation, direction: Along): Term {
    const { motion } = term.variable;
    const isBound =
      term.op !== 'rate' &&
      (term.op !== 'integral' || term.range !== undefined) &&
      ('axis' in motion ? motion.axis === direction : motion.names.join() === direction);
    const moving = isBound ? term.args.slice(2) : term.args;
    if (moving.every((part) => this.isZero(this.diff(part, direction)))) return this.zero;
    const text = typeof direction === 'number' ? this.jets.coordinates[direction] : direction;
    return this.operation({
      op: 'rate',
      operand: term,
      variable: {
        value: this.bare(text),
        motion: typeof direction === 'number' ? { axis: direction } : alone(text),
        text,
      },
    });
  }

  private binary(op: Binary, a: Term, b: Term): Term {
    const key = `${op} ${a.id} ${b.id}`;
    return this.terms.get(key) ?? this.make(key, { op }, [a, b], constantOf(op, a.constant, b.constant));
  }

  private symbolMask(name: string): number {
    const { jets } = this;
    if (jets.isComposed(name)) return ~SMALL_BIT;
    return (jets.functions.get(jets.parse(name).base) ?? []).reduce(
      (mask, coordinate) => mask | this.maskOf(coordinate),
      this.maskOf(name),
    );
  }

  private make(
    key: string,
    shape: Arithmetical | Operation,
    args: readonly Term[],
    constant?: Fraction,
  ): Term {
    let term = this.terms.get(key);
    if (term) return term;
    if (this.terms.size > MAX_TERMS) throw new TooLarge(`the formulas have more than ${MAX_TERMS} parts`);
    // An excess in the small names is evaluated at a single point, and does not depend on their size.
    const isOfSize = 'variable' in shape && shape.variable.value.mask === SMALL_BIT;
    let [mask, isLocal] = [
      shape.op === 'symbol' ? this.symbolMask(shape.name) : 0,
      isOfSize || !('variable' in shape),
    ];
    for (const argument of args) [mask, isLocal] = [mask | argument.mask, isLocal && argument.isLocal];
    this.terms.set(
      key,
      (term = {
        id: this.terms.size,
        args,
        mask: isOfSize ? mask & ~SMALL_BIT : mask,
        isLocal,
        constant,
        ...shape,
      }),
    );
    return term;
  }
}
