import Fraction from 'fraction.js';
import { quote } from '../errors.js';
import { DERIVED, isBuiltInFunction, isElementary } from './functions.js';
import type { Graph, Node } from './graph.js';
import { formulaError, parseFormula, type Syntax } from './parse.js';

const MAX_DECIMAL_EXPONENT = 1000;

/** Gives the caller's meaning to a name, call or component, or leaves it to the built-in ones. */
export type Scope = (syntax: Syntax & { name: string }) => Node | undefined;

/** A decimal literal as the exact fraction that it spells. */
function literal(digits: string, at: number): Fraction {
  const [mantissa, power = '0'] = digits.toLowerCase().split('e');
  const [whole, decimals = ''] = mantissa.split('.');
  if (Math.abs(Number(power)) > MAX_DECIMAL_EXPONENT) {
    throw formulaError(at, `the exponent of ${quote(digits)} is past the limit of ${MAX_DECIMAL_EXPONENT}`);
  }
  const shift = Number(power) - decimals.length;
  const scale = 10n ** BigInt(Math.abs(shift));
  const integer = BigInt(whole + decimals);
  return shift < 0 ? new Fraction(integer, scale) : new Fraction(integer * scale);
}

const templates = new Map<string, Syntax>();

/** One of our own formulas in x, with `argument` for x. */
export function substituteInto(graph: Graph, template: string, argument: Node): Node {
  const syntax = templates.get(template) ?? parseFormula(template);
  templates.set(template, syntax);
  return build(graph, syntax, ({ name }) => (name === 'x' ? argument : undefined));
}

function call(graph: Graph, { name, at }: Syntax & { kind: 'call' }, args: Node[]): Node {
  if (name === 'min' || name === 'max') {
    if (args.length < 2) throw formulaError(at, `${name} takes two or more arguments`);
    return args.reduce((a, b) => graph.select(name === 'max' ? graph.sub(a, b) : graph.sub(b, a), a, b));
  }
  if (args.length !== 1) throw formulaError(at, `${name} takes one argument`);
  const [x] = args;
  if (isElementary(name)) return graph.apply(name, x);
  const template = DERIVED.get(name);
  return template ? substituteInto(graph, template, x) : graph.select(x, x, graph.neg(x));
}

/** Turns syntax into a node of `graph`. */
export function build(graph: Graph, syntax: Syntax, scope: Scope): Node {
  const inner = (part: Syntax): Node => build(graph, part, scope);
  switch (syntax.kind) {
    case 'number':
      return graph.number(literal(syntax.digits, syntax.at));
    case 'sum':
      return syntax.parts.reduce(
        (sum, { inverse, value }) => graph[inverse ? 'sub' : 'add'](sum, inner(value)),
        graph.zero,
      );
    case 'product':
      return syntax.parts.reduce(
        (product, { inverse, value }) => graph[inverse ? 'div' : 'mul'](product, inner(value)),
        graph.one,
      );
    case 'power':
      return graph.pow(inner(syntax.base), inner(syntax.exponent));
    default: {
      const own = scope(syntax);
      if (own) return own;
      if (syntax.kind === 'name' && syntax.name === 'pi') return graph.pi;
      if (syntax.kind === 'call' && isBuiltInFunction(syntax.name)) {
        return call(graph, syntax, syntax.args.map(inner));
      }
      const what = { name: 'undeclared name', call: 'unknown function', component: 'unknown tensor' };
      throw formulaError(syntax.at, `${what[syntax.kind]} ${quote(syntax.name)}`);
    }
  }
}
