// The entries of `metric`, `define` and `assume` that cite a display, in the place of a typed formula.
import { InputError } from '../../src/errors.js';
import { Fields } from '../../src/fields.js';
import { readCitation, type Citation } from './claims-file.js';

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function asCitation(value: unknown): Citation {
  const fields = new Fields(value);
  const citation = readCitation(fields);
  fields.finish();
  if (!citation?.read)
    throw new InputError('expected a formula, or a display that is cited by "label" or "at"');
  return citation;
}

/** Whether a claims file, or any group in it, has such an entry. */
export function citesDeclarations(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(citesDeclarations);
  if (!isMapping(value)) return false;
  const { metric, define, assume, claims } = value;
  return (
    [metric, ...(isMapping(define) ? Object.values(define) : []), ...[assume].flat()].some(isMapping) ||
    citesDeclarations(claims)
  );
}
