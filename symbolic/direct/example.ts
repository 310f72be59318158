// One concrete instance of the declarations: numbers for the constants, and actual functions for the free ones.
import Fraction from 'fraction.js';
import { randomStream } from '../../src/numerics/random.js';
import type { Point } from '../numeric/region.js';
import type { Laws } from './laws.js';
import type { Arithmetic, Num } from './numbers/arithmetic.js';
import { SMALLNESS, type Term } from './term.js';

/** Where the small names must have some size: in the domain, and in a counterexample. */
const TYPICAL_SMALLNESS = 1e-9;

export interface Exactness {
  readonly math: Arithmetic;
  /** The bits that quadratures and flows aim at. */
  readonly goal: number;
  /** Each step towards a limit comes closer by so many bits. */
  readonly stride: number;
  /** The same for reading an order, where only growth must be seen. */
  readonly orderStride: number;
  /** Counts operations, and throws `NoValue` when there have been too many. */
  spend(work: number): void;
}

export interface Choice {
  readonly laws: Laws;
  readonly point: Point;
  readonly seed: number;
  /** Picks the kind of functions. Without it they are known only by their derivatives at the point. */
  readonly style?: number;
}

/** An operator has no value in an example. Some kinds stand in the way of any pass. */
export class NoValue extends Error {
  constructor(
    /** `rough` is `unknown` for want of digits. */
    readonly kind: 'outside' | 'rough' | 'slow' | 'unknown' | 'diverges' | 'ambiguous',
    reason: string,
  ) {
    super(reason);
  }
}

const codesOf = (name: string): number =>
  Array.from(name, (letter) => letter.charCodeAt(0)).reduce(
    (hash, code) => (31 * hash + code) % 1_000_003,
    0,
  );

export class Example {
  private readonly origins = new Map<string, Fraction>();
  /** What its evaluation took for granted. */
  readonly provisos = new Set<string>();

  /** `knobs` take the place of the point's numbers. `@f` is the value that shapes the function f. */
  constructor(
    readonly choice: Choice,
    readonly precision: Exactness,
    readonly knobs: ReadonlyMap<string, Num> = new Map(),
    private readonly shapes = new Map<string, Term>(),
    /** A step on the way to meeting some conditions, which may lie outside the domain. */
    readonly isTrial = false,
  ) {}

  with(names: readonly string[], values: readonly Num[], isTrial = false): Example {
    return new Example(
      this.choice,
      this.precision,
      new Map([...this.knobs, ...names.map((name, k) => [name, values[k]] as const)]),
      this.shapes,
      isTrial,
    );
  }

  knob(name: string): Num {
    return this.knobs.get(name) ?? this.precision.math.of(this.drawn(name.replace(/^@(?!small)/, '')));
  }

  /** The knobs that a free symbol depends on. */
  knobsOf(name: string): string[] {
    const { laws } = this.choice;
    const { jets } = laws.terms;
    if (jets.isComposed(name)) return [`@${jets.composedJet(name).base}`];
    if (laws.implicit.has(name) || !jets.functions.has(jets.parse(name).base))
      return name === SMALLNESS ? [] : [name];
    const { root, axes } = this.freedomOf(name);
    return [
      `@${root}`,
      ...axes.flatMap((axis) => [`@${jets.derivative(root, axis)}`, jets.coordinates[axis]]),
    ];
  }

  /** A free derivative as a formula, along those coordinates in which it obeys no equation. */
  functionOf(name: string): Term {
    const { terms } = this.choice.laws;
    const { jets } = terms;
    const { root, axes } = this.freedomOf(name);
    const shape = this.shape(
      root,
      axes.map((axis) => {
        const coordinate = jets.coordinates[axis];
        return {
          offset: terms.sub(terms.bare(coordinate), terms.number(this.origin(coordinate))),
          slope: String(jets.derivative(root, axis)),
        };
      }),
    );
    return axes
      .flatMap((axis) => Array<number>(jets.parse(name).orders[axis]).fill(axis))
      .reduce((value, axis) => terms.diff(value, axis), shape);
  }

  /** A function of fields, or a derivative of one, as a formula in the symbols @0, @1 and so on. */
  composedOf(name: string): Term {
    const { terms } = this.choice.laws;
    const { base, orders } = terms.jets.composedJet(name);
    const shape = this.shape(
      base,
      terms.jets
        .partials(base)
        .map((each, k) => ({ offset: terms.sub(terms.bare(`@${k}`), terms.one), slope: each.name })),
    );
    return orders
      .flatMap((order, k) => Array<string>(order).fill(`@${k}`))
      .reduce((value, slot) => terms.diff(value, slot), shape);
  }

  /** Kept, since finding the fraction that a double stands for takes milliseconds. */
  private origin(coordinate: string): Fraction {
    if (!this.origins.has(coordinate)) this.origins.set(coordinate, new Fraction(this.drawn(coordinate)));
    return this.origins.get(coordinate) as Fraction;
  }

  private drawn(name: string): number {
    if (name === SMALLNESS) return TYPICAL_SMALLNESS;
    return (
      this.choice.point.get(name) ??
      Number((0.4 + randomStream(this.choice.seed, codesOf(name))()).toFixed(3))
    );
  }

  private freedomOf(name: string): { root: string; axes: number[] } {
    const { laws } = this.choice;
    const { jets } = laws.terms;
    const { base, orders } = jets.parse(name);
    const axes = [...orders.keys()].filter(
      (axis) => jets.variesAlong(base, axis) && !laws.evolves(name, axis),
    );
    return {
      root: jets.name({ base, orders: orders.map((order, axis) => (axes.includes(axis) ? 0 : order)) }),
      axes,
    };
  }

  /** It has the point's value and slopes. By style it keeps its sign or not, and is monotonic or not. */
  private shape(name: string, along: readonly { offset: Term; slope: string }[]): Term {
    const key = [name, ...along.map(({ slope }) => slope)].join();
    const known = this.shapes.get(key);
    if (known) return known;
    const {
      laws: { terms },
      seed,
      style = 0,
    } = this.choice;
    const [keepsSign, isWavy] = [style % 2 === 0, style % 4 === 1 || style % 4 === 2];
    const random = randomStream(seed, codesOf(name), 1);
    const number = (size: number): Term =>
      terms.number(new Fraction(Math.round(1000 * size * (0.4 + 0.6 * random())), 1000));
    const start = terms.bare(`@${name}`);
    const rises = along.map(({ offset, slope }) =>
      terms.mul(offset, keepsSign ? terms.div(terms.bare(`@${slope}`), start) : terms.bare(`@${slope}`)),
    );
    const waves = Array.from({ length: along.length + 1 }, () => {
      const angle = terms.sum(
        along.map(({ offset }, k) =>
          isWavy ? terms.mul(number(2), offset) : terms.mul(number(1), rises[k]),
        ),
      );
      const phase = number(6);
      const tangent = terms.add(terms.apply('sin', phase), terms.mul(angle, terms.apply('cos', phase)));
      return terms.mul(
        number((isWavy ? 2 : 0.45) / (along.length + 1)),
        terms.sub(terms.apply('sin', terms.add(phase, angle)), tangent),
      );
    });
    const change = terms.sum([...rises, ...waves]);
    const shape =
      along.length === 0
        ? start
        : keepsSign
          ? terms.mul(start, terms.apply('exp', change))
          : terms.add(start, change);
    this.shapes.set(key, shape);
    return shape;
  }
}
