// The pictures of `forward`, `invert` and `evolve`.
import { brief } from '../../src/errors.js';
import { linspace, maxAbs } from '../../src/numerics/arrays.js';
import { evolve } from '../../src/spacetime/evolve.js';
import type { Inversion } from '../../src/spacetime/invert.js';
import type { Model } from '../../src/spacetime/model.js';
import type { Observables } from '../../src/spacetime/observables.js';
import type { RayObservables } from '../../src/spacetime/forward-ray.js';
import { horizonOf } from '../../src/spacetime/horizon.js';
import { profileOf } from '../../src/spacetime/profiles/index.js';
import { CENTRE } from '../../src/spacetime/profiles/profile.js';
import type { SkyCell } from '../../src/spacetime/sky.js';
import type { Slices } from '../../src/spacetime/slices.js';
import { SPEED_OF_LIGHT } from '../../src/spacetime/units.js';
import { lineChart, skyMap, svgFile, type Trace } from './plot.js';

const AXIS_LABELS: Readonly<Partial<Record<string, string>>> = {
  ...Object.fromEntries(['dA', 'dL', 'M', 'a', 't', 'C'].map((name) => [name, `${name} (Mpc)`])),
  ...Object.fromEntries(['f', 'W', 'A'].map((name) => [name, `${name} (no unit)`])),
  z: 'redshift z (no unit)',
  y: "y (the model's r; Mpc in the usual models)",
  r: "r (the model's own; Mpc in the usual models)",
  B: 'B (Mpc per unit of y)',
  distmod: 'distance modulus (mag)',
  mun: 'mun (Mpc / sr)',
  H: 'H (1 / Mpc)',
  rho: 'rho (1 / Mpc^2)',
  kretschmann: 'Kretschmann scalar (1 / Mpc^4)',
};

export const axisLabel = (quantity: string): string => AXIS_LABELS[quantity] ?? `${quantity} (no unit)`;

/** More curves or maps than this would not be read. */
const MAX_CURVES = 6;

const someOf = <Item>(items: readonly Item[]): Item[] =>
  items.filter((_, k) => k % Math.ceil(items.length / MAX_CURVES) === 0);

function inOrder(x: readonly number[], y: readonly number[]): Pick<Trace, 'x' | 'y'> {
  const order = x.map((_, row) => row).sort((a, b) => x[a] - x[b]);
  return { x: order.map((row) => x[row]), y: order.map((row) => y[row]) };
}

function againstRedshift<Name extends string>(
  table: Record<NoInfer<Name> | 'z', number[]>,
  names: readonly Name[],
): string {
  return svgFile(
    names.map((name) =>
      lineChart({
        x: axisLabel('z'),
        y: axisLabel(name),
        curves: [inOrder(table.z, table[name])],
      }),
    ),
  );
}

export const forwardPlot = (table: Observables): string =>
  againstRedshift(
    table,
    Object.keys(table).includes('mun') ? ['dA', 'mun', 'H', 'rho'] : ['dA', 'distmod', 'H', 't'],
  );
export const invertPlot = (table: Inversion): string => againstRedshift(table, ['M', 'f', 'a', 't']);

export function raysPlot(
  directions: readonly (readonly number[])[],
  rays: readonly RayObservables[],
): string {
  const curves = (name: 'dA' | 'shear' | 'r' | 'rho'): Trace[] =>
    someOf(
      rays.map((ray, k) => ({
        name: directions[k].map((angle) => brief(angle, 4)).join(', '),
        ...inOrder(ray.z, ray[name]),
      })),
    );
  return svgFile(
    (['dA', 'shear', 'r', 'rho'] as const).map((name) =>
      lineChart({ x: axisLabel('z'), y: axisLabel(name), curves: curves(name) }),
    ),
  );
}

/** At each redshift, the distance against its mean over the sky, and the shear. */
export function skyPlot(cells: readonly SkyCell[], rays: readonly RayObservables[]): string {
  return svgFile(
    someOf([...rays[0].z.entries()]).flatMap(([row, z]) => {
      const mean = rays.reduce((sum, { dA }, k) => sum + cells[k].weight * dA[row], 0);
      return [
        skyMap(
          `dA / mean - 1 at z = ${brief(z, 4)}`,
          cells,
          rays.map(({ dA }) => dA[row] / mean - 1 || 0),
        ),
        skyMap(
          `shear at z = ${brief(z, 4)}`,
          cells,
          rays.map(({ shear }) => shear[row]),
        ),
      ];
    }),
  );
}

/** The density, the two expansion rates and the areal radius, at each time. */
export function slicesPlot(table: Slices): string {
  const times = someOf([...new Set(table.t)]);
  const curves = (column: readonly number[], style?: Trace['style']): Trace[] =>
    times.map((t) => {
      const atTime = (values: readonly number[]): number[] => values.filter((_, row) => table.t[row] === t);
      return { name: `t = ${brief(t, 4)}`, style, ...inOrder(atTime(table.y), atTime(column)) };
    });
  const inUsualUnit = (rates: readonly number[]): number[] => rates.map((rate) => rate * SPEED_OF_LIGHT);
  const x = axisLabel('y');
  return svgFile([
    lineChart({ x, y: axisLabel('rho'), curves: curves(table.rho) }),
    lineChart({
      x,
      y: 'expansion rate (km/s/Mpc); dashed: along the radius',
      curves: [...curves(inUsualUnit(table.Hperp)), ...curves(inUsualUnit(table.Hpar), 'dashed')],
    }),
    lineChart({ x, y: 'R (Mpc)', curves: curves(table.R) }),
  ]);
}

/** A spacetime diagram: the cones, the bang, and the apparent horizon, where dC/dt = W. */
export function evolvePlot(model: Model, w: readonly number[], y: readonly number[]): string {
  const shells = linspace(1e-9 * maxAbs(y), maxAbs(y), 120);
  const shown = w.filter((_, k) => k % Math.ceil(w.length / 20) === 0);
  const cones = shown.map((each): Trace => ({
    name: 'past null cones',
    x: shells,
    y: evolve(model, { w: [each], y: shells }).t,
  }));
  const profile = profileOf(model);
  const horizon = horizonOf(profile, shells);
  const bangs = shells.map((r) => {
    const { anchor, a } = profile.shell(Math.max(profile.label?.regular(r) ?? r, CENTRE));
    return anchor ? null : a;
  });
  const latest = Math.max(...shown);
  const curves: Trace[] = [
    ...cones,
    { name: 'bang', x: shells, y: bangs },
    {
      name: 'apparent horizon',
      x: horizon.y,
      y: horizon.t.map((t) => (t <= latest ? t : null)),
      style: 'dashed',
    },
  ];
  return svgFile([lineChart({ x: axisLabel('y'), y: axisLabel('t'), curves })]);
}
