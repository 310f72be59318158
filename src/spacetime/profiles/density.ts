// An LT model by its density at one time. M is the integral of 4 pi rho R^2 over R. A given expansion rate fixes each shell's
// f and its bang. Otherwise it has the f with which it reaches its R at that age, and may be past its turnaround by then.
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
import { SPEED_OF_LIGHT } from '../units.js';
import { stateAt } from '../history/worldline.js';
import type { Shell } from '../shell.js';
import { CENTRE, distanceToCentralLimit, SAME_PLACE, type Profile } from './profile.js';

const RESOLVED = 2e-15;
/** As a share of 1 / time^2. */
const NEARLY_EMPTY = 0.01;
const MAX_ITERATIONS = 100;
/** A curvature below this share of 1 / time^2 is what rounding leaves of a flat model. */
const FLAT = 4e-15;

type DensityFormulas = Omit<DensityModel, 'kind'>;

/** `mean` is the running mean of 4 pi rho r^2, or from the centre M / r^3. */
interface MassPiece {
  readonly from: number;
  readonly width: number;
  readonly before: number;
  readonly mean: Series;
}

/** f / R^2 and the bang time of a shell, and their rates per unit of ln r. */
type UnitMotion = Record<'energy' | 'energyRate' | 'a' | 'bangRate', number>;

function functionsOf({ rho, H, table }: DensityFormulas, names: Names, age: number): RadialFunctions {
  const sizesOf = ([density, rate]: readonly number[]): number[] => [
    Math.abs(density) + NEARLY_EMPTY / (age * age),
    ...(H === undefined ? [] : [Math.abs(rate)]),
  ];
  return new RadialFunctions(
    names,
    { rho, ...(H !== undefined && { H }) },
    { table, sizesOf, mayJump: 'rho' },
  );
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
  /** When the density is given, and R / r then. */
  private readonly time: number;
  private readonly scale: number;
  private readonly hasRate: boolean;
  /** The relative error of the central density. It spreads to every shell if the age was worked out from that. */
  private readonly cusp: { readonly error: number; readonly spreads: boolean };

  constructor(model: DensityModel, names: Names) {
    this.lambda = model.lambda;
    this.t0 = model.t0;
    [this.time, this.scale, this.hasRate] = [model.ti ?? model.t0, model.ai ?? 1, model.H !== undefined];
    this.functions = functionsOf(model, names, this.time);
    this.end = this.functions.end;
    const inner = this.source(CENTRE) * this.time ** 2;
    const cusp = distanceToCentralLimit((r) => this.source(r) * this.time ** 2, 1e-9 * (1 + inner));
    this.cusp = {
      error: cusp < 1e-15 * (1 + inner) ? 0 : cusp / (inner || 1),
      spreads: model.H0 !== undefined,
    };
    if (!(inner >= 0 && cusp < 0.01 * inner + 1e-9)) {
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
    const { error, spreads } = this.cusp;
    // Early on f is a small difference, and its rounding grows as a perturbation does.
    const growth = Math.max(0, (this.t0 / this.time) ** (2 / 3) - 1);
    return (
      this.functions.uncertainty(r) +
      4 * FLAT * growth +
      this.errorOfEmptiness(r) +
      (spreads || r <= 1024 * CENTRE ? error : 0)
    );
  }

  /** The density and the mass are known only against those of the background, which is too coarse in a nearly empty void. */
  private errorOfEmptiness(r: number): number {
    const least = Math.min(this.source(r), 3 * this.meanAt(r)) * this.time ** 2;
    if (!(least < NEARLY_EMPTY)) return 0;
    return least === 0 && this.functions.inDecimal(r, 40)[0].isZero()
      ? 0
      : Math.min(1, (4 * RESOLVED) / Math.abs(least));
  }

  nextBreak(from: number, to: number): number {
    to = this.functions.nextBreak(from, to);
    while (this.covered < to && this.extendTowards(to));
    return to;
  }

  shell(r: number): Shell {
    const [source, mass] = [this.source(r), this.meanAt(r)];
    const massRate = source - 3 * mass;
    const { energy, energyRate, a, bangRate } = this.hasRate
      ? this.byRate(r, mass, massRate)
      : this.byAge(mass, massRate);
    const R = this.scale * r;
    const W = Math.sqrt(1 + energy * R * R);
    return {
      M: mass * R * R * R,
      f: energy * R * R,
      a,
      W,
      dM: (this.scale * source * R * R) / W,
      df: (this.scale * (2 * energy + energyRate) * R) / W,
      da: bangRate / (r * W),
    };
  }

  /** The rate of the energy keeps the radius of a unit shell at 1. */
  private byAge(mass: number, massRate: number): UnitMotion {
    const energy = mass >= 0 ? this.energyFor(mass) : NaN;
    const energyRate =
      massRate === 0
        ? 0
        : -this.unitShell(mass, energy, massRate, 0).B / this.unitShell(mass, energy, 0, 1).B;
    return { energy, energyRate, a: 0, bangRate: 0 };
  }

  private byRate(r: number, mass: number, massRate: number): UnitMotion {
    const [, H, , slope] = this.functions.valuesAt(r).map((value) => value / SPEED_OF_LIGHT);
    const curvature = H * H - 2 * mass - this.lambda / 3;
    const energy = Math.abs(curvature) < FLAT * H * H ? 0 : curvature;
    const energyRate = 2 * H * r * slope - 2 * massRate;
    const age = H > 0 && mass >= 0 ? shellAge(1, H, mass, this.lambda) : NaN;
    const lead = age < Infinity ? this.unitShell(mass, energy, massRate, energyRate, age).B : NaN;
    // At the centre the rates are rounding, which must not be divided by r.
    return { energy, energyRate, a: this.time - age, bangRate: r <= 1024 * CENTRE ? 0 : lead / H };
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
    const {
      from,
      width,
      before,
      mean: series,
    } = this.pieces[Math.min(lastAtMost(this.edges, r), this.pieces.length - 1)];
    const value = evaluate(series, (r - from) / width);
    const mean = from === 0 ? value : (before + (r - from) * value) / (r * r * r);
    // In an empty void the series may stray below zero by its rounding.
    return mean < 0 && mean * this.time ** 2 > -4 * RESOLVED ? 0 : mean;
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
          ? Math.max(maxAbs(values), 1 / this.time ** 2)
          : maxAbs(values) + (before + from ** 3 / this.time ** 2) / width;
      // In a narrow piece, rounding the nodes to doubles moves them by a visible part of its width.
      const jitter = (0.1 * Number.EPSILON * from) / width;
      // No series follows a cusp, but the sliver around one holds too little mass to matter.
      const isSliver = from === 0 && this.cusp.error > 0 && width < 1e-6 * to;
      if (!(tail(toSeries(values)) <= (isSliver ? 0.01 : Math.max(RESOLVED, jitter)) * size)) continue;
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

  /** A unit shell then. Its B is how its radius answers to a change in its mass and energy. NaN if it has crunched. */
  private unitShell(M: number, f: number, dM: number, df: number, age = this.time): { R: number; B: number } {
    return stateAt({ M, f, a: 0, W: 1, dM, df, da: 0 }, this.lambda, age) ?? { R: NaN, B: NaN };
  }

  /** Newton's method, kept in its bracket: the radius then rises with the energy. */
  private energyFor(mass: number): number {
    const unit = 1 / this.time ** 2;
    // With less, the shell cannot be at radius 1 at all.
    let [low, high] = [-2 * mass - this.lambda / 3, Infinity];
    let energy = Math.max(low, 0) + unit / 2;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const { R, B: slope } = this.unitShell(mass, energy, 0, 1);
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
