import { brief, InputError, naming, ObstacleError } from '../errors.js';
import { checkColumn } from '../fields.js';
import { maxAbs, zeroColumns } from '../numerics/arrays.js';
import { refuseMisspelt } from '../spelling.js';
import { readCone } from './cone-rows.js';
import { traceCone } from './cone.js';
import { densitiesByGww } from './cross-check.js';
import { parseModel, type Model } from './model.js';
import { checkInRange } from './observables.js';
import { profileOf } from './profiles/index.js';
import { CENTRE, checkShells, shellWithin, type Profile } from './profiles/profile.js';
import { Label } from './radial/label.js';
import { KAPPA } from './units.js';

/** w, t and C are in Mpc, rho in Mpc^-2 and kretschmann in Mpc^-4. A has no unit, and B is in Mpc for each unit of y. */
export const EVOLVE_COLUMNS = ['w', 'y', 't', 'A', 'B', 'C', 'rho', 'kretschmann'] as const;

/** The observer metric, one row for each pair of w and y, with y running fastest. */
export interface ObserverMetric extends Record<(typeof EVOLVE_COLUMNS)[number], number[]> {
  /** An estimated bound on the relative error of A, B and C. */
  error: number[];
  /** Only with `crossCheck`: the density that the paper's `Gww` gives from A, B and C alone. */
  rho_Gww?: number[];
  /** With it, an estimated bound on its difference from `rho`, in Mpc^-2. */
  rho_Gww_err?: number[];
}

/** Where a cone meets the centre. */
interface Vertex {
  /** The time, in Mpc. */
  readonly t: number;
  /** dt/dw. */
  readonly rate: number;
}

/** Options of `evolve`. */
export interface EvolveOptions {
  /** Labels of past null cones, earlier or later than today's. By default each is the time at its vertex, in Mpc. */
  readonly w: ArrayLike<number>;
  /** Values of the model's own r. */
  readonly y: ArrayLike<number>;
  /** The paper's gamma(w), the time at the vertex of cone w, with its derivative. The default is t = w. */
  readonly gamma?: (w: number) => Vertex;
  /** Also work out the density from the metric's derivatives. The default is false. */
  readonly crossCheck?: boolean;
  /** Called for each cone that meets an obstacle, whose rows are then left out. By default the obstacle is thrown. */
  readonly onObstacle?: (error: ObstacleError, w: number) => void;
}

/** The rows of one cone, whose vertex is at time t. `rate` is dt/dw there. */
function addCone(
  profile: Profile,
  w: number,
  { t, rate }: Vertex,
  y: readonly number[],
  out: ObserverMetric,
): void {
  const { lambda, label = Label.PLAIN } = profile;
  const shells = y.map((own) => label.regular(own));
  const cone = traceCone(profile, t, { r: maxAbs(shells) });
  const { x, age, scale, B, error } = readCone(cone, 'r', shells);
  const byGww = out.rho_Gww ? densitiesByGww(cone, shells) : [];
  shells.forEach((r, i) => {
    const radius = Math.max(r, CENTRE);
    const { M, a, dM } = shellWithin(profile, radius);
    const C = radius * scale[i];
    // `KretschOC`, in terms of M / C^3 and of kappa rho from `rhoOC`.
    const mean = M / C ** 3;
    const local = (2 * Math.max(dM, 0)) / (C * C * B[i]);
    out.w.push(w);
    out.y.push(y[i]);
    out.t.push(r === 0 ? t : a + age[i]);
    out.A.push(rate * Math.exp(-x[i]));
    out.B.push(B[i] / label.slope(r));
    out.C.push(r * scale[i]);
    out.rho.push(local / KAPPA);
    out.kretschmann.push(
      48 * mean ** 2 - 16 * mean * local + 3 * local ** 2 + (4 * lambda * (2 * lambda + local)) / 3,
    );
    const relativeError = error[i] + (profile.uncertainty?.(radius) ?? 0);
    out.error.push(relativeError);
    out.rho_Gww?.push(byGww[i].rho);
    out.rho_Gww_err?.push(byGww[i].error + (relativeError * (local + 6 * mean)) / KAPPA);
  });
}

/**
 * The metric functions, the density and the Kretschmann scalar on any of the observer's cones.
 * Throws an `ObstacleError` if a cone does not reach the outermost shell, unless `onObstacle` is given.
 */
export function evolve(model: Model, options: EvolveOptions): ObserverMetric {
  const profile = profileOf(naming(() => parseModel(model)));
  refuseMisspelt(options, ['w', 'y', 'gamma', 'crossCheck', 'onObstacle']);
  checkColumn('w', options.w);
  checkColumn('y', options.y);
  const [cones, shells] = [Array.from(options.w), Array.from(options.y)];
  if (!cones.every(Number.isFinite)) throw new InputError('every w must be a finite number');
  checkShells(profile, shells);
  const out: ObserverMetric = {
    ...zeroColumns([...EVOLVE_COLUMNS, 'error'], 0),
    ...(options.crossCheck && { rho_Gww: [], rho_Gww_err: [] }),
  };
  for (const w of cones) {
    const vertex = options.gamma?.(w) ?? { t: w, rate: 1 };
    if (!(Number.isFinite(vertex.t) && vertex.rate > 0 && vertex.rate < Infinity))
      throw new InputError(
        `gamma must give a finite time and a positive rate, and does not at w = ${brief(w)}`,
      );
    try {
      addCone(profile, w, vertex, shells, out);
    } catch (error) {
      if (!(error instanceof ObstacleError)) throw error;
      error.message = `for w = ${brief(w)}, ${error.message}`;
      if (!options.onObstacle) throw error;
      options.onObstacle(error, w);
    }
  }
  checkInRange({ ...out }, ['error']);
  return out;
}
