// Guessed declarations in the shape of a claims file, and the user's own on top of them.
import { parseClaims } from '../claims/claims-file.js';
import type { Declarations } from '../claims/declarations.js';
import { allIndices } from '../geometry/tensor.js';
import type { GuessedTensor, Lexicon } from './lexicon.js';

/** The keys of a claims file. */
export interface Sheet {
  coordinates: readonly string[];
  metric: string;
  constants: string[];
  functions: Record<string, readonly string[]>;
  imaginary?: string;
  indices: readonly string[];
  spatial: readonly string[];
  small: readonly string[];
  signs?: Declarations['signs'];
  define: Record<string, string>;
  tensors: Record<string, unknown>;
  assume: string[];
  domain: string[];
  tex?: Record<string, unknown>;
}

/** What the user's claims file declares. It may be as little as one key. */
export type Overrides = Partial<Sheet>;

/** The constant that stands for the sign of \pm. */
export const SIGN = 'plus_minus';
const MAX_FREE_RANK = 2;

/** For formulas that use no metric. */
export const flatMetric = (coordinates: readonly string[]): string => coordinates.map((name) => `d${name}^2`).join(' + ');

export const headOfTensor = (name: string, up: readonly boolean[]): string =>
  `${name}[${up.map((isUp, k) => `${isUp ? '^' : '_'}dummy${k + 1}`).join(',')}]`;

/** A tensor of which nothing is known has a free function for each component. */
function declareFree(sheet: Sheet, name: string, { up, symmetry }: GuessedTensor): void {
  const { coordinates } = sheet;
  const body: Record<string, string> = {};
  for (const axes of up.length > MAX_FREE_RANK ? [] : allIndices(coordinates.length, up.length)) {
    const sorted = symmetry === 0 ? axes : axes.toSorted();
    if (symmetry < 0 && axes[0] === axes[1]) continue;
    const component = `${name}_component${sorted.join('')}`;
    sheet.functions[component] = coordinates;
    body[axes.map((axis) => coordinates[axis]).join(' ')] = symmetry < 0 && axes[0] > axes[1] ? `-${component}` : component;
  }
  sheet.tensors[headOfTensor(name, symmetry === 0 ? up : up.map(() => up[0]))] = body;
}

export const canBeFree = ({ up }: GuessedTensor): boolean => up.length <= MAX_FREE_RANK;

/** Declares these names as free. */
export function sheetOf(lexicon: Lexicon, names: Iterable<string>, metric = flatMetric(lexicon.coordinates)): Sheet {
  const { coordinates, indices, spatial } = lexicon;
  const sheet: Sheet = { coordinates, metric, constants: [], functions: {}, indices, spatial, small: [], define: {}, tensors: {}, assume: [], domain: [] };
  const sorted = [...names].sort();
  for (const name of sorted) {
    const [along, tensor] = [name === SIGN ? [] : lexicon.scalars.get(name), lexicon.tensors.get(name)];
    if (tensor) declareFree(sheet, name, tensor);
    else if (name === 'i' && along?.length === 0 && !lexicon.census.scalars.get(name)?.forms.length) sheet.imaginary = name;
    else if (along?.length === 0) sheet.constants.push(name);
    else if (along) sheet.functions[name] = along;
  }
  return { ...sheet, small: lexicon.small.filter((name) => sorted.includes(name)) };
}

export const nameOfHead = (head: string): string => head.split('[')[0].trim();

export function namesDeclaredBy({ constants = [], functions = {}, define = {}, tensors = {}, imaginary }: Overrides): string[] {
  return [...constants, ...Object.keys({ ...functions, ...define }), ...Object.keys(tensors).map(nameOfHead), ...(imaginary ? [imaginary] : [])];
}

/** The whole of a claims file's declarations, without empty keys. */
export function merged(sheet: Sheet, own: Overrides): Record<string, unknown> {
  const taken = new Set(namesDeclaredBy(own));
  const others = <T>(entries: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(entries).filter(([key]) => !taken.has(nameOfHead(key))));
  // A definition in the paper takes the place of a mere declaration.
  const isFree = (name: string): boolean => !(name in sheet.define);
  const letters = [...(own.indices ?? []), ...(own.spatial ?? [])];
  const whole = {
    ...sheet,
    ...own,
    metric: sheet.metric,
    constants: [...sheet.constants.filter((name) => !taken.has(name)), ...(own.constants ?? []).filter(isFree)],
    functions: { ...others(sheet.functions), ...Object.fromEntries(Object.entries(own.functions ?? {}).filter(([name]) => isFree(name))) },
    indices: [...sheet.indices.filter((each) => !letters.includes(each)), ...(own.indices ?? [])],
    spatial: [...sheet.spatial.filter((each) => !letters.includes(each)), ...(own.spatial ?? [])],
    define: { ...sheet.define, ...own.define },
    tensors: { ...others(sheet.tensors), ...own.tensors },
    assume: [...sheet.assume, ...(own.assume ?? [])],
    domain: [...sheet.domain, ...(own.domain ?? [])],
    tex: sheet.tex && { ...sheet.tex, ...own.tex, symbols: { ...(sheet.tex.symbols as object), ...(own.tex?.symbols as object) } },
  };
  return Object.fromEntries(Object.entries(whole).filter(([, value]) => value !== undefined && (typeof value !== 'object' || Object.keys(value).length > 0)));
}

export const declarationsOf = (sheet: Sheet, own: Overrides): Declarations => parseClaims(merged(sheet, own), false).declarations;
