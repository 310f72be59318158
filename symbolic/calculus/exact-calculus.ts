// The operators in the exact route: each is replaced by a formula without it, or left to the direct route.
import { differentiator } from '../../src/expression/differentiate.js';
import { symbolsIn, translator, type Node } from '../../src/expression/graph.js';
import { DivisionByZero, ifAffordable } from '../algebra/budget.js';
import {
  approachIn,
  boundIn,
  NoExactValue,
  variableIn,
  type Approach,
  type EndPoint,
  type Calculus,
  type Variable,
} from '../claims/calculus.js';
import { invertMatrix } from '../geometry/tensor.js';
import type { Algebras } from '../judge/algebras.js';
import type { Ratio } from '../kernel/ratio.js';
import { definiteIntegral } from './integrals.js';
import { expansions, limitOf, type Passage } from './limits.js';

/** Operations on terms for one operator. */
const WORK = 3e6;
/** Takes the place of an operator's variable, so that the signs of the domain do not apply to it. */
const RUNNING = 'running_variable';

/** An integral that has no formula, and stands as a symbol. */
export interface OpenIntegral {
  readonly operand: Node;
  readonly variable: Variable<Node>;
  readonly range?: readonly [EndPoint<Node>, EndPoint<Node>];
}

export class ExactCalculus implements Calculus<Node> {
  /** By their symbols. */
  readonly open = new Map<string, OpenIntegral>();
  private readonly partials = new Map<string, (node: Node) => Node>();

  constructor(private readonly algebras: Algebras) {}

  symbolsOf(value: Node): string[] {
    return symbolsIn([value]);
  }

  limit(operand: Node, approach: Approach<Node>): Node {
    return this.worked(() => limitOf(this.algebras.kernel, ...this.passage(operand, approach)));
  }

  valueAt(operand: Node, variable: Variable<Node>, place: Node): Node {
    const { kernel } = this.algebras;
    if (
      this.worked(() => kernel.sub(this.exactly(variable.value), this.exactly(place))) ===
      this.algebras.graph.zero
    )
      return operand;
    return this.substituted(operand, this.explicit(operand, variable), place);
  }

  excess(operand: Node, scale: Node, approach: Approach<Node> | 'small'): Node {
    const { kernel, graph } = this.algebras;
    if (approach === 'small') throw new NoExactValue('O(...) has no small name in it');
    return this.worked(() =>
      kernel.sum(
        expansions(kernel, ...this.passage(graph.div(operand, scale), approach)).flatMap(({ poles }) =>
          poles.map((each) => kernel.mul(each, each)),
        ),
      ),
    );
  }

  integral(operand: Node, variable: Variable<Node>, range?: readonly [EndPoint<Node>, EndPoint<Node>]): Node {
    const { algebras } = this;
    try {
      if (range)
        return this.worked(() => {
          const running = this.substituted(
            operand,
            this.explicit(operand, variable),
            algebras.graph.symbol(RUNNING),
          );
          const [from, to] = range.map((end) => boundIn(end, (node) => this.exactly(node)));
          return definiteIntegral(algebras, this.exactly(running), RUNNING, [from, to]);
        });
    } catch (error) {
      if (!(error instanceof NoExactValue)) throw error;
    }
    // As a symbol it would pass for a constant under a derivative, so only `by-derivative.ts` may take it so.
    if (!this.isKeepingIntegrals) throw new NoExactValue('no antiderivative was found');
    const name = `integral_${this.open.size + 1}`;
    this.open.set(name, { operand, variable, range });
    return algebras.graph.symbol(name);
  }

  isKeepingIntegrals = false;

  /** As a ratio of Jacobians. */
  rate(operand: Node, { value, motion }: Variable<Node>): Node {
    const { graph } = this.algebras;
    if ('axis' in motion) return graph.div(graph.diff(operand, motion.axis), graph.diff(value, motion.axis));
    const jacobian = (first: Node): Node =>
      invertMatrix(graph, motion.names.length, ([row, k]) =>
        this.partial([first, ...motion.held][row], motion.names[k]),
      ).determinant();
    return graph.div(jacobian(operand), jacobian(value));
  }

  qualified(value: Node): Node {
    return value;
  }

  /** The same for normal forms, which the declarations are made of. */
  get forRatios(): Calculus<Ratio> {
    const { kernel, graph } = this.algebras;
    const node = (value: Ratio): Node => kernel.toNode(graph, value);
    const back = translator<Ratio>(kernel, (name) => kernel.symbol(name));
    return {
      symbolsOf: (value) => kernel.symbolsOf(value),
      limit: (operand, approach) => back(this.limit(node(operand), approachIn(approach, node))),
      valueAt: (operand, variable, place) =>
        back(this.valueAt(node(operand), variableIn(variable, node), node(place))),
      excess: (operand, scale, approach) =>
        back(
          this.excess(
            node(operand),
            node(scale),
            approach === 'small' ? approach : approachIn(approach, node),
          ),
        ),
      integral: (operand, variable, range) =>
        back(
          this.integral(
            node(operand),
            variableIn(variable, node),
            range && [boundIn(range[0], node), boundIn(range[1], node)],
          ),
        ),
      rate: (operand, variable) => back(this.rate(node(operand), variableIn(variable, node))),
      qualified: (value) => value,
    };
  }

  substituted(operand: Node, name: string, value: Node): Node {
    const { graph } = this.algebras;
    return translator<Node>(graph, (symbol) => (symbol === name ? value : graph.symbol(symbol)))(operand);
  }

  /** The name of a variable that the operand depends on only where it is written. */
  explicit(operand: Node, { value, motion, text }: Variable<Node>): string {
    const { graph } = this.algebras;
    const moves = (name: string): boolean =>
      !graph.isZero(
        'axis' in motion
          ? graph.diff(graph.symbol(name), motion.axis)
          : this.partial(graph.symbol(name), motion.names[0]),
      );
    const isAlone =
      value.op === 'symbol' &&
      ('axis' in motion || motion.held.length === 0) &&
      symbolsIn([operand]).every((name) => name === value.name || !moves(name));
    if (!isAlone) throw new NoExactValue(`a function is not known at another value of ${text}`);
    return value.name;
  }

  private partial(value: Node, name: string): Node {
    const { graph, kernel } = this.algebras;
    const ofSymbol = (symbol: string): Node =>
      symbol === name
        ? graph.one
        : graph.sum(
            kernel.jets
              .partials(symbol)
              .map((each) =>
                graph.mul(graph.symbol(each.name), this.partial(this.algebras.argument(each.argument), name)),
              ),
          );
    const rate = this.partials.get(name) ?? differentiator(graph, ofSymbol);
    this.partials.set(name, rate);
    return rate(value);
  }

  private passage(operand: Node, { variable, place, side }: Approach<Node>): [Node, Passage] {
    const { kernel, graph, domainConstraints, domainFacts } = this.algebras;
    const name = this.explicit(operand, variable);
    const running = (node: Node): Node => this.substituted(node, name, graph.symbol(RUNNING));
    const domain = domainConstraints.filter(
      ({ node, is }) =>
        is !== '!=' &&
        symbolsIn([node]).includes(name) &&
        symbolsIn([node]).every((each) => each === name || kernel.jets.isConstant(each)),
    );
    return [
      kernel.toNode(graph, this.exactly(running(operand))),
      {
        name: RUNNING,
        place: boundIn(place, (node) => this.exactly(node)),
        side,
        domain: domain.map(({ node }) => running(node)),
        signs: kernel.anywhere.for(domainFacts),
      },
    ];
  }

  private exactly(node: Node): Ratio {
    const value = this.algebras.exactly(node);
    if (!value) throw new NoExactValue('it is too large for exact algebra');
    return value;
  }

  private worked(action: () => Ratio): Node {
    try {
      const value = ifAffordable(WORK, action);
      if (value) return this.algebras.kernel.toNode(this.algebras.graph, value);
    } catch (error) {
      if (!(error instanceof DivisionByZero)) throw error;
    }
    throw new NoExactValue('exact algebra finds no value for it');
  }
}
