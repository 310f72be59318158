import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';

/** Some tests start the built command, which must not be stale. */
export default function build() {
  execFileSync(
    process.execPath,
    [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--noCheck'],
    { stdio: 'inherit' },
  );
}
