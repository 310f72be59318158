import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import { readDocument } from '../../src/io/document.js';
import { checkOutputs } from '../../src/io/output.js';
import { command, list, MAX_LIST, outOption, type NumberList } from './options.js';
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
  readonly w: NumberList;
  readonly y: NumberList;
}

export function addEvolve(program: Command, session: Session): void {
  command(
    program,
    'evolve <model>',
    "compute the observer metric on a model's null cones",
    'evolve void.json --w 2500,3700 --y 0:4000:9',
  )
    .requiredOption('--w <list>', 'cones, by the time at their vertex', list)
    .requiredOption('--y <list>', "shells, by the model's r", list)
    .addOption(digitsOption())
    .addOption(withErrorOption())
    .addOption(plotOption('a spacetime diagram'))
    .addOption(tableFormatOption())
    .addOption(outOption())
    .action(async (path: string, flags: Flags) => {
      const { w, y, digits } = flags;
      if (w.values.length * y.values.length > MAX_LIST) {
        throw new InputError(`--w and --y together ask for more than the limit of ${MAX_LIST} rows`);
      }
      checkOutputs([flags.out, flags.plot], [path]);
      const { evolve, EVOLVE_COLUMNS } = await import('../../src/spacetime/evolve.js');
      const { parseModel } = await import('../../src/spacetime/model.js');
      const file = await readDocument(path);
      const model = file.use(parseModel);
      await deliverPlot(session, flags, ({ evolvePlot }) =>
        file.use(() => evolvePlot(model, w.values, y.values)),
      );
      if (digits !== undefined) {
        const { evolvePrecise } = await import('../../src/precise/evolve.js');
        const grid = { w: await w.exact(), y: await y.exact() };
        return deliverTable(
          session,
          file.use(() => evolvePrecise(model, grid, digits)),
          flags,
        );
      }
      const result = file.use(() => evolve(model, { w: w.values, y: y.values }));
      return deliverEstimated(session, result, EVOLVE_COLUMNS, flags);
    });
}
