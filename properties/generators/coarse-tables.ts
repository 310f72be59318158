// Tables as users have them: few rows, evenly or logarithmically spaced, and printed to a few digits.
import { background, perturbed, RANGES } from './cosmologies.js';
import { evenTable, family, round } from './family.js';

const ROWS = [400, 200, 120, 80, 50, 30, 20, 15, 12, 10];
const DIGITS = [undefined, 8, 7, 6, 5, 5, 4, 4];
const ENDS = [3, 3, 2, 1, 5];
/** The first redshift of a logarithmic table; the others are even. */
const STARTS = [undefined, undefined, undefined, 0.03, 0.01, 0.001];

const indexInto = (list: readonly unknown[]): [number, number] => [0, list.length - 1];

export const coarseTables = family(
  'coarse tables',
  {
    ...RANGES,
    rows: indexInto(ROWS),
    digits: indexInto(DIGITS),
    end: indexInto(ENDS),
    start: indexInto(STARTS),
  },
  (genes) => {
    const [rows, end, start] = [ROWS[genes.rows], ENDS[genes.end], STARTS[genes.start]];
    const z = start
      ? Array.from({ length: rows }, (_, row) => round(start * (end / start) ** (row / (rows - 1))))
      : evenTable(end, rows);
    const model = genes.inhomogeneous ? perturbed(background(genes), genes) : background(genes);
    return { model, z, digits: DIGITS[genes.digits], fixedRows: true };
  },
);
