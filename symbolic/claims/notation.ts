// The `tex` key of a claims file: how the paper's LaTeX is to be read where it could mean several things.
import { InputError, quote } from '../../src/errors.js';
import { asText, entriesOf, Fields, numberThatIs, oneOf, oneOrMore, type Check } from '../../src/fields.js';

const CHOICES = {
  dot: asText,
  prime: asText,
  sign: asText,
  laplacian: asText,
  curve: (value: unknown): ReadonlyMap<string, string> => new Map(entriesOf(asText)(value)),
  variables: oneOrMore(asText),
  subscripts: oneOf('derivatives', 'names'),
  hats: oneOf('ignore', 'names'),
  slash: oneOf('product', 'factor'),
  reach: oneOf('factor', 'term'),
  argument: oneOf('factor', 'product', 'varying'),
  brackets: oneOf('product', 'argument'),
  squares: oneOf('component'),
  total: oneOf('partial'),
  inverse: oneOf('function', 'reciprocal'),
  spatial: oneOf('flat', 'metric'),
  stacked: oneOf('upper-first', 'lower-first'),
  epsilon: oneOf('tensor', '-tensor', 'symbol'),
  firstIndex: numberThatIs('0 or 1', (number) => number === 0 || number === 1),
};

export type Notation = { readonly [Key in keyof typeof CHOICES]?: ReturnType<(typeof CHOICES)[Key]> } & {
  readonly symbols: Readonly<Record<string, readonly string[]>>;
  /** Bodies by the macros' names, with #1 and so on for arguments. */
  readonly macros: Readonly<Record<string, string>>;
};

export const NO_NOTATION: Notation = { symbols: {}, macros: {} };

function asMacro(body: unknown, name: string): string {
  if (!/^\\[a-zA-Z]+$/.test(name))
    throw new InputError(`expected a macro's name, such as \\dd, but found ${quote(name)}`);
  return asText(body);
}

/** Macros are expanded once for the whole paper, so only the file itself may have them. */
export function readNotation(value: unknown, outer: Notation, mayHaveMacros: boolean): Notation {
  const fields = new Fields(value);
  const symbols = fields.optional('symbols', entriesOf(oneOrMore(asText))) ?? [];
  const macros = fields.optional('macros', entriesOf(asMacro));
  if (macros && !mayHaveMacros)
    throw new InputError('"macros" belong under the "tex" key at the top of the file');
  const choices = Object.entries<Check<unknown>>(CHOICES).flatMap(([key, check]) => {
    const choice = fields.optional(key, check);
    return choice === undefined ? [] : [[key, choice] as const];
  });
  fields.finish();
  return {
    ...outer,
    ...Object.fromEntries(choices),
    symbols: { ...outer.symbols, ...Object.fromEntries(symbols) },
    macros: macros ? Object.fromEntries(macros) : outer.macros,
  };
}
