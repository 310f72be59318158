// How errors of redshift spread sources over the bins: z = z_true + (1 + z_true) e, with e Gaussian.
// Integrals over the true x = ln(1 + z) are by Gauss rules on panels that resolve each edge of a bin.
import { lastAtMost, linspace, zeros } from '../../numerics/arrays.js';
import { erf } from '../../numerics/erf.js';
import { gaussRule } from '../../numerics/gauss.js';
import type { SourceBin } from './sums.js';

/** In sigma. Less than a millionth of the sources move farther. */
export const REACH = 5;
/** In sigma from an edge of a bin: where panels end. */
const BREAKS = [-REACH, -3, -1.5, 0, 1.5, 3, REACH];
/** The model needs this many, however small or large the errors are. */
const PANELS = 40;
/** A smaller error changes nothing, and would divide by zero. */
const LEAST_SIGMA = 1e-7;

/** A share of redshifts that are drawn evenly from a range instead. */
export interface Catastrophic {
  readonly share: number;
  readonly zMin: number;
  readonly zMax: number;
}

/**
 * For one bin, at each node that reaches it: the chance of landing there, and that times the mean of e, of z, and
 * of the jump in x that catastrophic errors make.
 */
export interface Landing {
  readonly nodes: readonly number[];
  readonly chance: readonly number[];
  readonly error: readonly number[];
  readonly z: readonly number[];
  readonly jump: readonly number[];
}

const bell = (t: number): number => Math.exp(-0.5 * t * t) / Math.sqrt(2 * Math.PI);

export class Blur {
  /** The true x of each node, ascending. */
  readonly x: number[] = [];
  /** Each node stands for the cell between two of these, which is as wide as its weight. */
  private readonly walls: number[];
  readonly landings: readonly Landing[];
  /** In each bin: the root mean square of e. */
  readonly sigmas: readonly number[];

  constructor(
    readonly bins: readonly SourceBin[],
    catastrophic?: Catastrophic,
  ) {
    this.sigmas = bins.map(({ blur, n }) => Math.max(LEAST_SIGMA, Math.sqrt(blur / n)));
    const edges = [bins[0].zLow, ...bins.map(({ zHigh }) => zHigh)].map(Math.log1p);
    const sigmaAt = (x: number): number => this.sigmas[Math.min(lastAtMost(edges, x), bins.length - 1)];
    const breaks = edges.flatMap((edge) => BREAKS.map((step) => Math.max(0, edge + step * sigmaAt(edge))));
    const [start, end] = [Math.min(...breaks), Math.max(...breaks)];
    const rule = gaussRule(4);
    const ascending = rule.nodes.map((node, k) => [node, rule.weights[k]]).sort(([a], [b]) => a - b);
    this.walls = [start];
    let from = start;
    for (const to of [...breaks, ...linspace(start, end, PANELS + 1)].sort((a, b) => a - b)) {
      if (to - from < Math.min(sigmaAt(to), (end - start) / PANELS) / 2) continue;
      for (const [node, weight] of ascending) {
        this.x.push(from + ((to - from) * (1 + node)) / 2);
        this.walls.push(this.walls[this.walls.length - 1] + ((to - from) * weight) / 2);
      }
      from = to;
    }
    const nodes = this.x.map((x) => ({ z: Math.expm1(x), sigma: sigmaAt(x) }));
    this.landings = bins.map((bin) => landingIn(bin, nodes, catastrophic));
  }

  /** The weights of the nodes, for an integral from `low` to `high`. */
  weightsBetween(low: number, high: number): number[] {
    const { walls } = this;
    const weights = zeros(this.x.length);
    for (let j = 0; j < weights.length; j++)
      weights[j] = Math.max(0, Math.min(high, walls[j + 1]) - Math.max(low, walls[j]));
    return weights;
  }

  /** The mean true x in each bin. A bin is plotted there, as far from the fit as it is from the blurred fit. */
  meanPlaces(amounts: readonly number[]): number[] {
    const all = this.spread(amounts);
    return this.spread(amounts.map((amount, j) => amount * this.x[j])).map((total, i) => total / all[i]);
  }

  /** For each bin, the sum over the nodes of `amounts` times a column of its landing. */
  spread(amounts: readonly number[], column: Exclude<keyof Landing, 'nodes'> = 'chance'): number[] {
    return this.landings.map(({ nodes, [column]: shares }) => {
      let total = 0;
      for (let k = 0; k < nodes.length; k++) total += amounts[nodes[k]] * shares[k];
      return total;
    });
  }
}

function landingIn(
  { zLow, zHigh }: SourceBin,
  nodes: readonly { z: number; sigma: number }[],
  catastrophic?: Catastrophic,
): Landing {
  const { share = 0, zMin = 0, zMax = 1 } = catastrophic ?? {};
  const [from, to] = [Math.max(zLow, zMin), Math.min(zHigh, zMax)];
  const stray = (share * Math.max(0, to - from)) / (zMax - zMin);
  const landing: Record<keyof Landing, number[]> = { nodes: [], chance: [], error: [], z: [], jump: [] };
  nodes.forEach(({ z, sigma }, node) => {
    const [low, high] = [(zLow - z) / ((1 + z) * sigma), (zHigh - z) / ((1 + z) * sigma)];
    if (stray === 0 && (low > REACH || high < -REACH)) return;
    const chance = ((1 - share) * (erf(high / Math.SQRT2) - erf(low / Math.SQRT2))) / 2;
    const error = (1 - share) * sigma * (bell(low) - bell(high));
    landing.nodes.push(node);
    landing.chance.push(chance + stray);
    landing.error.push(error);
    landing.z.push(z * chance + (1 + z) * error + (stray * (from + to)) / 2);
    landing.jump.push(stray && stray * (Math.log1p((from + to) / 2) - Math.log1p(z)));
  });
  return landing;
}
