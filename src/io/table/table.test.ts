import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { scratch } from '../../../app/testing/cli.js';
import { readCovariance } from '../covariance-file.js';
import { readObservations } from '../observations-file.js';

const file = scratch();
const CLEAN = 'z,dA,mun\n0.5,1259.25,22.75\n1,1651.5,0.0015\n';
const EXPECTED = { z: [0.5, 1], dA: [1259.25, 1651.5], mun: [22.75, 0.0015] };

it.each(
  Object.entries({
    clean: CLEAN,
    'a BOM and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
    'CR alone, and no last newline': CLEAN.replaceAll('\n', '\r').trim(),
    'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'UTF-16, big-endian, no BOM': Buffer.from(CLEAN, 'utf16le').swap16(),
    'Latin-1 in a title': Buffer.from(`Lemaître model 1, run 2\n\n${CLEAN}`, 'latin1'),
    gzip: gzipSync(CLEAN),
    tabs: CLEAN.replaceAll(',', '\t'),
    'semicolons and decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ','),
    'quoted decimal commas': '"z","dA","mun"\n"0,5","1.259,25","22,75"\n"1","1651,5","0,0015"\n',
    'a comment for a heading, and Fortran':
      '# z: redshift\n#  z   dA   mun\n  5.0D-1  1259.25  22.75\n# half way\n 1. 1651.5 1.5d-3\n',
    'upper case, units and other columns':
      'Table of z, dA and mun\n,,,\nMUN,note,D_A [Gpc],Redshift\n22.75,"a,\nb",1.25925,0.5\n,,,\n0.0015,,1.6515,1\n',
    ECSV: '# %ECSV 1.0\n# ---\n# datatype:\n# - {name: z, datatype: float64}\n# - {name: dA, unit: kpc, datatype: float64}\n# - {name: mun, datatype: float64}\nz dA mun\n0.5 1259250 22.75\n1 1651500 0.0015\n',
    'a repeated heading': CLEAN.replace('\n1,', '\nz,dA,mun\n1,'),
  }),
)('reads a table with %s', async (_, content) => {
  const table = await readObservations(file('table', content));
  for (const [name, column] of Object.entries(EXPECTED))
    expect(table[name]).toEqual(column.map((value) => expect.closeTo(value, 10)));
});

it('converts other distances, and takes columns by any name', async () => {
  expect((await readObservations(file('dL', 'z dL mun\n1 4000 1\n'))).dA).toEqual([1000]);
  expect((await readObservations(file('mu', 'zHD MU mun\n1 40 1\n'))).dA).toEqual([250]);
  expect(await readObservations(file('own', 'zed,far,mun\n1,2,3\n'), { z: 'zed', dA: 'far' })).toMatchObject({
    dA: [2],
    note: expect.stringMatching(/zed as z, far as dA/),
  });
});

it.each([
  ['', /bad: the file is empty/],
  ['1,2,3\n', /no heading row/],
  ['z,dA,mun\n', /no rows/],
  ['z,dA\n1,2\n', /no column for mun/],
  ['z,dA,mun,mun\n1,2,3,4\n', /columns 3 and 4 could both be mun/],
  ['z,dA [Mpc/h],mun\n1,2,3\n', /is in "Mpc\/h"/],
  [`${CLEAN}2,NaN,1\n`, /bad:4: column dA: "NaN" is not a number/],
  ...['#DIV/0!', '#N/A', '#NAME?', '#####'].map((cell) => [
    `${CLEAN}${cell},1700,1\n`,
    /bad:4: column z: "#/,
  ]),
  [`${CLEAN}2,,1\n`, /bad:4: column dA: the cell is empty/],
  [`${CLEAN}2,5,1700,1\n`, /bad:4: the row has 4 cells.*decimal commas/],
  [`${CLEAN}2,"1700,1\n`, /bad:4: a quotation mark is not closed/],
  ['z;dA;mun\n0,5;1.259;3\n', /different decimal marks/],
  ['z;dA;mun\n1;1,259;3\n', /decimals or thousands/],
  [Buffer.from('PK\x03\x04....'), /spreadsheet/],
  [Buffer.from('PAR1 and no more'), /cannot be read as Parquet/],
  [gzipSync(CLEAN).subarray(0, 30), /cut short/],
  ['z'.repeat(2 << 20), /longer than the limit/],
])('says what is wrong with a bad table (%#)', async (content, message) => {
  await expect(readObservations(file('bad', content))).rejects.toThrow(message);
});

it.each(['2\n4\n0.5\n0.5\n9\n', '4 0.5\n0.5 9', '# cov\n4.0,0.5\n0.5,9.0\n', '4;0,5\n0,5;9\n'])(
  'reads a covariance in any layout (%#)',
  async (content) => {
    expect((await readCovariance(file('cov', content), 2)).map((row) => [...row])).toEqual([
      [4, 0.5],
      [0.5, 9],
    ]);
  },
);

it.each([
  ['1 2 3', /holds 3 numbers/],
  ['1 2 3 4 5 6', /more numbers/],
  ['1 0.5 0.7 1', /not symmetric/],
])('refuses the covariance %s', async (content, message) => {
  await expect(readCovariance(file('cov', content), 2)).rejects.toThrow(message);
});
