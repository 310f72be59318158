// No feature is stepped over: the solver must agree with one that is told where the feature is.
import { readCone } from '../../src/spacetime/cone-rows.js';
import { traceCone } from '../../src/spacetime/cone.js';
import { forward } from '../../src/spacetime/forward.js';
import { profileOf } from '../../src/spacetime/profiles/index.js';
import { SAME_PLACE, type Profile } from '../../src/spacetime/profiles/profile.js';
import type { Scenario } from '../generators/family.js';
import { againstEstimate } from './honest-errors.js';
import { compareColumns, each, type Law } from './law.js';

/** Within a wall 1e-3 Mpc wide, rounding r alone costs 1e-10. */
const USEFUL = 1e-5;

/** Its pieces end at the feature, and at each doubling of the distance from it. */
function toldOf({ model, feature = { at: 0, width: 1 } }: Scenario): Profile {
  const profile = profileOf(model);
  const offsets = Array.from({ length: 24 }, (_, k) => feature.width * 2 ** (k - 1));
  const breaks = [...offsets.map((offset) => -offset).reverse(), 0, ...offsets].map(
    (offset) => feature.at + offset,
  );
  return {
    lambda: profile.lambda,
    t0: profile.t0,
    end: Infinity,
    shell: (r) => profile.shell(r),
    nextBreak: (from, to) => Math.min(to, breaks.find((at) => at > from * (1 + SAME_PLACE)) ?? to),
  };
}

export const nothingBetween: Law = {
  name: 'nothing-between',
  statement: 'a narrow wall or shell is followed as well as by a solver that is told where it is',
  prepare: () => undefined,
  async check({ scenario, model, truth, age }, ask) {
    const profile = toldOf(scenario);
    const cone = traceCone(profile, profile.t0, { x: Math.log1p(truth.z[truth.z.length - 1]) });
    const { at = 0, width = 0 } = scenario.feature ?? {};
    const inside =
      at + width < truth.r[truth.r.length - 1]
        ? readCone(cone, 'r', [at + 0.3 * width]).x.map(Math.expm1)
        : [];
    const z = [...inside, ...truth.z].sort((a, b) => a - b);
    const told = readCone(cone, 'x', z.map(Math.log1p));
    const expected = {
      z,
      r: told.r,
      dA: told.r.map((r, row) => r * told.scale[row]),
      H: told.B.map((B, row) => told.Bdot[row] / B),
    };
    const { error } = forward(model, z);
    const answer = await ask({ task: 'forward', model, z });
    const comparisons = compareColumns(expected, answer, 'z', age, each(['r', 'dA', 'H'], 1));
    return againstEstimate(comparisons, age, (_, row) => error[row] + told.error[row], USEFUL);
  },
};
