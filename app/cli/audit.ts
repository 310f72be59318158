import type { Command } from 'commander';
import type { AuditOptions } from '../../symbolic/audit/audit.js';
import { checkOutputs } from '../../src/io/output.js';
import { command, formatAsked, positive } from './options.js';
import { deliverReport, seedOption, withReportOptions, type ReportFlags } from './reports.js';
import type { Session } from './session.js';

interface AuditFlags extends ReportFlags, AuditOptions {
  readonly claims?: string;
  readonly saveClaims?: string;
  readonly all?: boolean;
}

export function addAudit(program: Command, session: Session): void {
  withReportOptions(
    command(
      program,
      'audit <paper>',
      "follow the derivation in a paper's LaTeX source, and show the slips",
      'audit star.tex --html star.html',
    ),
  )
    .option('--claims <file>', 'declarations that override the guesses; one key is enough')
    .option('--save-claims <file>', 'also write what follows as a claims file that `check` passes')
    .option('--all', 'list every relation, and not the suspects alone')
    .option(
      '--timeout <seconds>',
      'the time for one relation, after which it is open (default: 10)',
      positive,
    )
    .addOption(seedOption())
    .action(async (path: string, flags: AuditFlags) => {
      const { claims, seed, timeout, html, saveClaims } = flags;
      checkOutputs([flags.out, html, saveClaims], [path, claims]);
      const [{ auditPaper }, { auditSection, auditText }] = await Promise.all([
        import('../../symbolic/audit/audit.js'),
        import('../../symbolic/audit/report.js'),
      ]);
      const times = new Map<object, number>();
      let start = performance.now();
      const audit = await session.withProgress('relations', (onProgress) =>
        auditPaper(path, { claims, seed, timeout }, (done, total, { relation }) => {
          times.set(relation, (times.get(relation) ?? 0) + (performance.now() - start) / 1000);
          start = performance.now();
          onProgress(done, total);
        }),
      );
      const { result, paper } = audit;
      for (const warning of result.warnings) session.warn(warning);
      if (result.counts.follows + result.counts.suspect === 0)
        session.warn('no relation could be checked; --all gives the reasons');
      if (html !== undefined)
        await session.deliver((await import('../html/audit.js')).auditPage(result, path), html);
      if (saveClaims !== undefined)
        await session.deliver(
          (await import('../../symbolic/audit/claims-out.js')).claimsText(audit, 'found'),
          saveClaims,
        );
      const section = auditSection(result);
      paper.displays
        .flatMap(({ relations }) => relations)
        .forEach((relation, k) => session.onStep(section.checks[k].name, times.get(relation) ?? 0));
      if (!result.ok) session.status = 1;
      if (['json', 'junit'].includes(formatAsked(flags) ?? ''))
        await deliverReport(session, { ok: result.ok, sections: [section] }, flags, true, result);
      else await session.deliver(auditText(result, flags.all === true), flags.out);
    });
}
