import type { Command } from 'commander';
import { readDocument } from '../../src/io/document.js';
import { checkOutputs } from '../../src/io/output.js';
import { command, list, outOption, type NumberList } from './options.js';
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

interface Flags extends PrecisionFlags {
  readonly z: NumberList;
}

export function addForward(program: Command, session: Session): void {
  command(
    program,
    'forward <model>',
    'compute the observables of a model',
    'forward void.json --z 0.005:3:600',
  )
    .requiredOption('--z <list>', 'redshifts, as 0.1,0.5,1 or FROM:TO:COUNT', list)
    .addOption(digitsOption())
    .addOption(withErrorOption())
    .addOption(plotOption('the observables'))
    .addOption(tableFormatOption())
    .addOption(outOption())
    .action(async (path: string, flags: Flags) => {
      checkOutputs([flags.out, flags.plot], [path]);
      const { forward } = await import('../../src/spacetime/forward.js');
      const { parseModel } = await import('../../src/spacetime/model.js');
      const { checkRedshifts, FORWARD_COLUMNS } = await import('../../src/spacetime/observables.js');
      checkRedshifts(flags.z.values);
      const file = await readDocument(path);
      const model = file.use(parseModel);
      const result = file.use(() => forward(model, flags.z.values));
      if (result.a[0] === -Infinity)
        session.warn('this model has no bang: t counts from today, and a is -Infinity');
      await deliverPlot(session, flags, ({ forwardPlot }) => forwardPlot(result));
      const { digits } = flags;
      if (digits !== undefined) {
        const { forwardPrecise } = await import('../../src/precise/forward.js');
        const z = await flags.z.exact();
        return deliverTable(
          session,
          file.use(() => forwardPrecise(model, z, digits)),
          flags,
        );
      }
      return deliverEstimated(session, result, FORWARD_COLUMNS, flags);
    });
}
