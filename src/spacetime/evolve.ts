import { brief, InputError } from '../errors.js';
import { maxAbs, zeroColumns } from '../numerics/arrays.js';
import { readCone } from './cone-rows.js';
import { traceCone } from './cone.js';
import { parseModel, type Model } from './model.js';
import { checkInRange } from './observables.js';
import { profileOf } from './profiles/index.js';
import { CENTRE } from './profiles/profile.js';
import { KAPPA } from './units.js';

export const EVOLVE_COLUMNS = ['w', 'y', 't', 'A', 'B', 'C', 'rho', 'kretschmann'] as const;

/** The observer metric, one row for each pair of w and y, with y running fastest. */
export interface ObserverMetric extends Record<(typeof EVOLVE_COLUMNS)[number], number[]> {
  /** An estimated bound on the relative error of A, B and C. */
  error: number[];
}

export interface EvolveOptions {
  /** Labels of past null cones, earlier or later than today's. */
  readonly w: ArrayLike<number>;
  /** Values of the model's own r. */
  readonly y: ArrayLike<number>;
  /** The paper's gamma(w), the time at the vertex of cone w, with its derivative. The default is t = w. */
  readonly gamma?: (w: number) => { readonly t: number; readonly rate: number };
}

/** The metric functions, the density and the Kretschmann scalar on any of the observer's cones. */
export function evolve(model: Model, options: EvolveOptions): ObserverMetric {
  const profile = profileOf(parseModel(model));
  const { lambda } = profile;
  const [cones, shells] = [Array.from(options.w), Array.from(options.y)];
  if (!cones.every(Number.isFinite)) throw new InputError('every w must be a finite number');
  if (!shells.every((y) => y >= 0 && y < Infinity))
    throw new InputError('every y must be finite and not negative');
  const out = zeroColumns([...EVOLVE_COLUMNS, 'error'], cones.length * shells.length);
  cones.forEach((w, k) => {
    const { t, rate } = options.gamma?.(w) ?? { t: w, rate: 1 };
    if (!(Number.isFinite(t) && rate > 0 && rate < Infinity)) {
      throw new InputError(
        `gamma must give a finite time and a positive rate, and does not at w = ${brief(w)}`,
      );
    }
    let cone;
    try {
      cone = traceCone(profile, t, { r: maxAbs(shells) });
    } catch (error) {
      if (error instanceof InputError) error.message = `for w = ${brief(w)}, ${error.message}`;
      throw error;
    }
    const { x, age, scale, B, error } = readCone(cone, 'r', shells);
    shells.forEach((y, i) => {
      const row = k * shells.length + i;
      const radius = Math.max(y, CENTRE);
      const { M, a, dM } = profile.shell(radius);
      const C = radius * scale[i];
      // `KretschOC`, in terms of M / C^3 and of kappa rho from `rhoOC`.
      const mean = M / C ** 3;
      const local = (2 * Math.max(dM, 0)) / (C * C * B[i]);
      out.w[row] = w;
      out.y[row] = y;
      out.t[row] = y === 0 ? t : a + age[i];
      out.A[row] = rate * Math.exp(-x[i]);
      out.B[row] = B[i];
      out.C[row] = y * scale[i];
      out.rho[row] = local / KAPPA;
      out.kretschmann[row] =
        48 * mean ** 2 - 16 * mean * local + 3 * local ** 2 + (4 * lambda * (2 * lambda + local)) / 3;
      out.error[row] = error[i];
    });
  });
  checkInRange(out, ['error']);
  return out;
}
