// A catalogue of any length, summed into narrow bins of x = ln(1 + z) as it streams by.
import { InputError } from '../../errors.js';
import { sum } from '../../numerics/arrays.js';
import { DOPPLER, MAGNITUDES_PER_E_FOLD } from '../../spacetime/units.js';
import type { KnownSum } from '../sets/counts.js';
import { Extremes } from './extremes.js';

/** Fine bins are even in ln x, since the range is not known until the last row. */
const PER_E_FOLD = 256;
const SMALLEST_X = 1e-9;
const FINE_BINS = 24 * PER_E_FOLD;
/** They are then joined to about this many. */
const BINS = 100;
/** A typical modulus. Taking it off keeps the digits of sums of squares. */
export const USUAL_MODULUS = 43;
/** A typical slope of the modulus against x. */
const USUAL_SLOPE = 5;
/** In errors of the modulus: how far from the magnitude limit the weights start to fall. It makes the noise about least. */
const TAPER = 2;

/**
 * Sums over the sources of a bin. A distance has the weight w, at the place u, with the value y.
 * `variance` is that of the sum of w y, from the stated errors, and `blur` the sum of squared errors in x.
 */
const KEYS = [
  'n',
  'blur',
  'mass',
  'mass2',
  'w',
  'wu',
  'wy',
  'wuu',
  'wuy',
  'wyy',
  'variance',
  'ww',
  'wwu',
  'wwuu',
  'wwy',
  'wwuy',
  'wwyy',
  'mw',
  'mwu',
  'mwy',
] as const;
const WIDTH = KEYS.length;

export type SourceBin = Readonly<Record<(typeof KEYS)[number] | 'zLow' | 'zHigh', number>>;

/** A catalogue may lack any of these but z. */
export interface CatalogSource {
  readonly z: number;
  readonly zError?: number;
  readonly distmod?: number;
  readonly error?: number;
  readonly appmag?: number;
  readonly mass?: number;
}

/** How a catalogue was observed. */
export interface Selection {
  /** The share of all sources at a true redshift that were counted, the part of the sky included. */
  readonly share: (z: number) => number;
  /** Whether the redshifts have errors. */
  readonly isBlurred: boolean;
  /** The part of those errors that is peculiar velocity, over c. */
  readonly velocity: number;
  /** The share of redshifts that are drawn evenly from a range instead. */
  readonly catastrophic: number;
  /** On the observed magnitude. */
  readonly magnitudeLimit?: number;
}

/** Most of the modulus at x. */
export const trend = (x: number): number => MAGNITUDES_PER_E_FOLD * (Math.log(x) + x);

/** Where the sums of the fine bin of x start. */
const slotOf = (x: number): number =>
  x > SMALLEST_X ? WIDTH * Math.floor(PER_E_FOLD * Math.log(x / SMALLEST_X)) : 0;

export class SourceSums {
  private readonly sums = new Float64Array(FINE_BINS * WIDTH);
  /** Of x, and of -x. */
  readonly farthest = new Extremes();
  readonly nearest = new Extremes();
  hasErrors = true;
  /** Whether the moduli come from diameter distances, and so follow the whole error of redshift. */
  usesRedshift = false;
  /** Sources at z <= 0, which only errors of redshift can explain. */
  leftOut = 0;
  /** The nearest source marks where the first bin starts. Among few blurred ones it would bias that bin, and is not counted. */
  private first?: CatalogSource;

  constructor(readonly selection: Selection) {}

  add(source: CatalogSource): void {
    const x = Math.log1p(source.z);
    const { isBlurred } = this.selection;
    if (!(x > SMALLEST_X || isBlurred)) return void this.leftOut++;
    this.farthest.add(x);
    this.nearest.add(-x);
    if (!isBlurred || (this.first && source.z >= this.first.z)) return this.count(source, x);
    if (this.first) this.count(this.first, Math.log1p(this.first.z));
    this.first = source;
  }

  private count({ z, zError = 0, distmod, error, appmag = -Infinity, mass }: CatalogSource, x: number): void {
    const { sums, selection } = this;
    const { isBlurred, velocity, magnitudeLimit = Infinity } = selection;
    const blur = zError / (1 + z);
    // With errors the true redshift is not known, and the fit allows for the share instead.
    const counted = mass === undefined ? 0 : isBlurred ? mass : mass / selection.share(z);
    if (!(counted < Infinity)) throw new InputError('the completeness is 0 at the redshift of this source');
    // Malmquist bias, by Stein's lemma: for a weight w(m) that is 0 at the limit, the mean of w times
    // the noise is its variance times the mean of w'. That needs no luminosity function.
    const width = TAPER * Math.hypot(error ?? 0, DOPPLER * velocity);
    const depth = magnitudeLimit - appmag < width ? Math.max(0, magnitudeLimit - appmag) / width : 1;
    // The limit also favours sources that approach. Their mean velocity is as the density at the limit, here by a line through the taper.
    const approach = depth < 1 ? (DOPPLER * velocity ** 2 * (4 - 6 * depth)) / width : 0;
    let at = slotOf(x + approach);
    sums[at++]++;
    sums[at++] += blur * blur;
    sums[at++] += counted;
    sums[at++] += counted * counted;
    if (distmod === undefined) return;
    if (approach !== 0) at += slotOf(x) - slotOf(x + approach);
    if (error === undefined) this.hasErrors = false;
    // The weight may not depend on the observed redshift, or it would not commute with the blur.
    const full = error === undefined ? 1 : 1 / (error * error + (USUAL_SLOPE * blur) ** 2 + 1e-12);
    const u = isBlurred ? z : x;
    const y = distmod - USUAL_MODULUS - (isBlurred ? 0 : trend(x));
    const w = full * depth;
    const slope = MAGNITUDES_PER_E_FOLD * (1 + 1 / Math.max(x, 3 * blur, SMALLEST_X));
    const lift =
      depth < 1 ? (full * ((error ?? 0) ** 2 + DOPPLER * velocity ** 2 * (DOPPLER - slope))) / width : 0;
    const wy = w * y + lift;
    sums[at++] += w;
    sums[at++] += w * u;
    sums[at++] += wy;
    sums[at++] += w * u * u;
    sums[at++] += u * wy;
    sums[at++] += w * y * y;
    sums[at++] += (w * w) / full + lift * lift;
    sums[at++] += w * w;
    sums[at++] += w * w * u;
    sums[at++] += w * w * u * u;
    sums[at++] += w * wy;
    sums[at++] += w * u * wy;
    sums[at++] += wy * wy;
    sums[at++] += counted * w;
    sums[at++] += counted * w * u;
    sums[at] += counted * wy;
  }

  /** Bins from the nearest source to the farthest, each with at least so many. */
  joined(least: number): SourceBin[] {
    const bins: { zLow: number; zHigh: number; sums: Float64Array }[] = [];
    const end = this.farthest.largest;
    let [open, low] = [new Float64Array(WIDTH), -this.nearest.largest];
    for (let fine = 0; fine < FINE_BINS && low < end; fine++) {
      for (let k = 0; k < WIDTH; k++) open[k] += this.sums[fine * WIDTH + k];
      const high = Math.min(end, SMALLEST_X * Math.exp((fine + 1) / PER_E_FOLD));
      const isFull = open[0] >= least && high - low >= end / BINS;
      if (!isFull && high < end) continue;
      const previous = isFull ? undefined : bins.pop();
      bins.push({
        zLow: previous?.zLow ?? Math.expm1(low),
        zHigh: Math.expm1(high),
        sums: open.map((own, k) => own + (previous?.sums[k] ?? 0)),
      });
      [open, low] = [new Float64Array(WIDTH), high];
    }
    if (bins.length < 3)
      throw new InputError(`the catalogue has too few usable sources; some ${4 * least} are the least`);
    return bins.map(
      ({ sums, ...ends }) =>
        ({ ...ends, ...Object.fromEntries(KEYS.map((key, k) => [key, sums[k]])) }) as SourceBin,
    );
  }
}

export const totalOf = (bins: readonly SourceBin[], key: keyof SourceBin): number =>
  sum(bins.map((bin) => bin[key]));

/** What is left of a known sum's variance: a source's worth for the gap at each end, and the rounding of the model. */
const floorFor = (n: number): number => 2 / n ** 2 + 1e-10;

/**
 * With the number of rows fixed, the bins are multinomial. By Sherman and Morrison's formula that is Poisson's
 * likelihood with one more datum: the sum of the effective counts, which varies only as the masses do within bins.
 */
export function knownNumber(bins: readonly SourceBin[], countedEnds = 2): KnownSum {
  const factors = bins.map(({ mass, mass2 }) => mass / mass2 || 0);
  const [n, effective] = [totalOf(bins, 'n'), sum(bins.map(({ mass }, i) => mass * factors[i]))];
  // The outermost sources only mark the ends.
  return {
    factors,
    shortfall: countedEnds / n,
    error: Math.sqrt(Math.max(0, n - effective) / effective ** 2 + floorFor(n)),
  };
}

/** The same where the masses are much alike, as the total mass. */
export function knownMass(bins: readonly SourceBin[]): KnownSum {
  const n = totalOf(bins, 'n');
  return {
    factors: bins.map(() => 1),
    error: Math.sqrt(Math.max(0, totalOf(bins, 'mass2') / totalOf(bins, 'mass') ** 2 - 1 / n) + floorFor(n)),
  };
}
