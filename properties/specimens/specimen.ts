// A scenario with what the reference solver knows about it.
import { ObstacleError } from '../../src/errors.js';
import { evolve, type ObserverMetric } from '../../src/spacetime/evolve.js';
import { forward } from '../../src/spacetime/forward.js';
import { parseModel } from '../../src/spacetime/model.js';
import type { Observables } from '../../src/spacetime/observables.js';
import { profileOf } from '../../src/spacetime/profiles/index.js';
import { CENTRE, type Profile } from '../../src/spacetime/profiles/profile.js';
import { Worldline } from '../../src/spacetime/worldline.js';
import { round, type Scenario } from '../generators/family.js';
import { refine } from './sampling.js';

export const ZONES = ['origin', 'maximum', 'near-parabolic', 'closed', 'high redshift', 'elsewhere'] as const;
export type Zone = (typeof ZONES)[number];

/** Obstacles that a random model may simply have. Any other is a fault of the generator or the solver. */
const DISCARDED = ['shell-crossing', 'redshift-turns-back', 'negative-density', 'antipode', 'bang', 'crunch'];
const PROBES = 24;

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
  readonly lambda: number;
  /** The bang time at the centre, and the age there. */
  readonly bang: number;
  readonly age: number;
  /** At the table's redshifts. */
  readonly truth: Observables;
  /** The row of the table with the largest distance. */
  readonly peak: number;
  private knownTable?: Observables;
  private knownSparse?: Observables;
  private readonly profile: Profile;
  private knownCone?: ObserverMetric;

  /** Throws an `ObstacleError` if the cone does not reach the table's end. */
  constructor(readonly scenario: Scenario) {
    this.model = parseModel(scenario.model);
    const profile = (this.profile = profileOf(this.model));
    this.lambda = profile.lambda;
    this.age = profile.t0 - profile.shell(CENTRE).a;
    this.bang = profile.t0 - this.age;
    this.truth = forward(this.model, scenario.z);
    this.peak = this.truth.dA.reduce((best, dA, row, all) => (dA > all[best] ? row : best), 0);
  }

  /** W on ascending shells. It changes sign at an equator, which the profile must first be led past. */
  signedW(r: readonly number[]): number[] {
    const last = r[r.length - 1];
    for (let from = 0; from < last;) from = this.profile.nextBreak(from, last);
    return r.map((radius) => this.profile.shell(Math.max(radius, CENTRE)).W);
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
    const line = new Worldline();
    const densities = this.probes.flatMap((row) => {
      const shell = this.profile.shell(this.truth.r[row]);
      const exists =
        line.follow(shell, this.lambda, this.age).moveTo(this.profile.t0 - shell.a) && line.B > 0;
      return exists ? [Math.abs(shell.dM) / (line.R ** 2 * line.B)] : [];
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
    const z = [...new Set([...this.probes.map((row) => this.truth.z[row]), ...(this.scenario.extra ?? [])])];
    return (this.knownSparse ??= forward(
      this.model,
      z.sort((a, b) => a - b),
    ));
  }

  /** The metric on another cone, on shells that it is likely to reach. */
  get cone(): ObserverMetric {
    const { epoch = 1 } = this.scenario;
    const y = this.probes.map((row) => round(this.truth.r[row] * Math.min(1, Math.cbrt(epoch) * 0.95), 6));
    return (this.knownCone ??= evolve(this.model, { w: [round(this.bang + epoch * this.age, 6)], y }));
  }

  /** The least, over some events, of the age times the expansion rate across or along the line of sight. */
  slowestExpansion(r: readonly number[], t: readonly number[]): number {
    const line = new Worldline();
    const stride = Math.ceil(r.length / 100);
    return r.reduce((least, radius, row) => {
      if (row % stride !== 0) return least;
      const shell = this.profile.shell(radius);
      const age = t[row] - shell.a;
      line.follow(shell, this.lambda, age).moveTo(age);
      return Math.min(least, (age * line.V) / line.R, (age * line.Bdot) / line.B);
    }, Infinity);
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
    if (Math.abs(truth.f[row]) * truth.dA[row] <= 2e-3 * truth.M[row]) zones.push('near-parabolic');
    if (truth.f[row] * truth.dA[row] < -1e-14 * truth.M[row]) zones.push('closed');
    if (z > 3) zones.push('high redshift');
    return zones.length > 0 ? zones : ['elsewhere'];
  }

  /** What kind of model it is, for counting what a campaign has covered. */
  get traits(): string[] {
    const { model, lambda, truth } = this;
    const sign = (row: number): number =>
      Math.abs(truth.f[row]) * truth.dA[row] > 1e-14 * truth.M[row] ? Math.sign(truth.f[row]) : 0;
    const signs = new Set(truth.f.map((_, row) => sign(row)));
    const varies = (text: string): boolean => /exp|\/\(|cos|max/.test(text);
    const traits = {
      [`FLRW ${signs.has(1) ? 'open' : signs.has(-1) ? 'closed' : 'flat'}`]: model.kind === 'flrw',
      LT: model.kind !== 'flrw',
      'M, f and a all vary': model.kind === 'lt' && [model.M, model.f, model.a].every(varies),
      'f changes sign': signs.has(1) && signs.has(-1),
      'density varies twofold today': this.densityRatio > 2,
      'table refined': (this.knownTable ?? truth) !== truth,
      [`Lambda ${lambda > 0 ? 'positive' : lambda < 0 ? 'negative' : 'zero'}`]: true,
      'past the maximum': this.passesMaximum,
    };
    return Object.keys(traits).filter((name) => traits[name]);
  }
}
