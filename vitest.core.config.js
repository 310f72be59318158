import { defineConfig } from 'vitest/config';

/** For Stryker, which needs neither the build nor coverage. */
export default defineConfig({
  test: { include: [`src/spacetime/${process.env.NULLCONE_TESTS ?? '**/*'}.test.ts`], testTimeout: 60_000 },
});
