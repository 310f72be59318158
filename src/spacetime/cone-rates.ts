// Two columns that are given only on request: the redshift drift, and the expansion rate across the line of sight.
import { lastAtMost } from '../numerics/arrays.js';
import { evaluate, evaluateAll, NODES, POINTS, runningMean, toSeries } from '../numerics/chebyshev.js';
import type { Cone } from './cone.js';

/** On the shells `r`, at the redshifts `z`. `drift` is dz/dt0 of a comoving source. */
export function ratesOn(
  { pieces }: Cone,
  r: readonly number[],
  z: readonly number[],
): Record<'drift' | 'Hperp', number[]> {
  let before = 0;
  const series = pieces.map(({ start, width, meanBdot, Hperp, Bddot }) => {
    // `driftDE`, per unit of r: d/dr [drift / (1 + z)] = B_tt / (1 + z).
    const rises = evaluateAll(meanBdot, NODES);
    const mean = runningMean(
      Bddot.map((value, j) => value * Math.exp(-start.x - width * NODES[j] * rises[j])),
    );
    const own = { before, mean: toSeries(mean), Hperp: toSeries(Hperp) };
    before += width * mean[POINTS];
    return own;
  });
  const starts = pieces.map(({ start }) => start.r);
  const rows = r.map((radius, row) => {
    const p = lastAtMost(starts, radius);
    const [offset, { before: inner, mean, Hperp }] = [radius - starts[p], series[p]];
    const u = offset / pieces[p].width;
    return [(1 + z[row]) * (inner + offset * evaluate(mean, u)), evaluate(Hperp, u)];
  });
  return { drift: rows.map(([drift]) => drift), Hperp: rows.map(([, Hperp]) => Hperp) };
}
