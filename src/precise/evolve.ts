import { pi } from '../expression/decimal.js';
import { maxAbs } from '../numerics/arrays.js';
import { traceCone } from '../spacetime/cone.js';
import { evolve, EVOLVE_COLUMNS } from '../spacetime/evolve.js';
import { parseModel, type Model } from '../spacetime/model.js';
import { profileOf } from '../spacetime/profiles/index.js';
import { PreciseCone } from './cone.js';
import { preciseProfile, precisionFor } from './profile.js';
import { inAscendingOrder, toColumns, type Numeral } from './table.js';

/** `evolve`, with t = w at the centre, to a number of significant digits. Returns decimal text. */
export function evolvePrecise(
  model: Model,
  { w, y }: { readonly w: readonly Numeral[]; readonly y: readonly Numeral[] },
  digits: number,
): Record<(typeof EVOLVE_COLUMNS)[number], string[]> {
  const checked = parseModel(model);
  const precision = precisionFor(digits);
  const { Digits } = precision;
  // The fast path goes first, to report any obstacle.
  const guide = evolve(checked, { w: w.map(Number), y: y.map(Number) });
  const fast = profileOf(checked);
  const profile = preciseProfile(checked, precision, fast);
  const { lambda } = profile;
  const rows = w.flatMap((label) => {
    const vertex = new Digits(label);
    const cone = new PreciseCone(profile, vertex, traceCone(fast, Number(label), { r: maxAbs(guide.y) }));
    return inAscendingOrder(
      y.map((value) => new Digits(value)),
      (shell) => {
        const { age, x, M, a, dM, R, B } = cone.atShell(shell);
        const local = dM.times(2).div(R.times(R).times(B));
        // The Weyl part, then the Ricci part.
        const weyl = M.div(R.pow(3)).minus(local.div(6)).pow(2).times(48);
        const ricci = local
          .pow(2)
          .times(5)
          .plus(lambda.times(local).times(4))
          .plus(lambda.pow(2).times(8))
          .div(3);
        const [A, C, rho] = [x.neg().exp(), shell.isZero() ? shell : R, local.div(pi(Digits)).div(8)];
        return {
          w: vertex,
          y: shell,
          t: shell.isZero() ? vertex : a.plus(age),
          A,
          B,
          C,
          rho,
          kretschmann: weyl.plus(ricci),
        };
      },
    );
  });
  return toColumns(EVOLVE_COLUMNS, rows, digits);
}
