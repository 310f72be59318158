import { statSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { CatalogOptions } from '../../src/catalog/options.js';
import type { CatalogJob } from '../../src/catalog/write.js';
import { checkOutputs, descriptorOf } from '../../src/io/output.js';
import {
  formatOfName,
  isSelfDescribing,
  TABLE_FORMATS,
  type TableFormat,
} from '../../src/io/table/outgoing.js';
import { json } from '../../src/io/table/write.js';
import { command, interval, number, observerOption, outOption } from './options.js';
import { jobsOption, seedOption, shardOption } from './reports.js';
import type { Session } from './session.js';

interface CatalogFlags extends CatalogOptions, Pick<CatalogJob, 'shard' | 'jobs'> {
  readonly format?: TableFormat;
  readonly out?: string;
}

function schechter(text: string): CatalogOptions['luminosityFunction'] {
  const parts = text.split(',');
  if (parts.length !== 2) throw new InvalidArgumentError('It must be MSTAR,ALPHA, such as -20.4,-1.2.');
  return { mStar: number(parts[0]), alpha: number(parts[1]) };
}

export function addCatalog(program: Command, session: Session): void {
  command(
    program,
    'catalog <model>',
    'draw a synthetic catalogue of sources, with their true values',
    'catalog void.json --count 100000 --z-max 2.5 --sigma-distmod 0.1 --out sources.ecsv',
  )
    .option('--count <n>', 'the number of sources', number)
    .option(
      '--density <per Mpc^3>',
      'in its place: their number density here and now, with a Poisson total',
      number,
    )
    .option('--z-min <z>', 'the smallest true redshift (default: 0)', number)
    .requiredOption('--z-max <z>', 'the largest true redshift', number)
    .addOption(observerOption())
    .addOption(seedOption())
    .option('--sigma-distmod <mag>', 'scatter in the distance modulus', number)
    .option('--sigma-z <x>', 'scatter in z, over 1 + z', number)
    .option('--sigma-velocity <km/s>', 'peculiar velocities along the line of sight', number)
    .option(
      '--catastrophic <share>',
      'this share of the redshifts is drawn evenly from the whole range',
      number,
    )
    .option(
      '--luminosity-function <mstar,alpha>',
      'a Schechter function; adds absolute and apparent magnitudes',
      schechter,
    )
    .option('--magnitude-limit <mag>', 'the faintest observed apparent magnitude', number)
    .option('--completeness <formula>', 'the share of sources counted: a number, or a formula in z')
    .option('--sky-fraction <x>', 'the share of the sky covered', number)
    .option('--ra <low:high>', 'in its place: a footprint in right ascension, in degrees', interval)
    .option('--dec <low:high>', 'and in declination', interval)
    .option('--mass-evolution <formula>', 'how the mass of a source varies, as a formula in z')
    .option('--diameter <kpc>', 'the median true diameter; adds angular diameters', number)
    .option('--sigma-diameter <dex>', 'the scatter of true diameters', number)
    .addOption(
      new Option('--format <format>', "the file's format (default: by the name of --out, else csv)").choices(
        TABLE_FORMATS,
      ),
    )
    .addOption(jobsOption('threads'))
    .addOption(shardOption())
    .addOption(outOption())
    .action(async (path: string, { out, shard, jobs, format: asked, ...options }: CatalogFlags) => {
      const format = asked ?? formatOfName(out);
      const isFile =
        out !== undefined &&
        out !== '-' &&
        statSync(out, { throwIfNoEntry: false })?.isFile() !== false &&
        descriptorOf(out) === undefined;
      const beside = !isSelfDescribing(format) && isFile ? `${out}.meta.json` : undefined;
      checkOutputs([out, beside], [path]);
      const { parseCatalogOptions } = await import('../../src/catalog/options.js');
      const { Survey } = await import('../../src/catalog/survey.js');
      const { catalogContent, metadataOf } = await import('../../src/catalog/write.js');
      const { readModel } = await import('../../src/io/model-file.js');
      parseCatalogOptions(options);
      const { file, model } = await readModel(path, session);
      const survey = file.use(() => new Survey(model, options));
      await session.withProgress('sources', async (onProgress) => {
        const job = { model, survey, shard, jobs, onProgress };
        await session.deliver(catalogContent(job, format), out);
        if (beside) await session.deliver(json(metadataOf(job)), beside);
      });
    });
}
