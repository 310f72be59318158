// Work in small steps, for progress bars and for the times in JUnit. Reports hold no times, so that they repeat exactly.

/** Hears that one more step of the named check is done, and how long it took. */
export type OnStep = (check: string, seconds: number) => void;

/** Returns a function to call at the end of each step. */
export function stopwatch(onStep?: OnStep): (check: string) => void {
  let start = performance.now();
  return (check) => {
    const seconds = (performance.now() - start) / 1000;
    onStep?.(check, seconds);
    start = performance.now();
  };
}
