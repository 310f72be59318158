import { InputError } from '../../errors.js';
import { shellAge } from '../history/age.js';
import { Friedmann } from '../friedmann.js';
import type { FlrwModel } from '../model.js';
import type { Shell } from '../shell.js';
import type { Profile } from './profile.js';

/** A model of dust and Lambda, as LT shells. */
export class FlrwProfile extends Friedmann implements Profile {
  readonly lambda: number;
  /** The age. A model without a bang counts time from today instead. */
  readonly t0: number;
  readonly end = Infinity;
  readonly hasBang: boolean;
  /** M and f over the cube and the square of today's areal radius. */
  readonly mass: number;
  readonly energy: number;

  constructor(model: FlrwModel) {
    super(model);
    if (!this.isDust)
      throw new InputError(
        'this needs a model of dust and Lambda, and this one has radiation or other dark energy',
      );
    const { hubble } = this;
    this.lambda = 3 * model.Ode0 * hubble * hubble;
    this.mass = (model.Om0 * hubble * hubble) / 2;
    this.energy = this.Ok0 * hubble * hubble;
    const age = shellAge(1, hubble, this.mass, this.lambda);
    this.hasBang = age < Infinity;
    this.t0 = this.hasBang ? age : 0;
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
