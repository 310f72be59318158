import { differentiator } from '../../src/expression/differentiate.js';
import type { Graph } from '../../src/expression/graph.js';
import { Balls, isClearOfZero, isDefined, type Ball } from './ball.js';
import type { Constraint, Implicit, Point } from './region.js';

/** Newton's method from the double's root. The error is bounded by the residual over the slope. */
function polish(graph: Graph, { name, node }: Implicit, guess: number, outer: Balls): Ball {
  const slopeNode = differentiator(graph, (symbol) => (symbol === name ? graph.one : graph.zero))(node);
  let x = new outer.Digits(guess);
  // The digits double at each step, unless the root is multiple and so cannot be bounded.
  for (let step = 0; step < Math.log2(outer.digits) + 2; step++) {
    const here = outer.make(x);
    const trial = new Balls(outer.digits, (symbol) =>
      symbol === name ? here : outer.of(graph.symbol(symbol)),
    );
    const [residual, slope] = [trial.of(node), trial.of(slopeNode)];
    if (!isDefined(residual) || !isClearOfZero(slope)) break;
    if (!isClearOfZero(residual))
      return outer.make(x, Math.max(residual.logSize, residual.logError) + 1 - slope.logSize);
    x = x.minus(residual.value.div(slope.value));
  }
  return outer.make(new outer.Digits(NaN));
}

/** Evaluates formulas at a point, with error bounds. */
export function ballsAt(graph: Graph, implicit: readonly Implicit[], point: Point, digits: number): Balls {
  return new Balls(digits, (name, balls) => {
    const value = point.get(name) ?? NaN;
    const equation = implicit.find((each) => each.name === name);
    return equation ? polish(graph, equation, value, balls) : balls.make(new balls.Digits(value));
  });
}

export function satisfies(balls: Balls, { node, is }: Constraint): boolean {
  const ball = balls.of(node);
  if (!isDefined(ball)) return false;
  if (!isClearOfZero(ball)) return is === '>=' || is === '=';
  return is === '!=' || (is !== '=' && ball.value.gt(0));
}
