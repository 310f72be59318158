import { disc, type Disc } from '../../expression/disc.js';
import type { Node } from '../../expression/graph.js';
import type { Interval } from '../../expression/interval.js';
import type { Tape } from '../../expression/tape.js';
import type { RadialTable } from './table.js';

/** What a model's formulas are functions of: r, and the columns of its table, each followed by its slope. */
export class Inputs {
  constructor(
    readonly symbols: readonly Node[],
    readonly table?: RadialTable,
  ) {}

  run(tape: Tape, r: number): Tape {
    tape.set(0, r);
    this.table?.valuesAt(r).forEach((value, k) => tape.set(k + 1, value));
    tape.run();
    return tape;
  }

  discs(r: number, radius: number): Disc[] {
    return this.table ? [disc(r, radius), ...this.table.discsAt(r, radius)] : [disc(r, radius)];
  }

  /** Along the real axis, by the symbols' names. */
  intervals(r: number, radius: number): (name: string) => Interval {
    const discs = this.discs(r, radius);
    return (name) => {
      const { value, radius: spread } =
        discs[this.symbols.findIndex((node) => node.op === 'symbol' && node.name === name)];
      return [value - spread, value + spread];
    };
  }
}
