import { InvalidArgumentError, Option, type Command } from 'commander';
import { FIT_ROLES } from '../../src/fit/files/roles.js';
import { COVARIANCE_KINDS, parseFitOptions, type FitOptions } from '../../src/fit/options.js';
import { hasFailed } from '../../src/fit/result.js';
import { summaryOf } from '../../src/fit/summary.js';
import { checkOutputs } from '../../src/io/output.js';
import { json } from '../../src/io/table/write.js';
import { Transcript } from '../../src/listener.js';
import {
  choice,
  columnOption,
  command,
  interval,
  list,
  littleHOption,
  notNegative,
  number,
  numberWhere,
  outOption,
  positive,
  type NumberList,
} from './options.js';
import type { Session } from './session.js';
import { deliverTable, formatFor, tableFormatOption, type TableFlags } from './tables.js';

interface FitFlags extends Omit<FitOptions, 'z'>, TableFlags {
  readonly z?: NumberList;
  readonly modelOut?: string;
  readonly html?: string;
}

const REPEATABLE = ' (repeatable)';

function repeatable(flags: string, description: string): Option {
  return new Option(flags, description + REPEATABLE).argParser((text, earlier: string[] | undefined) => [
    ...(earlier ?? []),
    text,
  ]);
}

/** The matrix of each table: in order if there are as many, and otherwise each for the table before it. */
function paired(given: readonly string[], table: string, paths: FitOptions['baoCov']): FitOptions['baoCov'] {
  const order = given.filter((name) => name === table || name === `${table}-cov`);
  const matrices = [paths ?? []].flat();
  const tables = order.flatMap((name, k) => (name === table ? [order[k + 1] === `${table}-cov`] : []));
  if (matrices.length >= tables.length || tables.filter(Boolean).length !== matrices.length) return paths;
  return matrices.length === 0
    ? undefined
    : tables.map((hasOne) => (hasOne ? (matrices.shift() ?? null) : null));
}

function codes(text: string, earlier: FitOptions['baoCodes']): FitOptions['baoCodes'] {
  const pairs = text.split(',').map((pair) => /^\s*(\d+)\s*[=:]\s*(\S+)\s*$/.exec(pair)?.slice(1));
  if (pairs.includes(undefined)) throw new InvalidArgumentError('It must be a list of CODE=QUANTITY.');
  return { ...earlier, ...(Object.fromEntries(pairs as string[][]) as Record<string, string>) };
}

function addOptions(fit: Command): Command {
  return fit
    .optionsGroup('Data:')
    .addOption(
      repeatable(
        '--catalog <files...>',
        'sources, with a redshift, a measure of distance and a mass; or each shard of them',
      ),
    )
    .addOption(repeatable('--counts <file>', 'binned counts: z_low, z_high, count, and the mass of a source'))
    .addOption(repeatable('--distances <file>', 'a supernova table'))
    .addOption(repeatable('--distances-cov <file>', 'its covariance matrix, as text, npy, npz or FITS'))
    .addOption(repeatable('--bao <file>', 'BAO distances over the sound horizon'))
    .addOption(repeatable('--bao-cov <file>', 'their covariance matrix'))
    .addOption(repeatable('--hubble <file>', 'a table of H(z) and its errors, in km/s/Mpc'))
    .addOption(repeatable('--hubble-cov <file>', 'their covariance matrix'))
    .addOption(littleHOption())
    .addOption(columnOption(FIT_ROLES))
    .option('--z-range <low:high>', 'keep these rows, and their part of the covariance', interval)
    .optionsGroup('Supernovae and BAO:')
    .addOption(
      repeatable(
        '--cov-kind <kind>',
        `what a matrix holds: ${COVARIANCE_KINDS.join(', ')}; by default inferred, where that is certain`,
      ),
    )
    .addOption(
      new Option(
        '--offset <offset>',
        'whether the moduli have a free offset (default: free, unless they are what fixes the scale)',
      ).choices(['free', 'none']),
    )
    .option(
      '--standardise <alpha,beta,step>',
      "for raw magnitudes (default: JLA's 0.141,3.101,0.07)",
      (text) => text.split(',').map(number),
    )
    .option('--sigma-int <mag>', "add this intrinsic scatter to each supernova's error", notNegative)
    .option('--sigma-pec <km/s>', "add this peculiar velocity to each supernova's error", notNegative)
    .option(
      '--bao-codes <code=quantity,...>',
      'what numeric codes stand for, as in 3=DV_over_rs,4=DM_over_rs' + REPEATABLE,
      codes,
    )
    .option('--bao-quantity <quantity>', 'what the rows measure, in a table that does not say')
    .option('--fiducial-sound-horizon <Mpc>', 'for BAO that are published in Mpc and km/s/Mpc', positive)
    .optionsGroup('Catalogues and counts (default: what the catalogue states):')
    .option('--completeness <formula>', 'the share of sources counted: a number, or a formula in z')
    .option(
      '--sky-fraction <x>',
      'the share of the sky covered',
      numberWhere('above 0 and at most 1', (share) => share > 0 && share <= 1),
    )
    .option(
      '--source-mass <formula>',
      'the mass of a source, if no column has it: a number, or a formula in z',
    )
    .option('--mass-unit <unit>', 'the unit of masses that state none, such as solMass (default: Mpc)')
    .option('--magnitude-limit <mag>', 'allow for the Malmquist bias of this limit', number)
    .option('--sigma-z <x>', 'the error of redshift over 1 + z, if no column has it', notNegative)
    .option('--sigma-velocity <km/s>', 'peculiar velocities along the line of sight', notNegative)
    .option(
      '--catastrophic <share>',
      'the share of redshifts that are wholly wrong, and spread evenly',
      notNegative,
    )
    .addOption(
      new Option(
        '--total <error>',
        "the error of a catalogue's total mass (default: exact if it is synthetic and of a fixed size)",
      ).choices(['poisson', 'exact']),
    )
    .optionsGroup('The fit:')
    .addOption(
      choice('--family <family>', 'free LT functions, or the homogeneous baseline', ['lt', 'flat-flrw']),
    )
    .option('--lambda <value>', 'the cosmological constant, in 1/Mpc^2 (default: 0)', number)
    .option('--H0 <km/s/Mpc>', 'fix the scale by the Hubble constant', positive)
    .option('--sound-horizon <Mpc>', 'fix the scale by the BAO ruler', positive)
    .option('--z <list>', 'the redshifts of the result (default: 50 over the range of the data)', list)
    .option('--model-out <file>', 'write the best model, for forward and evolve')
    .addOption(tableFormatOption())
    .addOption(outOption())
    .option('--html <file>', 'also write a report as one self-contained page');
}

export function addFit(program: Command, session: Session): void {
  const fit = addOptions(
    command(
      program,
      'fit',
      'recover dA, mun, M, f and a with errors from noisy or real data',
      'fit --catalog sources.ecsv --lambda 0 --z 0.3:2:18',
    ),
  );
  const given: string[] = [];
  for (const option of fit.options) fit.on(`option:${option.name()}`, () => given.push(option.name()));
  fit.action(async ({ out, format, modelOut, html, z, ...flags }: FitFlags) => {
    const [distancesCov, baoCov, hubbleCov] = (['distances', 'bao', 'hubble'] as const).map((table) =>
      paired(given, table, flags[`${table}Cov`]),
    );
    const options = parseFitOptions({ ...flags, distancesCov, baoCov, hubbleCov, z: z?.values });
    const { catalog, counts, distances, bao, hubble } = options;
    checkOutputs(
      [out, modelOut, html],
      [catalog, counts, distances, bao, hubble, distancesCov, baoCov, hubbleCov]
        .flat()
        .map((path) => path ?? undefined),
    );
    formatFor({ out, format });
    const [{ readDataSets }, { fitData }] = await Promise.all([
      import('../../src/fit/files/index.js'),
      import('../../src/fit/fit.js'),
    ]);
    const listener = new Transcript(session);
    const { notes, warnings } = listener;
    for (const option of fit.options)
      if (
        !option.description.endsWith(REPEATABLE) &&
        given.filter((name) => name === option.name()).length > 1
      )
        listener.warn(`${option.long} is given more than once, and only the last counts`);
    const fitted = fitData(await readDataSets(options, listener), options);
    const model = modelOut === undefined ? undefined : fitted.model();
    for (const line of [...summaryOf(fitted.result), ...fitted.result.notes.map((note) => `note: ${note}`)])
      session.note(line);
    for (const warning of fitted.result.warnings) listener.warn(warning);
    const result = { ...fitted.result, warnings };
    if (hasFailed(result)) session.status = 1;
    if (html !== undefined)
      await session.deliver((await import('../html/fit.js')).fitPage({ ...fitted, result }, notes), html);
    if (model) await session.deliver(json(model), modelOut);
    const { family, lambda, H0, H0_err, Om0, Om0_err, chi2, dof } = result;
    const scalars = { family, lambda, H0, H0_err, Om0, Om0_err, chi2, dof };
    await deliverTable(session, result.table, { out, format }, { all: result, scalars });
  });
}
