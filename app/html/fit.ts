import { brief } from '../../src/errors.js';
import type { Fit } from '../../src/fit/fit.js';
import { hasFailed, type FitResult } from '../../src/fit/result.js';
import { summaryOf } from '../../src/fit/summary.js';
import { linspace, maxAbs, median } from '../../src/numerics/arrays.js';
import { folded, grid, heading, page, paragraph, type PageVerdict } from './page.js';
import { lineChart, MAX_POINTS, type Trace } from './plot.js';
import { axisLabel } from './solver-plots.js';

/** A range that holds the line, and nine in ten of the dots with their bars. A few wild ones may leave it. */
function rangeOf(line: Trace, dots: Trace, least = -Infinity): [number, number] {
  const ends = (side: 1 | -1): number => {
    const reach = ({ y, error }: Trace): number[] =>
      y.map((value, i) => side * (value ?? 0) + (error?.[i] ?? 0)).filter(Number.isFinite);
    const sorted = reach(dots).sort((a, b) => a - b);
    return (
      side *
      Math.max(
        median(reach(line)),
        ...line.y.map((value) => side * (value ?? 0)),
        sorted[Math.floor(0.9 * sorted.length)],
      )
    );
  };
  const [low, high] = [ends(-1), ends(1)];
  const all = dots.y.flatMap((value, i) =>
    [-1, 1].map((side) => (value ?? 0) + side * (dots.error?.[i] ?? 0)),
  );
  const room = (high - low) / 2;
  return [
    Math.max(
      least,
      low - room,
      all.reduce((a, b) => Math.min(a, b), low),
    ),
    Math.min(
      high + room,
      all.reduce((a, b) => Math.max(a, b), high),
    ),
  ];
}

/** A plausible chi2 is no test of the data: shifted columns have had one. */
function verdictOf(result: FitResult): PageVerdict | boolean {
  const { goodness, warnings, maximum } = result;
  if (hasFailed(result)) return false;
  if (goodness !== 'plausible')
    return { kind: goodness === 'high' ? 'fail' : 'known', text: `chi2 is far too ${goodness}` };
  if (warnings.length > 0) return { kind: 'known', text: 'see the warnings' };
  return maximum !== undefined || { kind: 'skip', text: 'fitted, but not tested' };
}

const section = (title: string, lines: readonly string[]): string =>
  lines.length > 0 ? heading(title) + lines.map(paragraph).join('') : '';

/** `readings` say how the files were understood. */
export function fitPage(fit: Fit, readings: readonly string[]): string {
  const { result, points } = fit;
  const { table } = result;
  const z = table.z as number[];
  const dataCharts = (['dA', 'mun', 'H'] as const).flatMap((quantity) => {
    const all = points.filter((point) => point.quantity === quantity);
    const data = all
      .filter(({ value, error }) => error <= value || all.length < 50)
      .sort((a, b) => a.error / a.value - b.error / b.value)
      .slice(0, MAX_POINTS.dots);
    if (data.length === 0) return [];
    const x = data.map((point) => point.z);
    const line = linspace(0, maxAbs(x), 80);
    const [band, atData] = [fit.band(quantity, line), fit.band(quantity, x)];
    const label = quantity === 'H' ? 'H (km / s / Mpc)' : axisLabel(quantity);
    const dots = {
      name: data.length < all.length ? `the best ${data.length} of ${all.length} data` : 'data',
      x,
      y: data.map(({ value }) => value),
      error: data.map(({ error }) => error),
      style: 'dots',
    } as const;
    const fitted = { name: 'fit, with one sigma', x: line, y: band.value, error: band.error };
    const residuals = [
      { ...fitted, y: line.map(() => 0) },
      { ...dots, y: dots.y.map((value, i) => value - atData.value[i]) },
    ];
    return [
      lineChart({ x: axisLabel('z'), y: label, curves: [fitted, dots], yRange: rangeOf(fitted, dots, 0) }),
      lineChart({
        x: axisLabel('z'),
        y: `residual of ${label}`,
        curves: residuals,
        yRange: rangeOf(residuals[0], residuals[1]),
      }),
    ];
  });
  const order = z.map((_, row) => row).sort((a, b) => z[a] - z[b]);
  const sorted = <T>(column: readonly T[]): T[] => order.map((row) => column[row]);
  const functionCharts = ['M', 'f', 'a']
    .filter((name) => table[name].some(Boolean))
    .map((name) =>
      lineChart({
        x: axisLabel('z'),
        y: axisLabel(name),
        curves: [
          {
            name: 'fit, with one sigma',
            x: sorted(z),
            y: sorted(table[name]),
            error: sorted(table[`${name}_err`]),
          },
        ],
      }),
    );
  const cells = (row: number): string =>
    Object.values(table)
      .map((column) => `<td>${column[row] === null ? '' : brief(column[row], 5)}</td>`)
      .join('');
  const rows = z.slice(0, 500).map((_, row) => `<tr>${cells(row)}</tr>`);
  const listing = `<div class="scroll"><table><tr>${Object.keys(table)
    .map((name) => `<th>${name}</th>`)
    .join('')}</tr>${rows.join('')}</table></div>`;
  return page(
    'nullcone fit',
    verdictOf(result),
    [
      ...summaryOf(result).map(paragraph),
      section('Warnings', result.warnings),
      section('What was assumed, and what the data cannot fix', [...readings, ...result.notes]),
      heading('Data and fit') + grid(dataCharts),
      functionCharts.length > 0 ? heading('The LT functions') + grid(functionCharts) : '',
      folded('The table', listing),
    ].join(''),
  );
}
