// The equations of a ray and of its beam in a quasi-spherical Szekeres model, as comoving observers see them.
// `nullcone check szekeres-optics` derives each from the metric, under the name that its comment gives.
//
// A place is r and a unit vector n. A direction D in the local rest frame is a unit vector too, with mu = D.n along the
// shell's normal. No angle appears, so the poles need no care, and in flat space D is constant. Rates are per unit of
// lookback time, -t. With nu = (P', Q', S')/S, the radial scale factor is B = (R' + R nu.n)/W.
import type { Shell, ShellState } from '../shell.js';
import { combine, cross, dot, times, type Vector } from './vector.js';

/** What the spacetime is like at one event. */
export interface Medium {
  readonly B: number;
  /** The expansion rates along the shell's normal and across it. */
  readonly Hpar: number;
  readonly Hperp: number;
  /** 4 pi rho: `density`. */
  readonly matter: number;
  /** 4 pi rho - 3 M / R^3. The electric Weyl tensor is this times n n - 1/3: `tidal`. */
  readonly tide: number;
}

export interface RayRates {
  readonly mu: number;
  readonly r: number;
  readonly n: Vector;
  /** The angular velocity of D. The screen turns with it. */
  readonly spin: Vector;
  /** Of ln(1 + z): `redshift`. */
  readonly x: number;
}

export function mediumAt(
  { M, dM, W }: Shell,
  { R, V, B: radial, Bdot }: ShellState,
  nu: Vector,
  n: Vector,
): Medium {
  const along = dot(nu, n);
  const shift = along === 0 ? 0 : along / W;
  const B = radial + R * shift;
  return {
    B,
    Hpar: (Bdot + V * shift) / B,
    Hperp: V / R,
    matter: (dM + 3 * M * shift) / (R * R * B),
    tide: (dM - (3 * M * radial) / R) / (R * R * B),
  };
}

/** `direction` and `position`. */
export function ratesAt(
  { f, W }: Shell,
  R: number,
  { B, Hpar, Hperp }: Medium,
  nu: Vector,
  n: Vector,
  D: Vector,
): RayRates {
  const mu = dot(D, n);
  const r = mu / B;
  // Near the centre 1 - W would cancel.
  const deficit = W > 0 ? -f / (1 + W) : 1 - W;
  let spin = times(deficit / R - (Hpar - Hperp) * mu, cross(n, D));
  let drift = combine(1 / R, D, -mu / R, n);
  if (nu[0] !== 0 || nu[1] !== 0 || nu[2] !== 0) {
    // From shell to shell, the angles of fixed p and q are boosted by -nu and rotated by this.
    const twist: Vector = [-nu[1], nu[0], 0];
    spin = combine(1, spin, r, combine(deficit / W, cross(n, nu), 1, twist));
    drift = combine(1, drift, r, combine(1, combine(dot(nu, n), n, -1, nu), 1, cross(twist, n)));
  }
  return { mu, r, n: drift, spin, x: Hperp + mu * mu * (Hpar - Hperp) };
}

/** The optical tidal matrix over (1 + z)^2, on the screen's two axes: T11, T12 and T22. `focusing` and `tidal`. */
export function tidalMatrix({ matter, tide }: Medium, n: Vector, D: Vector, screen: Vector): Vector {
  const [first, second] = [dot(n, screen), dot(n, cross(D, screen))];
  const stretch = -tide * (first * first - second * second);
  return [-matter + stretch, -2 * tide * first * second, -matter - stretch];
}
