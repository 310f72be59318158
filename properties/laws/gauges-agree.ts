import { compareColumns, observe, RECOVERY, type Law } from './law.js';

/** The error of a fourth-order rule on the table's rows. */
const QUADRATURE = 1e-6;

export const gaugesAgree: Law = {
  name: 'gauges-agree',
  statement: 'both gauges give the same M, f, a and t, and each its own y',
  prepare: (specimen) => specimen.table,
  async check(specimen, ask) {
    const { table } = await observe(specimen, ask);
    const { lambda, age } = specimen;
    const { z, t, H } = specimen.table;
    const lt = await ask({ task: 'invert', lambda, ...table, gauge: 'lt' });
    const oc = await ask({ task: 'invert', lambda, ...table, gauge: 'oc' });
    // `BtyLT` makes y the look-back time L, and `BtyOC` the integral of (1 + z) dL. That is taken by
    // parts, with the trapezoid rule and its end correction.
    const lookback = t.map((time) => specimen.bang + age - time);
    const slope = (row: number): number => 1 / ((1 + z[row]) * H[row]);
    let integral = (z[0] * lookback[0]) / 2 + (z[0] * (lookback[0] - z[0] * slope(0))) / 6;
    const conformal = z.map((at, row) => {
      const step = row > 0 ? at - z[row - 1] : 0;
      if (row > 0)
        integral +=
          (step / 2) * (lookback[row] + lookback[row - 1] + (step / 6) * (slope(row - 1) - slope(row)));
      return (1 + at) * lookback[row] - integral;
    });
    const along = { axis: 'z', scale: (): number => age };
    return [
      ...compareColumns({ ...lt, z: table.z }, oc, 'z', age, RECOVERY).filter(
        ({ quantity }) => quantity !== 'y',
      ),
      { ...along, quantity: 'y (lt)', at: table.z, expected: lookback, actual: lt.y, tolerance: RECOVERY.t },
      { ...along, quantity: 'y (oc)', at: z, expected: conformal, actual: oc.y, tolerance: QUADRATURE },
    ];
  },
};
