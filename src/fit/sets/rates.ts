import { maxAbs } from '../../numerics/arrays.js';
import { SPEED_OF_LIGHT } from '../../spacetime/units.js';
import type { DataSet } from './data-set.js';
import type { Noise } from './noise.js';

/** H in km/s/Mpc. */
export function rateSet(name: string, z: readonly number[], H: readonly number[], noise: Noise): DataSet {
  return {
    name,
    measures: maxAbs(z) > 0 ? ['rate'] : [],
    zMax: maxAbs(z),
    residuals: (curves) => noise.whiten(z.map((at, i) => SPEED_OF_LIGHT * curves.H(Math.log1p(at)) - H[i])),
    points: () => z.map((at, i) => ({ quantity: 'H', z: at, value: H[i], error: noise.errors[i] })),
  };
}
