// An LT model by its density today. With R = r today, M is the integral of 4 pi rho r^2, and each shell
// has the f with which it reaches r at the age t0. It may be past its turnaround by then.
import { ObstacleError } from '../../errors.js';
import { lastAtMost, maxAbs } from '../../numerics/arrays.js';
import {
  evaluate,
  NODES,
  POINTS,
  runningMean,
  tail,
  toSeries,
  trim,
  type Series,
} from '../../numerics/chebyshev.js';
import { shellAge } from '../history/age.js';
import type { DensityModel } from '../model.js';
import type { Names } from '../models/names.js';
import { RadialFunctions } from '../radial/functions.js';
import { stateAt } from '../history/worldline.js';
import type { Shell } from '../shell.js';
import { CENTRE, SAME_PLACE, type Profile } from './profile.js';

const RESOLVED = 2e-15;
const MAX_ITERATIONS = 100;
/** A curvature below this share of 1 / t0^2 is what rounding leaves of a flat model. */
const FLAT = 4e-15;

type DensityFormulas = Omit<DensityModel, 'kind'>;

/** `mean` is the running mean of 4 pi rho r^2, or from the centre M / r^3. */
interface MassPiece {
  readonly from: number;
  readonly width: number;
  readonly before: number;
  readonly mean: Series;
}

function functionsOf({ rho, table }: DensityFormulas, names: Names, age: number): RadialFunctions {
  const sizesOf = ([density]: readonly number[]): number[] => [Math.abs(density) + 0.01 / (age * age)];
  return new RadialFunctions(names, { rho }, { table, sizesOf, mayJump: true });
}

/** The age at which the centre has its density, and the Hubble rate H. */
export function ageAtDensity(model: DensityFormulas, names: Names, H: number): number {
  const [rho] = functionsOf(model, names, 1 / H).valuesAt(CENTRE);
  return shellAge(1, H, (4 * Math.PI * rho) / 3, model.lambda);
}

export class DensityProfile implements Profile {
  readonly lambda: number;
  readonly t0: number;
  readonly end: number;
  readonly functions: RadialFunctions;
  /** Where the pieces of the mass start, and where the last one ends. */
  readonly edges = [0];
  private readonly pieces: MassPiece[] = [];

  constructor(model: DensityModel, names: Names) {
    this.lambda = model.lambda;
    this.t0 = model.t0;
    this.functions = functionsOf(model, names, model.t0);
    this.end = this.functions.end;
    const [inner, outer] = [CENTRE, 1024 * CENTRE].map((r) => this.source(r) * this.t0 ** 2);
    if (!(inner >= 0 && Math.abs(outer - inner) < 1e-9 * (1 + inner))) {
      const detail = 'rho must be finite and not negative there';
      throw new ObstacleError(
        'irregular-centre',
        { r: 0 },
        'the model is not regular at the centre,',
        detail,
      );
    }
  }

  uncertainty(r: number): number {
    return this.functions.uncertainty(r);
  }

  nextBreak(from: number, to: number): number {
    to = this.functions.nextBreak(from, to);
    while (this.covered < to && this.extendTowards(to));
    return to;
  }

  shell(r: number): Shell {
    const [source, mass] = [this.source(r), this.meanAt(r)];
    const energy = mass >= 0 ? this.energyFor(mass) : NaN;
    const massRate = source - 3 * mass;
    // Both rates are per unit of ln r. They keep today's radius of a unit shell at 1.
    const energyRate =
      massRate === 0 ? 0 : -this.today(mass, energy, massRate, 0).B / this.today(mass, energy, 0, 1).B;
    const W = Math.sqrt(1 + energy * r * r);
    return {
      M: mass * r * r * r,
      f: energy * r * r,
      a: 0,
      W,
      dM: (source * r * r) / W,
      df: ((2 * energy + energyRate) * r) / W,
      da: 0,
    };
  }

  private get covered(): number {
    return this.edges[this.pieces.length];
  }

  /** 4 pi rho. */
  private source(r: number): number {
    return 4 * Math.PI * this.functions.valuesAt(r)[0];
  }

  /** M / r^3. */
  private meanAt(r: number): number {
    if (r <= 1024 * CENTRE) return this.source(r) / 3;
    if (!(r <= this.covered * (1 + 4 * SAME_PLACE))) return NaN;
    const { from, width, before, mean } =
      this.pieces[Math.min(lastAtMost(this.edges, r), this.pieces.length - 1)];
    const value = evaluate(mean, (r - from) / width);
    return from === 0 ? value : (before + (r - from) * value) / (r * r * r);
  }

  /** Adds one piece of the mass. False if the density stops being real. */
  private extendTowards(to: number): boolean {
    const from = this.covered;
    const before = from === 0 ? 0 : this.meanAt(from) * from * from * from;
    for (let width = to - from; width > 1e-3 * SAME_PLACE * to; width /= 2) {
      const values = NODES.map(
        (u) => this.source(from + width * u) * (from === 0 ? 1 : (from + width * u) ** 2),
      );
      const size =
        from === 0
          ? Math.max(maxAbs(values), 1 / this.t0 ** 2)
          : maxAbs(values) + (before + from ** 3 / this.t0 ** 2) / width;
      if (!(tail(toSeries(values)) <= RESOLVED * size)) continue;
      this.pieces.push({
        from,
        width,
        before,
        mean: trim(toSeries(runningMean(values, from === 0 ? 2 : 0).slice(0, POINTS))),
      });
      this.edges.push(width === to - from ? to : from + width);
      return true;
    }
    return false;
  }

  /** A unit shell today. Its B is how its radius answers to a change in its mass and energy. NaN if it has crunched. */
  private today(M: number, f: number, dM: number, df: number): { R: number; B: number } {
    return stateAt({ M, f, a: 0, W: 1, dM, df, da: 0 }, this.lambda, this.t0) ?? { R: NaN, B: NaN };
  }

  /** Newton's method, kept in its bracket: today's radius rises with the energy. */
  private energyFor(mass: number): number {
    const unit = 1 / this.t0 ** 2;
    // With less, the shell cannot be at radius 1 at all.
    let [low, high] = [-2 * mass - this.lambda / 3, Infinity];
    let energy = Math.max(low, 0) + unit / 2;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const { R, B: slope } = this.today(mass, energy, 0, 1);
      const excess = Number.isNaN(slope) ? -1 : R - 1;
      if (excess > 0) high = energy;
      else low = energy;
      const next = energy - excess / slope;
      if (Math.abs(excess) < 1e-9) return Math.abs(next) < FLAT * unit ? 0 : next;
      energy =
        next > low && next < high ? next : high < Infinity ? (low + high) / 2 : low + unit + Math.abs(low);
    }
    return NaN;
  }
}
