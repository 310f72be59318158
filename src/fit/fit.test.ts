import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fit } from '../../app/index.js';
import { csv, pick } from '../io/table/write.js';
import { linspace } from '../numerics/arrays.js';
import { packageFile } from '../package-root.js';
import { forward } from '../spacetime/forward.js';
import { nullcone, scratch } from '../../app/testing/cli.js';
import { parseCsv, flrw, reference, worst } from '../testing/numbers.js';

const file = scratch();
const { model } = reference('void');
const Z = [0.3, 0.7, 1.2, 2];
const truth = forward(model, Z);
const table = (name, columns) => file(name, [...csv(columns)].join(''));

async function drawn(name, options) {
  await nullcone([
    'catalog',
    packageFile('examples', 'models', 'void.json'),
    '--z-max',
    '2.5',
    '--count',
    '30000',
    ...options.split(' '),
    '--out',
    file(name),
  ]);
  return file(name);
}

function expectTruthWithinErrors(result, relativeErrorOfM) {
  for (const name of ['dA', 'mun', 'M', 'f', 'a']) {
    Z.forEach((_, row) =>
      expect(Math.abs(result[name][row] - truth[name][row]), name).toBeLessThan(
        3.5 * result[`${name}_err`][row],
      ),
    );
  }
  expect(result.M_err[2] / result.M[2]).toBeLessThan(relativeErrorOfM);
}

it('recovers a model from a catalogue, and writes one that evolves', async () => {
  const path = await drawn('plain.parquet', '--sigma-distmod 0.1');
  const { status, stdout, stderr } = await nullcone([
    'fit',
    '--catalog',
    path,
    '--z',
    Z.join(),
    '--model-out',
    file('fitted.json'),
    '--html',
    file('fit.html'),
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^z,dA,dA_err,mun,mun_err,M,M_err,f,f_err,a,a_err\n/);
  expect(stderr).toMatch(/chi2 = .*: consistent\n.*nothing here determines Lambda/s);
  const result = parseCsv(stdout);
  expectTruthWithinErrors(result, 0.01);
  const again = forward(JSON.parse(readFileSync(file('fitted.json'), 'utf8')), Z);
  expect(worst([...again.M, ...again.dA], [...result.M, ...result.dA])).toBeLessThan(1e-6);
  expect(worst(again.a, result.a, model.t0)).toBeLessThan(1e-6);
  expect(readFileSync(file('fit.html'), 'utf8')).toMatch(/Data and fit.*<svg.*The LT functions/s);
});

it('flags a 10% error in the counts, and corrects for a stated selection', { tags: 'slow' }, async () => {
  const path = await drawn('part.csv', '--sigma-distmod 0.1 --completeness 0.9 --sky-fraction 0.5');
  const flagged = await nullcone(['fit', '--catalog', path, '--completeness', '1']);
  expect(flagged).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /allowing for --sky-fraction 0.5.*counts are 0\.(9[0-3]|8[7-9]).*INCONSISTENT/s,
    ),
  });
  const corrected = await fit({ catalog: path, z: Z });
  expect(corrected.maximum.consistent).toBe(true);
  expectTruthWithinErrors(corrected.table, 0.01);
});

it('takes distances from magnitudes, fluxes or diameters alike', { tags: 'slow' }, async () => {
  const all = parseCsv(
    readFileSync(
      await drawn(
        'rich.csv',
        '--count 5000 --sigma-distmod 0.1 --luminosity-function -21,-1 --magnitude-limit 28 --diameter 20',
      ),
      'utf8',
    ),
  );
  const fluxes = {
    ...all,
    luminosity: all.absmag.map((M) => 10 ** (-0.4 * M)),
    flux: all.appmag.map((m) => 10 ** (-0.4 * m)),
  };
  const results = [];
  for (const names of [
    ['distmod'],
    ['appmag', 'absmag'],
    ['flux', 'luminosity'],
    ['diameter', 'angular_diameter'],
  ]) {
    results.push(
      (await fit({ catalog: table('some.csv', pick(fluxes, ['z', 'mass', ...names])), z: Z })).table,
    );
  }
  expectTruthWithinErrors(results[0], 0.05);
  for (const other of results.slice(1)) expect(worst(other.M, results[0].M)).toBeLessThan(1e-5);
});

it('allows for scatter in redshift', { tags: 'slow' }, async () => {
  expectTruthWithinErrors(
    (
      await fit({
        catalog: await drawn('blurred.csv', '--sigma-distmod 0.1 --sigma-z 0.002 --sigma-velocity 300'),
        z: Z,
      })
    ).table,
    0.02,
  );
});

describe('tables of measurements', () => {
  const z = linspace(0.05, 2.2, 44);
  const seen = forward(model, z);
  const distances = table('sn.csv', { zHD: z, MU: seen.distmod, MUERR: z.map(() => 0.005) });
  const hubble = table('hz.csv', { z, 'H(z)': seen.H.map((H) => H * 299792.458), sigma_H: z.map(() => 0.5) });
  const edges = forward(model, linspace(0, 2.2, 89)).mun;
  const count = z.map(
    (_, k) => (4 * Math.PI * 0.05 * (edges[2 * k] + 4 * edges[2 * k + 1] + edges[2 * k + 2])) / 6 / 1e-3,
  );
  const counts = table('counts.csv', {
    z_low: z.map((at) => Math.max(0, at - 0.05)),
    z_high: z,
    count,
    mass: z.map(() => 1e-3),
  });

  it.each([[{ distances, hubble }], [{ distances, counts }], [{ hubble, counts }]])(
    'fix the model in pairs (%#)',
    async (files) => {
      const result = await fit({ ...files, z: Z });
      expectTruthWithinErrors(result.table, 0.1);
      expect(result.chi2).toBeLessThan(5);
    },
  );

  it('do not fix it alone, and say so', async () => {
    const { table: result, notes } = await fit({ distances, z: Z });
    expect(worst(result.dA, truth.dA)).toBeLessThan(2e-3);
    expect(result.M).toEqual(Z.map(() => null));
    expect(notes.join('\n')).toMatch(/no covariance.*distances alone do not determine an LT model/s);
    expect((await nullcone(['fit', '--distances', distances, '--model-out', file('none.json')])).status).toBe(
      2,
    );
    await expect(fit({ distances, z: [3] })).rejects.toThrow(/not extrapolated/);
  });

  it('give the flat baseline, with a scale only where one is set', async () => {
    const at = [0.3, 0.5, 1, 1, 2, 2];
    const { dA, H, distmod } = forward(flrw(0.25, 0.75), at);
    const kinds = ['DV', 'DM', 'DM', 'DH', 'DA', 'DH'];
    const value = at.map(
      (each, i) =>
        ({
          DM: dA[i] * (1 + each),
          DA: dA[i],
          DH: 1 / H[i],
          DV: Math.cbrt((each * (dA[i] * (1 + each)) ** 2) / H[i]),
        })[kinds[i]] / 140,
    );
    const bao = table('bao.csv', { z: at, value, quantity: kinds.map((kind) => `${kind}_over_rs`) });
    const baoCov = file(
      'bao.cov',
      at.map((_, i) => at.map((__, j) => (i === j ? 0.01 : 0.001)).join(' ')).join('\n'),
    );
    const magnitudes = table('mb.csv', {
      zcmb: at,
      mb: distmod.map((each) => each - 19.3),
      dmb: at.map(() => 0.02),
    });
    const free = await fit({ bao, baoCov, distances: magnitudes, family: 'flat-flrw' });
    expect(free).toMatchObject({ Om0: expect.closeTo(0.25, 5), chi2: expect.closeTo(0, 5), dof: 9 });
    expect([free.H0, free.notes.join('\n')]).toEqual([
      undefined,
      expect.stringMatching(/uncalibrated.*standard ruler/s),
    ]);
    expect((await fit({ bao, baoCov, family: 'flat-flrw', soundHorizon: 140 })).H0).toBeCloseTo(70, 3);
  });
});
