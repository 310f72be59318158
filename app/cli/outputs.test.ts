// What the commands write beside their numbers: formats, headers, times and progress.
import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../../src/package-root.js';
import { flrw } from '../../src/testing/numbers.js';
import { evolve, forward, InputError, invert } from '../solver.js';
import { nullcone, scratch } from '../testing/cli.js';

const file = scratch();
const MODEL = file('model.json', flrw(0.3, 0.7));
const CLAIMS = { coordinates: ['x'], metric: 'dx^2', claims: [{ equation: 'RicciScalar = 0' }] };

async function written(name, ...args) {
  expect((await nullcone([...args, '--out', file(name)])).status).toBe(0);
  return readFileSync(file(name), 'latin1');
}

it('writes the format that the name of --out asks for, and reads it back', async () => {
  const table = ['forward', MODEL, '--z', '0.02:1:50'];
  expect(JSON.parse(await written('seen.json', ...table)).z).toHaveLength(50);
  expect(await written('seen.tsv', ...table)).toMatch(/^z\tdA\t/);
  const [fromJson, fromTsv] = await Promise.all(
    ['json', 'tsv'].map((ending) => nullcone(['invert', file(`seen.${ending}`), '--lambda', 0])),
  );
  expect([fromJson.status, fromJson.stdout]).toEqual([0, fromTsv.stdout]);
  expect(
    JSON.parse(await written('sources.json', 'catalog', MODEL, '--count', 200, '--z-max', 1))[199].id,
  ).toBe(200);
  expect((await nullcone(['fit', '--family', 'flat-flrw', '--catalog', file('sources.json')])).status).toBe(
    0,
  );
  expect(JSON.parse(await written('report.json', 'check', file('claims', CLAIMS))).ok).toBe(true);
  expect(await written('report.xml', 'check', file('claims'))).toMatch(/^<\?xml/);
  expect(await written('plain.json', 'check', file('claims'), '--format', 'text')).toMatch(
    /^claims: 1 passed/,
  );
});

it("records a fit's Lambda, H0 and chi-squared in its file", async () => {
  const fit = [
    'fit',
    '--lambda',
    '1e-7',
    '--hubble',
    packageFile('src', 'fit', 'testing', 'tables', 'rates.txt'),
  ];
  expect(await written('fit.fits', ...fit)).toMatch(
    /LAMBDA {2}= +1E-7 .*H0 {6}= +\d\d\.\d+ .*CHI2 {4}= +\d\.\d+/,
  );
  expect(await written('fit.ecsv', ...fit)).toMatch(/meta: .*"lambda":1.0e-7,"H0":\d/);
});

it('gives the time of each check in JUnit', async () => {
  const { stdout } = await nullcone('verify --runs 2 --law round-trip --jobs 1 --format junit');
  const times = [...stdout.matchAll(/<test\w+ .*?time="([\d.]+)"/g)].map(([, seconds]) => Number(seconds));
  expect(times).toEqual([times[0], times[0], times[0]]);
  expect(times[0]).toBeGreaterThan(0);
});

it.each([1, 2])(
  'moves the progress bar through each part of verify, on %i threads',
  { tags: 'slow' },
  async (jobs) => {
    const { stderr } = await nullcone(`verify --runs 10 --jobs ${jobs}`, { isTTY: true });
    const shares = [...stderr.matchAll(/(\d+)\/(\d+) checks/g)].map(([, done, total]) => done / total);
    expect([shares.length > 30, shares.at(-1)]).toEqual([true, 1]);
  },
);

it('copies an example with the files that it needs', async () => {
  await nullcone(['examples', 'scipy_invert.py', '--copy', file('copies')]);
  expect(
    ['scipy_invert.py', 'lt_scipy.py', 'kerr.yaml'].map((name) => existsSync(file(`copies/${name}`))),
  ).toEqual([true, true, false]);
});

it.each([
  () => forward(flrw(1, 0), 1),
  () => forward(flrw(1, 0), '0.5'),
  () => evolve(flrw(1, 0), { w: 2000, y: [1] }),
  () => invert({ z: [1], dA: [1] }, { lambda: 0 }),
])('asks for a list where the library gets something else (%#)', (call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(/: expected a list of numbers/);
});

it.each([
  [
    'in a second document',
    `${JSON.stringify(CLAIMS)}\n---\n${JSON.stringify({ ...CLAIMS, claims: [{ equation: '1 = 2' }] })}`,
  ],
  [
    'beside a definition',
    { ...CLAIMS, claims: [...CLAIMS.claims, { kind: 'definition', equation: 'X = 1', also: '1 = 2' }] },
  ],
])('refutes a false claim %s', async (_, content) => {
  const { status, stdout } = await nullcone(['check', file('false.yaml', content), '--format', 'json']);
  expect([status, ...JSON.parse(stdout).claims.map(({ verdict }) => verdict)]).toEqual([
    1,
    'proved',
    'refuted',
  ]);
});

it('gives the line of a fault in a later document', async () => {
  const content = `${JSON.stringify(CLAIMS)}\n---\ncoordinates: [x]\nmetric: dx^2\nclaims:\n  - equation: y = 1\n`;
  expect((await nullcone(['check', file('two.yaml', content)])).stderr).toMatch(
    /two.yaml:6: \[2\].claims\[1\].equation/,
  );
});
