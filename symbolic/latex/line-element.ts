// A printed line element, or a matrix of components, as the `metric` of a claims file.
import { parseRelation, type Syntax } from '../../src/expression/parse.js';
import { toText } from '../../src/expression/print.js';
import { rewrite } from '../../src/expression/rewrite.js';
import type { PrintedRelation } from './source/relations.js';

/** For formulas that use no metric. The reader takes a coordinate for an angle if the metric has its sine. */
export function placeholderMetric(coordinates: readonly string[]): string {
  return coordinates
    .map((name) => (name.includes('theta') ? `(1 + sin(${name})^2)*d${name}^2` : `d${name}^2`))
    .join(' + ');
}

export const isMatrix = ({ right }: PrintedRelation): boolean =>
  /\\begin\{|diag/.test(right.map(({ text }) => text).join(''));

/** The relation whose reading `lineElementOf` takes. A line element's left side is left out, since authors name it in many ways. */
export const metricRelation = (relation: PrintedRelation): PrintedRelation =>
  isMatrix(relation) ? relation : { ...relation, left: [{ ...relation.sign, text: '0' }] };

function commuted(part: Syntax): Syntax | undefined {
  if (part.kind !== 'call' || part.name !== 'otimes') return undefined;
  return {
    kind: 'product',
    at: 0,
    parts: part.args.map((value) => ({ inverse: false, value: rewrite(value, commuted) })),
  };
}

export function lineElementOf(equations: readonly string[], coordinates: readonly string[]): string {
  const sides = equations.map((text) => toText(rewrite(parseRelation(text).sides[1], commuted)));
  const size = coordinates.length;
  if (sides.length === 1) return sides[0];
  const terms = sides.flatMap((entry, k) =>
    entry === '0' ? [] : `(${entry})*d${coordinates[Math.floor(k / size)]}*d${coordinates[k % size]}`,
  );
  return toText(parseRelation(`0 = ${terms.join(' + ') || 0}`).sides[1]);
}
