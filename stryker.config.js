// Mutation testing of the solver's core: the files that hold the LT equations.
export default {
  testRunner: 'vitest',
  vitest: { configFile: 'vitest.core.config.js' },
  mutate: ['src/spacetime/{age,worldline,cone-piece,evolve}.ts', 'src/spacetime/inversion/regular-form.ts'],
  ignorePatterns: ['dist', 'coverage'],
  reporters: ['clear-text', 'progress-append-only', 'json'],
  clearTextReporter: { logTests: false, reportTests: false },
  concurrency: 2,
  timeoutMS: 3000,
  thresholds: { break: 90 },
};
