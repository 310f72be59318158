// What a dot and a prime differentiate by.
import { words } from '../latex/source/layout.js';
import type { SymbolCensus } from './census.js';
import type { Hints } from './hints.js';
import type { Lexicon } from './lexicon.js';

/** The letters for the parameter of a curve, the likeliest first. */
const PARAMETERS = words('tau lambda s sigma t');

export interface Marks {
  readonly dot?: string;
  readonly prime?: string;
  /** The parameters of the curve along which coordinates are differentiated. */
  readonly curve: readonly string[];
}

/** The coordinate that a mark differentiates by, if all that have it are functions of that one alone. */
function soleVariable(census: SymbolCensus, mark: string): string | undefined {
  const lists = [...census.scalars.values()].flatMap((scalar) =>
    scalar.marks.has(mark)
      ? scalar.arguments.filter((names) =>
          names.every(
            (name) => census.coordinates.includes(name) || (mark === 'prime' && /^[xNz]$/.test(name)),
          ),
        )
      : [],
  );
  // A misprint may give another argument now and then.
  return lists
    .flat()
    .find(
      (name) =>
        lists.filter((names) => names.join() === name).length > 0.6 * lists.length &&
        lists.every(({ length }) => length === 1),
    );
}

export function marksOf(census: SymbolCensus, hints: Hints, earlier?: Lexicon): Marks {
  const { coordinates, scalars, rates } = census;
  const along = new Set([...rates.values()].flatMap((marks) => [...marks]));
  const curve = [...new Set([...along, ...census.tensorRates])].filter(
    (mark) => PARAMETERS.has(mark) && !coordinates.includes(mark),
  );
  const isKnown = (name?: string): name is string =>
    name !== undefined && (coordinates.includes(name) || scalars.has(name));
  // After a change of coordinates, a dot may still be by the old time.
  const inherited = (mark: 'dot' | 'prime'): string | undefined =>
    [...(earlier?.census.scalars.values() ?? [])].some(({ marks }) => marks.has(mark)) &&
    !coordinates.includes(earlier?.[mark] ?? '') &&
    !coordinates.includes(mark === 'dot' ? 't' : 'r')
      ? earlier?.[mark]
      : undefined;
  if (along.has('dot') && curve.length === 0)
    curve.push(
      [...PARAMETERS].find(
        (name) => !coordinates.includes(name) && !scalars.get(name)?.forms.length,
      ) as string,
    );
  const [hasDots, hasPrimes] = ['dot', 'prime'].map((mark) =>
    [...scalars.values()].some(({ marks }) => marks.has(mark)),
  );
  // Beside a metric in conformal time, a dot may still be by cosmic time.
  const isCosmic =
    hasDots &&
    /^(?:eta|tau)$/.test(coordinates[0]) &&
    scalars.has('a') &&
    (hints.dot
      ? hints.dot === 't'
      : hasPrimes
        ? !coordinates.includes('r') || hints.prime === coordinates[0]
        : earlier?.coordinates[0] === 't' && scalars.has('t'));
  const dot = along.has('dot')
    ? curve[0]
    : isCosmic
      ? 't'
      : (soleVariable(census, 'dot') ?? [hints.dot, inherited('dot'), coordinates[0]].find(isKnown));
  const usual =
    isCosmic || coordinates[0] === 'eta' || (coordinates[0] === 'tau' && !hasDots)
      ? coordinates[0]
      : coordinates.find((name) => /^(?:r|chi|x|y|l)$/.test(name));
  const prime = isKnown(hints.prime)
    ? hints.prime
    : (soleVariable(census, 'prime') ?? [inherited('prime')].find(isKnown) ?? usual);
  return { dot, prime: hasDots && prime === dot ? undefined : prime, curve };
}
