// Symbolic meets numeric: the evolved A, B and C go into the Einstein tensor that symbolic/ derives
// from the line element. Their derivatives come from differences on a small grid of cones and shells.
import { symbolsIn, type Node } from '../../src/expression/graph.js';
import { parseFormula } from '../../src/expression/parse.js';
import { Tape } from '../../src/expression/tape.js';
import { KAPPA } from '../../src/spacetime/units.js';
import { Settings } from '../../symbolic/judge/setting.js';
import { readClaims } from '../../symbolic/claims/read-claims.js';
import type { Comparison } from './comparison.js';
import type { Law } from './law.js';

/** Central differences of order 8, for derivatives 0, 1 and 2. */
const WEIGHTS = [
  [0, 0, 0, 0, 1, 0, 0, 0, 0],
  [1 / 280, -4 / 105, 1 / 5, -4 / 5, 0, 4 / 5, -1 / 5, 4 / 105, -1 / 280],
  [-1 / 560, 8 / 315, -1 / 5, 8 / 5, -205 / 72, 8 / 5, -1 / 5, 8 / 315, -1 / 560],
];
/** In units of the age. Second differences then magnify rounding 1e6 times, and truncate less than that. */
const STEP = 2e-3;
const TOLERANCE = 1e-7;

/** Each vanishes on a solution, and has no dimension. L is the local time scale; rho and K are the solver's own. */
const RESIDUALS = {
  Gww: 'L^2*A^2*(Einstein[^w,^w] - kappa*T[^w,^w] + Lambda*Metric[^w,^w])',
  Gwy: 'C^2*A*B*(Einstein[^w,^y] + Lambda*Metric[^w,^y])',
  Gyy: 'C^2*B^2*(Einstein[^y,^y] + Lambda*Metric[^y,^y])',
  Gthth: 'L^2*C^2*(Einstein[^theta,^theta] + Lambda*Metric[^theta,^theta])',
  Geody: 'L*(diff(B,w) + diff(A,y))/(A*B)',
  'W constant': 'L*diff(W,w)/A',
  'M constant': 'L*diff(M,w)/(A*C)',
  kretschmann: 'Kretschmann/K - 1',
};

let derived: Promise<{ tape: Tape; inputs: string[] }> | undefined;

async function derive(): Promise<{ tape: Tape; inputs: string[] }> {
  const { declarations } = (await readClaims('observer-metric')).claims;
  const { graph, numeric } = new Settings().for({
    ...declarations,
    constants: [...declarations.constants, 'L', 'K'],
  }).algebras;
  const nodes: Node[] = Object.values(RESIDUALS).map((text) => numeric.value(parseFormula(text)).at([]));
  const inputs = symbolsIn(nodes);
  return {
    tape: new Tape(
      nodes,
      inputs.map((name) => graph.symbol(name)),
    ),
    inputs,
  };
}

export const fieldEquations: Law = {
  name: 'field-equations',
  statement: 'the evolved metric satisfies the derived Einstein equations and Geody, and conserves W and M',
  prepare: (specimen) => specimen.cone,
  async check({ model, cone, age, lambda }, ask) {
    const { tape, inputs } = await (derived ??= derive());
    const step = STEP * age;
    const centres = [0.2, 0.4].map((part) => cone.y[Math.floor(part * cone.y.length)]);
    const offsets = WEIGHTS[0].map((_, k) => (k - 4) * step);
    const y = centres.flatMap((centre) => offsets.map((offset) => centre + offset));
    const grid: Awaited<ReturnType<typeof ask>>[] = [];
    for (const offset of offsets) grid.push(await ask({ task: 'evolve', model, w: cone.w[0] + offset, y }));
    const residuals = centres.map((_, c) => {
      const derivative = (name: string, inW: number, inY: number): number =>
        grid.reduce(
          (sum, row, i) =>
            sum +
            WEIGHTS[inW][i] *
              WEIGHTS[inY].reduce((inner, weight, j) => inner + weight * row[name][9 * c + j], 0),
          0,
        ) /
        step ** (inW + inY);
      const constants: Partial<Record<string, number>> = {
        Lambda: lambda,
        L: 1 / Math.sqrt(KAPPA * derivative('rho', 0, 0) + age ** -2),
        K: derivative('kretschmann', 0, 0),
        theta: 1,
      };
      inputs.forEach((symbol, slot) => {
        const [name, ...along] = symbol.replace(/^diff\(|\)$/g, '').split(',');
        const count = (coordinate: string): number => along.filter((each) => each === coordinate).length;
        tape.set(slot, constants[name] ?? derivative(name, count('w'), count('y')));
      });
      tape.run();
      return Object.keys(RESIDUALS).map((__, k) => tape.value(k));
    });
    return Object.keys(RESIDUALS).map((quantity, k): Comparison => ({
      quantity,
      axis: 'r',
      at: centres,
      expected: centres.map(() => 0),
      actual: residuals.map((each) => each[k]),
      scale: () => 1,
      tolerance: TOLERANCE,
    }));
  },
};
