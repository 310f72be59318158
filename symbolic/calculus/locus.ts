// Values at a locus such as r = 2 M. The metric may be singular there, so the locus is put into the normal form.
import { InputError, quote } from '../../src/errors.js';
import { parseRelation, type Relation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { withValue } from '../../src/expression/rewrite.js';
import type { Node } from '../../src/expression/graph.js';
import { decide, decidePairs } from '../judge/decide.js';
import { weakest, type Decision } from '../judge/decision.js';
import { ratioSyntax } from '../kernel/format.js';
import type { Ratio } from '../kernel/ratio.js';
import { sideOf } from '../signs/sign.js';
import { CannotRewrite, narrowed, tiedTo, type Call, type Context, type Rewritten } from './extended.js';

export interface Locus {
  readonly name: string;
  readonly value: Syntax;
}

class FreeFunction extends CannotRewrite {}

function locusOf({ declarations }: Context, variable: Syntax, value: Syntax): Locus {
  const { coordinates, constants, functions } = declarations;
  const name = toText(variable);
  if (coordinates.includes(name) || constants.includes(name) || functions.has(name)) return { name, value };
  throw new InputError(`a locus fixes a coordinate, a constant or a function, and ${quote(name)} is none`);
}

function valueAt(
  { settings, declarations, seed }: Context,
  node: Node,
  exact: Ratio,
  { name, value }: Locus,
): Rewritten {
  const setting = settings.for(declarations);
  const { kernel, graph } = setting.algebras;
  const form = setting.reduced(exact);
  // An assumption can make any function depend on a constant.
  const mayDepend = declarations.assume.length > 0 && declarations.constants.includes(name);
  const free = kernel
    .symbolsOf(form)
    .filter((symbol) => !kernel.jets.isConstant(symbol) && !declarations.coordinates.includes(symbol));
  const [tied] = mayDepend ? free : tiedTo(kernel, form, name);
  if (tied) throw new FreeFunction(`${tied} is not known at ${name} = ${toText(value)}`);
  const pair = {
    component: '',
    left: node,
    right: kernel.toNode(graph, form),
    exact: () => kernel.sub(exact, form),
  };
  return {
    syntax: withValue(ratioSyntax(kernel, form), name, value),
    basis: decidePairs(setting, () => [pair], seed),
  };
}

/** A normal form rests on the signs of the domain, so the locus must lie in it or on its edge. */
export function reaching(context: Context, { name, value }: Locus): Context {
  const { kernel, domainFacts } = context.settings.for(context.declarations).algebras;
  const closed = domainFacts
    .filter(
      (fact) =>
        sideOf(fact.sign) !== 0 &&
        kernel.symbolsOf(fact.value).includes(name) &&
        tiedTo(kernel, fact.value, name).length === 0,
    )
    .map(
      (fact) =>
        `${toText(withValue(ratioSyntax(kernel, fact.value), name, value))} ${sideOf(fact.sign) > 0 ? '>=' : '<='} 0`,
    );
  const inner = narrowed(context, closed);
  try {
    void context.settings.for(inner.declarations).solutions;
    return inner;
  } catch (error) {
    throw error instanceof InputError
      ? new CannotRewrite(`${name} = ${toText(value)} lies outside the domain`)
      : error;
  }
}

/** `at(F, r, value)`. */
export function rewriteAt(context: Context, { args }: Call): Rewritten & { locus: Locus } {
  if (args.length !== 3)
    throw new InputError('at takes a formula, a name and its value, as in at(F, r, 2*M)');
  const { numeric, exact } = context.settings.for(context.declarations).algebras;
  const locus = locusOf(context, args[1], args[2]);
  const role = 'what is taken at a locus';
  return {
    ...valueAt(context, numeric.orders(args[0], role)[0], exact.orders(args[0], role)[0], locus),
    locus,
  };
}

/** Both sides at the locus. Free functions need a point of the domain to have their values at. */
export function decideAt(context: Context, relation: Relation, where: string): Decision {
  const { settings, declarations, path, seed } = context;
  const { sides, comparisons } = parseRelation(where);
  if (comparisons.join() !== '=') throw new InputError('a locus is one equation, such as r = 2*M');
  const locus = locusOf(context, sides[0], sides[1]);
  const { numeric, exact } = settings.for(declarations).algebras;
  const forms = exact.equations(relation);
  try {
    const values = numeric
      .equations(relation)
      .map(({ left, right }, k) => [
        valueAt(context, left(), forms[k].left(), locus),
        valueAt(context, right(), forms[k].right(), locus),
      ]);
    const sources = values.map((pair) => ({
      text: pair.map(({ syntax }) => toText(syntax)).join(' = '),
      path,
    }));
    const bases = values.flat().map(({ basis }) => basis);
    return weakest([...bases, decide(settings.for(reaching(context, locus).declarations), sources, seed)]);
  } catch (error) {
    if (!(error instanceof FreeFunction)) throw error;
  }
  const value = toText(locus.value);
  const there = narrowed(context, [`${value} <= ${locus.name} <= ${value}`]);
  const text = relation.sides.map(toText).join(' = ');
  try {
    return decide(settings.for(there.declarations), [{ text, path }], seed);
  } catch (error) {
    throw error instanceof InputError
      ? new CannotRewrite(`${where} lies outside the domain, where free functions have no value`)
      : error;
  }
}
