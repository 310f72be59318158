import { build } from './build.js';
import { Graph } from './graph.js';
import { parseFormula } from './parse.js';
import { Tape } from './tape.js';

/** A formula in one variable, as a function. */
export function functionOf(variable: string, text: string): (value: number) => number {
  const graph = new Graph();
  const input = graph.symbol(variable);
  const tape = new Tape(
    [
      build(graph, parseFormula(text), ({ kind, name }) =>
        kind === 'name' && name === variable ? input : undefined,
      ),
    ],
    [input],
  );
  return (value) => {
    tape.set(0, value);
    tape.run();
    return tape.value(0);
  };
}
