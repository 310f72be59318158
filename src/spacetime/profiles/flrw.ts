import { shellAge } from '../age.js';
import type { FlrwModel } from '../model.js';
import { SPEED_OF_LIGHT } from '../units.js';
import type { Shell } from '../worldline.js';
import type { Profile } from './profile.js';

export class FlrwProfile implements Profile {
  readonly lambda: number;
  /** The age. A model without a bang counts time from today instead. */
  readonly t0: number;
  readonly end = Infinity;
  readonly hasBang: boolean;
  /** In 1/Mpc. */
  readonly hubble: number;
  readonly Ok0: number;
  /** M and f over the cube and the square of today's areal radius. */
  readonly mass: number;
  readonly energy: number;
  /** The r of the antipode; Infinity unless the model is closed. */
  readonly antipode: number;
  private readonly curvature: number;

  constructor({ H0, Om0, Ode0 }: FlrwModel) {
    const hubble = (this.hubble = H0 / SPEED_OF_LIGHT);
    this.Ok0 = 1 - (Om0 + Ode0);
    this.lambda = 3 * Ode0 * hubble * hubble;
    this.mass = (Om0 * hubble * hubble) / 2;
    this.energy = this.Ok0 * hubble * hubble;
    this.curvature = Math.sqrt(Math.abs(this.energy));
    this.antipode = this.energy < 0 ? Math.PI / this.curvature : Infinity;
    const age = shellAge(1, hubble, this.mass, this.lambda);
    this.hasBang = age < Infinity;
    this.t0 = this.hasBang ? age : 0;
  }

  /** Today's areal radius of the shell at comoving distance r. */
  radiusToday(r: number): number {
    const { energy, curvature } = this;
    return energy === 0 ? r : (energy > 0 ? Math.sinh(curvature * r) : Math.sin(curvature * r)) / curvature;
  }

  shell(r: number): Shell {
    const { mass, energy, curvature } = this;
    const R = this.radiusToday(r);
    const W = energy > 0 ? Math.cosh(curvature * r) : Math.cos(curvature * r);
    const shell = {
      M: mass * R * R * R,
      f: energy * R * R,
      a: 0,
      W,
      dM: 3 * mass * R * R,
      df: 2 * energy * R,
      da: 0,
    };
    return this.hasBang ? shell : { ...shell, anchor: { R, V: this.hubble * R } };
  }

  nextBreak(from: number, to: number): number {
    return from < this.antipode ? Math.min(to, this.antipode) : to;
  }
}
