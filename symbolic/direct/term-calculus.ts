// The operators as terms. They are only written down here; `definitions.ts` evaluates them.
import type { Approach, EndPoint, Calculus, Qualification, Variable } from '../claims/calculus.js';
import { contract, invertMatrix } from '../geometry/tensor.js';
import type { TermAlgebra } from './term-algebra.js';
import { isOperation, namesIn, termsIn, type Term } from './term.js';

/** The constant of an indefinite integral. */
export const CONSTANT = '@constant';

export class TermCalculus implements Calculus<Term> {
  constructor(private readonly terms: TermAlgebra) {}

  symbolsOf(value: Term): string[] {
    const names = termsIn([value], isOperation).flatMap((term) => {
      if (!isOperation(term))
        return term.op === 'symbol' && !term.name.startsWith('@')
          ? [term.name.replace(/_order\d\b/, '')]
          : [];
      const { motion } = term.variable;
      const isBound =
        term.op !== 'rate' &&
        (term.op !== 'integral' || term.range) &&
        'names' in motion &&
        motion.held.length === 0;
      return term.args.flatMap((part, k) =>
        this.symbolsOf(part).filter((name) => !(isBound && k < 2 && motion.names.includes(name))),
      );
    });
    return [...new Set(names)];
  }

  limit(operand: Term, approach: Approach<Term>): Term {
    return this.terms.operation({ op: 'limit', operand, ...approach });
  }

  valueAt(operand: Term, variable: Variable<Term>, place: Term): Term {
    const { terms } = this;
    const isExplicit =
      variable.value.op === 'symbol' &&
      operand.isLocal &&
      namesIn([operand]).every(
        (name) => terms.jets.isConstant(name) || terms.jets.coordinates.includes(name),
      );
    return isExplicit && 'axis' in variable.motion
      ? terms.replaced(operand, variable, place)
      : terms.operation({ op: 'valueAt', operand, variable, place });
  }

  excess(operand: Term, scale: Term, approach: Approach<Term> | 'small'): Term {
    const { terms } = this;
    return terms.operation({
      op: 'excess',
      operand,
      scale,
      ...(approach === 'small' ? { variable: terms.smallness, place: terms.zero, side: 1 } : approach),
    });
  }

  integral(operand: Term, variable: Variable<Term>, range?: readonly [EndPoint<Term>, EndPoint<Term>]): Term {
    const { terms } = this;
    const integral = terms.operation({ op: 'integral', operand, variable, range });
    return range ? integral : terms.add(integral, terms.bare(CONSTANT + integral.id));
  }

  /** Along the tangent that changes the variable by one, and what is held by nothing. */
  rate(operand: Term, { value, motion }: Variable<Term>): Term {
    const { terms } = this;
    const [directions, conditions]: [readonly (number | string)[], readonly Term[]] =
      'axis' in motion ? [[motion.axis], [value]] : [motion.names, [value, ...motion.held]];
    const { inverse } = invertMatrix(terms, directions.length, ([row, k]) =>
      terms.diff(conditions[row], directions[k]),
    );
    return contract(
      terms,
      [...directions.keys()],
      (k) => inverse([k, 0]),
      (k) => terms.diff(operand, directions[k]),
    );
  }

  qualified(value: Term, qualification: Qualification<Term>): Term {
    return this.terms.qualified(value, qualification);
  }
}
