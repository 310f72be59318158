// The mean distance modulus in each bin of a redshift that has errors. More sources come into a bin
// from where they are many, and bring their own distances with them.
import { Matrix } from 'ml-matrix';
import { distanceModulus, DOPPLER } from '../../spacetime/units.js';
import type { Curves } from '../curves.js';
import { jacobian } from '../gauss-newton.js';
import type { Plotted } from '../sets/data-set.js';
import { plottedModulus } from '../sets/distances.js';
import type { Blur } from './blur.js';
import { asCounts, fromNeighbours } from './blurred-counts.js';
import { Parent } from './parent.js';
import { MODULUS_FLOOR } from './sharp.js';
import { trend, USUAL_MODULUS, type SourceBin, type SourceSums } from './sums.js';

/** The line through a bin's moduli against z. The correlations are of the mean about it, with the bin's weight and its mass. */
function lineThrough(bin: SourceBin): Record<'slope' | 'variance' | 'withWeight' | 'withMass', number> {
  const { n, w, wu, wy, wuu, wuy, ww, wwu, wwuu, wwy, wwuy, wwyy, mass2, mw, mwu, mwy } = bin;
  const slope = (wuy - (wu * wy) / w) / (wuu - (wu * wu) / w) || 0;
  const start = (wy - slope * wu) / w;
  const squares =
    wwyy -
    2 * (start * wwy + slope * wwuy) +
    start * start * ww +
    2 * start * slope * wwu +
    slope * slope * wwuu;
  const floored = Math.max(0, squares) + (w * MODULUS_FLOOR) ** 2;
  return {
    slope,
    variance: (floored * n) / ((n - 2) * w * w),
    withWeight: (wwy - start * ww - slope * wwu) / Math.sqrt(floored * ww),
    withMass: (mwy - start * mw - slope * mwu) / Math.sqrt(floored * mass2) || 0,
  };
}

const modulusAt = (curves: Curves, x: number): number => distanceModulus(curves.C(x) * Math.exp(2 * x));

export class BlurredModuli {
  /** The largest true x. */
  readonly end: number;
  /** Of `misses`, with themselves and with the residuals of the bins' masses. */
  readonly covariance: Matrix;
  readonly withCounts: Matrix;
  private readonly lines: readonly ReturnType<typeof lineThrough>[];
  private readonly amounts: readonly number[];
  private readonly means: (moduli: readonly number[]) => number[];

  constructor(
    private readonly blur: Blur,
    private readonly sums: SourceSums,
  ) {
    const { bins, x } = blur;
    const parent = Parent.of(blur, asCounts(bins, 'w', 'ww'), sums);
    const lines = (this.lines = bins.map(lineThrough));
    [this.end, this.amounts] = [parent.end, parent.amounts()];
    this.means = this.meansUnder(this.amounts);
    // The prediction rests on the parent, and so has the noise of the histogram that the parent came from.
    const { parameters, bias } = parent.estimate;
    const slopes = new Matrix(
      jacobian((trial) => this.meansUnder(parent.amounts(trial))(x.map(trend)), parameters),
    ).transpose();
    const gain = slopes.mmul(parent.gain());
    // More sources in all bins alike change no mean. That must hold exactly, since their number may be known exactly.
    const alike = Matrix.columnVector(bins.map(({ w, ww }) => w / Math.sqrt(ww)));
    const byHistogram = gain.sub(gain.mmul(alike).mmul(alike.transpose()).div(alike.dot(alike)));
    const errors = fromNeighbours(bins.map(({ n }, i) => n * lines[i].variance)).map((each, i) =>
      Math.sqrt(each / bins[i].n),
    );
    const shared = byHistogram.clone().mulRowVector(errors.map((error, i) => error * lines[i].withWeight));
    this.covariance = slopes
      .mmul(bias)
      .mmul(slopes.transpose())
      .add(byHistogram.mmul(byHistogram.transpose()))
      .add(Matrix.diag(errors.map((error) => error * error)))
      .sub(shared)
      .sub(shared.transpose());
    this.withCounts = Matrix.diag(errors.map((error, i) => error * lines[i].withMass)).sub(
      byHistogram.mulRowVector(bins.map(({ mw, mass2, ww }) => mw / Math.sqrt(mass2 * ww) || 0)),
    );
  }

  misses(curves: Curves): number[] {
    const { bins, x } = this.blur;
    return this.means(x.map((at) => modulusAt(curves, Math.min(at, this.end)))).map(
      (mean, i) => mean - USUAL_MODULUS - bins[i].wy / bins[i].w,
    );
  }

  points(curves: Curves): Plotted[] {
    const misses = this.misses(curves);
    return this.blur
      .meanPlaces(this.amounts)
      .map((x, i) =>
        plottedModulus(Math.expm1(x), modulusAt(curves, x) - misses[i], Math.sqrt(this.covariance.get(i, i))),
      );
  }

  /** From the moduli at the nodes to their mean in each bin, with what the sources' motion and their places in the bin add. */
  private meansUnder(amounts: readonly number[]): (moduli: readonly number[]) => number[] {
    const { blur, sums, lines } = this;
    const [all, errors, z, jumps] = (['chance', 'error', 'z', 'jump'] as const).map((column) =>
      blur.spread(amounts, column),
    );
    const added = blur.bins.map(({ w, wu }, i) => {
      const sigma = blur.sigmas[i];
      const followed = sums.usesRedshift ? sigma : Math.min(sigma, sums.selection.velocity);
      const motion = DOPPLER * ((followed / sigma) ** 2 * (errors[i] / all[i]) - followed ** 2 / 2);
      const jump = sums.usesRedshift ? (DOPPLER * jumps[i]) / all[i] : 0;
      return motion + jump + lines[i].slope * (wu / w - z[i] / all[i]);
    });
    return (moduli) =>
      blur
        .spread(amounts.map((amount, j) => amount * moduli[j]))
        .map((total, i) => total / all[i] + added[i]);
  }
}
