// Four LT models with tables that another code computed in 80-bit floats (independent/README.md).
import { join } from 'node:path';
import { compareColumns, each, RECOVERY } from '../properties/laws/law.js';
import { againstEstimate, ESTIMATED } from '../properties/laws/honest-errors.js';
import { readDocument } from '../src/io/document.js';
import { readColumns } from '../src/io/table/columns.js';
import { evolve } from '../src/spacetime/evolve.js';
import { forward } from '../src/spacetime/forward.js';
import { invert } from '../src/spacetime/invert.js';
import { parseModel, type LtModel } from '../src/spacetime/model.js';
import type { GoldenCase } from './golden-case.js';

export const REFERENCE_MODELS = ['lcdm', 'void', 'bang-wave', 'mixed-curvature'];

/** The tables are good to 1e-16, and the solver loses a digit or two to rounding. */
const FORWARD = 1e-13;
/** The same, on cones for which the tables give rounded shells. */
const EVOLVE = 1e-12;

/** Of one over the age. The tables have 13 digits. */
const DRIFT = 1e-11;
/** In Mpc^-2, where Lambda is some 1e-7. */
const LAMBDA = 1e-17;
/** The largest estimates that are of use on such smooth models, whose errors are 1e-13 at most. */
const USEFUL = { forward: 1e-11, invert: 1e-9, evolve: 1e-11 };

export function referenceCases(folder: string): GoldenCase[] {
  return REFERENCE_MODELS.flatMap((name): GoldenCase[] => {
    const file = (ending: string): string => join(folder, 'independent', `${name}.${ending}`);
    const readModel = async (): Promise<LtModel> =>
      (await readDocument(file('model.json'))).use(parseModel) as LtModel;
    const readObservables = (): Promise<Record<'z' | 'dA' | 'mun', number[]>> =>
      readColumns(file('observables.csv'), ['z', 'dA', 'mun']);
    const readTruth = (): Promise<Record<string, number[]>> =>
      readColumns(file('truth.csv'), ['z', 'r', 't', 'M', 'f', 'a', 'rho']);
    const readMetric = (): Promise<Record<string, number[]>> =>
      readColumns(file('metric.csv'), ['w', 'y', 't', 'A', 'B', 'C', 'rho']);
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
            each(['z', 'dA', 'mun', 'r', 't', 'M', 'f', 'a', 'rho'], FORWARD),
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
          // None of these models reaches an equator, so W is the positive root.
          return compareColumns(
            { ...truth, W: truth.f.map((f) => Math.sqrt(1 + f)), y: truth.t.map((t) => t0 - t) },
            await ask({ task: 'invert', lambda, ...observables }),
            'z',
            t0,
            RECOVERY,
          );
        },
      },
      {
        name: `${name}/drift`,
        kind: 'independent',
        async compare(ask) {
          const [model, observables, { z, drift }, truth] = await Promise.all([
            readModel(),
            readObservables(),
            readColumns(file('drift.csv'), ['z', 'drift']),
            readTruth(),
          ]);
          const answer = await ask({ task: 'forward', model, z });
          const drifts = observables.z.map((at) => drift[z.indexOf(at)] ?? NaN);
          const { lambda } = invert({ ...observables, drift: drifts }, { lambda: 'drift' });
          // `LTev`, for shells that expand.
          const Hperp = observables.dA.map((C, row) =>
            Math.sqrt((2 * truth.M[row]) / C ** 3 + truth.f[row] / C ** 2 + model.lambda / 3),
          );
          return [
            ...compareColumns({ z, drift }, answer, 'z', model.t0, { drift: DRIFT }),
            ...compareColumns(
              { z: observables.z, Hperp },
              await ask({ task: 'forward', model, z: observables.z }),
              'z',
              model.t0,
              { Hperp: FORWARD },
            ),
            {
              quantity: 'lambda',
              axis: 'z',
              at: z.slice(-1),
              expected: [model.lambda],
              actual: [lambda],
              scale: () => 1,
              tolerance: LAMBDA,
            },
          ];
        },
      },
      {
        name: `${name}/evolve`,
        kind: 'independent',
        async compare(ask) {
          const [model, metric] = await Promise.all([readModel(), readMetric()]);
          const actual: Record<string, number[]> = {};
          for (const [row, w] of metric.w.entries()) {
            const answer = await ask({ task: 'evolve', model, w, y: [metric.y[row]] });
            for (const [column, [value]] of Object.entries(answer)) (actual[column] ??= []).push(value);
          }
          return compareColumns(metric, actual, 'y', model.t0, each(['t', 'A', 'B', 'C', 'rho'], EVOLVE));
        },
      },
      // What the protocol does not carry: the error estimates, and the columns that repeat the question.
      {
        name: `${name}/estimates`,
        kind: 'independent',
        async compare() {
          const [model, observables, shells, metric] = await Promise.all([
            readModel(),
            readObservables(),
            readTruth(),
            readMetric(),
          ]);
          const [truth, { t0 }] = [{ ...shells, ...observables }, model];
          const { error: ofForward, ...seen } = forward(model, truth.z);
          const { z, M, f, a, error: ofInvert } = invert(observables, { lambda: model.lambda });
          const cones = [...new Set(metric.w)].map((w) =>
            evolve(model, { w: [w], y: metric.y.filter((_, row) => metric.w[row] === w) }),
          );
          const evolved = Object.fromEntries(
            (['w', 'y', 'A', 'B', 'C', 'error'] as const).map((column) => [
              column,
              cones.flatMap((cone) => cone[column]),
            ]),
          );
          const columns = {
            forward: compareColumns(
              truth,
              seen,
              'z',
              t0,
              each(
                ESTIMATED.forward.filter((column) => column in truth),
                1,
              ),
            ),
            invert: compareColumns(truth, { M, f, a }, 'z', t0, 1),
            evolve: compareColumns(metric, evolved, 'y', t0, each(ESTIMATED.evolve, 1)),
          };
          return [
            ...againstEstimate(columns.forward, t0, (_, row) => ofForward[row], USEFUL.forward),
            ...againstEstimate(
              columns.invert,
              t0,
              (column) => ofInvert[column as keyof typeof ofInvert],
              USEFUL.invert,
            ),
            ...againstEstimate(columns.evolve, t0, (_, row) => evolved.error[row], USEFUL.evolve),
            ...compareColumns(truth, { z }, 'z', t0, Number.EPSILON),
            ...compareColumns(metric, evolved, 'y', t0, each(['w', 'y'], Number.EPSILON)),
          ];
        },
      },
    ];
  });
}
