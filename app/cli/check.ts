import type { Command } from 'commander';
import type { CheckOptions } from '../../symbolic/check/check-file.js';
import { checkOutputs } from '../../src/io/output.js';
import { command, positive } from './options.js';
import { deliverReport, seedOption, withReportOptions, type ReportFlags } from './reports.js';
import type { Session } from './session.js';

type CheckFlags = ReportFlags & CheckOptions;

export function addCheck(program: Command, session: Session): void {
  withReportOptions(
    command(
      program,
      'check <claims>',
      'give each equation of a claims file a verdict; "observer-metric" and "szekeres-optics" are built in',
      'check flrw.yaml --tex flrw.tex',
    ),
  )
    .option('--tex <file>', 'read equations that claims cite from this LaTeX source')
    .option(
      '--timeout <seconds>',
      'the time for one claim, after which it is undecided (default: 20)',
      positive,
    )
    .option('--only <ids>', 'decide only the claims with these ids', (text) => text.split(','))
    .addOption(seedOption())
    .action(async (path: string, flags: CheckFlags) => {
      checkOutputs([flags.out, flags.html], [path, flags.tex]);
      const [{ checkFile }, { checkSection }] = await Promise.all([
        import('../../symbolic/check/check-file.js'),
        import('../../symbolic/check/report.js'),
      ]);
      const { tex, only, seed, timeout } = flags;
      const result = await checkFile(path, { tex, only, seed, timeout }, session.onStep);
      if (flags.tex !== undefined && result.counts.readFromSource === 0)
        session.warn('no equation was read from the source; a claim names one by "label" or "at"');
      if (flags.html !== undefined)
        await session.deliver((await import('../html/claims.js')).checkPage(result), flags.html);
      await deliverReport(session, { ok: result.ok, sections: [checkSection(result)] }, flags, true, result);
    });
}
