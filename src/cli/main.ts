#!/usr/bin/env node
import { constants } from 'node:os';
import { run } from './run.js';

// Leaving through `exit` lets its listeners remove half-written files and stop child processes.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on('newListener', function whenNeeded(event) {
    if (event !== 'exit') return;
    process.off('newListener', whenNeeded);
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  });
}
// A reader such as `head` may stop listening; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
});

process.exitCode = await run(process.argv.slice(2), process);
