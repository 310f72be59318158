import { naming } from '../errors.js';
import { checkColumn } from '../fields.js';
import { inRuns, logStretches, zeroColumns } from '../numerics/arrays.js';
import { ratesOn } from './cone-rates.js';
import { readCone } from './cone-rows.js';
import { traceCone, type Cone } from './cone.js';
import { forwardFlrw } from './forward-flrw.js';
import { distancesBetween, drifts, volumes } from './flrw-columns.js';
import { Friedmann, isDust } from './friedmann.js';
import { parseModel, type FlrwModel, type Model } from './model.js';
import {
  askedColumns,
  checkColumns,
  checkInRange,
  checkRedshifts,
  DUST_COLUMNS,
  FORWARD_COLUMNS,
  RATE_COLUMNS,
  type ForwardColumn,
  type Observables,
} from './observables.js';
import { profileOf } from './profiles/index.js';
import { CENTRE, type Profile } from './profiles/profile.js';
import { distanceModulus, KAPPA } from './units.js';

function readRows(profile: Profile, cone: Cone, first: number, end: number, out: Observables): void {
  const { r, age, scale, B, Bdot, error } = readCone(cone, 'x', logStretches(out.z.slice(first, end)));
  for (let i = 0, row = first; row < end; i++, row++) {
    const radius = Math.max(r[i], CENTRE);
    const { M, f, a, dM } = profile.shell(radius);
    const inner = r[i] / radius;
    const dust = (2 * Math.max(dM, 0)) / KAPPA;
    out.r[row] = r[i];
    out.dA[row] = r[i] * scale[i];
    out.mun[row] = (inner * inner * dust) / ((1 + out.z[row]) * Bdot[i]);
    out.H[row] = Bdot[i] / B[i];
    out.t[row] = inner === 0 ? profile.t0 : a + age[i];
    out.M[row] = inner * inner * inner * M;
    out.f[row] = inner * inner * f;
    // The round trip through t0 drops what stands in for the centre from a(0).
    out.a[row] = inner === 0 ? profile.t0 - (profile.t0 - a) : a;
    out.rho[row] = dust / ((radius * scale[i]) ** 2 * B[i]);
    out.error[row] = error[i] + (profile.uncertainty?.(radius) ?? 0);
  }
}

function forwardInhomogeneous(
  profile: Profile,
  zMax: number,
  out: Observables,
  columns: readonly ForwardColumn[],
): void {
  const cone = traceCone(profile, profile.t0, { x: Math.log1p(zMax) });
  inRuns(out.z.length, (first, end) => readRows(profile, cone, first, end, out));
  if (RATE_COLUMNS.some((column) => columns.includes(column)))
    Object.assign(out, ratesOn(cone, out.r, out.z));
  const { label } = profile;
  if (label) out.r = out.r.map((r) => label.own(r));
}

function finishFlrw(model: FlrwModel, out: Observables, columns: readonly ForwardColumn[]): void {
  if (columns.includes('volume')) Object.assign(out, { volume: volumes(new Friedmann(model), out) });
  if (columns.includes('dA12')) Object.assign(out, { dA12: distancesBetween(new Friedmann(model), out) });
  if (columns.includes('drift')) Object.assign(out, { drift: drifts(new Friedmann(model), out) });
  if (columns.includes('Hperp')) Object.assign(out, { Hperp: [...out.H] });
  for (const column of isDust(model) ? [] : DUST_COLUMNS)
    Object.defineProperty(out, column, { enumerable: false, get: () => checkColumns(model, [column]) });
}

/** Options of `forward`. */
export interface ForwardOptions<Name extends ForwardColumn = ForwardColumn> {
  /** Columns to give beyond the usual ones, such as `volume`. The default is none. */
  readonly columns?: readonly Name[];
}

/**
 * What the central observer sees today at each redshift. Redshifts may come in any order.
 * Throws an `ObstacleError` if the cone does not reach the largest. With radiation or dark energy
 * other than Lambda there is no mun, M, f, a or rho, and reading one throws an `InputError`.
 */
export function forward<Name extends ForwardColumn = never>(
  model: Model,
  z: ArrayLike<number>,
  options: ForwardOptions<Name> = {},
): Observables & Record<Name, number[]> {
  const checked = naming(() => parseModel(model));
  const columns = askedColumns(checked, options);
  checkColumn('z', z);
  const out = zeroColumns([...FORWARD_COLUMNS, 'error'], z.length);
  for (let row = 0; row < z.length; row++) out.z[row] = z[row];
  const zMax = checkRedshifts(out.z);
  if (checked.kind === 'flrw') forwardFlrw(checked, zMax, out);
  else forwardInhomogeneous(profileOf(checked), zMax, out, columns);
  for (let row = 0; row < z.length; row++) {
    out.dL[row] = out.dA[row] * (1 + out.z[row]) * (1 + out.z[row]);
    out.distmod[row] = distanceModulus(out.dL[row]);
  }
  if (checked.kind === 'flrw') finishFlrw(checked, out, columns);
  checkInRange(out, ['z', 'distmod', 'a', 'error']);
  return out as Observables & Record<Name, number[]>;
}
