import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packageFile } from '../../src/package-root.js';
import { parseCsv } from '../../src/testing/numbers.js';
import { nullcone, scratch } from '../testing/cli.js';

const file = scratch();
const VOID = packageFile('golden', 'independent', 'off-centre.ray-model.json');
const SZEKERES = packageFile('examples', 'models', 'szekeres-void.yaml');
const look = (...more) => nullcone(['forward', VOID, '--z', '0.1', '--observer', '300,90,0', ...more]);

describe('forward --observer', () => {
  it('gives one ray, or several with their directions', async () => {
    const one = await look('--direction', '0,0', '--plot', file('ray.svg'));
    expect(one.stdout).toMatch(/^z,dA,dL,distmod,shear,H,t,r,theta,phi,rho\n0.1,385.864352894/);
    const two = await look('--direction', '90,10', '--direction', '0,0', '--columns', 'dA');
    expect(parseCsv(two.stdout)).toEqual({
      alpha: [90, 0],
      beta: [10, 0],
      dA: [expect.any(Number), expect.closeTo(385.8643528947, 9)],
    });
  });

  it('gives a sky whose weighted mean is that of --multipoles, and draws it', { tags: 'slow' }, async () => {
    const { weight, dA } = parseCsv(
      (await look('--sky', '110', '--jobs', '2', '--plot', file('sky.svg'))).stdout,
    );
    const { dA_mean } = parseCsv((await look('--multipoles', '--sky', '32')).stdout);
    expect(weight.reduce((sum, share, k) => sum + share * dA[k], 0)).toBeCloseTo(dA_mean[0], 5);
    expect(readFileSync(file('sky.svg'), 'utf8').match(/<path/g).length).toBeGreaterThan(2 * weight.length);
  });

  it.each([
    [['forward', VOID, '--z', '1', '--direction', '0,0'], /need --observer/],
    [['forward', VOID, '--z', '1', '--observer', '1,0,0'], /needs --direction/],
    [['forward', VOID, '--z', '1', '--observer', '1,0', '--direction', '0,0'], /3 numbers/],
    [['forward', VOID, '--z', '1', '--observer', '1,0,0', '--direction', '190,0'], /0 to 180/],
    [
      ['forward', VOID, '--z', '1', '--observer', '1,0,0', '--direction', '0,0', '--columns', 'mun'],
      /only for the central/,
    ],
    [['forward', VOID, '--z', '1', '--columns', 'shear'], /needs --observer/],
    [['forward', SZEKERES, '--z', '1'], /Szekeres model/],
    [['evolve', VOID, '--y', '1'], /give --w .* or --t/],
    [['horizon', VOID, '--y', '0'], /none of these shells/],
  ])('refuses %j', async (args, message) => {
    expect(await nullcone(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

it('evolve --t keeps the rows that it can give, and says where shells cross', async () => {
  const model = file(
    'steep.json',
    '{"kind":"lt","M":"2e-8*r^3","f":"3e-7*r^2*exp(-(r/500)^4)","a":0,"lambda":0,"t0":3300}',
  );
  const { status, stdout, stderr } = await nullcone([
    'evolve',
    model,
    '--t',
    '10,3300',
    '--y',
    '0,550',
    '--plot',
    file('slices.svg'),
  ]);
  expect([status, parseCsv(stdout).y]).toEqual([2, [0, 550, 0]]);
  expect(stderr).toMatch(/shells begin to cross at t = .*\nerror: .*shells have crossed.*\n1 of the 4 rows/);
});

it('checks an inversion by Gww, and finds its maximum again', async () => {
  const table = packageFile('golden', 'independent', 'void.observables.csv');
  await nullcone(['invert', table, '--lambda', '0', '--t0', '3300', '--model-out', file('found.json')]);
  const check = await nullcone([
    'evolve',
    file('found.json'),
    '--w',
    '3000',
    '--y',
    '100:1500:5',
    '--cross-check',
  ]);
  expect([check.status, check.stderr]).toEqual([0, expect.stringMatching(/agree on 5 rows/)]);
  expect(parseCsv((await nullcone(['horizon', file('found.json')])).stdout).z).toEqual([
    expect.closeTo(1.269, 2),
  ]);
});
