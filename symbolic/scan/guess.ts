// Declarations guessed from a paper alone. Each line element starts a part of the paper with its own.
import { InputError } from '../../src/errors.js';
import { TooLarge } from '../algebra/budget.js';
import { parseClaims } from '../claims/claims-file.js';
import type { Declarations } from '../claims/declarations.js';
import { Algebras } from '../judge/algebras.js';
import { Settings } from '../judge/setting.js';
import type { Paper, PrintedDisplay } from '../latex/paper.js';
import { atomsOf, keyOf, type Atom } from '../latex/reader/atoms.js';
import { readRelation } from '../latex/reader/equations.js';
import { Vocabulary } from '../latex/reader/vocabulary.js';
import type { PrintedRelation } from '../latex/source/relations.js';
import type { Token } from '../latex/source/tokens.js';
import { Unreadable } from '../latex/unreadable.js';
import { lettersIn, SPATIAL_LETTERS, type Letters, type Use } from './letters.js';

const USUAL_CONSTANT = /^(?:[GcMQkL]|Lambda|kappa|hbar|\w+_(?:\d|\w*0))$/;
const POTENTIAL = /^[Pp](?:hi|si)$/;
/** For showing that a line element is not degenerate. */
const METRIC_SECONDS = 2;
const FLAT = { coordinates: ['t', 'x', 'y', 'z'], metric: '-dt^2 + dx^2 + dy^2 + dz^2' };

/** As in a claims file. */
export interface Guess {
  coordinates: string[];
  metric: string;
  constants: string[];
  functions: Record<string, string[]>;
  indices: string[];
  spatial: string[];
  small: string[];
  tex: { dot: string; prime: string; symbols: Record<string, string> };
}

export interface Part {
  readonly guess: Guess;
  /** Absent if the paper has none that can be read. */
  readonly lineElement?: PrintedDisplay;
  readonly displays: readonly PrintedDisplay[];
}

const known = new WeakMap<readonly Token[], Atom[]>();

function atomsOrNone(side: readonly Token[]): Atom[] {
  try {
    if (!known.has(side)) known.set(side, atomsOf(side));
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  return known.get(side) ?? [];
}

const isInterval = (side: readonly Token[]): boolean =>
  side.length < 16 && keyOf(atomsOrNone(side)) === 'd s ^ 2';

export function lettersOf(displays: readonly PrintedDisplay[], coordinates: readonly string[]): Letters {
  const sides = displays.flatMap(({ relations }) => relations.flatMap(({ left, right }) => [left, right]));
  const letters = lettersIn(sides.filter((side) => !isInterval(side)).map(atomsOrNone), coordinates);
  const isOwn = ({ name, mark }: Use): boolean =>
    !(name === 'Omega' && mark === 'differential') &&
    ![name, name.replace(/^var/, '')].some((each) => coordinates.includes(each));
  return { ...letters, uses: letters.uses.filter(isOwn) };
}

export const declarationsOf = (guess: Guess): Declarations => parseClaims(guess, false).declarations;

function coordinatesOf({ right }: PrintedRelation): string[] {
  const varied = lettersIn([atomsOrNone(right)]).uses.filter(({ mark }) => mark === 'differential');
  return [
    ...new Set(
      varied.flatMap(({ name }) =>
        name === 'Omega' ? ['theta', 'phi'] : /^x_(?:vec|bf|bm)$/.test(name) ? ['x', 'y', 'z'] : [name],
      ),
    ),
  ];
}

/** A name that is seen with no arguments is taken to vary everywhere, since that proves the least. */
function guessed(coordinates: string[], metric: string, letters: Letters, inMetric: readonly Use[]): Guess {
  const [dot] = coordinates;
  const prime = coordinates.includes('r') && dot !== 'eta' ? 'r' : dot;
  const guess: Guess = {
    coordinates,
    metric,
    constants: [],
    functions: {},
    indices: [],
    spatial: [],
    small: [],
    tex: { dot, prime, symbols: {} },
  };
  for (const letter of letters.indices)
    guess[SPATIAL_LETTERS.has(letter) ? 'spatial' : 'indices'].push(letter);
  const uses = new Map<string, Use[]>();
  for (const use of [...inMetric, ...letters.uses]) uses.set(use.name, [...(uses.get(use.name) ?? []), use]);
  for (const [name, own] of uses) {
    const isInMetric = inMetric.some((use) => use.name === name);
    const written = own.find((use) => use.arguments?.every((each) => coordinates.includes(each)))?.arguments;
    const marked = coordinates.filter((each) =>
      own.some(({ mark }) => (mark === 'dot' && each === dot) || (mark === 'prime' && each === prime)),
    );
    const isPotential = isInMetric && POTENTIAL.test(name) && !metric.includes('exp');
    if ((name === 'R' || name === 'g') && !isInMetric && !written) continue;
    if (written || isPotential) guess.functions[name] = [...new Set(written ?? coordinates)];
    else if (marked.length > 0) guess.functions[name] = isInMetric ? marked : coordinates;
    else if (isInMetric || USUAL_CONSTANT.test(name)) guess.constants.push(name);
    else guess.functions[name] = coordinates;
    if (isPotential) guess.small.push(name);
    for (const { key } of own) if (key) guess.tex.symbols[key] = name;
  }
  return guess;
}

/** Undefined unless the relation reads as a metric that is not degenerate. */
function withMetric(
  paper: Paper,
  display: PrintedDisplay,
  relation: PrintedRelation,
  displays: readonly PrintedDisplay[],
): Guess | undefined {
  const coordinates = coordinatesOf(relation);
  if (coordinates.length < 2) return undefined;
  const [letters, own] = [
    lettersOf(displays, coordinates),
    lettersOf([{ ...display, relations: [relation] }], coordinates).uses,
  ];
  try {
    const provisional = declarationsOf({
      ...guessed(coordinates, coordinates.map((name) => `d${name}^2`).join('+'), letters, own),
      small: [],
    });
    const [equation] = readRelation(
      relation,
      new Vocabulary(provisional, paper.macros, new Algebras(provisional)),
    );
    const metric = equation.replace('LineElement = ', '');
    const guess = guessed(coordinates, metric, letters, own);
    return (
      new Settings().within(METRIC_SECONDS, declarationsOf(guess), ({ solutions }) => solutions) && guess
    );
  } catch (error) {
    if (error instanceof Unreadable || error instanceof InputError || error instanceof TooLarge)
      return undefined;
    throw error;
  }
}

export function partsOf(paper: Paper): Part[] {
  const { displays } = paper;
  const intervalOf = ({ relations }: PrintedDisplay): PrintedRelation | undefined =>
    relations.find(({ left }) => isInterval(left));
  const candidates = displays.flatMap((display, k) => (intervalOf(display) ? [k] : []));
  const parts: Part[] = [];
  // From the end, so that the displays after a line element that cannot be read go to the one before.
  let end = displays.length;
  for (const start of candidates.toReversed()) {
    const lineElement = displays[start];
    const guess = withMetric(
      paper,
      lineElement,
      intervalOf(lineElement) as PrintedRelation,
      displays.slice(start, end),
    );
    if (!guess) continue;
    parts.unshift({ guess, lineElement, displays: displays.slice(start, end) });
    end = start;
  }
  if (end === 0) return parts;
  const [before, first] = [displays.slice(0, end), parts.at(0)];
  const all = [...before, ...(first?.displays ?? [])];
  const guess =
    first?.lineElement &&
    withMetric(paper, first.lineElement, intervalOf(first.lineElement) as PrintedRelation, all);
  if (guess) return parts.with(0, { ...first, guess, displays: all });
  return [
    {
      guess: guessed(FLAT.coordinates, FLAT.metric, lettersOf(before, FLAT.coordinates), []),
      displays: before,
    },
    ...parts,
  ];
}
