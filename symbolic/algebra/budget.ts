// Limits on work and time, so that a hard claim ends as `undecided` and never hangs.
import { createContext, Script } from 'node:vm';
import { resetDecimals } from '../../src/expression/decimal.js';

/** The exact route cannot go on; the numerical one still may. */
export class TooLarge extends Error {}

/** The work was cut off at an arbitrary step, so whatever it had cached must be thrown away. */
export class OutOfTime extends Error {}

/** Something that a claim divides by is zero. */
export class DivisionByZero extends Error {}

let workLeft = Infinity;
let workDone = 0;

/** Counts operations on terms. A count, unlike a time, gives the same verdict on every machine. */
export function spend(work: number): void {
  workDone += work;
  if ((workLeft -= work) < 0) throw new TooLarge('the exact expressions grow too large');
}

/** Returns a function that gives the operations since this call. */
export function workMeter(): () => number {
  const start = workDone;
  return () => workDone - start;
}

export function withinWork<T>(work: number, action: () => T): T {
  const outer = workLeft;
  const allowed = (workLeft = Math.min(outer, work));
  try {
    return action();
  } finally {
    workLeft = outer - (allowed - Math.max(0, workLeft));
  }
}

/** The same, but undefined if the work does not suffice or the stack overflows. */
export function ifAffordable<T>(work: number, action: () => T): T | undefined {
  try {
    return withinWork(work, action);
  } catch (error) {
    if (error instanceof TooLarge || error instanceof RangeError) return undefined;
    throw error;
  }
}

const CALL = new Script('action()');
const caller = createContext({});

/** Node's watchdog thread stops `action` wherever it is, even inside a library's own loop. */
export function withinSeconds<T>(seconds: number, action: () => T): T {
  const outerWork = workLeft;
  caller.action = action;
  try {
    return CALL.runInContext(caller, { timeout: Math.min(2 ** 31 - 1, Math.ceil(1000 * seconds)) }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    // No `finally` inside has run.
    workLeft = outerWork;
    resetDecimals();
    throw new OutOfTime();
  } finally {
    caller.action = undefined;
  }
}

/** The share of an item's time that the items before it may use up. */
const SHARED_TIME = 0.02;

/** Gives each item its own time limit. Starting a watchdog takes a millisecond, so quick items share one. */
export function eachWithinSeconds<Item, Result>(
  seconds: number,
  items: readonly Item[],
  action: (item: Item) => Result,
): (Result | OutOfTime)[] {
  const results: (Result | OutOfTime)[] = [];
  while (results.length < items.length) {
    const lastStart = performance.now() + 1000 * seconds * SHARED_TIME;
    try {
      withinSeconds(seconds, () => {
        do results.push(action(items[results.length]));
        while (results.length < items.length && performance.now() < lastStart);
      });
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      results.push(error);
    }
  }
  return results;
}
