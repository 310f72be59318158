// Index names that a program makes up, for the sums that a notation implies.
import type { Relation, Syntax } from './parse.js';
import { partsIn, rewrite } from './rewrite.js';

/** These need no declaration. */
export const DUMMY = /^dummy\d*$/;
const SPARE_INDICES = 'alpha beta gamma sigma rho lambda kappa mu nu tau a b c d e f'.split(' ');

/** For showing to a person: each made-up index becomes a letter that the relation does not use. */
export function withLetteredDummies(relation: Relation): Relation {
  const components = relation.sides.flatMap(partsIn).filter((part) => part.kind === 'component');
  const indices = [...new Set(components.flatMap((part) => part.indices.map(({ name }) => name)))];
  const dummies = indices.filter((name) => DUMMY.test(name));
  const spare = SPARE_INDICES.filter((name) => !indices.includes(name));
  const lettered = (part: Syntax): Syntax | undefined =>
    part.kind === 'component'
      ? {
          ...part,
          indices: part.indices.map((index) => ({
            ...index,
            name: spare[dummies.indexOf(index.name) % spare.length] ?? index.name,
          })),
          operand: part.operand && rewrite(part.operand, lettered),
        }
      : undefined;
  return { ...relation, sides: relation.sides.map((side) => rewrite(side, lettered)) };
}
