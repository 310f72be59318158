// Functions on an even grid, read by cubic interpolation (fourth order).
import { lastAtMost, zeros } from './arrays.js';

/** The value at a position that is counted in steps from the first entry. */
export function interpolate(values: readonly number[], position: number): number {
  const i = Math.max(1, Math.min(Math.floor(position), values.length - 3));
  const s = position - i;
  const outer = ((s + 1) * values[i + 2] - (s - 2) * values[i - 1]) / 6;
  const inner = ((s - 1) * values[i] - s * values[i + 1]) / 2;
  return s * (s - 1) * outer + (s + 1) * (s - 2) * inner;
}

/** A distribution from its density on an even grid, which need not be normalised. */
export class GridDistribution {
  /** In units of the grid's step. */
  readonly total: number;
  private readonly cumulative: number[];
  /** For even steps in the share, the step of the grid where each starts. A bisection would take most of a draw's time. */
  private readonly guide: Int32Array;

  constructor(private readonly density: readonly number[]) {
    this.cumulative = zeros(density.length);
    for (let i = 1; i < density.length; i++) {
      const middle = Math.max(0, interpolate(density, i - 0.5));
      this.cumulative[i] = this.cumulative[i - 1] + (density[i - 1] + 4 * middle + density[i]) / 6;
    }
    this.total = this.cumulative[density.length - 1];
    this.guide = Int32Array.from(density, (_, k) =>
      lastAtMost(this.cumulative, (k / (density.length - 1)) * this.total),
    );
  }

  /** The share of the whole that lies below a position. */
  shareBelow(position: number): number {
    if (position <= 0 || position >= this.density.length - 1) return position <= 0 ? 0 : 1;
    const i = Math.floor(position);
    const [s, low, high] = [position - i, this.density[i], this.density[i + 1]];
    const within = low + high > 0 ? (s * (2 * low + s * (high - low))) / (low + high) : s;
    return (this.cumulative[i] + within * (this.cumulative[i + 1] - this.cumulative[i])) / this.total;
  }

  /** The inverse of `shareBelow`. Within one step the density is taken as linear. */
  quantile(share: number): number {
    const { cumulative, density } = this;
    const last = density.length - 2;
    let i = Math.min(this.guide[Math.floor(share * (last + 1))], last);
    while (i < last && cumulative[i + 1] <= share * this.total) i++;
    const within = (share * this.total - cumulative[i]) / (cumulative[i + 1] - cumulative[i]) || 0;
    const [low, high] = [density[i], density[i + 1]];
    return (
      i +
      ((within * (low + high)) / (low + Math.sqrt(low * low + within * (high * high - low * low))) || within)
    );
  }
}
