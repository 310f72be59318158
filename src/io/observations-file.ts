import { relativeRounding, type PrintedObservations } from '../spacetime/inversion/rows.js';
import { luminosityDistance } from '../spacetime/units.js';
import { openTable, type TableOptions } from './table/columns.js';
import { COUNTS, DIAMETER_DISTANCE, DISTANCE_MODULUS, LUMINOSITY_DISTANCE, REDSHIFT } from './table/roles.js';

const MAX_TABLE_ROWS = 2_000_000;

const PER_TIME = { unit: '1/Mpc', isGeometric: true };

const OBSERVATION_ROLES = {
  z: REDSHIFT,
  dA: DIAMETER_DISTANCE,
  dL: LUMINOSITY_DISTANCE,
  distmod: DISTANCE_MODULUS,
  mun: COUNTS,
  drift: { names: ['drift', 'redshift_drift', 'dz/dt', 'zdot'], ...PER_TIME },
  drift_err: { names: ['drift_err', 'drift_error', 'sigma_drift'], errorOf: 'drift', ...PER_TIME },
};

export interface ObservationsFile extends PrintedObservations {
  readonly lines: readonly number[];
}

/** With `wantsDrift`, that column is read too. Its cells may be empty. */
export async function readObservations(
  path: string,
  options: TableOptions,
  wantsDrift = false,
): Promise<ObservationsFile> {
  const table = await openTable(path, OBSERVATION_ROLES, options);
  const kinds = ['dA', 'dL', 'distmod'] as const;
  const redshift = table.required('z');
  const kind = kinds.find((each) => table.chosen.includes(each)) ?? table.firstOf(...kinds);
  const [distance, counts] = [table.required(kind), table.required('mun')];
  const drift = wantsDrift ? table.required('drift') : undefined;
  const driftErr = drift && table.optional('drift_err');
  const [z, given, mun, drifts, errors, lines]: number[][] = [[], [], [], [], [], []];
  await table.scan(
    (row) => {
      z.push(redshift.of(row));
      given.push(distance.printed(row));
      mun.push(counts.printed(row));
      const hasDrift = drift && !drift.isMissing(row);
      if (drift) drifts.push(hasDrift ? drift.printed(row) : NaN);
      if (driftErr) errors.push(hasDrift ? driftErr.of(row) : 0);
      lines.push(row.line);
    },
    { maxRows: MAX_TABLE_ROWS },
  );
  // Reciprocity, as corrected: see docs/errata.md on `rcprct`.
  const dA = distance
    .scaled(given)
    .map((value, row) =>
      kind === 'dA' ? value : (kind === 'dL' ? value : luminosityDistance(value)) / (1 + z[row]) ** 2,
    );
  const rounding = {
    dA: relativeRounding(given)?.map((share, row) =>
      kind === 'distmod' ? (share * Math.abs(given[row]) * Math.LN10) / 5 || 0 : share,
    ),
    mun: relativeRounding(mun),
    drift: relativeRounding(drifts.map((value) => value || 0)),
  };
  if (options.littleH !== undefined && !table.usesLittleH)
    options.listener.warn('--little-h applies to none of these data');
  return {
    z,
    dA,
    mun: counts.scaled(mun),
    drift: drift?.scaled(drifts),
    driftErr: driftErr && errors,
    rounding,
    lines,
  };
}
