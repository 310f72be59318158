import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decimals } from '../../src/expression/decimal.js';
import { OutOfTime, withinSeconds } from '../algebra/budget.js';
import { check } from '../../app/index.js';
import { packageFile } from '../../src/package-root.js';

const PLANE = {
  coordinates: ['x', 'y'],
  constants: ['a', 'b'],
  functions: { F: ['x', 'y'], g: ['x'], h: ['x'] },
  metric: 'dx^2 + dy^2',
};
const judge = async (equation, more, options) =>
  (await check({ ...PLANE, ...more, claims: [{ id: 'it', equation }] }, options)).claims[0];

it.each(readdirSync(packageFile('examples', 'claims')).filter((name) => name.endsWith('.yaml')))(
  'proves the example %s',
  async (name) => {
    const { ok, claims } = await check(packageFile('examples', 'claims', name), { timeout: 120 });
    expect(ok).toBe(true);
    // The integral for the bending of light has no antiderivative that nerdamer finds.
    expect(claims.filter(({ verdict }) => verdict === 'confirmed').map(({ id }) => id)).toEqual(
      name === 'mass-and-light.yaml' ? ['bending'] : [],
    );
  },
);

async function expectVerdict(equation, verdict, more) {
  expect(await judge(equation, more)).toMatchObject({
    verdict,
    ok: verdict === 'proved' || verdict === 'confirmed',
  });
}

it.each([
  ['a/(a*b+x)+1/b = (2*a*b+x)/((a*b+x)*b)', 'proved'],
  ['a/(a*b+x)+1/b = (2*a*b+x)*(a*b+x)*b', 'refuted'],
  ['sqrt(x^2) = x', 'refuted'],
  ['sqrt(x^2) = x', 'proved', { domain: ['x >= 0'] }],
  ['sqrt(x^2) = -x', 'proved', { domain: ['x < 0'] }],
  ['sqrt((x-1e6)^2) = 1e6 - x', 'refuted'],
  ['abs(x - 3) = x - 3', 'proved', { domain: ['1000 < x < 1000.001'] }],
  ['asin(sin(x)) = x', 'refuted'],
  ['asin(sin(x)) = x', 'confirmed', { domain: ['-pi/2 < x < pi/2'] }],
  ['atan(x) + atan(1/x) = pi/2', 'refuted'],
  ['sqrt(1 - cos(x)^2) = sin(x)', 'refuted'],
  ['sqrt(1 - cos(x)^2) = sin(x)', 'proved', { domain: ['0 < x < pi'] }],
  ['sqrt(x*y) = sqrt(x)*sqrt(y)', 'undecided'],
  ['log(x^2) = 2*log(x)', 'undecided'],
  ['log(x*y) = log(x) + log(y)', 'proved', { domain: ['x > 0', 'y > 0'] }],
  ['sin(2*x + pi/2) = 1 - 2*sin(x)^2', 'proved'],
  ['2*sinh(x) = exp(x) - exp(-x)', 'proved'],
  ['2*sinh(x) = (exp(x) - exp(-x))*(1 + 1e-40)', 'refuted'],
  ['2*sinh(x) = exp(x) - exp(-x) + 1e-200', 'refuted'],
  ['sin(x)^2 + cos(x)^2 = 1 + 1e-40', 'refuted'],
  ['x + exp(-1000) = x', 'refuted'],
  ['x + y^2/10^500 = x', 'refuted'],
  ['pi = 3.14159265358979323846264338327950288419716939937510582097494459230781640628', 'refuted'],
  ['0.1 + 0.2 = 0.3', 'proved'],
  ['diff(x^a, x, 2) = a*(a-1)*x^(a-2)', 'proved', { domain: ['x > 0'] }],
  ['diff(F,x,y) = diff(F(x,y),y,x)', 'proved'],
  ['diff(F,x) = diff(F,y)', 'refuted'],
  ['1/(x - x) = 1/(x - x)', 'undecided'],
  ['sqrt(-1 - x^2) = sqrt(-1 - x^2)', 'undecided'],
  ['e*E*i*gamma = -2.718', 'refuted', { constants: ['e', 'E', 'i', 'gamma'] }],
  // Assumptions
  ['diff(g,x,2) = g', 'proved', { assume: ['diff(g,x) = g'] }],
  ['diff(g,x) = g', 'refuted', { assume: ['diff(g,x,2) = g'] }],
  ['diff(g,x) = sqrt(1 + g^2)', 'refuted', { assume: ['diff(g,x)^2 = 1 + g^2'] }],
  [
    'diff(g,x) = sqrt(1 + g^2)',
    'confirmed',
    { assume: ['diff(g,x)^2 = 1 + g^2'], domain: ['diff(g,x) > 0'] },
  ],
  ['a = 0', 'refuted', { assume: ['a*b = 0'] }],
  ['b = 0', 'refuted', { assume: ['a*b = 0'] }],
  ['a = 0', 'proved', { assume: ['a*b = 0'], domain: ['b > 0'] }],
  ['g = h', 'refuted', { assume: ['a*g = b', 'a*h = b'] }],
  ['a = 5', 'refuted', { assume: ['(a-5)*((a-1)^2 - 1e-10) = 0'] }],
  ['diff(g,x) = 0', 'proved', { assume: ['diff(F,x) = 0', 'diff(F,y) = g'] }],
  ['diff(g,x)*(1 - cos(g)) = 1', 'proved', { assume: ['g - sin(g) = x'] }],
  ['exp(4*g) = (1 - 2/x)^2', 'proved', { assume: ['exp(2*g) = 1 - 2/x'] }],
  ['g = 0', 'refuted', { assume: ['g*(2*sinh(x) - exp(x) + exp(-x)) = 0'] }],
])('%s is %s (%#)', expectVerdict);

it.each([
  ['abs(x-5) + abs(x-5.001) = abs(2*x-10.001)', 'refuted'],
  ['abs((x-5)^2 + (y-7)^2 - 1e-4) = (x-5)^2 + (y-7)^2 - 1e-4', 'refuted'],
  ['(x+y+a+b)^400 = ((x+y+a+b)^200 + 1)*((x+y+a+b)^200 - 1) + 1', 'confirmed'],
])('%s is %s, after a long search', { tags: 'slow' }, (equation, verdict) =>
  expectVerdict(equation, verdict),
);

describe('metrics', () => {
  const SPHERE = {
    coordinates: ['theta', 'phi'],
    constants: ['a'],
    functions: {},
    indices: ['i', 'j'],
    metric: 'a^2*(dtheta^2 + sin(theta)^2*dphi^2)',
  };
  const KASNER = {
    coordinates: ['t', 'x', 'y', 'z'],
    constants: ['p', 'q', 's'],
    functions: {},
    domain: ['t > 0'],
    metric: '-dt^2 + t^(2*p)*dx^2 + t^(2*q)*dy^2 + t^(2*s)*dz^2',
  };
  const FIVE = {
    coordinates: ['t', 'r', 'chi', 'theta', 'phi'],
    constants: ['m'],
    functions: {},
    metric:
      '-(1 - m/r^2)*dt^2 + dr^2/(1 - m/r^2) + r^2*(dchi^2 + sin(chi)^2*(dtheta^2 + sin(theta)^2*dphi^2))',
  };

  it.each([
    ['RicciScalar = 2/a^2', 'proved', SPHERE],
    ['Riemann[^theta,_phi,_theta,_phi] = sin(theta)^2', 'proved', SPHERE],
    ['Christoffel[^theta,_phi,_phi] = -sin(theta)*cos(theta)', 'proved', SPHERE],
    ['Ricci[^i,_i] = RicciScalar', 'proved', SPHERE],
    ['Ricci = Metric/a^2', 'proved', SPHERE],
    ['nabla[_i](Metric[_j,_phi]) = 0', 'proved', SPHERE],
    ['nabla[^i,_i](cos(theta)) = -2*cos(theta)/a^2', 'proved', SPHERE],
    ['partial[_i](Metric[_j,_phi]) = 0', 'refuted', SPHERE],
    ['Ricci = 0', 'proved', { ...KASNER, assume: ['p + q + s = 1', 'p^2 + q^2 + s^2 = 1'] }],
    ['Ricci = 0', 'refuted', { ...KASNER, assume: ['p + q + s = 1'] }],
    ['Weyl = Riemann', 'proved', FIVE],
    ['Kretschmann = 72*m^2/r^8', 'proved', FIVE],
    [
      'LineElement = dX^2 + d(x*sin(y))^2',
      'proved',
      { metric: 'dx^2 + x^2*dy^2', define: { X: 'x*cos(y)' } },
    ],
    [
      'LineElement = dX^2 + d(x*sin(2*y))^2',
      'refuted',
      { metric: 'dx^2 + x^2*dy^2', define: { X: 'x*cos(y)' } },
    ],
  ])('%s is %s (%#)', async (equation, verdict, more) => {
    expect((await judge(equation, more)).verdict).toBe(verdict);
  });
});

it('refutes with a point of the domain, and both values there', async () => {
  const { witness } = await judge('sqrt(x^2) = x', { domain: ['-3 < x < -2'] });
  const x = Number(witness.point.x);
  expect(x > -3 && x < -2).toBe(true);
  expect([witness.left, witness.right].map(Number)).toEqual([-x, x]);
});

it.each([
  ['(x+y)^2 = x^2 - 2*x*y + y^2', /change the sign of 2\*x\*y/],
  ['(x+y)^2 = x^2 + 3*x*y + y^2', /change the number 3 to 2/],
  ['(x+y)^2 = x^2 + x*y + y^2', /multiply x\*y by 2/],
  ['diff(x^5,x) = 5*x^3', /change the exponent 3 to 4/],
  ['diff(x^3*y,x) = 3*x*y', /raise x to the power 2/],
])('mends %s', async (equation, change) => {
  const { suggestion } = await judge(equation);
  expect(suggestion.change).toMatch(change);
  expect((await judge(suggestion.equation)).verdict).toBe('proved');
});

it.each([
  ['diff(abs(x),x,2) = 0', {}, /^x != 0: a kink/],
  ['diff(g,x,2) = 0', { assume: ['g = max(x - 1, 0)'] }, /^x - 1 != 0: a kink/],
  ['diff(acos(cos(x)),x,2) = 0', {}, /^sin\(x\) != 0: a kink/],
  ['diff(atan(1/x) + atan(x),x) = 0', {}, /^x != 0: a kink/],
  ['diff(g,x,2) = g', { assume: ['diff(g,x)^2 = g^2 - 1'] }, /^diff\(g,x\) != 0: .*singular solutions/],
  ['a = 17*a', { assume: ['a = -a'] }, /^a = 0: the assumptions force it/],
  ['a*b = 0', { assume: ['diff(g,x) = a', 'diff(g,x,2) = a*b'] }, /^a = 0 or b = 0: /],
  ['b/a = b', { assume: ['a*(a - 1) = 0'] }, /^a != 0: /],
  ['x^a*x^b = x^(a + b)', {}, /^x > 0: it is raised/],
])('passes %s only with its proviso', async (equation, more, proviso) => {
  expect(await judge(equation, more)).toMatchObject({ ok: true, provisos: [expect.stringMatching(proviso)] });
});

it.each([
  ['diff(abs(x),x) = 1', { domain: ['x > 0'] }],
  ['a^2 = 9', { assume: ['a = 3'] }],
  ['diff(g,x)^4 = g^2', { assume: ['diff(g,x)^2 = g'] }],
])('passes %s with no proviso', async (equation, more) => {
  expect(await judge(equation, more)).toMatchObject({ verdict: 'proved', provisos: [] });
});

it.each([
  [
    'b = 0',
    { constants: ['a', 'b', 'c'], assume: ['b*(a^4 + c^4 - a*c + 1) = 0'] },
    /no point was found there/,
  ],
  ['asinh(x) = log(x + sqrt(1 + x^2))', { domain: ['x > 1e200'] }, /effects too small/],
  ['erf(x) = 1', { domain: ['x > 100'] }, /not identically zero/],
  ['x = x', { domain: ['1 < x < 1 + 1e-40'] }, /no point was found/],
])('does not guess at %s, nor call its declarations contradictory', async (equation, more, reason) => {
  expect(await judge(equation, more)).toMatchObject({
    verdict: 'undecided',
    reason: expect.stringMatching(reason),
  });
});

it('stops a loop that never looks at the clock, and leaves decimal.js in order', () => {
  const Digits = decimals(20);
  expect(() => withinSeconds(0.05, () => new Digits('1e9').cosh())).toThrow(OutOfTime);
  expect(new (decimals(20))(2).plus('1e-30').toString()).toBe('2');
});

it('is undecided when its time runs out', async () => {
  const metric = 'F*dx^2 + exp(g*F)*dx*dy + sqrt(1 + h^2)*dy^2';
  const claim = await judge(
    'diff(Kretschmann - RicciScalar^2, x, 3, y, 3) = 0',
    { metric },
    { timeout: 0.05 },
  );
  expect(claim).toMatchObject({ verdict: 'undecided', ok: false, reason: expect.stringMatching(/time/) });
});

it.each([
  ['a = 1', { assume: ['a = 1', 'a = 2'] }, /contradict/],
  ['a = 1', { assume: ['diff(F,x) = y', 'diff(F,y) = 0'] }, /contradict/],
  ['a = 1', { assume: ['a^2 = -1'] }, /contradictory/],
  ['a = 1', { assume: ['g = -1'], domain: ['g > 0'] }, /contradictory/],
  ['a = 1', { domain: ['x > 1', 'x < 0'] }, /contradictory/],
  ['a = 1', { metric: '(dx + x*dy)^2' }, /degenerate/],
  ['a = 1', { metric: 'dx^2 + (cosh(x) - sinh(x) - exp(-x))*dy^2' }, /degenerate/],
  ['a = 1', { metric: 'dx^2 + dy' }, /does not match/],
  ['a = 1', { define: { u: 'v', v: 'u' } }, /in terms of itself/],
  ['a = 1', { constants: ['x'] }, /declared twice/],
  ['a = 1', { functions: { g: ['z'] } }, /not a coordinate/],
  ['a = q', {}, /undeclared name "q" at character 5/],
  ['Ricci[_x,_z] = 0', {}, /index "z" is undeclared/],
  ['Ricci[_x] = 0', {}, /takes 2 indices/],
  ['Ricci[_i,_i] = 0', { indices: ['i'] }, /once upper and once lower/],
  ['g(x, y) = 0', {}, /declared arguments/],
  ['a + 1', {}, /needs "="/],
])('refuses %s with %j', async (equation, more, message) => {
  await expect(judge(equation, more)).rejects.toThrow(message);
});
