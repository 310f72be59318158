// Each row of the manual's table of surveys, on the published files. Its values are from a SciPy fit.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fit } from '../../app/index.js';
import { nullcone } from '../../app/testing/cli.js';
import { packageFile } from '../package-root.js';

const EXTERNAL = process.env.NULLCONE_EXTERNAL;
const SURVEYS = [
  ...readFileSync(packageFile('docs', 'catalogues.md'), 'utf8').matchAll(
    /^\| (.*?) *\| `(--.*)` *\| (0\.\d{4}|none) *\|/gm,
  ),
].map((row) => row.slice(1));

describe.skipIf(!EXTERNAL)('published data', () => {
  const data = (word) => {
    const found = readdirSync(join(EXTERNAL, 'data'), { recursive: true }).find(
      (path) => basename(path) === word,
    );
    return found ? join(EXTERNAL, 'data', found) : word;
  };

  it.each(SURVEYS)('%s gives its flat baseline', { tags: 'slow' }, async (_, options, Om0) => {
    const { status, stdout } = await nullcone([
      'fit',
      '--family',
      'flat-flrw',
      '--format',
      'json',
      ...options.split(' ').map(data),
    ]);
    expect(status).toBe(0);
    if (Om0 !== 'none') expect(JSON.parse(stdout).Om0.toFixed(4)).toBe(Om0);
  });

  it('give an LT model for either Lambda, equally well', async () => {
    expect(SURVEYS.length).toBeGreaterThan(12);
    const files = {
      distances: data('union3_lcparam.txt'),
      distancesCov: data('union3_covmat.txt'),
      bao: data('desi_dr2_bao_mean.txt'),
      baoCov: data('desi_dr2_bao_cov.txt'),
    };
    const [none, concordance] = await Promise.all(
      [0, 1.145e-7].map((lambda) => fit({ ...files, lambda, z: [1] })),
    );
    expect([none.chi2, none.chi2.toFixed(2)]).toEqual([concordance.chi2, '21.23']);
    expect(none.table.f[0] / none.table.f_err[0]).toBeGreaterThan(5);
    expect(Math.abs(concordance.table.f[0] / concordance.table.f_err[0])).toBeLessThan(2);
  });
});
