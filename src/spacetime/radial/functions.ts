// A model's functions of r, and how far one series may follow them.
import type { Decimal } from 'decimal.js';
import { brief, ObstacleError } from '../../errors.js';
import { decimalEvaluator, decimals } from '../../expression/decimal.js';
import { differentiator } from '../../expression/differentiate.js';
import { Graph, reachable, type Node } from '../../expression/graph.js';
import { Tape } from '../../expression/tape.js';
import { once } from '../../once.js';
import type { Names } from '../models/names.js';
import { CENTRE, SAME_PLACE } from '../profiles/profile.js';
import { coreBounds } from './core.js';
import { Inputs } from './inputs.js';
import { Label } from './label.js';
import { Resolution } from './resolution.js';
import { signChangeFinder, type SignChangeFinder } from './sign-changes.js';
import { RadialTable, type TableColumns } from './table.js';

/** Relative to r. Pieces shrink to this beside a point where a formula is not analytic, such as the 0 of sin(r)/r. */
const NARROWEST = 1e-9;
/** A smaller jump, relative to the function's size, is carried as error. */
const TEAR = 1e-9;

/** Where the bound on rounding passes this, the formulas are evaluated again in decimal.js. */
export const CANCELLATION = 3e-14;

/** Digits that a formula regular at the centre can lose at r, by cancelling down to r^3. */
export function digitsLostAt(r: number): number {
  return 6 * Math.ceil(Math.max(0, 6 - Math.log10(r)) / 2);
}

export interface RadialOptions {
  /** From the values of the functions, the size against which each counts. */
  readonly sizesOf: (values: readonly number[]) => number[];
  readonly table?: TableColumns;
  readonly label?: Label;
  /** The key of a density. */
  readonly mayJump?: string;
}

export class RadialFunctions {
  /** The formulas, then their r derivatives. */
  readonly nodes: readonly Node[];
  private readonly keys: readonly string[];
  private readonly inputs: Inputs;
  private readonly tape: Tape;
  private readonly rateOf: (node: Node) => Node;
  private readonly nextKink: SignChangeFinder;
  private readonly resolution: Resolution;
  private readonly jumps = new Map<number, number>();

  constructor(
    names: Names,
    texts: Readonly<Record<string, string>>,
    private readonly options: RadialOptions,
  ) {
    const { label = Label.PLAIN } = options;
    const table = options.table && new RadialTable(options.table);
    const graph = new Graph();
    const columns = table?.names ?? [];
    const symbols = ['r', ...columns.flatMap((name) => [name, `${name}'`])].map((name) => graph.symbol(name));
    const variables = new Map([
      ['r', label.node(graph, symbols[0])],
      ...columns.map((name) => [name, graph.symbol(name)] as const),
    ]);
    this.keys = Object.keys(texts);
    this.inputs = new Inputs(symbols, table);
    this.rateOf = differentiator(graph, (name) => (name === 'r' ? graph.one : graph.symbol(`${name}'`)));
    const formulas = Object.values(texts).map((text) => names.formula(graph, text, variables));
    this.nodes = [...formulas, ...formulas.map(this.rateOf)];
    this.tape = new Tape(this.nodes, symbols);
    const conditions = reachable(formulas).flatMap((node) => (node.op === 'select' ? [node.args[0]] : []));
    this.nextKink = this.signChangesOf([...new Set(conditions)]);
    this.resolution = new Resolution(
      formulas,
      this.inputs,
      once(() => coreBounds(graph, formulas, symbols[0], (nodes) => this.centralPowers(nodes))),
    );
  }

  /** The last r that the functions are known at. */
  get end(): number {
    return this.inputs.table?.end ?? Infinity;
  }

  /** Its outputs are those of `nodes`, until the next call. */
  at(r: number): Tape {
    return this.inputs.run(this.tape, r);
  }

  inDecimal(r: number, digitsLost: number, nodes = this.nodes): Decimal[] {
    const Digits = decimals(21 + 7 * Math.ceil(digitsLost / 7));
    const valueOf = this.inputs.intervals(r, 0);
    return nodes.map(decimalEvaluator(Digits, (name) => new Digits(valueOf(name)[0])));
  }

  /** The values of `nodes`, to nearly full precision even where a formula cancels or overflows. */
  valuesAt(r: number): number[] {
    const tape = this.at(r);
    const values = this.nodes.map((_, k) => tape.value(k));
    const count = this.keys.length;
    const isSound = this.options
      .sizesOf(values)
      .every(
        (size, k) =>
          tape.error(k) + r * tape.error(count + k) <=
          CANCELLATION * (size + r * Math.abs(values[count + k])),
      );
    return isSound ? values : this.inDecimal(r, digitsLostAt(r)).map((value) => value.toNumber());
  }

  signChangesOf(nodes: readonly Node[]): SignChangeFinder {
    return signChangeFinder(nodes, this.rateOf, this.inputs);
  }

  /** The relative error, out to r, that comes from the table and from jumps too small to refuse. */
  uncertainty(r: number): number {
    let total = this.inputs.table?.uncertainty(r) ?? 0;
    for (const [place, jump] of this.jumps) if (place < r) total += jump;
    return total;
  }

  /** As `Profile.nextBreak`. */
  nextBreak(from: number, to: number): number {
    this.checkContinuity(from, 2 * SAME_PLACE * from);
    const nearest = from + NARROWEST * (from || to);
    to = this.nextKink(from, this.inputs.table?.nextRow(from, to) ?? to);
    while (to > nearest) {
      const doubt = this.resolution.firstDoubt(from, to, this.sizesAt(to));
      if (doubt === undefined) return to;
      to = Math.max(nearest, from + (to - from) / 8, Math.min(doubt, from + 0.9 * (to - from)));
    }
    if (from > 0) this.checkContinuity((from + to) / 2, (to - from) / 2 + SAME_PLACE * from);
    return to;
  }

  private centralPowers(nodes: readonly Node[]): number[] {
    const [inner, outer] = [CENTRE, 1024 * CENTRE].map((r) =>
      this.inDecimal(r, 2 * digitsLostAt(CENTRE), nodes),
    );
    return inner.map((value, k) => Math.log2(outer[k].div(value).toNumber()) / 10);
  }

  private sizesAt(r: number): number[] {
    const tape = this.at(r);
    return this.options.sizesOf(
      this.keys.map((_, k) => (Number.isFinite(tape.value(k)) ? tape.value(k) : 0)),
    );
  }

  /** What each function gains from just below r to just above, beyond its slopes and its rounding. */
  private gainsAcross(r: number, step: number): number[] {
    const { keys } = this;
    const [below, above] = [-step, step].map((offset) => {
      const tape = this.at(r + offset);
      const fast = keys.map((_, k) => [tape.value(k) - offset * tape.value(keys.length + k), tape.error(k)]);
      if (fast.flat().every(Number.isFinite)) return fast;
      // A part of the formula has overflowed, as in the far tail of 1 / (1 + exp(-x)).
      const exact = this.inDecimal(r + offset, 0).map((value) => value.toNumber());
      return keys.map((_, k) => [
        exact[k] - offset * exact[keys.length + k],
        Number.EPSILON * Math.abs(exact[k]),
      ]);
    });
    return keys.map((_, k) => Math.abs(above[k][0] - below[k][0]) - 4 * (above[k][1] + below[k][1]));
  }

  /** Formulas are analytic within a piece, so they can jump only where one starts, or within one of the narrowest. */
  private checkContinuity(r: number, step: number): void {
    if (r === 0) return;
    const gains = this.gainsAcross(r, step).map((gain, k) =>
      this.keys[k] === this.options.mayJump ? 0 : gain,
    );
    if (!gains.some((gain) => gain > 0)) return;
    // What a root such as sqrt(r - c) gains shrinks with the step, and a jump does not.
    const [sizes, wider] = [this.sizesAt(r + step), this.gainsAcross(r, 100 * step)];
    const jumps = gains.map((gain, k) => (gain > 0 && !(gain < 0.9 * wider[k]) ? gain / sizes[k] : 0));
    const largest = Math.max(...jumps);
    this.jumps.set(r, largest);
    if (largest <= TEAR) return;
    const k = jumps.indexOf(largest);
    const detail = `${this.keys[k]} jumps by ${brief(gains[k], 3)} there, which tears the spacetime; only the density may jump`;
    throw new ObstacleError(
      'tear',
      { r: (this.options.label ?? Label.PLAIN).own(r) },
      'the areal radius jumps',
      detail,
    );
  }
}
