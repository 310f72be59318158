// The coordinates of a part of a paper, and the names that they go by.
import type { PrintedRelation } from '../latex/source/relations.js';
import { SymbolCensus } from './census.js';
import type { LineElement } from './line-elements.js';
import { mentionsOf, mentionsOfBoth, type Mention } from './mentions.js';
import type { Overrides } from './overrides.js';
import type { Part } from './parts.js';
import { lettersIn, plainName } from './spelling.js';

export interface GuessedChart {
  /** As the line element prints them. */
  readonly printed: readonly string[];
  /** The same, but with another name for one whose letter the paper uses for something else. */
  readonly coordinates: readonly string[];
}

/** With no line element, the variables that the paper differentiates by or writes as arguments. */
function variablesOf(relations: readonly PrintedRelation[], next?: LineElement): readonly string[] {
  const { scalars } = new SymbolCensus(relations, []);
  const isMoving = (name: string): boolean => Boolean(scalars.get(name)?.marks.size) && name !== 't';
  if (next?.coordinates.length && !next.coordinates.some(isMoving)) return next.coordinates;
  const used = [...scalars.values()].flatMap(({ marks, arguments: lists }) => [...marks, ...lists.flat()]);
  const isFree = (name: string): boolean =>
    used.includes(name) && !scalars.get(name)?.marks.size && !scalars.get(name)?.arguments.length;
  const space =
    isFree('x') && isFree('y') ? [...'xyz'] : isFree('r') ? ['r', ...['theta'].filter(isFree)] : [];
  return [!used.includes('dot') && !isFree('t') && isFree('eta') ? 'eta' : 't', ...space];
}

const isDifferentiated = (mentions: readonly Mention[], name: string): boolean =>
  mentions.some((each) => plainName(each) === name && each.marks.length > 0 && !each.isEnclosed);

/** Whether phi is a scalar field, and not the angle. */
function isField(
  name: string,
  printed: readonly string[],
  mentions: readonly Mention[],
  element?: LineElement,
): boolean {
  const own = mentions.filter((each) => plainName(each) === name);
  const argumentsOf = (mention: Mention): string[] => mention.arguments?.map(plainName) ?? [];
  if (mentions.some((each) => /^[VU]/.test(plainName(each)) && argumentsOf(each).join() === name))
    return true;
  // Other coordinates move too, so this is an orbit.
  if (printed.some((other) => other !== name && isDifferentiated(mentions, other))) return false;
  if (own.some((each) => each.arguments && argumentsOf(each).every((argument) => printed.includes(argument))))
    return true;
  const isIndex = mentions.some(
    ({ stem, scripts }) =>
      /^(?:[gRG]|\\Gamma)$/.test(stem[0].text) && scripts.flatMap(lettersIn).includes(name),
  );
  const evolves = element?.mentions.some(
    (each) =>
      argumentsOf(each).includes(printed[0]) || (plainName(each) === 'a' && !printed.includes('theta')),
  );
  return (
    !isIndex &&
    (evolves || !own.some(({ marks }) => marks.includes('dot'))) &&
    isDifferentiated(mentions, name)
  );
}

/** Whether the paper uses a coordinate's letter for something else, as z for redshift or phi for a field. */
function isReused(
  name: string,
  printed: readonly string[],
  all: readonly Mention[],
  element?: LineElement,
): boolean {
  const isPlainIn = (mentions: readonly Mention[], letter: string): boolean =>
    mentions.some((each) => !each.isDifferential && plainName(each) === letter);
  if (isPlainIn(element?.mentions ?? [], name) || !isPlainIn(all, name)) return false;
  if (name.endsWith('phi'))
    return isField(
      name,
      printed,
      all.filter(({ isDifferential }) => !isDifferential),
      element,
    );
  // Who means x or z as a coordinate has a use for y too.
  const usesY =
    isPlainIn(all, 'y') ||
    all.some(({ scripts }) => scripts.some((each) => /^y+$/.test(lettersIn(each).join(''))));
  return /^[xz]$/.test(name) && printed.includes('y') && !usesY;
}

/** An azimuth that the line element does not print is spelled as the indices spell it. */
function withAzimuth(
  printed: readonly string[],
  relations: readonly PrintedRelation[],
  element?: LineElement,
): readonly string[] {
  if (!printed.includes('phi') || element?.mentions.some((each) => plainName(each) === 'phi')) return printed;
  const letters = relations
    .flatMap(mentionsOfBoth)
    .flatMap((mention) => [...mention.scripts.flatMap(lettersIn), plainName(mention)]);
  const isIndex = relations.some(({ left }) =>
    mentionsOf(left).some(
      ({ scripts, stem }) => stem[0].text !== '\\partial' && scripts.flatMap(lettersIn).includes('varphi'),
    ),
  );
  return isIndex || (letters.includes('varphi') && letters.includes('tau') && !letters.includes('phi'))
    ? printed.map((name) => (name === 'phi' ? 'varphi' : name))
    : printed;
}

export function chartOf(
  { lineElement, next }: Part,
  relations: readonly PrintedRelation[],
  own: Overrides,
): GuessedChart {
  const found = lineElement?.coordinates ?? [];
  const isOwnChart =
    found.length === 0 || own.citedMetric || found.toSorted().join() === own.coordinates?.toSorted().join();
  if (own.coordinates && isOwnChart) return { printed: own.coordinates, coordinates: own.coordinates };
  const printed = withAzimuth(
    found.length > 0 ? found : variablesOf(relations, lineElement ? undefined : next),
    relations,
    lineElement,
  );
  const mentions = relations.flatMap(mentionsOfBoth);
  return {
    printed,
    coordinates: printed.map((name) =>
      isReused(name, printed, mentions, lineElement) ? `${name}_coordinate` : name,
    ),
  };
}
