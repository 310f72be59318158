// A solution, read at the rows of a table.
import { gather, inRuns, sortIntoPieces, zeroColumns } from '../../numerics/arrays.js';
import { evaluateAll, toSeries, trim } from '../../numerics/chebyshev.js';
import { labelsIn, type Gauge } from './regular-form.js';
import type { Solution } from './solve.js';

const SOLVED_COLUMNS = ['y', 't', 'M', 'W', 'f', 'a'] as const;

const seriesOf = (values: readonly number[]): number[] => trim(toSeries(values));

/** At each x = ln(1 + z), in any order, for an observer at time t0. */
export function columnsAt(
  { stretches, age }: Solution,
  x: readonly number[],
  gauge: Gauge = 'lt',
  t0 = age,
): Record<(typeof SOLVED_COLUMNS)[number], number[]> {
  const out = zeroColumns(SOLVED_COLUMNS, x.length);
  const starts = stretches.map(({ stretch }) => stretch.from);
  const labels = labelsIn(gauge, stretches);
  const series = stretches.map((solved, p) => ({
    columns: [solved.y, solved.M, solved.f, solved.W, solved.sinceBang].map(seriesOf),
    conformal: gauge === 'oc' ? seriesOf(labels[p]) : undefined,
  }));
  const fill = (p: number, rows: readonly number[]): void => {
    const { from, to } = stretches[p].stretch;
    const u = gather(x, rows, from, to - from);
    const [lookback, mass, energy, W, sinceBang] = series[p].columns.map((each) => evaluateAll(each, u));
    const y = series[p].conformal ? evaluateAll(series[p].conformal, u) : lookback;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const at = x[row];
      out.y[row] = at * y[i];
      out.t[row] = t0 - at * lookback[i];
      out.M[row] = at * at * at * mass[i];
      out.W[row] = at === 0 ? 1 : W[i];
      out.f[row] = at * at * energy[i];
      out.a[row] = t0 - (at === 0 ? age : sinceBang[i]);
    }
  };
  inRuns(x.length, (first, end) => sortIntoPieces(starts, x, first, end).forEach((rows, p) => fill(p, rows)));
  return out;
}
