// The expected values are textbook results, each beside a wrong one.
import { expect, it } from 'vitest';
import { check } from '../../app/index.js';

const one = async (declared, equation, more = {}) =>
  (await check({ ...declared, claims: [{ equation, ...more }] })).claims[0];
const LINE = { coordinates: ['x'], metric: 'dx^2' };
const SCHWARZSCHILD = {
  coordinates: ['t', 'r', 'theta', 'phi'],
  constants: ['M'],
  define: { N: '1 - 2*M/r' },
  domain: ['M > 0', 'r > 2*M'],
  metric: ['-N', '1/N', 'r^2', 'r^2*sin(theta)^2'],
};
const FLRW = {
  coordinates: ['t', 'x', 'y', 'z'],
  functions: { a: ['t'] },
  indices: ['m', 'n'],
  spatial: ['i', 'j'],
  domain: ['a > 0'],
  metric: [-1, 'a^2', 'a^2', 'a^2'],
};
const FIELD = { ...LINE, functions: { phi: ['x'], V: ['phi'] } };
const WAVE = { ...LINE, functions: { h: ['x'] }, small: ['h'] };

it.each([
  [
    'the chain rule',
    FIELD,
    'diff(V,x,x) = diff(V,phi,phi)*diff(phi,x)^2 + diff(V,phi)*diff(phi,x,x)',
    'diff(V,x) = diff(V,phi)',
  ],
  [
    'a composite argument',
    { coordinates: ['t', 'r'], metric: '-dt^2 + exp(L(r/t))*dr^2' },
    't*diff(L,t) = -r*diff(L,r)',
    'diff(L,t) = 0',
  ],
  ['first order', WAVE, 'sqrt(1 + 2*h)*exp(h)/(1 - h) = 1 + 3*h', 'cos(h) + h = 1'],
  ['second order', { ...WAVE, order: 2 }, 'log(1 + h) = h - h^2/2', '1/(1 + h) = 1 - h'],
  [
    'a second-order assumption',
    { ...WAVE, order: 2, assume: ['diff(h,x) = h^2'] },
    'diff(h,x,x) = 0',
    'h^2 = 0',
  ],
  [
    'a perturbed argument',
    { ...LINE, functions: { p: ['x'], h: ['x'], V: ['p + h'] }, small: ['h'] },
    'perturbation(V) = diff(V,p + h)*h',
    'perturbation(V) = 0',
  ],
  [
    'spatial indices',
    FLRW,
    'Christoffel[^t,_i,_j] = a*diff(a,t)*Kronecker[_i,_j]',
    'Christoffel[^t,_m,_n] = a*diff(a,t)*Kronecker[_m,_n]',
  ],
  ['the volume form', FLRW, 'LeviCivita[^t,^x,^y,^z] = -1/a^3', 'LeviCivita[_x,_t,_y,_z] = a^3'],
  [
    'the Laplacian',
    SCHWARZSCHILD,
    'laplacian(1/r, dr^2 + r^2*(dtheta^2 + sin(theta)^2*dphi^2)) = 0',
    'laplacian(1/r) = 0',
  ],
  [
    'a tetrad',
    { coordinates: ['t', 'x'], tetrad: ['dt + x*dx', 'dx'] },
    'Metric[_t,_x] = -x',
    'Metric[_x,_x] = 1 + x^2',
  ],
  [
    'a matrix',
    {
      coordinates: ['u', 'v'],
      metric: [
        [0, 'u'],
        ['u', 1],
      ],
    },
    'LineElement = 2*u*du*dv + dv^2',
    'LineElement = u*du*dv + dv^2',
  ],
  [
    'other signs',
    { ...FLRW, signs: { Ricci: -1 } },
    'Ricci[_t,_t] = 3*diff(a,t,t)/a',
    'Riemann[_t,_x,_t,_x] = a*diff(a,t,t)',
  ],
  [
    'a value on the horizon',
    SCHWARZSCHILD,
    'at(Kretschmann, r, 2*M) = 3/(4*M^4)',
    'at(Kretschmann, r, 3*M) = 3/(4*M^4)',
  ],
  ['a definite integral', LINE, 'integral(sin(s), s, 0, pi) = 2', 'integral(sin(s), s, 0, pi) = -2'],
  ['an upper limit', LINE, 'integral(1/(1 + s^2), s, 0, x) = atan(x)', 'integral(2*s, s, 1, x) = x^2'],
  ['an indefinite integral', FIELD, 'integral(diff(V,phi), phi) = V', 'integral(V, phi) = V'],
])('knows %s', async (_, declared, right, wrong) => {
  expect([(await one(declared, right)).verdict, (await one(declared, wrong)).verdict]).toEqual([
    'proved',
    'refuted',
  ]);
});

it('takes a claim at a locus, and only where the domain reaches it', async () => {
  const at = async (locus, equation) => (await one(SCHWARZSCHILD, equation, { locus })).verdict;
  expect([
    await at('r = 2*M', 'N = 0'),
    await at('r = 3*M', 'N = 0'),
    await at('r = M', 'abs(N) = -1'),
  ]).toEqual(['proved', 'refuted', 'undecided']);
  const free = (equation) => one(FIELD, equation, { locus: 'x = 1' });
  expect([(await free('x*phi = phi')).verdict, (await free('diff(x*phi,x) = diff(phi,x)')).verdict]).toEqual([
    'proved',
    'refuted',
  ]);
});

it.each([
  ['across a pole', LINE, 'integral(1/s^2, s, -1, 1) = -2'],
  [
    'across a jump of the antiderivative',
    LINE,
    'integral(1/(2 + cos(s)), s, 0, x) = 2*atan(tan(x/2)/sqrt(3))/sqrt(3)',
  ],
  ['with the signs of the domain', { ...LINE, domain: ['x > 0'] }, 'integral(sqrt(x^2), x, -1, 1) = 0'],
  ['that an equation for V gives the field', { ...FIELD, assume: ['V = phi^2'] }, 'diff(phi,x) = 0'],
])('does not pass a claim %s', async (_, declared, equation) => {
  expect((await one(declared, equation)).ok).toBe(false);
});

it('says that only the derivative of an integral of free functions is checked', async () => {
  const declared = { ...LINE, functions: { m: ['x'], rho: ['x'] }, assume: ['diff(m,x) = rho'] };
  expect((await one(declared, 'm = integral(rho, x, 0, x)')).provisos).toEqual([
    expect.stringMatching(/^m = 0 where x = 0:/),
  ]);
  expect((await one(declared, 'm = integral(2*rho, x, 0, x)')).verdict).toBe('refuted');
});

it.each([
  ['Kretschmann = 48*M/r^4', /multiply .* by M\/r\^2/],
  ['Christoffel[^r,_t,_t] = M/r^2', /multiply M\/r\^2 by N/],
  ['Christoffel[^r,_theta,_theta] = 2*M - r + sin(theta)', /leave out sin\(theta\)/],
  ['(r + M)^3 = r^3 + 3*M^2*r + M^3', /add 3\*M\*r\^2 to the right side/],
])('suggests what %s lacks', async (equation, change) => {
  expect((await one(SCHWARZSCHILD, equation)).suggestion.change).toMatch(change);
});

it('names the convention in which a refuted claim holds', async () => {
  expect((await one(FLRW, 'Ricci[_t,_t] = 3*diff(a,t,t)/a')).convention).toBe(
    'signs: { Riemann: 1, Ricci: -1 }',
  );
  expect((await one(FLRW, 'Ricci[_t,_t] = 2*diff(a,t,t)/a')).convention).toBeUndefined();
});

it.each([
  [
    {
      coordinates: ['u', 'v'],
      metric: [
        [1, 'u'],
        [0, 1],
      ],
    },
    '0 = 0',
    /must be symmetric/,
  ],
  [{ ...LINE, small: ['x'] }, '0 = 0', /neither a constant nor a function/],
  [{ ...LINE, functions: { V: ['W'], W: ['V'] } }, '0 = 0', /in terms of itself/],
  [{ ...WAVE, metric: 'dx^2/h' }, '0 = 0', /zero in the background/],
  [LINE, 'limit(x, x, 0, left) = 0', /"above" or "below"/],
  [LINE, 'Metric[_0,_0] = 1', /needs a "tetrad" or a "frame"/],
  [{ ...LINE, assume: ['x > 0'] }, '0 = 0', /inequalities belong in the domain/],
])('refuses what has no meaning (%#)', async (declared, equation, message) => {
  await expect(one(declared, equation)).rejects.toThrow(message);
});
