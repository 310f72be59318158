// An equation with integrals that have no formula is differentiated. Its value at the lower limit is left as a proviso.
import { symbolsIn, type Node } from '../../src/expression/graph.js';
import { parseRelation, type Syntax } from '../../src/expression/parse.js';
import { partsIn } from '../../src/expression/rewrite.js';
import { alone, isFiniteBound, NoExactValue, type Variable } from '../claims/calculus.js';
import type { Source } from '../claims/declarations.js';
import { equationsIn } from '../claims/formulas.js';
import { decideFormulas } from '../judge/decide.js';
import { isPassed, provedIf, weakest, type Decision } from '../judge/decision.js';
import type { Setting } from '../judge/setting.js';
import { formatRatio } from '../kernel/format.js';
import type { Ratio } from '../kernel/ratio.js';

export interface Differentiated {
  readonly decision: Decision;
  /** What the proviso asks for, as an initial value. */
  readonly start?: { readonly equation: Source; readonly proviso: string };
}

const isIntegral = (part: Syntax): boolean => part.kind === 'call' && part.name === 'integral';

/** Whether each integral is a term of a side, or a factor of one. */
function standsFree(side: Syntax): boolean {
  if (side.kind === 'sum' || side.kind === 'product')
    return side.parts.every(({ value }) => standsFree(value));
  return !partsIn(side)
    .slice(isIntegral(side) ? 1 : 0)
    .some(isIntegral);
}

export function byDerivative(setting: Setting, source: Source, seed: number): Differentiated {
  const { algebras, declarations } = setting;
  const { kernel, graph, calculus } = algebras;
  const cannot = new NoExactValue('the integrals have no formula');
  const exactly = (node: Node): Ratio => {
    const value = algebras.exactly(node);
    if (!value) throw cannot;
    return value;
  };
  if (
    !parseRelation(source.text).sides.every(standsFree) ||
    [...declarations.define.values()].some(({ text }) => text.includes('integral('))
  )
    throw cannot;
  calculus.isKeepingIntegrals = true;
  let differences: Node[];
  try {
    differences = equationsIn(algebras.numeric, [source]).map(({ left, right }) =>
      graph.sub(left(), right()),
    );
  } finally {
    calculus.isKeepingIntegrals = false;
  }
  const names = symbolsIn(differences).filter((name) => calculus.open.has(name));
  if (differences.length !== 1 || names.length === 0 || !/^[^<>!]*$/.test(source.text)) throw cannot;
  const residual = exactly(differences[0]);
  const slopes = names.map((name) => kernel.diff(residual, name));
  if (
    kernel.isZero(slopes[0]) ||
    slopes.some((slope) => kernel.symbolsOf(slope).some((name) => names.includes(name)))
  )
    throw cannot;
  const closed = kernel.div(
    kernel.sub(kernel.sum(slopes.map((slope, k) => kernel.mul(slope, kernel.symbol(names[k])))), residual),
    slopes[0],
  );
  // Each becomes an integral up to its own variable.
  const integrals = names
    .flatMap((name) => calculus.open.get(name) ?? [])
    .map(({ operand, variable, range }) => {
      const [lower, upper = variable.value] = range ?? [];
      if (!isFiniteBound(upper) || (lower && !isFiniteBound(lower))) throw cannot;
      if (upper === variable.value) return { operand, variable, lower };
      const axis = upper.op === 'symbol' ? declarations.coordinates.indexOf(upper.name) : -1;
      if (axis < 0 || !graph.isZero(graph.diff(operand, axis))) throw cannot;
      const own: Variable<Node> = { value: upper, motion: { axis }, text: declarations.coordinates[axis] };
      return {
        operand: calculus.substituted(operand, calculus.explicit(operand, variable), upper),
        variable: own,
        lower,
      };
    });
  const [{ variable: first, lower }] = integrals;
  const { jets } = kernel;
  // The other side may depend on the coordinate in more ways than the integrand does.
  const along = [...jets.coordinates.keys()].filter((axis) => !graph.isZero(graph.diff(first.value, axis)));
  const variable =
    along.length === 1
      ? { ...first, motion: { axis: along[0] } }
      : along.length === 0
        ? first
        : { ...first, motion: 'axis' in first.motion ? first.motion : alone<Node>(first.text) };
  const rate = (value: Ratio): Node => calculus.rate(kernel.toNode(graph, value), variable);
  const weights = slopes.map((slope) => kernel.div(slope, slopes[0]));
  const isAlike = integrals.every((each) => each.variable.value === first.value && each.lower === lower);
  const isUnknown = kernel
    .symbolsOf(closed)
    .some((name) => !jets.isConstant(name) && !jets.coordinates.includes(name));
  if (
    !isAlike ||
    (lower && !isUnknown) ||
    ![...weights, ...(lower ? [exactly(lower)] : [])].every((each) => kernel.isZero(exactly(rate(each))))
  )
    throw cannot;
  const integrand = graph.sum(
    integrals.map(({ operand }, k) => graph.mul(kernel.toNode(graph, weights[k]), operand)),
  );
  const decision = decideFormulas(
    setting,
    [{ component: '', comparison: '=', left: () => rate(closed), right: () => integrand }],
    seed,
  );
  if (!lower || !isPassed(decision)) return { decision };
  const [total, start] = [closed, exactly(lower)].map((value) => formatRatio(kernel, value));
  const proviso = `${total} = 0 where ${variable.text} = ${start}: only the derivative of the integral is checked`;
  return {
    decision: weakest([decision, provedIf(proviso)]),
    start: { equation: { ...source, text: `at(${total}, ${variable.text}, ${start}) = 0` }, proviso },
  };
}
