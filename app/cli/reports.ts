import { InvalidArgumentError, Option, type Command } from 'commander';
import type { CampaignReport } from '../../properties/campaign/report.js';
import type { Shard } from '../../properties/campaign/campaign.js';
import type { CheckResult } from '../../symbolic/check/check.js';
import { json } from '../../src/io/table/write.js';
import { renderJunit } from '../../src/report/junit.js';
import type { Report } from '../../src/report/report.js';
import { renderText } from '../../src/report/text.js';
import { formatAsked, formatOption, outOption, whole } from './options.js';
import type { Session } from './session.js';

export interface ReportFlags {
  readonly format?: string;
  readonly out?: string;
  readonly html?: string;
}

export function withReportOptions(command: Command): Command {
  return command
    .addOption(formatOption('the report', ['json', 'junit']))
    .addOption(outOption())
    .option('--html <file>', 'also write the report as one self-contained page');
}

/** Writes a report, and sets the exit status by it. `data` is what JSON shows. */
export function deliverReport(
  session: Session,
  report: Report,
  flags: ReportFlags,
  verbose = true,
  data: unknown = report,
): Promise<void> {
  const format = formatAsked(flags);
  if (!report.ok) session.status = 1;
  return session.deliver(
    format === 'json'
      ? json(data)
      : format === 'junit'
        ? renderJunit(report, session.seconds)
        : renderText(report, verbose),
    flags.out,
  );
}

/** The same for `verify`, `gate` and `merge`, with the page if it is asked for. */
export async function deliverCampaign(
  session: Session,
  report: CampaignReport,
  flags: ReportFlags,
  verbose: boolean,
  claims?: readonly CheckResult[],
): Promise<void> {
  if (flags.html !== undefined)
    await session.deliver(
      await (await import('../html/campaign.js')).campaignPage(report, claims),
      flags.html,
    );
  await deliverReport(session, report, flags, verbose);
}

export const seedOption = (): Option =>
  new Option('--seed <n>', 'the seed of the random choices (default: 1)').argParser(
    whole(-(2 ** 53 - 1), 2 ** 53 - 1),
  );

export const jobsOption = (what: string): Option =>
  new Option('--jobs <n>', `how many ${what} to run at once`).argParser(whole(1, 256)).default(1);

export function shardOption(): Option {
  return new Option('--shard <i/n>', 'do only part I of N, counted from 1').argParser((text): Shard => {
    const [index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).slice(1).map(Number);
    if (!(index >= 1 && index <= count))
      throw new InvalidArgumentError('It must be I/N, with I from 1 to N.');
    return { index, count };
  });
}
