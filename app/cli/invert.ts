import type { Command } from 'commander';
import { brief, InputError, ObstacleError } from '../../src/errors.js';
import { checkOutputs } from '../../src/io/output.js';
import { nameOf } from '../../src/io/source.js';
import type { ColumnNames } from '../../src/io/table/columns.js';
import { json, pick } from '../../src/io/table/write.js';
import type { Inversion, InvertOptions } from '../../src/spacetime/invert.js';
import { choice, columnOption, command, notNegative, number, outOption } from './options.js';
import type { Session } from './session.js';
import { deliverPlot, deliverTable, plotOption, tableFormatOption, type TableFlags } from './tables.js';

interface Flags extends TableFlags, InvertOptions {
  readonly modelOut?: string;
  readonly column?: ColumnNames;
}

function summarise(session: Session, { maximum, error }: Inversion): void {
  session.note(
    maximum
      ? `maximum of the distance at z = ${brief(maximum.z)}, with a mismatch of ${brief(maximum.mismatch, 2)}`
      : 'the table ends before the maximum of the distance, so its consistency cannot be tested',
  );
  const [M, f, a] = [error.M, error.f, error.a].map((bound) => (bound < 1 ? brief(bound, 1) : 'unbounded'));
  session.note(`estimated error: M ${M} (relative), f ${f}, a ${a} (of the age)`);
  if (Math.max(error.M, error.f, error.a) > 0.01) {
    session.warn('the rows are too few, too noisy or too far from z = 0 for the result to be trusted');
  }
}

export function addInvert(program: Command, session: Session): void {
  command(
    program,
    'invert <table>',
    'recover M, f and a from z, mun and one of dA, dL, distmod',
    'invert observed.csv --lambda 0 --model-out recovered.json',
  )
    .requiredOption('--lambda <value>', 'the cosmological constant, in 1/Mpc^2', number)
    .addOption(choice('--gauge <gauge>', 'the choice of y: B = 1 on the cone, or B = A', ['lt', 'oc']))
    .option('--t0 <time>', "the observer's time now (default: time starts where a(0) = 0)", number)
    .option(
      '--max-mismatch <size>',
      'accept this mismatch at the maximum, and rescale the counts (default: 1e-6)',
      notNegative,
    )
    .option('--model-out <file>', 'write the recovered model, for forward and evolve')
    .addOption(columnOption(['z', 'dA', 'dL', 'distmod', 'mun']))
    .addOption(plotOption('the recovered functions'))
    .addOption(tableFormatOption())
    .addOption(outOption())
    .action(async (path: string, flags: Flags) => {
      checkOutputs([flags.out, flags.plot, flags.modelOut], [path]);
      const { readObservations } = await import('../../src/io/observations-file.js');
      const { RowError } = await import('../../src/spacetime/inversion/data.js');
      const { invert, INVERT_COLUMNS } = await import('../../src/spacetime/invert.js');
      const table = await readObservations(path, flags.column);
      session.note(table.note);
      let result: Inversion;
      try {
        result = invert(table, flags);
      } catch (error) {
        if (error instanceof RowError)
          throw new InputError(`${nameOf(path)}:${table.lines[error.row]}: ${error.fault}`);
        if (!(error instanceof InputError)) throw error;
        const mendable = error instanceof ObstacleError && error.message.includes('multiplied by');
        throw new InputError(
          `${nameOf(path)}: ${error.message}${mendable ? ' (--max-mismatch accepts that)' : ''}`,
        );
      }
      summarise(session, result);
      await deliverPlot(session, flags, ({ invertPlot }) => invertPlot(result));
      if (flags.modelOut !== undefined) await session.deliver(json(result.model), flags.modelOut);
      await deliverTable(session, pick(result, INVERT_COLUMNS), flags);
    });
}
