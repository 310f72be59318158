// The report of `verify` or `gate`, which is also what a shard saves, and the merging of shards.
import { InputError } from '../../src/errors.js';
import { asMapping, listOf, refuseOtherKeys } from '../../src/fields.js';
import { allHold, type Finding, type Section } from '../../src/report/report.js';
import { gateNotes } from '../gate/coverage.js';
import type { GateCampaign } from '../gate/settings.js';
import type { Shard } from './campaign.js';
import { addTally, emptyTally, total } from './tally.js';
import { showError } from '../laws/comparison.js';
import { coverageLines, isLawCheck, lawCheck, zoneTable, type LawCheck } from './law-check.js';

/** What `verify` and `gate` print with `--format json`. */
export interface CampaignReport {
  /** Marks the file. */
  readonly format: 'nullcone-report';
  /** Of the format. */
  readonly version: 1;
  /** Which wrote it. */
  readonly command: 'verify' | 'gate';
  /** Whether something was checked, and nothing failed. */
  readonly ok: boolean;
  /** What fixes the cases. Shards of one campaign agree in it. */
  readonly campaign: Readonly<Record<string, unknown>>;
  /** Absent if this is the whole campaign. */
  readonly shard?: Shard;
  /** The parts that ran, each with its checks. */
  readonly sections: readonly Section[];
}

export function gateSection(campaign: GateCampaign, check: LawCheck): Section {
  const { tally } = check;
  return {
    name: 'gate',
    checks: [check],
    notes: [...coverageLines(tally), ...zoneTable(tally), ...gateNotes(campaign, tally)],
  };
}

export function lawsSection(checks: readonly LawCheck[]): Section {
  const [first] = checks;
  const worst = ['M', 'f', 'a'].flatMap((name) =>
    name in first.tally.worst ? [`${name} ${showError(first.tally.worst[name].error)}`] : [],
  );
  const others = checks.slice(1).reduce((sum, { tally }) => sum + tally.cases, 0);
  const excused = checks.reduce((sum, { tally }) => sum + total(tally.excused), 0);
  const notes = [
    `${first.name}: ${first.tally.cases} random models${worst.length > 0 ? `; worst error ${worst.join(', ')}` : ''}`,
    ...coverageLines(first.tally),
    ...(checks.length > 1 ? [`${checks.length - 1} other laws and regimes: ${others} models`] : []),
    ...(excused > 0 ? [`${excused} inadequate tables or useless estimates were excused`] : []),
  ];
  return { name: 'properties', checks, notes };
}

export function campaignReport(
  command: CampaignReport['command'],
  campaign: CampaignReport['campaign'],
  sections: readonly Section[],
  shard?: Shard,
): CampaignReport {
  return { format: 'nullcone-report', version: 1, command, ok: allHold(sections), campaign, shard, sections };
}

export function parseReport(value: unknown): CampaignReport {
  const { format, version, sections, shard } = asMapping(value);
  if (format !== 'nullcone-report')
    throw new InputError('this is not a report from verify or gate with --format json');
  if (version !== 1) throw new InputError('this report is in a later format, and needs a newer nullcone');
  refuseOtherKeys(value, ['format', 'version', 'command', 'ok', 'campaign', 'shard', 'sections']);
  for (const section of listOf(asMapping)(sections)) {
    for (const { status, tally } of listOf(asMapping)(section.checks)) {
      const parts = tally === undefined ? undefined : asMapping(tally);
      for (const key of parts ? ['discarded', 'traits', 'worst', 'zones'] : []) asMapping(parts?.[key]);
      const counted = !parts || (Number.isInteger(parts.cases) && Number.isInteger(parts.failed));
      if (!counted || !['pass', 'fail', 'skip'].includes(status as string))
        throw new InputError('the report is damaged');
    }
  }
  if (shard !== undefined) asMapping(shard);
  return value as CampaignReport;
}

/** Joins the laws of several sections by name. Other sections are run by one part only. */
export function mergeSections(parts: readonly Section[], gate?: GateCampaign): Section[] {
  return [...new Set(parts.map(({ name }) => name))].map((name) => {
    const same = parts.filter((section) => section.name === name);
    const checks: Finding[] = same.flatMap((section) => section.checks);
    if (!checks.every(isLawCheck)) return { ...same[0], checks };
    const merged = [...new Set(checks.map((check) => check.name))].map((law) => {
      const shares = checks.filter((check) => check.name === law);
      return lawCheck(
        shares[0],
        shares.reduce((sum, { tally }) => addTally(sum, tally), emptyTally()),
        gate !== undefined,
      );
    });
    return gate ? gateSection(gate, merged[0]) : lawsSection(merged);
  });
}

/** Refuses unless every shard of one campaign is there exactly once, since a missing one would be a false pass. */
export function mergeReports(reports: readonly CampaignReport[]): CampaignReport {
  const [{ command, campaign, shard }] = reports;
  const count = shard?.count ?? 1;
  const key = (report: CampaignReport): string =>
    JSON.stringify([report.command, report.campaign, report.shard?.count ?? 1]);
  const stranger = reports.findIndex((report) => key(report) !== key(reports[0]));
  if (stranger >= 0)
    throw new InputError(
      `report ${stranger + 1} is from another campaign than report 1: their options differ`,
    );
  for (let index = 1; index <= count; index++) {
    const found = reports.filter((report) => (report.shard?.index ?? 1) === index).length;
    if (found !== 1)
      throw new InputError(`shard ${index}/${count} is ${found === 0 ? 'missing' : 'given more than once'}`);
  }
  const ordered = reports.toSorted((a, b) => (a.shard?.index ?? 1) - (b.shard?.index ?? 1));
  return campaignReport(
    command,
    campaign,
    mergeSections(
      ordered.flatMap(({ sections }) => sections),
      command === 'gate' ? (campaign as unknown as GateCampaign) : undefined,
    ),
  );
}
