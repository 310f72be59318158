import type { CheckResult } from '../../symbolic/check/check.js';
import type { ClaimResult } from '../../symbolic/check/judge-claim.js';
import { claimCheck, countsLine, coverageLines, explain } from '../../symbolic/check/report.js';
import { escapeMarkup } from '../../src/report/markup.js';
import { typeset, typesetLatex } from './math.js';
import { badge, folded, grid, heading, page, paragraph, preformatted } from './page.js';

const keyOf = ({ declared }: ClaimResult): string => JSON.stringify(declared);

/** The metric and the assumptions that the claims are judged under. */
function declarationsHtml(settings: readonly string[], prefix: string): string {
  const items = settings.map((key, k) => {
    const { metric, define, assume, domain } = JSON.parse(key) as NonNullable<ClaimResult['declared']>;
    const rows = Object.entries({
      Metric: [`LineElement = ${metric}`],
      Definitions: define,
      Assumptions: assume,
      Domain: domain,
    });
    const html = rows.map(([title, equations]) =>
      equations.length > 0 ? `<div class="quiet">${title}</div>${typeset(equations)}` : '',
    );
    return `<div class="item" id="${prefix}-${k + 1}">${settings.length > 1 ? `<b>Declarations ${k + 1}</b>` : ''}${html.join('')}</div>`;
  });
  return items.length > 3 ? folded(`${items.length} sets of declarations`, items.join('')) : items.join('');
}

function claimItem(claim: ClaimResult, settings: readonly string[], prefix: string): string {
  const key = keyOf(claim);
  const { id, ok, verdict, equations, latex, correction, suggestion } = claim;
  const mended = correction?.equations ?? (suggestion && [suggestion.equation]);
  const column = (title: string, html: string): string[] =>
    html ? [`<div><div class="quiet">${escapeMarkup(title)}</div>${html}</div>`] : [];
  const columns = [
    ...column('As printed', (latex ?? []).map(typesetLatex).join('')),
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
  return `<div class="item">${badge(kind, verdict)} <b>${escapeMarkup(id)}</b> <span class="quiet">${escapeMarkup(more)}</span>${shown}${preformatted(details)}${settings.length > 1 && claim.declared ? `<div class="quiet">under <a href="#${prefix}-${settings.indexOf(key) + 1}">declarations ${settings.indexOf(key) + 1}</a></div>` : ''}</div>`;
}

/** Failures and errata come first. With `fold`, what holds is folded away. */
export function claimsHtml(result: CheckResult, fold: boolean): string {
  const settings = [...new Set(result.claims.filter(({ declared }) => declared).map(keyOf))];
  const prefix = `declarations-${(result.title ?? '').replace(/\W+/g, '-')}`;
  const items = (claims: readonly ClaimResult[]): string =>
    claims.map((claim) => claimItem(claim, settings, prefix)).join('');
  const part = (title: string, claims: readonly ClaimResult[]): string =>
    claims.length > 0 ? heading(title, 3) + items(claims) : '';
  const holding = result.claims.filter(({ ok, verdict }) => ok && verdict !== 'refuted');
  const listed = result.listed.map(
    ({ id, kind, equations, note = '' }) =>
      `<div class="item">${badge('skip', kind)} <b>${escapeMarkup(id)}</b> <span class="quiet">${escapeMarkup(note)}</span>${typeset(equations)}</div>`,
  );
  return [
    declarationsHtml(settings, prefix),
    part(
      'Failures',
      result.claims.filter(({ ok }) => !ok),
    ),
    part(
      'Refuted, as expected',
      result.claims.filter(({ ok, verdict }) => ok && verdict === 'refuted'),
    ),
    fold
      ? folded(`${result.title ?? 'Claims'}: ${holding.length} equations that hold`, items(holding))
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
