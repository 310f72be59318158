import type { Command } from 'commander';
import { brief, InputError, ObstacleError } from '../../src/errors.js';
import { checkOutputs } from '../../src/io/output.js';
import { nameOf } from '../../src/io/source.js';
import type { ColumnNames } from '../../src/io/table/roles.js';
import { json, pick } from '../../src/io/table/write.js';
import type { InversionError, MeasuredLambda } from '../../src/spacetime/inversion/error-estimate.js';
import type { Inversion, InvertOptions } from '../../src/spacetime/invert.js';
import {
  choice,
  columnOption,
  command,
  littleHOption,
  notNegative,
  number,
  numberWhere,
  outOption,
} from './options.js';
import type { Session } from './session.js';
import { deliverPlot, deliverTable, plotOption, tableFormatOption, type TableFlags } from './tables.js';

interface InvertFlags extends TableFlags, InvertOptions {
  readonly modelOut?: string;
  readonly littleH?: number;
  readonly column?: ColumnNames;
}

/** One estimate with no bound is often overcautious. With two, the error is nearly always large. */
function warnOfUnbounded(session: Session, error: InversionError): void {
  const [one, another] = (['M', 'f', 'a'] as const).filter((name) => error[name] === Infinity);
  const cause = 'the rows are too few, too noisy or too far from z = 0';
  if (another) session.warn(`${cause} for the result to be trusted`);
  else if (one) session.warn(`${cause} to bound the error of ${one}`);
}

function summariseDrift(
  session: Session,
  lambda: number,
  { error, rows, worst, agrees }: MeasuredLambda,
): void {
  session.note(
    `lambda = ${lambda} +- ${error < Infinity ? brief(error, 1) : 'unbounded'} Mpc^-2, from the drift`,
  );
  const miss = `${brief(worst.miss, 1)} of H0, at z = ${brief(worst.z)}`;
  if (rows === 1) return session.note('one drift fixes lambda, and cannot test the model');
  if (agrees) return session.note(`the ${rows} drifts agree on it; the worst is off by ${miss}`);
  session.warn(
    `the ${rows} drifts disagree on lambda: the worst is off by ${miss}. No model of dust and Lambda gives ` +
      'them, unless the table has errors that --accuracy or a column drift_err should state',
  );
  session.status = 1;
}

function summarise(
  session: Session,
  { maximum, error, lambda, drift, defects }: Inversion,
  { accuracy }: InvertFlags,
): void {
  session.note(
    maximum
      ? `maximum of the distance at z = ${brief(maximum.z)}, with a mismatch of ${brief(maximum.mismatch, 2)}`
      : 'the table ends before the maximum of the distance, so its consistency cannot be tested',
  );
  const [M, f, a] = [error.M, error.f, error.a].map((bound) => (bound < 1 ? brief(bound, 1) : 'unbounded'));
  session.note(`estimated error: M ${M} (relative), f ${f}, a ${a} (of the age)`);
  session.note('a feature that lies wholly between two rows, or below the first, is not in that estimate');
  if (accuracy === undefined)
    session.note(
      'the estimate takes the table as exact, but for its digits and its scatter; state any other error with --accuracy',
    );
  for (const { kind, message } of defects) session[kind === 'jump' ? 'note' : 'warn'](message);
  warnOfUnbounded(session, error);
  if (drift) summariseDrift(session, lambda, drift);
}

export function addInvert(program: Command, session: Session): void {
  command(
    program,
    'invert <table>',
    'recover M, f and a from z, mun and one of dA, dL, distmod',
    'invert observed.csv --lambda 0 --model-out recovered.json',
  )
    .requiredOption(
      '--lambda <value>',
      'the cosmological constant in 1/Mpc^2, or "drift" to measure it from that column',
      (text) => (text.trim().toLowerCase() === 'drift' ? 'drift' : number(text)),
    )
    .option(
      '--accuracy <error>',
      'the relative error of the table, such as the tolerance of the solver that wrote it',
      numberWhere('from 0 to 0.1', (error) => error >= 0 && error <= 0.1),
    )
    .addOption(choice('--gauge <gauge>', 'the choice of y: B = 1 on the cone, or B = A', ['lt', 'oc']))
    .option('--t0 <time>', "the observer's time now (default: time starts where a(0) = 0)", number)
    .option(
      '--max-mismatch <size>',
      'accept this mismatch at the maximum, and rescale the counts (default: 1e-6)',
      notNegative,
    )
    .option('--model-out <file>', 'write the recovered model, for forward and evolve')
    .addOption(columnOption(['z', 'dA', 'dL', 'distmod', 'mun', 'drift', 'drift_err']))
    .addOption(littleHOption())
    .addOption(plotOption('the recovered functions'))
    .addOption(tableFormatOption())
    .addOption(outOption())
    .action(async (path: string, flags: InvertFlags) => {
      checkOutputs([flags.out, flags.plot, flags.modelOut], [path]);
      const { readObservations } = await import('../../src/io/observations-file.js');
      const { RowError } = await import('../../src/spacetime/inversion/rows.js');
      const { invert, INVERT_COLUMNS } = await import('../../src/spacetime/invert.js');
      const table = await readObservations(
        path,
        { listener: session, columns: flags.column, littleH: flags.littleH },
        flags.lambda === 'drift',
      );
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
      summarise(session, result, flags);
      await deliverPlot(session, flags, ({ invertPlot }) => invertPlot(result));
      if (flags.modelOut !== undefined) await session.deliver(json(result.model), flags.modelOut);
      const columns = pick(result, INVERT_COLUMNS);
      const { lambda, t0, drift } = result;
      await deliverTable(session, columns, flags, {
        all: drift && { ...columns, lambda, drift },
        scalars: { lambda, t0 },
      });
    });
}
