// What users wrote and stored with the first release, commit f1bc559, must go on working. That release wrote
// the files in testing/stored, apart from those of a later version. They show no more than that nothing changed.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../src/package-root.js';
import { parseCsv, reference } from '../src/testing/numbers.js';
import { BIN, nullcone } from './testing/cli.js';

const stored = (name) => packageFile('app', 'testing', 'stored', name);

it('runs a program of that release, with the same results', { tags: 'slow' }, () => {
  const { stdout, stderr } = spawnSync(process.execPath, [stored('program.js')], { encoding: 'utf8' });
  expect(stderr).toBe('');
  const near = (_, value) =>
    typeof value === 'number'
      ? expect.toSatisfy((now) => Math.abs(now - value) <= 1e-7 * Math.abs(value) + 1e-12, `near ${value}`)
      : value;
  expect(JSON.parse(stdout)).toMatchObject(JSON.parse(readFileSync(stored('expected.json'), 'utf8'), near));
});

it.each([
  ['model.yaml', 1, () => 1535.22701988198],
  ['tabulated.v1.json', 1, () => reference('lcdm').observables.dA[199]],
  ['tabulated.v2.json', 0.5, () => reference('void').observables.dA[99]],
])('opens %s', async (name, z, expected) => {
  const { dA } = parseCsv((await nullcone(['forward', stored(name), '--z', z])).stdout);
  expect(dA[0] / expected()).toBeCloseTo(1, name.includes('v2') ? 7 : 11);
});

it.each([
  ['--replay', 'case.v1.json'],
  ['--compare', 'recording.v1.jsonl'],
])('takes gate %s %s', async (flag, name) => {
  expect((await nullcone(['gate', flag, stored(name), '--', process.execPath, BIN, 'serve'])).status).toBe(0);
});

it('merges its reports', async () => {
  expect(await nullcone(['merge', stored('report-1.v1.json'), stored('report-2.v1.json')])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/4 cases/),
  });
});
