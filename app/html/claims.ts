import katex from 'katex';
import type { CheckResult, ClaimResult } from '../../symbolic/check/check.js';
import { claimCheck, countsLine, explain } from '../../symbolic/check/report.js';
import { InputError } from '../../src/errors.js';
import { parseRelation } from '../../src/expression/parse.js';
import { relationTo, toLatex } from '../../src/expression/print.js';
import { escapeMarkup } from '../../src/report/markup.js';
import { badge, folded, grid, heading, page, paragraph, preformatted } from './page.js';

/** The LaTeX is printed from the parsed formula, so no text of the user's reaches KaTeX as commands. */
function typeset(equations: readonly string[]): string {
  return equations
    .map((equation) => {
      try {
        return `<div class="math">${katex.renderToString(`\\displaystyle ${relationTo(toLatex, parseRelation(equation))}`, { strict: false })}</div>`;
      } catch (error) {
        if (error instanceof InputError || error instanceof katex.ParseError) return preformatted([equation]);
        throw error;
      }
    })
    .join('');
}

function claimItem(claim: ClaimResult): string {
  const { id, ok, verdict, equations, correction, suggestion } = claim;
  const mended = correction?.equations ?? (suggestion && [suggestion.equation]);
  const label = (text: string): string => `<div class="quiet">${escapeMarkup(text)}</div>`;
  const shown = mended
    ? grid([
        `<div>${label('As printed')}${typeset(equations)}</div>`,
        `<div>${label(correction ? `Corrected (${correction.verdict})` : 'Suggested')}${typeset(mended)}</div>`,
      ])
    : typeset(equations);
  const kind = !ok ? 'fail' : verdict === 'refuted' ? 'known' : 'pass';
  const more = claimCheck(claim).summary.slice(verdict.length).replace(/^,/, '');
  const details = explain({
    ...claim,
    equations: [],
    correction: correction && { ...correction, equations: [] },
  });
  return `<div class="item">${badge(kind, verdict)} <b>${escapeMarkup(id)}</b> <span class="quiet">${escapeMarkup(more)}</span>${shown}${preformatted(details)}</div>`;
}

/** Failures and errata come first. With `fold`, what holds is folded away. */
export function claimsHtml(result: CheckResult, fold: boolean): string {
  const part = (title: string, claims: readonly ClaimResult[]): string =>
    claims.length > 0 ? heading(title, 3) + claims.map(claimItem).join('') : '';
  const holding = result.claims.filter(({ ok, verdict }) => ok && verdict !== 'refuted');
  const listed = result.listed.map(
    ({ id, kind, equations, note = '' }) =>
      `<div class="item">${badge('skip', kind)} <b>${escapeMarkup(id)}</b> <span class="quiet">${escapeMarkup(note)}</span>${typeset(equations)}</div>`,
  );
  return [
    part(
      'Failures',
      result.claims.filter(({ ok }) => !ok),
    ),
    part(
      'Refuted, as expected',
      result.claims.filter(({ ok, verdict }) => ok && verdict === 'refuted'),
    ),
    fold
      ? folded(
          `${result.title ?? 'Claims'}: ${holding.length} equations that hold`,
          holding.map(claimItem).join(''),
        )
      : part('Equations that hold', holding),
    listed.length > 0 ? folded(`${listed.length} definitions and gauge choices`, listed.join('')) : '',
  ].join('');
}

export function checkPage(result: CheckResult): string {
  return page(
    'nullcone check',
    result.ok,
    heading(result.title ?? 'Claims') + paragraph(countsLine(result)) + claimsHtml(result, false),
  );
}
