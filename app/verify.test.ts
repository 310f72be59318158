import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../src/package-root.js';
import { verify } from './index.js';
import { BIN, nullcone, scratch } from './testing/cli.js';

const file = scratch();
const spawned = (args, bin = BIN) => spawnSync(process.execPath, [bin, ...args], { encoding: 'utf8' });

/** A copy of the built package with one line changed. */
function sabotaged(name, path, from, to) {
  for (const part of ['dist', 'package.json', 'symbolic/paper', 'golden', 'examples'])
    cpSync(packageFile(part), file(`${name}/${part}`), { recursive: true });
  symlinkSync(packageFile('node_modules'), file(`${name}/node_modules`));
  const source = readFileSync(file(`${name}/${path}`), 'utf8');
  expect(source).toContain(from);
  file(`${name}/${path}`, source.replace(from, to));
  // The bundle has its own copy of that line, so the command is started from the modules.
  return file(
    `${name}/main.js`,
    "import { run } from './dist/app/cli/run.js'; process.exitCode = await run(process.argv.slice(2), process);",
  );
}

it('passes, and says what it covered', { tags: 'slow' }, async () => {
  const { status, stdout } = await nullcone(['verify', '--format', 'json', '--html', file('verify.html')]);
  const report = JSON.parse(stdout);
  expect(report.sections.flatMap(({ checks }) => checks).filter((check) => check.status === 'fail')).toEqual(
    [],
  );
  expect(status).toBe(0);
  const { cases, traits } = report.sections[1].checks[0].tally;
  expect(cases).toBe(200);
  expect(traits['past the maximum']).toBeGreaterThan(150);
  for (const trait of [
    'FLRW open',
    'FLRW flat',
    'FLRW closed',
    'M, f and a all vary',
    'f changes sign',
    'density varies twofold today',
  ]) {
    expect(traits[trait], trait).toBeGreaterThan(10);
  }
  expect(report.sections[0].notes[1]).toMatch(/errata are ka.4, tmap, rcprct, Concl, LTev.2/);
  expect(readFileSync(file('verify.html'), 'utf8')).toMatch(
    /As printed.*Corrected \(proved\).*Error by regime.*True and recovered/s,
  );
});

it('passes a short run, and writes its page', { tags: 'slow' }, async () => {
  const args = ['verify', '--only', 'properties,golden', '--runs', '10', '--html', file('short.html')];
  expect(await nullcone(args)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/round-trip: 10 random models/),
  });
  expect(readFileSync(file('short.html'), 'utf8')).toMatch(/Error by regime.*True and recovered/s);
});

it('exits 1 when the solver is broken, with a command that replays the failure', { tags: 'slow' }, () => {
  const bin = sabotaged(
    'solver',
    'dist/src/spacetime/inversion/regular-form.js',
    'W[j]) / 2;',
    'W[j]) / 2.00000001;',
  );
  const { status, stdout } = spawned(['verify', '--law', 'round-trip', '--runs', '3'], bin);
  expect(status).toBe(1);
  expect(stdout).toContain('simplest failing model (from case 1): {"kind":"flrw","H0":70,"Om0":1,"Ode0":0}');
  const replay = /replay: nullcone (.*)/.exec(stdout)[1].split(' ');
  expect([spawned(replay, bin).status, spawned(replay).status]).toEqual([1, 0]);
});

it('exits 1 when a printed equation is broken', { tags: 'slow' }, () => {
  const bin = sabotaged(
    'paper',
    'symbolic/paper/observer-metric.yaml',
    'Kretschmann = 48*M^2',
    'Kretschmann = 47*M^2',
  );
  const { status, stdout } = spawned(['verify', '--only', 'paper', '--format', 'junit'], bin);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /name="KretschOC" time="[\d.]+"><failure message="refuted; nerdamer leaves a remainder".*change the number 47 to 48/s,
  );
});

it.each([
  [{ jobs: 0 }, /whole number from 1/],
  [{ runs: NaN }, /finite number/],
  [{ only: ['goldn'] }, /expected "paper" or/],
  [{ only: [] }, /list is empty/],
  [{ shard: { index: 3, count: 2 } }, /no shard 3 of 2/],
  [{ run: 5 }, /unknown key/],
])('refuses the options %j, which would check nothing', async (options, message) => {
  await expect(verify(options)).rejects.toThrow(message);
});

it('is not ok if no case falls in its shard', async () => {
  expect((await verify({ law: 'round-trip', runs: 1, shard: { index: 2, count: 2 } })).ok).toBe(false);
});

it.each([11, 90210])('is green where a table starts very late, on seed %i', async (seed) => {
  expect((await verify({ law: 'honest-inversion/starts-late', runs: 3, seed })).ok).toBe(true);
});

it('keeps the status of a failure when its reader has gone', async () => {
  const claims = file('wrong.json', { coordinates: ['x'], metric: 'dx^2', claims: [{ equation: 'x = 2' }] });
  const child = spawn(process.execPath, [BIN, 'check', claims]);
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([1, null]);
});

it('gives the same report however it is split', { tags: 'slow' }, async () => {
  const args = ['verify', '--law', 'relabelling', '--runs', '7', '--seed', '9', '--format', 'json'];
  const whole = JSON.parse((await nullcone(args)).stdout);
  for (const index of [1, 2, 3])
    await nullcone([...args, '--shard', `${index}/3`, '--out', file(`${index}.json`)]);
  const merge = (...shards) =>
    nullcone(['merge', ...shards.map((index) => file(`${index}.json`)), '--format', 'json']);
  expect(JSON.parse((await merge(3, 1, 2)).stdout)).toEqual(whole);
  expect(JSON.parse(spawned([...args, '--jobs', '2']).stdout)).toEqual(whole);
  expect(await merge(1, 2)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/shard 3\/3 is missing/),
  });
  expect((await merge(1, 2, 2, 3)).stderr).toMatch(/more than once/);
});

it('shows the worst row of a golden file, and updates only the pinned ones', { tags: 'slow' }, async () => {
  cpSync(packageFile('golden'), file('golden'), { recursive: true });
  const edit = (path, from, to) =>
    file(`golden/${path}`, readFileSync(file(`golden/${path}`), 'utf8').replace(from, to));
  edit('independent/void.observables.csv', '48.598962548262364', '48.598962548');
  edit('pinned/closed.forward.csv', '2529.0258', '2529.0259');
  edit('pinned/observer-metric.curvature.txt', '= -cos(theta)', '= cos(theta)');
  const independent = () =>
    readdirSync(file('golden/independent')).map((name) =>
      readFileSync(file(`golden/independent/${name}`), 'utf8'),
    );
  const failures = ({ stdout }) => [...stdout.matchAll(/FAIL +(\S+)/g)].map(([, name]) => name);
  const [before, checked] = [independent(), await nullcone(['golden', '--folder', file('golden')])];
  expect(checked.status).toBe(1);
  expect(failures(checked)).toEqual([
    'void/forward',
    'void/drift',
    'void/estimates',
    'observer-metric/curvature',
    'closed/forward',
  ]);
  expect(checked.stdout).toMatch(/worst is dA at z = 0.01: expected 48.598962548, got 48.5989625482/);
  expect(failures(await nullcone(['golden', '--folder', file('golden'), '--update']))).toEqual([
    'void/forward',
    'void/drift',
    'void/estimates',
  ]);
  expect(independent()).toEqual(before);
});
