// Splits the lines of a text table into cells.
import { parse } from 'csv-parse/sync';
import { InputError } from '../../../errors.js';
import { headingOf } from '../headings.js';
import type { Heading } from '../types.js';

/** In order of preference. A space stands for any run of white space. */
export const SEPARATORS = ['\t', ';', ',', '|', ' '] as const;

export function splitCells(line: string, separator: string): string[] {
  const spaced = separator === ' ';
  if (!line.includes('"')) return spaced ? line.trim().split(/\s+/) : line.split(separator);
  try {
    const text = spaced ? line.trim().replace(/("[^"]*")|\s+/g, (_, quoted?: string) => quoted ?? ' ') : line;
    const records: string[][] = parse(text, {
      delimiter: separator,
      relax_quotes: true,
      trim: separator !== '\t' && !spaced,
    });
    return records[0] ?? [];
  } catch {
    throw new InputError('a quotation mark is not closed, or is in the middle of a cell');
  }
}

/** The cells of a line of fixed width, by where each starts. */
export function cellsBetween(line: string, starts: readonly number[]): string[] {
  return starts.map((start, k) => line.slice(start, starts.at(k + 1)));
}

export function splitHeadings(line: string, separator: string): Heading[] {
  if (separator === ' ' && !line.includes('"')) {
    const bracketed = /^(?:\s*\[[^\]]*\])+\s*$/.test(line);
    if (bracketed) return [...line.matchAll(/\[([^\]]*)\]/g)].map(([, name]) => ({ name }));
    return (line.match(/[^\s[(]+(?:\(z\))?(?:\s?(?:\[[^\]]{0,40}\]|\([^)]{0,40}\)))?/g) ?? []).map(headingOf);
  }
  try {
    return splitCells(line, separator).map(headingOf);
  } catch {
    return [];
  }
}
