import type { Command } from 'commander';
import type { TensorName } from '../../symbolic/geometry/curvature.js';
import { checkOutputs } from '../../src/io/output.js';
import { command, formatAsked, formatOption, outOption, positive, wordsOption } from './options.js';
import type { Session } from './session.js';

interface CurvatureFlags {
  readonly tensors?: TensorName[];
  readonly format?: string;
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
    .addOption(formatOption('the components', ['latex']))
    .option('--timeout <seconds>', 'give up after this long', positive, 60)
    .addOption(outOption())
    .action(async (path: string, flags: CurvatureFlags) => {
      checkOutputs([flags.out], [path]);
      const { readClaims } = await import('../../symbolic/claims/read-claims.js');
      const { nonZeroComponents } = await import('../../symbolic/check/components.js');
      const { toText } = await import('../../src/expression/print.js');
      const { toLatex } = await import('../../src/expression/latex.js');
      const { use, claims } = await readClaims(path, false);
      const listings = use(() =>
        nonZeroComponents(claims.declarations, flags.tensors ?? TENSORS, {
          seconds: flags.timeout,
          abbreviate: true,
        }),
      );
      const blocks = listings.map(({ name, components, notes }) => {
        if (formatAsked(flags) !== 'latex') {
          const rows = components.map(
            ({ left, right }) => `${toText(left)} ${right ? `= ${toText(right)}` : '!= 0'}`,
          );
          return [rows.join('\n') || `${name} = 0`, ...notes.map((note) => `# ${note}`)].join('\n');
        }
        const rows = components.map(
          ({ left, right }) => `  ${toLatex(left)} &${right ? `= ${toLatex(right)}` : '\\neq 0'}`,
        );
        const body =
          rows.length > 0
            ? `% ${name}\n\\begin{align}\n${rows.join(' \\\\\n')}\n\\end{align}`
            : `% ${name} = 0`;
        return [body, ...notes.map((note) => `% ${note}`)].join('\n');
      });
      if (listings.some(({ components }) => components.some(({ right }) => !right)))
        session.warn(
          'some components are too large to write out; choose fewer with --tensors, or raise --timeout',
        );
      await session.deliver(`${blocks.join('\n\n')}\n`, flags.out);
    });
}
