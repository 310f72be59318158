import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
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

const MAX_OBSTACLES = 10;

interface EvolveFlags extends PrecisionFlags {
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
    .action(async (path: string, flags: EvolveFlags) => {
      const { w, y, digits } = flags;
      if (w.values.length * y.values.length > MAX_LIST) {
        throw new InputError(`--w and --y together ask for more than the limit of ${MAX_LIST} rows`);
      }
      checkOutputs([flags.out, flags.plot], [path]);
      const { evolve, EVOLVE_COLUMNS } = await import('../../src/spacetime/evolve.js');
      const { readModel } = await import('../../src/io/model-file.js');
      const { file, model } = await readModel(path, session, { exactNumbers: digits !== undefined });
      const obstacles = new Map<number, string>();
      const onObstacle = ({ message }: Error, cone: number): void =>
        void obstacles.set(cone, `${file.name}: ${message}`);
      const result = file.use(() => evolve(model, { w: w.values, y: y.values, onObstacle }));
      const isGood = (_: unknown, k: number): boolean => !obstacles.has(w.values[k]);
      const good = w.values.filter(isGood);
      if (good.length > 0) {
        await deliverPlot(session, flags, ({ evolvePlot }) =>
          file.use(() => evolvePlot(model, good, y.values)),
        );
        if (digits === undefined) await deliverEstimated(session, result, EVOLVE_COLUMNS, flags);
        else {
          const { evolvePrecise } = await import('../../src/precise/evolve.js');
          const grid = { w: (await w.exact()).filter(isGood), y: await y.exact() };
          await deliverTable(
            session,
            file.use(() => evolvePrecise(model, grid, digits)),
            flags,
          );
        }
      }
      if (obstacles.size === 0) return;
      const messages = [...obstacles.values()];
      for (const message of messages.slice(0, good.length > 0 ? MAX_OBSTACLES : 1))
        session.note(`error: ${message}`);
      if (good.length > 0)
        session.note(`${w.values.length - good.length} of the ${w.values.length} cones are left out`);
      session.status = 2;
    });
}
