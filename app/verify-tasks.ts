// The work of `verify` as a list of tasks, from which each thread takes the next. The results are joined in the
// order of the list, so the report does not depend on the threads.
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { goldenSection, type GoldenSources } from '../golden/checks.js';
import { asking, type AnySolver } from '../properties/solvers/protocol.js';
import { referenceSolver } from '../properties/solvers/reference-solver.js';
import { runCases, type CaseRun } from '../properties/suite/run-suite.js';
import { packageFile } from '../src/package-root.js';
import type { Section } from '../src/report/report.js';
import { stopwatch, type OnStep } from '../src/report/steps.js';

export type VerifyTask = { readonly golden: GoldenSources } | CaseRun;

interface TaskQueue {
  readonly tasks: readonly VerifyTask[];
  /** Shared by the threads: how many tasks have been taken, and how many steps are done. */
  readonly counts: Int32Array;
}

const [TAKEN, DONE] = [0, 1];

/** A finished task by its place in the list, or one more step. */
type Progress = { place: number; section: Section } | { check: string; seconds: number };

function stepsTo(tell: (progress: Progress) => void, { counts }: TaskQueue): OnStep {
  return (check, seconds) => {
    Atomics.add(counts, DONE, 1);
    tell({ check, seconds });
  };
}

async function workOn(
  queue: TaskQueue,
  solver: AnySolver,
  tell: (progress: Progress) => void,
): Promise<void> {
  const [ask, onStep] = [asking(solver), stepsTo(tell, queue)];
  for (let place; (place = Atomics.add(queue.counts, TAKEN, 1)) < queue.tasks.length;) {
    const [task, lap] = [queue.tasks[place], stopwatch(onStep)];
    const section = await ('golden' in task
      ? goldenSection(ask, task.golden, onStep)
      : runCases(task, ask, () => lap(task.law)));
    tell({ place, section });
  }
}

/** `first` is run by this thread, while the others start on the tasks. `onCount` hears how many steps all have done. */
export async function runTasks(
  tasks: readonly VerifyTask[],
  jobs: number,
  solver: AnySolver,
  { onStep, onCount }: { onStep?: OnStep; onCount: (done: number) => void },
  first?: (onStep: OnStep) => Promise<void>,
): Promise<Section[]> {
  const queue: TaskQueue = { tasks, counts: new Int32Array(new SharedArrayBuffer(8)) };
  const sections: Section[] = [];
  const tell = (progress: Progress): void => {
    if ('section' in progress) sections[progress.place] = progress.section;
    else onStep?.(progress.check, progress.seconds);
    // The other threads' messages wait until this one is idle, but their count does not.
    onCount(Atomics.load(queue.counts, DONE));
  };
  const helpers = Array.from({ length: Math.min(jobs, tasks.length + (first ? 1 : 0)) - 1 }, () =>
    new Worker(packageFile('dist', 'app', 'verify-thread.js'), { workerData: queue, execArgv: [] }).on(
      'message',
      tell,
    ),
  );
  const ends = Promise.all(
    helpers.map((helper) => new Promise((done, failed) => helper.once('exit', done).once('error', failed))),
  );
  try {
    await Promise.all([
      ends,
      Promise.resolve(first?.(stepsTo(tell, queue))).then(() => workOn(queue, solver, tell)),
    ]);
  } finally {
    await Promise.all(helpers.map((helper) => helper.terminate()));
  }
  if (!tasks.every((_, k) => k in sections)) throw new Error('a thread ended before its task did');
  return sections;
}

export function workInThread(): Promise<void> {
  return workOn(workerData as TaskQueue, referenceSolver, (progress) => parentPort?.postMessage(progress));
}
