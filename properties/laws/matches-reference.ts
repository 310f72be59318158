import { compareColumns, type Law } from './law.js';

export function forwardMatches(tolerance: number): Law {
  return {
    name: 'forward',
    statement: 'the observables match the reference',
    prepare: (specimen) => specimen.sparse,
    async check({ model, sparse, age }, ask) {
      return compareColumns(
        { ...sparse },
        await ask({ task: 'forward', model, z: sparse.z }),
        'z',
        age,
        tolerance,
      );
    },
  };
}

export function evolveMatches(tolerance: number): Law {
  return {
    name: 'evolve',
    statement: 'the metric on another cone matches the reference',
    prepare: (specimen) => specimen.cone,
    async check({ model, cone, age }, ask) {
      return compareColumns(
        { ...cone },
        await ask({ task: 'evolve', model, w: cone.w[0], y: cone.y }),
        'y',
        age,
        tolerance,
      );
    },
  };
}
