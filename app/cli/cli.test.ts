import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packageFile } from '../../src/package-root.js';
import { BIN, nullcone, scratch } from '../testing/cli.js';
import { parseCsv, flrw, lt, reference, worst } from '../../src/testing/numbers.js';

const file = scratch();
const VOID = packageFile('examples', 'models', 'void.json');
const TABLE = packageFile('golden', 'independent', 'void.observables.csv');

it('goes from a model to data, to a recovered model, to the metric', async () => {
  const { truth, metric } = reference('void');
  const forward = await nullcone([
    'forward',
    VOID,
    '--z',
    '0:3:601',
    '--out',
    file('seen.csv'),
    '--plot',
    file('forward.svg'),
  ]);
  expect(forward).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(readFileSync(file('seen.csv'), 'utf8')).toMatch(
    /^z,dA,dL,distmod,mun,H,r,t,M,f,a,rho\n0,0,0,-Infinity,0,/,
  );

  const invert = await nullcone([
    'invert',
    file('seen.csv'),
    '--lambda',
    '0',
    '--model-out',
    file('found.json'),
    '--plot',
    file('invert.svg'),
  ]);
  expect(invert.stdout).toMatch(/^z,y,t,M,W,f,a\n/);
  expect(invert.stderr).toMatch(
    /took the columns z, dA, mun; not used: dL, .*rho\nmaximum of the distance at z = 1.269.*\nestimated error/,
  );
  const { M, y } = parseCsv(invert.stdout);
  expect(worst(M.slice(1), truth.M)).toBeLessThan(1e-11);

  const [own, found] = [
    [VOID, truth.r[199]],
    [file('found.json'), y[200]],
  ].map(async ([model, shell]) =>
    JSON.parse(
      (
        await nullcone([
          'evolve',
          model,
          '--w',
          metric.w[0],
          '--y',
          shell,
          '--format',
          'json',
          '--plot',
          file(`${shell}.svg`),
        ])
      ).stdout,
    ),
  );
  expect(Object.keys(await own)).toEqual(['w', 'y', 't', 'A', 'B', 'C', 'rho', 'kretschmann']);
  expect(worst((await found).kretschmann, (await own).kretschmann)).toBeLessThan(1e-9);
  expect(readFileSync(file(`${y[200]}.svg`), 'utf8')).toMatch(
    /^<svg.*t \(Mpc\).*past null cones.*bang.*apparent horizon/s,
  );
  expect(readFileSync(file('forward.svg'), 'utf8')).toContain('dA (Mpc)');
  expect(readFileSync(file('invert.svg'), 'utf8')).toContain('M (Mpc)');
});

it('gives more digits on request, for exactly the redshifts written', async () => {
  const { stdout } = await nullcone([
    'forward',
    file('eds.yaml', 'KIND: FLRW\nh0: 299792.458\nOm0: 1\nOde0: 0\n'),
    '--z',
    '0:1:4',
    '--digits',
    '30',
  ]);
  expect(stdout.split('\n')[2]).toMatch(/^0\.3{30},0\.200961894323342029854415243871,/);
  expect(
    (await nullcone(['evolve', file('eds.yaml'), '--w', '1', '--y', '0', '--digits', '20'])).stdout,
  ).toContain('1,0,1,1,1.3103706971044483036,0,');
});

it('reads standard input, and stops quietly when its reader does', () => {
  const { stdout } = spawnSync(process.execPath, [BIN, 'invert', '-', '--lambda', '0'], {
    input: readFileSync(TABLE),
    encoding: 'utf8',
  });
  expect(parseCsv(stdout).z).toHaveLength(600);
  const piped = spawnSync(
    'sh',
    ['-c', '"$0" "$1" forward "$2" --z 0:1:50000 | head -1', process.execPath, BIN, VOID],
    { encoding: 'utf8' },
  );
  expect(piped).toMatchObject({ stdout: expect.stringMatching(/^z,dA/), stderr: '' });
});

describe('bad input', () => {
  const model = (content) => [
    'forward',
    file(`model-${readdirSync(dirname(file('x'))).length}.json`, content),
    '--z',
    '1',
  ];
  const claims = (content) => [
    'check',
    file(
      `claims-${readdirSync(dirname(file('x'))).length}.yaml`,
      `coordinates: [x]\nmetric: dx^2\n${content}`,
    ),
  ];

  it.each([
    [[], /Usage/],
    [['frobnicate'], /unknown command/],
    [['forward', VOID], /--z/],
    [['forward', VOID, '--z', '1,x'], /"x" is not a number/],
    [['forward', VOID, '--z', '0:1:1e12'], /COUNT must be/],
    [['forward', VOID, '--z', '-1'], /redshifts run from 0/],
    [['forward', 'missing.json', '--z', '1'], /missing.json: cannot be read: no such file/],
    [['forward', VOID, '--z', '1', '--out', VOID], /would replace it/],
    [['forward', VOID, '--z', '1', '--out', file('no/such.csv')], /no such folder/],
    [['evolve', VOID, '--w', '1:2:2000', '--y', '0:1:2000'], /limit/],
    [['invert', TABLE], /--lambda/],
    [['invert', TABLE, '--lambda', '1e-3'], /observables.csv: the shells do not come from a bang/],
    [['invert', file('neg.csv', 'z,dA,mun\n\n1,2,-3\n'), '--lambda', '0'], /neg.csv:3: mun is -3/],
    [
      model('{"kind": "lt",\n "M": "r^3 +", "f": 0, "a": 0, "lambda": 0, "t0": 1}'),
      /json:2: M: expected a number.* at character 6/,
    ],
    [model({ ...flrw(0.3, 0.7), Om: 1 }), /json:1: Om: unknown key/],
    [model({ ...flrw(0.3, 0.7), version: 2 }), /newer nullcone/],
    [model({ kind: 'flrw', H0: 70 }), /"Om0" is missing/],
    [model('{"kind": "flrw",\n"H0": 70, "H0": 71}'), /json:2: not valid JSON or YAML/],
    [model('['.repeat(1e5)), /nested/],
    [model(lt({ M: 'require("fs")' })), /unexpected/],
    [model(lt({ a: '1e-3*r^2' })), /json: the cone meets a shell crossing at z = .*, r = .*, t = /],
    [
      claims('claims:\n  - id: one\n    equation: x = y\n'),
      /yaml:5: claims\[1\].equation: undeclared name "y" at character 5/,
    ],
    [claims('assume: [x = 1]\nclaims: [{ equation: x = 1 }]'), /yaml:3: assume: .*contradict/],
    [claims('claims: []'), /no claim to check/],
    [['verify', '--law', 'nothing'], /there is no law/],
    [['verify', '--shard', '3/2'], /I from 1 to N/],
    [['examples', 'nothing'], /no example/],
  ])('ends with status 2 and a message (%#)', async (args, message) => {
    const { status, stdout, stderr } = await nullcone(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
  });

  it('leaves an earlier result in place', async () => {
    const out = file('kept.csv', 'earlier');
    expect((await nullcone([...model(lt({ a: '1e-3*r^2' })), '--out', out])).status).toBe(2);
    expect(readFileSync(out, 'utf8')).toBe('earlier');
  });
});

it('checks claims in each format, with status 1 for one that fails', async () => {
  const path = file(
    'mixed.yaml',
    'coordinates: [x]\nmetric: dx^2\nclaims:\n - { id: "a<b", equation: 2*x = x + x }\n - { id: wrong, equation: 3*x = x + x }\n',
  );
  const [text, json, junit] = await Promise.all(
    ['text', 'json', 'junit'].map((format) => nullcone(['check', path, '--format', format])),
  );
  expect([text.status, json.status, junit.status]).toEqual([1, 1, 1]);
  expect(text.stdout).toMatch(
    /FAIL +wrong +refuted\n.*\n +at x = .*\n +left = .*\n +it holds if you change the number 3 to 2/,
  );
  expect(JSON.parse(json.stdout).claims).toMatchObject([
    { id: 'a<b', verdict: 'proved' },
    { id: 'wrong', verdict: 'refuted' },
  ]);
  expect(junit.stdout).toMatch(/tests="2" failures="1".*name="a&lt;b".*<failure/s);
});

it('prints curvature as text and LaTeX', async () => {
  const path = packageFile('examples', 'claims', 'schwarzschild.yaml');
  const { stdout } = await nullcone(['curvature', path]);
  expect(stdout).toContain('Christoffel[^theta,_phi,_phi] = -cos(theta)*sin(theta)\n');
  expect(stdout).toContain('Ricci = 0\n');
  expect(
    (await nullcone(['curvature', path, '--tensors', 'kretschmann', '--format', 'latex'])).stdout,
  ).toContain('&= \\frac{48 M^{2}}{r^{6}}');
});

it('has an example in every help', async () => {
  const commands = [...(await nullcone('--help')).stdout.matchAll(/^ {2}([a-z]+) /gm)]
    .map(([, name]) => name)
    .filter((name) => !['help', 'nullcone'].includes(name));
  expect(commands.length).toBeGreaterThan(10);
  for (const name of commands)
    expect(await nullcone([name, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Example:\n {2}nullcone /),
    });
});

it('lists, prints and copies examples, and replaces nothing', async () => {
  expect((await nullcone('examples')).stdout).toContain('claims/kerr.yaml\n');
  expect((await nullcone('examples void.json')).stdout).toBe(readFileSync(VOID, 'utf8'));
  expect((await nullcone(['examples', 'models', '--copy', file('copies')])).status).toBe(0);
  expect(existsSync(file('copies/closed.yaml'))).toBe(true);
  file('copies/void.json', 'mine');
  expect((await nullcone(['examples', '--copy', file('copies')])).stderr).toMatch(/exists already/);
  expect(readFileSync(file('copies/void.json'), 'utf8')).toBe('mine');
});

it.skipIf(process.platform === 'win32')('adds to a log that /dev/stdout stands for', () => {
  const log = openSync(file('log', 'earlier\n'), 'a');
  spawnSync(
    process.execPath,
    [BIN, 'catalog', VOID, '--count', '1', '--z-max', '1', '--out', '/dev/stdout'],
    { stdio: ['ignore', log, 'inherit'] },
  );
  closeSync(log);
  expect(readFileSync(file('log'), 'utf8')).toMatch(/^earlier\nid,ra.*\n1,.*\n$/);
});

it.skipIf(!existsSync('/dev/full'))('says that the disk is full', async () => {
  expect(await nullcone(['forward', VOID, '--z', '1', '--out', '/dev/full'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/the disk is full\n$/),
  });
});

it('answers an unknown task with an error', async () => {
  expect((await nullcone('serve', { input: '{"id":3,"task":"guess"}\n' })).stdout).toMatch(
    /^{"id":3,"error":"the task must be/,
  );
});

it('writes a table in the format that its name asks for, and inverts it', async () => {
  await nullcone([
    'forward',
    VOID,
    '--z',
    '0.02:2:100',
    '--columns',
    'z,dA,mun,drift',
    '--out',
    file('seen.fits'),
  ]);
  const { status, stdout, stderr } = await nullcone([
    'invert',
    file('seen.fits'),
    '--lambda',
    'drift',
    '--format',
    'json',
  ]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/the 100 drifts agree/)]);
  expect(Math.abs(JSON.parse(stdout).lambda)).toBeLessThan(1e-15);
  expect((await nullcone(['forward', VOID, '--z', '1', '--out', file('seen.xlsx')])).stderr).toMatch(
    /extension .xlsx/,
  );
});

it('exits 1 for drifts that no model of dust gives', async () => {
  const { z, dA, mun, drift } = parseCsv(
    (await nullcone(['forward', VOID, '--z', '0.02:2:100', '--columns', 'z,dA,mun,drift'])).stdout,
  );
  const rows = z.map((at, row) => [at, dA[row], mun[row], drift[row] * (1 + 0.01 * at)].join());
  expect(
    await nullcone(['invert', file('odd.csv', ['z,dA,mun,drift', ...rows].join('\n')), '--lambda', 'drift']),
  ).toMatchObject({ status: 1, stderr: expect.stringMatching(/disagree on lambda/) });
});

it('keeps the good cones of evolve, and names the bad one', async () => {
  const { status, stdout, stderr } = await nullcone(['evolve', VOID, '--w', '3000,-5,3700', '--y', '100']);
  expect([status, parseCsv(stdout).w, stderr]).toEqual([
    2,
    [3000, 3700],
    expect.stringMatching(/w = -5.*bang.*1 of the 3 cones/s),
  ]);
});

it('keeps all the digits of a number in a model file', async () => {
  const model = file('long.json', '{"kind": "flrw", "H0": 299792.45800000000000029979, "Om0": 1, "Ode0": 0}');
  expect((await nullcone(['forward', model, '--z', '0', '--columns', 'H', '--digits', '24'])).stdout).toBe(
    'H\n1.000000000000000000001\n',
  );
});

it('takes the profiles of a model from a table file, with its units', async () => {
  const rows = Array.from({ length: 41 }, (_, k) =>
    [k / 10, 2e-8 * (100 * k) ** 3 * 2.08968255445945e19, 1e-8 * (100 * k) ** 2].join(';'),
  );
  file('profiles.csv', ['r [Gpc];M [Msun];f', ...rows].join('\n'));
  const dA = async (model) =>
    parseCsv((await nullcone(['forward', file('tabled.json', model), '--z', '1'])).stdout).dA;
  expect(
    worst(
      await dA({ kind: 'lt', table: 'profiles.csv', a: 0, lambda: 0, t0: 3500 }),
      await dA(lt({ f: '1e-8*r^2' })),
    ),
  ).toBeLessThan(1e-12);
});

// The other tests run the modules. These parts of the bundle each load packages of their own.
it.each([
  ['check', 'examples/claims/flrw.yaml', '--tex', 'examples/claims/flrw.tex', '--html', file('claims.html')],
  ['scan', 'examples/claims/flrw.tex'],
  [
    'fit',
    '--distances',
    'src/fit/testing/tables/sn_zstd.parquet',
    '--family',
    'flat-flrw',
    '--out',
    file('fit.parquet'),
  ],
  ['evolve', VOID, '--w', '3000', '--y', '0:900:3', '--plot', file('cones.svg')],
])('runs %s from the bundle', (...args) => {
  const { status, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd: packageFile(),
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});
