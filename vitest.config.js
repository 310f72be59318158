import { defineConfig } from 'vitest/config';

const FOLDERS = '{app,src,symbolic,properties,golden}';

export default defineConfig(({ mode }) => ({
  test: {
    env: mode === 'thorough' ? { NULLCONE_SEEDS: '20', NULLCONE_FUZZ: '20' } : {},
    include: [`${FOLDERS}/**/*.test.ts`],
    globalSetup: 'app/testing/build.ts',
    tags: [{ name: 'slow', description: 'Left to npm run test:slow, which CI runs too', timeout: 600_000 }],
    restoreMocks: true,
    testTimeout: 120_000,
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
