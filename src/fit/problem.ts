// A set of data with its nuisance parameters, and what fixes the unit of length.
import { InputError } from '../errors.js';
import { Curves } from './curves.js';
import { rateSet, type DataSet, type Nuisance } from './data-sets.js';
import type { Shape } from './families.js';
import type { Residuals } from './gauss-newton.js';

/** Planck 2018. Used, and said to be, only where nothing else sets the scale. */
const USUAL_SOUND_HORIZON = 147.09;
const USUAL_H0 = 70;

export interface Calibration {
  /** In km/s/Mpc. */
  readonly H0?: number;
  /** In Mpc. */
  readonly soundHorizon?: number;
}

export class Problem {
  readonly xEnd: number;
  readonly notes: string[] = [];
  /** Whether the data or the user fix the unit of length. */
  readonly isCalibrated: boolean;
  /** They follow the shape's own parameters. */
  readonly free: (keyof Nuisance)[];
  private readonly anchors: DataSet[];
  private readonly soundHorizon: number;

  constructor(
    readonly sets: readonly DataSet[],
    { H0, soundHorizon }: Calibration,
    freeCounts = false,
  ) {
    if (sets.length === 0) throw new InputError('there are no data to fit');
    const uses = (scale: DataSet['scaledBy']): boolean => sets.some(({ scaledBy }) => scaledBy === scale);
    if (soundHorizon !== undefined && !uses('soundHorizon'))
      throw new InputError('the sound horizon sets a scale only with BAO');
    const absolute = sets.some(({ scaledBy, measures }) => !scaledBy && !measures.includes('counts'));
    this.isCalibrated = absolute || H0 !== undefined || soundHorizon !== undefined;
    const [byRuler, byRate] = [uses('soundHorizon'), !uses('soundHorizon')].map(
      (chosen) => chosen && !this.isCalibrated,
    );
    if (!this.isCalibrated) {
      const taken = byRuler ? `a sound horizon of ${USUAL_SOUND_HORIZON} Mpc` : `H0 = ${USUAL_H0} km/s/Mpc`;
      this.notes.push(
        `the data are uncalibrated, so the scale needs H0 or the sound horizon: ${taken} is assumed, and all lengths and masses scale with it`,
      );
    }
    if (uses('soundHorizon'))
      this.notes.push(
        'BAO assume a standard ruler that expands with the redshift, which an inhomogeneous model need not have',
      );
    const rate = byRate ? USUAL_H0 : H0;
    this.anchors = rate === undefined ? [] : [rateSet('H0', [0], [rate], [1e-5 * rate])];
    this.soundHorizon = soundHorizon ?? USUAL_SOUND_HORIZON;
    const wanted = {
      offset: uses('offset'),
      soundHorizon: uses('soundHorizon') && soundHorizon === undefined && !byRuler,
      countFactor: freeCounts,
    };
    this.free = (['offset', 'soundHorizon', 'countFactor'] as const).filter((name) => wanted[name]);
    this.xEnd = Math.log1p(Math.max(...sets.map(({ zMax }) => zMax)));
    if (!(this.xEnd > 0)) throw new InputError('the data reach no redshift above 0');
  }

  measures(what: DataSet['measures'][number]): boolean {
    return this.sets.some(({ measures }) => measures.includes(what));
  }

  nuisance(parameters: readonly number[]): Nuisance {
    const value = (name: keyof Nuisance): number =>
      this.free.includes(name)
        ? parameters[parameters.length - this.free.length + this.free.indexOf(name)]
        : 0;
    return {
      offset: value('offset'),
      soundHorizon: this.soundHorizon * Math.exp(value('soundHorizon')),
      countFactor: Math.exp(value('countFactor')),
    };
  }

  /** The residuals of each set. */
  bySet(shape: Shape, parameters: readonly number[], sets = this.sets): number[][] {
    const [curves, nuisance] = [
      new Curves(this.xEnd, shape(parameters, this.xEnd)),
      this.nuisance(parameters),
    ];
    return sets.map((set) => set.residuals(curves, nuisance));
  }

  residuals(shape: Shape): Residuals {
    return (parameters) =>
      ([] as number[]).concat(...this.bySet(shape, parameters, [...this.sets, ...this.anchors]));
  }

  /** The parameters that an anchor takes away again. */
  get anchored(): number {
    return this.anchors.length;
  }
}
