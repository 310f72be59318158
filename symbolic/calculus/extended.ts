// What the rewriting of loci and integrals into plain equations has in common.
import type { Syntax } from '../../src/expression/parse.js';
import type { Declarations, Source } from '../claims/declarations.js';
import type { Decision } from '../judge/decision.js';
import type { Settings } from '../judge/setting.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Ratio } from '../kernel/ratio.js';

export interface Context {
  readonly settings: Settings;
  readonly declarations: Declarations;
  /** Where the claim stands in its file. */
  readonly path: Source['path'];
  readonly seed: number;
}

/** Ends the rewriting, and leaves the claim undecided. */
export class CannotRewrite extends Error {}

/** An equal formula, and the decision that it is equal. */
export interface Rewritten {
  readonly syntax: Syntax;
  readonly basis: Decision;
}

export type Call = Syntax & { kind: 'call' };

export function narrowed(context: Context, inequalities: readonly string[]): Context {
  const { declarations, path } = context;
  const domain = [...declarations.domain, ...inequalities.map((text) => ({ text, path }))];
  return { ...context, declarations: { ...declarations, domain } };
}

/** The symbols of a value that change when `name` does, besides itself. */
export function tiedTo(kernel: Kernel, value: Ratio, name: string): string[] {
  const { jets } = kernel;
  const axis = jets.coordinates.indexOf(name);
  const moves = (symbol: string): boolean => {
    const { base } = jets.parse(symbol);
    return base === name || (axis >= 0 && jets.variesAlong(base, axis));
  };
  const isTied = (symbol: string): boolean =>
    moves(symbol) || kernel.fieldsOf(kernel.symbol(symbol)).some(moves);
  return kernel.symbolsOf(value).filter((symbol) => symbol !== name && isTied(symbol));
}
