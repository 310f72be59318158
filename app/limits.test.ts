import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { BIN, scratch } from './testing/cli.js';
import { lt } from '../src/testing/numbers.js';

const file = scratch();
const claims = (changes) => ({ coordinates: ['x'], metric: 'dx^2', claims: [{ label: 'a' }], ...changes });
const AS = {
  model: (path) => ['forward', path, '--z', '1'],
  table: (path) => ['invert', path, '--lambda', '0'],
  supernovae: (path) => ['fit', '--distances', path, '--distances-cov', path],
  claims: (path) => ['check', path],
  source: (path) => ['check', file('claims.json', claims()), '--tex', path],
};

it.each([
  ['model', /limit of 8000000 characters/, () => ' '.repeat(2e7)],
  ['model', /nested more than 50/, () => '['.repeat(2e5) + ']'.repeat(2e5)],
  [
    'model',
    /nested more than 50/,
    () => Array.from({ length: 3000 }, (_, k) => `${' '.repeat(k)}a:\n`).join(''),
  ],
  ['model', /the limit is 20000/, () => lt({ M: `${'r+'.repeat(2e4)}r` })],
  ['model', /nested more than 100/, () => lt({ M: `${'('.repeat(5000)}r${')'.repeat(5000)}` })],
  ['model', /past the limit of 1000/, () => lt({ M: '1e999999999*r^3' })],
  ['table', /line is longer than the limit/, () => `z,dA,mun\n${'1'.repeat(2e7)}`],
  ['table', /limit of 2000000 rows/, () => gzipSync(`z,dA,mun\n${'1,2,3\n'.repeat(5e6)}`)],
  ['supernovae', /limit of 200000 rows/, () => `z,mu\n${'1,44\n'.repeat(1e6)}`],
  ['supernovae', /past the limit of 5000/, () => `z,mu\n${'1,44\n'.repeat(5001)}`],
  ['claims', /limit of 10000 claims/, () => claims({ claims: Array(10001).fill({ equation: 'x = x' }) })],
  ['claims', /from 1 to 11 coordinates/, () => claims({ coordinates: [...'abcdfghjklmn'] })],
  ['source', /limit of 2000000 characters/, () => 'x '.repeat(2e6)],
  ['source', /nested more than 100/, () => '{'.repeat(1e5) + '}'.repeat(1e5)],
  [
    'source',
    /expands without end/,
    () => String.raw`\def\a{\a\a}\begin{equation}\a=1\label{a}\end{equation}`,
  ],
])('refuses a %s with %s, within 256 MB', { tags: 'slow' }, (kind, message, content) => {
  const args = ['--max-old-space-size=256', BIN, ...AS[kind](file('large', content()))];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
