import { Option, type Command } from 'commander';
import { InputError } from '../../src/errors.js';
import { checkOutputs } from '../../src/io/output.js';
import { pick } from '../../src/io/table/write.js';
import {
  ALL_FORWARD_COLUMNS,
  checkRedshifts,
  columnsOf,
  FORWARD_COLUMNS,
  RAY_COLUMNS,
  type ForwardColumn,
} from '../../src/spacetime/observables.js';
import type { RayFlags } from './forward-rays.js';
import { command, list, numbers, observerOption, outOption, whole, wordsOption } from './options.js';
import { jobsOption } from './reports.js';
import type { Session } from './session.js';
import {
  deliverEstimated,
  deliverPlot,
  deliverTable,
  digitsOption,
  plotOption,
  tableFormatOption,
  warnOfShared,
  withErrorOption,
} from './tables.js';

const COLUMNS = [...new Set([...ALL_FORWARD_COLUMNS, ...RAY_COLUMNS])];

function centralColumns(names: readonly string[]): ForwardColumn[] {
  const other = names.find((name) => !(ALL_FORWARD_COLUMNS as readonly string[]).includes(name));
  if (other) throw new InputError(`the column ${other} needs --observer and --direction`);
  return names as ForwardColumn[];
}

export function addForward(program: Command, session: Session): void {
  command(
    program,
    'forward <model>',
    'compute the observables of a model',
    'forward void.json --z 0.005:3:600',
  )
    .requiredOption('--z <list>', 'redshifts, as 0.1,0.5,1 or FROM:TO:COUNT', list)
    .addOption(wordsOption('--columns <names>', 'print these columns, in this order', COLUMNS))
    .addOption(observerOption().conflicts('digits'))
    .addOption(
      new Option(
        '--direction <alpha,beta>',
        'look this many degrees from outwards, at this azimuth (repeatable)',
      )
        .argParser((text, earlier: number[][] | undefined) => [...(earlier ?? []), numbers(text)])
        .conflicts(['sky', 'multipoles']),
    )
    .option('--sky <n>', 'look in at least this many directions, all over the sky', whole(1, 1_000_000))
    .addOption(
      new Option(
        '--multipoles',
        "give the dipole and quadrupole of the sky's distances and redshifts",
      ).conflicts(['columns', 'plot']),
    )
    .addOption(jobsOption('threads for --sky'))
    .addOption(digitsOption())
    .addOption(withErrorOption())
    .addOption(plotOption('the observables'))
    .addOption(tableFormatOption())
    .addOption(outOption())
    .action(async (path: string, flags: RayFlags) => {
      checkOutputs([flags.out, flags.plot], [path]);
      checkRedshifts(flags.z.values);
      if (flags.observer ?? flags.direction ?? flags.sky ?? flags.multipoles)
        return (await import('./forward-rays.js')).forwardRays(session, path, flags);
      const { forward } = await import('../../src/spacetime/forward.js');
      const { readModel } = await import('../../src/io/model-file.js');
      const { file, model } = await readModel(path, session, { exactNumbers: flags.digits !== undefined });
      const columns = flags.columns ? centralColumns(flags.columns) : columnsOf(model, FORWARD_COLUMNS);
      const result = file.use(() =>
        forward(model, flags.z.values, {
          columns,
          onShared: (shared) => warnOfShared(session, flags.z.values, shared),
        }),
      );
      if (!flags.columns && columns.length < FORWARD_COLUMNS.length)
        session.note('mun, M, f, a and rho are left out: they mean something only for dust and Lambda');
      if (model.kind === 'flrw' && result.t[0] <= 0)
        session.warn(
          `this model has no bang: t counts from today${columns.includes('a') ? ', and a is -Infinity' : ''}`,
        );
      await deliverPlot(session, flags, ({ forwardPlot }) => forwardPlot(result));
      const { digits } = flags;
      if (digits !== undefined) {
        const { forwardPrecise } = await import('../../src/precise/forward.js');
        const z = await flags.z.exact();
        return deliverTable(
          session,
          pick(
            file.use(() => forwardPrecise(model, z, digits, { columns })),
            columns,
          ),
          flags,
        );
      }
      return deliverEstimated(session, result, columns, flags);
    });
}
