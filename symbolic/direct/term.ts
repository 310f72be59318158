// A formula as the user wrote it, with its operators still in it.
import type Fraction from 'fraction.js';
import type { ElementaryName } from '../../src/expression/functions.js';
import type { Approach, EndPoint, Qualification, Variable } from '../claims/calculus.js';

export type Arithmetical =
  | { readonly op: 'number'; readonly value: Fraction }
  | { readonly op: 'symbol'; readonly name: string }
  | { readonly op: 'function'; readonly name: ElementaryName }
  | { readonly op: 'pi' | 'i' | 'add' | 'sub' | 'mul' | 'div' | 'pow' | 'select' | 'conjugate' }
  | ({ readonly op: 'qualified' } & Qualification<Term>);

/** These need the values of their operand at other places. */
export type Operation = { readonly operand: Term; readonly variable: Variable<Term> } & (
  | ({ readonly op: 'limit' } & Approach<Term>)
  | ({ readonly op: 'excess'; readonly scale: Term } & Approach<Term>)
  | { readonly op: 'valueAt'; readonly place: Term }
  /** An indefinite one starts where the example does. */
  | { readonly op: 'integral'; readonly range?: readonly [EndPoint<Term>, EndPoint<Term>] }
  | { readonly op: 'rate' }
);

export type OperationOf<Op> = Operation & { op: Op };

export type Term = (Arithmetical | Operation) & {
  readonly id: number;
  readonly args: readonly Term[];
  /** A bit for each symbol that it may depend on. Some symbols share one. */
  readonly mask: number;
  /** Whether its value needs nothing but the symbols' values at one point. */
  readonly isLocal: boolean;
  /** What it plainly is wherever it has a value. It is evaluated all the same. */
  readonly constant?: Fraction;
};

/** The size of the small names, and its bit. */
export const SMALLNESS = '@small';
export const SMALL_BIT = 1 << 11;

export const isOperation = (term: Term): term is Term & Operation => 'operand' in term;

/** Computes a value for `root` from those of its arguments, without recursion. `isLeaf` keeps it from looking inside. */
export function foldTerm<T>(
  root: Term,
  known: Map<Term, T>,
  combine: (term: Term, args: T[]) => T,
  isLeaf: (term: Term) => boolean = isOperation,
): T {
  for (const stack = [root]; stack.length > 0;) {
    const [term, height] = [stack[stack.length - 1], stack.length];
    if (!known.has(term)) {
      const args = isLeaf(term) ? [] : term.args;
      for (const argument of args) if (!known.has(argument)) stack.push(argument);
      if (stack.length > height) continue;
      known.set(
        term,
        combine(
          term,
          args.map((argument) => known.get(argument) as T),
        ),
      );
    }
    stack.pop();
  }
  return known.get(root) as T;
}

export function termsIn(roots: readonly Term[], isLeaf: (term: Term) => boolean = () => false): Term[] {
  const seen = new Set(roots);
  for (const term of seen) if (!isLeaf(term)) for (const argument of term.args) seen.add(argument);
  return [...seen];
}

/** Every symbol, bound or not. */
export const namesIn = (roots: readonly Term[]): string[] =>
  termsIn(roots).flatMap((term) => (term.op === 'symbol' ? [term.name] : []));
