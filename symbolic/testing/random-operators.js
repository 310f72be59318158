// Random claims with operators, whose truth is known by construction. Each starts from a textbook result with random
// coefficients, and is wrapped in operators that leave its value as it is. A false one then gets a wrong value.
import { randomStream } from '../../dist/src/numerics/random.js';

const TIED = {
  constants: ['M', 'Q', 'rh'],
  domain: ['M > 0', 'rh > M'],
  assume: ['rh^2 - 2*M*rh + Q^2 = 0'],
};
const THERMAL = {
  constants: ['R', 'Q'],
  domain: ['R > 0'],
  define: { M: '(R + Q^2/R)/2', S: 'pi*R^2', Phi: 'Q/R' },
};
const GROWING = { functions: { a: ['x'] }, domain: ['a > 0', 'diff(a,x) > 0'] };
const FREE = { functions: { f: ['x'] } };
const PLANE = { coordinates: ['x', 'y'], indices: ['m', 'n'] };

/**
 * Each takes whole numbers p and q, from 2 up, and gives a formula with operators, its value, and a `trap`: the wrong
 * value that a careless rewriting gives. No value is zero. With `whole` it is a claim that cannot be wrapped.
 */
const RESULTS = [
  (p, q) => ({ text: `limit(sin(${p}*b*u)/(${q}*u), u, 0)`, value: `${p}*b/${q}`, trap: '0' }),
  (p, q) => ({ text: `at(${p}*x*cot(${q}*x), x, 0)`, value: `${p}/${q}`, trap: '0' }),
  (p) => ({ text: `limit((1 - cos(${p}*x*u))/u^2, u, 0)`, value: `${p * p}*x^2/2`, trap: `${p * p}*x^2` }),
  (p) => ({ text: `limit(sqrt(x^2 + ${p}*b*x) - x, x, infinity)`, value: `${p}*b/2`, trap: '0' }),
  (p) => ({ text: `limit((1 + ${p}/x)^x, x, infinity)`, value: `exp(${p})`, trap: '1' }),
  (p) => ({ text: `limit(abs(u - ${p})/(u - ${p}), u, ${p}, below)`, value: '-1', trap: '1' }),
  (p) => ({ text: `limit(atan(b/u) + ${p}, u, 0, above)`, value: `pi/2 + ${p}`, trap: `${p} - pi/2` }),
  (p) => ({ text: `at(x^b + ${p}, x, 0)`, value: `${p}`, trap: `${p + 1}` }),
  (p, q) => ({
    text: `integral(u^${p}, u, ${q}, x + ${q})`,
    value: `((x + ${q})^${p + 1} - ${q ** (p + 1)})/${p + 1}`,
    trap: `(x + ${q})^${p + 1}/${p + 1}`,
  }),
  (p) => ({ text: `integral(exp(-${p}*b*u), u, 0, infinity)`, value: `1/(${p}*b)`, trap: `-1/(${p}*b)` }),
  (p) => ({ text: `integral(1/(${p} + cos(u)), u, 0, 2*pi)`, value: `2*pi/sqrt(${p * p - 1})`, trap: '0' }),
  (p) => ({ text: `integral(sqrt(x^2), x, -1, ${p})`, value: `${p * p + 1}/2`, trap: `${p * p - 1}/2` }),
  (p) => ({ text: `integral(max(1 - u/b, 0), u, 0, ${p}*b)`, value: 'b/2', trap: '0' }),
  (p) => ({ text: `integral(${p}/sqrt(x^2 - u^2), u, 0, x)`, value: `${p}*pi/2`, trap: `${p}*pi` }),
  (p) => ({
    text: `integral(integral(u*v^${p}, v, 0, u), u, 0, x)`,
    value: `x^${p + 3}/${(p + 1) * (p + 3)}`,
    trap: `x^${p + 3}/${2 * (p + 1)}`,
  }),
  (p) => ({ ...FREE, text: `integral(diff(f,x), x, ${p}, x) + f(${p})`, value: 'f', trap: `f + f(${p})` }),
  (p) => ({
    ...GROWING,
    text: `integral(diff(a,x)/a, x, ${p}, x)`,
    value: `log(a/a(${p}))`,
    trap: 'log(a)',
    excuse: `log(a) = 0 where x = ${p}:`,
  }),
  (p) => ({
    ...GROWING,
    functions: { a: ['x'], H: ['x'] },
    assume: [`H = ${p}/a^2`],
    text: 'integral(1/(a*H), a, 1, a)',
    value: `(a^2 - 1)/${2 * p}`,
    trap: 'log(a)/H',
  }),
  (p, q) => ({
    ...GROWING,
    functions: { a: ['x'], H: ['x'] },
    domain: [...GROWING.domain, 'H > 0'],
    assume: [`H^2 = ${q * q}/a^${p}`],
    text: 'at(H, a, 1)',
    value: `${q}`,
    trap: 'H',
  }),
  (p) => ({
    ...GROWING,
    functions: { a: ['x'], rho: ['x'] },
    assume: [`diff(rho,x) = -${p}*rho*diff(a,x)/a`],
    text: 'diff(rho, a)',
    value: `-${p}*rho/a`,
    trap: '0',
  }),
  (p) => ({
    ...FREE,
    assume: [`diff(f,x) = ${p}*x^2`, 'f(1) = 5'],
    text: 'f',
    value: `${p}*(x^3 - 1)/3 + 5`,
    trap: `${p}*x^3/3`,
  }),
  (p) => ({ ...TIED, text: `diff(${p}*rh, M, hold(Q))`, value: `${p}*rh/(rh - M)`, trap: '0' }),
  (p) => ({ ...TIED, text: `at(${p}*rh, Q, 0, hold(M))`, value: `${2 * p}*M`, trap: `${p}*rh` }),
  (p) => ({
    ...THERMAL,
    text: `diff(${p}*M*S, S, hold(Q))`,
    value: `${p}*(M + (R - Q^2/R)/4)`,
    trap: `${p}*M`,
  }),
  (p) => ({
    ...THERMAL,
    text: `diff(${p}*M, S, hold(Phi))`,
    value: `${p}*(1 + Phi^2)/(4*pi*R)`,
    trap: `${p}*(1 - Phi^2)/(4*pi*R)`,
  }),
  (p) => ({
    ...GROWING,
    define: { L: `a^${p}*diff(a,x)^2` },
    text: 'diff(L, diff(a,x), x)',
    value: `2*a^${p}*diff(a,x,x) + ${2 * p}*a^${p - 1}*diff(a,x)^2`,
    trap: `2*a^${p}*diff(a,x,x)`,
  }),
  (p) => ({
    functions: { f: ['x'], V: ['f'] },
    assume: [`V = b*f^${p}`],
    text: 'diff(V, f)',
    value: `${p}*b*f^${p - 1}`,
    trap: '0',
  }),
  (p) => ({
    imaginary: 'i',
    text: `im(exp(i*${p}*x)*conj(exp(i*x))) + 2`,
    value: `sin(${p - 1}*x) + 2`,
    trap: `sin(${p + 1}*x) + 2`,
  }),
  (p) => ({
    imaginary: 'i',
    text: `re(integral(exp(i*u), u, 0, x)) + abs(${p} + i*x)`,
    value: `sin(x) + sqrt(${p * p} + x^2)`,
    trap: `sin(x) + ${p} + x`,
  }),
  (p) => ({
    ...PLANE,
    metric: `dx^2 + x^${2 * p}*dy^2`,
    tensors: { 'K[_m,_n]': 'extrinsic(x)' },
    text: 'K[^m,_m]',
    value: `${p}/x`,
    trap: `${p}*x^${2 * p - 1}`,
  }),
  (p) => ({
    ...PLANE,
    metric: `dx^2 + x^${p}*dy^2`,
    tensors: { 'X[^m]': ['x', 'y'], 'L[_m,_n]': 'lie(X, Metric)' },
    text: 'L[_y,_y]',
    value: `${p + 2}*x^${p}`,
    trap: `${p}*x^${p}`,
  }),
  (p) => ({
    ...PLANE,
    tetrad: ['dx', `x^${p}*dy`],
    signature: '++',
    metric: undefined,
    text: 'Riemann[_0,_1,_0,_1]',
    value: `-${p * (p - 1)}/x^2`,
    trap: `-${p * (p - 1)}*x^${2 * p - 2}`,
  }),
  (p) => ({
    ...PLANE,
    metric: 'dx^2 + dy^2',
    text: `RicciScalar(b^2*(dx^2 + sin(${p}*x)^2*dy^2))`,
    value: `${2 * p * p}/b^2`,
    trap: '0',
  }),
  (p) => ({ whole: true, ...TIED, locus: 'Q = 0', text: `${p}*rh`, value: `${2 * p}*M`, trap: `${p}*M` }),
  (p) => ({ whole: true, locus: `x^2 = ${p}*b`, text: 'integral(2*u, u, 0, x)', value: `${p}*b`, trap: 'b' }),
  (p) => ({
    whole: true,
    ...FREE,
    locus: 'f = 0',
    text: `diff(x^${p}*f, x)`,
    value: `x^${p}*diff(f,x)`,
    trap: '0',
  }),
  (p) => ({
    whole: true,
    ...THERMAL,
    text: `${p}*dM - ${p}*Phi*dQ`,
    value: `${p}*(1 - Phi^2)/(4*pi*R)*dS`,
    trap: `${p}*dS/(4*pi*R)`,
    isForm: true,
  }),
  (p) => ({ whole: true, text: `1/(1 - ${p}*b/x)`, value: `1 + ${p}*b/x`, tail: ' + O(1/x^2)', trap: '1' }),
  (p) => ({
    whole: true,
    text: `log(1 + ${p}*x)`,
    value: `${p}*x - ${p * p}*x^2/2`,
    tail: ' + O(x^3)',
    trap: `${p}*x`,
  }),
  (p) => ({
    whole: true,
    constants: ['e'],
    small: ['e'],
    text: `(exp(${p}*e*x) - 1)/e`,
    value: `${p}*x + ${p * p}*e*x^2/2`,
    trap: `${p}*x`,
  }),
  (p) => ({
    whole: true,
    sign: '>=',
    text: `x^2 + ${p * p}*b^2`,
    value: `${2 * p}*b*x`,
    trap: `${2 * p}.001*b*x`,
  }),
  (p) => ({ whole: true, sign: '>', text: `integral(${p}*u^2 + 1, u, 0, x)`, value: 'x', trap: '1.01*x' }),
  (p) => ({
    whole: true,
    ...PLANE,
    metric: `dx^2 + x^${p}*dy^2`,
    geodesics: { w: 1 },
    text: 'along(w[^x], w)',
    value: `${p}*x^${p - 1}*w[^y]^2/2`,
    trap: '0',
  }),
];

/** Each leaves the value of a formula as it is. `s` is a name that the formula does not have. */
const WRAPPERS = [
  (text, s, p) => `limit((${text})*sin(${p}*${s})/(${p}*${s}), ${s}, 0)`,
  (text, s, p) => `limit((${text})*(${s} + ${p})/${s}, ${s}, infinity)`,
  (text, s, p) => `at((${text}) + (${s} - ${p})*x, ${s}, ${p})`,
  (text, s, p) => `integral((${text})*${p}*${s}^${p - 1}, ${s}, 0, 1)`,
  (text, s, p) => `integral((${text})*${p}*exp(-${p}*${s}), ${s}, 0, infinity)`,
  (text, s, p) => `diff(c*(${text}) + ${p}*b, c)`,
  (text, s) => `diff(integral((${text}) + 2*${s}, ${s}, 0, c), c) - 2*c`,
];

/** Each differs from the value somewhere in the domain. */
const SLIPS = [
  ({ trap }) => trap,
  ({ trap }) => trap,
  ({ value }, p) => `(1 + 1/${p})*(${value})`,
  ({ value }, p) => `(1 + 1e-${6 * p})*(${value})`,
  ({ value }, p) => `(${value})*(1 + exp(-${20 * p}))`,
  ({ value }, p) => `(${value})*(1 + max(0, b - ${10 * p}))`,
  ({ value }, p) => `(${value})*(1 + max(0, 0.01 - (x - ${p})^2))`,
];

export function operatorClaim(seed, isTrue) {
  const random = randomStream(seed);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (items) => items[whole(0, items.length - 1)];
  const {
    text,
    value,
    trap,
    whole: isWhole,
    sign = '=',
    tail = '',
    locus,
    isForm,
    excuse,
    ...own
  } = pick(RESULTS)(whole(2, 6), whole(2, 6));
  const wrappers = isWhole ? [] : [...new Set([pick(WRAPPERS), pick(WRAPPERS)])].slice(0, whole(0, 2));
  const left = wrappers.reduce((inner, wrap, k) => wrap(inner, `s${k}`, whole(2, 5)), text);
  // With a sign, a remainder or a locus, only the trap and the coarse slip are sure to be false.
  const slips = sign !== '=' ? SLIPS.slice(0, 1) : tail || isForm || locus ? SLIPS.slice(0, 3) : SLIPS;
  const right = isTrue ? value : pick(slips)({ value, trap }, whole(2, 6));
  const usesTwice = wrappers.filter((wrap) => wrap('', '', 1).startsWith('diff')).length > 1;
  return {
    // The trap is true under this proviso.
    excuse: right === trap ? excuse : undefined,
    file: {
      coordinates: ['x'],
      metric: 'dx^2',
      ...own,
      constants: ['b', 'c', ...(own.constants ?? [])],
      domain: ['x > 0', 'b > 0', ...(own.domain ?? [])],
      claims: [{ equation: `${usesTwice ? text : left} ${sign} ${right}${tail}`, locus }],
    },
  };
}
