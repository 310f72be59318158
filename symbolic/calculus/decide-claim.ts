// The verdict on equations that may have a locus or integrals. Those are first rewritten as plain ones.
import { parseRelation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import { at, isDeclared, type Declarations, type Source } from '../claims/declarations.js';
import { decide, guarded } from '../judge/decide.js';
import { undecided, weakest, type Decision } from '../judge/decision.js';
import type { Settings } from '../judge/setting.js';
import { CannotRewrite, type Call, type Context } from './extended.js';
import { IntegralEquation } from './integrals.js';
import { decideAt, reaching, rewriteAt } from './locus.js';

const calls =
  (declarations: Declarations, name: string) =>
  (part: Syntax): part is Call =>
    part.kind === 'call' && part.name === name && !isDeclared(declarations, name);

/** Whether an equation can be put to the judge as it stands. */
export function isPlain(declarations: Declarations, { text, path }: Source): boolean {
  const parts = at(path, () => parseRelation(text)).sides.flatMap(partsIn);
  return !['at', 'integral'].some((name) => parts.some(calls(declarations, name)));
}

function decideOne(start: Context, text: string, locus: string | undefined): Decision {
  const { settings, declarations, path, seed } = start;
  if (declarations.small.length > 0)
    throw new CannotRewrite('loci and integrals are not expanded in small names');
  let context = start;
  const bases: Decision[] = [];
  const isAt = calls(declarations, 'at');
  const withoutAt = (syntax: Syntax): Syntax =>
    rewrite(syntax, (part) => {
      if (!isAt(part)) return undefined;
      const value = rewriteAt(start, { ...part, args: part.args.map(withoutAt) });
      bases.push(value.basis);
      context = reaching(context, value.locus);
      return value.syntax;
    });
  const relation = parseRelation(text);
  const isBlocking = (part: Syntax): boolean =>
    part.kind === 'call' && ['diff', 'd', 'integral'].includes(part.name);
  if (relation.sides.flatMap(partsIn).filter(isBlocking).flatMap(partsIn).some(isAt))
    throw new CannotRewrite('a value at a locus cannot stand inside a derivative or an integral');
  const sides = relation.sides.map(withoutAt);
  if (locus !== undefined) return weakest([...bases, decideAt(context, { ...relation, sides }, locus)]);
  const links = sides.slice(1).map((right, k) => {
    const source = { text: `${toText(sides[k])} ${relation.comparisons[k]} ${toText(right)}`, path };
    return isPlain(declarations, source) || relation.comparisons[k] !== '='
      ? decide(settings.for(context.declarations), [source], seed)
      : new IntegralEquation(context, sides[k], right).decide();
  });
  return links.length > 0
    ? weakest([...bases, ...links])
    : decide(settings.for(declarations), [{ text, path }], seed);
}

export function decideClaim(
  settings: Settings,
  declarations: Declarations,
  sources: readonly Source[],
  { locus, seed }: { locus?: string; seed: number },
): Decision {
  const plain = sources.filter((source) => locus === undefined && isPlain(declarations, source));
  const rewritten = sources
    .filter((source) => !plain.includes(source))
    .map(({ text, path }) => {
      try {
        return at(path, () => guarded(() => decideOne({ settings, declarations, path, seed }, text, locus)));
      } catch (error) {
        if (error instanceof CannotRewrite) return undecided(error.message);
        throw error;
      }
    });
  return weakest([decide(settings.for(declarations), plain, seed), ...rewritten]);
}
