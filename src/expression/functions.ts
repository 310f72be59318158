import { erf } from '../numerics/erf.js';

export interface Elementary {
  readonly value: (x: number) => number;
  /** The derivative, as a formula in x. */
  readonly derivative: string;
  /** Roughly the size of the derivative at x, where the value is y. It propagates rounding errors. */
  readonly slope: (x: number, y: number) => number;
}

const one = (): number => 1;
const arcSlope = (x: number): number => 1 / Math.sqrt(Math.abs(1 - x * x));

export const ELEMENTARY = {
  exp: { value: Math.exp, derivative: 'exp(x)', slope: (_, y) => y },
  log: { value: Math.log, derivative: '1/x', slope: (x) => 1 / x },
  sin: { value: Math.sin, derivative: 'cos(x)', slope: one },
  cos: { value: Math.cos, derivative: '-sin(x)', slope: one },
  tan: { value: Math.tan, derivative: '1/cos(x)^2', slope: (_, y) => 1 + y * y },
  asin: { value: Math.asin, derivative: '1/sqrt(1-x^2)', slope: arcSlope },
  acos: { value: Math.acos, derivative: '-1/sqrt(1-x^2)', slope: arcSlope },
  atan: { value: Math.atan, derivative: '1/(1+x^2)', slope: (x) => 1 / (1 + x * x) },
  sinh: { value: Math.sinh, derivative: 'cosh(x)', slope: (_, y) => 1 + Math.abs(y) },
  cosh: { value: Math.cosh, derivative: 'sinh(x)', slope: (_, y) => y },
  tanh: { value: Math.tanh, derivative: '1/cosh(x)^2', slope: (x) => 1 / Math.cosh(x) ** 2 },
  asinh: { value: Math.asinh, derivative: '1/sqrt(1+x^2)', slope: (x) => 1 / Math.hypot(1, x) },
  acosh: { value: Math.acosh, derivative: '1/sqrt(x^2-1)', slope: arcSlope },
  atanh: { value: Math.atanh, derivative: '1/(1-x^2)', slope: (x) => arcSlope(x) ** 2 },
  erf: { value: erf, derivative: '2*exp(-x^2)/sqrt(pi)', slope: (x) => 2 * Math.exp(-x * x) },
} satisfies Record<string, Elementary>;

export type ElementaryName = keyof typeof ELEMENTARY;

/** Functions that are formulas in the elementary ones. */
export const DERIVED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    sqrt: 'x^(1/2)',
    ln: 'log(x)',
    log10: 'log(x)/log(10)',
    cot: 'cos(x)/sin(x)',
    sec: '1/cos(x)',
    csc: '1/sin(x)',
    coth: '1/tanh(x)',
    sech: '1/cosh(x)',
    csch: '1/sinh(x)',
    arcsin: 'asin(x)',
    arccos: 'acos(x)',
    arctan: 'atan(x)',
    arcsinh: 'asinh(x)',
    arccosh: 'acosh(x)',
    arctanh: 'atanh(x)',
  }),
);

export function isElementary(name: string): name is ElementaryName {
  return Object.hasOwn(ELEMENTARY, name);
}

export function isBuiltInFunction(name: string): boolean {
  return isElementary(name) || DERIVED.has(name) || ['abs', 'min', 'max'].includes(name);
}
