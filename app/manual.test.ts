import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packageFile } from '../src/package-root.js';
import { BIN, scratch } from './testing/cli.js';

const HAS_COMPILER = spawnSync('cc', ['--version']).status === 0;
const file = scratch();
const read = (page) => readFileSync(packageFile(page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter(([, name]) => name === language)
    .map(([, , text]) => text);

function start(words) {
  const [program, ...args] = words[0] === 'npx' ? [process.execPath, BIN, ...words.slice(2)] : words;
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: file(''), encoding: 'utf8' });
  // The shipped paper has a slip on purpose.
  expect(status, `${words.join(' ')}\n${stdout}${stderr}`).toBe(Number(words.includes('audit')));
  return stdout;
}

it("runs the README's commands, and they print what it shows", { tags: 'slow' }, () => {
  symlinkSync(packageFile('examples'), file('examples'));
  // npm's own commands are what runs this test.
  const commands = blocks('README.md', 'sh')
    .flatMap((text) => text.trim().split(/\n| && /))
    .filter((command) => !command.startsWith('npm ') && (HAS_COMPILER || !command.includes('flrw_forward')));
  expect(commands).toContain('npx nullcone verify');
  // The slow one has its own test, in verify.test.ts.
  const printed = commands
    .filter((command) => command !== 'npx nullcone verify')
    .map((command) => start(command.split(' ')))
    .join('');
  for (const text of blocks('README.md', 'text')) expect(printed).toContain(text);
});

describe('a program of the manual', () => {
  mkdirSync(file('node_modules'));
  symlinkSync(packageFile(), file('node_modules/nullcone'), 'junction');
  const run = (text) =>
    spawnSync(process.execPath, [file('program.mjs', text)], { cwd: file(''), encoding: 'utf8' });

  it('in the README recovers the mass', () => {
    const [recovered, truth] = run(blocks('README.md', 'js')[0])
      .stdout.match(/\d+\.\d+/g)
      .map(Number);
    expect(recovered / truth).toBeCloseTo(1, 10);
  });

  // A failed console.assert goes to standard error.
  it.each(blocks('docs/library.md', 'js'))(
    'on the library page runs, and what it asserts holds (%#)',
    { tags: 'slow' },
    (text) => {
      expect([text.includes('console.assert'), run(text)]).toMatchObject([true, { status: 0, stderr: '' }]);
    },
  );
});

it("passes the manual's claims file", () => {
  const claims = file('claims.yaml', blocks('docs/checking.md', 'yaml')[0]);
  expect(start(['npx', 'nullcone', 'check', claims])).toContain('2 passed, 0 failed');
});

it.each([
  'README.md',
  ...readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
])('has no dead link in %s', (page) => {
  const targets = [
    ...read(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\(([^)#]+)/g),
  ].map(([, target]) => join(dirname(page), target));
  expect(targets.filter((target) => !existsSync(packageFile(target)))).toEqual([]);
});
