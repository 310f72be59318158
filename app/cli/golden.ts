import type { Command } from 'commander';
import { packageFile } from '../../src/package-root.js';
import { allHold } from '../../src/report/report.js';
import { choice, command } from './options.js';
import { deliverReport, type ReportFlags } from './reports.js';
import type { Session } from './session.js';

export function addGolden(program: Command, session: Session): void {
  command(
    program,
    'golden',
    "compare nullcone's solver with its golden files, and show each worst row",
    'golden --update',
  )
    .option('--update', 'write the pinned files anew; independent files are never written')
    .option('--folder <folder>', 'the folder that holds independent/ and pinned/ (default: the shipped one)')
    .addOption(choice('--format <format>', 'the format of the report', ['text', 'json', 'junit']))
    .action(async (flags: ReportFlags & { update?: boolean; folder?: string }) => {
      const { asking } = await import('../../properties/solvers/protocol.js');
      const { referenceSolver } = await import('../../properties/solvers/reference-solver.js');
      const { folder = packageFile('golden') } = flags;
      if (flags.update) {
        const { updatePinned } = await import('../../golden/pinned.js');
        for (const path of await updatePinned(folder, asking(referenceSolver))) session.note(`wrote ${path}`);
      }
      const { goldenSection } = await import('../../golden/checks.js');
      const sections = [
        await goldenSection(
          asking(referenceSolver),
          { folder, external: process.env.NULLCONE_EXTERNAL },
          session.onStep,
        ),
      ];
      await deliverReport(session, { ok: allHold(sections), sections }, flags);
    });
}
