// The Friedmann equation with radiation, dust, curvature and dark energy of w = w0 + wa z / (1 + z).
import { findRoot } from '../numerics/roots.js';
import type { FlrwModel } from './model.js';
import { SPEED_OF_LIGHT } from './units.js';

/** In x = ln(1 + z). The rate has no dip narrower than this that does not show as a minimum between steps. */
const SEARCH_STEP = 0.05;

export function isDust({ Or0 = 0, Ode0, w0 = -1, wa = 0 }: FlrwModel): boolean {
  return Or0 === 0 && (Ode0 === 0 || (w0 === -1 && wa === 0));
}

/** Exactly 0 if it is no more than the rounding of its terms. */
export function curvatureDensity({ Om0, Ode0, Or0 = 0 }: FlrwModel): number {
  const rest = 1 - (Om0 + Ode0) - Or0;
  return Math.abs(rest) <= (Number.EPSILON / 2) * (Om0 + Math.abs(Ode0) + Or0) ? 0 : rest;
}

export class Friedmann {
  /** In 1/Mpc. */
  readonly hubble: number;
  readonly Ok0: number;
  readonly isDust: boolean;
  /** The r of the antipode; Infinity unless the model is closed. */
  readonly antipode: number;
  /** One over the radius of curvature. */
  readonly curvature: number;

  constructor(private readonly model: FlrwModel) {
    this.hubble = model.H0 / SPEED_OF_LIGHT;
    this.Ok0 = curvatureDensity(model);
    this.isDust = isDust(model);
    this.curvature = Math.sqrt(Math.abs(this.Ok0 * this.hubble * this.hubble));
    this.antipode = this.Ok0 < 0 ? Math.PI / this.curvature : Infinity;
  }

  /** Today's areal radius of the shell at comoving distance r. */
  radiusToday(r: number): number {
    const { Ok0, curvature } = this;
    return curvature === 0 ? r : (Ok0 > 0 ? Math.sinh(curvature * r) : Math.sin(curvature * r)) / curvature;
  }

  /** (H / H0)^2. */
  rateSquared(z: number): number {
    return 1 + this.gain(z);
  }

  /** What the parts of (H / H0)^2 have gained since today. */
  gain(z: number): number {
    const dust = z * (this.model.Om0 * (3 + z * (3 + z)) + this.Ok0 * (2 + z));
    return this.isDust
      ? dust
      : dust + this.radiationGain(z) + this.model.Ode0 * Math.expm1(this.darkGrowth(z));
  }

  /** The factor by which cancellation magnifies rounding in `rateSquared`. */
  condition(z: number): number {
    const { Om0, Ode0 } = this.model;
    // Ok0 is itself a rounded difference.
    const curvature = Om0 === 0 && Ode0 === 1 ? 0 : Om0 + Math.abs(Ode0) + Math.abs(this.Ok0);
    let size = 1 + z * (Om0 * (3 + z * (3 + z)) + curvature * (2 + z));
    if (!this.isDust) {
      const growth = this.darkGrowth(z);
      size +=
        this.radiationGain(z) +
        Math.abs(Ode0) * (Math.abs(Math.expm1(growth)) + Math.abs(growth) * Math.exp(growth));
    }
    return size / this.rateSquared(z);
  }

  /** Whether any part of the density grows without bound into the past. */
  get mayHaveBang(): boolean {
    const { Om0, Or0 = 0, Ode0, w0 = -1, wa = 0 } = this.model;
    return Om0 > 0 || Or0 > 0 || this.Ok0 > 0 || (Ode0 > 0 && w0 + wa > -1);
  }

  /** The redshift of a bounce at or below `limit`. */
  bounce(limit: number): number | undefined {
    const rate = (z: number): number => this.rateSquared(z);
    const stalled = this.slowest(limit).find((z) => !(rate(z) > 0));
    return stalled === undefined ? undefined : findRoot(rate, 0, stalled);
  }

  private radiationGain(z: number): number {
    return (this.model.Or0 ?? 0) * z * (2 + z) * (2 + z * (2 + z));
  }

  /** The logarithm of the dark energy's density over today's. */
  private darkGrowth(z: number): number {
    const { w0 = -1, wa = 0 } = this.model;
    return 3 * ((1 + w0 + wa) * Math.log1p(z) - (wa * z) / (1 + z));
  }

  /** Ascending redshifts up to `limit`, among which is each minimum of the rate. */
  private slowest(limit: number): number[] {
    if (this.isDust)
      return [this.Ok0 < 0 ? Math.min(limit, Math.max(0, (-2 * this.Ok0) / (3 * this.model.Om0) - 1)) : 0];
    const slope = (x: number): number =>
      this.rateSquared(Math.expm1(x + 1e-6)) - this.rateSquared(Math.expm1(x - 1e-6));
    const end = Math.log1p(limit);
    const found: number[] = [];
    for (let x = 0; x < end; x += SEARCH_STEP) {
      const next = Math.min(end, x + SEARCH_STEP);
      found.push(Math.expm1(slope(x) < 0 && slope(next) > 0 ? findRoot(slope, x, next) : next));
    }
    return found;
  }
}
