// Model files that could be read in more than one way. The right distances are from an independent SciPy solver.
import { expect, it } from 'vitest';
import { nullcone, scratch } from '../../../app/testing/cli.js';
import { forwardPrecise } from '../../precise/forward.js';
import { lt } from '../../testing/numbers.js';
import { forward } from '../forward.js';
import { parseModel } from '../model.js';

const file = scratch();
const r = [0, 1000, 2000, 3000, 4000, 5000];
const BUMP = '(1-exp(-(r/1000)^2))';

it.each([
  { parameters: { tb: '0.5 Gyr' }, a: `-tb*${BUMP} Gyr` },
  { parameters: { tb: '500*Myr' }, a: `-tb*Gyr*${BUMP}` },
  { parameters: { tb: '0.5 Gyr', half: 'tb/2' }, a: '(half + 1) Myr' },
  { parameters: { L: '2 Gpc' }, a: '-100*exp(-(r/(L*Gpc))^2)' },
  { parameters: { M0: '1e11 Msun' }, M: 'M0*r^3 Msun' },
  { t0: '13*Gyr Gyr' },
  { a: `-0.1*t0*${BUMP} Gyr` },
  { table: { r, 'tb [Gyr]': r.map(() => 0.1) }, a: 'tb Gyr' },
])('refuses a unit that is applied twice, in %j', (changes) => {
  expect(() => parseModel(lt(changes))).toThrow(/would be applied twice/);
});

it.each([
  { parameters: { tb: '0.5 Gyr' }, a: `-tb*${BUMP}` },
  { parameters: { tb: 0.5 }, a: `-tb*${BUMP} Gyr` },
  { parameters: { tb: '1 Gyr', L: '1 Gpc' }, a: '-(tb/Gyr)*0.5*(1-exp(-(r/L)^2)) Gyr' },
  { parameters: { L: '1 Gpc', tb: '500 Myr' }, a: `-tb*${BUMP}*(L/Gpc) Mpc` },
])('applies a unit once, in %j', (changes) => {
  expect(forward(lt({ ...changes, t0: 4000 }), [1]).dA[0]).toBeCloseTo(1822.595281, 5);
});

it('names both times at which the centre has the rate H0, and lets t0 choose', () => {
  const model = {
    kind: 'lt',
    M: '0.25*(70/c)^2*r^3',
    f: '-0.8*(70/c)^2*r^2',
    a: 0,
    lambda: '3*1.3*(70/c)^2',
    H0: 70,
  };
  expect(() => parseModel(model)).toThrow(/twice, at t = 4000.955\d+ and 4527.489974786 Mpc.*"t0"/);
  const later = { ...model, t0: 4527.489974786 };
  for (const { dA } of [forward(later, [1]), forwardPrecise(later, [1], 12)])
    expect(Number(dA[0])).toBeCloseTo(1714.151386, 5);
});

it("takes a void's central rate from its age, or from its background's", () => {
  const background = { H0: 70, Om0: 0.3, Ode0: 0.7 };
  const model = parseModel({
    kind: 'void',
    background,
    Om0: '0.3-0.1*exp(-(r/300)^2)',
    bang: 'simultaneous',
  });
  expect([Number(model.H0), forward(model, [1]).dA[0]]).toEqual([
    expect.closeTo(73.379475, 5),
    expect.closeTo(1651.71065, 5),
  ]);
  expect(parseModel(JSON.parse(JSON.stringify(model)))).toEqual(model);
  expect(() => parseModel({ ...model, H0: 70 })).toThrow(/t0 implies H0 = 73.379/);
});

it('refuses a column for Lambda, unless a key gives Lambda too', async () => {
  const table = file('profile.csv', ['r,Om0,Ode0', ...r.map((at) => `${at},0.3,0.7`)].join('\n'));
  const run = (more) =>
    nullcone(['forward', file('void.json', { kind: 'void', H0: 70, table, ...more }), '--z', 0.5]);
  expect(await run()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/column Ode0 cannot be used/),
  });
  expect(await run({ Ode0: 0.7 })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*not used: Ode0/),
  });
});

it.each([
  ['kind: flrw\nH0: 70\nOm0: 1\nOde0: 0\n---\nOm0: 0.3\n', /model.yaml:5: a second YAML document/],
  ['kind: flrw\nH0: !h 0.7\nOm0: 1\nOde0: 0\n', /model.yaml:2: the YAML tag !h/],
])('refuses YAML that says more than one model (%#)', async (content, message) => {
  expect((await nullcone(['forward', file('model.yaml', content), '--z', 1])).stderr).toMatch(message);
});

it('takes the marks round a single document', async () => {
  const model = file('marked.yaml', '---\nkind: flrw\nH0: 70\nOm0: 1\nOde0: 0\n...\n---\n# nothing more\n');
  expect(await nullcone(['forward', model, '--z', 1])).toMatchObject({ status: 0, stderr: '' });
});
