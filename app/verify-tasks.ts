// The work of `verify` as a list of tasks, from which each thread takes the next. The results are joined in the
// order of the list, so the report does not depend on the threads.
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { goldenSection, type GoldenSources } from '../golden/checks.js';
import { asking, type AnySolver } from '../properties/solvers/protocol.js';
import { referenceSolver } from '../properties/solvers/reference-solver.js';
import { runCases, type CaseRun } from '../properties/suite/run-suite.js';
import { packageFile } from '../src/package-root.js';
import type { Section } from '../src/report/report.js';

export type VerifyTask = { readonly golden: GoldenSources } | CaseRun;

interface TaskQueue {
  readonly tasks: readonly VerifyTask[];
  /** Shared by the threads: how many tasks have been taken. */
  readonly taken: Int32Array;
}

/** A finished task by its place in the list, or null for one more case. */
type Progress = readonly [number, Section] | null;

async function workOn(
  { tasks, taken }: TaskQueue,
  solver: AnySolver,
  tell: (progress: Progress) => void,
): Promise<void> {
  const ask = asking(solver);
  for (let next; (next = Atomics.add(taken, 0, 1)) < tasks.length;) {
    const task = tasks[next];
    tell([
      next,
      await ('golden' in task ? goldenSection(ask, task.golden) : runCases(task, ask, () => tell(null))),
    ]);
  }
}

/** `first` is run by this thread, while the others start on the tasks. */
export async function runTasks(
  tasks: readonly VerifyTask[],
  jobs: number,
  solver: AnySolver,
  onCase: () => void,
  first?: () => Promise<void>,
): Promise<Section[]> {
  const queue: TaskQueue = { tasks, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const sections: Section[] = [];
  const tell = (progress: Progress): void =>
    progress ? void (sections[progress[0]] = progress[1]) : onCase();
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
    await Promise.all([ends, Promise.resolve(first?.()).then(() => workOn(queue, solver, tell))]);
  } finally {
    await Promise.all(helpers.map((helper) => helper.terminate()));
  }
  if (!tasks.every((_, k) => k in sections)) throw new Error('a thread ended before its task did');
  return sections;
}

export function workInThread(): Promise<void> {
  return workOn(workerData as TaskQueue, referenceSolver, (progress) => parentPort?.postMessage(progress));
}
