import { brief } from '../../src/errors.js';
import type { Fit } from '../../src/fit/fit.js';
import { summaryOf } from '../../src/fit/summary.js';
import { linspace, maxAbs } from '../../src/numerics/arrays.js';
import { folded, grid, heading, page, paragraph } from './page.js';
import { lineChart } from './plot.js';
import { axisLabel } from './solver-plots.js';

export function fitPage(fit: Fit): string {
  const { result, points } = fit;
  const { table } = result;
  const z = table.z as number[];
  const dataCharts = (['dA', 'mun', 'H'] as const).flatMap((quantity) => {
    const data = points.filter((point) => point.quantity === quantity);
    if (data.length === 0) return [];
    const x = data.map((point) => point.z);
    const line = linspace(0, maxAbs(x), 80);
    const [band, atData] = [fit.band(quantity, line), fit.band(quantity, x)];
    const label = quantity === 'H' ? 'H (km / s / Mpc)' : axisLabel(quantity);
    const dots = {
      name: 'data',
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
      lineChart({ x: axisLabel('z'), y: label, curves: [fitted, dots] }),
      lineChart({ x: axisLabel('z'), y: `residual of ${label}`, curves: residuals }),
    ];
  });
  const order = z.map((_, row) => row).sort((a, b) => z[a] - z[b]);
  const sorted = <T>(column: readonly T[]): T[] => order.map((row) => column[row]);
  const functionCharts = ['M', 'f', 'a']
    .filter((name) => table[name].some((value) => value !== null))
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
    result.maximum?.consistent !== false,
    [
      ...summaryOf(result).map(paragraph),
      result.notes.length > 0
        ? heading('What the data cannot fix') + result.notes.map(paragraph).join('')
        : '',
      heading('Data and fit') + grid(dataCharts),
      functionCharts.length > 0 ? heading('The LT functions') + grid(functionCharts) : '',
      folded('The table', listing),
    ].join(''),
  );
}
