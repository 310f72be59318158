import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import { checkOutputs } from '../../src/io/output.js';
import { command, list, outOption, type NumberList } from './options.js';
import type { Session } from './session.js';
import { deliverTable, tableFormatOption, type TableFlags } from './tables.js';

export function addHorizon(program: Command, session: Session): void {
  command(
    program,
    'horizon <model>',
    'find the maximum of the diameter distance, or the apparent horizon',
    'horizon void.json',
  )
    .option('--y <list>', "give the horizon's time and radius on these shells, by the model's r", list)
    .addOption(tableFormatOption())
    .addOption(outOption())
    .action(async (path: string, flags: TableFlags & { readonly y?: NumberList }) => {
      checkOutputs([flags.out], [path]);
      const { apparentHorizon, distanceMaxima } = await import('../../src/spacetime/horizon.js');
      const { readModel } = await import('../../src/io/model-file.js');
      const { file, model } = await readModel(path, session);
      const y = flags.y?.values;
      const table = file.use(() => {
        const found = y ? apparentHorizon(model, y) : distanceMaxima(model);
        if (found.M.length > 0) return found;
        throw new InputError(
          y
            ? 'none of these shells meets the apparent horizon'
            : 'the diameter distance has no maximum out to z = 1000',
        );
      });
      if (y && table.M.length < y.length)
        session.note(
          `${y.length - table.M.length} of the ${y.length} shells are left out: they never meet the horizon, or lie beyond the model's data`,
        );
      return deliverTable(session, table, flags);
    });
}
