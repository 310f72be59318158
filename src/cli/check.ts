import type { Command } from 'commander';
import { checkOutputs } from '../io/output.js';
import { command, positive } from './options.js';
import { deliverReport, seedOption, withReportOptions, type ReportFlags } from './reports.js';
import type { Session } from './session.js';

interface Flags extends ReportFlags {
  readonly tex?: string;
  readonly seed?: number;
  readonly timeout?: number;
}

export function addCheck(program: Command, session: Session): void {
  withReportOptions(
    command(
      program,
      'check <claims>',
      'give each equation of a claims file a verdict; "observer-metric" is the built-in audit',
      'check flrw.yaml --tex flrw.tex',
    ),
  )
    .option('--tex <file>', 'read equations that name a label from this LaTeX source')
    .option(
      '--timeout <seconds>',
      'the time for one claim, after which it is undecided (default: 20)',
      positive,
    )
    .addOption(seedOption())
    .action(async (path: string, flags: Flags) => {
      checkOutputs([flags.out, flags.html], [path, flags.tex]);
      const [{ readClaims }, { checkClaimsFile }, { checkSection }] = await Promise.all([
        import('../../symbolic/read-claims.js'),
        import('../../symbolic/check.js'),
        import('../../symbolic/report.js'),
      ]);
      const { document, claims } = await readClaims(path);
      const paper =
        flags.tex === undefined
          ? undefined
          : await (await import('../../symbolic/latex/paper.js')).readPaper(flags.tex);
      if (paper && !claims.claims.some(({ citation }) => citation?.read))
        session.warn('no claim names a label, so nothing is read from the source');
      const result = document.use(() =>
        checkClaimsFile(claims, { paper, seed: flags.seed, seconds: flags.timeout }),
      );
      await deliverReport(session, { ok: result.ok, sections: [checkSection(result)] }, flags, true, result);
    });
}
