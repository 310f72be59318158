// A Schechter function of absolute magnitudes, seen through noise down to a limit on the observed magnitude.
import { linspace, sum } from '../numerics/arrays.js';
import { GridDistribution } from '../numerics/grid.js';
import { findRoot } from '../numerics/roots.js';
import { exp10 } from '../spacetime/units.js';

const STEPS = 2000;
/** The function spans this many magnitudes on each side of mStar. */
const REACH = 5;
const STEP = (2 * REACH) / STEPS;
/** In sigma. Far more sources are made bright enough than faint enough, so the rule reaches farther that way. */
const NOISES = linspace(-12, 6, 73);
const BELL = NOISES.map((t) => Math.exp(-0.5 * t * t));
/** Per magnitude: twice the slope at the bright end, where the share itself ends. */
const STEEPEST = 200;

export class Magnitudes {
  private readonly distribution: GridDistribution;
  /** The logarithm of `visibleShare`, at every step from the bright end to past the faint one. */
  private readonly logVisible: readonly number[];
  private readonly margin: number;

  /** `sigma` is all the noise in an observed magnitude. */
  constructor(
    private readonly schechter: { readonly mStar: number; readonly alpha: number },
    private readonly limit = Infinity,
    private readonly sigma = 0,
  ) {
    const logs = linspace(0.4 * REACH, -0.4 * REACH, STEPS + 1);
    this.distribution = new GridDistribution(
      logs.map((log) => exp10((schechter.alpha + 1) * log) * Math.exp(-exp10(log))),
    );
    this.margin = Math.ceil((6 * sigma) / STEP);
    const blurred = (place: number): number =>
      sum(NOISES.map((t, k) => BELL[k] * this.distribution.shareBelow(place - (sigma * t) / STEP))) /
      sum(BELL);
    this.logVisible = this.isBiased
      ? Array.from({ length: STEPS + this.margin + 2 }, (_, place) => Math.log(blurred(place)))
      : [];
  }

  private get isBiased(): boolean {
    return this.sigma > 0 && this.limit < Infinity;
  }

  /** The share of sources that are seen at a true distance modulus. */
  visibleShare(modulus: number): number {
    const place = this.placeOfLimit(modulus);
    if (!this.isBiased || place <= 0 || place >= STEPS + this.margin)
      return this.distribution.shareBelow(place);
    const below = Math.floor(place);
    return Math.exp(
      this.logVisible[below] + (place - below) * (this.logVisible[below + 1] - this.logVisible[below]),
    );
  }

  /**
   * The noise of a source that is seen leans to the bright side. Its density is the Gaussian times the share that
   * is then seen, whose logarithm is concave, so a tangent bounds it: draw from the Gaussian shifted by
   * -slope times its variance, and keep the draw with the chance `kept`.
   */
  envelope(modulus: number): { slope: number; kept(noise: number): number } | undefined {
    if (!this.isBiased) return undefined;
    const share = (noise: number): number => this.distribution.shareBelow(this.placeOfLimit(modulus + noise));
    const slopeAt = (noise: number): number =>
      Math.min(STEEPEST, Math.log(share(noise - STEP) / share(noise + STEP)) / (2 * STEP) || 0);
    const variance = this.sigma * this.sigma;
    // Where the lean is large, the tangent must touch at the most likely noise, or few draws would be kept.
    const touch =
      slopeAt(0) * this.sigma > 0.7
        ? findRoot((noise) => noise + variance * slopeAt(noise), -STEEPEST * variance, 0)
        : 0;
    const slope = slopeAt(touch);
    return { slope, kept: (noise) => (share(noise) / share(touch)) * Math.exp(slope * (noise - touch)) };
  }

  /** Of a source that is seen at this observed modulus. `uniform` is in (0, 1]. */
  absolute(observed: number, uniform: number): number {
    const along =
      this.distribution.quantile(this.distribution.shareBelow(this.placeOfLimit(observed)) * uniform) / STEPS;
    return Math.min(this.schechter.mStar + REACH * (2 * along - 1), this.limit - observed - 1e-12);
  }

  /** In steps from the bright end: the faintest absolute magnitude that is seen. */
  private placeOfLimit(modulus: number): number {
    return (this.limit - modulus - this.schechter.mStar + REACH) / STEP;
  }
}
