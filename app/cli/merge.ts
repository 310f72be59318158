import type { Command } from 'commander';
import { readDocument } from '../../src/io/document.js';
import { checkOutputs } from '../../src/io/output.js';
import { command } from './options.js';
import { deliverCampaign, withReportOptions, type ReportFlags } from './reports.js';
import type { Session } from './session.js';

export function addMerge(program: Command, session: Session): void {
  withReportOptions(
    command(
      program,
      'merge <reports...>',
      'join the JSON reports of all shards of verify or gate',
      'merge shard-*.json --format junit',
    ),
  ).action(async (paths: string[], flags: ReportFlags) => {
    checkOutputs([flags.out, flags.html], paths);
    const { mergeReports, parseReport } = await import('../../properties/campaign/report.js');
    const reports = [];
    for (const path of paths) reports.push((await readDocument(path)).use(parseReport));
    const merged = mergeReports(reports);
    await deliverCampaign(session, merged, flags, merged.command === 'gate');
  });
}
