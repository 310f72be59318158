// The keys of `tex` under which one relation is read: those that the paper settles, and those that it leaves open.
import { tokensOf } from '../latex/paper.js';
import { textOf } from '../latex/source/input.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import type { Unreadable } from '../latex/unreadable.js';
import { TANGENT, type Lexicon } from './lexicon.js';
import { mentionsOfBoth } from './mentions.js';
import type { Overrides } from './overrides.js';
import { SIGN } from './sheet.js';
import { plainName } from './spelling.js';

export type Tex = Record<string, unknown>;

/** The choices of `tex` that a paper may leave open. The first of each is the likelier. */
const CHOICES: Record<string, readonly string[]> = {
  slash: ['product', 'factor'],
  reach: ['factor', 'term'],
  argument: ['varying', 'factor', 'product'],
  spatial: ['metric', 'flat'],
  stacked: ['upper-first', 'lower-first'],
  laplacian: ['spatial', 'flat', 'spacetime'],
  epsilon: ['tensor', '-tensor', 'symbol'],
  inverse: ['function'],
  total: ['partial'],
  squares: ['component'],
  variables: [],
  brackets: ['product', 'argument'],
};

/** The first choice that is not yet made, of those that a refusal offers. */
export const openChoiceIn = ({ remedies }: Unreadable, tex: Tex): string | undefined =>
  Object.keys(CHOICES).find((key) => !(key in tex) && remedies.includes(key));

/** The variables that a bracket only names, as eta in a(\eta). In f(a) for a shell at r = a, and in f(x) - f(y), it is a place. */
function variablesIn(relation: PrintedRelation, { scalars, coordinates, curve, prime }: Lexicon): string[] {
  const uses = mentionsOfBoth(relation).flatMap((each) =>
    each.arguments ? [{ name: plainName(each), list: each.arguments.map(plainName) }] : [],
  );
  const isPlace = (variable: string): boolean =>
    uses.some(({ name, list }) => {
      const isRadius = /^[aR]$/.test(variable) && scalars.get(name)?.join() === 'r';
      const hasOther = uses.some((other) => other.name === name && other.list.join() !== list.join());
      return list.includes(variable) && (isRadius || (hasOther && !/^(?:t|tau|eta)$/.test(variable)));
    });
  const varies = (name: string): boolean =>
    coordinates.includes(name) || curve.includes(name) || Boolean(scalars.get(name)?.length);
  return [...new Set([...uses.flatMap(({ list }) => list), ...(prime ? [prime] : [])])].filter(
    (name) => varies(name) && !isPlace(name),
  );
}

export function optionsFor(key: string, relation: PrintedRelation, lexicon: Lexicon): readonly unknown[] {
  const { coordinates, small, census } = lexicon;
  if (key === 'variables')
    return [variablesIn(relation, lexicon)].map((names) => (names.length > 0 ? names : undefined));
  const isFlatFirst =
    (key === 'spatial' || key === 'laplacian') && (small.length > 0 || coordinates.includes('x'));
  const isHalf = key === 'slash' && /(?<![\^{]\d*)\d\/\d+(?!\\pi|\d)/.test(textOf(tokensOf(relation)));
  // A symbol that is never printed without a bracket is a function that is taken at what is in it.
  const isApplied =
    key === 'brackets' &&
    mentionsOfBoth(relation).some((each) => {
      const scalar = census.scalars.get(plainName(each));
      return each.hasBracket && !each.arguments && scalar?.isBare === false && scalar.arguments.length > 0;
    });
  const options = CHOICES[key];
  return isFlatFirst || isHalf || isApplied ? [options[1], options[0], ...options.slice(2)] : options;
}

/** What the lexicon and the relation itself settle. */
export function notationOf(relation: PrintedRelation, lexicon: Lexicon, overrides: Overrides): Tex {
  const { coordinates, scalars, census, curve } = lexicon;
  const mentions = mentionsOfBoth(relation);
  const direct = mentions.filter(({ isEnclosed }) => !isEnclosed);
  const variableOf = (mark: 'dot' | 'prime'): string | undefined => {
    if (!mentions.some(({ marks }) => marks.includes(mark))) return undefined;
    const along = new Set(
      direct
        .filter(({ marks }) => marks.includes(mark))
        .flatMap((each) => scalars.get(plainName(each)) ?? coordinates),
    );
    const [only] = along.size === 1 && mark === 'prime' ? along : [];
    const isOwn =
      only &&
      (!coordinates.includes(only) ||
        (only !== lexicon.dot && lexicon.prime !== undefined && coordinates.includes(lexicon.prime)));
    return isOwn ? only : lexicon[mark];
  };
  const variables = direct
    .flatMap((each) =>
      coordinates.includes(plainName(each)) ||
      (curve.length > 0 && census.restsOnCoordinate(plainName(each), each.marks))
        ? each.marks
        : [],
    )
    .flatMap((mark) =>
      typeof mark === 'string' || !coordinates.includes(plainName(mark)) ? [] : plainName(mark),
    );
  const isTotal = /\\frac\{(?:\\[a-z]+\{)?(?:\\rm)?\{?d|d[^/=]{1,12}\/(?:\\[a-z]+\{)?d/.test(
    textOf(tokensOf(relation)),
  );
  const parameters = [...curve, ...(isTotal ? variables : [])];
  const hasSign = tokensOf(relation).some(({ text }) => text === '\\pm' || text === '\\mp');
  const tex = {
    dot: variableOf('dot'),
    prime: variableOf('prime'),
    sign: hasSign ? SIGN : undefined,
    subscripts: census.hasSubscriptDerivative(mentions) ? 'derivatives' : undefined,
    curve: parameters.length > 0 ? Object.fromEntries(parameters.map((name) => [name, TANGENT])) : undefined,
    firstIndex: coordinates.length < 4 && !/^(?:t|tau|eta)$/.test(coordinates[0]) ? 1 : undefined,
  };
  const own = Object.fromEntries(
    Object.entries(overrides.tex).filter(([key]) => key !== 'symbols' && key !== 'macros'),
  );
  return { ...Object.fromEntries(Object.entries(tex).filter(([, value]) => value !== undefined)), ...own };
}
