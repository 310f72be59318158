// A model as a ray sees it: the LT shells, how they are shifted against each other, and the cells in which both are smooth.
import { ObstacleError } from '../../errors.js';
import { lastAtMost } from '../../numerics/arrays.js';
import { isSzekeres, namesOf, type Model } from '../model.js';
import { shellsOf } from '../profiles/index.js';
import { CENTRE, MAX_PIECES, SAME_PLACE, type Profile } from '../profiles/profile.js';
import { RadialFunctions } from '../radial/functions.js';
import type { Vector } from './vector.js';

const NO_DIPOLE: Vector = [0, 0, 0];

export class Space {
  readonly profile: Profile;
  private readonly shape?: RadialFunctions;
  private readonly edges = [0];
  /** The width of the first cell, unless the model needs a narrower one. */
  private readonly firstWidth: number;

  /** With an `arrow` of -1 time is reversed, so that a ray runs from its source to the future. Its t is then -t. */
  constructor(
    model: Model,
    readonly arrow: 1 | -1 = 1,
  ) {
    const profile = (this.profile = shellsOf(model));
    if (model.kind !== 'flrw' && model.kind !== 'tabulated' && isSzekeres(model)) {
      const { S = '1', P = '0', Q = '0', table } = model;
      const sizesOf = (values: readonly number[]): number[] =>
        values.slice(0, 3).map((value) => Math.abs(value) + Math.abs(values[0]));
      this.shape = new RadialFunctions(namesOf(model), { S, P, Q }, { sizesOf, table, label: profile.label });
    }
    const { M, f, a, anchor } = profile.shell(CENTRE);
    const age = anchor ? Math.abs(anchor.R / anchor.V) : Math.abs(profile.t0 - a);
    // The light of one age has crossed about this much of r.
    this.firstWidth = (age * CENTRE) / (anchor?.R ?? Math.cbrt(M * age * age) + Math.sqrt(Math.abs(f)) * age);
  }

  /** (P', Q', S') / S, so that E'/E is minus its part along n. Not a number where S is not positive. */
  dipole(r: number): Vector {
    if (!this.shape) return NO_DIPOLE;
    const [S, , , dS, dP, dQ] = this.shape.valuesAt(r);
    return S > 0 ? [dP / S, dQ / S, dS / S] : [NaN, NaN, NaN];
  }

  /** At an equator W is 0, and the metric is finite only if S, P and Q stand still there. */
  isShiftedEquator(r: number): boolean {
    return r * Math.hypot(...this.dipole(r)) > 1e-12 && Math.abs(this.profile.shell(r).W) < 1e-7;
  }

  /** The relative error out to r that the model has from its data. */
  uncertainty(r: number): number {
    return (this.profile.uncertainty?.(r) ?? 0) + (this.shape?.uncertainty(r) ?? 0);
  }

  /** The cell that a ray at r is in, or enters from its edge. It has no kink, and nothing that 32 nodes could miss. */
  cellAt(r: number, isOutward: boolean): [inner: number, outer: number] {
    const { edges, profile } = this;
    const within = r * (1 + (isOutward ? SAME_PLACE : -SAME_PLACE));
    for (let from; (from = edges[edges.length - 1]) <= within;) {
      const place = { r: profile.label?.own(from) ?? from };
      if (from >= profile.end * (1 - 1e-14))
        throw new ObstacleError(
          'end-of-data',
          place,
          'the tabulated model ends',
          'it is not extrapolated past its data',
        );
      if (edges.length > MAX_PIECES)
        throw new ObstacleError(
          'undefined-model',
          place,
          'the model is singular or varies too fast to follow',
        );
      const to = profile.nextBreak(from, from + Math.max(from, this.firstWidth));
      edges.push(this.shape?.nextBreak(from, to) ?? to);
    }
    const k = lastAtMost(edges, within);
    return [edges[k], edges[k + 1]];
  }
}
