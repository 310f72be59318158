// Outputs of our own code, kept to show when they change. They say nothing about being right.
import { join } from 'node:path';
import type { Comparison } from '../properties/laws/comparison.js';
import { compareColumns } from '../properties/laws/law.js';
import type { Ask, AnswerColumns } from '../properties/solvers/protocol.js';
import { parseFormula } from '../src/expression/parse.js';
import { toText } from '../src/expression/print.js';
import { readDocument } from '../src/io/document.js';
import { writeAtomically } from '../src/io/output.js';
import { readText } from '../src/io/source.js';
import { readColumns } from '../src/io/table/columns.js';
import { csv } from '../src/io/table/write.js';
import { packageFile } from '../src/package-root.js';
import { parseModel } from '../src/spacetime/model.js';
import { FORWARD_COLUMNS } from '../src/spacetime/observables.js';
import { componentName, independentIndices, nonZeroComponents } from '../symbolic/check/components.js';
import type { TensorName } from '../symbolic/geometry/curvature.js';
import { NerdamerDerivation } from '../symbolic/nerdamer/derivation.js';
import { Settings } from '../symbolic/judge/setting.js';
import { readClaims } from '../symbolic/claims/read-claims.js';
import type { GoldenCase } from './golden-case.js';

/** Another processor may round its elementary functions differently. */
const TOLERANCE = 1e-12;
const MODELS = ['compact-void', 'closed', 'gbh-void'];
const REDSHIFTS = [0.01, 0.1, 0.3, 0.5, 0.6, 1, 1.5, 2, 3, 10];
const TENSORS: TensorName[] = ['Christoffel', 'Riemann', 'Ricci', 'Einstein'];
const DERIVATION = 'observer-metric.curvature.txt';

async function observablesOf(name: string, ask: Ask): Promise<AnswerColumns> {
  const model = (await readDocument(packageFile('examples', 'models', `${name}.yaml`))).use(parseModel);
  const answer = await ask({ task: 'forward', model, z: REDSHIFTS });
  return Object.fromEntries(FORWARD_COLUMNS.map((column) => [column, answer[column]]));
}

/** Pinned components against nerdamer's, as exact differences, so that only the algebra counts and not its spelling. */
async function compareDerivation(folder: string): Promise<Comparison[]> {
  const { declarations } = (await readClaims('observer-metric')).claims;
  const lines = (await readText(join(folder, 'pinned', DERIVATION), 1e6)).trim().split('\n');
  const pinned = new Map(lines.map((line) => line.split(' = ') as [string, string]));
  const { interpreter, algebra } = new NerdamerDerivation().under(declarations);
  const { exact, kernel } = new Settings().for(declarations).algebras;
  const value = (text: string): ReturnType<typeof kernel.number> => exact.value(parseFormula(text)).at([]);
  return TENSORS.flatMap((name) =>
    independentIndices(name, 4).map((indices) => {
      const quantity = toText(componentName(name, indices, declarations.coordinates));
      const derived = algebra.toText(interpreter.geometry.tensor(name).at(indices));
      const differs = !kernel.isZero(kernel.sub(value(derived), value(pinned.get(quantity) ?? '0')));
      const line = [...pinned.keys()].indexOf(quantity) + 1;
      return {
        quantity: `a difference in ${quantity}`,
        axis: 'line',
        at: [line],
        expected: [0],
        actual: [Number(differs)],
        scale: () => 1,
        tolerance: 0,
      };
    }),
  );
}

export function pinnedCases(folder: string): GoldenCase[] {
  return [
    { name: 'observer-metric/curvature', kind: 'pinned', compare: () => compareDerivation(folder) },
    ...MODELS.map((name): GoldenCase => ({
      name: `${name}/forward`,
      kind: 'pinned',
      async compare(ask) {
        const expected = await readColumns(join(folder, 'pinned', `${name}.forward.csv`), FORWARD_COLUMNS);
        return compareColumns(expected, await observablesOf(name, ask), 'z', expected.t[0], TOLERANCE);
      },
    })),
  ];
}

/** Writes the pinned files anew, and returns their paths. Nothing else is ever written. */
export async function updatePinned(folder: string, ask: Ask): Promise<string[]> {
  const { declarations } = (await readClaims('observer-metric')).claims;
  const components = nonZeroComponents(declarations, TENSORS, { seconds: 60, abbreviate: false }).flatMap(
    (listing) => listing.components,
  );
  const contents = new Map([
    [
      DERIVATION,
      components.map(({ left, right }) => `${toText(left)} = ${right && toText(right)}\n`).join(''),
    ],
  ]);
  for (const name of MODELS)
    contents.set(`${name}.forward.csv`, [...csv(await observablesOf(name, ask))].join(''));
  for (const [file, content] of contents) await writeAtomically(join(folder, 'pinned', file), content);
  return [...contents.keys()].map((file) => join(folder, 'pinned', file));
}
