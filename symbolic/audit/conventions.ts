// Settles a paper's signs of curvature by trial.
import type { Declarations } from '../claims/declarations.js';
import type { Examiner } from './examiner.js';
import type { Follower } from './follower.js';
import type { Premise } from './premise.js';

const CONVENTIONS = [
  { Riemann: 1, Ricci: 1 },
  { Riemann: -1, Ricci: -1 },
  { Riemann: 1, Ricci: -1 },
  { Riemann: -1, Ricci: 1 },
];
const SIGNED = /\b(?:Riemann|Ricci|RicciScalar|Einstein|Weyl)\b/;

const passesIn = ({ rulings }: Follower): number =>
  [...rulings.values()].filter(({ status }) => status === 'follows').length;

/**
 * The sign conventions under which most follows. One equation does not decide that, since it may have the slip;
 * but it is then no suspect either.
 */
export function withBestConvention(
  first: Follower,
  examiner: Examiner,
  again: () => Follower,
  isSettled: boolean,
): Follower {
  const usual = examiner.signs;
  const doubtful = [...first.rulings.values()].filter(
    ({ status, read }) => status !== 'follows' && read?.equations.some((text) => SIGNED.test(text)),
  );
  const helps = (signs: Declarations['signs']): boolean => {
    examiner.signs = signs;
    return doubtful.some(({ read, tried, proof }) =>
      first.inTime(
        () => examiner.examine(read as Premise, (tried ?? proof?.grounds)?.used ?? []).kind === 'holds',
      ),
    );
  };
  const hasRiemann = doubtful.some(({ read }) => /Riemann|Weyl/.test(read?.equations.join() ?? ''));
  let best = { follower: first, signs: usual, margin: 0 };
  for (const signs of isSettled ? [] : CONVENTIONS.slice(0, hasRiemann ? 4 : 2)) {
    if (JSON.stringify(signs) === JSON.stringify(usual ?? CONVENTIONS[0]) || !helps(signs)) continue;
    const follower = again();
    if (passesIn(follower) - passesIn(first) > best.margin)
      best = { follower, signs, margin: passesIn(follower) - passesIn(first) };
  }
  examiner.signs = best.margin > 1 ? best.signs : usual;
  if (best.margin !== 1) return best.follower;
  for (const { step, read, status } of doubtful)
    if (status === 'suspect' && best.follower.rulings.get(step)?.status === 'follows')
      first.rulings.set(step, {
        step,
        read,
        status: 'open',
        reason:
          'it would follow with the other sign convention for curvature, and nothing else shows which is meant',
      });
  return first;
}

/** Whether two equations that follow would not under another convention. */
export function showsConvention({ rulings }: Follower): boolean {
  const isSigned = (text: string): boolean => SIGNED.test(text) && !text.endsWith('= 0');
  return (
    [...rulings.values()].filter(({ status, read }) => status === 'follows' && read?.equations.some(isSigned))
      .length > 1
  );
}
