import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openTable, readColumns } from '../io/table/columns.js';
import { poisson, randomStream } from '../numerics/random.js';
import { packageFile } from '../package-root.js';
import { forward } from '../spacetime/forward.js';
import { BIN, nullcone, scratch } from '../../app/testing/cli.js';
import { parseCsv, flrw, reference, REFERENCE_NAMES, worst } from '../testing/numbers.js';
import { catalog } from './survey.js';

const file = scratch();
const VOID = packageFile('examples', 'models', 'void.json');
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => value * value)));

function drawn(model, options) {
  const blocks = [...catalog(model, { count: 20_000, zMax: 3, ...options })];
  return Object.fromEntries(
    Object.keys(blocks[0]).map((name) => [name, blocks.flatMap((block) => block[name])]),
  );
}

/** The integral of the reference mun up to each row, by the trapezoid rule. */
function massWithin({ z, mun }) {
  let total = 0;
  return z.map((at, row) => (total += ((at - (z[row - 1] ?? 0)) * (mun[row] + (mun[row - 1] ?? 0))) / 2));
}

/** Kolmogorov and Smirnov's statistic times the root of the count. Above 1.63 it rejects at 1%. */
function kolmogorov(values, cumulative) {
  const sorted = values.toSorted((a, b) => a - b);
  return (
    Math.sqrt(values.length) *
    sorted.reduce(
      (most, value, i) => Math.max(most, Math.abs(cumulative(value) - (i + 0.5) / values.length)),
      0,
    )
  );
}

function cumulativeOf(name) {
  const within = [0, ...massWithin(reference(name).observables)];
  return (z) => {
    const row = Math.min(599, Math.floor(200 * z));
    return (within[row] + (200 * z - row) * (within[row + 1] - within[row])) / within[600];
  };
}

it.each(REFERENCE_NAMES)('draws %s with the reference distribution and total mass, without noise', (name) => {
  const { model, observables } = reference(name);
  const { z, ra, dec, mass, distmod, distmod_err, z_true } = drawn(model);
  expect(kolmogorov(z, cumulativeOf(name))).toBeLessThan(1.63);
  expect(kolmogorov(z, cumulativeOf(name === 'void' ? 'lcdm' : 'void'))).toBeGreaterThan(1.63);
  expect(kolmogorov(ra, (angle) => angle / 360)).toBeLessThan(1.63);
  expect(kolmogorov(dec, (angle) => (1 + Math.sin((angle * Math.PI) / 180)) / 2)).toBeLessThan(1.63);
  expect((mean(mass) * mass.length) / (4 * Math.PI * massWithin(observables)[599])).toBeCloseTo(1, 5);
  expect(worst(distmod, forward(model, z).distmod, 1)).toBeLessThan(1e-11);
  expect([z, new Set(distmod_err)]).toEqual([z_true, new Set([0])]);
});

it('adds each kind of scatter at its size, and leaves the true values alone', () => {
  const clean = drawn(flrw(0.3, 0.7));
  const noisy = drawn(flrw(0.3, 0.7), {
    sigmaDistmod: 0.1,
    sigmaZ: 0.003,
    sigmaVelocity: 1200,
    diameter: 20,
    sigmaDiameter: 0.2,
  });
  expect([noisy.z_true, noisy.distmod_true, noisy.ra]).toEqual([clean.z, clean.distmod, clean.ra]);
  expect(deviation(noisy.distmod.map((value, i) => value - clean.distmod[i]))).toBeCloseTo(
    Math.hypot(0.1, 0.0174),
    2,
  );
  expect(deviation(noisy.z.map((value, i) => (value - clean.z[i]) / noisy.z_err[i]))).toBeCloseTo(1, 1);
  expect(deviation(noisy.diameter.map((value) => Math.log10(value / 20)))).toBeCloseTo(0.2, 2);
  const sized = drawn(flrw(0.3, 0.7), { count: 5, diameter: 20 });
  expect(
    worst(
      sized.angular_diameter,
      forward(flrw(0.3, 0.7), sized.z).dA.map((dA) => (0.02 / dA) * 206264.80624709636),
    ),
  ).toBeLessThan(1e-11);
});

it('selects sources, with masses that stand for what was left out', () => {
  const total = ({ mass }) => mean(mass) * mass.length;
  const all = drawn(flrw(0.3, 0.7), { zMax: 1 });
  const limited = drawn(flrw(0.3, 0.7), {
    zMax: 1,
    luminosityFunction: { mStar: -21, alpha: -1.1 },
    magnitudeLimit: 24,
    massEvolution: '1+z',
  });
  expect(Math.max(...limited.appmag)).toBeLessThan(24.001);
  expect(mean(limited.z)).toBeLessThan(mean(all.z) - 0.1);
  expect(total(limited) / total(all)).toBeCloseTo(1, 1);
  const part = drawn(flrw(0.3, 0.7), { zMax: 1, skyFraction: 0.25, completeness: 0.5 });
  expect(total(part) / total(all)).toBeCloseTo(0.125, 12);
  expect(Math.min(...part.dec)).toBeCloseTo(30, 1);
});

it('limits the observed magnitude, with the bias and the numbers of a plain cut', () => {
  const options = { zMax: 0.6, zMin: 0.5, sigmaDistmod: 0.5, luminosityFunction: { mStar: -21, alpha: 1 } };
  const [all, limited] = [undefined, 20.3].map((magnitudeLimit) =>
    drawn(flrw(0.3, 0.7), { ...options, count: 60_000, magnitudeLimit }),
  );
  expect(limited.appmag.every((m) => m <= 20.3)).toBe(true);
  const seen = (values) => values.filter((_, row) => all.appmag[row] <= 20.3);
  const noiseOf = ({ distmod, distmod_true }) => distmod.map((value, row) => value - distmod_true[row]);
  expect(mean(noiseOf(limited))).toBeLessThan(-0.3);
  for (const pick of [noiseOf, ({ absmag }) => absmag, ({ z }) => z])
    expect(Math.abs(mean(pick(limited)) - mean(seen(pick(all))))).toBeLessThan(
      (4 * 0.5) / Math.sqrt(seen(all.z).length),
    );
  // Each row stands for the faint ones too.
  expect(mean(limited.mass) / mean(all.mass)).toBeCloseTo(1, 2);
});

it('draws a Poisson total for a density, within a footprint and a range of redshift', () => {
  const options = { count: undefined, density: 2e-7, zMin: 0.5, zMax: 1, ra: [350, 20], dec: [-30, 0] };
  const { volume, rho } = forward(flrw(0.3, 0.7), [0, 0.5, 1], { columns: ['volume'] });
  const expected = (2e-7 * (volume[2] - volume[1])) / 12 / 4;
  const { ra, dec, z, mass } = drawn(flrw(0.3, 0.7), options);
  expect(ra.every((angle) => angle < 20 || (angle >= 350 && angle < 360))).toBe(true);
  expect(kolmogorov(dec, (angle) => 1 + 2 * Math.sin((angle * Math.PI) / 180))).toBeLessThan(1.63);
  expect([Math.min(...z), Math.max(...z), (mass[0] * 2e-7) / rho[0]]).toEqual([
    expect.closeTo(0.5, 1),
    expect.closeTo(1, 1),
    expect.closeTo(1, 12),
  ]);
  expect(Math.abs(z.length - expected)).toBeLessThan(4 * Math.sqrt(expected));
});

it.each([3, 700])('draws Poisson numbers with the mean and variance %i', (expected) => {
  const uniform = randomStream(expected);
  const misses = Array.from(
    { length: 4000 },
    () => (poisson(expected, uniform) - expected) / Math.sqrt(expected),
  );
  expect([mean(misses), deviation(misses)]).toEqual([expect.closeTo(0, 1), expect.closeTo(1, 1)]);
});

it('gives a share of the sources a redshift from anywhere in the range', () => {
  const { z, z_true } = drawn(flrw(0.3, 0.7), { catastrophic: 0.1, zMin: 1 });
  const strays = z.filter((value, row) => value !== z_true[row]);
  expect(strays.length / z.length).toBeCloseTo(0.1, 2);
  expect(kolmogorov(strays, (value) => (value - 1) / 2)).toBeLessThan(1.63);
});

it('refuses a name whose extension means no format that it writes', async () => {
  const draw = (name, ...more) =>
    nullcone(['catalog', VOID, '--count', 3, '--z-max', 1, '--out', file(name), ...more]);
  expect(await draw('x.h5')).toMatchObject({ status: 2, stderr: expect.stringMatching(/extension \.h5/) });
  expect([(await draw('x.txt')).status, (await draw('x.h5', '--format', 'csv')).status]).toEqual([0, 0]);
});

it('gives the same bytes with any jobs, and in shards', { tags: 'slow' }, async () => {
  const args = [
    'catalog',
    VOID,
    ...'--density 3.5e-8 --z-max 2 --sigma-distmod 0.1 --luminosity-function -21,-1 --magnitude-limit 30 --catastrophic 0.1 --seed 4'.split(
      ' ',
    ),
  ];
  const { stdout } = await nullcone(args);
  expect(stdout.split('\n').length).toBeGreaterThan(10_000);
  expect(stdout).toMatch(/^id,ra,dec,z,distmod,distmod_err,mass,/);
  expect(
    spawnSync(process.execPath, [BIN, ...args, '--jobs', '3'], { encoding: 'utf8', maxBuffer: 1e8 })
      .stdout === stdout,
  ).toBe(true);
  const shards = await Promise.all([1, 2, 3].map((index) => nullcone([...args, '--shard', `${index}/3`])));
  expect(
    shards.map((shard, k) => (k === 0 ? shard.stdout : shard.stdout.replace(/.*\n/, ''))).join('') === stdout,
  ).toBe(true);
  expect((await nullcone([...args, '--seed', '5'])).stdout === stdout).toBe(false);
});

it.each(['csv', 'csv.gz', 'ecsv', 'parquet', 'fits', 'fits.gz'])(
  'writes %s that reads back, with its model, seed and units',
  async (ending) => {
    const args = [
      'catalog',
      VOID,
      '--count',
      ending === 'parquet' ? '66000' : '300',
      '--z-max',
      '2',
      '--seed',
      '8',
    ];
    const path = file(`sources.${ending}`);
    expect((await nullcone([...args, '--out', path])).status).toBe(0);
    const expected = parseCsv((await nullcone(args)).stdout);
    expect(JSON.stringify(await readColumns(path, Object.keys(expected))) === JSON.stringify(expected)).toBe(
      true,
    );
    const meta = ending.startsWith('csv')
      ? JSON.parse(readFileSync(`${path}.meta.json`, 'utf8'))
      : (await openTable(path, { z: { names: ['z'] } }, {})).table.meta;
    expect(meta).toMatchObject({
      model: reference('void').model,
      seed: 8,
      units: { ra: 'deg', mass: 'Mpc' },
    });
  },
);

it.each([
  [{ count: 0.5 }, /^count: .*whole number/],
  [{ density: 1e-6 }, /either a count or a density/],
  [{ count: undefined, density: 1e3 }, /this density gives .* sources/],
  [{ zMin: 3 }, /smallest redshift must be below/],
  [{ dec: [10, 100] }, /from -90 to 90/],
  [{ ra: [0, 400] }, /at most 360 apart/],
  [{ ra: [0, 40], skyFraction: 0.5 }, /either a sky fraction or a footprint/],
  [{ magnitudeLimit: 20 }, /needs a luminosity function/],
  [{ completeness: '2-z' }, /completeness must be from 0 to 1/],
  [{ luminosityFunction: { mStar: -21, alpha: -1 }, magnitudeLimit: 10 }, /no source is bright enough/],
])('refuses %j', (options, message) => {
  expect(() => drawn(flrw(0.3, 0.7), options)).toThrow(message);
});

// Our own output: it pins the bytes, on whichever Node runs this, and shows nothing of their being right.
it('gives the same bytes on each version of Node', async () => {
  const options =
    '--count 200 --z-max 2 --sigma-distmod 0.1 --sigma-velocity 300 --luminosity-function -21,-1.1 --magnitude-limit 25 --diameter 20 --sigma-diameter 0.2';
  const { stdout } = await nullcone(['catalog', VOID, ...options.split(' ')]);
  expect(createHash('sha256').update(stdout).digest('hex').slice(0, 16)).toBe('4234b7ee1173c129');
});
