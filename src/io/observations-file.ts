import type { Observations } from '../spacetime/inversion/data.js';
import { luminosityDistance } from '../spacetime/units.js';
import { openTable, type ColumnNames } from './table/columns.js';
import { COUNTS, DIAMETER_DISTANCE, DISTANCE_MODULUS, LUMINOSITY_DISTANCE, REDSHIFT } from './table/roles.js';

const MAX_TABLE_ROWS = 2_000_000;

const OBSERVATION_ROLES = {
  z: REDSHIFT,
  dA: DIAMETER_DISTANCE,
  dL: LUMINOSITY_DISTANCE,
  distmod: DISTANCE_MODULUS,
  mun: COUNTS,
};

export interface ObservationsFile extends Observations {
  readonly lines: readonly number[];
  /** Which columns were taken. */
  readonly note: string;
}

export async function readObservations(path: string, own: ColumnNames = {}): Promise<ObservationsFile> {
  const table = await openTable(path, OBSERVATION_ROLES, own);
  const kinds = ['dA', 'dL', 'distmod'] as const;
  const redshift = table.required('z');
  const kind = kinds.find((each) => Object.hasOwn(own, each)) ?? table.firstOf(...kinds);
  const [distance, counts] = [table.required(kind), table.required('mun')];
  const [z, dA, mun, lines]: number[][] = [[], [], [], []];
  await table.scan((row) => {
    const [at, given] = [redshift.of(row), distance.of(row)];
    z.push(at);
    // Reciprocity, as corrected: see docs/errata.md on `rcprct`.
    dA.push(kind === 'dA' ? given : (kind === 'dL' ? given : luminosityDistance(given)) / (1 + at) ** 2);
    mun.push(counts.of(row));
    lines.push(row.line);
  }, MAX_TABLE_ROWS);
  return { z, dA, mun, lines, note: table.describe() };
}
