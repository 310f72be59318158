import { InputError, quote } from '../../src/errors.js';
import type { Section } from '../../src/report/report.js';
import { lawsSection } from '../campaign/report.js';
import { runCampaign, shardOf, type Shard } from '../campaign/campaign.js';
import { lawCheck, type LawCheck } from '../campaign/law-check.js';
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

export function plannedCases(plan: SuitePlan): { entry: SuiteEntry; indices: number[] }[] {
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

export async function runSuite(plan: SuitePlan, ask: Ask, onCase?: () => void): Promise<Section> {
  const checks: LawCheck[] = [];
  for (const { entry, indices } of plannedCases(plan)) {
    const tally = await runCampaign({ ...entry, seed: plan.seed }, indices, [ask], onCase);
    if (tally.failure) {
      tally.failure = {
        ...tally.failure,
        replay: `nullcone verify --seed ${plan.seed} --law ${entry.name} --case ${tally.failure.index + 1}`,
      };
    }
    checks.push(lawCheck({ ...entry.law, name: entry.name }, tally));
  }
  return lawsSection(checks);
}
