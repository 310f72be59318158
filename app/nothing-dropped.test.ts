// Add anything to a good input file. Then the result changes, or the run stops, or the addition is named.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { tableChunks } from '../src/io/table/outgoing.js';
import { packageFile } from '../src/package-root.js';
import { flrw, lt, parseCsv } from '../src/testing/numbers.js';
import { forward } from './index.js';
import { BIN, nullcone, scratch } from './testing/cli.js';

const file = scratch();
const SEED = 1;
const RUNS = 25 * Number(process.env.NULLCONE_FUZZ ?? 1);
const stored = (name) => readFileSync(packageFile('app', 'testing', 'stored', name), 'utf8');
const table = (name) => readFileSync(packageFile('src', 'fit', 'testing', 'tables', name), 'utf8');
const freshName = fc.stringMatching(/^q[a-z]{4}$/);

/** Each of `changes` has the `content` of a file, and the `name` of what was added. `run` gives the outcome for a content. */
async function assertNothingDropped(good, changes, run, numRuns = RUNS) {
  const before = await run(good);
  expect(before).toMatchObject({ status: 0 });
  const mentions = ({ stdout, stderr }, name) =>
    (stdout + stderr).toLowerCase().split(name.toLowerCase()).length;
  const isAccountedFor = async ({ content, name }) => {
    const after = await run(await content());
    return (
      after.status !== 0 || after.stdout !== before.stdout || mentions(after, name) > mentions(before, name)
    );
  };
  await fc.assert(fc.asyncProperty(changes, isAccountedFor), { seed: SEED, numRuns });
}

const command =
  (...args) =>
  (content) =>
    nullcone(args.map((word) => (word === '{}' ? file('input', content) : word)));

/** The paths of all mappings in a value. */
function mappingsIn(value, path = []) {
  if (typeof value !== 'object' || !value) return [];
  const inner = Object.entries(value).flatMap(([key, part]) => mappingsIn(part, [...path, key]));
  return Array.isArray(value) ? inner : [path, ...inner];
}

/** A new key in any mapping, or one of the format's `own` with a value that is not its default. */
function keysAdded(good, own = {}, write = JSON.stringify, paths = mappingsIn(good)) {
  const at = (value, path) => path.reduce((inner, key) => inner[key], value);
  const entries = fc.oneof(
    fc.tuple(freshName, fc.constantFrom(0.7, '1 = 2', [1, 2])),
    ...Object.entries(own).map((entry) => fc.constant(entry)),
  );
  return fc
    .tuple(fc.constantFrom(...paths), entries)
    .filter(([path, [key]]) => !(key in at(good, path)))
    .map(([path, [key, value]]) => ({
      path,
      name: Object.keys(value?.constructor === Object ? value : {})[0] ?? key,
      content() {
        const changed = structuredClone(good);
        at(changed, path)[key] = value;
        return write(changed);
      },
    }));
}

const documentAdded = (good, second) =>
  fc.constant({ name: 'document', content: () => `${stringify(good)}---\n${stringify(second)}` });

describe('a model file', () => {
  const r = Array.from({ length: 30 }, (_, k) => 100 * k);
  const background = { H0: 70, Om0: 0.3, Ode0: 0.7 };
  const OWN = {
    Ode0: 0.5,
    lambda: 1e-8,
    t0: 3000,
    H0: 60,
    Or0: 1e-3,
    wa: 0.3,
    parameters: { spare: 1 },
    rho: 1e-8,
  };

  it.each([
    flrw(0.3, 0.7),
    lt({ parameters: { mass: 2e-8 }, M: 'mass*r^3' }),
    { kind: 'void', H0: 70, bang: 'simultaneous', table: { r, Om0: r.map((at) => 0.3 + 1e-9 * at * at) } },
    { kind: 'density', background, rho: 'rho0' },
  ])('drops no key and no document of kind $kind', async (good) => {
    const own = good.table ? { ...OWN, Ok0: r } : OWN;
    const changes = fc.oneof({ weight: 9, arbitrary: keysAdded(good, own) }, documentAdded(good, flrw(1, 0)));
    await assertNothingDropped(good, changes, command('forward', '{}', '--z', 0.3));
  });

  it('drops no background', async () => {
    const changes = fc.constant({ name: 'background', content: () => lt({ background }) });
    await assertNothingDropped(lt(), changes, command('forward', '{}', '--z', 0.3), 1);
  });
});

it('drops no key and no document of a claims file', async () => {
  const good = {
    coordinates: ['t', 'x'],
    functions: { a: ['t'] },
    metric: '-dt^2 + a^2*dx^2',
    claims: [
      { id: 'scalar', equation: 'RicciScalar = 2*diff(a,t,t)/a' },
      { id: 'rate', kind: 'definition', equation: 'H = diff(a,t)/a' },
      { claims: [{ id: 'inner', equation: 'Metric[_t,_t] = -1' }] },
    ],
  };
  const own = {
    ...{
      also: '1 = 2',
      correction: '1 = 2',
      expect: 'refuted',
      locus: 't = 1',
      left: 'a',
      label: 'eq1',
      equation: '1 = 2',
    },
    ...{ define: { spare: 't' }, tensors: { 'spare[^t]': 1 }, tex: { dot: 't' }, order: 2 },
  };
  const changes = fc.oneof(
    { weight: 19, arbitrary: keysAdded(good, own) },
    documentAdded(good, { ...good, claims: [{ equation: '1 = 2' }] }),
  );
  await assertNothingDropped(good, changes, command('check', '{}'), 4 * RUNS);
});

describe('a stored file', { tags: 'slow' }, () => {
  const gate = (flag) => command('gate', flag, '{}', '--', process.execPath, BIN, 'serve');

  it('of a gate case drops no key', async () => {
    const good = JSON.parse(stored('case.v1.json'));
    await assertNothingDropped(good, keysAdded(good), gate('--replay'));
  });

  it('of a recording drops no key', async () => {
    const good = stored('recording.v1.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const write = (lines) => lines.map((line) => JSON.stringify(line)).join('\n');
    await assertNothingDropped(write(good), keysAdded(good, {}, write), gate('--compare'));
  });

  it('of a report drops no key at its top', async () => {
    const good = JSON.parse(stored('report-1.v1.json'));
    const run = command('merge', '{}', file('second', stored('report-2.v1.json')));
    await assertNothingDropped(good, keysAdded(good, {}, JSON.stringify, [[], ['campaign']]), run);
  });

  it("of a catalogue's metadata drops no key", async () => {
    await nullcone([
      'catalog',
      file('model', flrw(1, 0)),
      '--count',
      300,
      '--z-max',
      1,
      '--out',
      file('drawn.csv'),
    ]);
    const good = JSON.parse(readFileSync(file('drawn.csv.meta.json'), 'utf8'));
    const run = (meta) => (
      file('drawn.csv.meta.json', meta),
      nullcone(['fit', '--family', 'flat-flrw', '--catalog', file('drawn.csv')])
    );
    await assertNothingDropped(good, keysAdded(good, { completeness: 0.5, dL: 'Gpc' }), run);
  });
});

async function written(columns, format, units = {}) {
  const isText = ['csv', 'tsv', 'json'].includes(format);
  const nameOf = (name) => (isText && units[name] ? `${name} [${units[name]}]` : name);
  const headings = Object.keys(columns).map((name) => ({ name: nameOf(name), unit: units[name] }));
  const block = Object.fromEntries(Object.entries(columns).map(([name, values]) => [nameOf(name), values]));
  const chunks = [];
  for await (const chunk of tableChunks(
    { headings, rows: Object.values(columns)[0].length, blocks: [block] },
    format,
  ))
    chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

describe.each(['csv', 'ecsv', 'fits', 'parquet', 'json'])('a table in %s', (format) => {
  const z = Array.from({ length: 40 }, (_, row) => 0.025 * (row + 1));
  const { dA, mun, H } = forward(flrw(0.3, 0.7), z);
  const fit = (flag, ...more) => command('fit', '--family', 'flat-flrw', '--z', 0.02, flag, '{}', ...more);
  const model = () => file('model', { kind: 'void', H0: 70, table: file('input') });
  const READERS = {
    invert: [{ z, dA, mun }, command('invert', '{}', '--lambda', 0)],
    model: [
      { r: z.map((at) => 3000 * at - 75), Om0: z.map(() => 0.3) },
      (content) => (file('input', content), nullcone(['forward', model(), '--z', 0.1])),
    ],
    catalog: [parseCsv(table('cat_ok.csv')), fit('--catalog')],
    counts: [
      parseCsv(table('counts_per_deg2.csv').replace(' [gal/deg2]', '')),
      fit('--counts', '--sky-fraction', 1 / 41253),
    ],
    distances: [parseCsv(table('lowz.csv')), fit('--distances')],
    bao: [
      { z, value: dA.map((each) => each / 147), error: z.map(() => 0.1) },
      fit('--bao', '--bao-quantity', 'DA_over_rs'),
    ],
    hubble: [{ z, H: H.map((each) => 299792 * each), H_err: z.map(() => 3) }, fit('--hubble')],
  };
  const NAMES = [
    'WEIGHT',
    'flag',
    'z_err',
    'zhel',
    'redshift',
    'dL',
    'Ode0',
    'H0',
    'cov_x1_x0',
    'x1',
    'appmag',
    'mass',
    'id',
    'z_true',
  ];
  const UNITS = ['Gpc', 'mmag', 'km/s', 'solMass', '1/Gyr', 'Mpc/h', 'deg-2', '%', 'furlong', 'thousands'];

  it.each(Object.entries(READERS))(
    'drops no column, unit or table under %s',
    { tags: format === 'csv' ? [] : 'slow' },
    async (_, [good, run]) => {
      const [first] = Object.values(good);
      const columnAdded = fc
        .oneof(freshName, fc.constantFrom(...NAMES))
        .filter((name) => !(name in good))
        .map((name) => ({
          name,
          content: () => written({ ...good, [name]: first.map((_, row) => 0.5 + (row % 3) / 10) }, format),
        }));
      const unitAdded = fc
        .tuple(fc.constantFrom(...Object.keys(good)), fc.constantFrom(...UNITS))
        .map(([column, name]) => ({ name, content: () => written(good, format, { [column]: name }) }));
      const tableAdded = freshName.map((name) => ({
        name,
        // A FITS file goes on with the second one's extension.
        content: async () =>
          Buffer.concat([
            await written(good, format),
            (await written({ [name]: first, ...good }, format)).subarray(format === 'fits' ? 2880 : 0),
          ]),
      }));
      await assertNothingDropped(
        await written(good, format),
        fc.oneof(columnAdded, unitAdded, tableAdded),
        run,
      );
    },
  );
});

it('drops nothing beside a covariance', async () => {
  const [good, image] = [
    table('nn.txt'),
    readFileSync(packageFile('src', 'fit', 'testing', 'tables', 'cov.fits')),
  ];
  const npy = (values) =>
    Buffer.concat([
      Buffer.from(`\x93NUMPY\x01\0\x76\0${"{'descr': '<f8'}".padEnd(118)}`, 'latin1'),
      Buffer.from(Float64Array.from(values).buffer),
    ]);
  const entries = good.trim().split(/\s+/).slice(2).map(Number);
  const changes = freshName.chain((name) =>
    fc.constantFrom(
      { name, content: () => good + good },
      { name: 'title', content: () => `${name}\n${good}` },
      { name, content: () => good.replace(/\d$/gm, '$& 1') },
      { name, content: () => zipSync({ 'cov.npy': npy(entries), [`${name}.npy`]: npy([1, 2]) }) },
      {
        name,
        content: async () => Buffer.concat([image, (await written({ [name]: [1] }, 'fits')).subarray(2880)]),
      },
    ),
  );
  const run = command(
    'fit',
    '--family',
    'flat-flrw',
    '--distances',
    file('sn', table('sn.csv')),
    '--distances-cov',
    '{}',
  );
  await assertNothingDropped(good, changes, run);
});

it('would notice a reader that drops a key', async () => {
  const careless = (content) =>
    command('forward', '{}', '--z', 1)({ ...flrw(1, 0), H0: JSON.parse(content).H0 });
  await expect(
    assertNothingDropped(JSON.stringify(flrw(1, 0)), keysAdded(flrw(1, 0)), careless),
  ).rejects.toThrow(/Counterexample/);
});
