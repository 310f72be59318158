/** So many of the largest values show whether they were cut. */
const KEPT = 30;
/** Those of a Gaussian's tail all lie within this many sigma of the largest with a chance of 1e-7 or less. */
const CROWDED = 0.2;

/** The largest values of a stream. */
export class Extremes {
  /** Ascending. */
  private readonly values = new Float64Array(KEPT).fill(-Infinity);

  add(value: number): void {
    const { values } = this;
    if (!(value > values[0])) return;
    let k = 1;
    for (; k < KEPT && values[k] < value; k++) values[k - 1] = values[k];
    values[k - 1] = value;
  }

  get largest(): number {
    return this.values[KEPT - 1];
  }

  /** The smallest of those kept. */
  get inner(): number {
    return this.values[0];
  }

  /** Whether the values end too sharply for noise of size `sigma` to have come after the cut. */
  isCut(sigma: number): boolean {
    return this.largest - this.inner < CROWDED * sigma;
  }
}
