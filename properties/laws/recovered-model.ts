// Laws about the tabulated model that `invert` returns, which no other solver has.
import { ObstacleError } from '../../src/errors.js';
import { invert } from '../../src/spacetime/invert.js';
import { Unsuitable, type Specimen } from '../specimens/specimen.js';
import { compareColumns, type Law } from './law.js';

/** The model's functions are differentiated again on the way back, which costs about two digits. */
const TOLERANCE = 1e-8;

/** Lower by half of today's critical density, or higher by a fifth of it, by a coin that the model tosses. */
function wrongLambda({ lambda, truth }: Specimen): number {
  return lambda + (Math.round(truth.dA[0] * 1e6) % 2 === 0 ? -1.5 : 0.6) * truth.H[0] ** 2;
}

export const anyLambda: Law = {
  name: 'any-lambda',
  statement: 'exact data fit a wrong Lambda too, if the shells reach back to a bang',
  prepare(specimen) {
    const { table } = specimen;
    try {
      invert(table, { lambda: wrongLambda(specimen) });
    } catch (error) {
      if (error instanceof ObstacleError && error.kind === 'no-bang') throw new Unsuitable('no bang');
    }
  },
  async check(specimen, ask) {
    const { table: truth, age } = specimen;
    const { model } = invert(truth, { lambda: wrongLambda(specimen) });
    const again = await ask({ task: 'forward', model, z: truth.z });
    return compareColumns({ ...truth }, again, 'z', age, { dA: TOLERANCE, mun: TOLERANCE, H: TOLERANCE });
  },
};

export const dataToMetric: Law = {
  name: 'data-to-metric',
  statement: "the recovered model evolves to the model's own metric",
  prepare: ({ cone, table }) => [cone, table],
  async check(specimen, ask) {
    const { table: truth, lambda, age, bang, cone } = specimen;
    const recovered = invert(truth, { lambda, t0: bang + age });
    // The same shells under both labels. B depends on the label, and is left out.
    const rows = truth.r.flatMap((r, row) => (row % 25 === 0 && r <= cone.y[cone.y.length - 1] ? [row] : []));
    const y = rows.map((row) => truth.r[row]);
    const own = await ask({ task: 'evolve', model: specimen.model, w: cone.w[0], y });
    const other = await ask({
      task: 'evolve',
      model: recovered.model,
      w: cone.w[0],
      y: rows.map((row) => recovered.y[row]),
    });
    return compareColumns({ ...own, r: y }, other, 'r', age, {
      t: TOLERANCE,
      A: TOLERANCE,
      C: TOLERANCE,
      rho: 100 * TOLERANCE,
    });
  },
};
