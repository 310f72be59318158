// Checked access to the fields of a parsed JSON or YAML document. Errors carry the field's path.
import { InputError, inputErrorAt, naming, quote, within } from './errors.js';

/** Keys that any document may carry for its readers. */
const NOTES = ['name', 'title', 'description', 'comment', '$schema'];

export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'a list';
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'number') return Number.isNaN(value) ? 'a value that is not a number' : String(value);
  return typeof value === 'boolean' ? String(value) : 'a mapping';
}

export type Check<T> = (value: unknown) => T;

function mismatch(wanted: string, value: unknown): InputError {
  return new InputError(`expected ${wanted} but found ${describe(value)}`);
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The number that plain decimal text spells, or NaN. Unlike `Number`, it takes no hex and no empty text. */
export function decimalNumber(text: string): number {
  return DECIMAL.test(text) ? Number(text) : NaN;
}

export function asNumber(value: unknown): number {
  const number = typeof value === 'string' ? decimalNumber(value.trim()) : value;
  if (typeof number !== 'number' || !Number.isFinite(number)) throw mismatch('a finite number', value);
  return number;
}

export function numberThatIs(wanted: string, holds: (number: number) => boolean): Check<number> {
  return (value) => {
    const number = asNumber(value);
    if (!holds(number)) throw mismatch(wanted, value);
    return number;
  };
}

export const asPositive = numberThatIs('a positive number', (number) => number > 0);
export const asNotNegative = numberThatIs('a number that is not negative', (number) => number >= 0);

export const asCount = numberThatIs(
  'a whole number from 1',
  (number) => Number.isInteger(number) && number >= 1,
);

export function asText(value: unknown): string {
  if (typeof value === 'number' && Number.isFinite(value)) return String(value);
  if (typeof value !== 'string') throw mismatch('text', value);
  if (value.includes('\uFFFD'))
    throw new InputError('this text is in a legacy encoding; save the file as UTF-8');
  return value;
}

export function oneOf<Word extends string>(...words: Word[]): Check<Word> {
  return (value) => {
    const word = words.find((each) => typeof value === 'string' && each === value.trim().toLowerCase());
    if (!word) throw mismatch(words.map((each) => `"${each}"`).join(' or '), value);
    return word;
  };
}

export function listOf<T>(check: Check<T>): Check<T[]> {
  return (value) => {
    if (!Array.isArray(value)) throw mismatch('a list', value);
    return value.map((item, position) => within([position], () => check(item)));
  };
}

/** An array or a typed array, as the library takes for a column. Its entries are not looked at. */
export function checkColumn(name: string, value: unknown): void {
  const length = typeof value === 'object' ? (value as { length?: unknown } | null)?.length : undefined;
  if (!Number.isInteger(length))
    throw new InputError(`${name}: expected a list of numbers but found ${describe(value)}`);
}

/** A list, where one item may stand alone and an empty entry is an empty list. */
export function oneOrMore<T>(check: Check<T>): Check<T[]> {
  return (value) => (Array.isArray(value) ? listOf(check)(value) : value === null ? [] : [check(value)]);
}

export function entriesOf<T>(check: (value: unknown, key: string) => T): Check<[string, T][]> {
  return (value) =>
    Object.entries(asMapping(value ?? {})).map(([key, item]) => [key, within([key], () => check(item, key))]);
}

/** A list of at least one of these words. */
export function someOf<Word extends string>(...words: Word[]): Check<Word[]> {
  return (value) => {
    const list = listOf(oneOf(...words))(value);
    if (list.length === 0) throw new InputError('the list is empty');
    return list;
  };
}

/** Two numbers, the lower first. */
export function asInterval(value: unknown): [number, number] {
  const ends = listOf(asNumber)(value);
  if (!(ends.length === 2 && ends[0] < ends[1]))
    throw new InputError('expected two numbers, the lower first');
  return [ends[0], ends[1]];
}

/** Part `index` of `count`, from 1. */
export function asShard(value: unknown): { index: number; count: number } {
  const fields = new Fields(value);
  const [index, count] = [fields.required('index', asCount), fields.required('count', asCount)];
  fields.finish();
  if (index > count) throw new InputError(`there is no shard ${index} of ${count}`);
  return { index, count };
}

export function asMapping(value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || !value || Array.isArray(value)) throw mismatch('keys with values', value);
  return value as Record<string, unknown>;
}

/** The fields of one mapping. Keys match in any letter case, and a key that nothing asked for is an error. */
export class Fields {
  private readonly mapping: Record<string, unknown>;
  private readonly spellings = new Map<string, string>();
  private readonly asked: string[] = [];

  constructor(value: unknown) {
    this.mapping = asMapping(value);
    for (const key of Object.keys(this.mapping)) {
      if (this.spellings.has(key.toLowerCase())) throw inputErrorAt([key], 'this key is given twice');
      this.spellings.set(key.toLowerCase(), key);
    }
  }

  /** As they are written. */
  get keys(): string[] {
    return Object.keys(this.mapping).filter((key) => this.mapping[key] !== undefined);
  }

  optional<T>(name: string, check: Check<T>): T | undefined {
    this.asked.push(name);
    const key = this.spellings.get(name.toLowerCase());
    this.spellings.delete(name.toLowerCase());
    if (key === undefined || this.mapping[key] === undefined) return undefined;
    return within([key], () => check(this.mapping[key]));
  }

  required<T>(name: string, check: Check<T>): T {
    const value = this.optional(name, check);
    if (value === undefined) throw new InputError(`the key "${name}" is missing`);
    return value;
  }

  /** Refuses a format newer than this release reads. */
  version(newest: number): number | undefined {
    return this.optional(
      'version',
      numberThatIs(
        `version ${newest} (a later one needs a newer nullcone)`,
        (number) => Number.isInteger(number) && number >= 1 && number <= newest,
      ),
    );
  }

  finish(): void {
    for (const [lowered, key] of this.spellings) {
      if (!NOTES.includes(lowered))
        throw inputErrorAt([key], `unknown key; the keys are ${this.asked.join(', ')}`);
    }
  }
}

/** For a mapping whose values are checked elsewhere. */
export function refuseOtherKeys(value: unknown, keys: readonly string[]): Record<string, unknown> {
  const fields = new Fields(value);
  for (const key of keys) fields.optional(key, (each) => each);
  fields.finish();
  return asMapping(value);
}

/** The options of a library call: what `read` takes of them, with no key left over. */
export function readOptions<T>(options: unknown, read: (fields: Fields) => T): T {
  return naming(() => {
    const fields = new Fields(options);
    const result = read(fields);
    fields.finish();
    return result;
  });
}
