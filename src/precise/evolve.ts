import { pi } from '../expression/decimal.js';
import { maxAbs } from '../numerics/arrays.js';
import { traceCone } from '../spacetime/cone.js';
import { evolve, EVOLVE_COLUMNS } from '../spacetime/evolve.js';
import { parseModel, type Model } from '../spacetime/model.js';
import { profileOf } from '../spacetime/profiles/index.js';
import { Label } from '../spacetime/radial/label.js';
import { PreciseCone } from './cone.js';
import { preciseProfile, precisionFor } from './profile.js';
import { labelPower } from './profiles/radial.js';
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
  const { label = Label.PLAIN } = fast;
  const guides = w.map((time) => traceCone(fast, Number(time), { r: label.regular(maxAbs(guide.y)) }));
  const profile = preciseProfile(checked, precision, fast);
  const { lambda } = profile;
  const power = labelPower(Digits, label);
  const rows = w.flatMap((time, k) => {
    const vertex = new Digits(time);
    const cone = new PreciseCone(profile, vertex, guides[k]);
    return inAscendingOrder(
      y.map((value) => new Digits(value)),
      (shell) => {
        const { r, age, x, M, a, dM, R, B } = cone.atShell(shell.pow(power.pow(-1)));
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
          B: B.div(power.times(r.pow(power.minus(1)))),
          C,
          rho,
          kretschmann: weyl.plus(ricci),
        };
      },
    );
  });
  return toColumns(EVOLVE_COLUMNS, rows, digits);
}
