// Mutation testing of the solver: the cone, the shells' histories and the inversion.
export default {
  testRunner: 'vitest',
  vitest: { configFile: 'vitest.core.config.js' },
  mutate: [
    'src/spacetime/{age,worldline,cone-piece,evolve,forward,forward-flrw,invert}.ts',
    'src/spacetime/inversion/{regular-form,stretch,maximum}.ts',
  ],
  ignorePatterns: ['dist', 'coverage'],
  reporters: ['clear-text', 'progress-append-only', 'json'],
  clearTextReporter: { logTests: false, reportTests: false },
  concurrency: 2,
  timeoutMS: 3000,
  thresholds: { break: 90 },
};
