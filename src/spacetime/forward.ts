import { naming, type Place } from '../errors.js';
import { checkColumn } from '../fields.js';
import { inRuns, logStretches, zeroColumns } from '../numerics/arrays.js';
import { evaluate } from '../numerics/chebyshev.js';
import { ratesOn } from './cone-rates.js';
import { readCone, redshiftsOnCone, type ConeRows } from './cone-rows.js';
import { traceConeAsFarAsItGoes } from './cone.js';
import { forwardFlrw } from './forward-flrw.js';
import { distancesBetween, drifts, volumes } from './flrw-columns.js';
import { Friedmann, isDust } from './friedmann.js';
import { parseModel, type FlrwModel, type Model } from './model.js';
import { branchesOf, LOOK_AHEAD, pointsAt, unreached, type PiecePoint } from './monotone.js';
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
  type SharedRedshift,
} from './observables.js';
import { profileOf } from './profiles/index.js';
import { CENTRE, shellWithin, type Profile } from './profiles/profile.js';
import { Label } from './radial/label.js';
import { distanceModulus, KAPPA } from './units.js';

function fillRows(
  profile: Profile,
  { r, age, scale, B, Bdot, error }: ConeRows,
  first: number,
  out: Observables,
): void {
  for (let i = 0, row = first; i < r.length; i++, row++) {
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

/** Fills in the rows, each for the nearest shell that has its redshift. */
function forwardInhomogeneous(
  profile: Profile,
  zMax: number,
  out: Observables,
  columns: readonly ForwardColumn[],
  mayFall: boolean,
): SharedRedshift[] {
  const { label = Label.PLAIN, t0 } = profile;
  const goal = Math.log1p(zMax);
  const cone = traceConeAsFarAsItGoes(profile, t0, { x: mayFall ? goal + LOOK_AHEAD : goal, mayFall });
  const redshifts = redshiftsOnCone(cone);
  const placeAt = ({ piece, u }: PiecePoint): Place => {
    const { start, width, age } = cone.pieces[piece];
    const r = start.r + width * u;
    return { r: label.own(r), t: shellWithin(profile, Math.max(r, CENTRE)).a + evaluate(age, u) };
  };
  const branches = mayFall ? branchesOf(redshifts) : [];
  if (
    cone.obstacle &&
    !cone.pieces.some(({ end }) => end.x >= goal) &&
    !branches.some((branch) => branch[0].x[0] >= goal)
  )
    throw mayFall ? unreached(branches, cone.obstacle, placeAt) : cone.obstacle;
  const shared: SharedRedshift[] = [];
  const nearestAt = (x: number, row: number): PiecePoint => {
    const points = pointsAt(redshifts, branches, x);
    if (points.length === 1) return points[0];
    const { r, scale } = readCone(
      cone,
      'x',
      points.map(() => x),
      points,
    );
    shared.push({ row, r: r.map((each) => label.own(each)), dA: r.map((each, k) => each * scale[k]) });
    return points[0];
  };
  inRuns(out.z.length, (first, end) => {
    const x = logStretches(out.z.slice(first, end));
    const points = branches.length > 1 ? x.map((each, i) => nearestAt(each, first + i)) : undefined;
    fillRows(profile, readCone(cone, 'x', x, points), first, out);
  });
  if (RATE_COLUMNS.some((column) => columns.includes(column)))
    Object.assign(out, ratesOn(cone, out.r, out.z));
  if (profile.label) out.r = out.r.map((r) => label.own(r));
  return shared;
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
  /** Called if the redshift turns back, so that several shells have one that is asked for. Its row is for the nearest. */
  readonly onShared?: (shared: readonly SharedRedshift[]) => void;
}

function observe(model: Model, z: ArrayLike<number>, options: ForwardOptions, mayFall: boolean): Observables {
  const checked = naming(() => parseModel(model));
  const columns = askedColumns(checked, options);
  checkColumn('z', z);
  const out = zeroColumns([...FORWARD_COLUMNS, 'error'], z.length);
  for (let row = 0; row < z.length; row++) out.z[row] = z[row];
  const zMax = checkRedshifts(out.z);
  let shared: SharedRedshift[] = [];
  if (checked.kind === 'flrw') forwardFlrw(checked, zMax, out);
  else shared = forwardInhomogeneous(profileOf(checked), zMax, out, columns, mayFall);
  for (let row = 0; row < z.length; row++) {
    out.dL[row] = out.dA[row] * (1 + out.z[row]) * (1 + out.z[row]);
    out.distmod[row] = distanceModulus(out.dL[row]);
  }
  if (checked.kind === 'flrw') finishFlrw(checked, out, columns);
  checkInRange(out, ['z', 'distmod', 'a', 'error']);
  if (shared.length > 0) options.onShared?.(shared);
  return out;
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
  return observe(model, z, options, true) as Observables & Record<Name, number[]>;
}

/** As `forward`, for work that takes the redshift as a coordinate. A redshift that turns back is then an obstacle. */
export function forwardRising<Name extends ForwardColumn = never>(
  model: Model,
  z: ArrayLike<number>,
  options: ForwardOptions<Name> = {},
): Observables & Record<Name, number[]> {
  return observe(model, z, options, false) as Observables & Record<Name, number[]>;
}
