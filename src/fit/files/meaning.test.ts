// Columns, units and parts of a file that change the answer. The tables were written by Astropy and NumPy, and the
// right values are from a SciPy fit.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { catalog, fit } from '../../../app/index.js';
import { nullcone, scratch } from '../../../app/testing/cli.js';
import { randomStream } from '../../numerics/random.js';
import { packageFile } from '../../package-root.js';
import { flrw } from '../../testing/numbers.js';

const file = scratch();
const stored = (name) => packageFile('src', 'fit', 'testing', 'tables', name);
const text = (name) => readFileSync(stored(name), 'utf8');
const flat = (options) => fit({ family: 'flat-flrw', z: [0.02], ...options });
const near = (Om0, H0, chi2) => ({
  Om0: expect.closeTo(Om0, 4),
  ...(H0 && { H0: expect.closeTo(H0, 2) }),
  ...(chi2 && { chi2: expect.closeTo(chi2, 2) }),
});
const SN = { distances: stored('sn.csv') };

it.each([
  ['a heading with a word too many', { hubble: stored('label_in_header.dat') }, near(0.3342, 67.45)],
  [
    "a unit in Astropy's comments",
    { distances: stored('dL_Mpc_over_h.fits'), littleH: 0.7 },
    { H0: expect.closeTo(68.22, 2) },
  ],
  ['unsigned 64-bit counts', { counts: stored('counts_u8.fits') }, near(0.2988)],
  ['an ASCII table', { hubble: stored('ascii.fits') }, near(0.2947, 70.85)],
  ['one row of vectors', { hubble: stored('one_row.fits') }, near(0.2947, 70.85)],
  ['the table that has the data', { hubble: stored('z_first.fits') }, near(0.2947)],
  ['the table that is chosen', { hubble: stored('two_tables.fits[2]') }, { ...near(0.2947), warnings: [] }],
  ["SNANA's covariances with x0", { distances: stored('raw.FITRES') }, near(0.2898, 0, 288.73)],
  [
    'errors of redshift',
    { distances: stored('lowz.csv') },
    { H0: expect.closeTo(68.93, 2), chi2: expect.closeTo(85.42, 2) },
  ],
  ...['nn.txt', 'cov.fits', 'sn_cov.npz'].map((name) => [
    name,
    { ...SN, distancesCov: stored(name) },
    near(0.2518, 72),
  ]),
  ["Union3's layout", { distances: stored('bordered.fits') }, near(0.2518, 0, 3.51)],
  [
    'scatter and velocities',
    { ...SN, distancesCov: stored('nn.txt'), sigmaInt: 0.1, sigmaPec: 3000 },
    near(0.25394, 71.98, 1.138),
  ],
  [
    'those with an inverse',
    { distances: stored('bordered.fits'), sigmaInt: 0.1, sigmaPec: 3000 },
    near(0.25394, 0, 1.138),
  ],
])('uses %s', async (_, options, expected) => {
  expect(await flat(options)).toMatchObject(expected);
});

it.each([
  [{ distances: stored('dL_Mpc_over_h.fits') }, /littleh"; give the value of h with --little-h/],
  [{ counts: stored('counts_per_deg2.csv') }, /count is in "gal\/deg2", and must be a pure number/],
  [
    { distances: stored('cz.csv'), column: { z: 'Vcmb', distmod: 'DM' } },
    /cz.csv:2: .*8797.74 cannot be a redshift.*cz=NAME/,
  ],
  [{ hubble: stored('two_tables.fits[3]') }, /HDU 2 \(a table of z, H, H_err\), and no table in HDU 3/],
  [{ hubble: stored('label_in_header.dat[1]') }, /has no parts/],
  [{ hubble: file('E', 'z H err\n0.1 1.05 0.1\n') }, /E:2: column H: 1.05 cannot be a rate/],
  [{ hubble: file('two', '# z H err sigma_H\n0.1 70 30\n0.2 75 30\n') }, /4 names and its rows have 3 cells/],
  [
    { catalog: file('log', 'z,mass\n0.1,10.5\n'), massUnit: 'solMass' },
    /log:2: a mass of 10.5 solMass.*logarithm/,
  ],
  [{ distances: file('s', 'z mb dmb s color\n0.1 19 0.1 1 0\n') }, /with a stretch s.*--standardise/],
  [{ bao: file('codes', '0.3 7.9 0.1 3\n') }, /codes:1: say what the code 3 stands for/],
  [{ bao: file('bare', '0.3 7.9 0.1\n') }, /--bao-quantity/],
])('refuses what cannot be meant (%#)', async (options, message) => {
  await expect(flat(options)).rejects.toThrow(message);
});

it.each([
  [{ hubble: stored('two_tables.fits') }, /HDU 2 is a table of the same kind.*two_tables.fits\[2\]/],
  [
    { hubble: file('far', 'z H err\n0.1 73 3\n1 120 9\n40 9000 4000\n') },
    /column z has values that are unusual.*line 4/,
  ],
  [
    {
      distances: file(
        'mags',
        text('sn.csv').replace(/,(\d\d)/g, (_, mu) => `,${mu - 19}`),
      ),
      sigmaInt: 0.1,
    },
    /H0 = .* is far from any/,
  ],
  [{ distances: stored('lowz.csv'), littleH: 0.7 }, /--little-h applies to none/],
  [
    { catalog: file('holes', text('cat_ok.csv').replace('41.6177', '-99').replace('0.417123', '99')) },
    /skipped 2 rows.*lines 3, 4/,
  ],
])('warns of what may be wrong (%#)', async (options, warning) => {
  expect((await flat(options)).warnings).toContainEqual(expect.stringMatching(warning));
});

it('converts velocities to redshifts', async () => {
  const [velocities, redshifts] = await Promise.all([
    flat({ distances: stored('cz.csv'), column: { distmod: 'DM' } }),
    flat({ distances: stored('lowz.csv'), column: { z_err: 'none' } }),
  ]);
  expect(velocities.H0).toBeCloseTo(redshifts.H0, 2);
});

it('counts a source by its weight, and takes no magnitude for the redshift', async () => {
  const massOf = async (options) => (await fit({ lambda: 1.1449e-7, z: [0.3], ...options })).table;
  const whole = await massOf({ catalog: stored('cat_ok.csv') });
  const pull = ({ M, M_err }) => Math.abs(M[0] - whole.M[0]) / M_err[0];
  expect(pull(await massOf({ catalog: stored('cat_weight.csv') }))).toBeLessThan(1);
  expect(
    pull(await massOf({ catalog: stored('cat_weight.csv'), column: { weight: 'none' } })),
  ).toBeGreaterThan(5);
  const bands = text('cat_ok.csv').replace(/^\d/gm, '20,19.6,19.3,$&').replace(/^z/, 'r,i,z,redshift');
  expect(await massOf({ catalog: file('bands', bands) })).toEqual(whole);
});

it('takes BAO by their codes, or by the quantity that is named', async () => {
  const rows = [
    [0.3, 8.0, 0.1],
    [0.7, 15.9, 0.3],
    [1.5, 26.1, 0.6],
  ];
  const table = (last) => rows.map((row) => [...row, last].join(' ')).join('\n');
  const { Om0 } = await flat({ bao: file('named', table('DV_over_rs')) });
  expect((await flat({ bao: file('coded', table(3)), baoCodes: { 3: 'DV_over_rs' } })).Om0).toBe(Om0);
  expect((await flat({ bao: file('bare', table('')), baoQuantity: 'DV_over_rs' })).Om0).toBe(Om0);
  const inverse = rows
    .map((_, i) => rows.map(([, , error], j) => (i === j ? error ** -2 : 0)).join(' '))
    .join('\n');
  const options = { bao: file('named'), baoCov: file('invcov', inverse) };
  expect((await flat({ ...options, covKind: 'inverse' })).Om0).toBeCloseTo(Om0, 7);
  expect((await flat(options)).warnings).toContainEqual(expect.stringMatching(/--cov-kind inverse/));
});

it.each([
  ['km/s/Mpc', 1],
  ['1/Gyr', 977.7922216807891],
])('takes a covariance of rates in %s', async (unit, size) => {
  const rows = text('rates.txt')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map((cell, k) => cell / (k > 0 ? size : 1)));
  const matrix = rows.map(([, H, error], i) =>
    rows.map(([, other], j) => 0.0009 * H * other + (i === j ? error ** 2 : 0)),
  );
  const args = [
    '--hubble',
    file('rates', `z,H(z) [${unit}],err\n${rows.join('\n')}`),
    '--hubble-cov',
    file('cov', matrix.join('\n')),
  ];
  const { stdout } = await nullcone(['fit', '--family', 'flat-flrw', '--format', 'json', ...args]);
  expect(JSON.parse(stdout)).toMatchObject({ ...near(0.29474, 70.58), H0_err: expect.closeTo(3.214, 2) });
});

describe('catastrophic redshifts', () => {
  function drawn(share, stray = (random) => 2 * random()) {
    const random = randomStream(5);
    const rows = ['z,distmod,distmod_err,mass,z_err'];
    const options = { count: 6000, zMax: 2, sigmaDistmod: 0.1, sigmaZ: 0.02 };
    for (const { z, distmod, mass } of catalog(flrw(0.3, 0.7), options))
      z.forEach((own, row) => {
        const at = random() < share ? stray(random) : own;
        rows.push([at, distmod[row], 0.1, mass[row], 0.02 * (1 + at)]);
      });
    return file('photometric', rows.join('\n'));
  }

  it('bias the fit, with a warning, unless their share is stated', async () => {
    const catalog = drawn(0.03);
    const pull = ({ H0, H0_err }) => Math.abs(H0 - 70) / H0_err;
    const [blind, told] = [await flat({ catalog }), await flat({ catalog, catastrophic: 0.03 })];
    expect(blind.warnings[0]).toMatch(/--catastrophic; it looks like 0.0(2[5-9]|3[0-5]?)\./);
    expect([pull(blind) > 5, pull(told) < 3, told.warnings]).toEqual([true, true, []]);
  });

  it('are not found in a clean catalogue', async () => {
    expect((await flat({ catalog: drawn(0) })).warnings).toEqual([]);
  });

  it.each([
    [0.005, undefined, /suggests a catastrophic share of 0.0[23]/],
    [0.03, (random) => 2 * random() ** 4, /not spread evenly/],
  ])('contradict a share of %f that is wrongly stated (%#)', async (catastrophic, stray, warning) => {
    expect((await flat({ catalog: drawn(0.03, stray), catastrophic })).warnings).toContainEqual(
      expect.stringMatching(warning),
    );
  });
});

it('says "all holds" only if the test at the maximum ran', async () => {
  const headline = async (...args) => {
    await nullcone(['fit', ...args, '--html', file('page.html')]);
    return readFileSync(file('page.html'), 'utf8').match(/<h1>.*<span.*?>(.*?)</)[1];
  };
  expect(await headline('--hubble', stored('ascii.fits'))).toBe('fitted, but not tested');
  const options = ['--count', 5000, '--z-max', 2.5, '--sigma-distmod', 0.1, '--out', file('deep.fits')];
  await nullcone(['catalog', file('model.json', flrw(1, 0)), ...options]);
  expect(await headline('--catalog', file('deep.fits'))).toBe('all holds');
});
