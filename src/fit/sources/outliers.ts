// Finds the sources whose redshift is far from what their distance implies, as a catastrophic error leaves it.
//
// Such an error leaves the modulus alone. So the sources are sorted by modulus, and the median redshift of each group
// traces the Hubble diagram. A source is an outlier if its box of five sigma in modulus and in redshift lies wholly
// off that line. Nothing is assumed but that the modulus rises with the redshift.
import { lastAtMost, median, sum } from '../../numerics/arrays.js';
import type { CatalogSource } from './sums.js';

/** A longer catalogue is thinned evenly as it streams by. */
const MOST_SOURCES = 100_000;
/** In sigma. Fewer than one Gaussian source in a million lies beyond. */
const REACH = 5;
/** In ln(1 + z): peculiar velocities of 300 km/s, which every real catalogue has. */
const LEAST_BLUR = 1e-3;
/** Groups are small at the sparse ends, and grow to a hundredth of the catalogue. */
const GROUPS = { least: 9, growth: 0.3, most: 0.01 };
/** Over the root of the count: the Kolmogorov-Smirnov distance that chance exceeds once in 10,000. */
const UNEVEN = 2.23;

interface SourcePoint {
  readonly x: number;
  readonly blur: number;
  readonly distmod: number;
  readonly error?: number;
  readonly line: number;
}

/** A redshift, with the range that the source's distance allows. */
interface Band {
  readonly z: number;
  readonly low: number;
  readonly high: number;
  readonly line: number;
}

export interface Outliers {
  readonly count: number;
  /** The sources that were looked at. */
  readonly among: number;
  /** Where the first few are in their files. */
  readonly lines: readonly number[];
  /** The range over which they are spread. */
  readonly zMin: number;
  readonly zMax: number;
  /** How many sources would show as outliers if every redshift were drawn evenly from that range. */
  readonly visible: number;
  /** False if they plainly bunch within it. */
  readonly isEven: boolean;
}

/** From the differences between neighbours in redshift. For a Gaussian their median size is 0.954 sigma. */
function scatterOf(sources: readonly SourcePoint[]): number {
  const sorted = sources.toSorted((a, b) => a.x - b.x);
  return median(sorted.slice(1).map(({ distmod }, k) => Math.abs(distmod - sorted[k].distmod))) / 0.954;
}

function bandsOf(sources: readonly SourcePoint[]): Band[] {
  const sorted = sources.toSorted((a, b) => a.distmod - b.distmod);
  const [moduli, xs]: number[][] = [[], []];
  for (let start = 0, size; start + GROUPS.least <= sorted.length; start += size) {
    const fromEnd = Math.min(start, sorted.length - start);
    size = Math.max(GROUPS.least, Math.floor(Math.min(GROUPS.growth * fromEnd, GROUPS.most * sorted.length)));
    const group = sorted.slice(start, start + size);
    moduli.push(group[size >> 1].distmod);
    xs.push(median(group.map(({ x }) => x)));
  }
  const scatter = sources.some(({ error }) => error === undefined) ? scatterOf(sources) : 0;
  return sources.map(({ x, blur, distmod, error = scatter, line }) => {
    const [near, far] = [distmod - REACH * error, distmod + REACH * error];
    const low = near >= moduli[0] ? xs[lastAtMost(moduli, near)] : 0;
    const high = far < moduli[0] ? xs[0] : (xs.at(lastAtMost(moduli, far) + 1) ?? Infinity);
    // The error is in proportion to 1 + z, and so Gaussian in z and not in its logarithm.
    const margin = REACH * Math.hypot(blur, LEAST_BLUR);
    return {
      z: Math.expm1(x),
      low: Math.exp(low) * (1 - margin) - 1,
      high: Math.exp(high) * (1 + margin) - 1,
      line,
    };
  });
}

/** How much of the redshifts from `from` to `to` lies outside a band. */
const lengthOutside = ({ low, high }: Band, from: number, to: number): number =>
  to - from - Math.max(0, Math.min(to, high) - Math.max(from, low));

/** The outermost outliers lie inside the range by the gap that one more would fill. */
function rangeOf(outliers: readonly Band[], bands: readonly Band[]): [number, number] {
  const span = (some: readonly Band[]): number[] =>
    [Math.min, Math.max].map((end) => some.reduce((z, band) => end(z, band.z), some[0].z));
  const [first, last] = span(bands);
  if (outliers.length < GROUPS.least) return [Math.max(0, first), last];
  const [low, high] = span(outliers);
  const visible = sum(bands.map((band) => lengthOutside(band, low, high)));
  const gapAt = (z: number): number =>
    visible / outliers.length / bands.filter((band) => z <= band.low || z >= band.high).length;
  return [Math.max(0, first, low - gapAt(low)), Math.min(last, high + gapAt(high))];
}

export class OutlierSearch {
  private sources: SourcePoint[] = [];
  private seen = 0;
  private stride = 1;

  add({ z, zError = 0, distmod, error }: CatalogSource, line: number): void {
    if (distmod === undefined || this.seen++ % this.stride !== 0) return;
    this.sources.push({ x: Math.log1p(z), blur: zError / (1 + z), distmod, error, line });
    if (this.sources.length < MOST_SOURCES) return;
    this.sources = this.sources.filter((_, k) => k % 2 === 0);
    this.stride *= 2;
  }

  /** Undefined if too few sources have a distance. */
  find(): Outliers | undefined {
    if (this.sources.length < 3 * GROUPS.least) return undefined;
    const bands = bandsOf(this.sources);
    const outliers = bands.filter(({ z, low, high }) => z < low || z > high);
    const [zMin, zMax] = rangeOf(outliers, bands);
    const ranks = outliers
      .map((band) => lengthOutside(band, zMin, band.z) / lengthOutside(band, zMin, zMax))
      .sort((a, b) => a - b);
    return {
      count: outliers.length,
      among: bands.length,
      lines: outliers.slice(0, 5).map(({ line }) => line),
      zMin,
      zMax,
      visible: sum(bands.map((band) => lengthOutside(band, zMin, zMax))) / (zMax - zMin),
      isEven: !ranks.some(
        (rank, k) => Math.abs(rank - (k + 0.5) / ranks.length) > UNEVEN / Math.sqrt(ranks.length),
      ),
    };
  }
}
