// The usual void parametrisation: with R = r today, 2M = Om0 H0^2 r^3, and `LTev` today gives f.
import { ObstacleError } from '../../errors.js';
import { findRoot } from '../../numerics/roots.js';
import { shellAge } from '../history/age.js';
import type { VoidModel } from '../model.js';
import type { Names } from '../models/names.js';
import { RadialFunctions } from '../radial/functions.js';
import { SPEED_OF_LIGHT } from '../units.js';
import { stateAt } from '../history/worldline.js';
import type { Shell } from '../shell.js';
import { CENTRE, distanceToCentralLimit, type Profile } from './profile.js';

/** A curvature below this share of H^2 is what rounding leaves of a flat model. */
const FLAT = 4e-15;

type VoidFormulas = Omit<VoidModel, 'kind'>;

function functionsOf({ Om0, H0, table }: VoidFormulas, names: Names): RadialFunctions {
  return new RadialFunctions(
    names,
    { Om0, H0 },
    { table, sizesOf: ([Om, H]) => [1 + Math.abs(Om), Math.abs(H)] },
  );
}

/** In 1/Mpc. */
export function centralHubbleRate(model: VoidFormulas, names: Names): number {
  return functionsOf(model, names).valuesAt(CENTRE)[1] / SPEED_OF_LIGHT;
}

/** The Hubble rate of a shell with this density parameter and age; NaN if none near `guess` has it. */
function rateForAge(Om: number, lambda: number, age: number, guess: number): number {
  const excess = (H: number): number => shellAge(1, H, (Om * H * H) / 2, lambda) - age;
  const factor = excess(guess) > 0 ? 1.25 : 0.8;
  for (let H = guess, tries = 0; tries < 40 && Om >= 0; H *= factor, tries++) {
    if (excess(H * factor) > 0 !== factor > 1) return findRoot(excess, H, H * factor);
  }
  return NaN;
}

/** In km/s/Mpc. */
export function centralRateForAge(model: Omit<VoidFormulas, 'H0'>, names: Names, age: number): number {
  const [Om] = functionsOf({ ...model, H0: '1' }, names).valuesAt(CENTRE);
  return (
    SPEED_OF_LIGHT *
    rateForAge(Om, model.lambda, age, Math.max(1 / age, Math.sqrt(Math.max(0, model.lambda))))
  );
}

export class VoidProfile implements Profile {
  readonly lambda: number;
  readonly t0: number;
  readonly end: number;
  readonly functions: RadialFunctions;
  private readonly simultaneous: boolean;
  /** The error of the central values, and so of the age. */
  private readonly cusp: number;

  constructor(model: VoidModel, names: Names) {
    this.lambda = model.lambda;
    this.simultaneous = model.bang === 'simultaneous';
    this.functions = functionsOf(model, names);
    this.end = this.functions.end;
    const [Om, H] = this.parameters(CENTRE);
    this.cusp =
      distanceToCentralLimit((r) => this.parameters(r)[0], 1e-9) +
      distanceToCentralLimit((r) => this.parameters(r)[1] / H, 1e-9);
    if (!(Om >= 0 && H > 0 && this.cusp < 0.01)) {
      const detail = 'Om0 must be finite and not negative there, and H0 finite and positive';
      throw new ObstacleError(
        'irregular-centre',
        { r: 0 },
        'the model is not regular at the centre,',
        detail,
      );
    }
    this.t0 = this.age(Om, H);
    if (this.t0 === Infinity)
      throw new ObstacleError('no-bang', { r: 0 }, 'the shells do not come from a bang');
  }

  nextBreak(from: number, to: number): number {
    return this.functions.nextBreak(from, to);
  }

  uncertainty(r: number): number {
    return this.functions.uncertainty(r) + this.cusp;
  }

  shell(r: number): Shell {
    const [Om, givenH, dOm, givenRate] = this.parameters(r);
    const H = this.simultaneous ? rateForAge(Om, this.lambda, this.t0, givenH) : givenH;
    const age = this.simultaneous ? this.t0 : this.age(Om, H);
    const mass = (Om * H * H) / 2;
    const curvature = (1 - Om) * H * H - this.lambda / 3;
    const energy = Math.abs(curvature) < FLAT * H * H ? 0 : curvature;
    // How today's radius of a unit shell answers to a change in its mass and energy, at a fixed age.
    const response = (dM: number, df: number): number =>
      stateAt({ M: mass, f: energy, a: 0, W: 1, dM, df, da: 0 }, this.lambda, age)?.B ?? NaN;
    const fromOm = response((dOm * H * H) / 2, -dOm * H * H);
    const perH = response(Om * H, 2 * (1 - Om) * H);
    const dH = this.simultaneous ? -fromOm / perH : givenRate;
    const massRate = (dOm * H * H) / 2 + Om * H * dH;
    const energyRate = 2 * (1 - Om) * H * dH - dOm * H * H;
    const W = Math.sqrt(1 + energy * r * r);
    return {
      M: mass * r * r * r,
      f: energy * r * r,
      a: this.t0 - age,
      W,
      dM: ((3 * mass + r * massRate) * r * r) / W,
      df: ((2 * energy + r * energyRate) * r) / W,
      da: this.simultaneous ? 0 : (fromOm + perH * dH) / (H * W),
    };
  }

  /** Om0, H0 in 1/Mpc, and their r derivatives. */
  private parameters(r: number): number[] {
    return this.functions.valuesAt(r).map((value, k) => value / (k % 2 ? SPEED_OF_LIGHT : 1));
  }

  private age(Om: number, H: number): number {
    return shellAge(1, H, (Om * H * H) / 2, this.lambda);
  }
}
