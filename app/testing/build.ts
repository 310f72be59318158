import { execFileSync } from 'node:child_process';

/** Some tests start the built command, which must not be stale. */
export default function build() {
  execFileSync(process.execPath, ['build.js', '--quick'], { stdio: 'inherit' });
}
