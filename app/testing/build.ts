import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The build writes this last. */
const BUILT = 'dist/command/main.js';
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Some tests start the built command, which must not be stale. */
export default function build() {
  const sources = ['app', 'golden', 'properties', 'symbolic', 'src']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => /(?<!\.test)\.ts$/.test(path));
  const built = changedAt(BUILT);
  if ([...sources, 'build.js', 'tsconfig.json', 'package-lock.json'].some((path) => changedAt(path) >= built))
    execFileSync(process.execPath, ['build.js', '--quick'], { stdio: 'inherit' });
}
