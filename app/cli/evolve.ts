import { Option, type Command } from 'commander';
import { brief, InputError, type ObstacleError } from '../../src/errors.js';
import { checkOutputs } from '../../src/io/output.js';
import { maxAbs } from '../../src/numerics/arrays.js';
import type { ObserverMetric } from '../../src/spacetime/evolve.js';
import type { Model } from '../../src/spacetime/model.js';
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
/** Shell crossings are looked for up to this many times the model's age. */
const FORESIGHT = 3;
/** A cross-check whose own error is a larger share of the density says nothing. */
const DECISIVE = 0.01;

interface EvolveFlags extends PrecisionFlags {
  readonly w?: NumberList;
  readonly t?: NumberList;
  readonly y: NumberList;
  readonly crossCheck?: boolean;
}

/** `kept` and `lost` count what `parts` names. */
function reportObstacles(
  session: Session,
  messages: readonly string[],
  kept: number,
  lost: number,
  parts: string,
): void {
  if (lost === 0) return;
  for (const message of messages.slice(0, kept > 0 ? MAX_OBSTACLES : 1)) session.note(`error: ${message}`);
  if (kept > 0) session.note(`${lost} of the ${kept + lost} ${parts} are left out`);
  session.status = 2;
}

function reportCrossCheck(
  session: Session,
  { w, y, rho, rho_Gww = [], rho_Gww_err = [] }: ObserverMetric,
): void {
  const gaps = rho.map((density, row) => Math.abs(rho_Gww[row] - density));
  const wrong = gaps.findIndex((gap, row) => !(gap <= rho_Gww_err[row]));
  if (wrong >= 0) {
    session.note(
      `FAIL: at w = ${brief(w[wrong])}, y = ${brief(y[wrong])} the density is ${brief(rho[wrong])} by rhoOC, and ${brief(rho_Gww[wrong])} by Gww`,
    );
    session.status = 1;
    return;
  }
  const shares = gaps.flatMap((gap, row) => (rho_Gww_err[row] < DECISIVE * rho[row] ? gap / rho[row] : []));
  if (shares.length > 0)
    session.note(
      `Gww and rhoOC agree on ${shares.length} rows, to ${brief(maxAbs(shares), 2)} of the density`,
    );
  if (shares.length < gaps.length)
    session.note(
      `${gaps.length - shares.length} rows are undecided, since the error of the check is over 1% of their density`,
    );
}

async function evolveCones(session: Session, path: string, w: NumberList, flags: EvolveFlags): Promise<void> {
  const { y, digits, crossCheck } = flags;
  const { evolve, EVOLVE_COLUMNS } = await import('../../src/spacetime/evolve.js');
  const { readModel } = await import('../../src/io/model-file.js');
  const { file, model } = await readModel(path, session, { exactNumbers: digits !== undefined });
  const obstacles = new Map<number, string>();
  const onObstacle = ({ message }: Error, cone: number): void =>
    void obstacles.set(cone, `${file.name}: ${message}`);
  const result = file.use(() => evolve(model, { w: w.values, y: y.values, crossCheck, onObstacle }));
  const isGood = (_: unknown, k: number): boolean => !obstacles.has(w.values[k]);
  const good = w.values.filter(isGood);
  if (good.length > 0) {
    await deliverPlot(session, flags, ({ evolvePlot }) => file.use(() => evolvePlot(model, good, y.values)));
    if (digits === undefined) {
      const checks = crossCheck ? (['rho_Gww', 'rho_Gww_err'] as const) : [];
      await deliverEstimated(
        session,
        result as Required<ObserverMetric>,
        [...EVOLVE_COLUMNS, ...checks],
        flags,
      );
      if (crossCheck) reportCrossCheck(session, result);
    } else {
      const { evolvePrecise } = await import('../../src/precise/evolve.js');
      const grid = { w: (await w.exact()).filter(isGood), y: await y.exact() };
      await deliverTable(
        session,
        file.use(() => evolvePrecise(model, grid, digits)),
        flags,
      );
    }
  }
  reportObstacles(session, [...obstacles.values()], good.length, w.values.length - good.length, 'cones');
}

async function describeCrossings(model: Model, y: number, latest: number): Promise<string[]> {
  if (model.kind === 'flrw' || y === 0) return [];
  const { shellCrossings } = await import('../../src/spacetime/shell-crossings.js');
  const { profileOf } = await import('../../src/spacetime/profiles/index.js');
  const { CENTRE } = await import('../../src/spacetime/profiles/profile.js');
  const profile = profileOf(model);
  const bang = profile.shell(CENTRE).a;
  const t = Math.max(latest, bang + FORESIGHT * (profile.t0 - bang));
  const { early, late } = shellCrossings(model, { y, t });
  const notes = [
    ...(early
      ? [`shells cross from their bang on, until t = ${brief(early.t, 6)} at y = ${brief(early.y, 4)}`]
      : []),
    ...(late ? [`shells begin to cross at t = ${brief(late.t, 6)}, at y = ${brief(late.y, 4)}`] : []),
  ];
  return notes.length > 0 ? notes : [`no shells cross within y = ${brief(y)}, up to t = ${brief(t, 4)}`];
}

async function evolveSlices(session: Session, path: string, t: number[], flags: EvolveFlags): Promise<void> {
  const { slices, SLICE_COLUMNS } = await import('../../src/spacetime/slices.js');
  const { readModel } = await import('../../src/io/model-file.js');
  const { file, model } = await readModel(path, session);
  const y = flags.y.values;
  const messages: string[] = [];
  const onObstacle = ({ message }: ObstacleError): void => void messages.push(`${file.name}: ${message}`);
  const result = file.use(() => slices(model, { t, y, onObstacle }));
  if (result.t.length > 0) {
    await deliverPlot(session, flags, ({ slicesPlot }) => slicesPlot(result));
    await deliverEstimated(session, result, SLICE_COLUMNS, flags);
  }
  for (const note of await describeCrossings(
    model,
    maxAbs(y),
    t.reduce((a, b) => Math.max(a, b)),
  ))
    session.note(note);
  reportObstacles(session, messages, result.t.length, messages.length, 'rows');
}

export function addEvolve(program: Command, session: Session): void {
  command(
    program,
    'evolve <model>',
    "compute a model's metric on null cones, or on slices of constant time",
    'evolve void.json --w 2500,3700 --y 0:4000:9',
  )
    .option('--w <list>', 'cones, by the time at their vertex', list)
    .addOption(
      new Option('--t <list>', 'in their place: slices, by their time')
        .argParser(list)
        .conflicts(['w', 'digits', 'crossCheck']),
    )
    .requiredOption('--y <list>', "shells, by the model's r", list)
    .addOption(
      new Option(
        '--cross-check',
        "check the density against the metric's derivatives on each cone",
      ).conflicts('digits'),
    )
    .addOption(digitsOption())
    .addOption(withErrorOption())
    .addOption(plotOption('a spacetime diagram, or the slices,'))
    .addOption(tableFormatOption())
    .addOption(outOption())
    .action(async (path: string, flags: EvolveFlags) => {
      const times = flags.w ?? flags.t;
      if (!times) throw new InputError('give --w for null cones, or --t for slices of constant time');
      if (times.values.length * flags.y.values.length > MAX_LIST)
        throw new InputError(
          `${flags.w ? '--w' : '--t'} and --y together ask for more than the limit of ${MAX_LIST} rows`,
        );
      checkOutputs([flags.out, flags.plot], [path]);
      return flags.w
        ? evolveCones(session, path, times, flags)
        : evolveSlices(session, path, times.values, flags);
    });
}
