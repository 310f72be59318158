// Relations between values at one place, such as b(r_0) = r_0, as relations that hold where r = r_0.
// That needs no solution of the premises, but only their values at a point.
import { parseRelation, type Syntax } from '../../src/expression/parse.js';
import { relationTo, toText } from '../../src/expression/print.js';
import { partsIn, rewrite } from '../../src/expression/rewrite.js';
import type { Lexicon } from '../guess/lexicon.js';
import { namesIn, premiseOf, revised, usesMetric, type Premise } from './premise.js';

export interface AtPlace {
  /** Such as r = r_0. */
  readonly place: string;
  /** The relation without the place. It holds only there. */
  readonly local: Premise;
}

const isValueAt = (part: Syntax): part is Syntax & { kind: 'call' } =>
  part.kind === 'call' && part.name === 'at' && part.args.length === 3;

/** Undefined unless all that varies in it is taken at one fixed value of one coordinate. */
export function atPlace(premise: Premise, lexicon: Lexicon): AtPlace | undefined {
  if (premise.equations.length > 1 || !premise.equations[0].includes('at(')) return undefined;
  const relation = parseRelation(premise.equations[0]);
  const values = relation.sides.flatMap(partsIn).filter(isValueAt);
  const [place, ...others] = new Set(
    values.map(({ args: [, variable, value] }) => `${toText(variable)} = ${toText(value)}`),
  );
  const sidesWith = (argument: number): Syntax[] =>
    relation.sides.map((side) =>
      rewrite(side, (part) => (isValueAt(part) ? part.args[argument] : undefined)),
    );
  const isFixed =
    !usesMetric(sidesWith(2)) &&
    [...namesIn(sidesWith(2), lexicon)].every((name) => lexicon.scalars.get(name)?.length === 0);
  if (
    others.length > 0 ||
    !isFixed ||
    !lexicon.coordinates.includes(toText(values[0].args[1])) ||
    place.includes('infinity')
  )
    return undefined;
  const text = relationTo(toText, { ...relation, sides: sidesWith(0) });
  const isOutside = /\b(?:integral|limit)\(|diff\(at\(/.test(premise.equations[0]);
  return isOutside
    ? undefined
    : { place, local: { ...revised(premise, [text], lexicon), form: undefined, isLocus: true } };
}

export const placePremise = (place: string, lexicon: Lexicon): Premise => ({
  ...premiseOf({ equations: [place], tex: {} }, lexicon, () => false),
  origin: `all is taken at ${place}`,
});
