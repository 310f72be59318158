// Whether a place of an example lies in the domain.
import type { Variable } from '../claims/calculus.js';
import type { Constraint } from '../numeric/region.js';
import { NoValue } from './example.js';
import { imaginaryPart, isClear, isDefined, signOf } from './numbers/arithmetic.js';
import type { State } from './state.js';
import { namesIn, type Term } from './term.js';

export interface DomainTerm {
  readonly value: Term;
  readonly is: Constraint['is'];
}

export type Membership = 'inside' | 'edge' | 'outside';

export function membership(state: State, domain: readonly DomainTerm[]): Membership {
  let result: Membership = 'inside';
  for (const { value, is } of domain) {
    const number = state.of(value);
    if (!isDefined(number) || (is !== '>=' && !isClear(number))) result = 'edge';
    else if (is !== '!=' && (signOf(number) < 0 || isClear(imaginaryPart(number)))) return 'outside';
  }
  return result;
}

/** The inequalities that a motion can break. A field that moves alone answers only to those of its own. */
export function domainAlong(state: State, { motion }: Variable<Term>): DomainTerm[] {
  const { terms, site } = state.example.choice.laws;
  const { jets } = terms;
  return site.setting.algebras.domainTerms.filter(({ value }) => {
    if ('axis' in motion) return (value.mask & terms.maskOf(motion.axis)) !== 0;
    const names = namesIn([value]);
    const isField = !motion.names.every((name) => jets.isConstant(name));
    return (
      names.some((name) => motion.names.includes(name)) &&
      (!isField || names.every((name) => motion.names.includes(name) || jets.isConstant(name)))
    );
  });
}

/** The example is of no use if its functions leave the domain on the way, while the coordinates do not. */
export function checkPath(state: State, variable: Variable<Term>, places: () => State[]): void {
  const { jets } = state.example.choice.laws.terms;
  const all = 'axis' in variable.motion ? domainAlong(state, variable) : [];
  const ofFunctions = all.filter(
    ({ value }) => !namesIn([value]).some((name) => jets.coordinates.includes(name)),
  );
  const others = all.filter((each) => !ofFunctions.includes(each));
  const leaves = (place: State): boolean =>
    membership(place, ofFunctions) !== 'inside' && membership(place, others) === 'inside';
  if (!state.example.isTrial && ofFunctions.length > 0 && places().some(leaves))
    throw new NoValue('outside', `the functions leave the domain between the limits of ${variable.text}`);
}
