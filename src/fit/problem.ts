// Sets of data with their nuisance parameters, and what fixes the unit of length.
import { InputError } from '../errors.js';
import { Curves, type Shape } from './curves.js';
import type { Residuals } from './gauss-newton.js';
import type { Calibration } from './options.js';
import type { DataSet, Nuisance } from './sets/data-set.js';
import { independentNoise } from './sets/noise.js';
import { rateSet } from './sets/rates.js';

/** Planck 2018. Used, and said to be, only where nothing else sets the scale. */
const USUAL_SOUND_HORIZON = 147.09;
const USUAL_H0 = 70;

export class Problem {
  readonly xEnd: number;
  readonly notes: string[] = [];
  /** Whether the data or the user fix the unit of length. */
  readonly isCalibrated: boolean;
  /** How many nuisance parameters follow the shape's own: those of each set, and then the shared ones. */
  readonly nuisances: number;
  private readonly shared: ('soundHorizon' | 'countFactor')[];
  private readonly anchors: DataSet[];
  private readonly soundHorizon: number;

  constructor(
    readonly sets: readonly DataSet[],
    private readonly calibration: Calibration,
    freeCounts = false,
  ) {
    const { H0, soundHorizon } = calibration;
    const hasRuler = sets.some(({ scaledBy }) => scaledBy === 'soundHorizon');
    if (soundHorizon !== undefined && !hasRuler)
      throw new InputError('the sound horizon sets a scale only with BAO');
    const absolute = sets.some(({ scaledBy, measures }) => !scaledBy && measures.join() !== 'counts');
    this.isCalibrated = absolute || H0 !== undefined || soundHorizon !== undefined;
    if (!this.isCalibrated) {
      const taken = hasRuler ? `a sound horizon of ${USUAL_SOUND_HORIZON} Mpc` : `H0 = ${USUAL_H0} km/s/Mpc`;
      this.notes.push(
        `the data are uncalibrated, so the scale needs H0 or the sound horizon: ${taken} is assumed, and all lengths and masses scale with it`,
      );
    }
    if (hasRuler)
      this.notes.push(
        'BAO assume a standard ruler that expands with the redshift, which an inhomogeneous model need not have',
      );
    const rate = this.isCalibrated || hasRuler ? H0 : USUAL_H0;
    this.anchors = rate === undefined ? [] : [rateSet('H0', [0], [rate], independentNoise([1e-5 * rate]))];
    this.soundHorizon = soundHorizon ?? USUAL_SOUND_HORIZON;
    const isFree = {
      soundHorizon: hasRuler && soundHorizon === undefined && this.isCalibrated,
      countFactor: freeCounts,
    };
    this.shared = (['soundHorizon', 'countFactor'] as const).filter((name) => isFree[name]);
    this.nuisances = sets.reduce((count, { ownParameters = 0 }) => count + ownParameters, this.shared.length);
    this.xEnd = Math.log1p(Math.max(...sets.map(({ zMax }) => zMax)));
    if (!(this.xEnd > 0)) throw new InputError('the data reach no redshift above 0');
  }

  /** The same, with one last parameter more: the logarithm of a factor on all counts. */
  withFreeCounts(): Problem {
    return new Problem(this.sets, this.calibration, true);
  }

  /** The largest x to which the data measure something; 0 if they do not. */
  reach(what: DataSet['measures'][number]): number {
    return Math.log1p(
      Math.max(0, ...this.sets.filter(({ measures }) => measures.includes(what)).map(({ zMax }) => zMax)),
    );
  }

  /** What `read` makes of each set, under a trial model. */
  bySet<T>(
    shape: Shape,
    parameters: readonly number[],
    read: (set: DataSet, curves: Curves, nuisance: Nuisance) => T,
    sets = this.sets,
  ): T[] {
    const curves = new Curves(this.xEnd, shape(parameters, this.xEnd));
    const [soundHorizon, countFactor] = (['soundHorizon', 'countFactor'] as const).map((name) =>
      this.shared.includes(name)
        ? Math.exp(parameters[parameters.length - this.shared.length + this.shared.indexOf(name)])
        : 1,
    );
    let next = parameters.length - this.nuisances;
    return sets.map((set) => {
      const own = parameters.slice(next, (next += set.ownParameters ?? 0));
      return read(set, curves, { soundHorizon: this.soundHorizon * soundHorizon, countFactor, own });
    });
  }

  residuals(shape: Shape): Residuals {
    const all = [...this.sets, ...this.anchors];
    return (parameters) =>
      ([] as number[]).concat(
        ...this.bySet(shape, parameters, (set, ...trial) => set.residuals(...trial), all),
      );
  }

  /** The parameters that an anchor takes away again. */
  get anchored(): number {
    return this.anchors.length;
  }
}
