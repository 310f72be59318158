import { maxAbs } from '../../numerics/arrays.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import type { Curves } from '../curves.js';
import type { DataSet, Plotted } from './data-set.js';
import type { Noise } from './noise.js';

export type BaoLength = 'DM' | 'DH' | 'DV' | 'DA' | 'AP';

/** Its value is `factor` times (length / sound horizon) to the `power`. AP is DM / DH, which needs no ruler. */
export interface BaoRow {
  readonly z: number;
  readonly value: number;
  readonly length: BaoLength;
  readonly power: 1 | -1;
  readonly factor: number;
}

function predicted({ z, length, power, factor }: BaoRow, curves: Curves, soundHorizon: number): number {
  const [DA, DH] = [curves.C(Math.log1p(z)), 1 / curves.H(Math.log1p(z))];
  const DM = (1 + z) * DA;
  return (
    factor *
    ({ DA, DM, DH, DV: Math.cbrt(z * DM * DM * DH), AP: (soundHorizon * DM) / DH }[length] / soundHorizon) **
      power
  );
}

export function baoSet(name: string, rows: readonly BaoRow[], noise: Noise): DataSet {
  return {
    name,
    measures: [
      ...new Set(rows.map(({ length }) => (length === 'DH' || length === 'AP' ? 'rate' : 'distance'))),
    ],
    scaledBy: 'soundHorizon',
    zMax: maxAbs(rows.map(({ z }) => z)),
    residuals: (curves, { soundHorizon }) =>
      noise.whiten(rows.map((row) => predicted(row, curves, soundHorizon) - row.value)),
    points: (curves, { soundHorizon }) =>
      rows.map((row, i): Plotted => {
        const { z, length, power } = row;
        const excess = (row.value / predicted(row, curves, soundHorizon)) ** power;
        // DV and AP are shown as the dA that is as far from the fit.
        const value =
          length === 'DH'
            ? (SPEED_OF_LIGHT * curves.H(Math.log1p(z))) / excess
            : curves.C(Math.log1p(z)) * excess;
        return {
          quantity: length === 'DH' ? 'H' : 'dA',
          z,
          value,
          error: (value * noise.errors[i]) / row.value,
        };
      }),
  };
}
