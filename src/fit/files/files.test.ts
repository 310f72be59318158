// The tables in ../testing/tables were written by Astropy, NumPy and R. Their right values are from a SciPy fit.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { fit } from '../../../app/index.js';
import { nullcone, scratch } from '../../../app/testing/cli.js';
import { readObservations } from '../../io/observations-file.js';
import { SILENT } from '../../listener.js';
import { packageFile } from '../../package-root.js';
import { forward } from '../../spacetime/forward.js';
import { flrw, worst } from '../../testing/numbers.js';

const file = scratch();
const stored = (name) => packageFile('src', 'fit', 'testing', 'tables', name);
const text = (name) => readFileSync(stored(name), 'utf8');
const flat = (options) => fit({ family: 'flat-flrw', z: [0.1], ...options });
const figures = ({ Om0, chi2 }) => [Om0.toFixed(4), chi2.toFixed(2)];
const PLAIN = stored('mu_arbitrary_zero.csv');
const ROWS = text('mu_arbitrary_zero.csv')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(',').map(Number));
const lines = (head, rows, separator = ' ') =>
  [...head, ...rows.map((row) => row.join(separator))].join('\n');

describe('a supernova table', () => {
  it.each([
    ...[
      'plain.ecsv',
      'plain.fits',
      'plain.fw2',
      'plain.ipac',
      'plain.rdb',
      'np.txt',
      'R.txt',
      'zstd.parquet',
    ].map((name) => [name, stored(`sn_${name}`)]),
    ['gzipped FITS', file('sn.fits.gz', gzipSync(readFileSync(stored('sn_plain.fits'))))],
    [
      'a row of units',
      file(
        'units',
        lines(
          ['z,distmod,distmod_err', '-,mag,mmag'],
          ROWS.map(([z, mu]) => [z, mu, 50]),
          ',',
        ),
      ),
    ],
    [
      'names that look like comments',
      file('marks.ecsv', text('sn_plain.ecsv').replace('"SN 2003a"', '%a').replace('"SN 2004a"', '#b')),
    ],
    [
      'an en dash',
      file(
        'dash',
        lines(
          ['z mb dmb'],
          ROWS.map(([z, mu, error]) => [z, `–${(60 - mu).toFixed(4)}`, error]),
        ),
      ),
    ],
  ])('is read from %s', async (_, distances) => {
    expect(figures(await flat({ distances }))).toEqual(['0.3042', '9.10']);
  });

  it.each([
    ['sn_plain.vot', /VOTable.*convert it with: python/],
    ['sn_plain.mrt', /MRT.*format='ascii.mrt'/],
  ])('is refused by name as %s', async (name, message) => {
    await expect(flat({ distances: stored(name) })).rejects.toThrow(message);
  });

  it.each([
    ['sn_datamask.ecsv', 2, '0.3144'],
    ['sn_masked.ecsv', 1, '0.3026'],
    ['sn_nan.csv', 1, '0.3026'],
  ])('loses the masked rows of %s, and says how many', async (name, skipped, Om0) => {
    const result = await flat({ distances: stored(name) });
    expect([result.Om0.toFixed(4), result.sets[0].points]).toEqual([Om0, 24 - skipped]);
    expect(result.warnings[0]).toMatch(`skipped ${skipped} row`);
  });

  it('needs column numbers where its shape leaves a doubt, beside other files too', async () => {
    const distances = file(
      'bare',
      lines(
        [],
        ROWS.map((row, k) => [`sn${k}`, ...row, 0.1]),
      ),
    );
    await expect(flat({ distances })).rejects.toThrow(/--column z=N/);
    const column = { z: 2, distmod: 3, distmod_err: 4 };
    expect(figures(await flat({ distances, column }))).toEqual(['0.3042', '9.10']);
    expect((await flat({ distances, column, bao: stored('bao_both.txt') })).Om0).toBeCloseTo(0.301, 2);
    await expect(
      flat({ distances: PLAIN, bao: stored('bao_both.txt'), column: { z: 'zed' } }),
    ).rejects.toThrow(/fits none of the files/);
  });

  it('has a free zero when something else fixes the scale', async () => {
    expect(figures(await flat({ distances: PLAIN, H0: 67.4 }))).toEqual(['0.3042', '9.10']);
    expect((await flat({ distances: PLAIN, H0: 67.4, offset: 'none' })).Om0.toFixed(4)).toBe('0.3784');
    const both = (soundHorizon) => flat({ distances: PLAIN, bao: stored('bao_both.txt'), soundHorizon });
    expect((await both(130)).Om0).toBeCloseTo((await both(150)).Om0, 6);
  });

  it('has raw magnitudes standardised', async () => {
    const raw = ROWS.map(([z, mu, error], k) => [
      z,
      mu - 19 - 0.2 * (k % 3) + 3 * 0.01 * k - (k % 2 ? 0.1 : 0),
      error,
      k % 3,
      0.01 * k,
      k % 2 ? 11 : 9,
    ]);
    const distances = file('raw', lines(['zcmb mb dmb x1 color 3rdvar'], raw));
    expect(figures(await flat({ distances, standardise: [0.2, 3, 0.1] }))).toEqual(['0.3042', '9.10']);
    expect((await flat({ distances })).warnings[0]).toMatch(/mb \+ 0.141 x1 - 3.101 c.*--standardise/);
    await expect(flat({ distances: PLAIN, standardise: [0.2, 3] })).rejects.toThrow(/it has none/);
  });
});

describe('its matrix', () => {
  const matrixIn = (name) =>
    text(name)
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number));
  const [systematic, inverse] = ['sys_only.cov', 'inverse.cov'].map(matrixIn);
  const total = systematic.map((row, i) => row.map((value, j) => value + (i === j ? 0.0025 : 0)));
  const npy = (values) =>
    Buffer.concat([
      Buffer.from(
        `\x93NUMPY\x01\0\x76\0${`{'descr': '<f8', 'shape': (${values.length},)}`.padEnd(118)}`,
        'latin1',
      ),
      Buffer.from(Float64Array.from(values).buffer),
    ]);
  const FORMS = {
    total: { distancesCov: file('total', lines([], total)) },
    systematic: { distancesCov: stored('sys_only.cov'), covKind: 'systematic' },
    inverse: { distancesCov: stored('inverse.cov') },
    npy: { distancesCov: file('total.npy', npy(total.flat())) },
    'an upper triangle in npz': {
      distancesCov: file(
        'inverse.npz',
        zipSync({ 'nsn.npy': npy([24]), 'cov.npy': npy(inverse.flatMap((row, i) => row.slice(i))) }),
      ),
    },
  };

  it.each(Object.entries(FORMS))('may be %s, whole or in a range of redshift', async (_, form) => {
    const result = await flat({ distances: PLAIN, ...form });
    expect([...figures(result), result.Om0_err.toFixed(4)]).toEqual(['0.3019', '6.19', '0.0405']);
    const cut = {
      distances: file('cut', lines(['z mu muerr'], ROWS.slice(3, 20))),
      distancesCov: file(
        'cut.cov',
        lines(
          [],
          total.slice(3, 20).map((row) => row.slice(3, 20)),
        ),
      ),
    };
    expect(figures(await flat({ distances: PLAIN, ...form, zRange: [0.2, 1.01] }))).toEqual(
      figures(await flat(cut)),
    );
  });

  it('is inferred only where its numbers make that certain', async () => {
    const kindOf = async (matrix, distances = PLAIN) =>
      (await flat({ distances, distancesCov: file('some', lines([], matrix)) })).notes
        .join()
        .match(/--cov-kind (\w+)/)[1];
    const scaled = (matrix, factor) => matrix.map((row) => row.map((value) => factor * value));
    await expect(kindOf(systematic)).rejects.toThrow(/say so with --cov-kind/);
    expect([await kindOf(scaled(systematic, 0.1)), await kindOf(total), await kindOf(inverse)]).toEqual([
      'systematic',
      'total',
      'inverse',
    ]);
    expect(
      await kindOf(scaled(total, 0.1), file('plus', lines(['zHD MU_SH0ES MU_SH0ES_ERR_DIAG'], ROWS))),
    ).toBe('total');
    await expect(
      flat({ distances: PLAIN, distancesCov: file('bad', lines([], scaled(total, -1))), covKind: 'total' }),
    ).rejects.toThrow(/bad: .*not positive definite/);
  });
});

it('converts the units of distances and rates', async () => {
  for (const options of [{ distances: stored('sn_dL.ecsv') }, { hubble: stored('hz_perGyr.ecsv') }])
    expect(await flat(options)).toMatchObject({
      Om0: expect.closeTo(0.3, 5),
      H0: expect.closeTo(70, 3),
      goodness: 'low',
    });
  const [parquet, ecsv] = await Promise.all(
    ['parquet', 'ecsv'].map((ending) => readObservations(stored(`inv_gpc.${ending}`), { listener: SILENT })),
  );
  expect(worst([...parquet.dA, ...parquet.mun], [...ecsv.dA, ...ecsv.mun])).toBe(0);
  expect(Math.max(...parquet.dA)).toBeGreaterThan(1000);
});

describe('BAO', () => {
  const z = [0.4, 0.7, 1.5];
  const { dA, H } = forward(flrw(0.3, 0.7), z);
  const rows = (values, names) =>
    z.flatMap((at, k) =>
      values((1 + at) * dA[k], H[k], at).map((value, j) => [at, value, 0.01 * value, names[j]]),
    );

  it('add up over several files, none of which may repeat another', async () => {
    const [low, high, both] = ['low', 'high', 'both'].map((name) => stored(`bao_${name}.txt`));
    const { stdout } = await nullcone([
      'fit',
      '--family',
      'flat-flrw',
      '--bao',
      low,
      '--bao',
      high,
      '--format',
      'json',
    ]);
    expect(JSON.parse(stdout).Om0_err).toBeCloseTo((await flat({ bao: both })).Om0_err, 8);
    await expect(flat({ bao: [low, low] })).rejects.toThrow(/given twice/);
    await expect(flat({ bao: [low, both] })).rejects.toThrow(
      /bao_both.txt:2: this row is in .*bao_low.txt too/,
    );
  });

  it('take each covariance for the table before it', async () => {
    const args = [
      '--bao',
      stored('bao_low.txt'),
      '--bao',
      stored('bao_high.txt'),
      '--bao-cov',
      file('two', '1 0\n0 1'),
    ];
    expect(await nullcone(['fit', '--family', 'flat-flrw', ...args])).toMatchObject({ status: 0 });
  });

  it('may have no heading, rows of the growth rate, and a fiducial sound horizon', async () => {
    const bao = file(
      'fiducial',
      lines(
        [],
        rows(
          (DM, rate) => [(DM * 148) / 140, (rate * 299792.458 * 140) / 148, 0.5],
          ['DM_over_rs', 'bao_Hz_rs', 'f_sigma8'],
        ),
      ),
    );
    await expect(flat({ bao })).rejects.toThrow(/fiducial:1: .*--fiducial-sound-horizon/);
    expect(await flat({ bao, fiducialSoundHorizon: 148, soundHorizon: 140 })).toMatchObject({
      Om0: expect.closeTo(0.3, 5),
      H0: expect.closeTo(70, 3),
      sets: [{ points: 6 }],
    });
    const inverted = file(
      'inverted',
      lines(
        [],
        rows((DM, rate, at) => [140 / Math.cbrt((at * DM * DM) / rate)], ['rs_over_DV']),
      ),
    );
    expect((await flat({ bao: inverted, soundHorizon: 140 })).H0).toBeCloseTo(70, 2);
    const ratios = file(
      'ratios',
      lines(
        [],
        rows((DM, rate) => [DM * rate, DM / 140], ['F_AP', 'DM_over_rs']),
      ),
    );
    expect((await flat({ bao: ratios })).chi2).toBeCloseTo(0, 5);
    await expect(flat({ bao: inverted, fiducialSoundHorizon: 148 })).rejects.toThrow(
      /over the sound horizon already/,
    );
  });
});

it('takes counts from Nbin and not from a density, with the mass of a source as an option', async () => {
  const { volume, rho } = forward(flrw(0.3, 0.7), [0, 0.5, 1, 1.5, 2], { columns: ['volume'] });
  // 1e15 solar masses are 4.785416e-5 Mpc.
  const bins = [0, 1, 2, 3].map((k) => [
    k / 2,
    (k + 1) / 2,
    1e-4,
    (0.25 * rho[0] * (volume[k + 1] - volume[k])) / 4.785416e-5,
  ]);
  const counts = file('nz', lines(['#zlow zhigh n(z) Nbin'], bins));
  await expect(flat({ counts })).rejects.toThrow(/--source-mass/);
  await expect(flat({ counts, sourceMass: 1e15 })).rejects.toThrow(/--mass-unit solMass/);
  expect((await flat({ counts, sourceMass: 1e15, massUnit: 'solMass', skyFraction: 0.25 })).Om0).toBeCloseTo(
    0.3,
    4,
  );
});

it.each([
  [{ family: 'wCDM' }, /^family: expected "lt" or "flat-flrw"/],
  [{ lamda: 0 }, /^lamda: unknown key/],
  [{ covKind: 'total' }, /--cov-kind needs --distances-cov/],
  [{ magnitudeLimit: 20 }, /--magnitude-limit needs --catalog/],
  [{ zRange: [5, 6] }, /no row is left/],
  [{ zRange: [1, 0] }, /^zRange: /],
  [{ column: { redshift: 'z' } }, /no role redshift/],
])('refuses the options %j', async (options, message) => {
  await expect(flat({ distances: PLAIN, ...options })).rejects.toThrow(message);
});

it.each([
  [1, 'see the warnings'],
  [0.1, 'chi2 is far too high'],
  [10, 'chi2 is far too low'],
])('heads the page, for errors times %f, with "%s"', async (factor, verdict) => {
  const wild = [0.33, 52, 40];
  const distances = file(
    'page',
    lines(['z mu muerr'], [...ROWS.map(([z, mu, error]) => [z, mu, factor * error]), wild]),
  );
  await nullcone([
    'fit',
    '--family',
    'flat-flrw',
    '--distances',
    distances,
    '--H0',
    60,
    '--H0',
    70,
    '--html',
    file('page.html'),
  ]);
  const page = readFileSync(file('page.html'), 'utf8');
  expect(page.match(/<h1>.*<span.*?>(.*?)</)[1]).toBe(verdict);
  expect(page).toMatch(
    /Warnings.*--H0 is given more than once.*no covariance.*What was assumed.*free offset/s,
  );
  // One wild point stretches no axis, and f and a, which are 0, are not drawn.
  expect(page).not.toMatch(/>\d(?:\.\d+)?e\+[56]<|aria-label="[fa] /);
});
