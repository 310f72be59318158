import { Decimal } from 'decimal.js';
import type { ElementaryName } from './functions.js';
import { fold, type Node } from './graph.js';

export type DecimalClass = Decimal.Constructor;

const classes = new Map<number, DecimalClass>();

/** decimal.js at a given number of significant digits, leaving its global settings alone. */
export function decimals(digits: number): DecimalClass {
  let Digits = classes.get(digits);
  if (!Digits) classes.set(digits, (Digits = Decimal.clone({ defaults: true, precision: digits })));
  return Digits;
}

const knownPi = new Map<DecimalClass, Decimal>();

/** decimal.js changes its settings during a calculation, and leaves them so if it is cut off. */
export function resetDecimals(): void {
  classes.clear();
  knownPi.clear();
  // Any finished root turns its rounding of results back on.
  new (decimals(5))(2).sqrt();
}

export function pi(Digits: DecimalClass): Decimal {
  let value = knownPi.get(Digits);
  if (!value) knownPi.set(Digits, (value = Digits.acos(-1)));
  return value;
}

function erf(Digits: DecimalClass, x: Decimal): Decimal {
  const square = x.times(x);
  if (!square.lt(2.4 * Digits.precision)) return new Digits(Decimal.sign(x));
  let term = x;
  let sum = x;
  for (let n = 1; !term.isZero() && term.e > sum.e - Digits.precision - 2; n++) {
    term = term.times(square).div(n + 0.5);
    sum = sum.plus(term);
  }
  return sum.times(square.neg().exp()).times(2).div(pi(Digits).sqrt());
}

/** decimal.js takes time in proportion to the argument in these, so large ones go another way. */
function hyperbolic(name: 'sinh' | 'cosh' | 'tanh', x: Decimal): Decimal {
  if (x.abs().lt(1)) return x[name]();
  const growing = exp(x.abs());
  const ratio = growing.pow(-2);
  const sign = x.isNeg() ? -1 : 1;
  if (name === 'tanh') return ratio.neg().plus(1).div(ratio.plus(1)).times(sign);
  return name === 'cosh'
    ? growing.times(ratio.plus(1)).div(2)
    : growing.times(ratio.neg().plus(1)).div(2 * sign);
}

function exp(x: Decimal): Decimal {
  const Digits = x.constructor as DecimalClass;
  return x.abs().gt(1e15) ? new Digits(x.isNeg() ? 0 : Infinity) : x.exp();
}

export function applyDecimal(Digits: DecimalClass, name: ElementaryName, x: Decimal): Decimal {
  switch (name) {
    case 'exp':
      return exp(x);
    case 'log':
      return x.ln();
    case 'erf':
      return erf(Digits, x);
    case 'sinh':
    case 'cosh':
    case 'tanh':
      return hyperbolic(name, x);
    case 'asinh':
    case 'acosh': {
      // decimal.js works with as many more digits as the argument has before its point.
      if (x.e < 2 || (name === 'acosh' && x.isNeg())) return x[name]();
      const rest = x
        .pow(-2)
        .times(name === 'asinh' ? 1 : -1)
        .plus(1)
        .sqrt()
        .plus(1);
      return x.abs().times(rest).ln().times(Decimal.sign(x));
    }
    case 'sin':
    case 'cos':
    case 'tan':
      // Past this the phase is lost in rounding, and decimal.js runs out of digits of pi.
      if (x.e > Digits.precision / 2) return new Digits(NaN);
      return name === 'tan' ? x.sin().div(x.cos()) : x[name]();
    default:
      return x[name]();
  }
}

export function powerDecimal(base: Decimal, exponent: Decimal): Decimal {
  const doubled = exponent.times(2);
  return doubled.isInteger() && !exponent.isInteger() ? base.sqrt().pow(doubled) : base.pow(exponent);
}

/** Evaluates nodes at one point, to the precision of `Digits`. Where a node is not real, its value is NaN. */
export function decimalEvaluator(
  Digits: DecimalClass,
  valueOf: (symbol: string) => Decimal,
): (node: Node) => Decimal {
  const known = new Map<Node, Decimal>();
  const combine = (node: Node, [x, y, z]: Decimal[]): Decimal => {
    switch (node.op) {
      case 'number':
        return new Digits(String(node.value.s * node.value.n)).div(String(node.value.d));
      case 'symbol':
        return valueOf(node.name);
      case 'pi':
        return pi(Digits);
      case 'function':
        return applyDecimal(Digits, node.name, x);
      case 'select':
        return x.isNaN() ? x : x.gte(0) ? y : z;
      case 'pow':
        return powerDecimal(x, y);
      case 'mul':
        return x.isZero() ? x : y.isZero() ? y : x.times(y);
      default:
        return x[node.op](y);
    }
  };
  return (node) => fold(node, known, combine);
}
