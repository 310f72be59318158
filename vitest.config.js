import { defineConfig } from 'vitest/config';

const FOLDERS = '{app,src,symbolic,properties,golden}';
/** Tests that replace modules need them to themselves. */
const MOCKING = ['app/corruption.test.ts'];

const common = (mode) => ({
  env: mode === 'thorough' ? { NULLCONE_SEEDS: '20', NULLCONE_FUZZ: '20' } : {},
  tags: [{ name: 'slow', description: 'Left to npm run test:slow, which CI runs too', timeout: 600_000 }],
  restoreMocks: true,
  testTimeout: 120_000,
});

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: 'app/testing/build.ts',
    projects: [
      // These share their modules, and so their compiled code. None may leave state behind.
      {
        test: {
          ...common(mode),
          name: 'shared',
          include: [`${FOLDERS}/**/*.test.ts`],
          exclude: MOCKING,
          isolate: false,
        },
      },
      { test: { ...common(mode), name: 'mocking', include: MOCKING } },
    ],
    maxWorkers: '100%',
    coverage: {
      provider: 'v8',
      include: [`${FOLDERS}/**/*.ts`],
      exclude: ['**/testing/**', '**/*.test.ts'],
      reporter: ['text-summary', 'json-summary'],
      thresholds: { lines: 90 },
    },
  },
}));
