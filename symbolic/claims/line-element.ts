// The ways to give a metric, each turned into a line element.
import { InputError, inputErrorAt, within } from '../../src/errors.js';
import { parseFormula } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { asText, listOf, type Fields } from '../../src/fields.js';

export const asFormula = (value: unknown): string => toText(parseFormula(asText(value)));

export function sized<T>(list: T[], size: number): T[] {
  if (list.length !== size)
    throw new InputError(`expected ${size} entries, one for each coordinate, but found ${list.length}`);
  return list;
}

/** A square matrix, or its diagonal alone. */
function fromMatrix(rows: unknown[], coordinates: readonly string[]): string {
  const entries = (row: unknown): string[] => sized(listOf(asFormula)(row), coordinates.length);
  if (!Array.isArray(rows[0]))
    return entries(rows)
      .map((entry, a) => `(${entry})*d${coordinates[a]}^2`)
      .join(' + ');
  const matrix = sized(listOf(entries)(rows), coordinates.length);
  const terms = matrix.flatMap((row, a) =>
    row.flatMap((entry, b) => {
      if (entry !== matrix[b][a])
        throw inputErrorAt([a, b], `the matrix must be symmetric, but has ${matrix[b][a]} opposite ${entry}`);
      return b < a || (entry === '0' && a !== b)
        ? []
        : [`${a === b ? '' : '2*'}(${entry})*d${coordinates[a]}*d${coordinates[b]}`];
    }),
  );
  return terms.join(' + ');
}

/** Orthonormal one-forms. The first is timelike unless `signature` says otherwise. */
function fromTetrad(forms: readonly string[], signature = `-${'+'.repeat(forms.length - 1)}`): string {
  const signs = signature.replace(/[\s,()]/g, '');
  if (!/^[+-]+$/.test(signs) || signs.length !== forms.length)
    throw inputErrorAt(['signature'], `expected ${forms.length} signs, as in "-+++"`);
  return forms.map((form, k) => `${signs[k]} (${form})^2`).join(' ');
}

/** The line element and the key that gave it, if one did. */
export function readLineElement(
  fields: Fields,
  coordinates: readonly string[],
): { text: string; key: string; forms?: string[] } | undefined {
  const metric = fields.optional('metric', (value) =>
    Array.isArray(value) ? fromMatrix(value, coordinates) : asText(value),
  );
  const tetrad = fields.optional('tetrad', listOf(asFormula));
  const signature = fields.optional('signature', asText);
  if (tetrad && metric !== undefined) throw new InputError('give either "metric" or "tetrad"');
  if (tetrad)
    return {
      text: fromTetrad(
        within(['tetrad'], () => sized(tetrad, coordinates.length)),
        signature,
      ),
      key: 'tetrad',
      forms: tetrad,
    };
  if (signature !== undefined) throw new InputError('"signature" needs a "tetrad"');
  // Blanks keep the places in an error message right.
  return metric === undefined
    ? undefined
    : { text: metric.replace(/^\s*ds(?:\^2|2)\s*=/, (head) => ' '.repeat(head.length)), key: 'metric' };
}
