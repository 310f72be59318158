// The entries of `tex.symbols` that let the reader know a paper's symbols by their guessed names.
import type { PrintedRelation } from '../latex/source/relations.js';
import type { SymbolCensus } from './census.js';
import type { GuessedChart } from './chart.js';
import type { Lexicon } from './lexicon.js';
import type { LineElement } from './line-elements.js';
import { atomsIn } from './mentions.js';
import { plainName } from './spelling.js';

type Alias = [latex: string, meaning: string | string[]];
type Scalars = Lexicon['scalars'];

const POWERS = ['^2', '^3', '^4'];
const latexOfName = (name: string): string => (name.length > 1 ? `\\${name}` : name);

/** A claims file cannot have a scalar and a tensor of one name. */
export const tensorName = (name: string, scalars: Scalars, { coordinates }: SymbolCensus): string =>
  scalars.has(name) || coordinates.includes(name) ? `${name}_tensor` : name;

function scalarAliases(census: SymbolCensus, scalars: Scalars): Alias[] {
  const isDeclared = (name: string): boolean => scalars.has(name) || census.coordinates.includes(name);
  return [...census.scalars.values()].flatMap(({ name, spellings }) =>
    name.includes('_') && isDeclared(name) ? [...spellings].map((latex): Alias => [latex, name]) : [],
  );
}

/** v^2 beside a vector v is the square of the scalar v. */
function tensorAliases(census: SymbolCensus, scalars: Scalars): Alias[] {
  return [...census.tensors.values()].flatMap(({ name, latex }): Alias[] => {
    const own = tensorName(name, scalars, census);
    if (latex.includes('^') || !own.includes('_')) return [];
    return own === name || census.hasNumberedComponents(name)
      ? [[latex, own]]
      : [[latex, [name, own]], ...POWERS.map((power): Alias => [latex + power, name + power])];
  });
}

/** Who writes the metric in bold, without indices, writes the Ricci and Einstein tensors so too. */
function boldTensors(element?: LineElement): Alias[] {
  const font = atomsIn(element?.step.relation.left ?? []).find(({ text }) =>
    /^\\(?:bm|mathbf|boldsymbol)$/.test(text),
  );
  return Object.entries(font ? { g: 'Metric', R: 'Ricci', G: 'Einstein' } : {}).map(([letter, tensor]) => [
    `${font?.text}{${letter}}`,
    `${tensor}[_dummy1,_dummy2]`,
  ]);
}

/** \Gamma^0 = (a matrix) gives the two lower indices. */
function connectionMatrices(relations: readonly PrintedRelation[], coordinates: readonly string[]): Alias[] {
  const isPrinted = relations.some(
    ({ left, right }) => left[0]?.text === '\\Gamma' && right.some(({ text }) => text.startsWith('\\begin')),
  );
  return (isPrinted ? coordinates : []).flatMap((name, k) =>
    [String(k), latexOfName(name)].map((index): Alias => [
      `\\Gamma^{${index}}`,
      `Christoffel[^${name},_dummy1,_dummy2]`,
    ]),
  );
}

export function aliasesOf(
  census: SymbolCensus,
  scalars: Scalars,
  relations: readonly PrintedRelation[],
  element?: LineElement,
): Lexicon['symbols'] {
  return Object.fromEntries([
    ...census.formulas,
    ...scalarAliases(census, scalars),
    ...tensorAliases(census, scalars),
    ...boldTensors(element),
    ...connectionMatrices(relations, census.coordinates),
  ]);
}

/** For line elements alone: the sphere, a primed coordinate, and one that has been given another name. */
export function differentialsOf(
  { printed, coordinates }: GuessedChart,
  elements: readonly (LineElement | undefined)[],
): Record<string, string> {
  const [polar, azimuth] = [/theta/, /phi/].map((pattern) => coordinates.find((name) => pattern.test(name)));
  const spheres = polar && azimuth ? elements.flatMap((element) => element?.spheres ?? []) : [];
  const space = coordinates
    .slice(1)
    .map((name) => `d${name}^2`)
    .join(' + ');
  const isRenamed = printed.includes('x') && printed.join() !== coordinates.join();
  return Object.fromEntries([
    ...printed.flatMap((name, k) =>
      name === coordinates[k] ? [] : [[`d${latexOfName(name)}`, `d${coordinates[k]}`]],
    ),
    ...(isRenamed ? ['\\delta_{ij}dx^idx^j', 'd\\vec x^2', 'd\\mathbf{x}^2'].map((key) => [key, space]) : []),
    ...elements
      .flatMap((element) => element?.mentions ?? [])
      .filter(({ isDifferential, marks }) => isDifferential && marks.includes('prime'))
      .map(plainName)
      .map((name) => [`d${latexOfName(name)}'`, `d${name}`]),
    ...spheres.map((key) => [key, `d${polar}^2 + sin(${polar})^2*d${azimuth}^2`]),
  ]) as Record<string, string>;
}
