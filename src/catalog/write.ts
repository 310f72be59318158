// A catalogue as a stream, in any of the formats of a table.
import { tableChunks, type TableFormat } from '../io/table/outgoing.js';
import { packageFile } from '../package-root.js';
import type { Model } from '../spacetime/model.js';
import { CATALOG_FORMAT, CATALOG_VERSION, shardRows } from './options.js';
import { CATALOG_UNITS, Survey } from './survey.js';

export interface CatalogJob {
  readonly model: Model;
  readonly survey: Survey;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly jobs: number;
  readonly onProgress: (done: number, total: number) => void;
}

/** What it takes to make the catalogue again, and its units. */
export function metadataOf({ model, survey, shard }: CatalogJob): object {
  const units = Object.fromEntries(
    survey.columns.flatMap((name) => (CATALOG_UNITS[name] ? [[name, CATALOG_UNITS[name]]] : [])),
  );
  return {
    format: CATALOG_FORMAT,
    version: CATALOG_VERSION,
    model,
    ...survey.options,
    rows: survey.count,
    shard: shard && `${shard.index}/${shard.count}`,
    units,
  };
}

function* progressing(job: CatalogJob): Generator<[number, number]> {
  const [first, end] = shardRows(job.survey.count, job.shard);
  for (const piece of Survey.pieces(first, end)) {
    yield piece;
    job.onProgress(piece[1] - first, end - first);
  }
}

async function* textInThreads(job: CatalogJob): AsyncGenerator<string> {
  const { Piscina } = await import('piscina');
  const workerData = { model: job.model, options: job.survey.options };
  const pool = new Piscina<[number, number], string>({
    filename: packageFile('dist', 'src', 'catalog', 'worker.js'),
    minThreads: job.jobs,
    maxThreads: job.jobs,
    workerData,
  });
  const underway: Promise<string>[] = [];
  try {
    for (const piece of progressing(job)) {
      if (underway.push(pool.run(piece)) > 2 * job.jobs) yield await (underway.shift() as Promise<string>);
    }
    while (underway.length > 0) yield await (underway.shift() as Promise<string>);
  } finally {
    await Promise.allSettled(underway);
    await pool.destroy();
  }
}

export function catalogContent(job: CatalogJob, format: TableFormat): AsyncGenerator<string | Uint8Array> {
  const { survey, shard, jobs } = job;
  function* blocks(): Generator<Record<string, number[]>> {
    for (const [first, end] of progressing(job)) yield survey.draw(first, end);
  }
  const [first, end] = shardRows(survey.count, shard);
  const headings = survey.columns.map((name) => ({ name, unit: CATALOG_UNITS[name] }));
  return tableChunks(
    { headings, rows: end - first, blocks: blocks(), meta: metadataOf(job) },
    format,
    jobs > 1 ? textInThreads(job) : undefined,
  );
}
