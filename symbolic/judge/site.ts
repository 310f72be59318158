// One case, as a place to draw points from.
import { fold, type Node } from '../../src/expression/graph.js';
import { randomStream } from '../../src/numerics/random.js';
import { DivisionByZero } from '../algebra/budget.js';
import type { Case } from '../cases/case.js';
import { formatRatio } from '../kernel/format.js';
import { ballsAt, satisfies } from '../numeric/at-point.js';
import { isClearOfZero, isDefined, type Balls } from '../numeric/ball.js';
import { realityConditions } from '../numeric/reality.js';
import { Region, type Constraint, type Implicit, type Point } from '../numeric/region.js';
import { COMPARISONS, NOT_ZERO, sideOf, ZERO, type Fact } from '../signs/sign.js';
import type { Setting } from './setting.js';

/** An equation that was not solved is known to hold at a point by its digits alone. */
const UNSOLVED_DIGITS = 200;

export const NO_VALUE = 'no point of the domain was found at which both sides are real and finite';

export class Site {
  readonly implicit: readonly Implicit[];
  readonly constraints: readonly Constraint[];
  private readonly assumptions: readonly Node[];
  private readonly resolved = new Map<Node, Node>();
  private knownInhabited?: boolean;

  /** `outer` is the case of the assumptions that `own` is a part of. */
  constructor(
    readonly setting: Setting,
    readonly own: Case,
    private readonly outer?: Site,
  ) {
    const { graph, kernel } = setting.algebras;
    this.implicit = own.rules.nonLinear.map(({ leader, equation }) => ({
      name: leader,
      node: kernel.toNode(graph, kernel.ofPolynomial(equation)),
    }));
    const constraintFor = ({ value, sign }: Fact): Constraint => ({
      node: kernel.toNode(graph, sideOf(sign) < 0 ? kernel.sub(kernel.zero, value) : value),
      is: sign === NOT_ZERO ? '!=' : sign === ZERO ? '=' : sign & ZERO ? '>=' : '>',
    });
    // What is given is checked as the user wrote it, so that no point rests on the exact route.
    this.constraints = [
      ...own.conditions.filter(({ isGiven }) => !isGiven).map(constraintFor),
      ...own.unsolved.map((value) => constraintFor({ value, sign: ZERO })),
      ...setting.constraints.map(({ node, is }) => ({ node: this.resolve(node), is })),
      ...realityConditions(
        graph,
        setting.formulas.map((node) => this.resolve(node)),
      ),
    ];
    this.assumptions = setting.assumptions.map((node) => this.resolve(node));
  }

  /** The case of the assumptions that it is, or is a part of. */
  get whole(): Site {
    return this.outer?.whole ?? this;
  }

  /** Replaces each symbol that the rules fix by its value. */
  resolve(formula: Node): Node {
    const { graph, kernel } = this.setting.algebras;
    const { rules } = this.own;
    const start = this.outer?.resolve(formula) ?? formula;
    if (rules.list.length === 0) return start;
    return fold(start, this.resolved, (node, args) => {
      if (node.op === 'symbol') return this.valueOf(node.name) ?? node;
      if (node.op !== 'pow' || args[1] === node.args[1]) return graph.withArguments(node, args);
      // An exponent such as a + b may have become whole, and a negative base is then real.
      const exponent = this.setting.algebras.exactly(args[1]);
      const number = exponent && kernel.constant(exponent);
      return graph.pow(args[0], number ? graph.number(number) : args[1]);
    });
  }

  region(
    extra: readonly Constraint[],
    switches: readonly Node[],
    others: readonly Node[],
    seed: number,
  ): Region {
    return new Region(
      this.setting.algebras.graph,
      [...this.constraints, ...extra],
      this.implicit,
      switches,
      [...others, ...this.assumptions],
      randomStream(seed),
    );
  }

  /** An evaluator at the point, if error bounds bear out that it lies in the site. */
  enter(point: Point, digits: number, extra: readonly Constraint[] = []): Balls | undefined {
    const enough = this.own.unsolved.length > 0 ? Math.max(digits, UNSOLVED_DIGITS) : digits;
    const balls = ballsAt(this.setting.algebras.graph, this.implicit, point, enough);
    const holds = (node: Node): boolean => isDefined(balls.of(node)) && !isClearOfZero(balls.of(node));
    const isInside = [...this.constraints, ...extra].every((constraint) => satisfies(balls, constraint));
    return isInside && this.assumptions.every(holds) ? balls : undefined;
  }

  /** Whether a point is found. That none is found shows nothing. */
  get isInhabited(): boolean {
    if (this.knownInhabited !== undefined) return this.knownInhabited;
    const region = this.region([], [], [], 0);
    return (this.knownInhabited = [0, 1, 2, 4].some((style) => {
      const point = region.draw(style, 3);
      return point && [40, 200].some((digits) => this.enter(point, digits));
    }));
  }

  /** Why nothing could be evaluated here. It names the case, if that is more than the domain. */
  whyNoPoint(): string {
    const { kernel } = this.setting.algebras;
    const { conditions, rules, unsolved } = this.own;
    const zeros = [...rules.nonLinear.map(({ equation }) => kernel.ofPolynomial(equation)), ...unsolved];
    const own = [
      ...zeros.map((value) => ({ value, sign: ZERO })),
      ...conditions.filter(({ isGiven }) => !isGiven),
    ]
      .filter(({ value }) => !kernel.constant(value))
      .map(({ value, sign }) => `${formatRatio(kernel, value)} ${COMPARISONS[sign]} 0`);
    if (own.length === 0 || this.isInhabited) return NO_VALUE;
    return `it is not proved where ${own.join(' and ')}, and no point was found there; if there is none, say so in the domain`;
  }

  private valueOf(name: string): Node | undefined {
    const { graph, kernel } = this.setting.algebras;
    try {
      const value = this.own.rules.valueOf(name);
      return value && kernel.toNode(graph, value);
    } catch (error) {
      if (error instanceof DivisionByZero) return graph.div(graph.one, graph.zero);
      throw error;
    }
  }
}
