// Whether a place of an example lies in the domain.
import type { Constraint } from '../numeric/region.js';
import { imaginaryPart, isClear, isDefined, signOf } from './numbers/arithmetic.js';
import type { State } from './state.js';
import type { Term } from './term.js';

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
