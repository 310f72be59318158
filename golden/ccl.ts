// The benchmarks of the LSST DESC Core Cosmology Library. They are not shipped, so a folder must be named.
import { join } from 'node:path';
import { readText } from '../src/io/source.js';
import type { GoldenCase } from './golden-case.js';

/** The files give seven digits. */
const ROUNDING = 2e-7;

/** `external` holds `data/ccl_chi_*.txt`. Model 1 is flat with Om0 = 0.3, and distances are in Mpc/h. */
export function cclCases(external: string | undefined): GoldenCase[] {
  return ['ccl_chi_model1-5.txt', 'ccl_chi_hiz_model1-3.txt'].map((file) => ({
    name: file.replace('.txt', '/forward'),
    kind: 'independent',
    skip: external ? undefined : 'set NULLCONE_EXTERNAL to a folder with these tables in data/',
    async compare(ask) {
      const lines = (await readText(join(external ?? '', 'data', file), 1e6)).split('\n');
      const rows = lines.filter((line) => /^\d/.test(line)).map((line) => line.split(/\s+/).map(Number));
      const z = rows.map(([redshift]) => redshift);
      const { dA } = await ask({ task: 'forward', model: { kind: 'flrw', H0: 100, Om0: 0.3, Ode0: 0.7 }, z });
      const actual = dA.map((value, row) => value * (1 + z[row]));
      return [
        {
          quantity: 'chi',
          axis: 'z',
          at: z,
          expected: rows.map(([, chi]) => chi),
          actual,
          tolerance: ROUNDING,
        },
      ];
    },
  }));
}
