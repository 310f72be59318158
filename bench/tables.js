// npm run test:tables. How far `invert` is off on inexact tables of random models: percentiles of the worst error in M,
// and how many results the command calls untrustworthy, rightly or not.
import fc from 'fast-check';
import { invert, ObstacleError } from '../dist/app/index.js';
import { coarseTables } from '../dist/properties/generators/coarse-tables.js';
import { REGIMES } from '../dist/properties/generators/regimes.js';
import { observe } from '../dist/properties/laws/law.js';
import { asking } from '../dist/properties/solvers/protocol.js';
import { referenceSolver } from '../dist/properties/solvers/reference-solver.js';
import { discardReason, Specimen } from '../dist/properties/specimens/specimen.js';
import { worst } from './measure.js';

const TABLES = 500;
const SHARES = [0.5, 0.9, 0.99, 1];
const GOOD = 1e-3;

console.log('| Tables | Refused | Median | 90% | 99% | Worst | Not to be trusted | Of those, good |');
console.log('|---|---|---|---|---|---|---|---|');
for (const [name, family] of Object.entries({
  rounded: REGIMES.rounded,
  'starts-late': REGIMES['starts-late'],
  coarse: coarseTables,
})) {
  const errors = [];
  let [refused, distrusted, wrongly] = [0, 0, 0];
  for (const genes of fc.sample(family.genes, { seed: 1, numRuns: 2 * TABLES, unbiased: true })) {
    if (errors.length + refused === TABLES) break;
    let specimen;
    try {
      specimen = new Specimen(family.build(genes));
      void specimen.table;
    } catch (error) {
      if (discardReason(error)) continue;
      throw error;
    }
    const { table } = await observe(specimen, asking(referenceSolver));
    try {
      const { truth, lambda, bang, age } = specimen;
      const { M, f, a, error } = invert(table, { lambda });
      errors.push(worst(M, truth.M));
      if (Object.values(error).filter((bound) => bound === Infinity).length < 2) continue;
      distrusted++;
      const bangs = truth.a.map((value) => value - bang);
      if (Math.max(errors.at(-1), worst(f, truth.f, 1), worst(a, bangs, age)) < GOOD) wrongly++;
    } catch (error) {
      if (!(error instanceof ObstacleError)) throw error;
      refused++;
    }
  }
  errors.sort((a, b) => a - b);
  const cells = SHARES.map((share) => errors[Math.ceil(share * errors.length) - 1].toExponential(0));
  console.log(`| ${name} | ${refused} of ${TABLES} | ${cells.join(' | ')} | ${distrusted} | ${wrongly} |`);
}
