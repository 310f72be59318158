#!/usr/bin/env node

import { run } from './run.js';

// `Session.deliver` hears of a failed write, and a failure to write a note has nowhere to be told.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

process.exitCode = await run(process.argv.slice(2), process);
