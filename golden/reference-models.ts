// Four LT models with tables that another code computed in 80-bit floats (independent/README.md).
import { join } from 'node:path';
import { compareColumns, RECOVERY } from '../properties/laws/law.js';
import { readDocument } from '../src/io/document.js';
import { readColumns } from '../src/io/table/columns.js';
import { parseModel, type LtModel } from '../src/spacetime/model.js';
import type { GoldenCase } from './golden-case.js';

export const REFERENCE_MODELS = ['lcdm', 'void', 'bang-wave', 'mixed-curvature'];

/** The tables are good to 1e-16, and the solver loses a digit or two to rounding. */
const FORWARD = 1e-13;
/** The same, on cones for which the tables give rounded shells. */
const EVOLVE = 1e-12;

const each = (names: string, tolerance: number): Record<string, number> =>
  Object.fromEntries(names.split(' ').map((name) => [name, tolerance]));

export function referenceCases(folder: string): GoldenCase[] {
  return REFERENCE_MODELS.flatMap((name): GoldenCase[] => {
    const file = (ending: string): string => join(folder, 'independent', `${name}.${ending}`);
    const readModel = async (): Promise<LtModel> =>
      (await readDocument(file('model.json'))).use(parseModel) as LtModel;
    const readObservables = (): Promise<Record<'z' | 'dA' | 'mun', number[]>> =>
      readColumns(file('observables.csv'), ['z', 'dA', 'mun']);
    const readTruth = (): Promise<Record<string, number[]>> =>
      readColumns(file('truth.csv'), ['z', 'r', 't', 'M', 'f', 'a', 'rho']);
    return [
      {
        name: `${name}/forward`,
        kind: 'independent',
        async compare(ask) {
          const [model, observables, truth] = await Promise.all([
            readModel(),
            readObservables(),
            readTruth(),
          ]);
          const answer = await ask({ task: 'forward', model, z: observables.z });
          return compareColumns(
            { ...truth, ...observables },
            answer,
            'z',
            model.t0,
            each('dA mun r t M f a rho', FORWARD),
          );
        },
      },
      {
        name: `${name}/invert`,
        kind: 'independent',
        async compare(ask) {
          const [{ lambda, t0 }, observables, truth] = await Promise.all([
            readModel(),
            readObservables(),
            readTruth(),
          ]);
          return compareColumns(
            truth,
            await ask({ task: 'invert', lambda, ...observables }),
            'z',
            t0,
            RECOVERY,
          );
        },
      },
      {
        name: `${name}/evolve`,
        kind: 'independent',
        async compare(ask) {
          const [model, metric] = await Promise.all([
            readModel(),
            readColumns(file('metric.csv'), ['w', 'y', 't', 'A', 'B', 'C', 'rho']),
          ]);
          const actual: Record<string, number[]> = {};
          for (const [row, w] of metric.w.entries()) {
            const answer = await ask({ task: 'evolve', model, w, y: [metric.y[row]] });
            for (const [column, [value]] of Object.entries(answer)) (actual[column] ??= []).push(value);
          }
          return compareColumns(metric, actual, 'y', model.t0, each('t A B C rho', EVOLVE));
        },
      },
    ];
  });
}
