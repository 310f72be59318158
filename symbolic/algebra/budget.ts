// Limits on work, so that a hard claim ends as `undecided` and never hangs.

/** The exact route cannot go on; the numerical one still may. */
export class TooLarge extends Error {}

export class OutOfTime extends Error {}

/** Something that a claim divides by is zero. */
export class DivisionByZero extends Error {}

let deadline = Infinity;
let workLeft = Infinity;
let sinceClock = 0;

export function checkClock(): void {
  if (performance.now() > deadline) throw new OutOfTime();
}

/** Counts operations on terms. A count, unlike a time, gives the same verdict on every machine. */
export function spend(work: number): void {
  if ((workLeft -= work) < 0) throw new TooLarge('the exact expressions grow too large');
  if ((sinceClock += work) < 5000) return;
  sinceClock = 0;
  checkClock();
}

export function withinSeconds<T>(seconds: number, action: () => T): T {
  const outer = deadline;
  deadline = Math.min(outer, performance.now() + 1000 * seconds);
  try {
    return action();
  } finally {
    deadline = outer;
  }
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
