// The derivative by a field of a formula that has nothing but that field, functions of it, and constants.
// It has a value even where the field does not vary, as f'(R) has in a space of constant curvature.
import { InputError } from '../../src/errors.js';
import { build } from '../../src/expression/build.js';
import { differentiator } from '../../src/expression/differentiate.js';
import { Graph, reachable, symbolsIn, translator, type Node } from '../../src/expression/graph.js';
import { isBuiltInFunction } from '../../src/expression/functions.js';
import { parseFormula, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import type { Interpreter } from './interpreter.js';
import type { Value } from './values.js';

const MAX_DERIVATIVES = 12;
/** Stands for what a derivative is by, which may be a whole formula. */
const VARIABLE = '#';

class NotFormal extends Error {}

/** What `diff` is by, once for each time. */
export function variablesOf(args: readonly Syntax[]): string[] {
  const along: string[] = [];
  for (const argument of args) {
    const times = argument.kind === 'number' && along.length > 0 ? Number(argument.digits) : NaN;
    if (argument.kind !== 'number') along.push(toText(argument));
    else if (Number.isInteger(times) && times >= 1)
      along.push(...Array<string>(Math.min(times, 99) - 1).fill(along[along.length - 1]));
    else throw new InputError('diff takes a formula and then coordinates, as in diff(R,t,r) or diff(R,t,2)');
  }
  if (along.length < 1 || along.length > MAX_DERIVATIVES)
    throw new InputError(`diff takes from 1 to ${MAX_DERIVATIVES} coordinates`);
  return along;
}

function derivativeOf<T>(interpreter: Interpreter<T>, operand: Syntax, variables: readonly string[]): Node {
  const { jets, derivatives } = interpreter;
  const { constants, define, composed } = interpreter.declarations;
  const graph = new Graph();
  const slopeOf = (formula: Node, variable: string): Node => {
    if (derivatives.isDirection(variable)) throw new NotFormal();
    // Constants are fixed while a field varies, but not while a formula in them does.
    const isField = !interpreter.variation.isParameter(interpreter.argument(variable));
    const isArgumentOf = (name: string): boolean =>
      jets.partials(name).some(({ argument }) => argument === variable);
    const isTwin = (name: string): boolean =>
      name.startsWith(VARIABLE) &&
      [...composed.values()].some((along) => along.includes(name.slice(1)) && along.includes(variable));
    return differentiator(graph, (name) => {
      if (name === VARIABLE + variable) return graph.one;
      if (isArgumentOf(name))
        return graph.symbol(jets.partials(name).filter(({ argument }) => argument === variable)[0].name);
      if (isTwin(name) || (isField && constants.includes(name))) return graph.zero;
      throw new NotFormal();
    })(formula);
  };
  const formulaOf = (syntax: Syntax, by: readonly string[]): Node =>
    build(graph, syntax, (named): Node | undefined => {
      const { name } = named;
      if (named.kind === 'call' && name === 'diff') {
        if (named.args.some((each) => each.kind === 'call' && each.name === 'hold')) throw new NotFormal();
        const inner = variablesOf(named.args.slice(1));
        return inner.reduce(slopeOf, formulaOf(named.args[0], [...by, ...inner]));
      }
      if (named.kind === 'call' && isBuiltInFunction(name) && !composed.has(name)) return undefined;
      if (
        named.kind === 'component' ||
        (named.kind === 'call' && composed.get(name)?.join() !== named.args.map(toText).join())
      )
        throw new NotFormal();
      if (by.includes(name)) return graph.symbol(VARIABLE + name);
      const meaning = define.get(name);
      if (meaning) return formulaOf(parseFormula(meaning.text), by);
      return name === 'pi' ? undefined : graph.symbol(name);
    });
  const formula = formulaOf(operand, variables);
  if (reachable([formula]).some(({ op }) => op === 'select') || symbolsIn([formula]).length === 0)
    throw new NotFormal();
  return variables.reduce(slopeOf, formula);
}

/** Undefined for any other formula. */
export function formalDerivative<T>(
  interpreter: Interpreter<T>,
  operand: Syntax,
  variables: readonly string[],
): Value<T> | undefined {
  // The plain evaluation finds undeclared names and circular definitions.
  interpreter.evaluate(operand);
  const meaningOf = (name: string): T =>
    name.startsWith(VARIABLE) ? interpreter.argument(name.slice(1)) : interpreter.algebra.symbol(name);
  try {
    return interpreter.values.scalar(
      translator(interpreter.algebra, meaningOf)(derivativeOf(interpreter, operand, variables)),
    );
  } catch (error) {
    if (error instanceof NotFormal) return undefined;
    throw error;
  }
}
