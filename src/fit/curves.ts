// The observables that follow from the expansion rate and the density along the cone. With both
// positive, the distance has its maximum just where P vanishes, so every trial is a regular LT model.
// Classical Runge-Kutta (order 4) on an even grid in x = ln(1 + z).
import { zeros } from '../numerics/arrays.js';
import { interpolate } from '../numerics/grid.js';
import { shellAge } from '../spacetime/history/age.js';
import { KAPPA } from '../spacetime/units.js';

/** At the points and midpoints of the grid. */
export interface Profiles {
  /** The expansion rate along the line of sight. */
  readonly H: readonly number[];
  /** kappa rho. */
  readonly density: readonly number[];
}

export const GRID_STEPS = 128;

/** The profiles for some parameters, on a grid from 0 to `xEnd`. */
export type Shape = (parameters: readonly number[], xEnd: number, steps?: number) => Profiles;

/** C, P, the integral of mun dz, and for a given Lambda also N, M and the look-back time. */
function rates(
  e: number,
  H: number,
  density: number,
  lambda: number,
  y: readonly number[],
  into: number[],
): void {
  const C = y[0];
  const P = y[1];
  into[0] = P / (e * H);
  into[1] = (-e * density * C) / (2 * H);
  into[2] = (density * C * C) / (KAPPA * H);
  if (y.length === 3) return;
  into[3] = (1 - (P * P) / (e * e) - lambda * C * C) / (2 * e * H) + (P * C) / (e * e);
  into[4] = (density * C * (e * y[3] + (P * C) / e)) / (2 * H);
  into[5] = 1 / H;
}

export class Curves {
  private readonly step: number;
  /** Each column over the power of x with which it vanishes. */
  private readonly scaled: number[][];

  /** Without `lambda` there is no M, f or a, which data never need. */
  constructor(
    readonly xEnd: number,
    private readonly profiles: Profiles,
    private readonly lambda?: number,
  ) {
    const { H, density } = profiles;
    const steps = (H.length - 1) / 2;
    const h = (this.step = xEnd / steps);
    const limits = [
      1 / H[0],
      1,
      density[0] / (3 * KAPPA * H[0] ** 3),
      1 / H[0],
      density[0] / (6 * H[0] ** 3),
      1 / H[0],
    ];
    const size = lambda === undefined ? 3 : 6;
    const [y, trial, slope, sum] = [zeros(size), zeros(size), zeros(size), zeros(size)];
    y[1] = 1;
    this.scaled = y.map((_, k) => zeros(steps + 1).fill(limits[k], 0, 1));
    const growth = Math.exp(h / 2);
    for (let i = 0, e = 1; i < steps; i++, e *= growth * growth) {
      for (let stage = 0; stage < 4; stage++) {
        const half = (stage + 1) >> 1;
        for (let k = 0; k < size; k++) trial[k] = y[k] + ((half * h) / 2) * slope[k];
        rates(
          half === 0 ? e : half === 1 ? e * growth : e * growth * growth,
          H[2 * i + half],
          density[2 * i + half],
          lambda ?? 0,
          trial,
          slope,
        );
        for (let k = 0; k < size; k++) sum[k] = (stage === 0 ? 0 : sum[k]) + (half === 1 ? 2 : 1) * slope[k];
      }
      const x = (i + 1) * h;
      for (let k = 0; k < size; k++) {
        y[k] += (h / 6) * sum[k];
        this.scaled[k][i + 1] = y[k] / (k === 1 ? 1 : k === 3 ? x * x : k === 2 || k === 4 ? x * x * x : x);
      }
    }
  }

  /** The diameter distance. */
  C(x: number): number {
    return x * this.read(0, x);
  }

  P(x: number): number {
    return this.read(1, x);
  }

  H(x: number): number {
    return interpolate(this.profiles.H, (2 * x) / this.step);
  }

  /** The integral of mun dz from 0. */
  massWithin(x: number): number {
    return x * x * x * this.read(2, x);
  }

  mun(x: number): number {
    return (
      (interpolate(this.profiles.density, (2 * x) / this.step) * this.C(x) ** 2) /
      (KAPPA * Math.exp(x) * this.H(x))
    );
  }

  /** With a(0) = 0. `a` is not finite where this shell or the central one has no bang. */
  functions(x: number): { M: number; f: number; a: number } {
    const lambda = this.lambda ?? 0;
    const shell = (at: number): { R: number; V: number; M: number } => {
      const R = this.read(0, at);
      return { R, V: (Math.exp(at) * this.read(3, at)) / R, M: this.read(4, at) };
    };
    const [{ R, V, M }, centre] = [shell(x), shell(0)];
    const a =
      shellAge(centre.R, centre.V, centre.M, lambda) - x * this.read(5, x) - shellAge(R, V, M, lambda);
    return { M: x * x * x * M, f: x * x * (V * V - (2 * M) / R - (lambda * R * R) / 3), a };
  }

  private read(column: number, x: number): number {
    return interpolate(this.scaled[column], x / this.step);
  }
}
