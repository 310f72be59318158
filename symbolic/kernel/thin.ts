// Whether the zeros of a value are thin: they fill no open set of its symbols. abs(x) - x has zeros
// that are not thin, and so has any identity that the kernel does not know. True is said only with a proof.
import { Graph } from '../../src/expression/graph.js';
import { intervalEvaluator } from '../../src/expression/interval.js';
import type { Kernel } from './kernel.js';
import { Polynomial } from './polynomial.js';
import type { Ratio } from './ratio.js';

const ANALYTIC_EVERYWHERE = ['exp', 'sin', 'cos', 'sinh', 'cosh', 'atan', 'asinh', 'erf'];
const DERIVATIVES = 2;
const TRIAL_POINTS = 6;

export function isRational(kernel: Kernel, value: Ratio): boolean {
  return kernel.variablesOf(value).every((each) => ['symbol', 'pi'].includes(kernel.generators[each].kind));
}

/** Of a numerator: whether it is analytic for all real values of its symbols. */
export function isAnalytic(kernel: Kernel, value: Ratio): boolean {
  return kernel.variablesWithin(value).every((variable) => {
    const generator = kernel.generators[variable];
    if (!('argument' in generator)) return true;
    const divides = [...generator.argument.powers.values()].some((exponent) => exponent < 0);
    return generator.kind === 'function' && ANALYTIC_EVERYWHERE.includes(generator.name) && !divides;
  });
}

function isNonZeroSomewhere(kernel: Kernel, value: Ratio): boolean {
  const node = kernel.toNode(new Graph(), value);
  const names = kernel.symbolsOf(value);
  return Array.from({ length: TRIAL_POINTS }).some((_, trial) => {
    const [low, high] = intervalEvaluator((name) => {
      const x = 2 * Math.sin((1 + trial) * (1 + 7 * names.indexOf(name)));
      return [x, x];
    })(node);
    return low > 0 || high < 0;
  });
}

function isThinPolynomial(kernel: Kernel, polynomial: Polynomial, derivatives: number): boolean {
  const value = kernel.ofPolynomial(polynomial);
  if (isRational(kernel, value)) return true;
  const lone = kernel.loneGenerator(value);
  if (lone && 'argument' in lone && lone.kind !== 'function')
    return isThin(kernel, lone.argument, derivatives);
  if (lone?.kind === 'function' && (lone.name === 'exp' || lone.name === 'cosh')) return true;
  // An analytic function that vanishes on an open set vanishes everywhere.
  if (isAnalytic(kernel, value) && isNonZeroSomewhere(kernel, value)) return true;
  const others = polynomial.variables.filter((each) => 'argument' in kernel.generators[each]);
  const root = others.findLast((each) => kernel.isAlgebraic(each) && polynomial.degree(each) === 1);
  const square = root === undefined ? undefined : kernel.reduce(Polynomial.variable(root, 2));
  if (root !== undefined && square?.degree(root) === 0) {
    // A + B s divides A^2 - B^2 s^2, which is free of the square root s.
    const [A, B] = polynomial.split(root);
    return isThin(kernel, kernel.ofPolynomial(A.mul(A).add(B.mul(B).mul(square).scale(-1n))), derivatives);
  }
  // A function of a varying rational argument is the root of no polynomial with rational coefficients.
  const only = kernel.generators[others[0]];
  if (
    others.length === 1 &&
    only.kind === 'function' &&
    only.symbols.length > 0 &&
    isRational(kernel, only.argument)
  )
    return true;
  return (
    derivatives > 0 &&
    kernel.symbolsOf(value).some((name) => isThin(kernel, kernel.diff(value, name), derivatives - 1))
  );
}

export function isThin(kernel: Kernel, value: Ratio, derivatives = DERIVATIVES): boolean {
  if (kernel.isZero(value)) return false;
  const factors = [...value.powers].flatMap(([{ polynomial }, exponent]) =>
    exponent > 0 ? [polynomial] : [],
  );
  return [value.top, ...factors].every((polynomial) => isThinPolynomial(kernel, polynomial, derivatives));
}
