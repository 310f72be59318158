#!/usr/bin/env node

import { run } from './run.js';

// A reader such as `head` may stop listening; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
});

process.exitCode = await run(process.argv.slice(2), process);
