import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../src/package-root.js';

const sourcesIn = (folder) =>
  readdirSync(packageFile(folder), { recursive: true })
    .filter((path) => path.endsWith('.ts') && !/\.test\.|testing/.test(path))
    .map((path) => readFileSync(packageFile(folder, path), 'utf8'));

it('gives each type a name of its own', () => {
  const names = ['app', 'golden', 'properties', 'symbolic', 'src']
    .flatMap(sourcesIn)
    .flatMap((text) =>
      [...text.matchAll(/^(?:export )?(?:abstract )?(?:interface|type|class) (\w+)/gm)].map(
        ([, name]) => name,
      ),
    );
  expect(names.length).toBeGreaterThan(300);
  expect(names.filter((name, k) => names.indexOf(name) < k)).toEqual([]);
});

it.each(['phiDEB', 'WMC', 'MzDE', 'munrho', 'ObsAHCond', 'LTev', 'tyDE', 'driftDE'])(
  "names the paper's %s in the solver",
  (label) => {
    expect(sourcesIn('src/spacetime').join()).toContain(`\`${label}\``);
  },
);
