// Guessed declarations in the shape of a claims file.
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
  order?: number;
  signs?: Declarations['signs'];
  define: Record<string, string>;
  tensors: Record<string, unknown>;
  assume: string[];
  domain: string[];
}

/** The constant that stands for the sign of \pm. */
export const SIGN = 'plus_minus';
const MAX_FREE_RANK = 2;

/** For formulas that use no metric. */
const flatMetric = (coordinates: readonly string[]): string =>
  coordinates.map((name) => `d${name}^2`).join(' + ');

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
    body[axes.map((axis) => coordinates[axis]).join(' ')] =
      symmetry < 0 && axes[0] > axes[1] ? `-${component}` : component;
  }
  sheet.tensors[headOfTensor(name, symmetry === 0 ? up : up.map(() => up[0]))] = body;
}

export const canBeFree = ({ up }: GuessedTensor): boolean => up.length <= MAX_FREE_RANK;

/** Declares these names as free. */
export function sheetOf(
  lexicon: Lexicon,
  names: Iterable<string>,
  metric = flatMetric(lexicon.coordinates),
): Sheet {
  const { coordinates, indices, spatial } = lexicon;
  const sheet: Sheet = {
    coordinates,
    metric,
    constants: [],
    functions: {},
    indices,
    spatial,
    small: [],
    define: {},
    tensors: {},
    assume: [],
    domain: [],
  };
  const sorted = [...names].sort();
  for (const name of sorted) {
    const [along, tensor] = [name === SIGN ? [] : lexicon.scalars.get(name), lexicon.tensors.get(name)];
    if (tensor) declareFree(sheet, name, tensor);
    else if (name === lexicon.imaginary) sheet.imaginary = name;
    else if (along?.length === 0) sheet.constants.push(name);
    else if (along) sheet.functions[name] = along;
  }
  const small = lexicon.small.filter((name) => sorted.includes(name));
  return { ...sheet, small, order: small.length > 0 ? lexicon.order : undefined };
}

export const nameOfHead = (head: string): string => head.split('[')[0].trim();

/** Without its empty keys. */
export function documentOf(sheet: Sheet): Record<string, unknown> {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && Object.keys(value as object).length === 0);
  return Object.fromEntries(Object.entries(sheet).filter(([, value]) => !isEmpty(value)));
}

export const declarationsOf = (sheet: Sheet): Declarations =>
  parseClaims(documentOf(sheet), false).declarations;
