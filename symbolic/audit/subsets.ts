// The few earlier equations from which a relation could come by elimination, judged by their symbols alone.
// For H' = -x, the equations H^2 = x + V and V' = -3 H x fit: they have all its symbols, and share the one that it lacks.
import type { Lexicon } from '../guess/lexicon.js';
import { SIGN } from '../guess/sheet.js';
import { isUnit } from './ledger.js';
import type { Premise } from './premise.js';

const MAX_POOL = 14;
const MAX_SUBSETS = 8;

/** Up to three premises each, to go beside those in `also`. The smallest come first, and among those the latest. */
export function subsetsFor(
  goal: Premise,
  premises: readonly Premise[],
  also: readonly Premise[],
  { coordinates, scalars }: Lexicon,
): Premise[][] {
  const symbolsOf = ({ names }: Premise): string[] =>
    [...names].filter((name) => !coordinates.includes(name) && name !== SIGN && !isUnit(name));
  const wanted = new Set(symbolsOf(goal));
  const shareOf = (premise: Premise): number =>
    symbolsOf(premise).filter((name) => wanted.has(name)).length / symbolsOf(premise).length;
  const closest = premises
    .filter((each) => shareOf(each) > 0)
    .toReversed()
    .sort((a, b) => shareOf(b) - shareOf(a))
    .slice(0, MAX_POOL);
  const pool = premises.filter((each) => closest.includes(each)).toReversed();
  const fits = (subset: readonly Premise[]): boolean => {
    const symbols = [...subset, ...also].flatMap(symbolsOf);
    // A constant may be differentiated away, and at one place any symbol may drop out.
    const canGo = (name: string): boolean =>
      also.length > 0 ||
      symbols.indexOf(name) !== symbols.lastIndexOf(name) ||
      (scalars.get(name)?.length === 0 && goal.equations[0].includes('diff('));
    return (
      [...wanted].every((name) => symbols.includes(name)) &&
      symbols.every((name) => wanted.has(name) || canGo(name))
    );
  };
  const extended = (subsets: readonly Premise[][]): Premise[][] =>
    subsets.flatMap((subset) =>
      pool.slice(pool.indexOf(subset[0]) + 1).map((premise) => [premise, ...subset]),
    );
  const singles = pool.map((premise) => [premise]);
  const pairs = extended(singles);
  const best = (subsets: readonly Premise[][], count: number): Premise[][] =>
    subsets
      .filter(fits)
      .sort((a, b) => pool.indexOf(a[0]) - pool.indexOf(b[0]))
      .slice(0, count);
  return [...best(singles, 3), ...best(pairs, 4), ...best(extended(pairs), 3)].slice(0, MAX_SUBSETS);
}
