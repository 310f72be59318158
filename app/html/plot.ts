// Charts as SVG text, drawn by Observable Plot in a document that needs no browser.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { linspace, maxAbs } from '../../src/numerics/arrays.js';
import { escapeMarkup } from '../../src/report/markup.js';

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const [WIDTH, HEIGHT] = [440, 300];
/** More would not show, and would only make the file large. */
export const MAX_POINTS = { line: 700, dashed: 700, dots: 2000 };

export interface Trace {
  /** Curves with the same name share a colour and a line of the legend. */
  readonly name?: string;
  readonly x: readonly number[];
  readonly y: readonly (number | null)[];
  /** One sigma: a band around a line, or bars on dots. */
  readonly error?: readonly (number | null)[];
  readonly style?: 'line' | 'dashed' | 'dots';
}

export interface Chart {
  /** Axis labels, with their units. */
  readonly x: string;
  readonly y: string;
  readonly logY?: boolean;
  readonly logX?: boolean;
  /** By default all is shown. Dots outside it are left out, and bars are cut. */
  readonly yRange?: readonly [number, number];
  readonly curves: readonly Trace[];
}

function tick(value: number): string {
  const size = Math.abs(value);
  const short = Number(value.toPrecision(6));
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? short.toExponential() : String(short);
}

/** The part of the DOM that is used. Its own types are left out, since nothing else here is for a browser. */
interface Drawing {
  readonly outerHTML: string;
  setAttribute(name: string, value: string): void;
}

function draw(options: Plot.PlotOptions, label: string): string {
  const { document } = parseHTML('<html><body></body></html>') as { document: never };
  const svg = Plot.plot({
    document,
    width: WIDTH,
    height: HEIGHT,
    marginLeft: 64,
    marginBottom: 42,
    marginTop: 30,
    style: { fontSize: '12px' },
    ...options,
  }) as Drawing;
  svg.setAttribute('role', 'img');
  svg.setAttribute('aria-label', label);
  return svg.outerHTML;
}

function legend(names: readonly string[], top: number): string {
  let left = 64;
  let line = 0;
  const entries = names.map((name, k) => {
    const width = 26 + 6.6 * name.length;
    if (left + width > WIDTH) [left, line] = [64, line + 1];
    const [x, y] = [left, top + 14 + 16 * line];
    left += width;
    return `<rect x="${x}" y="${y - 7}" width="12" height="5" fill="${COLOURS[k % COLOURS.length]}"/><text x="${x + 16}" y="${y}" text-anchor="start">${escapeMarkup(name)}</text>`;
  });
  return entries.join('');
}

const LEGEND_HEIGHT = 36;

/** A chart with its legend, in a box of one size for all. */
function framed(svg: string, names: readonly string[]): string {
  const height = HEIGHT + LEGEND_HEIGHT;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" font-family="system-ui, sans-serif" font-size="12">${svg}${legend(names, HEIGHT)}</svg>`;
}

export function lineChart({
  x,
  y,
  logX,
  logY,
  yRange: [low, high] = [-Infinity, Infinity],
  curves,
}: Chart): string {
  const names = [...new Set(curves.flatMap(({ name }) => name ?? []))];
  const marks = curves.flatMap(({ name, style = 'line', ...curve }): Plot.Markish[] => {
    const stride = Math.ceil(curve.x.length / MAX_POINTS[style]);
    const data = curve.x.flatMap((at, i) => {
      const [value, error] = [curve.y[i] ?? NaN, curve.error?.[i] ?? 0];
      const shown =
        (i % stride === 0 || i === curve.x.length - 1) &&
        Number.isFinite(at + value) &&
        !(logY && value <= 0) &&
        !(logX && at <= 0) &&
        value >= low &&
        value <= high;
      return shown
        ? [{ x: at, y: value, y1: Math.max(low, value - error), y2: Math.min(high, value + error) }]
        : [];
    });
    const colour = COLOURS[Math.max(0, names.indexOf(name ?? '')) % COLOURS.length];
    const range = { x: 'x', y1: 'y1', y2: 'y2' };
    if (style === 'dots' || data.length === 1) {
      return [
        curve.error && Plot.ruleX(data, { ...range, stroke: colour, strokeOpacity: 0.5 }),
        Plot.dot(data, { x: 'x', y: 'y', r: 2, fill: colour }),
      ];
    }
    return [
      curve.error && Plot.areaY(data, { ...range, fill: colour, fillOpacity: 0.2 }),
      Plot.line(data, {
        x: 'x',
        y: 'y',
        stroke: colour,
        strokeDasharray: style === 'dashed' ? '5 4' : undefined,
        strokeWidth: 1.8,
      }),
    ];
  });
  const axis = (label: string, log?: boolean): Plot.ScaleOptions =>
    log
      ? { label, labelArrow: 'none', grid: true, type: 'log', ticks: 5, tickFormat: '.0e' }
      : { label, labelArrow: 'none', grid: true, ticks: 6, tickFormat: tick };
  return framed(
    draw({ x: { ...axis(x, logX), labelAnchor: 'center' }, y: axis(y, logY), marks }, `${y} against ${x}`),
    names,
  );
}

/** Values on cells of the sky, in the Equal Earth projection. Outwards is at the top, and the azimuth 0 in the middle. */
export function skyMap(
  title: string,
  cells: readonly Record<'alpha' | 'beta', readonly number[]>[],
  values: readonly number[],
): string {
  // What rounding leaves of an even sky should look even.
  const most = Math.max(maxAbs(values), 1e-12);
  const scale = Plot.scale({ color: { type: 'linear', scheme: 'BuRd', domain: [-most, most] } });
  const colourOf = (value: number): string => scale.apply(value) as string;
  const shapes = cells.map(({ alpha: [top, bottom], beta: [left, right] }) => {
    const along = linspace(left, right, 2 + Math.floor((right - left) / 4));
    const parallel = (alpha: number): number[][] =>
      along.map((beta) => [beta, 90 - Math.min(179.99, Math.max(0.01, alpha))]);
    const ring = [...parallel(top), ...parallel(bottom).reverse()];
    return { type: 'Polygon', coordinates: [[...ring, ring[0]]] };
  });
  const paint = (_: unknown, k: number): string => colourOf(values[k]);
  const marks = [Plot.geo(shapes, { fill: paint, stroke: paint, strokeWidth: 0.5 }), Plot.sphere()];
  const map = draw(
    { projection: 'equal-earth', marginLeft: 10, marginRight: 10, color: { type: 'identity' }, marks },
    title,
  );
  const text = (x: number, y: number, words: string): string =>
    `<text x="${x}" y="${y}" text-anchor="middle">${escapeMarkup(words)}</text>`;
  const ramp = linspace(-most, most, 20).map(
    (value, k) =>
      `<rect x="${120 + 10 * k}" y="${HEIGHT - 22}" width="10" height="10" fill="${colourOf(value)}"/>`,
  );
  const ends = [-1, 0, 1].map((sign) =>
    text(220 + 100 * sign, HEIGHT + 2, tick(Number((sign * most).toPrecision(2)))),
  );
  return framed(
    [map, text(WIDTH / 2, 24, `${title}; outwards is at the top`), ...ramp, ...ends].join(''),
    [],
  );
}

/** Errors by zone, one colour for each quantity, on a logarithmic axis with the tolerance marked. */
export function errorChart(
  rows: readonly { zone: string; quantity: string; error: number }[],
  tolerance?: number,
): string {
  const names = [...new Set(rows.map(({ quantity }) => quantity))];
  const shown = rows.map((row) => ({ ...row, error: Math.min(1e3, Math.max(1e-17, row.error)) }));
  const marks = [
    tolerance === undefined ? undefined : Plot.ruleX([tolerance], { strokeDasharray: '5 4' }),
    ...names.map((name, k) =>
      Plot.dot(
        shown.filter(({ quantity }) => quantity === name),
        {
          x: 'error',
          y: 'zone',
          r: 4,
          fill: COLOURS[k % COLOURS.length],
          dy: 3 * (k - (names.length - 1) / 2),
        },
      ),
    ),
  ];
  const label = `worst error (no unit)${tolerance === undefined ? '' : '; dashed: the tolerance'}`;
  const x = {
    type: 'log',
    label,
    labelArrow: 'none',
    labelAnchor: 'center',
    grid: true,
    ticks: 5,
    tickFormat: '.0e',
    nice: true,
  } as const;
  return framed(
    draw({ marginLeft: 100, x, y: { label: null, grid: true }, marks }, 'worst error by regime'),
    names,
  );
}

/** Charts side by side, two to a row, as one SVG file. */
export function svgFile(charts: readonly string[]): string {
  const height = HEIGHT + LEGEND_HEIGHT;
  const [columns, rows] = [Math.min(2, charts.length), Math.ceil(charts.length / 2)];
  const placed = charts.map(
    (chart, k) => `<g transform="translate(${WIDTH * (k % 2)},${height * (k >> 1)})">${chart}</g>`,
  );
  const size = `viewBox="0 0 ${WIDTH * columns} ${height * rows}" width="${WIDTH * columns}" height="${height * rows}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect width="100%" height="100%" fill="white"/>${placed.join('')}</svg>\n`;
}
