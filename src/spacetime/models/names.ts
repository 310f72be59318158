// The names that a model's formulas may use: its parameters, and the numbers of its background.
import { InputError } from '../../errors.js';
import { build } from '../../expression/build.js';
import { Graph, type Node } from '../../expression/graph.js';
import { parseFormula } from '../../expression/parse.js';
import { Tape } from '../../expression/tape.js';
import { asNumber, decimalNumber } from '../../fields.js';
import { SPEED_OF_LIGHT } from '../units.js';
import { UNIT_NAMES } from './units.js';

/** Each name stands for a formula in the names before it. They stay text, so that any arithmetic can take them. */
export class Names {
  /** What every model knows: the speed of light in km/s, and units in Mpc. */
  static readonly BUILT_IN = new Names([['c', String(SPEED_OF_LIGHT)], ...UNIT_NAMES]);

  private constructor(
    private readonly meanings: readonly (readonly [name: string, text: string, isRadial?: boolean])[],
  ) {}

  /** A radial one may name the variables of the formula that uses it. */
  with(name: string, text: string | number, isRadial = false): Names {
    return new Names([...this.meanings, [name, String(text), isRadial]]);
  }

  has(name: string): boolean {
    return this.meanings.some(([each]) => each === name);
  }

  /** A formula in these names and in `variables`, which come first. */
  formula(graph: Graph, text: string, variables?: ReadonlyMap<string, Node>): Node {
    const known: Node[] = [];
    const read = (source: string, count: number, own?: ReadonlyMap<string, Node>): Node =>
      build(graph, parseFormula(source), ({ kind, name }) => {
        if (kind !== 'name') return undefined;
        const k = this.meanings.findLastIndex(([each], position) => position < count && each === name);
        return (
          own?.get(name) ??
          (k < 0
            ? undefined
            : (known[k] ??= read(this.meanings[k][1], k, this.meanings[k][2] ? variables : undefined)))
        );
      });
    return read(text, this.meanings.length, variables);
  }

  /** A number, or a formula for one. */
  number(value: unknown): number {
    if (typeof value !== 'string' || !Number.isNaN(decimalNumber(value.trim()))) return asNumber(value);
    const tape = new Tape([this.formula(new Graph(), value)], []);
    tape.run();
    if (!Number.isFinite(tape.value(0))) throw new InputError('this formula has no finite value');
    return tape.value(0);
  }
}
