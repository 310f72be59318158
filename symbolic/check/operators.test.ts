// The right-hand sides are textbook results, each beside a wrong one.
import { expect, it } from 'vitest';
import { check } from '../../app/index.js';

const one = async (declared, equation, more = {}) =>
  (await check({ ...declared, claims: [{ equation, ...more }] }, { timeout: 120 })).claims[0];
const LINE = { coordinates: ['x'], metric: 'dx^2' };
const HALF = { ...LINE, domain: ['x > 0'] };
const POWER = { ...HALF, constants: ['n'], domain: ['x > 0', 'n > 0'] };
const SPHERE = 'r^2*(dtheta^2 + sin(theta)^2*dphi^2)';
const HOLE = {
  coordinates: ['t', 'r', 'theta', 'phi'],
  constants: ['M'],
  indices: ['a', 'b'],
  define: { N: '1 - 2*M/r' },
  domain: ['M > 0', 'r > 2*M', '0 < theta < pi'],
  metric: `-N*dt^2 + dr^2/N + ${SPHERE}`,
};
const CHARGED = {
  ...HOLE,
  constants: ['M', 'Q'],
  define: { N: '1 - 2*M/r + Q^2/r^2' },
  domain: ['M > 0', 'r > M', 'N > 0'],
};
const TIED = {
  ...LINE,
  constants: ['M', 'Q', 'rh'],
  domain: ['M > 0', 'rh > M'],
  assume: ['rh^2 - 2*M*rh + Q^2 = 0'],
};
const THERMAL = {
  ...LINE,
  constants: ['rh', 'Q'],
  domain: ['rh > 0'],
  define: { M: '(rh + Q^2/rh)/2', S: 'pi*rh^2', T: '(1 - Q^2/rh^2)/(4*pi*rh)', Phi: 'Q/rh' },
};
const SCALE = {
  coordinates: ['t'],
  metric: 'dt^2',
  functions: { a: ['t'], rho: ['t'] },
  domain: ['a > 0', 'rho > 0', 'diff(a,t) > 0'],
};
const DUST = { ...SCALE, assume: ['diff(rho,t) = -3*rho*diff(a,t)/a'] };
const FRIEDMANN = {
  ...SCALE,
  functions: { a: ['t'], H: ['t'] },
  constants: ['H0'],
  domain: ['a > 0', 'H > 0', 'H0 > 0'],
  assume: ['H = diff(a,t)/a', 'H^2 = H0^2/a^3'],
};
const FREE = { ...LINE, functions: { f: ['x'] } };
const FLRW = {
  coordinates: ['t', 'x', 'y', 'z'],
  functions: { a: ['t'], p: ['t'], V: ['p'] },
  indices: ['m', 'n'],
  domain: ['a > 0'],
  metric: [-1, 'a^2', 'a^2', 'a^2'],
};
const COMPLEX = { coordinates: ['t', 'x'], metric: [-1, 1], constants: ['k', 'w'], imaginary: 'i' };

it.each([
  ['0/0', HALF, 'limit((1 - cos(x))/x^2, x, 0) = 1/2', 'limit((x - sin(x))/x^3, x, 0) = 1/3'],
  ['a side', LINE, 'limit(abs(x)/x, x, 0, below) = -1', 'limit(atan(1/x), x, 0, above) = -pi/2'],
  [
    'infinity',
    HALF,
    'limit(sqrt(x^2 + x) - x, x, infinity) = 1/2',
    'limit(sqrt(x^2 + x) - x, x, infinity) = 0',
  ],
  ['an exponential', HALF, 'limit((1 + 1/x)^x, x, infinity) = exp(1)', 'limit(x^2*exp(-x), x, infinity) = 1'],
  ['a logarithm', HALF, 'limit(x*log(x), x, 0) = 0', 'limit(x^x, x, 0) = 0'],
  ['a free power', POWER, 'limit((x^n - 1)/(x - 1), x, 1) = n', 'limit((x^n - 1)/(x - 1), x, 1) = 1'],
  ['a limit in a constant', HOLE, 'limit((N - 1)/M, M, 0) = -2/r', 'limit(Kretschmann/M^2, M, 0) = 0'],
  [
    'a series at infinity',
    HOLE,
    'Metric[_r,_r] = 1 + 2*M/r + O(1/r^2)',
    'Metric[_r,_r] = 1 + 2*M/r + O(1/r^3)',
  ],
  ['a series at zero', LINE, 'tan(x) = x + x^3/3 + O(x^5)', 'tan(x) = x + x^3/6 + O(x^5)'],
  [
    'a series at the horizon',
    HOLE,
    'N = (r - 2*M)/(2*M) + O((r - 2*M)^2)',
    'N = (r - 2*M)/M + O((r - 2*M)^2)',
  ],
  ['a remainder inside a term', HOLE, 'sqrt(N) - 1 = -M/r*(1 + O(1/r))', 'sqrt(N) - 1 = -M/r*(1 + O(1/r^2))'],
  ['a logarithm in a remainder', HALF, 'log(x + 1) = log(x) + O(1/x)', 'log(x)/x^2 = O(1/x^2)'],
  [
    'a small remainder',
    { ...HOLE, small: ['M'] },
    'Metric[_r,_r] = 1 + 2*M/r + 4*M^2/r^2 + O(M^3)',
    'Metric[_r,_r] = 1 + 2*M/r + O(M^3)',
  ],
  [
    'a small divisor',
    { ...HALF, constants: ['k'], small: ['k'] },
    '(exp(k*x) - 1)/k = x + k*x^2/2',
    '(exp(k*x) - 1)/k = x + k*x^2',
  ],
  [
    'an infinite range',
    LINE,
    'integral(exp(-s^2), s, -infinity, infinity) = sqrt(pi)',
    'integral(s^3/(exp(s) - 1), s, 0, infinity) = pi^4/16',
  ],
  [
    'a singular end',
    LINE,
    'integral(log(s)/sqrt(1 - s^2), s, 0, 1) = -pi*log(2)/2',
    'integral(1/sqrt(1 - s^2), s, 0, 1) = pi',
  ],
  ['a kink', HALF, 'integral(abs(s), s, -x, 2*x) = 5*x^2/2', 'integral(sqrt(x^2), x, -1, 1) = 0'],
  [
    'a double integral',
    HOLE,
    'integral(integral(sqrt(MetricDeterminant(pullback(pullback(LineElement, t), r))), theta, 0, pi), phi, 0, 2*pi) = 4*pi*r^2',
    'integral(integral(u*v, u, 0, v), v, 0, 1) = 1/4',
  ],
  [
    'the derivative of an integral',
    HALF,
    'diff(integral(exp(-x*s^4), s, 0, x), x) = exp(-x^5) - integral(s^4*exp(-x*s^4), s, 0, x)',
    'diff(integral(exp(-x*s^4), s, 0, x), x) = exp(-x^5)',
  ],
  [
    'an integral of a free function',
    FREE,
    'integral(diff(f,x), x, 0, x) = f - f(0)',
    'integral(f(s), s, 0, x) = integral(f(s), s, 1, x)',
  ],
  [
    'an integral over a function',
    DUST,
    'integral(rho*a^2, a, 1, a) = rho*a^3*log(a)',
    'integral(rho, a, 1, a) = rho*(a - 1)',
  ],
  [
    'the age of the universe',
    FRIEDMANN,
    'integral(1/(a*H), a, 0, 1) = 2/(3*H0)',
    'limit(H, a, infinity) = H0',
  ],
  [
    'initial values',
    { ...FREE, assume: ['diff(f,x,x) = -f', 'f(0) = 0', 'at(diff(f,x), x, 0) = 1'] },
    'f = sin(x)',
    'f = cos(x)',
  ],
  [
    'a constant of integration',
    { ...FREE, domain: ['x > 0'], assume: ['diff(f,x) = 3*x^2', 'f(0) = 0'] },
    'f = x^3',
    'f = x^3 + 1',
  ],
  ['a tied constant', TIED, 'diff(rh, Q, hold(M)) = -Q/(rh - M)', 'diff(rh, Q, hold(M)) = 0'],
  ['a first law', THERMAL, 'dM = T*dS + Phi*dQ', 'dM = T*dS'],
  ['what is held fixed', THERMAL, 'diff(M, S, hold(Q)) = T', 'diff(M, S, hold(Phi)) = T'],
  [
    'a constant that stays',
    { ...LINE, constants: ['M', 'G'], fixed: ['G'], domain: ['M > 0', 'G > 0'], define: { S: '4*pi*G*M^2' } },
    'dM = dS/(8*pi*G*M)',
    'dM = dS/(4*pi*G*M)',
  ],
  ['a total derivative', DUST, 'diff(rho, a) = -3*rho/a', 'd(rho*a^3)/d(a) = 3*rho*a^2'],
  [
    'a velocity',
    FLRW,
    'diff(a^3*(diff(p,t)^2/2 - V), diff(p,t)) = a^3*diff(p,t)',
    'diff(a^3*(diff(p,t)^2/2 - V), p) = a^3*diff(V,p)',
  ],
  ['a strict inequality', CHARGED, 'Metric[_t,_t] < 0', 'Einstein[_t,_t] > 0'],
  ['a weak inequality', CHARGED, 'Einstein[_theta,_theta] >= 0', 'Einstein[_r,_r] >= 0'],
  ['a chain of inequalities', HOLE, '0 < N < 1', '0 < N <= 999/1000'],
  [
    'a mode',
    COMPLEX,
    'box(exp(i*(k*x - w*t))) = (w^2 - k^2)*exp(i*(k*x - w*t))',
    'diff(exp(-i*w*t), t) = i*w*exp(-i*w*t)',
  ],
  ['a modulus', COMPLEX, 'abs(k + i*w)^2 = (k + i*w)*conj(k + i*w)', 'im(1/(k + i*w)) = w/(k^2 + w^2)'],
  ['a principal root', COMPLEX, 'sqrt(-k^2) = i*abs(k)', 'sqrt(k)*sqrt(w) = sqrt(k*w)'],
  [
    'a Killing vector',
    { ...HOLE, tensors: { 'X[^a]': { theta: 'sin(phi)', phi: 'cot(theta)*cos(phi)' }, 'Y[^a]': { r: 'r' } } },
    'lie(X, Metric) = 0',
    'lie(Y, Metric) = 2*Metric',
  ],
  [
    'a Lie bracket',
    { ...HOLE, tensors: { 'X[^a]': { t: 1 }, 'Y[^a]': { t: 't' } } },
    'lie(X, Y[^a]) = X[^a]',
    'lie(Y, X[^a]) = X[^a]',
  ],
  [
    'extrinsic curvature',
    { ...HOLE, tensors: { 'K[_a,_b]': 'extrinsic(r)' } },
    'K[^a,_a] = (2*r - 3*M)/(r^2*sqrt(N))',
    'K[^theta,_theta] = 1/r',
  ],
  [
    'a slice',
    { ...FLRW, tensors: { 'K[_m,_n]': 'extrinsic(-t)', 'h[_m,_n]': 'induced(t)' } },
    'K[_m,_n] = diff(a,t)/a*h[_m,_n]',
    'K[_m,_n] = diff(a,t)/a*Metric[_m,_n]',
  ],
  [
    'intrinsic curvature',
    HOLE,
    'RicciScalar(pullback(pullback(LineElement, t), r, 3*M)) = 2/(9*M^2)',
    'Ricci[_r,_r](pullback(LineElement, t)) = 0',
  ],
  [
    'a frame',
    { ...HOLE, frame: ['sqrt(N)*dt', 'dr/sqrt(N)', 'r*dtheta', 'r*sin(theta)*dphi'] },
    'Riemann[^2,_3,_2,_3] = 2*M/r^3',
    'Metric[_0,_0] = 1',
  ],
  ['a geodesic', { ...HOLE, geodesics: { u: -1 } }, 'along(N*u[^t], u) = 0', 'along(r*u[^phi], u) = 0'],
])('knows %s', async (_, declared, right, wrong) => {
  const [first, second] = [await one(declared, right), await one(declared, wrong)];
  expect([first.ok || first.reason || first.witness, second.verdict, second.reason]).toEqual([
    true,
    'refuted',
    undefined,
  ]);
});

it.each([
  ['a narrow window', LINE, 'integral(max(0, 1e-6 - (s - 0.3)^2), s, 0, 1) = 0'],
  ['a narrow peak', LINE, 'integral(1 + exp(-1e8*(s - 0.3)^2), s, 0, 1) = 1'],
  ['a switch far away', POWER, 'at(x^n + 2, x, 0) = 2 + max(0, n - 60)'],
  ['a closed edge', { ...POWER, domain: ['x > 0', '0 < n <= 7'] }, 'limit(x^n/x^7, x, infinity) = 0'],
  ['a special constant', { ...LINE, constants: ['c'] }, 'limit((c*x + x^2)/(c*x + 2*x^2), x, 0) = 1'],
  ['a constant of integration', HALF, 'integral(exp(-s^4), s, 0, x) = integral(exp(-s^4), s, 0, x) + 1'],
])('finds the exception at %s', async (_, declared, equation) => {
  expect((await one(declared, equation)).verdict).toBe('refuted');
});

it.each([
  ['an equation', CHARGED, 'N = 0', 'diff(N,r) = 2*(r - M)/r^2', 'diff(N,r) = 2*M/r^2'],
  [
    'two equations',
    { ...CHARGED, domain: ['M > 0', 'r > 0'] },
    ['N = 0', 'diff(N,r) = 0'],
    'Q^2 = M^2',
    'Q = M',
  ],
  ['a tied constant', TIED, 'Q = 0', 'rh = 2*M', 'rh = M'],
  ['a function', DUST, 'a = 1', 'diff(rho,t) = -3*rho*diff(a,t)', 'diff(a,t) = 0'],
  [
    'the edge of the domain',
    HOLE,
    'N = 0',
    'Christoffel[^r,_t,_t]*Metric[_r,_r] = 1/(4*M)',
    'Kretschmann = 0',
  ],
])('takes a locus that is given by %s', async (_, declared, locus, right, wrong) => {
  const [first, second] = [await one(declared, right, { locus }), await one(declared, wrong, { locus })];
  expect([first.ok || first.reason || first.witness, second.verdict, second.reason]).toEqual([
    true,
    'refuted',
    undefined,
  ]);
});

it.each([
  [LINE, '0/sin(0) = 0', /no example was found in which both sides have a value/],
  [LINE, 'limit(abs(x)/x, x, 0) = 1', /differs from above and from below/],
  [HALF, 'limit(sin(1/x), x, 0) = 0', /not seen to converge/],
  [LINE, 'limit(exp(1/x), x, 0) = 0', /not seen to converge/],
  [LINE, 'integral(1/s, s, -1, 1) = 0', /diverges/],
  [LINE, 'integral(1/s, s, 0, 1) - integral(1/s, s, 0, 1) = 0', /diverges/],
  [{ ...LINE, constants: ['c'] }, 'integral(1/(s - c)^2, s, 0, 1) = 1/(c*(c - 1))', /converge|diverges/],
  [{ ...FREE, domain: ['f > 0'] }, 'integral(diff(f,x), x, 0, x) = f', /no example of that/],
  [FREE, 'limit(f/x^2, x, infinity) = 0', /behaves at infinity/],
  [THERMAL, 'diff(S, M) = 1/T', /held fixed/],
  [DUST, 'diff(rho*a^3, a) = 0', /held fixed/],
  [LINE, 'integral(diff(abs(x), x, x), x, -1, 2) = 0', /delta function/],
  [LINE, 'integral(diff(abs(x)/x, x), x, -1, 2) = 0', /delta function/],
  [POWER, 'limit(x^n/x^300, x, infinity) = 0', /is infinite/],
  [
    { ...LINE, constants: ['c'], domain: ['c > 0'] },
    'integral(1/(s + 200 - c)^2, s, 0, 1) = 1/((200 - c)*(201 - c))',
    /diverges/,
  ],
  [{ ...HOLE, constants: ['M', 'tau'] }, 'diff(r, tau, tau) = 0', /along a curve/],
  [LINE, 'integral(u, u) + integral(v, v) = u^2/2 + v', /need limits/],
  [HOLE, 'at(N, r, M) = -1', /within the domain/],
])('cannot decide (%#)', async (declared, equation, reason) => {
  expect(await one(declared, equation)).toMatchObject({
    verdict: 'undecided',
    reason: expect.stringMatching(reason),
  });
});

it.each([
  [THERMAL, 'diff(M, S) = T', ['Q is held fixed as S varies: the claim does not say so']],
  [THERMAL, 'diff(M, S, hold(Q)) = T', []],
  [
    { ...FREE, domain: ['x > 0'] },
    'limit(x*f, x, 0) = 0',
    ['f is smooth up to the edge of the domain: a limit is taken there'],
  ],
  [{ ...FREE, assume: ['diff(f,x) = f', 'f(0) = 1'] }, 'diff(f,x,x) = f', []],
  [FREE, 'integral(f + x*diff(f,x), x, 0, x) = x*f', []],
])('names what a pass takes for granted, and nothing else (%#)', async (declared, equation, provisos) => {
  expect(await one(declared, equation)).toMatchObject({ ok: true, provisos });
});
