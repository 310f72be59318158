import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { packageFile } from '../../src/package-root.js';
import { REGIMES } from './regimes.js';

// These differ from the rest only in their tables, which `verify` inverts against the known model.
const ABOUT_TABLES = ['ends-at-maximum', 'starts-at-zero', 'starts-late', 'uneven', 'rounded'];

it.each(Object.keys(REGIMES).filter((name) => !ABOUT_TABLES.includes(name)))(
  'agrees with the decimal path in the regime %s',
  { tags: 'slow' },
  (name) => {
    // In its own process, since counting coverage nearly halves the speed of decimal.js.
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [packageFile('properties/testing/referee.js'), name],
      { encoding: 'utf8' },
    );
    expect(stderr).toBe('');
    const tally = JSON.parse(stdout);
    expect(tally.failure).toBeUndefined();
    expect(tally.cases).toBe(1);
  },
);
