import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { scratch } from '../../../app/testing/cli.js';
import { SILENT, Transcript } from '../../listener.js';
import { readCovariance } from '../covariance/read.js';
import { readObservations } from '../observations-file.js';

const file = scratch();
async function read(path, columns, littleH) {
  const listener = new Transcript();
  const table = await readObservations(path, { listener, columns, littleH });
  return { ...table, note: listener.notes.join('\n'), warnings: listener.warnings };
}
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
    "SExtractor's header":
      '#   1 NUMBER   Running number\n#   2 MAG_APER  A vector [mag]\n#   4 Z  Redshift\n#   5 DA  Distance  [Gpc]\n#   6 MUN\n1 20 21 0.5 1.25925 22.75\n2 20 21 1 1.6515 0.0015\n',
    "JLA's header": '# z :\n# dA :\n# mun :\n#end\n0.5 1259.25 22.75\n1 1651.5 0.0015\n',
    'names in its rows that the heading lacks': '# z dA mun\nnear 0.5 1259.25 22.75\nfar 1 1651.5 0.0015\n',
    'columns in JSON': JSON.stringify({ ...EXPECTED, lambda: 0 }),
    'rows in JSON, in UTF-16': Buffer.from(
      '\ufeff[{"z":0.5,"dA":1259.25,"mun":22.75},{"mun":0.0015,"z":1,"dA":1651.5}]',
      'utf16le',
    ),
    "pandas' JSON": '{"z":{"0":0.5,"1":1},"dA [Gpc]":{"1":1.6515,"0":1.25925},"mun":{"0":22.75,"1":0.0015}}',
    'a repeated heading': CLEAN.replace('\n1,', '\nz,dA,mun\n1,'),
  }),
)('reads a table with %s', async (_, content) => {
  const table = await read(file('table', content));
  for (const [name, column] of Object.entries(EXPECTED))
    expect(table[name]).toEqual(column.map((value) => expect.closeTo(value, 10)));
});

it('converts other distances, and takes columns by any name', async () => {
  expect((await read(file('dL', 'z dL mun\n1 4000 1\n'))).dA).toEqual([1000]);
  expect((await read(file('mu', 'zHD MU mun\n1 40 1\n'))).dA).toEqual([250]);
  expect(await read(file('own', 'zed,far,mun\n1,2,3\n'), { z: 'zed', dA: 'far' })).toMatchObject({
    dA: [2],
    note: expect.stringMatching(/zed as z, far as dA/),
  });
});

it('converts a unit in a name, and one with h', async () => {
  expect((await read(file('named', 'z dA_Gpc mun\n1 2 3\n'), { dA: 'dA_Gpc' })).dA).toEqual([2000]);
  for (const unit of ['Mpc/h', 'h^-1 Mpc', 'Mpc / littleh'])
    expect((await read(file('h', `z,dA [${unit}],mun\n1,700,3\n`), {}, 0.7)).dA[0]).toBeCloseTo(1000, 9);
});

it.each([
  ['a weight', 'z,dA,mun,WEIGHT_FKP\n1,2,3,4\n', /WEIGHT_FKP \(a weight\)/],
  ['a flag', 'z,dA,mun,is_good\n1,2,3,4\n', /is_good \(a flag\)/],
  ['an error', 'z,dA,mun,ddA\n1,2,3,4\n', /ddA \(an error\)/],
  ['a second redshift', 'z,dA,mun,zspec\n1,2,3,4\n', /zspec \(which could stand for z in place of z\)/],
  ['a unit in a comment', `# Here dA is in Gpc.\n${CLEAN}`, /a comment speaks of Gpc/],
  ['rows above the heading', `0.1,380,1.5\n${CLEAN}`, /above the heading are not used, on line 1/],
])('warns of %s that it does not use', async (_, content, warning) => {
  expect((await read(file('more', content))).warnings).toEqual([expect.stringMatching(warning)]);
});

it('only names a column that is harmless, and the error of such a column', async () => {
  expect(await read(file('more', 'z,dA,mun,ra,ra_err\n1,2,3,4,5\n'))).toMatchObject({
    note: expect.stringMatching(/not used: ra, ra_err$/),
    warnings: [],
  });
});

it.each([
  ['#CC z dA mun note\n1 2 3 4\n2 3 4 5\n', /5 names and its rows have 4 cells.*--column z=N/],
  [`${CLEAN}# z,mun,dA\n2,1,1700\n`, /bad:4: this looks like the heading of a second table/],
  ['z,dA [Gpc],mun\n-,Mpc,-\n1,2,3\n', /said to be in "Gpc", and also in "Mpc"/],
  ['z,distmod,mun\n1,99,3\n', /bad:2: column distmod: 99 cannot be a distance modulus/],
  ['{"z": [1, 2], "dA": [1], "mun": [1, 2]}', /dA has 1 entries, and z has 2/],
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
  await expect(read(file('bad', content))).rejects.toThrow(message);
});

it.each([
  '2\n4\n0.5\n0.5\n9\n',
  '4 0.5\n0.5 9',
  '# cov\n4.0,0.5\n0.5,9.0\n',
  '4;0,5\n0,5;9\n',
  '2 2\n4 0.5\n0.5 9\n',
  // From pandas: with both labels, with either, with names, with redshifts, and printed.
  ',0,1\n0,4.0,0.5\n1,0.5,9.0\n',
  '0\t1\n4.0\t0.5\n0.5\t9.0\n',
  '0,4.0,0.5\n1,0.5,9.0\n',
  ',SN1,SN2\nSN1,4.0,0.5\nSN2,0.5,9.0\n',
  ',0.1,0.2\n0.1,4.0,0.5\n0.2,0.5,9.0\n',
  '     0    1\n0  4.0  0.5\n1  0.5  9.0\n',
  // From R.
  '"V1" "V2"\n"1" 4 0.5\n"2" 0.5 9\n',
])('reads a covariance in any layout (%#)', async (content) => {
  expect((await readCovariance(file('cov', content), 2, SILENT)).map((row) => [...row])).toEqual([
    [4, 0.5],
    [0.5, 9],
  ]);
});

it.each([
  ['1 2 3', /holds 3 numbers/],
  ['3 2 3 4 5 6', /holds 6 numbers/],
  ['4 1 1\n1 4 1\n1 1 4\n', /more numbers/],
  ['1 0.5 0.7 1', /not symmetric/],
])('refuses the covariance %s', async (content, message) => {
  await expect(readCovariance(file('cov', content), 2, SILENT)).rejects.toThrow(message);
});
