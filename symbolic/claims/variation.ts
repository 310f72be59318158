// What moves, and what is held fixed, when a quantity is varied. Where the declarations leave that open, nothing is guessed.
import { listed } from '../../src/listener.js';
import { axes } from '../geometry/tensor.js';
import { alone, Unsettled, type Motion, type Variable } from './calculus.js';
import type { Interpreter } from './interpreter.js';

/** A quantity, and those that are said to be held fixed while it varies. */
export interface Varied<T> {
  readonly value: T;
  readonly text: string;
  readonly held: readonly T[];
}

interface Movement<T> {
  readonly motion: Motion<T>;
  /** Names that are held fixed though nobody said so. */
  readonly still?: readonly string[];
}

const unique = (names: readonly string[]): string[] => [...new Set(names)];
const without = (names: readonly string[], others: readonly string[]): string[] =>
  names.filter((name) => !others.includes(name));
const openFor = (text: string): string =>
  `it is open what is held fixed as ${text} varies; say so with hold(...), as in diff(M, S, hold(J))`;

export class Variation<T> {
  constructor(private readonly interpreter: Interpreter<T>) {}

  /** Whether a value has constants in it, and nothing else. */
  isParameter(value: T): boolean {
    const names = this.symbolsOf(value);
    return names.length > 0 && names.every((name) => this.interpreter.jets.isConstant(name));
  }

  /** For a limit or an integral, whose variable moves all that depends on it. */
  along(operand: T, by: Varied<T>, operator: (variable: Variable<T>) => T): T {
    const reading = this.isParameter(by.value) ? this.ofParameter(operand, by) : this.ofField(operand, by);
    if (!reading) throw new Unsettled(openFor(by.text));
    return this.noted(operator({ ...by, motion: reading.motion }), reading, by);
  }

  derivative(operand: T, by: Varied<T>): T {
    const { calculus } = this.interpreter;
    const isParameter = this.isParameter(by.value);
    const subject = isParameter && !this.isParameter(operand) ? this.nameOf(operand) : undefined;
    // Nobody writes dr/dtau to mean zero.
    if (subject && !this.interpreter.jets.isComposed(subject))
      throw new Unsettled(
        `${subject} does not depend on the constant ${by.text}; for a rate along a curve, use along(...) or tex.curve`,
      );
    const reading = isParameter ? this.ofParameter(operand, by) : this.partially(operand, by);
    if (reading) return this.noted(calculus.rate(operand, { ...by, motion: reading.motion }), reading, by);
    const names = isParameter ? this.familyOf([by.value]) : undefined;
    if (by.held.length > 0 || names?.ties.length) throw new Unsettled(openFor(by.text));
    const slopes = (value: T): T[] =>
      names?.names.map((name) => this.rate(value, name, alone(name))) ??
      this.axes.map((axis) => this.interpreter.algebra.diff(value, axis));
    return this.quotient(slopes(operand), slopes(by.value), openFor(by.text));
  }

  /** The ratio of two changes, which must be the same in every direction. */
  quotient(above: readonly T[], below: readonly T[], otherwise: string): T {
    const { algebra, calculus } = this.interpreter;
    const first = Math.max(
      0,
      below.findIndex((slope) => !algebra.isZero(slope)),
    );
    const ratio = algebra.div(above[first], below[first]);
    const zeros = above
      .flatMap((slope, k) => (k === first ? [] : [algebra.sub(slope, algebra.mul(ratio, below[k]))]))
      .filter((zero) => !algebra.isZero(zero));
    return zeros.length > 0 ? calculus.qualified(ratio, { unique: { zeros, otherwise } }) : ratio;
  }

  /** The derivative along each independent constant of these values, by its name. A first law must hold along every one. */
  directions(values: readonly T[]): [name: string, rate: (value: T) => T][] {
    const { names, ties } = this.familyOf(values);
    const dependent = ties.reduce<string[]>(
      (taken, tie) => [
        ...taken,
        ...without(
          this.symbolsOf(tie).filter((name) => names.includes(name)),
          taken,
        ).slice(-1),
      ],
      [],
    );
    return without(names, dependent).map((name) => [
      name,
      (value) => this.rate(value, name, { names: [name, ...dependent], held: ties }),
    ]);
  }

  private get axes(): number[] {
    return axes(this.interpreter.declarations.coordinates.length);
  }

  private rate(value: T, name: string, motion: Motion<T>): T {
    const { calculus, algebra } = this.interpreter;
    return calculus.rate(value, { value: algebra.symbol(name), motion, text: name });
  }

  private symbolsOf(value: T): string[] {
    return this.interpreter.calculus.symbolsOf(value);
  }

  private nameOf(value: T): string | undefined {
    const { algebra, calculus } = this.interpreter;
    const [name, ...others] = this.symbolsOf(value) as [string?];
    if (name === undefined || others.length > 0) return undefined;
    const slope = calculus.rate(value, { value: algebra.symbol(name), motion: alone(name), text: name });
    return algebra.constant(slope)?.equals(1) ? name : undefined;
  }

  private noted(value: T, { still = [] }: Movement<T>, { text }: Varied<T>): T {
    const proviso = `${listed(still)} ${still.length > 1 ? 'are' : 'is'} held fixed as ${text} varies: the claim does not say so`;
    return still.length > 0 ? this.interpreter.calculus.qualified(value, { proviso }) : value;
  }

  /** The constants of these values, with those that assumptions tie to them. */
  private familyOf(values: readonly T[], fixed: readonly string[] = []): { names: string[]; ties: T[] } {
    const { assumptions, declarations } = this.interpreter;
    const freeIn = (all: readonly T[]): string[] =>
      without(unique(all.flatMap((value) => this.symbolsOf(value))), [...declarations.fixed, ...fixed]);
    const relations = assumptions.filter((each) => this.isParameter(each));
    for (let ties: T[] = []; ;) {
      const names = freeIn([...values, ...ties]);
      const reached = relations.filter((tie) => this.symbolsOf(tie).some((name) => names.includes(name)));
      if (reached.length === ties.length) return { names, ties };
      ties = reached;
    }
  }

  /** The functions that assumptions tie to any of these names. */
  private tiedTo(names: readonly string[]): string[] {
    const { assumptions, jets } = this.interpreter;
    const bases = assumptions.map((each) => this.symbolsOf(each).map((name) => jets.parse(name).base));
    for (let tied: string[] = []; ;) {
      const reached = unique(
        bases.filter((all) => all.some((base) => names.includes(base) || tied.includes(base))).flat(),
      ).filter((base) => jets.functions.has(base));
      if (reached.length === tied.length) return tied;
      tied = reached;
    }
  }

  /** Bare names that are held leave the family. Other quantities that are held are conditions on it. */
  private stated({ value, held }: Varied<T>): { names: string[]; ties: T[]; conditions: T[] } {
    const conditions = held.filter((each) => !this.nameOf(each));
    const family = this.familyOf(
      [value, ...conditions],
      held.flatMap((each) => this.nameOf(each) ?? []),
    );
    const own = this.nameOf(value);
    return { ...family, names: unique([...(own ? [own] : []), ...family.names]), conditions };
  }

  private ofParameter(operand: T, by: Varied<T>): Movement<T> | undefined {
    const { names, ties, conditions } = this.stated(by);
    const [present, own] = [this.symbolsOf(operand), this.nameOf(by.value)];
    const tied = this.tiedTo(names);
    const [unknown] = present.filter((name) => tied.includes(this.interpreter.jets.parse(name).base));
    if (unknown)
      throw new Unsettled(
        `an assumption does not say how ${unknown} changes with ${by.text}; give it under "define"`,
      );
    const held = [...ties, ...conditions];
    // Beside a bare constant the others are plainly fixed. Beside a formula, that depends on which were chosen as constants.
    const stated = [
      ...names,
      ...this.interpreter.declarations.fixed,
      ...by.held.flatMap((each) => this.symbolsOf(each)),
    ];
    const still = own
      ? []
      : without(
          present.filter((name) => this.interpreter.declarations.constants.includes(name)),
          stated,
        );
    if (names.length === held.length + 1) return { motion: { names, held }, still };
    if (!own || names.length <= held.length) return undefined;
    const others = without(
      present.filter((name) => names.includes(name)),
      [own],
    );
    if (others.length === 0) return { motion: alone(own) };
    // To hold the operand's own names would leave nothing to vary, so it is they that follow.
    const isCertain = others.length === held.length && !present.includes(own);
    return isCertain
      ? { motion: { names: [own, ...others], held }, still: without(names, [own, ...others]) }
      : undefined;
  }

  /** What varies from place to place in a value, besides `names` and functions of them. */
  private othersIn(value: T, names: readonly string[]): string[] {
    const { interpreter } = this;
    const { jets } = interpreter;
    return unique(
      this.symbolsOf(value).flatMap((name) => {
        const partials = jets.partials(name);
        if (partials.length > 0)
          return partials.flatMap(({ argument }) => this.othersIn(interpreter.argument(argument), names));
        return jets.isConstant(name) || names.includes(name) ? [] : [name];
      }),
    );
  }

  private axesOf(value: T): number[] {
    const { algebra } = this.interpreter;
    return this.axes.filter((axis) => !algebra.isZero(algebra.diff(value, axis)));
  }

  private ofField(operand: T, by: Varied<T>): Movement<T> | undefined {
    const {
      algebra,
      declarations: { coordinates },
    } = this.interpreter;
    const own = this.nameOf(by.value);
    const held = by.held.flatMap((each) => this.nameOf(each) ?? []);
    const open = this.axesOf(by.value).filter((axis) => !held.includes(coordinates[axis]));
    const isField = own !== undefined && !coordinates.includes(own);
    const others = isField ? this.othersIn(operand, [own, ...held]) : [];
    if (isField && others.length === 0) return { motion: alone(own) };
    if (held.length < by.held.length || held.some((name) => !coordinates.includes(name))) return undefined;
    if (open.length === 1) return { motion: { axis: open[0] } };
    const isApart = open.some((axis) =>
      others.every((name) => !this.axesOf(algebra.symbol(name)).includes(axis)),
    );
    return isField && isApart ? { motion: alone(own), still: others } : undefined;
  }

  /** A partial derivative by a field or a velocity. Undefined where only the total derivative has a meaning. */
  private partially(operand: T, by: Varied<T>): Movement<T> | undefined {
    const { jets } = this.interpreter;
    const [own, held] = [this.nameOf(by.value), by.held.flatMap((each) => this.symbolsOf(each))];
    if (held.length > 0 && held.every((name) => jets.coordinates.includes(name)))
      return this.ofField(operand, by);
    if (held.length > 0) {
      const { names, conditions } = this.stated(by);
      const moving = names.filter((name) => !jets.isConstant(name));
      const still = this.othersIn(operand, [...moving, ...held]);
      return moving.length === conditions.length + 1
        ? { motion: { names: moving, held: conditions }, still }
        : undefined;
    }
    const still = this.othersIn(operand, this.symbolsOf(by.value));
    const ambiguous = new Unsettled(`${openFor(by.text)}. The total derivative is d(...)/d(${by.text})`);
    if (own === undefined || jets.partials(own).length > 0) {
      if (still.length > 0 && this.symbolsOf(by.value).some((name) => name.startsWith('diff(')))
        throw ambiguous;
      return undefined;
    }
    const { base } = jets.parse(own);
    const basesOf = (names: readonly string[]): string[] => names.map((name) => jets.parse(name).base);
    if (still.length > 0 && !basesOf(this.othersIn(operand, [])).includes(base)) return undefined;
    const tied = own === base ? this.tiedTo([base]) : [];
    if (basesOf(still).some((other) => tied.includes(other))) throw ambiguous;
    return { motion: alone(own), still };
  }
}
