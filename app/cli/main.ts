// The command, as a process.
import { run } from './run.js';

// `Session.deliver` hears of a failed write, and a failure to write a note has nowhere to be told.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
// If the work ends with nothing left to wait for and no result, that is no success.
process.exitCode = 70;
void run(process.argv.slice(2), process).then((status) => (process.exitCode = status));
