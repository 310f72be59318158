// The pictures of `forward`, `invert` and `evolve`.
import { ObstacleError } from '../../src/errors.js';
import { linspace, maxAbs } from '../../src/numerics/arrays.js';
import { findRoot } from '../../src/numerics/roots.js';
import { evolve } from '../../src/spacetime/evolve.js';
import type { Inversion } from '../../src/spacetime/invert.js';
import type { Model } from '../../src/spacetime/model.js';
import type { Observables } from '../../src/spacetime/observables.js';
import { traceCone } from '../../src/spacetime/cone.js';
import { profileOf } from '../../src/spacetime/profiles/index.js';
import { CENTRE } from '../../src/spacetime/profiles/profile.js';
import { Worldline } from '../../src/spacetime/history/worldline.js';
import { lineChart, svgFile, type Trace } from './plot.js';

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

function againstRedshift<Name extends string>(
  table: Record<NoInfer<Name> | 'z', number[]>,
  names: readonly Name[],
): string {
  const order = table.z.map((_, row) => row).sort((a, b) => table.z[a] - table.z[b]);
  const sorted = (column: readonly number[]): number[] => order.map((row) => column[row]);
  return svgFile(
    names.map((name) =>
      lineChart({
        x: axisLabel('z'),
        y: axisLabel(name),
        curves: [{ x: sorted(table.z), y: sorted(table[name]) }],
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
  const regular = (own: number): number => profile.label?.regular(own) ?? own;
  const latest = Math.max(...shown);
  try {
    // This also finds the equators, past which W is negative.
    traceCone(profile, latest, { r: regular(maxAbs(y)) });
  } catch (error) {
    if (!(error instanceof ObstacleError)) throw error;
  }
  const rows = shells.map((r) => {
    const shell = profile.shell(Math.max(regular(r), CENTRE));
    if (shell.anchor) return { bang: null, horizon: null };
    const span = latest - shell.a;
    const line = new Worldline(shell, profile.lambda, span);
    const lead = (age: number): number => (line.at(age)?.V ?? NaN) - shell.W;
    const ages = linspace(-12, 0, 120).map((power) => span * 10 ** power);
    const k = ages.findIndex((age) => lead(age) < 0);
    return {
      bang: shell.a,
      horizon: k < 0 ? null : shell.a + (k === 0 ? 0 : findRoot(lead, ages[k - 1], ages[k])),
    };
  });
  const curves: Trace[] = [
    ...cones,
    { name: 'bang', x: shells, y: rows.map(({ bang }) => bang) },
    { name: 'apparent horizon', x: shells, y: rows.map(({ horizon }) => horizon), style: 'dashed' },
  ];
  return svgFile([lineChart({ x: axisLabel('y'), y: axisLabel('t'), curves })]);
}
