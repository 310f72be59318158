// The whole harness: the paper's equations, the laws on random models, and the golden files.
import { Worker } from 'node:worker_threads';
import { goldenSection, type GoldenSources } from '../golden/checks.js';
import { campaignReport, mergeSections, type CampaignReport } from '../properties/campaign/report.js';
import { asking, type Solver } from '../properties/solvers/protocol.js';
import { referenceSolver } from '../properties/solvers/reference-solver.js';
import { plannedCases, runSuite, type SuitePlan } from '../properties/suite/run-suite.js';
import type { CheckResult } from '../symbolic/check/check.js';
import { paperSection } from '../symbolic/paper/checks.js';
import { readClaims } from '../symbolic/claims/read-claims.js';
import { asCount, asNumber, asShard, asText, readOptions, someOf } from '../src/fields.js';
import type { Section } from '../src/report/report.js';

const VERIFY_DEFAULTS = { seed: 1, runs: 200 };
export const PARTS = ['paper', 'properties', 'golden'] as const;

export interface VerifySettings extends Partial<SuitePlan>, GoldenSources {
  readonly only?: readonly (typeof PARTS)[number][];
  /** Threads for the laws. */
  readonly jobs?: number;
  /** In place of our own solver. */
  readonly solver?: Solver;
  /** A claims file in place of the built-in audit. */
  readonly audit?: string;
  readonly onProgress?: (done: number, total: number) => void;
  readonly onClaims?: (results: CheckResult[]) => void;
}

function inThread(plan: SuitePlan, onCase: () => void): Promise<Section> {
  return new Promise((resolve, reject) => {
    new Worker(new URL('../properties/suite/worker.js', import.meta.url), { workerData: plan })
      .on('message', (section: Section | null) => (section ? resolve(section) : onCase()))
      .once('error', reject);
  });
}

async function propertiesSections(
  plan: SuitePlan,
  { jobs = 1, solver, onProgress }: VerifySettings,
): Promise<Section[]> {
  const total = plannedCases(plan).reduce((sum, { indices }) => sum + indices.length, 0);
  let done = 0;
  const onCase = (): void => onProgress?.(++done, total);
  if (jobs === 1 || solver) return [await runSuite(plan, asking(solver ?? referenceSolver), onCase)];
  // Each thread takes a shard of this shard.
  const { index, count } = plan.shard ?? { index: 1, count: 1 };
  const shards = Array.from({ length: jobs }, (_, job) => ({
    index: index + job * count,
    count: count * jobs,
  }));
  return mergeSections(await Promise.all(shards.map((shard) => inThread({ ...plan, shard }, onCase))));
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
    solver = referenceSolver,
  } = settings;
  const only = settings.only ?? (law === undefined ? PARTS : ['properties']);
  const plan = { seed, runs, law, case: settings.case };
  plannedCases(plan);
  // What is not random falls to the first shard.
  const runsHere = (part: (typeof PARTS)[number]): boolean =>
    only.includes(part) && (part === 'properties' || (shard?.index ?? 1) === 1);
  const sections: Section[] = [];
  if (runsHere('paper')) {
    const [audit, regular] = await Promise.all([
      readClaims(settings.audit ?? 'observer-metric'),
      readClaims('regular-form'),
    ]);
    const { section, results } = audit.document.use(() => paperSection(audit.claims, regular.claims));
    settings.onClaims?.(results);
    sections.push(section);
  }
  if (runsHere('properties')) sections.push(...(await propertiesSections({ ...plan, shard }, settings)));
  if (runsHere('golden')) sections.push(await goldenSection(asking(solver), settings));
  return campaignReport('verify', { ...plan, only }, sections, shard);
}
