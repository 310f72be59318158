import { Option, type Command } from 'commander';

import type { DataFiles } from '../../src/fit/files.js';
import type { FitSettings } from '../../src/fit/fit.js';
import { FIT_ROLES } from '../../src/fit/roles.js';
import { summaryOf } from '../../src/fit/summary.js';
import { checkOutputs } from '../../src/io/output.js';
import { csv, json } from '../../src/io/table/write.js';
import {
  choice,
  columnOption,
  command,
  list,
  number,
  numberWhere,
  outOption,
  positive,
  type NumberList,
} from './options.js';
import type { Session } from './session.js';
import { tableFormatOption, type TableFlags } from './tables.js';

interface Flags extends DataFiles, Omit<FitSettings, 'z'>, TableFlags {
  readonly z?: NumberList;
  readonly modelOut?: string;
  readonly html?: string;
}

export function addFit(program: Command, session: Session): void {
  command(
    program,
    'fit',
    'recover dA, mun, M, f and a with errors from noisy or real data',
    'fit --catalog sources.ecsv --lambda 0 --z 0.3:2:18',
  )
    .option('--catalog <file>', 'sources, with a redshift, a measure of distance and a mass')
    .option('--counts <file>', 'binned counts: z_low, z_high, count, and the mass of a source')
    .option('--distances <file>', 'a supernova table')
    .option('--distances-cov <file>', 'its covariance matrix')
    .option('--bao <file>', 'BAO distances over the sound horizon')
    .option('--bao-cov <file>', 'their covariance matrix')
    .option('--hubble <file>', 'a table of H(z) and its errors, in km/s/Mpc')
    .addOption(
      choice('--family <family>', 'free LT functions, or the homogeneous baseline', ['lt', 'flat-flrw']),
    )
    .option('--lambda <value>', 'the cosmological constant, in 1/Mpc^2 (default: 0)', number)
    .option('--z <list>', 'the redshifts of the result (default: 50 over the range of the data)', list)
    .option('--completeness <formula>', 'the share of sources counted: a number, or a formula in z')
    .option(
      '--sky-fraction <x>',
      'the share of the sky covered',
      numberWhere('above 0 and at most 1', (share) => share > 0 && share <= 1),
    )
    .option('--H0 <km/s/Mpc>', 'fix the scale by the Hubble constant', positive)
    .option('--sound-horizon <Mpc>', 'fix the scale by the BAO ruler', positive)
    .addOption(
      new Option(
        '--offset <offset>',
        'whether the supernova moduli have a free offset (default: only magnitudes do)',
      ).choices(['free', 'none']),
    )
    .addOption(
      new Option(
        '--total <error>',
        "the error of a catalogue's total mass (default: exact if it has z_true)",
      ).choices(['poisson', 'exact']),
    )
    .addOption(columnOption(FIT_ROLES))
    .option('--model-out <file>', 'write the best model, for forward and evolve')
    .addOption(tableFormatOption())
    .addOption(outOption())
    .option('--html <file>', 'also write a report as one self-contained page')
    .action(async (flags: Flags) => {
      checkOutputs(
        [flags.out, flags.modelOut, flags.html],
        [
          flags.catalog,
          flags.counts,
          flags.distances,
          flags.distancesCov,
          flags.bao,
          flags.baoCov,
          flags.hubble,
        ],
      );
      const [{ readDataSets }, { fitData }] = await Promise.all([
        import('../../src/fit/files.js'),
        import('../../src/fit/fit.js'),
      ]);
      const fit = fitData(await readDataSets(flags, session), { ...flags, z: flags.z?.values });
      const { result } = fit;
      const model = flags.modelOut === undefined ? undefined : fit.model();
      for (const line of [...summaryOf(result), ...result.notes.map((note) => `note: ${note}`)])
        session.note(line);
      if (result.chi2 > result.dof + 5 * Math.sqrt(2 * result.dof) + 5)
        session.warn('chi2 is far above its degrees of freedom, so the error bars are too small');
      if (result.maximum?.consistent === false) session.status = 1;
      if (flags.html !== undefined)
        await session.deliver((await import('../html/fit.js')).fitPage(fit), flags.html);
      if (model) await session.deliver(json(model), flags.modelOut);
      await session.deliver(flags.format === 'json' ? json(result) : csv(result.table), flags.out);
    });
}
