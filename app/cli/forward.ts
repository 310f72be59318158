import type { Command } from 'commander';
import { checkOutputs } from '../../src/io/output.js';
import { pick } from '../../src/io/table/write.js';
import {
  ALL_FORWARD_COLUMNS,
  checkRedshifts,
  columnsOf,
  FORWARD_COLUMNS,
  type ForwardColumn,
} from '../../src/spacetime/observables.js';
import { command, list, outOption, wordsOption, type NumberList } from './options.js';
import type { Session } from './session.js';
import {
  deliverEstimated,
  deliverPlot,
  deliverTable,
  digitsOption,
  plotOption,
  tableFormatOption,
  withErrorOption,
  type PrecisionFlags,
} from './tables.js';

interface ForwardFlags extends PrecisionFlags {
  readonly z: NumberList;
  readonly columns?: ForwardColumn[];
}

export function addForward(program: Command, session: Session): void {
  command(
    program,
    'forward <model>',
    'compute the observables of a model',
    'forward void.json --z 0.005:3:600',
  )
    .requiredOption('--z <list>', 'redshifts, as 0.1,0.5,1 or FROM:TO:COUNT', list)
    .addOption(wordsOption('--columns <names>', 'print these columns, in this order', ALL_FORWARD_COLUMNS))
    .addOption(digitsOption())
    .addOption(withErrorOption())
    .addOption(plotOption('the observables'))
    .addOption(tableFormatOption())
    .addOption(outOption())
    .action(async (path: string, flags: ForwardFlags) => {
      checkOutputs([flags.out, flags.plot], [path]);
      const { forward } = await import('../../src/spacetime/forward.js');
      const { readModel } = await import('../../src/io/model-file.js');
      checkRedshifts(flags.z.values);
      const { file, model } = await readModel(path, session, { exactNumbers: flags.digits !== undefined });
      const columns = flags.columns ?? columnsOf(model, FORWARD_COLUMNS);
      const result = file.use(() => forward(model, flags.z.values, { columns }));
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
