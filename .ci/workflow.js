// Runs the commands of a GitHub workflow in this folder, each job once for each entry of its matrix.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

for (const { strategy, steps } of Object.values(parse(readFileSync(process.argv[2], 'utf8')).jobs)) {
  for (const shard of strategy?.matrix.shard ?? [1]) {
    // The project is installed already, and once is enough to show that its lockfile serves.
    const commands = steps.flatMap(({ run }) => (run && (run !== 'npm ci' || shard === 1) ? [run] : []));
    for (const command of commands)
      execSync(command.replaceAll('${{ matrix.shard }}', shard), { stdio: 'inherit' });
  }
}
