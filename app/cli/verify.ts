import type { Command } from 'commander';
import type { CheckResult } from '../../symbolic/check/check.js';
import { checkOutputs } from '../../src/io/output.js';
import type { VerifySettings } from '../verify.js';
import { command, whole, wordsOption } from './options.js';
import { deliverCampaign, seedOption, shardOption, withReportOptions, type ReportFlags } from './reports.js';
import type { Session } from './session.js';

type VerifyFlags = ReportFlags & VerifySettings & { readonly verbose?: boolean };

export function addVerify(program: Command, session: Session): void {
  withReportOptions(
    command(
      program,
      'verify',
      "run the whole harness: the paper's equations, random round trips, golden files",
      'verify --runs 2000 --jobs 4',
    ),
  )
    .addOption(seedOption())
    .option(
      '--runs <n>',
      'random round trips; the other laws run in proportion (default: 200)',
      whole(1, 1e7),
    )
    .addOption(wordsOption('--only <parts>', 'run only these parts', ['paper', 'properties', 'golden']))
    .option('--law <name>', 'run only this law')
    .option('--case <n>', 'replay only this case of the law', whole(1, 1e7))
    .option(
      '--jobs <n>',
      'how many threads to run at once (default: one for each core, up to 8)',
      whole(1, 256),
    )
    .addOption(shardOption())
    .option('--verbose', 'list the checks that pass, too')
    .action(async (flags: VerifyFlags) => {
      checkOutputs([flags.out, flags.html], []);
      const { runVerify } = await import('../verify.js');
      let claims: CheckResult[] | undefined;
      const report = await session.withProgress('checks', (onProgress) =>
        runVerify({
          ...flags,
          onProgress,
          onStep: session.onStep,
          onClaims: (results) => (claims = results),
          external: process.env.NULLCONE_EXTERNAL,
        }),
      );
      await deliverCampaign(
        session,
        report,
        flags,
        flags.verbose === true || flags.law !== undefined,
        claims,
      );
    });
}
