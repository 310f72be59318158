import { whyNot } from '../../src/spacetime/observables.js';
import { BadAnswer } from '../solvers/protocol.js';
import type { Comparison } from './comparison.js';
import { compareColumns, type Law } from './law.js';
import { compareWithRay } from './rays.js';

/** A solver that counts time from elsewhere cannot hold a small age to more than this share of t. */
const OF_THE_CLOCK = 1e-6;

/** An error in t counts against the shell's age then, which at z = 1100 is 3e-5 of today's. */
function againstAges(comparison: Comparison, ages: readonly number[]): Comparison {
  return comparison.quantity === 't'
    ? { ...comparison, scale: (t, row) => Math.max(ages[row], OF_THE_CLOCK * Math.abs(t)) }
    : comparison;
}

export function forwardMatches(tolerance: number): Law {
  return {
    name: 'forward',
    statement: 'the observables match the reference',
    prepare: (specimen) => (specimen.scenario.sight ? specimen.ray : specimen.sparse),
    async check(specimen, ask) {
      if (specimen.scenario.sight) return compareWithRay(specimen, ask, tolerance);
      const { model, sparse, age } = specimen;
      const { z, dA } = sparse;
      const answer = await ask({ task: 'forward', model, z });
      for (const column of Object.keys(answer)) {
        const reason = whyNot(model, column);
        if (reason) throw new BadAnswer(`${reason}; leave it out of this answer`);
      }
      const ages = specimen.hasBang ? specimen.agesAt(sparse.r, sparse.t) : sparse.H.map((H) => 1 / H);
      // Codes take dA12 from the difference of two distances, and it has their error.
      const larger = (_: number, row: number): number =>
        Math.max(dA[row], (dA[row - 1] * (1 + z[row - 1])) / (1 + z[row]) || 0);
      return compareColumns({ ...sparse }, answer, 'z', age || 1 / sparse.H[0], tolerance).map((each) =>
        each.quantity === 'dA12' ? { ...each, scale: larger } : againstAges(each, ages),
      );
    },
  };
}

export function evolveMatches(tolerance: number): Law {
  return {
    name: 'evolve',
    statement: 'the metric on another cone matches the reference',
    prepare: (specimen) => specimen.cone,
    async check(specimen, ask) {
      const { model, cone, age } = specimen;
      const answer = await ask({ task: 'evolve', model, w: cone.w[0], y: cone.y });
      const ages = specimen.agesAt(cone.y, cone.t).map(Math.abs);
      return compareColumns({ ...cone }, answer, 'y', age, tolerance).map((each) => againstAges(each, ages));
    },
  };
}
