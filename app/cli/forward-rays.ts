// The part of `forward` that is for an observer off the centre.
import { InputError } from '../../src/errors.js';
import { readModel } from '../../src/io/model-file.js';
import { maxAbs } from '../../src/numerics/arrays.js';
import { packageFile } from '../../src/package-root.js';
import { checkDirection, checkObserver, type RayObservables } from '../../src/spacetime/forward-ray.js';
import type { Model } from '../../src/spacetime/model.js';
import { RAY_COLUMNS } from '../../src/spacetime/observables.js';
import { Space } from '../../src/spacetime/rays/space.js';
import { MULTIPOLE_COLUMNS, multipoles, observeRays, skyGrid } from '../../src/spacetime/sky.js';
import { MAX_LIST, type NumberList } from './options.js';
import type { Session } from './session.js';
import { deliverEstimated, deliverPlot, deliverTable, warnOfShared, type PrecisionFlags } from './tables.js';

/** Rays that share their cells. It does not depend on the threads, so neither does the result. */
const BATCH = 100;
/** A multipole's error is worth a warning past this share of the largest. */
const UNSETTLED = 0.01;

export interface RayFlags extends PrecisionFlags {
  readonly z: NumberList;
  readonly columns?: readonly string[];
  readonly observer?: number[];
  readonly direction?: number[][];
  readonly sky?: number;
  readonly multipoles?: boolean;
  readonly jobs: number;
}

type Directions = readonly (readonly number[])[];
type Batch = RayObservables[] | string;

async function inBatches(
  session: Session,
  model: Model,
  { z, observer = [], jobs }: RayFlags,
  directions: Directions,
): Promise<Batch[]> {
  const batches = Array.from({ length: Math.ceil(directions.length / BATCH) }, (_, k) =>
    directions.slice(k * BATCH, (k + 1) * BATCH),
  );
  const { Piscina } = await import('piscina');
  const threads = Math.min(jobs, batches.length);
  const pool = new Piscina<Directions, Batch>({
    filename: packageFile('dist', 'app', 'sky-thread.js'),
    minThreads: threads,
    maxThreads: threads,
    workerData: { model, z: z.values, observer },
  });
  const results: Batch[] = [];
  try {
    await session.withProgress('rays', async (onProgress) => {
      const underway = batches.map((batch) => pool.run(batch));
      // Those that are cut short after an obstacle reject, unheard.
      void Promise.allSettled(underway);
      for (const next of underway) {
        results.push(await next);
        if (typeof results.at(-1) === 'string') return;
        onProgress(Math.min(results.length * BATCH, directions.length), directions.length);
      }
    });
  } finally {
    await pool.destroy();
  }
  return results;
}

function checkFlags({ observer, direction, sky, multipoles: asksMultipoles, columns = [] }: RayFlags): void {
  if (!observer) throw new InputError('--direction, --sky and --multipoles need --observer');
  checkObserver(observer);
  direction?.forEach(checkDirection);
  if (!direction && sky === undefined && !asksMultipoles)
    throw new InputError('--observer needs --direction, --sky or --multipoles');
  const other = columns.find((name) => !(RAY_COLUMNS as readonly string[]).includes(name));
  if (other)
    throw new InputError(
      `the column ${other} is only for the central observer; a ray has ${RAY_COLUMNS.join(', ')}`,
    );
}

export async function forwardRays(session: Session, path: string, flags: RayFlags): Promise<void> {
  checkFlags(flags);
  const [z, { observer = [], sky }] = [flags.z.values, flags];
  const { file, model } = await readModel(path, session);
  if (flags.multipoles) {
    const result = file.use(() => multipoles(model, z, { observer, directions: sky }));
    const sizeAt = (row: number): number =>
      maxAbs(
        [result.dA_dipole, result.dA_quadrupole, result.z_dipole, result.z_quadrupole].map(
          (column) => column[row],
        ),
      );
    if (result.error.some((error, row) => error > UNSETTLED * sizeAt(row) + 1e-12))
      session.warn('the multipoles change by over 1% with the number of directions; raise it with --sky');
    const columns = [...MULTIPOLE_COLUMNS, ...(flags.withError ? (['error'] as const) : [])];
    return deliverTable(session, Object.fromEntries(columns.map((name) => [name, result[name]])), flags);
  }
  const cells = sky === undefined ? undefined : skyGrid(sky);
  const directions = cells?.map(({ direction }) => direction) ?? flags.direction ?? [];
  if (directions.length * z.length > MAX_LIST)
    throw new InputError(`the directions and --z together ask for more than the limit of ${MAX_LIST} rows`);
  const batches = directions.length > BATCH ? await inBatches(session, model, flags, directions) : undefined;
  const rays = file.use(
    () =>
      batches?.flatMap((batch) => {
        if (typeof batch === 'string') throw new InputError(batch);
        return batch;
      }) ?? observeRays(new Space(model), z, observer, directions),
  );
  const withShared = rays.filter(({ shared }) => shared.length > 0);
  if (withShared.length > 0)
    warnOfShared(
      session,
      z,
      withShared[0].shared,
      rays.length > 1
        ? `in ${withShared.length} of the directions, first in ${directions[rays.indexOf(withShared[0])].join(',')}: `
        : '',
    );
  await deliverPlot(session, flags, ({ raysPlot, skyPlot }) =>
    cells ? skyPlot(cells, rays) : raysPlot(directions, rays),
  );
  const perRow = (of: (k: number) => number): number[] => directions.flatMap((_, k) => z.map(() => of(k)));
  const leading = {
    ...(directions.length > 1 && {
      alpha: perRow((k) => directions[k][0]),
      beta: perRow((k) => directions[k][1]),
    }),
    ...(cells && { weight: perRow((k) => cells[k].weight) }),
  };
  const table = Object.fromEntries(
    [...RAY_COLUMNS, 'error' as const].map((name) => [name, rays.flatMap((ray) => ray[name])]),
  );
  return deliverEstimated<string>(
    session,
    { ...leading, ...table },
    [...Object.keys(leading), ...(flags.columns ?? RAY_COLUMNS)],
    flags,
  );
}
