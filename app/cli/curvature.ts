import type { Command } from 'commander';
import type { TensorName } from '../../symbolic/geometry/curvature.js';
import { checkOutputs } from '../../src/io/output.js';
import { choice, command, outOption, positive } from './options.js';
import { wordsOption } from './reports.js';
import type { Session } from './session.js';

interface Flags {
  readonly tensors?: TensorName[];
  readonly format: string;
  readonly timeout: number;
  readonly out?: string;
}

const TENSORS: TensorName[] = [
  'Metric',
  'Christoffel',
  'Riemann',
  'Ricci',
  'RicciScalar',
  'Einstein',
  'Weyl',
  'Kretschmann',
];

export function addCurvature(program: Command, session: Session): void {
  command(
    program,
    'curvature <claims>',
    "print the non-zero curvature components of a claims file's metric",
    'curvature kerr.yaml --tensors Christoffel --format latex',
  )
    .addOption(wordsOption('--tensors <names>', 'print only these', TENSORS))
    .addOption(choice('--format <format>', 'the format of the components', ['text', 'latex']))
    .option('--timeout <seconds>', 'give up after this long', positive, 60)
    .addOption(outOption())
    .action(async (path: string, flags: Flags) => {
      checkOutputs([flags.out], [path]);
      const { readClaims } = await import('../../symbolic/claims/read-claims.js');
      const { nonZeroComponents } = await import('../../symbolic/check/components.js');
      const { toLatex, toText } = await import('../../src/expression/print.js');
      const { document, claims } = await readClaims(path, false);
      const listings = document.use(() =>
        nonZeroComponents(claims.declarations, flags.tensors ?? TENSORS, flags.timeout),
      );
      const blocks = listings.map(({ name, components }) => {
        if (flags.format === 'text')
          return (
            components.map(({ left, right }) => `${toText(left)} = ${toText(right)}`).join('\n') ||
            `${name} = 0`
          );
        const rows = components.map(({ left, right }) => `  ${toLatex(left)} &= ${toLatex(right)}`);
        return rows.length > 0
          ? `% ${name}\n\\begin{align}\n${rows.join(' \\\\\n')}\n\\end{align}`
          : `% ${name} = 0`;
      });
      await session.deliver(`${blocks.join('\n\n')}\n`, flags.out);
    });
}
