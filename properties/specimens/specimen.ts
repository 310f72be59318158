// A scenario with what the reference solver knows about it.
import { ObstacleError } from '../../src/errors.js';
import { evolve, type ObserverMetric } from '../../src/spacetime/evolve.js';
import { forwardRising } from '../../src/spacetime/forward.js';
import { curvatureDensity, Friedmann, isDust } from '../../src/spacetime/friedmann.js';
import {
  forwardRay,
  turnsBackBefore,
  type RayObservables,
  type RayOptions,
} from '../../src/spacetime/forward-ray.js';
import { isSzekeres, parseModel, withoutDipole } from '../../src/spacetime/model.js';
import { ALL_FORWARD_COLUMNS, columnsOf, type Observables } from '../../src/spacetime/observables.js';
import { profileOf } from '../../src/spacetime/profiles/index.js';
import { CENTRE, type Profile } from '../../src/spacetime/profiles/profile.js';
import { stateAt, Worldline } from '../../src/spacetime/history/worldline.js';
import type { Shell } from '../../src/spacetime/shell.js';
import { round, type Scenario } from '../generators/family.js';
import { curvatureOf, lambdaSignOf, type Curvature } from '../generators/restrictions.js';
import { refine } from './sampling.js';

export const ZONES = ['origin', 'maximum', 'near-parabolic', 'closed', 'high redshift', 'elsewhere'] as const;
export type Zone = (typeof ZONES)[number];

/** Obstacles that a random model may simply have. Any other is a fault of the generator or the solver. */
const DISCARDED = [
  'shell-crossing',
  'redshift-turns-back',
  'negative-density',
  'antipode',
  'bang',
  'crunch',
  'caustic',
];
const PROBES = 24;
/** A bend below this is rounding. */
const FLAT = 1e-13;

/** The law says nothing about this model. The message is the reason, in a word or two. */
export class Unsuitable extends Error {}

/** The kind of obstacle, if it is a fair reason to discard a model. */
export function discardReason(error: unknown): string | undefined {
  if (error instanceof Unsuitable) return error.message;
  if (!(error instanceof ObstacleError)) return undefined;
  return DISCARDED.includes(error.kind)
    ? error.kind
    : error.message.includes('f reaches -1')
      ? 'equator'
      : undefined;
}

export class Specimen {
  readonly model: Scenario['model'];
  /** For dark energy, the Lambda of the same density today. */
  readonly lambda: number;
  readonly hasBang: boolean;
  /** The bang time at the centre, and the age there. */
  readonly bang: number;
  readonly age: number;
  /** At the table's redshifts, from the centre, and with concentric shells. */
  readonly truth: Observables;
  /** The row of the table with the largest distance. */
  readonly peak: number;
  private knownTable?: Observables;
  private knownSparse?: Observables;
  /** None for a model that is not dust. */
  private readonly dust?: Profile;
  private explored = 0;
  private knownRay?: RayObservables;
  private knownCone?: ObserverMetric;

  /** Throws an `ObstacleError` if the cone does not reach the table's end. */
  constructor(readonly scenario: Scenario) {
    this.model = parseModel(scenario.model);
    const model = withoutDipole(this.model);
    const isOther = model.kind === 'flrw' && !isDust(model);
    const profile = (this.dust = isOther ? undefined : profileOf(model));
    const t0 = profile?.t0 ?? forwardRising(model, [0]).t[0];
    this.lambda = isOther ? 3 * model.Ode0 * new Friedmann(model).hubble ** 2 : this.profile.lambda;
    this.hasBang = model.kind !== 'flrw' || t0 > 0;
    this.age = t0 - (profile?.shell(CENTRE).a ?? 0);
    this.bang = t0 - this.age;
    this.truth = forwardRising(model, scenario.z);
    this.peak = this.truth.dA.reduce((best, dA, row, all) => (dA > all[best] ? row : best), 0);
  }

  /** Throws an `InputError` for a model that is not dust. */
  private get profile(): Profile {
    return this.dust ?? profileOf(this.model);
  }

  /** By the model's own r. The profile must first be led out to it. */
  private shellAt(own: number): Shell {
    const { profile } = this;
    const r = profile.label?.regular(own) ?? own;
    while (this.explored < Math.min(r, profile.end))
      this.explored = profile.nextBreak(this.explored, Math.max(r, this.outermost));
    return profile.shell(Math.max(r, CENTRE));
  }

  private get outermost(): number {
    const own = this.truth.r[this.truth.r.length - 1];
    return this.profile.label?.regular(own) ?? own;
  }

  /** The times since the bang, at events on these shells. */
  agesAt(r: readonly number[], t: readonly number[]): number[] {
    return t.map((time, row) => (this.model.kind === 'flrw' ? time : time - this.shellAt(r[row]).a));
  }

  /** W changes sign at an equator. */
  signedW(r: readonly number[]): number[] {
    return r.map((radius) => this.shellAt(radius).W);
  }

  get passesMaximum(): boolean {
    return this.peak < this.truth.z.length - 1;
  }

  /** The table to invert. */
  get table(): Observables {
    const { M } = this.truth;
    // There M, V and f all return to zero, and their errors do not.
    if (M[M.length - 1] < 0.02 * Math.max(...M)) throw new Unsuitable('near the antipode');
    return (this.knownTable ??= this.scenario.fixedRows ? this.truth : refine(this.model, this.truth));
  }

  /** The largest density over the smallest, today, among the shells that the cone crosses. */
  private get densityRatio(): number {
    if (this.model.kind === 'flrw') return 1;
    const densities = this.probes.flatMap((row) => {
      const shell = this.shellAt(this.truth.r[row]);
      const now = new Worldline(shell, this.lambda, this.age).at(this.profile.t0 - shell.a);
      return now && now.B > 0 ? [Math.abs(shell.dM) / (now.R ** 2 * now.B)] : [];
    });
    return Math.max(...densities) / Math.min(...densities);
  }

  /** A few rows of the table, with its first and its peak. */
  private get probes(): number[] {
    const last = this.truth.z.length - 1;
    const rows = [
      0,
      1,
      this.peak,
      ...Array.from({ length: PROBES }, (_, k) => Math.round((last * (k + 1)) / PROBES)),
    ];
    return [...new Set(rows)].filter((row) => row <= last && this.truth.z[row] > 0).sort((a, b) => a - b);
  }

  /** At few redshifts, over the whole range of the scenario. */
  get sparse(): Observables {
    return (this.knownSparse ??= forwardRising(withoutDipole(this.model), this.fewRedshifts, {
      columns: columnsOf(this.model, ALL_FORWARD_COLUMNS),
    }));
  }

  private get fewRedshifts(): number[] {
    const { rows, extra = [] } = this.scenario;
    if (rows?.length === 0) throw new Unsuitable('ends below the lowest redshift');
    return (
      rows ?? [...new Set([...this.probes.map((row) => this.truth.z[row]), ...extra])].sort((a, b) => a - b)
    );
  }

  /** The same along the scenario's line of sight. */
  get ray(): RayObservables {
    if (this.knownRay) return this.knownRay;
    const [z, sight] = [this.fewRedshifts, this.scenario.sight as RayOptions];
    const ray = forwardRay(this.model, z, sight);
    // A solver may integrate along the redshift, so it must rise between the rows too.
    if (ray.shared.length > 0 || turnsBackBefore(this.model, Math.max(...z), sight))
      throw new Unsuitable('redshift-turns-back');
    return (this.knownRay = ray);
  }

  /** The metric on another cone, on shells that it is likely to reach. */
  get cone(): ObserverMetric {
    const { epoch = 1 } = this.scenario;
    const y = this.probes.map((row) => round(this.truth.r[row] * Math.min(1, Math.cbrt(epoch) * 0.95), 6));
    return (this.knownCone ??= evolve(this.model, { w: [round(this.bang + epoch * this.age, 6)], y }));
  }

  /** The least, over some events, of the age times the expansion rate across or along the line of sight. */
  slowestExpansion(r: readonly number[], t: readonly number[]): number {
    if (!this.dust) return Math.min(...t.map((time, row) => time * this.truth.H[row]));
    const stride = Math.ceil(r.length / 100);
    return r.reduce((least, radius, row) => {
      if (row % stride !== 0) return least;
      const shell = this.shellAt(radius);
      const age = t[row] - shell.a;
      const then = stateAt(shell, this.lambda, age);
      return then ? Math.min(least, (age * then.V) / then.R, (age * then.Bdot) / then.B) : least;
    }, Infinity);
  }

  /** f C / M, the size of a shell's energy beside its potential. */
  private bendAt(row: number): number {
    const { model, truth } = this;
    if (model.kind === 'flrw') return (2 * curvatureDensity(model)) / (model.Om0 * (1 + truth.z[row]));
    return (truth.f[row] * truth.dA[row]) / truth.M[row];
  }

  /** Those of its shells. */
  get curvatures(): Curvature[] {
    if (this.model.kind === 'flrw') return [curvatureOf(this.model)];
    const bends = this.truth.z.map((_, row) => this.bendAt(row));
    const found = (['open', 'closed'] as const).filter((_, k) =>
      bends.some((bend) => (1 - 2 * k) * bend > FLAT),
    );
    return found.length > 0 ? found : ['flat'];
  }

  /** Where on the cone a row lies. Zones overlap. */
  zonesAt(axis: string, at: number): Zone[] {
    const { truth, peak } = this;
    let row = truth.z.length - 1;
    const along = axis === 'y' ? truth.r : truth.z;
    for (let step = 1 << 12; step > 0; step >>= 1)
      if (row - step >= 0 && along[row - step] >= at) row -= step;
    const z = axis === 'y' ? 1 / this.cone.A[Math.max(0, this.cone.y.indexOf(at))] - 1 : at;
    const zones: Zone[] = [];
    if (z < 0.05) zones.push('origin');
    const height =
      axis === 'y'
        ? this.cone.C[this.cone.y.indexOf(at)] / Math.max(...this.cone.C)
        : truth.dA[row] / truth.dA[peak];
    if (this.passesMaximum && height > 0.998 && at <= along[along.length - 1]) zones.push('maximum');
    if (!(Math.abs(this.bendAt(row)) > 2e-3)) zones.push('near-parabolic');
    if (this.bendAt(row) < -FLAT) zones.push('closed');
    if (z > 3) zones.push('high redshift');
    return zones.length > 0 ? zones : ['elsewhere'];
  }

  /** What kind of model it is, for counting what a campaign has covered. */
  get traits(): string[] {
    const { model, lambda, truth, curvatures } = this;
    const varies = (text: string): boolean => /exp|\/\(|cos|max|tanh|sqrt/.test(text);
    const traits = {
      [`FLRW ${curvatures[0]}`]: model.kind === 'flrw',
      LT: model.kind !== 'flrw',
      'M, f and a all vary': model.kind === 'lt' && [model.M, model.f, model.a].every(varies),
      'f changes sign': curvatures.length > 1,
      'not dust': !this.dust,
      Szekeres: isSzekeres(model),
      'density varies twofold today': this.densityRatio > 2,
      'table refined': (this.knownTable ?? truth) !== truth,
      [`Lambda ${lambdaSignOf(lambda)}`]: true,
      'past the maximum': this.passesMaximum,
    };
    return Object.keys(traits).filter((name) => traits[name]);
  }
}
