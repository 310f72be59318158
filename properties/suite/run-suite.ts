import { InputError, quote } from '../../src/errors.js';
import type { Section } from '../../src/report/report.js';
import { lawsSection } from '../campaign/report.js';
import { runCampaign, shardOf, type Shard } from '../campaign/campaign.js';
import { lawCheck } from '../campaign/law-check.js';
import type { Ask } from '../solvers/protocol.js';
import { SUITE, type SuiteEntry } from './suite.js';

export interface SuitePlan {
  readonly seed: number;
  /** Round trips of the main generator. Other laws get their share of this. */
  readonly runs: number;
  /** Only this law, with all the runs. */
  readonly law?: string;
  /** Only this case of it, from 1. */
  readonly case?: number;
  readonly shard?: Shard;
}

function plannedCases(plan: SuitePlan): { entry: SuiteEntry; indices: number[] }[] {
  const entries = SUITE.filter(({ name }) => plan.law === undefined || name === plan.law);
  if (entries.length === 0)
    throw new InputError(
      `there is no law ${quote(plan.law ?? '')}; the laws are ${SUITE.map(({ name }) => name).join(', ')}`,
    );
  if (plan.case !== undefined && plan.law === undefined) throw new InputError('a case needs its law');
  return entries.map((entry) => {
    const all = shardOf(plan.case ?? (plan.law ? plan.runs : Math.ceil(entry.share * plan.runs)), plan.shard);
    return { entry, indices: plan.case === undefined ? all : all.filter((index) => index + 1 === plan.case) };
  });
}

/** Some cases of one law, from 0. */
export interface CaseRun {
  readonly law: string;
  readonly seed: number;
  readonly indices: readonly number[];
}

/** Shorter runs would each shrink a failure of their own, for little gain. */
const SHORTEST_RUN = 10;

/** The cases of each law in order, in up to so many runs. */
export function plannedRuns(plan: SuitePlan, parts = 1): CaseRun[] {
  return plannedCases(plan).flatMap(({ entry, indices }) => {
    const length = Math.max(SHORTEST_RUN, Math.ceil(indices.length / parts));
    const count = Math.max(1, Math.ceil(indices.length / length));
    return Array.from({ length: count }, (_, k) => ({
      law: entry.name,
      seed: plan.seed,
      indices: indices.slice(k * length, (k + 1) * length),
    }));
  });
}

export async function runCases(
  { law, seed, indices }: CaseRun,
  ask: Ask,
  onCase?: () => void,
): Promise<Section> {
  const entry = SUITE.find(({ name }) => name === law) as SuiteEntry;
  const tally = await runCampaign({ ...entry, seed }, indices, [ask], onCase);
  tally.failure &&= {
    ...tally.failure,
    replay: `nullcone verify --seed ${seed} --law ${law} --case ${tally.failure.index + 1}`,
  };
  return lawsSection([lawCheck({ ...entry.law, name: law }, tally)]);
}
