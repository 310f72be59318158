// What the direct route can say about a claim.
import type { Witness } from '../judge/decision.js';
import type { Observation } from './trial.js';

/** The bits to which it must agree with the exact route: 12 digits. */
export const AGREEING_BITS = 40;

export type Evidence =
  | { readonly kind: 'agrees'; readonly examples: number; readonly provisos: readonly string[] }
  | { readonly kind: 'counterexample'; readonly witness: Witness }
  | { readonly kind: 'silent'; readonly reason: string };

export const NO_VALUE = 'no example was found in which both sides have a value';
export const silent = (reason: string): Evidence => ({ kind: 'silent', reason });

export function reasonOf({ reason, point = {} }: Extract<Observation, { reason: string }>): string {
  const values = Object.entries(point).map(
    ([name, value]) =>
      `${name} = ${Number.isNaN(Number(value)) ? value : Number(Number(value).toPrecision(4))}`,
  );
  return values.length > 0 ? `${reason} where ${values.join(', ')}` : reason;
}
