// Least squares where each row has a few adjacent entries, by Givens rotations into a triangular band R.
// It is linear in the size, and stable with rows of very different weights. ml-matrix has dense solvers only.
import { zeros } from './arrays.js';

export class BandedLeastSquares {
  /** The sum of the squared residuals. */
  misfit = 0;
  private readonly band: Float64Array;
  private readonly right: number[];
  private readonly row: Float64Array;

  constructor(
    private readonly size: number,
    private readonly width: number,
  ) {
    this.band = new Float64Array(size * width);
    this.right = zeros(size);
    this.row = new Float64Array(width);
  }

  /** Rows must come in the order of `first`, the column of their first entry. */
  add(first: number, entries: readonly number[], value: number, weight = 1): void {
    const { band, width, right, row } = this;
    for (let i = 0; i < width; i++) row[i] = weight * entries[i];
    let rest = weight * value;
    for (let i = 0, at = first * width; i < width; i++, at += width) {
      if (row[i] === 0) continue;
      const length = Math.sqrt(band[at] * band[at] + row[i] * row[i]);
      const [cos, sin] = [band[at] / length, row[i] / length];
      for (let k = 0; i + k < width; k++) {
        const kept = band[at + k];
        band[at + k] = cos * kept + sin * row[i + k];
        row[i + k] = cos * row[i + k] - sin * kept;
      }
      const kept = right[first + i];
      right[first + i] = cos * kept + sin * rest;
      rest = cos * rest - sin * kept;
    }
    this.misfit += rest * rest;
  }

  get logDeterminant(): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) sum += Math.log(this.band[i * this.width]);
    return sum;
  }

  /** By default the solution. For a vector of unit normal deviates, a draw of the solution's error. */
  solve(right: readonly number[] = this.right): number[] {
    const { band, width, size } = this;
    const result = [...right];
    for (let i = size - 1; i >= 0; i--) {
      for (let k = 1; k < width && i + k < size; k++) result[i] -= band[i * width + k] * result[i + k];
      result[i] /= band[i * width];
    }
    return result;
  }

  /** The u with R^T u = a row. Its length is the standard deviation of that row times the solution. */
  responseTo(first: number, entries: readonly number[]): number[] {
    const { band, width, size } = this;
    const result = zeros(size);
    entries.forEach((entry, k) => (result[first + k] = entry));
    for (let i = first; i < size; i++) {
      result[i] /= band[i * width];
      for (let k = 1; k < width && i + k < size; k++) result[i + k] -= band[i * width + k] * result[i];
    }
    return result;
  }
}
