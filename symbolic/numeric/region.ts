// Finds points that lie in the domain and satisfy the assumptions. The search runs in doubles, and
// whatever it finds is checked again with error bounds before a verdict rests on it.
import { reachable, symbolsIn, type Graph, type Node } from '../../src/expression/graph.js';
import { Tape, toDouble } from '../../src/expression/tape.js';
import { searchGrid, zerosAlong } from './line-search.js';

export interface Constraint {
  readonly node: Node;
  readonly is: '>' | '>=' | '!=' | '=';
}

/** A symbol that is fixed as a root of `node`, given the symbols before it. */
export interface Implicit {
  readonly name: string;
  readonly node: Node;
}

/** Free symbols have the decimal value that the double prints as; implicit ones are near their root. */
export type Point = ReadonlyMap<string, number>;

const BLIND_DRAWS = 30;
const REPAIRS = 25;
/** A region that has given no point in so many attempts is not searched again. */
const MAX_FAILURES = 8;
const MAX_CUTS = 24;
/** How nearly an equation holds at a root that was found in doubles. */
const NEARLY_ZERO = 1e-9;

/** A number well inside an interval, with no more digits than that takes. */
function inside(from: number, to: number, fraction: number): number {
  if (from === -Infinity) return to === Infinity ? fraction : -inside(-to, Infinity, fraction);
  if (to === Infinity) to = from + 2 * Math.max(1, Math.abs(from));
  const x = from + (to - from) * (0.15 + 0.7 * fraction);
  return Number(
    x.toPrecision(Math.min(17, 5 + Math.max(0, Math.ceil(Math.log10(Math.abs(x) / (to - from))) || 0))),
  );
}

export class Region {
  private readonly names: string[];
  /** The symbols that matter to a constraint or a switch, and that are not solved for. */
  private readonly free: number[];
  private readonly tape: Tape;
  private readonly equations: { slot: number; tape: Tape; inputs: number[]; roots: Map<string, number[]> }[];
  /** The large and small numbers in the formulas, near which things happen. */
  private readonly landmarks: number[];
  private readonly grid: number[];
  private failuresLeft = MAX_FAILURES;

  /** `switches` are watched along lines, and points give a value to every symbol in `others` too. */
  constructor(
    graph: Graph,
    private readonly constraints: readonly Constraint[],
    implicit: readonly Implicit[],
    private readonly switches: readonly Node[],
    others: readonly Node[],
    private readonly random: () => number,
  ) {
    const watched = [...constraints.map(({ node }) => node), ...switches];
    const all = [...watched, ...implicit.map(({ node }) => node)];
    this.names = symbolsIn([...all, ...others]).sort();
    const inputs = this.names.map((name) => graph.symbol(name));
    const relevant = new Set(symbolsIn(all));
    this.free = this.names.flatMap((name, slot) =>
      relevant.has(name) && !implicit.some((each) => each.name === name) ? [slot] : [],
    );
    this.tape = new Tape(watched, inputs);
    this.equations = implicit.map(({ name, node }) => ({
      slot: this.names.indexOf(name),
      tape: new Tape([node], inputs),
      inputs: symbolsIn([node]).flatMap((each) => (each === name ? [] : [this.names.indexOf(each)])),
      roots: new Map(),
    }));
    const literals = reachable(all).flatMap((node) =>
      node.op === 'number' ? [Math.abs(toDouble(node.value))] : [],
    );
    this.landmarks = literals.filter((size) => size > 10 || size < 0.1).slice(0, 20);
    this.grid = searchGrid(this.landmarks);
  }

  /** A random point. Early `styles` have short values of order one; later ones range more widely. */
  draw(style: number, attempts = 6): Point | undefined {
    const { random } = this;
    for (let attempt = 0; attempt < attempts && this.failuresLeft > 0; attempt++) {
      let best: { values: number[]; faults: number } | undefined;
      for (let tries = 0; tries < BLIND_DRAWS && best?.faults !== 0; tries++) {
        const spread = [0.8, 0.8, 2, 1, 4, 2][(style + attempt) % 6];
        const negative = style + attempt === 0 && tries < BLIND_DRAWS / 2 ? 0 : 0.5;
        const fresh = (): number => (random() < negative ? -1 : 1) * 10 ** (spread * (random() - 0.4));
        const values = this.names.map(() => Number(fresh().toPrecision(style < 2 ? 3 : 13)));
        const faults = this.faults(values, () => Math.floor(random() * 1e6));
        if (!best || faults < best.faults) best = { values, faults };
      }
      const values = best && this.repair(best.values, best.faults);
      this.failuresLeft = values ? Infinity : this.failuresLeft - 1;
      if (values) return this.pointOf(values);
    }
    return undefined;
  }

  /** How many operations one evaluation of the constraints and switches takes, roughly. */
  get cost(): number {
    return (
      this.tape.length + this.equations.reduce((sum, { tape }) => sum + this.grid.length * tape.length, 0)
    );
  }

  /** The symbols along which a point can be moved. */
  get movable(): string[] {
    return this.names.filter((_, slot) => !this.equations.some((each) => each.slot === slot));
  }

  /** Points on the line along one symbol: inside each stretch between the zeros of the switches and constraints, and near its ends. */
  along(point: Point, name: string, closeness = [0.03, 1e-5]): Point[] {
    const start = this.names.map((each) => point.get(each) as number);
    const slot = this.names.indexOf(name);
    const cuts = this.free.includes(slot)
      ? this.cutsAlong(start, slot, this.constraints.length + this.switches.length)
      : [];
    const scattered = this.grid.filter(() => this.random() < 0.05).map((x) => Number(x.toPrecision(6)));
    return [...this.between(cuts), ...this.beside(cuts, closeness), ...scattered].flatMap((x) => {
      const values = start.with(slot, x);
      return this.faults(values) === 0 ? [this.pointOf(values)] : [];
    });
  }

  /** The signs of the switches at a point. */
  cellOf(point: Point): string {
    const tape = this.run(
      this.tape,
      this.names.map((name) => point.get(name) as number),
    );
    return this.switches.map((_, k) => Math.sign(tape.value(this.constraints.length + k))).join();
  }

  /** The point with every other choice of one root. */
  *otherRoots(point: Point): Generator<Point> {
    for (let level = 0; level < this.equations.length; level++) {
      const start = this.names.map((name) => point.get(name) as number);
      const count = Math.min(MAX_CUTS, this.rootsOf(level, start).length);
      for (let choice = 0; choice < count && count > 1; choice++) {
        const values = [...start];
        if (this.faults(values, (at) => (at === level ? choice : undefined)) === 0)
          yield this.pointOf(values);
      }
    }
  }

  private pointOf(values: readonly number[]): Point {
    return new Map(this.names.map((name, slot) => [name, values[slot]]));
  }

  private run(tape: Tape, values: readonly number[]): Tape {
    values.forEach((value, slot) => tape.set(slot, value));
    tape.run();
    return tape;
  }

  private line(tape: Tape, values: readonly number[], slot: number, output: number): (x: number) => number {
    this.run(tape, values);
    return (x) => {
      tape.set(slot, x);
      tape.run();
      return tape.value(output);
    };
  }

  private rootsOf(level: number, values: readonly number[]): number[] {
    const { inputs, roots } = this.equations[level];
    const key = inputs.map((slot) => values[slot]).join();
    const found = roots.get(key) ?? this.searchRoots(level, values);
    roots.set(key, found);
    return found;
  }

  private searchRoots(level: number, values: readonly number[]): number[] {
    const { slot, tape } = this.equations[level];
    const fn = this.line(tape, values, slot, 0);
    const { crossings } = zerosAlong(fn, this.grid);
    const roots = crossings.filter(
      (x) =>
        Math.abs(fn(x)) <= 1e3 * tape.error(0) + 1e-300 ||
        Math.abs(fn(x)) < 1e-6 * Math.abs(fn(x * (1 + 1e-6))),
    );
    return this.nearest(roots.map((x) => (Math.abs(x) < 1e-12 && fn(0) === 0 ? 0 : x)));
  }

  /** Of zeros that may be countless, those nearest to 0 or to a landmark. */
  private nearest(zeros: readonly number[]): number[] {
    const distance = (x: number): number =>
      Math.min(...[0, ...this.landmarks].map((size) => Math.abs(Math.abs(x) - size)));
    return zeros.toSorted((a, b) => distance(a) - distance(b)).slice(0, MAX_CUTS);
  }

  /** Solves for the implicit symbols in place, and counts what is violated. Without a choice, the nearest root is kept. */
  private faults(values: number[], choose: (level: number) => number | undefined = () => undefined): number {
    for (let level = 0; level < this.equations.length; level++) {
      const { slot } = this.equations[level];
      const roots = this.rootsOf(level, values);
      if (roots.length === 0) return this.constraints.length + this.equations.length - level;
      const nearest = roots.reduce((best, x) =>
        Math.abs(x - values[slot]) < Math.abs(best - values[slot]) ? x : best,
      );
      const choice = choose(level);
      values[slot] = choice === undefined ? nearest : roots[choice % roots.length];
    }
    const tape = this.run(this.tape, values);
    return this.constraints.reduce((count, { is }, k) => {
      const [value, error] = [tape.value(k), tape.error(k) || 0];
      // Doubles cannot tell that a value is not zero, so that is left to the exact check.
      const holds =
        is === '='
          ? Math.abs(value) <= 1e3 * error + NEARLY_ZERO
          : is === '!='
            ? !Number.isNaN(value)
            : is === '>'
              ? value > 0
              : value >= -error;
      // The fraction lets a repair descend towards a small region.
      return holds ? count : count + 1 - 0.01 / (1 + Math.log1p(Math.abs(value)) || Infinity);
    }, 0);
  }

  private cutsAlong(values: readonly number[], slot: number, outputs: number): number[] {
    // Every output is scanned on the same grid, so one run serves all.
    const tape = this.run(this.tape, values);
    const onGrid = new Map(
      this.grid.map((x) => {
        tape.set(slot, x);
        tape.run();
        return [x, Array.from({ length: outputs }, (_, output) => tape.value(output))];
      }),
    );
    const cuts = Array.from({ length: outputs }, (_, output) => {
      if (this.constraints.at(output)?.is === '!=') return [];
      const line = this.line(tape, values, slot, output);
      const { crossings, approaches } = zerosAlong((x) => onGrid.get(x)?.[output] ?? line(x), this.grid);
      return this.nearest([...crossings, ...approaches]);
    });
    return cuts
      .flat()
      .sort((a, b) => a - b)
      .filter((x, i, all) => i === 0 || x - all[i - 1] > 1e-13 * Math.abs(x) + 1e-100);
  }

  private between(cuts: readonly number[]): number[] {
    return [-Infinity, ...cuts].map((from, i) => inside(from, cuts.at(i) ?? Infinity, this.random()));
  }

  /** Close to each cut, on both sides. */
  private beside(cuts: readonly number[], closeness = [0.03, 1e-5]): number[] {
    return cuts.flatMap((cut, i) => {
      const room = (next: number | undefined): number =>
        Math.min(Math.abs((next ?? Infinity) - cut), Math.max(1, Math.abs(cut)));
      return closeness.flatMap((part) => [
        inside(cut - part * room(cuts[i - 1]), cut, this.random()),
        inside(cut, cut + part * room(cuts[i + 1]), this.random()),
      ]);
    });
  }

  /** Moves one symbol at a time to where the least is violated. */
  private repair(values: number[], faults: number): number[] | undefined {
    const steps = Math.min(REPAIRS, 6 * this.free.length ** 2);
    for (let step = 0; faults > 0 && step < steps; step++) {
      const slot = this.free[Math.floor(this.random() * this.free.length)];
      const cuts = this.cutsAlong(values, slot, this.constraints.length);
      const scattered = this.equations.length > 0 ? this.grid.filter(() => this.random() < 0.1) : [];
      const candidates = [...this.between(cuts), ...cuts, ...this.beside(cuts), ...scattered].map((x, k) => {
        const moved = values.with(slot, x);
        // A cut itself is only a stepping stone: the edge of the domain is no place to test.
        const onEdge = k > cuts.length && k <= 2 * cuts.length;
        return { moved, faults: this.faults(moved) + (onEdge ? 1e-9 : 0), luck: this.random() };
      });
      const [best] = candidates.sort((a, b) => a.faults - b.faults || a.luck - b.luck);
      if (best.faults <= faults) [values, faults] = [best.moved, best.faults];
    }
    return faults === 0 ? values : undefined;
  }
}
