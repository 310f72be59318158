// The distribution of true redshifts that a histogram of blurred ones came from. It is x^2 times the
// exponential of a series, between two free edges, and owes nothing to the cosmological model.
import { Matrix } from 'ml-matrix';
import { sum, zeros } from '../../numerics/arrays.js';
import { evaluateAll } from '../../numerics/chebyshev.js';
import { fitChoosing, jacobian, termSizes, type Estimate } from '../gauss-newton.js';
import { countResiduals, type CountBin } from '../sets/counts.js';
import { REACH, type Blur } from './blur.js';
import type { Extremes } from './extremes.js';
import type { SourceSums } from './sums.js';

const TERMS = 14;
/** From a smooth model to a magnitude limit, which can take the numbers down by many e-folds. */
const SMOOTHNESS = [0.03, 0.1, 0.3, 1, 3].flatMap((size) =>
  [0.45, 0.6, 0.75].map((ratio) => [...termSizes(TERMS, 3, size, ratio), 1, 1]),
);
const FIRST_SMOOTHNESS = [...termSizes(TERMS, 3, 1, 0.6), 1, 1];

/** In sigma. If the outermost sources are spread wider, fewer than two are lost across the edge. */
const SPARSE = 8;
/** In sigma. A near edge that is closer to the origin is taken for noise, which could only raise the density there. */
const SIGNIFICANT = 4;

/** Where the true redshifts end is `guess` plus `scale` times a parameter, whose prior is 0 +- 1. */
export interface Edge {
  readonly guess: number;
  readonly scale: number;
}

export const placeOf = ({ guess, scale }: Edge, parameter: number): number => guess + scale * parameter;

/** The true redshifts run on past the observed ones. */
const openEdge = ({ largest }: Extremes, sigma: number): Edge => ({
  guess: largest + REACH * sigma,
  scale: 0,
});

/** For the upper end of `extremes`. There is none to find if the observed redshifts were cut, or are too sparse to be moved across it. */
function edgeOf(extremes: Extremes, sigma: number): Edge {
  const { largest, inner } = extremes;
  if (extremes.isCut(sigma) || largest - inner > SPARSE * sigma) return openEdge(extremes, sigma);
  return { guess: Math.max(inner - sigma, largest - 2 * sigma), scale: 2 * sigma };
}

const mirrored = ({ guess, scale }: Edge): Edge => ({ guess: -guess, scale });

export class Parent {
  readonly estimate: Estimate;
  /** The series runs over the root of x, which gives more freedom to the nearest sources. */
  private readonly u: readonly number[];
  private readonly unit: number;

  static of(blur: Blur, histogram: readonly CountBin[], { nearest, farthest }: SourceSums): Parent {
    const { sigmas } = blur;
    const far = edgeOf(farthest, sigmas[sigmas.length - 1]);
    const parent = new Parent(blur, histogram, [mirrored(edgeOf(nearest, sigmas[0])), far]);
    const [near] = parent.edges;
    const isReal =
      near.scale === 0 || placeOf(near, parent.edgeParameters[0] - SIGNIFICANT * parent.deviationOf(0)) > 0;
    return isReal ? parent : new Parent(blur, histogram, [{ guess: 0, scale: 0 }, far]);
  }

  private constructor(
    private readonly blur: Blur,
    private readonly histogram: readonly CountBin[],
    readonly edges: readonly [Edge, Edge],
  ) {
    const { x, bins } = blur;
    const [first, last] = [
      x[0],
      Math.min(x[x.length - 1], Math.max(Math.log1p(bins[bins.length - 1].zHigh), edges[1].guess)),
    ].map(Math.sqrt);
    this.u = x.map((at) => Math.min(1, (Math.sqrt(at) - first) / (last - first)));
    this.unit = (3 * sum(histogram.map(({ count, weight }) => count * weight))) / (last ** 6 - first ** 6);
    this.estimate = fitChoosing(this.residuals, zeros(TERMS + 2), FIRST_SMOOTHNESS, SMOOTHNESS);
  }

  /** The two parameters of the edges. */
  get edgeParameters(): number[] {
    return this.estimate.parameters.slice(TERMS);
  }

  /** The far edge, and three sigma of it. */
  get end(): number {
    return Math.min(
      placeOf(this.edges[1], this.edgeParameters[1] + 3 * this.deviationOf(1)),
      this.blur.x[this.blur.x.length - 1],
    );
  }

  /** How each parameter moves for one sigma more in each bin. */
  gain(): Matrix {
    return this.estimate.compliance.mmul(new Matrix(jacobian(this.residuals, this.estimate.parameters)));
  }

  private readonly residuals = (parameters: readonly number[]): number[] =>
    countResiduals(this.histogram, this.blur.spread(this.amounts(parameters)));

  private deviationOf(edge: 0 | 1): number {
    return Math.sqrt(this.estimate.covariance.get(TERMS + edge, TERMS + edge));
  }

  /** How much each node of the blur stands for. */
  amounts(parameters: readonly number[] = this.estimate.parameters): number[] {
    const { blur, edges, unit } = this;
    const amounts = blur.weightsBetween(
      placeOf(edges[0], parameters[TERMS]),
      placeOf(edges[1], parameters[TERMS + 1]),
    );
    const logs = evaluateAll(parameters.slice(0, TERMS), this.u);
    for (let j = 0; j < amounts.length; j++) amounts[j] *= unit * blur.x[j] * blur.x[j] * Math.exp(logs[j]);
    return amounts;
  }
}
