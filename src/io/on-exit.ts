import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const cleanups = new Set<() => void>();

function cleanUp(): void {
  for (const cleanup of cleanups) cleanup();
}

function leave(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}

/**
 * Runs `cleanup` if the process ends, by Ctrl-C too, before the returned function is called.
 * Signals are caught only meanwhile: a handler would have to wait for a long calculation to finish.
 */
export function onExit(cleanup: () => void): () => void {
  const listen = (change: 'on' | 'off'): void => {
    if (cleanups.size > 0) return;
    process[change]('exit', cleanUp);
    for (const signal of SIGNALS) process[change](signal, leave);
  };
  listen('on');
  cleanups.add(cleanup);
  return () => {
    if (cleanups.delete(cleanup)) listen('off');
  };
}
