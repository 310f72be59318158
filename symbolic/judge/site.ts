// One case of the assumptions, as a place to draw points from.
import type { Graph, Node } from '../../src/expression/graph.js';
import { randomStream } from '../../src/numerics/random.js';
import type { Rules } from '../cases/rules.js';
import { ballsAt, satisfies } from '../numeric/at-point.js';
import { isClearOfZero, isDefined, type Balls } from '../numeric/ball.js';
import { Region, type Constraint, type Implicit, type Point } from '../numeric/region.js';

export interface SiteParts {
  readonly rules: Rules;
  /** Replaces each symbol that the rules fix by its value. */
  readonly resolve: (node: Node) => Node;
  readonly implicit: readonly Implicit[];
  /** The last says that the metric is not degenerate. */
  readonly constraints: readonly Constraint[];
  /** Zero at every point of the site. */
  readonly assumptions: readonly Node[];
  /** What is taken to be non-zero without the user having said so. */
  readonly granted: readonly string[];
}

export class Site {
  constructor(
    private readonly graph: Graph,
    readonly parts: SiteParts,
  ) {}

  region(
    extra: readonly Constraint[],
    switches: readonly Node[],
    others: readonly Node[],
    seed: number,
  ): Region {
    const { constraints, implicit, assumptions } = this.parts;
    return new Region(
      this.graph,
      [...constraints, ...extra],
      implicit,
      switches,
      [...others, ...assumptions],
      randomStream(seed),
    );
  }

  /** An evaluator at the point, if error bounds bear out that it lies in the site. */
  enter(point: Point, digits: number, constraints = this.parts.constraints): Balls | undefined {
    const balls = ballsAt(this.graph, this.parts.implicit, point, digits);
    const holds = (node: Node): boolean => isDefined(balls.of(node)) && !isClearOfZero(balls.of(node));
    return constraints.every((constraint) => satisfies(balls, constraint)) &&
      this.parts.assumptions.every(holds)
      ? balls
      : undefined;
  }

  isInhabited(evenIfDegenerate = false): boolean {
    const { constraints, implicit, assumptions } = this.parts;
    const asked = evenIfDegenerate ? constraints.slice(0, -1) : constraints;
    const region = new Region(this.graph, asked, implicit, [], assumptions, randomStream(0));
    return [0, 1, 2, 4].some((style) => {
      const point = region.draw(style);
      return point && [40, 200].some((digits) => this.enter(point, digits, asked));
    });
  }
}
