// Exact definite integrals, from an antiderivative that is checked and is continuous between the limits.
import { build } from '../../src/expression/build.js';
import { Rules } from '../cases/rules.js';
import { denominatorsOf } from '../cases/vanishing.js';
import { isFiniteBound, NoExactValue, type EndPoint } from '../claims/calculus.js';
import type { Algebras } from '../judge/algebras.js';
import { ratioSyntax } from '../kernel/format.js';
import { partsOf, type Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import { unified } from '../kernel/unify.js';
import { POSITIVE, sideOf, ZERO, type Fact } from '../signs/sign.js';
import { toText } from '../../src/expression/print.js';
import { proposedAntiderivative } from './antiderivative.js';
import { limitOf } from './limits.js';

/** What must not be zero if the values are to be continuous. */
function polesOf(kernel: Kernel, values: readonly Ratio[]): Ratio[] {
  const generators = values
    .flatMap((value) => kernel.variablesWithin(value))
    .map((variable) => kernel.generators[variable]);
  const inner = generators.flatMap((generator) => ('argument' in generator ? partsOf(generator) : []));
  const branchPoints = generators.flatMap((generator) => {
    if (
      generator.kind === 'power' ||
      generator.kind === 'root' ||
      (generator.kind === 'function' && generator.name === 'log')
    )
      return [generator.argument];
    return generator.kind === 'function' && generator.name === 'atanh'
      ? [kernel.sub(kernel.one, kernel.mul(generator.argument, generator.argument))]
      : [];
  });
  return [...[...values, ...inner].flatMap((value) => denominatorsOf(kernel, value)), ...branchPoints];
}

/** Term by term, if it is a polynomial. That spares loading nerdamer. */
function ofPolynomial(kernel: Kernel, integrand: Ratio, name: string): Ratio | undefined {
  const [variable, x] = [kernel.variableOf(name), kernel.symbol(name)];
  const [above, below] = kernel.expanded(integrand);
  const parts = above
    .split(variable)
    .map((part) => kernel.div(kernel.ofPolynomial(part), kernel.ofPolynomial(below)));
  if (parts.some((part) => kernel.symbolsOf(part).includes(name))) return undefined;
  return kernel.sum(
    parts.map((part, k) => kernel.div(kernel.mul(part, kernel.integerPower(x, k + 1)), kernel.number(k + 1))),
  );
}

function proposed(kernel: Kernel, integrand: Ratio, name: string): Ratio | undefined {
  const { scale, powers } = kernel.factored(integrand);
  const varying = new Map(
    [...powers].filter(([factor]) => kernel.symbolsOf(kernel.ofFactor(factor)).includes(name)),
  );
  const core = [...varying].reduce(
    (product, [factor, power]) => kernel.mul(product, kernel.ofFactor(factor, power)),
    kernel.number(Number(scale.s)),
  );
  const syntax = proposedAntiderivative(ratioSyntax(kernel, core), name);
  const symbols = kernel.symbolsOf(core);
  return (
    syntax &&
    kernel.mul(
      kernel.div(integrand, core),
      build<Ratio>(kernel, syntax, (part) =>
        symbols.includes(toText(part)) ? kernel.symbol(toText(part)) : undefined,
      ),
    )
  );
}

/** The domain says nothing of `name`, and nothing else in the integrand depends on it. */
export function definiteIntegral(
  { kernel, graph, domainFacts }: Algebras,
  integrand: Ratio,
  name: string,
  range: readonly [EndPoint<Ratio>, EndPoint<Ratio>],
): Ratio {
  const signs = kernel.anywhere.for(domainFacts);
  const x = kernel.symbol(name);
  const [from, to] = range;
  const order =
    isFiniteBound(from) && isFiniteBound(to)
      ? sideOf(signs.of(kernel.sub(to, from)))
      : from === '-infinity' || to === 'infinity'
        ? 1
        : -1;
  const within = (direction: number): Fact[] =>
    range.flatMap((end, k) =>
      isFiniteBound(end)
        ? [{ value: kernel.mul(kernel.number(direction * (1 - 2 * k)), kernel.sub(x, end)), sign: POSITIVE }]
        : [],
    );
  const ways = (order === 0 ? [1, -1] : [order]).map((direction) =>
    kernel.anywhere.for([...domainFacts, ...within(direction)]),
  );
  const settled = (value: Ratio): Ratio =>
    ways.length === 1 ? new Rules(kernel, [], ways[0], 'at a point').reduce(value) : value;
  const plain = settled(integrand);
  const antiderivative = ofPolynomial(kernel, plain, name) ?? proposed(kernel, plain, name);
  if (
    !antiderivative ||
    !kernel.isZero(unified(kernel, settled(kernel.sub(kernel.diff(antiderivative, name), plain))))
  )
    throw new NoExactValue('no antiderivative was found');
  const isReached = (pole: Ratio): boolean => ways.some((way) => way.of(pole) & ZERO);
  // A pole of the antiderivative alone, such as n + 1 for a power, is an exception that a proof would hide.
  const own = polesOf(kernel, [plain])
    .filter((pole) => !kernel.symbolsOf(pole).includes(name))
    .map((pole) => kernel.keyOf(pole));
  if (
    polesOf(kernel, [antiderivative, plain]).some(
      (pole) => !own.includes(kernel.keyOf(pole)) && isReached(pole),
    )
  )
    throw new NoExactValue('the antiderivative may jump between the limits');
  const [low, high] = range.map((place, k) =>
    limitOf(kernel, kernel.toNode(graph, antiderivative), {
      name,
      place,
      side: order === 0 ? undefined : order * (1 - 2 * k) > 0 ? 1 : -1,
      domain: [],
      signs,
    }),
  );
  return kernel.sub(high, low);
}
