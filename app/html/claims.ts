import katex from 'katex';
import type { CheckResult } from '../../symbolic/check/check.js';
import type { ClaimResult } from '../../symbolic/check/judge-claim.js';
import { claimCheck, countsLine, coverageLines, explain } from '../../symbolic/check/report.js';
import { InputError } from '../../src/errors.js';
import { parseRelation } from '../../src/expression/parse.js';
import { relationTo, toLatex } from '../../src/expression/print.js';
import { escapeMarkup } from '../../src/report/markup.js';
import { badge, folded, grid, heading, page, paragraph, preformatted } from './page.js';

/** KaTeX trusts no command that makes a link, an image or markup, and bounds what macros and sizes can do. */
function rendered(latex: () => string, fallback: string): string {
  try {
    return `<div class="math">${katex.renderToString(`\\displaystyle ${latex()}`, { strict: false, trust: false, maxSize: 10, maxExpand: 1000 })}</div>`;
  } catch (error) {
    if (error instanceof InputError || error instanceof katex.ParseError) return preformatted([fallback]);
    throw error;
  }
}

function typeset(equations: readonly string[]): string {
  return equations
    .map((equation) => rendered(() => relationTo(toLatex, parseRelation(equation)), equation))
    .join('');
}

function claimItem(claim: ClaimResult): string {
  const { id, ok, verdict, equations, latex, correction, suggestion } = claim;
  const mended = correction?.equations ?? (suggestion && [suggestion.equation]);
  const column = (title: string, html: string): string[] =>
    html ? [`<div><div class="quiet">${escapeMarkup(title)}</div>${html}</div>`] : [];
  const columns = [
    ...column('As printed', (latex ?? []).map((text) => rendered(() => text, text)).join('')),
    ...column(latex ? 'As read' : 'As printed', typeset(equations)),
    ...column(correction ? `Corrected (${correction.verdict})` : 'Suggested', typeset(mended ?? [])),
  ];
  const shown = mended || latex ? grid(columns) : typeset(equations);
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
    heading(result.title ?? 'Claims') +
      [countsLine(result), ...coverageLines(result)].map(paragraph).join('') +
      claimsHtml(result, false),
  );
}
