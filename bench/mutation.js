// npm run test:mutation [-- PART...]. Stryker mutates each part of the solver, and only that part's own tests may kill.
import { Stryker } from '@stryker-mutator/core';

const LEAST_SHARE = 0.9;
const PARTS = {
  history: ['{shell,history/{age,empty,step,taylor,worldline}}', 'history/worldline'],
  piece: ['cone-piece', 'cone-piece'],
  evolve: ['evolve', 'evolve'],
  forward: ['{forward,forward-flrw}', '{forward,forward-columns}'],
  inversion: [
    '{invert,inversion/{columns,regular-form,stretch,maximum}}',
    '{invert,inversion/{regular-form,maximum,options}}',
  ],
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);

const tallies = new Map();
for (const part of chosen) {
  const [files, tests] = PARTS[part];
  // Stryker's own testFiles leaves mutants of constants switched off.
  process.env.NULLCONE_TESTS = tests;
  const mutants = await new Stryker({
    testRunner: 'vitest',
    vitest: { configFile: 'vitest.core.config.js', related: false },
    mutate: [`src/spacetime/${files}.ts`],
    ignorePatterns: ['dist', 'coverage'],
    reporters: ['clear-text'],
    clearTextReporter: { logTests: false, reportTests: false, reportScoreTable: false },
    timeoutMS: 3000,
  }).runMutationTest();
  for (const { fileName, status } of mutants) {
    const name = fileName.split(/spacetime[\\/]/)[1];
    const [killed, all] = tallies.get(name) ?? [0, 0];
    tallies.set(name, [killed + Number(status === 'Killed' || status === 'Timeout'), all + 1]);
  }
}

const [killed, all] = [0, 1].map((k) => [...tallies.values()].reduce((sum, tally) => sum + tally[k], 0));
for (const [name, tally] of tallies) console.log(`${name}: ${tally.join(' of ')}`);
console.log(`All: ${killed} of ${all}, ${((100 * killed) / all).toFixed(1)}%`);
process.exitCode = killed >= LEAST_SHARE * all ? 0 : 1;
