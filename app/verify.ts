// The whole harness: the paper's equations, the laws on random models, and the golden files.
import { availableParallelism } from 'node:os';
import { goldenCases, type GoldenSources } from '../golden/checks.js';
import type { Shard } from '../properties/campaign/campaign.js';
import { campaignReport, mergeSections, type CampaignReport } from '../properties/campaign/report.js';
import type { AnySolver } from '../properties/solvers/protocol.js';
import { referenceSolver } from '../properties/solvers/reference-solver.js';
import { plannedRuns } from '../properties/suite/run-suite.js';
import type { CheckResult } from '../symbolic/check/check.js';
import { asCount, asNumber, asShard, asText, readOptions, someOf } from '../src/fields.js';
import { sum } from '../src/numerics/arrays.js';
import type { Section } from '../src/report/report.js';
import type { OnStep } from '../src/report/steps.js';
import { runTasks } from './verify-tasks.js';

const VERIFY_DEFAULTS = { seed: 1, runs: 200 };
/** A default run has too little work for more threads, each of which must warm up. */
const MOST_THREADS = 8;
/** So many runs of a law for each thread, so that all end at about the same time. */
const RUNS_PER_THREAD = 4;
export const PARTS = ['paper', 'properties', 'golden'] as const;

/** Options of `verify`. */
export interface VerifyOptions {
  /** Fixes the random models. The default is 1. */
  readonly seed?: number;
  /** The number of round trips; the other laws run in proportion. The default is 200. */
  readonly runs?: number;
  /** The parts to run. The default is all three. */
  readonly only?: readonly ('paper' | 'properties' | 'golden')[];
  /** Only this law, with all the runs. The default is every law. */
  readonly law?: string;
  /** The number of threads, which does not change the report. The default is one for each core, up to 8. */
  readonly jobs?: number;
  /** Only this part of the cases. The default is all. */
  readonly shard?: Shard;
}

export interface VerifySettings extends VerifyOptions, GoldenSources {
  /** Only this case of the law, from 1. */
  readonly case?: number;
  /** In place of our own solver. It runs in this thread alone. */
  readonly solver?: AnySolver;
  /** A claims file in place of the built-in audit. */
  readonly audit?: string;
  readonly onProgress?: (done: number, total: number) => void;
  readonly onStep?: OnStep;
  readonly onClaims?: (results: CheckResult[]) => void;
}

/** The paper's part: how many steps it has, and a function that takes them. */
async function planPaper({
  audit = 'observer-metric',
  onClaims,
}: VerifySettings): Promise<{ steps: number; run: (onStep: OnStep) => Section }> {
  const [{ paperSection, paperSteps }, { readClaims }] = await Promise.all([
    import('../symbolic/paper/checks.js'),
    import('../symbolic/claims/read-claims.js'),
  ]);
  const [printed, regular] = await Promise.all([readClaims(audit), readClaims('regular-form')]);
  const run = (onStep: OnStep): Section => {
    const { section, results } = printed.use(() => paperSection(printed.claims, regular.claims, onStep));
    onClaims?.(results);
    return section;
  };
  return { steps: paperSteps(printed.claims, regular.claims), run };
}

/** The options that the library takes, checked as the command checks them. */
export function checkVerifyOptions(options: unknown): VerifySettings {
  return readOptions(options, (fields) => ({
    seed: fields.optional('seed', asNumber),
    runs: fields.optional('runs', asCount),
    only: fields.optional('only', someOf(...PARTS)),
    law: fields.optional('law', asText),
    jobs: fields.optional('jobs', asCount),
    shard: fields.optional('shard', asShard),
  }));
}

export async function runVerify(settings: VerifySettings = {}): Promise<CampaignReport> {
  const {
    seed = VERIFY_DEFAULTS.seed,
    runs = VERIFY_DEFAULTS.runs,
    law,
    shard,
    solver,
    folder,
    external,
    onProgress,
  } = settings;
  const only = settings.only ?? (law === undefined ? PARTS : ['properties']);
  const jobs = solver ? 1 : (settings.jobs ?? Math.min(MOST_THREADS, availableParallelism()));
  const plan = { seed, runs, law, case: settings.case };
  const planned = plannedRuns({ ...plan, shard }, jobs > 1 ? RUNS_PER_THREAD * jobs : 1);
  // What is not random falls to the first shard.
  const runsHere = (part: (typeof PARTS)[number]): boolean =>
    only.includes(part) && (part === 'properties' || (shard?.index ?? 1) === 1);
  const laws = runsHere('properties') ? planned : [];
  // The golden files are one long task, and so go first.
  const golden = runsHere('golden') ? [{ golden: { folder, external } }] : [];
  let total = sum([
    ...laws.map(({ indices }) => indices.length),
    ...golden.map((task) => goldenCases(task.golden).length),
  ]);
  const paper: Section[] = [];
  const checkPaper = async (onOwnStep: OnStep): Promise<void> => {
    const { steps, run } = await planPaper(settings);
    total += steps;
    paper.push(run(onOwnStep));
  };
  const sections = await runTasks(
    [...golden, ...laws],
    jobs,
    solver ?? referenceSolver,
    { onStep: settings.onStep, onCount: (done) => onProgress?.(done, total) },
    runsHere('paper') ? checkPaper : undefined,
  );
  return campaignReport(
    'verify',
    { ...plan, only },
    [...paper, ...mergeSections(sections.slice(golden.length)), ...sections.slice(0, golden.length)],
    shard,
  );
}
