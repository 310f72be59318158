// A catalogue as a stream of CSV, ECSV or Parquet.
import { csvRows } from '../io/table/write.js';
import type { Model } from '../spacetime/model.js';
import { CATALOG_UNITS, Survey } from './survey.js';

export interface CatalogJob {
  readonly model: Model;
  readonly survey: Survey;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly jobs: number;
  readonly onProgress: (done: number, total: number) => void;
}

/** Shards are runs of rows, so that in order they are the whole catalogue. */
function rangeOf({ survey, shard: { index, count } = { index: 1, count: 1 } }: CatalogJob): [number, number] {
  const edge = (k: number): number => Number((BigInt(survey.options.count) * BigInt(k)) / BigInt(count));
  return [edge(index - 1), edge(index)];
}

/** What it takes to make the catalogue again, and its units. */
export function metadataOf({ model, survey, shard }: CatalogJob): object {
  const units = Object.fromEntries(
    survey.columns.flatMap((name) => (CATALOG_UNITS[name] ? [[name, CATALOG_UNITS[name]]] : [])),
  );
  return {
    format: 'nullcone-catalog',
    version: 1,
    model,
    ...survey.options,
    shard: shard && `${shard.index}/${shard.count}`,
    units,
  };
}

function* progressing(job: CatalogJob): Generator<[number, number]> {
  const [first, end] = rangeOf(job);
  for (const piece of Survey.pieces(first, end)) {
    yield piece;
    job.onProgress(piece[1] - first, end - first);
  }
}

async function* textInThreads(job: CatalogJob): AsyncGenerator<string> {
  const { Piscina } = await import('piscina');
  const workerData = { model: job.model, options: job.survey.options };
  const pool = new Piscina<[number, number], string>({
    filename: new URL('./worker.js', import.meta.url).href,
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

function ecsvHeader(job: CatalogJob): string {
  const column = (name: string): string =>
    `- {name: ${name}${CATALOG_UNITS[name] ? `, unit: ${CATALOG_UNITS[name]}` : ''}, datatype: ${name === 'id' ? 'int64' : 'float64'}}`;
  // JSON is YAML, but Astropy's YAML reads an exponent as a number only after a decimal point.
  const meta = JSON.stringify(metadataOf(job)).replace(
    /"(?:[^"\\]|\\.)*"|(?<![\d.])(\d+)(e[+-]\d+)/g,
    (match, whole?: string, power?: string) => (whole ? `${whole}.0${power}` : match),
  );
  return [
    '%ECSV 1.0',
    '---',
    "delimiter: ','",
    'datatype:',
    ...job.survey.columns.map(column),
    `meta: ${meta}`,
  ]
    .map((line) => `# ${line}\n`)
    .join('');
}

export async function* catalogContent(
  job: CatalogJob,
  format: 'csv' | 'ecsv' | 'parquet',
): AsyncGenerator<string | Uint8Array> {
  const { survey } = job;
  function* blocks(): Generator<Record<string, number[]>> {
    for (const [first, end] of progressing(job)) yield survey.draw(first, end);
  }
  if (format === 'parquet') {
    const { parquetChunks } = await import('../io/table/parquet-write.js');
    yield* parquetChunks(survey.columns, blocks(), metadataOf(job));
    return;
  }
  yield `${format === 'ecsv' ? ecsvHeader(job) : ''}${survey.columns.join(',')}\n`;
  if (job.jobs > 1) yield* textInThreads(job);
  else for (const block of blocks()) yield* csvRows(block);
}
