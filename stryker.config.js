// Mutation testing of the solver's core: the equations, as against its messages and step control.
export default {
  testRunner: 'vitest',
  vitest: { configFile: 'vitest.core.config.js' },
  mutate: [
    'src/spacetime/{age,worldline,cone-piece,forward,forward-flrw,evolve,invert}.ts',
    'src/spacetime/inversion/{regular-form,stretch,maximum}.ts',
  ],
  ignorePatterns: ['dist', 'coverage'],
  reporters: ['clear-text', 'progress-append-only', 'json'],
  clearTextReporter: { logTests: false, reportTests: false },
  concurrency: 2,
  timeoutMS: 3000,
  thresholds: { break: 90 },
};
