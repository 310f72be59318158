import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import { checkOutputs } from '../../src/io/output.js';
import { nameOf } from '../../src/io/source.js';
import { command, formatAsked, formatOption, outOption } from './options.js';
import type { Session } from './session.js';

interface ScanFlags {
  readonly claims?: string;
  readonly draft?: string;
  readonly format?: string;
  readonly out?: string;
}

export function addScan(program: Command, session: Session): void {
  command(
    program,
    'scan <paper>',
    'list the displays of a LaTeX source, and how each reads',
    'scan flrw.tex --draft claims.yaml',
  )
    .option(
      '--draft <file>',
      'write a claims file that cites every display, with guessed declarations; it must not exist yet',
    )
    .option('--claims <file>', 'read with the declarations at the top of this file, and guess none')
    .addOption(formatOption('the list', ['json']))
    .addOption(outOption())
    .action(async (path: string, flags: ScanFlags) => {
      checkOutputs([flags.out, flags.draft], [path, flags.claims]);
      if (flags.draft !== undefined && existsSync(flags.draft))
        throw new InputError(
          `${flags.draft}: it exists, and a draft would replace what you wrote there; choose another name`,
        );
      const [{ readPaper }, { scanGuessing, scanText, scanWith }] = await Promise.all([
        import('../../symbolic/latex/paper.js'),
        import('../../symbolic/scan/scan.js'),
      ]);
      const own =
        flags.claims === undefined
          ? undefined
          : await (
              await import('../../symbolic/claims/read-claims.js')
            ).readClaims(flags.claims, false, path);
      const paper = own?.paper ?? (await readPaper(path));
      for (const input of paper.sources.missing) session.warn(`${input} is input, but was not found`);
      const displays = own ? own.use(() => scanWith(paper, own.claims.declarations)) : scanGuessing(paper);
      if (flags.draft !== undefined) {
        if (displays.length === 0)
          throw new InputError(`${nameOf(path)}: it has no displayed equation to cite`);
        const [{ auditOf }, { claimsText }] = await Promise.all([
          import('../../symbolic/audit/audit.js'),
          import('../../symbolic/audit/claims-out.js'),
        ]);
        const audit = await session.withProgress('relations', (onProgress) =>
          Promise.resolve(auditOf(paper, { onProgress })),
        );
        await session.deliver(claimsText(audit, 'draft'), flags.draft);
      }
      const json = (): string => `${JSON.stringify({ displays }, undefined, 2)}\n`;
      await session.deliver(formatAsked(flags) === 'json' ? json() : scanText(displays, !own), flags.out);
    });
}
