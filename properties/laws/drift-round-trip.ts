import { invert } from '../../src/spacetime/invert.js';
import { compareColumns, each, observe, recoverable, type Law } from './law.js';

/** Lambda is as good as M and f, against the critical density 3 H0^2. They then take in its error. */
const TOLERANCE = 1e-9;

export const driftRoundTrip: Law = {
  name: 'drift-round-trip',
  statement: 'with the redshift drift, the round trip recovers Lambda as well as M, f and a',
  prepare: (specimen) => specimen.table,
  async check(specimen, ask) {
    const { seen, table } = await observe(specimen, ask);
    const { M, f, a, lambda, drift } = invert({ ...table, drift: seen.drift }, { lambda: 'drift' });
    const once = { axis: 'z', at: table.z.slice(-1), expected: [specimen.lambda], actual: [lambda] };
    return [
      ...compareColumns(
        recoverable(specimen),
        { M, f, a },
        'z',
        specimen.age,
        each(['M', 'f', 'a'], TOLERANCE),
      ),
      { ...once, quantity: 'lambda', scale: () => 3 * specimen.truth.H[0] ** 2, tolerance: TOLERANCE },
      { ...once, quantity: 'lambda over its estimate', scale: () => drift?.error ?? 0, tolerance: 1 },
      {
        ...once,
        quantity: 'whether the rows agree',
        expected: [1],
        actual: [Number(drift?.agrees)],
        tolerance: 0.5,
      },
    ];
  },
};
