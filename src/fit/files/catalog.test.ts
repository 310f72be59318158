import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fit } from '../../../app/index.js';
import { nullcone, scratch } from '../../../app/testing/cli.js';
import { csv } from '../../io/table/write.js';
import { forward } from '../../spacetime/forward.js';
import { flrw, parseCsv } from '../../testing/numbers.js';

const file = scratch();
const MODEL = file('model.json', flrw(0.3, 0.7));
const flat = (options) => fit({ family: 'flat-flrw', z: [0.5], ...options });
const pullOf = ({ Om0, Om0_err, H0, H0_err }) =>
  Math.max(Math.abs(Om0 - 0.3) / Om0_err, Math.abs(H0 - 70) / H0_err);
const columnsOf = (path) => parseCsv(readFileSync(path, 'utf8'));
const table = (name, columns) => file(name, [...csv(columns)].join(''));

async function drawn(name, options) {
  const { stderr } = await nullcone([
    'catalog',
    MODEL,
    '--z-max',
    2,
    '--sigma-distmod',
    0.1,
    ...options.split(' '),
    '--out',
    file(name),
  ]);
  expect(stderr).toBe('');
  return file(name);
}

describe('shards', () => {
  const shard = (name, part) => drawn(name, `--count 3000 --shard ${part}`);

  it('are fitted together as the whole, and alone as a fair sample', async () => {
    const [whole, ...parts] = await Promise.all([
      shard('all.fits', '1/1'),
      shard('one.fits', '1/2'),
      shard('two.csv', '2/2'),
    ]);
    expect((await flat({ catalog: parts })).Om0).toBeCloseTo((await flat({ catalog: whole })).Om0, 9);
    const alone = await flat({ catalog: parts[1] });
    expect([pullOf(alone) < 3, alone.warnings]).toEqual([
      true,
      [expect.stringMatching(/hold 50% of the catalogue/)],
    ]);
    await expect(flat({ catalog: [whole, parts[0]] })).rejects.toThrow(
      /one.fits: it has sources that .*all.fits has too/,
    );
  });

  it('do not pass for the whole when their record is lost', async () => {
    const bare = await Promise.all([1, 2].map((k) => shard(`bare${k}.csv`, `${k}/2`)));
    bare.forEach((path) => rmSync(`${path}.meta.json`));
    expect(await nullcone(['fit', '--family', 'flat-flrw', '--catalog', bare[0]])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/counts are 0\.[45].*missing shards/),
    });
    await expect(flat({ catalog: bare[1] })).rejects.toThrow(/rows 1501 to 3000/);
    copyFileSync(bare[0], file('twin.csv'));
    await expect(flat({ catalog: [...bare, file('twin.csv')] })).rejects.toThrow(/ids repeat/);
    expect(pullOf(await flat({ catalog: bare }))).toBeLessThan(3);
  });
});

it('takes the units of luminosities, fluxes and masses, or refuses them', async () => {
  const { z, distmod, distmod_err, mass } = columnsOf(await drawn('plain.csv', '--count 500'));
  const expected = await flat({ catalog: table('bare.csv', { z, distmod, distmod_err, mass }) });
  const flux = distmod.map((mu) => 1e43 / (4 * Math.PI * (10 ** (mu / 5 + 1) * 3.08567758149e18) ** 2));
  const rich = (unit) =>
    table('cgs.csv', {
      z,
      'luminosity [W]': z.map(() => 1e36),
      [`flux${unit}`]: flux,
      distmod_err,
      mass: mass.map((each) => each / 4.785415917e-20),
    });
  expect((await flat({ catalog: rich(' [erg / (cm2 s)]'), massUnit: 'solMass' })).H0).toBeCloseTo(
    expected.H0,
    5,
  );
  await expect(flat({ catalog: rich(''), massUnit: 'solMass' })).rejects.toThrow(
    /neither an area nor a pure number/,
  );
  await expect(flat({ catalog: rich(' [W/m2]') })).rejects.toThrow(/--mass-unit/);
  await expect(flat({ catalog: file('bare.csv'), sourceMass: 1 })).rejects.toThrow(/gives the masses too/);
});

describe('the fit allows for', () => {
  it.each([
    ['errors of redshift', '--count 20000 --sigma-z 0.03', {}],
    ['large ones in a shallow survey', '--count 20000 --sigma-z 0.05 --z-max 1', {}],
    ['them in a range of observed redshift', '--count 40000 --sigma-z 0.03', { zRange: [0.4, 1.2] }],
    [
      'them with a selection',
      '--density 1e-6 --sigma-z 0.03 --z-min 0.3 --ra 0:40 --dec -10:60 --completeness 1-z/2.1',
      {},
    ],
    ['velocities', '--count 50000 --sigma-velocity 2000 --z-max 0.5', {}],
    ['catastrophic redshifts', '--count 20000 --sigma-z 0.01 --catastrophic 0.05', {}],
  ])('%s', async (_, options, more) => {
    const result = await flat({ catalog: await drawn('blurred.fits', options), ...more });
    expect([pullOf(result) < 3, result.goodness]).toEqual([true, 'plausible']);
    expect(result.H0_err).toBeLessThan(1);
  });

  it('errors of redshift in the LT fit, which is biased without them', { tags: 'slow' }, async () => {
    const { z, distmod, distmod_err, mass } = columnsOf(
      await drawn('photo.csv', '--count 20000 --sigma-z 0.05'),
    );
    const [catalog, at] = [table('no-errors.csv', { z, distmod, distmod_err, mass }), [0.3, 1, 1.6, 2]];
    const truth = forward(flrw(0.3, 0.7), at);
    const worstPull = ({ table: found }) =>
      Math.max(
        ...['dA', 'M'].flatMap((name) =>
          at.map((_, row) => Math.abs(found[name][row] - truth[name][row]) / found[`${name}_err`][row]),
        ),
      );
    expect(worstPull(await fit({ catalog, sigmaZ: 0.05, lambda: 1.1449169e-7, z: at }))).toBeLessThan(3);
    expect(pullOf(await flat({ catalog }))).toBeGreaterThan(10);
  });

  it('a magnitude limit, whether it is stated or only seen', async () => {
    const path = await drawn(
      'limited.csv',
      '--count 30000 --z-max 1 --sigma-distmod 0.3 --luminosity-function -21,-1.1 --magnitude-limit 23',
    );
    const stated = await flat({ catalog: path });
    copyFileSync(path, file('copy.csv'));
    const seen = await flat({ catalog: file('copy.csv') });
    expect([pullOf(stated) < 3, seen.H0]).toEqual([true, expect.closeTo(stated.H0, 2)]);
    expect(seen.notes.join()).toMatch(/end sharply at 23/);
    expect(pullOf(await flat({ catalog: path, magnitudeLimit: 99 }))).toBeGreaterThan(6);
    await expect(flat({ catalog: path, magnitudeLimit: 22 })).rejects.toThrow(/fainter than the limit/);
  });
});
