// Equations with integrals. An antiderivative, once the judge has checked it, replaces its integral.
// Failing that the equation is differentiated, and its constant of integration is left as a proviso.
import { InputError } from '../../src/errors.js';
import { parseFormula, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn, rewrite, withValue } from '../../src/expression/rewrite.js';
import { denominatorsOf } from '../cases/vanishing.js';
import { isDeclared } from '../claims/declarations.js';
import type { Algebras } from '../judge/algebras.js';
import { decide } from '../judge/decide.js';
import { isPassed, provedIf, weakest, type Decision } from '../judge/decision.js';
import { Contradiction } from '../judge/setting.js';
import { formatRatio, ratioSyntax } from '../kernel/format.js';
import { partsOf } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';
import { proposedAntiderivative } from './antiderivative.js';
import { CannotRewrite, narrowed, tiedTo, type Call, type Context, type Rewritten } from './extended.js';

const RUNNING = 'running_variable';
const placeholder = (k: number): string => `integral_${k + 1}`;
const nameOf = (name: string): Syntax => ({ kind: 'name', name, at: 0 });

interface Integral {
  readonly integrand: Ratio;
  readonly variable: string;
  /** Absent if it is indefinite. */
  readonly lower?: Syntax;
  readonly upper: Syntax;
}

/** `left - right = 0`, as the sum of the integrals, each times its weight, being equal to `closed`. */
export class IntegralEquation {
  private readonly context: Context;
  /** Without the domain, whose signs need not hold between the limits. */
  private readonly free: Algebras;
  private readonly calls: Call[];
  private readonly integrals: Integral[];

  constructor(
    outer: Context,
    private readonly left: Syntax,
    private readonly right: Syntax,
  ) {
    const isIntegral = (part: Syntax): part is Call => part.kind === 'call' && part.name === 'integral';
    this.calls = [left, right].flatMap(partsIn).filter(isIntegral);
    const variables = this.calls.map(({ args }) => {
      if ([2, 4].includes(args.length) && args[1].kind === 'name') return args[1].name;
      throw new InputError(
        'integral takes a formula, its variable and perhaps two limits, as in integral(s^2, s, 0, r)',
      );
    });
    const fresh = [RUNNING, ...this.calls.map((_, k) => placeholder(k)), ...variables].filter(
      (name) => !isDeclared(outer.declarations, name),
    );
    const declarations = {
      ...outer.declarations,
      constants: [...outer.declarations.constants, ...new Set(fresh)],
    };
    this.context = { ...outer, declarations };
    this.free = outer.settings.for({ ...declarations, domain: [], assume: [] }).algebras;
    this.integrals = this.calls.map(({ args }, k) => {
      if (declarations.define.has(variables[k]))
        throw new CannotRewrite(`${variables[k]} is an abbreviation, and cannot be integrated over`);
      return {
        integrand: this.exactly(args[0]),
        variable: variables[k],
        lower: args.at(2),
        upper: args.at(3) ?? args[1],
      };
    });
  }

  decide(): Decision {
    const values = this.integrals.map((integral) => this.evaluated(integral));
    if (!values.every((value) => value !== undefined)) return this.differentiated();
    const sides = [this.left, this.right].map((side) =>
      toText(this.replacing(side, (k) => values[k].syntax)),
    );
    return weakest([...values.map(({ basis }) => basis), this.decideIn(this.context, [sides.join(' = ')])]);
  }

  private exactly(syntax: Syntax): Ratio {
    return this.free.exact.orders(syntax, 'a side of an equation with integrals')[0];
  }

  private decideIn({ settings, declarations, path, seed }: Context, equations: readonly string[]): Decision {
    return decide(
      settings.for(declarations),
      equations.map((text) => ({ text, path })),
      seed,
    );
  }

  private replacing(side: Syntax, replacement: (k: number) => Syntax): Syntax {
    return rewrite(side, (part) =>
      this.calls.includes(part as Call) ? replacement(this.calls.indexOf(part as Call)) : undefined,
    );
  }

  private solved(): { closed: Ratio; weights: Ratio[] } {
    const { kernel } = this.free;
    const [left, right] = [this.left, this.right].map((side) =>
      this.exactly(this.replacing(side, (k) => nameOf(placeholder(k)))),
    );
    const residual = kernel.sub(left, right);
    const names = this.calls.map((_, k) => placeholder(k));
    const slopes = names.map((name) => kernel.diff(residual, name));
    if (
      kernel.isZero(slopes[0]) ||
      slopes.some((slope) => kernel.symbolsOf(slope).some((name) => names.includes(name)))
    )
      throw new CannotRewrite('no antiderivative was found, and the equation is not linear in its integrals');
    const linear = kernel.sum(slopes.map((slope, k) => kernel.mul(slope, kernel.symbol(names[k]))));
    return {
      closed: kernel.div(kernel.sub(linear, residual), slopes[0]),
      weights: slopes.map((slope) => kernel.div(slope, slopes[0])),
    };
  }

  /** In the running variable: nerdamer's, and the one that the equation itself asserts. */
  private *candidates(integrand: Syntax, upper: Syntax): Generator<Syntax> {
    const { kernel } = this.free;
    const proposed = proposedAntiderivative(integrand, RUNNING);
    if (proposed) yield proposed;
    if (this.calls.length > 1 || upper.kind !== 'name') return;
    const { closed } = this.solved();
    if (tiedTo(kernel, closed, upper.name).length === 0)
      yield withValue(ratioSyntax(kernel, closed), upper.name, nameOf(RUNNING));
  }

  private evaluated({ integrand, variable, lower, upper }: Integral): Rewritten | undefined {
    const { kernel } = this.free;
    if (!lower || tiedTo(kernel, integrand, variable).length > 0) return undefined;
    const running = withValue(ratioSyntax(kernel, integrand), variable, nameOf(RUNNING));
    const [from, to] = [toText(lower), toText(upper)];
    const ways = [`${from} < ${RUNNING} < ${to}`, `${to} < ${RUNNING} < ${from}`].map((between) =>
      narrowed(this.context, [between]),
    );
    const paths = ways.filter((way) => !this.isEmpty(way));
    let pole: string | undefined;
    for (const candidate of this.candidates(running, upper)) {
      const antiderivative = this.exactly(candidate);
      const slope = formatRatio(kernel, kernel.diff(antiderivative, RUNNING));
      const basis = weakest(paths.map((way) => this.decideIn(way, [`${slope} = ${toText(running)}`])));
      if (!isPassed(basis)) continue;
      const reached = this.polesOf([antiderivative, this.exactly(running)]).find((each) =>
        paths.some((way) => !this.isEmpty(narrowed(way, [`0 <= ${each} <= 0`]))),
      );
      const [high, low] = [upper, lower].map((limit) =>
        toText(withValue(ratioSyntax(kernel, antiderivative), RUNNING, limit)),
      );
      if (reached === undefined) return { syntax: parseFormula(`(${high}) - (${low})`), basis };
      pole = reached.replaceAll(RUNNING, variable);
    }
    if (pole)
      throw new CannotRewrite(
        `${pole} may be zero between the limits, where the antiderivative would jump; narrow the domain`,
      );
    return undefined;
  }

  /** What must not be zero if the values are to be continuous in the running variable. */
  private polesOf(values: readonly Ratio[]): string[] {
    const { kernel } = this.free;
    const generators = values
      .flatMap((value) => kernel.variablesWithin(value))
      .map((variable) => kernel.generators[variable]);
    const inner = generators.flatMap((generator) => ('argument' in generator ? partsOf(generator) : []));
    const branchPoints = generators.flatMap((generator) => {
      if (generator.kind === 'power' || (generator.kind === 'function' && generator.name === 'log'))
        return [generator.argument];
      return generator.kind === 'function' && generator.name === 'atanh'
        ? [kernel.sub(kernel.one, kernel.mul(generator.argument, generator.argument))]
        : [];
    });
    return [...[...values, ...inner].flatMap((value) => denominatorsOf(kernel, value)), ...branchPoints]
      .filter((pole) => kernel.symbolsOf(pole).includes(RUNNING))
      .map((pole) => formatRatio(kernel, pole));
  }

  /** True only if it is shown to be. */
  private isEmpty(context: Context): boolean {
    try {
      this.decideIn(context, ['0 = 0']);
      return false;
    } catch (error) {
      if (error instanceof Contradiction) return true;
      throw error;
    }
  }

  /** Along each coordinate that moves an upper limit, and nothing else of an integral. */
  private differentiated(): Decision {
    const { kernel } = this.free;
    const { closed, weights } = this.solved();
    const isStill = (value: Ratio, axis: number): boolean => kernel.isZero(kernel.diff(value, axis));
    const rateOf = ({ integrand, variable, lower, upper }: Integral, axis: number): string | undefined => {
      const [tied, top] = [tiedTo(kernel, integrand, variable), this.exactly(upper)];
      const others = kernel.symbolsOf(integrand).filter((name) => name !== variable && !tied.includes(name));
      const axisName = kernel.jets.coordinates[axis];
      // Free functions of the variable are known only where the variable is itself.
      const isKnown =
        tied.length === 0 ||
        (toText(upper) === variable &&
          (variable === axisName || tied.every((name) => kernel.jets.partials(name).length === 1)));
      const isFixed = [
        ...others.map((name) => kernel.symbol(name)),
        ...(lower ? [this.exactly(lower)] : []),
      ].every((value) => isStill(value, axis));
      if (!isKnown || !isFixed || isStill(top, axis)) return undefined;
      const written = ratioSyntax(kernel, integrand);
      return `(${toText(tied.length === 0 ? withValue(written, variable, upper) : written)})*diff(${toText(upper)},${axisName})`;
    };
    const total = formatRatio(kernel, closed);
    const equations = kernel.jets.coordinates.flatMap((name, axis) => {
      const rates = this.integrals.map((integral) => rateOf(integral, axis));
      if (rates.includes(undefined) || !weights.every((weight) => isStill(weight, axis))) return [];
      return [
        `diff(${total},${name}) = ${rates.map((rate, k) => `(${formatRatio(kernel, weights[k])})*${rate}`).join(' + ')}`,
      ];
    });
    if (equations.length === 0)
      throw new CannotRewrite('no antiderivative was found, and no coordinate moves the upper limit alone');
    const limits = this.integrals.flatMap(({ lower, upper }) =>
      lower ? [`${toText(upper)} = ${toText(lower)}`] : [],
    );
    const start =
      limits.length < this.integrals.length
        ? []
        : [`${total} = 0 where ${limits.join(' and ')}: only the derivative of the integral is checked`];
    return weakest([this.decideIn(this.context, equations), provedIf(...start)]);
  }
}
