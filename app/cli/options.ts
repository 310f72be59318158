// Options that several commands share, and the parsers of their values.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { quote } from '../../src/errors.js';
import { decimalNumber } from '../../src/fields.js';
import type { ColumnNames } from '../../src/io/table/roles.js';
import { linspace } from '../../src/numerics/arrays.js';

export const MAX_LIST = 2_000_000;

const EXTENSIONS = { json: /\.json(?:\.gz)?$/i, junit: /\.xml(?:\.gz)?$/i, latex: /\.tex$/i };

export function number(text: string): number {
  const value = decimalNumber(text.trim());
  if (!Number.isFinite(value)) throw new InvalidArgumentError(`${quote(text)} is not a number.`);
  return value;
}

export function numberWhere(wanted: string, holds: (value: number) => boolean): (text: string) => number {
  return (text) => {
    if (!holds(number(text))) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return number(text);
  };
}

export const positive = numberWhere('positive', (value) => value > 0);
export const notNegative = numberWhere('zero or more', (value) => value >= 0);

export function whole(min: number, max: number): (text: string) => number {
  return numberWhere(
    `a whole number from ${min} to ${max}`,
    (value) => Number.isInteger(value) && value >= min && value <= max,
  );
}

export interface NumberList {
  readonly values: number[];
  /** The same as decimal text, for when a double would not do. */
  exact(): Promise<string[]>;
}

/** `0.1,0.5,1` or `FROM:TO:COUNT`. */
export function list(text: string): NumberList {
  if (!text.includes(':')) {
    const parts = text.split(',').map((part) => part.trim());
    return { values: parts.map(number), exact: () => Promise.resolve(parts) };
  }
  const parts = text.split(':').map((part) => part.trim());
  if (parts.length !== 3) throw new InvalidArgumentError('A range is FROM:TO:COUNT.');
  const [from, to] = parts.map(number);
  const count = number(parts[2]);
  const least = from === to ? 1 : 2;
  if (!(Number.isInteger(count) && count >= least && count <= MAX_LIST)) {
    throw new InvalidArgumentError(`COUNT must be a whole number from ${least} to ${MAX_LIST}.`);
  }
  // So that 0:1:11 gives 0.3, and not its neighbour.
  const tidy = (value: number, i: number): number => {
    const short = Number(value.toPrecision(14));
    return i > 0 && i < count - 1 && Math.abs(short - value) <= 3e-16 * Math.abs(value) ? short : value;
  };
  const values = linspace(from, to, count).map(tidy);
  const exact = async (): Promise<string[]> => {
    const Digits = (await import('../../src/expression/decimal.js')).decimals(100);
    const step = new Digits(parts[1]).minus(parts[0]).div(Math.max(1, count - 1));
    return values.map((_, i) => step.times(i).plus(parts[0]).toString());
  };
  return { values, exact };
}

/** `LOW:HIGH`. */
export function interval(text: string): number[] {
  const ends = text.split(':');
  if (ends.length !== 2) throw new InvalidArgumentError('It must be LOW:HIGH.');
  return ends.map(number);
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).default(choices[0]);
}

/** `--format` for text, or for another format that the name of `--out` may ask for. See `formatAsked`. */
export function formatOption(what: string, others: readonly (keyof typeof EXTENSIONS)[]): Option {
  return new Option(
    '--format <format>',
    `the format of ${what} (default: by the name of --out, else text)`,
  ).choices(['text', ...others]);
}

export function formatAsked({ format, out = '' }: { format?: string; out?: string }): string {
  return format ?? Object.entries(EXTENSIONS).find(([, ending]) => ending.test(out))?.[0] ?? 'text';
}

export function wordsOption(flags: string, description: string, words: readonly string[]): Option {
  return new Option(flags, `${description}: any of ${words.join(', ')}`).argParser(
    (text, earlier: string[] | undefined) => {
      const given = text.split(',').map((word) => word.trim());
      const found = given.map((word) => words.find((each) => each.toLowerCase() === word.toLowerCase()));
      if (found.includes(undefined))
        throw new InvalidArgumentError(`It must be a list of ${words.join(', ')}.`);
      return [...new Set([...(earlier ?? []), ...(found as string[])])];
    },
  );
}

export const outOption = (): Option => new Option('--out <file>', 'write the result to this file');

export const littleHOption = (): Option =>
  new Option('--little-h <h>', 'H0 over 100 km/s/Mpc, for columns in units such as Mpc/h').argParser(
    numberWhere('above 0 and at most 2, such as 0.7', (h) => h > 0 && h <= 2),
  );

export function columnOption(roles: readonly string[]): Option {
  return new Option(
    '--column <role=name>',
    `take this column, by name or number, or "none", for one of ${roles.join(', ')} (repeatable)`,
  ).argParser((text: string, earlier: ColumnNames | undefined): ColumnNames => {
    const [, given, name] = /^([^=]+)=(.+)$/.exec(text) ?? ['', '', ''];
    const role =
      roles.find((each) => each === given) ??
      roles.find((each) => each.toLowerCase() === given.toLowerCase());
    if (!role)
      throw new InvalidArgumentError(`It must be ROLE=NAME, with one of the roles ${roles.join(', ')}.`);
    if (earlier?.[role] !== undefined && earlier[role] !== name)
      throw new InvalidArgumentError(`The role ${role} has a column already.`);
    return { ...earlier, [role]: name };
  });
}

/** Starts a command. Each has an example in its help. */
export function command(program: Command, usage: string, description: string, example: string): Command {
  return program
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExample:\n  nullcone ${example}`);
}

/** `300,90,0`. */
export const numbers = (text: string): number[] => text.split(',').map(number);

export const observerOption = (): Option =>
  new Option(
    '--observer <r,theta,phi>',
    'put the observer on this shell, at these angles in degrees',
  ).argParser(numbers);
