import { maxAbs } from '../../numerics/arrays.js';
import { distanceModulus, luminosityDistance, MAGNITUDES_PER_E_FOLD } from '../../spacetime/units.js';
import type { DataSet, Plotted } from './data-set.js';
import type { Noise } from './noise.js';

export function plottedModulus(z: number, distmod: number, error: number): Plotted {
  const value = luminosityDistance(distmod) / (1 + z) ** 2;
  return { quantity: 'dA', z, value, error: (value * error) / MAGNITUDES_PER_E_FOLD };
}

/** Unless they are calibrated, the moduli have a free offset. */
export function distanceSet(
  name: string,
  z: readonly number[],
  distmod: readonly number[],
  noise: Noise,
  isCalibrated: boolean,
): DataSet {
  const x = z.map(Math.log1p);
  return {
    name,
    measures: ['distance'],
    ...(!isCalibrated && { scaledBy: 'offset', ownParameters: 1 }),
    zMax: maxAbs(z),
    residuals: (curves, { own: [offset = 0] }) =>
      noise.whiten(x.map((at, i) => distanceModulus(curves.C(at) * (1 + z[i]) ** 2) + offset - distmod[i])),
    points: (_, { own: [offset = 0] }) =>
      z.map((at, i) => plottedModulus(at, distmod[i] - offset, noise.errors[i])),
  };
}
