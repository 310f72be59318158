// Equations, typeset for a page.
import katex from 'katex';
import { InputError } from '../../src/errors.js';
import { relationToLatex } from '../../src/expression/latex.js';
import { parseRelation } from '../../src/expression/parse.js';
import { preformatted } from './page.js';

/** Commands of common packages that KaTeX lacks. */
const MACROS = {
  '\\mbox': '\\text',
  '\\hbox': '\\text',
  '\\nullconeUnread': '\\ldots',
  '\\textsc': '\\text',
  '\\si': '\\mathrm',
  '\\slashed': '\\not',
};

/** KaTeX trusts no command that makes a link, an image or markup, and bounds what macros and sizes can do. */
function rendered(latex: () => string, fallback: string): string {
  try {
    return `<div class="math">${katex.renderToString(`\\displaystyle ${latex()}`, { strict: false, trust: false, maxSize: 10, maxExpand: 1000, macros: { ...MACROS } })}</div>`;
  } catch (error) {
    if (error instanceof InputError || error instanceof katex.ParseError) return preformatted([fallback]);
    throw error;
  }
}

export const typesetLatex = (latex: string): string => rendered(() => latex, latex);

/** From the language of claims files. */
export function typeset(equations: readonly string[]): string {
  return equations
    .map((equation) => rendered(() => relationToLatex(parseRelation(equation)), equation))
    .join('');
}
