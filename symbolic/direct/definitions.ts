// Each operator by its definition: a limit is approached, an integral is summed, a derivative is a ratio of changes.
import { integral } from './integral.js';
import { excess, limit, valueAt } from './limits.js';
import { boundOf, powerOfTwo, timesPowerOfTwo, unitOf, withError, type Num } from './numbers/arithmetic.js';
import type { State } from './state.js';
import type { Operation, OperationOf } from './term.js';

function rate(state: State, { operand, variable }: OperationOf<'rate'>): Num {
  const { math } = state;
  const here = state.of(variable.value);
  const [fine, coarse] = [0, 1].map((k) => {
    const exponent = unitOf(here) - Math.ceil(state.example.precision.goal / 3) + k;
    const [above, below] = [1, -1].map((sign) =>
      state.where(variable, math.add(here, math.mul(math.of(sign), powerOfTwo(exponent)))).of(operand),
    );
    return timesPowerOfTwo(math.sub(above, below), -exponent - 1);
  });
  return withError(fine, boundOf(math.sub(fine, coarse)));
}

export const DEFINITIONS: {
  readonly [Op in Operation['op']]: (state: State, operation: OperationOf<Op>) => Num;
} = {
  limit,
  valueAt,
  excess,
  rate,
  integral,
};
