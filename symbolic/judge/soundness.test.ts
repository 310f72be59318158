// Claims that look ordinary and are false. The files are model-written; each stands for a kind of trap.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { check } from '../../app/index.js';
import { BIN, nullcone, scratch } from '../../app/testing/cli.js';
import { packageFile } from '../../src/package-root.js';
import { readClaims } from '../claims/read-claims.js';
import { Settings } from './setting.js';
import { decideClaim } from './verdict.js';

const file = scratch();
const folder = packageFile('symbolic', 'testing', 'claims');
const named = (...prefixes) => readdirSync(folder).filter((name) => prefixes.includes(name.split('-')[0]));
const claimsIn = async (name) => (await check(join(folder, name))).claims;

it.each(named('false', 'hang'))('refutes %s', async (name) => {
  // With no time to spare for a suggestion.
  const { declarations, equations } = (await readClaims(join(folder, name))).claims.claims[0];
  expect(decideClaim(new Settings().for(declarations), equations, { seed: 1 }).verdict).toBe('refuted');
});

it.each(named('true'))('passes %s', async (name) => {
  expect((await claimsIn(name)).filter(({ ok }) => !ok)).toEqual([]);
});

it.each([
  ['proviso-domain-wall.yaml', 'z != 0'],
  ['proviso-forced-constant.yaml', 'k = 0'],
  ['proviso-nilpotent.yaml', 'eps = 0'],
])('passes %s provided %s, and says so in every report', async (name, condition) => {
  const report = async (...options) => (await nullcone(['check', join(folder, name), ...options])).stdout;
  expect(JSON.parse(await report('--format', 'json')).claims[0].provisos).toEqual([
    expect.stringContaining(condition),
  ]);
  for (const options of [[], ['--format', 'junit'], ['--html', '-', '--out', file('report.txt')]])
    expect(await report(...options)).toContain(`provided ${condition}`);
});

it.each(named('curvature'))('lists no component that is zero for %s', async (name) => {
  const { stdout } = await nullcone(['curvature', join(folder, name), '--tensors', 'Ricci']);
  expect(stdout.split('\n').filter((line) => !line.startsWith('#'))).toEqual(['Ricci = 0', '']);
});

it("writes curvature with the user's names, and powers as powers", async () => {
  const listing = async (path) => (await nullcone(['curvature', path, '--tensors', 'Christoffel'])).stdout;
  expect(await listing(packageFile('examples', 'claims', 'kerr.yaml'))).toContain(
    '[^r,_theta,_theta] = -Delta*r/Sigma\n',
  );
  const metric = '-dt^2 + t^(2*p)*dx^2 + t^(8/3)*dy^2';
  const kasner = await listing(
    file('powers.json', { coordinates: ['t', 'x', 'y'], constants: ['p'], metric }),
  );
  expect(kasner).toContain('[^t,_x,_x] = p*t^(2*p - 1)\nChristoffel[^t,_y,_y] = 4*t^(5/3)/3\n');
});

// In their own process, since counting coverage nearly halves the speed of decimal.js.
it.each([
  ['false', 'passes none', []],
  ['true', 'passes at least 95%', []],
  ['false', 'passes none with operators', ['operators']],
  ['true', 'passes at least 95% with operators', ['operators']],
])('of random %s claims, %s', (truth, _, kind) => {
  const script = packageFile('symbolic', 'testing', 'try-claims.js');
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, truth, '1', '40', ...kind], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  const { proved, confirmed, refuted } = JSON.parse(stdout);
  expect(truth === 'true' ? proved + confirmed : refuted).toBeGreaterThan(20);
});

it.skipIf(!process.env.NULLCONE_EXTERNAL)(
  'gives the published metrics their verdicts',
  { tags: 'slow' },
  () => {
    const path = join(process.env.NULLCONE_EXTERNAL, 'cases', 'metrics.yaml');
    expect(spawnSync(process.execPath, [BIN, 'check', path], { encoding: 'utf8' }).stdout).toMatch(
      /^210 passed, 0 failed$/m,
    );
  },
);

it.skipIf(!process.env.NULLCONE_EXTERNAL)(
  'gives the reported claims with operators their verdicts',
  { tags: 'slow' },
  async () => {
    const reported = join(process.env.NULLCONE_EXTERNAL, 'cases', 'claims');
    for (const name of readdirSync(reported).filter((each) => /^(?:true|false).*yaml$/.test(each))) {
      const tex = join(reported, name.replace('.yaml', '.tex'));
      const { status } = await nullcone([
        'check',
        join(reported, name),
        ...(existsSync(tex) ? ['--tex', tex] : []),
      ]);
      expect([name, status]).toEqual([name, Number(name.startsWith('false'))]);
    }
  },
);
