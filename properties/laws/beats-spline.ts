import { maxAbs } from '../../src/numerics/arrays.js';
import { Declined } from '../solvers/protocol.js';
import { errorsOf } from './comparison.js';
import { compareColumns, Excused, observe, type Law } from './law.js';
import { splineMass } from './spline-inversion.js';

/** Where the rows say little, either method can be the lucky one: by this much often, and by that much never. */
const [MUCH_WORSE, FAR_WORSE] = [3, 1000];

export const beatsSpline: Law = {
  name: 'beats-spline',
  statement: 'on a coarse table, M is not much worse than a cubic spline makes it',
  excusable: 0.05,
  prepare: (specimen) => specimen.table,
  async check(specimen, ask) {
    const { lambda, age, table: truth } = specimen;
    const { table } = await observe(specimen, ask);
    const compared = (M: number[], tolerance: number): ReturnType<typeof compareColumns> =>
      compareColumns({ ...truth }, { M }, 'z', age, tolerance);
    const ofSpline = maxAbs(errorsOf(compared(splineMass(table, lambda), 1)[0]));
    const { M } = await ask({ task: 'invert', lambda, ...table }).catch((error: unknown) => {
      throw error instanceof Declined ? new Excused('refused') : error;
    });
    const ratio = maxAbs(errorsOf(compared(M, 1)[0])) / ofSpline;
    if (ratio > MUCH_WORSE && ratio < FAR_WORSE) throw new Excused('much worse than the spline');
    return compared(M, MUCH_WORSE * ofSpline);
  },
};
