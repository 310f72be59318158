// Examples show a formula to hold only where it is one analytic function. So each side of every switch needs its own.
import type { Graph, Node } from '../../src/expression/graph.js';
import { isNowhere } from '../calculus/on-locus.js';
import { isFiniteBound } from '../claims/calculus.js';
import type { Setting } from '../judge/setting.js';
import { switchesOf } from '../numeric/reality.js';
import { divisorsOf } from './breaks.js';
import { foldTerm, isOperation, SMALLNESS, termsIn, type Term } from './term.js';

const MAX_SWITCHES = 4;

export interface SwitchCells {
  /** Where a root, a logarithm or an inverse function may turn or jump, and where a pole may enter an integral. */
  readonly watched: readonly Node[];
  /** Each lists what is positive in it. None is shown to be empty. Undefined if they cannot all be listed. */
  readonly open?: readonly (readonly Node[])[];
}

/** The parts of a term that are evaluated at the point. Within an operator, they are taken at its limits. */
function atLimits(setting: Setting, root: Term): Term[] {
  const { terms } = setting.algebras;
  return termsIn([root], isOperation).flatMap((term) => {
    if (!isOperation(term)) return [term];
    const { variable, operand } = term;
    const inner = [operand, ...('scale' in term ? [term.scale] : [])].flatMap((each) =>
      atLimits(setting, each),
    );
    const ends = term.op === 'integral' ? term.range : term.op === 'rate' ? undefined : [term.place];
    const moved = (part: Term): Term[] =>
      !ends || variable.value.op !== 'symbol' || !(part.mask & variable.value.mask)
        ? [part]
        : ends.flatMap((end) => (isFiniteBound(end) ? [terms.replaced(part, variable, end)] : []));
    const bounds = (ends ?? []).flatMap((end) => (isFiniteBound(end) ? atLimits(setting, end) : []));
    return [
      ...inner.filter(({ op }) => ['select', 'pow', 'function', 'div'].includes(op)).flatMap(moved),
      ...bounds,
    ];
  });
}

/** Undefined if it has an operator or a complex number in it. */
function nodeOf(graph: Graph, root: Term, known: Map<Term, Node | undefined>): Node | undefined {
  return foldTerm(root, known, (term, args) => {
    if (isOperation(term) || term.op === 'i' || !args.every((each) => each !== undefined)) return undefined;
    const [a, b, c] = args;
    if (term.op === 'symbol') return term.name === SMALLNESS ? graph.number(1e-9) : graph.symbol(term.name);
    if (term.op === 'number') return graph.number(term.value);
    if (term.op === 'function') return graph.apply(term.name, a);
    if (term.op === 'select') return graph.select(a, b, c);
    return term.op === 'pi'
      ? graph.pi()
      : term.op === 'conjugate' || term.op === 'qualified'
        ? a
        : graph[term.op](a, b);
  });
}

function switchesIn(
  setting: Setting,
  sides: readonly Term[],
): { watched: Node[]; tests: (Node | undefined)[] } {
  const { graph } = setting.algebras;
  const known = new Map<Term, Node | undefined>();
  const parts = [...new Set(sides.flatMap((side) => atLimits(setting, side)))];
  const nodesOf = (all: readonly Term[]): Node[] => all.flatMap((part) => nodeOf(graph, part, known) ?? []);
  const watched = [
    ...new Set([...switchesOf(graph, nodesOf(parts)), ...nodesOf(parts.flatMap(divisorsOf))]),
  ].filter(({ op }) => op !== 'number');
  const tests = [
    ...new Set(parts.flatMap(({ op, args }) => (op === 'select' ? [nodeOf(graph, args[0], known)] : []))),
  ];
  return { watched, tests };
}

/** Both sides of each switch by itself. It does not ask the exact route which are empty, since it is to check a proof. */
export function sidesOfSwitches(setting: Setting, sides: readonly Term[]): Node[][] {
  const { graph } = setting.algebras;
  if (!termsIn(sides).some(({ op }) => op === 'select')) return [];
  return switchesIn(setting, sides)
    .tests.filter((test): test is Node => test !== undefined && test.op !== 'number')
    .slice(0, MAX_SWITCHES)
    .flatMap((test) => [[test], [graph.sub(graph.zero, test)]]);
}

export function cellsOf(setting: Setting, sides: readonly Term[]): SwitchCells {
  const { graph, kernel } = setting.algebras;
  const { watched, tests } = switchesIn(setting, sides);
  if (!tests.every((test) => test !== undefined)) return { watched };
  let open: Node[][] = [[]];
  for (const test of tests) {
    const value = setting.algebras.exactly(test);
    if (value && kernel.symbolsOf(value).length === 0) continue;
    open = open
      .flatMap((cell) => [test, graph.sub(graph.zero, test)].map((side) => [...cell, side]))
      .filter((cell) => !isNowhere(setting, cell));
    if (open.length > 2 ** MAX_SWITCHES) return { watched };
  }
  return { watched, open: open.length > 1 ? open : [] };
}
