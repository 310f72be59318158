// Rays off the centre and slices of constant time, as another code computed them (independent/README.md).
import { join } from 'node:path';
import { compareColumns, each } from '../properties/laws/law.js';
import { compareRays, RAY_AGREEMENT } from '../properties/laws/rays.js';
import { readDocument } from '../src/io/document.js';
import { readColumns } from '../src/io/table/columns.js';
import { pick } from '../src/io/table/write.js';
import { parseModel, type LtModel } from '../src/spacetime/model.js';
import { slices } from '../src/spacetime/slices.js';
import type { GoldenCase } from './golden-case.js';

const SIGHT = ['observer_r', 'observer_theta', 'observer_phi', 'alpha', 'beta'];
const SEEN = ['dA', 'shear', 't', 'r', 'theta', 'phi', 'rho'];
const SLICE = ['t', 'y', 'R', 'rho', 'Hperp', 'Hpar'] as const;

export function rayCases(folder: string): GoldenCase[] {
  const file = (name: string): string => join(folder, 'independent', name);
  const readModel = async (name: string): Promise<LtModel> =>
    (await readDocument(file(`${name}.ray-model.json`))).use(parseModel) as LtModel;
  const rays = (name: string): GoldenCase => ({
    name: `${name}/rays`,
    kind: 'independent',
    async compare(ask) {
      const [model, table] = await Promise.all([
        readModel(name),
        readColumns(file(`${name}.rays.csv`), [...SIGHT, 'z', ...SEEN]),
      ]);
      const sights = table.z.map((_, row) => SIGHT.map((column) => table[column][row]));
      const actual: Record<string, number[]> = {};
      for (const key of new Set(sights.map(String))) {
        const sight = key.split(',').map(Number);
        const z = table.z.filter((_, row) => String(sights[row]) === key);
        const answer = await ask({
          task: 'forward',
          model,
          z,
          observer: sight.slice(0, 3),
          direction: sight.slice(3),
        });
        for (const column of SEEN) (actual[column] ??= []).push(...answer[column]);
      }
      return compareRays(table, actual, model.t0, 0, each(SEEN, RAY_AGREEMENT));
    },
  });
  const slice: GoldenCase = {
    name: 'off-centre/slices',
    kind: 'independent',
    async compare() {
      const [model, table] = await Promise.all([
        readModel('off-centre'),
        readColumns(file('off-centre.slice.csv'), SLICE),
      ]);
      const actual = slices(model, { t: [...new Set(table.t)], y: [...new Set(table.y)] });
      return compareColumns(table, pick(actual, SLICE), 'y', model.t0, each(SLICE, RAY_AGREEMENT));
    },
  };
  return [rays('off-centre'), rays('szekeres'), slice];
}
