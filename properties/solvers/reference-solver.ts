import { InputError } from '../../src/errors.js';
import { pick } from '../../src/io/table/write.js';
import { evolve } from '../../src/spacetime/evolve.js';
import { forward } from '../../src/spacetime/forward.js';
import { forwardRay } from '../../src/spacetime/forward-ray.js';
import { invert, INVERT_COLUMNS } from '../../src/spacetime/invert.js';
import { parseModel } from '../../src/spacetime/model.js';
import { ALL_FORWARD_COLUMNS, columnsOf, RAY_COLUMNS } from '../../src/spacetime/observables.js';
import { TASKS, type Question } from './protocol.js';

/** nullcone's own solver, as a solver that the gate can test. */
export function referenceSolver(request: Question): object {
  try {
    switch (request.task) {
      case 'forward': {
        const { observer, direction = [] } = request;
        if (observer) return pick(forwardRay(request.model, request.z, { observer, direction }), RAY_COLUMNS);
        const columns = columnsOf(parseModel(request.model), ALL_FORWARD_COLUMNS);
        return pick(forward(request.model, request.z, { columns }), columns);
      }
      case 'invert':
        return pick(invert(request, request), INVERT_COLUMNS);
      case 'evolve':
        return pick(evolve(request.model, { w: [request.w], y: request.y }), [
          't',
          'A',
          'B',
          'C',
          'rho',
          'kretschmann',
        ]);
      default:
        return { error: `the task must be one of ${TASKS.join(', ')}` };
    }
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
}
