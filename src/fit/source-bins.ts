// A catalogue of any length, summed into narrow bins of redshift as it streams by.
import { InputError } from '../errors.js';
import { countSet, distanceSet, type CountBin, type DataSet } from './data-sets.js';

/** Fine bins are even in ln x, since the range is not known until the last row. */
const PER_E_FOLD = 256;
const SMALLEST_X = 1e-9;
const FINE_BINS = 24 * PER_E_FOLD;
/** They are then joined to about this many, each with at least so many sources. */
const BINS = 100;
const MIN_SOURCES = 10;
/** Within a bin the distance modulus is not quite linear; no mean is trusted beyond this. */
const MODULUS_FLOOR = 3e-5;
const MAGNITUDES_PER_E_FOLD = 5 / Math.LN10;

/** Sums over sources. y is the distance modulus less its trend, and w its weight. */
const [N, MASS, MASS2, W, WX, WY, WXX, WXY, WYY, Z_ERROR, WIDTH] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

const trend = (x: number): number => MAGNITUDES_PER_E_FOLD * (Math.log(x) + x);

export interface Selection {
  readonly completeness: (z: number) => number;
  readonly skyFraction: number;
  /** Whether the masses add up to the true total, as they do in a synthetic catalogue. */
  readonly exactTotal: boolean;
}

export class SourceBins {
  private readonly sums = new Float64Array(FINE_BINS * WIDTH);
  private xMin = Infinity;
  private xMax = 0;
  private hasErrors = true;
  /** Sources that scatter or motion has put at z <= 0. */
  blueshifted = 0;

  constructor(private readonly selection: Selection) {}

  /** A catalogue may lack distances or masses, or the errors of its distances. */
  add(z: number, zError: number, distmod?: number, error?: number, mass?: number): void {
    const x = Math.log1p(z);
    if (!(x > SMALLEST_X)) return void this.blueshifted++;
    const { sums } = this;
    const at = WIDTH * Math.floor(PER_E_FOLD * Math.log(x / SMALLEST_X));
    if (x < this.xMin) this.xMin = x;
    if (x > this.xMax) this.xMax = x;
    sums[at + N]++;
    sums[at + Z_ERROR] += zError;
    if (mass !== undefined) {
      const share = this.selection.completeness(z) * this.selection.skyFraction;
      if (share === 0) throw new InputError('the completeness is 0 at the redshift of this source');
      sums[at + MASS] += mass / share;
      sums[at + MASS2] += (mass / share) ** 2;
    }
    if (distmod === undefined) return;
    if (error === undefined) this.hasErrors = false;
    const w =
      error === undefined
        ? 1
        : 1 / (error * error + ((MAGNITUDES_PER_E_FOLD * zError * (1 + x)) / (x * (1 + z))) ** 2 + 1e-12);
    const y = distmod - trend(x) - 43;
    sums[at + W] += w;
    sums[at + WX] += w * x;
    sums[at + WY] += w * y;
    sums[at + WXX] += w * x * x;
    sums[at + WXY] += w * x * y;
    sums[at + WYY] += w * y * y;
  }

  dataSets(): DataSet[] {
    const all = this.joined();
    // Scatter in z smears the counts at the far edge, and biases the distances of the nearest sources.
    const edge = Math.expm1(this.xMax);
    const bins = all.filter(
      ({ zLow, zHigh, sums }) =>
        zHigh <= edge - (8 * sums[Z_ERROR]) / sums[N] && zLow >= (10 * sums[Z_ERROR]) / sums[N],
    );
    if (bins.length < 3)
      throw new InputError('the catalogue has too few usable sources; a few dozen is the least');
    const total = (key: number): number => bins.reduce((sum, { sums }) => sum + sums[key], 0);
    const sets: DataSet[] = [];
    if (total(W) > 0)
      sets.push(
        this.distances(
          bins.map(({ sums }) => sums),
          Math.expm1(this.xMax),
        ),
      );
    if (total(MASS) > 0) {
      const counts = bins
        .filter(({ sums }) => sums[MASS] > 0)
        .map(({ zLow, zHigh, sums }): CountBin => ({
          zLow,
          zHigh,
          count: sums[MASS] ** 2 / sums[MASS2],
          weight: sums[MASS2] / sums[MASS] / (4 * Math.PI),
        }));
      // With the number of rows fixed, the total varies only as the masses do, and by the gap at the far edge.
      const spread = Math.sqrt(
        Math.max(0, total(MASS2) / total(MASS) ** 2 - 1 / total(N)) + 2 / total(N) ** 2 + 1e-10,
      );
      sets.push(
        countSet(
          'catalogue counts',
          counts,
          this.selection.exactTotal && bins.length === all.length ? spread : undefined,
        ),
      );
    }
    return sets;
  }

  private distances(bins: readonly Float64Array[], zMax: number): DataSet {
    // Without stated errors, the scatter about a line through each bin stands in for them.
    const leftOver = (s: Float64Array): number =>
      s[WYY] -
      s[WY] ** 2 / s[W] -
      ((s[WXY] - (s[WX] * s[WY]) / s[W]) ** 2 / (s[WXX] - s[WX] ** 2 / s[W]) || 0);
    const variance = this.hasErrors
      ? 1
      : Math.max(
          0,
          bins.reduce((sum, s) => sum + leftOver(s), 0) / bins.reduce((sum, s) => sum + s[N] - 2, 0),
        );
    const x = bins.map((s) => s[WX] / s[W]);
    const distmod = bins.map((s, i) => s[WY] / s[W] + 43 + trend(x[i]));
    const errors = bins.map((s, i) =>
      Math.sqrt(variance / s[W] + MODULUS_FLOOR ** 2 + (s[WXX] / s[W] - x[i] ** 2) ** 2),
    );
    const set = distanceSet('catalogue distances', x.map(Math.expm1), distmod, { errors }, true);
    return { ...set, zMax: bins.some((s) => s[Z_ERROR] > 0) ? set.zMax : zMax };
  }

  private joined(): { zLow: number; zHigh: number; sums: Float64Array }[] {
    const bins: { zLow: number; zHigh: number; sums: Float64Array }[] = [];
    let [open, low] = [new Float64Array(WIDTH), this.xMin];
    for (let fine = 0; fine < FINE_BINS && low < this.xMax; fine++) {
      for (let k = 0; k < WIDTH; k++) open[k] += this.sums[fine * WIDTH + k];
      const high = Math.min(this.xMax, SMALLEST_X * Math.exp((fine + 1) / PER_E_FOLD));
      const isFull = open[N] >= MIN_SOURCES && high - low >= this.xMax / BINS;
      if (!isFull && high < this.xMax) continue;
      const previous = isFull ? undefined : bins.pop();
      bins.push({
        zLow: previous?.zLow ?? Math.expm1(low),
        zHigh: Math.expm1(high),
        sums: open.map((sum, k) => sum + (previous?.sums[k] ?? 0)),
      });
      [open, low] = [new Float64Array(WIDTH), high];
    }
    return bins;
  }
}
