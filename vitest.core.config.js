import { defineConfig } from 'vitest/config';

/** The tests that Stryker runs. */
export default defineConfig({ test: { include: ['src/spacetime/**/*.test.ts'] } });
