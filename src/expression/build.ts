import Fraction from 'fraction.js';
import { InputError, quote } from '../errors.js';
import { DERIVED, isBuiltInFunction, isElementary } from './functions.js';
import type { Operations } from './operations.js';
import { FormulaError, formulaError, parseFormula, type Syntax } from './parse.js';

const MAX_DECIMAL_EXPONENT = 1000;

/** Gives the caller's meaning to a name, call or component, or leaves it to the built-in ones. */
export type Scope<T> = (syntax: Syntax & { name: string }) => T | undefined;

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
export function substituteInto<T>(operations: Operations<T>, template: string, argument: T): T {
  const syntax = templates.get(template) ?? parseFormula(template);
  templates.set(template, syntax);
  return build(operations, syntax, ({ name }) => (name === 'x' ? argument : undefined));
}

function call<T>(operations: Operations<T>, name: string, args: T[]): T {
  if (name === 'min' || name === 'max') {
    if (args.length < 2) throw new InputError(`${name} takes two or more arguments`);
    return args.reduce((a, b) =>
      operations.select(name === 'max' ? operations.sub(a, b) : operations.sub(b, a), a, b),
    );
  }
  if (args.length !== 1) throw new InputError(`${name} takes one argument`);
  const [x] = args;
  if (isElementary(name)) return operations.apply(name, x);
  const template = DERIVED.get(name);
  return template
    ? substituteInto(operations, template, x)
    : operations.select(x, x, operations.sub(operations.zero, x));
}

function buildHere<T>(operations: Operations<T>, syntax: Syntax, scope: Scope<T>): T {
  const inner = (part: Syntax): T => build(operations, part, scope);
  switch (syntax.kind) {
    case 'number':
      return operations.number(literal(syntax.digits, syntax.at));
    case 'sum':
      return syntax.parts.reduce(
        (sum, { inverse, value }) => operations[inverse ? 'sub' : 'add'](sum, inner(value)),
        operations.zero,
      );
    case 'product':
      return syntax.parts.reduce(
        (product, { inverse, value }) => operations[inverse ? 'div' : 'mul'](product, inner(value)),
        operations.one,
      );
    case 'power':
      return operations.pow(inner(syntax.base), inner(syntax.exponent));
    default: {
      const own = scope(syntax);
      if (own !== undefined) return own;
      if (syntax.kind === 'name' && syntax.name === 'pi') return operations.pi();
      if (syntax.kind === 'call' && isBuiltInFunction(syntax.name))
        return call(operations, syntax.name, syntax.args.map(inner));
      const what = { name: 'undeclared name', call: 'unknown function', component: 'unknown tensor' };
      throw new InputError(`${what[syntax.kind]} ${quote(syntax.name)}`);
    }
  }
}

/** The value of a formula in the arithmetic of `operations`. */
export function build<T>(operations: Operations<T>, syntax: Syntax, scope: Scope<T>): T {
  try {
    return buildHere(operations, syntax, scope);
  } catch (error) {
    const isPlaced = !(error instanceof InputError) || error instanceof FormulaError || error.path.length > 0;
    // Narrower kinds of error keep their class, by which they are caught.
    throw isPlaced || error.constructor !== InputError ? error : formulaError(syntax.at, error.message);
  }
}
