// One thread of `verify --jobs`. It reports each case as null, and then its section.
import { parentPort, workerData } from 'node:worker_threads';
import { asking } from '../solvers/protocol.js';
import { referenceSolver } from '../solvers/reference-solver.js';
import { runSuite, type SuitePlan } from './run-suite.js';

parentPort?.postMessage(
  await runSuite(workerData as SuitePlan, asking(referenceSolver), () => parentPort?.postMessage(null)),
);
